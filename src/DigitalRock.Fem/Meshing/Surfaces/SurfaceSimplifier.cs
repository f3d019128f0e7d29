using System.Numerics;
using System.Runtime.InteropServices;

namespace DigitalRock.Fem;

/// <summary>
/// Thins a surface by collapsing its cheapest edges, with the volume kept at each step (Lindstrom and Turk 1998), and flips edges
/// towards the Delaunay triangulation. The surface stays closed, keeps its topology and its flat caps, and does not cross itself.
/// </summary>
internal sealed class SurfaceSimplifier : IDisposable
{
    // In mean edges. A wider column has fewer of its triangles pinned, and a narrower one leaves work for more threads.
    private const float ColumnWidth = 40;

    // The same for the cells in which crossings are sought.
    private const float CellWidth = 2.5f;

    private const int Samples = 2000;

    private readonly EditableSurface surface;
    private readonly Columns columns;
    private readonly ThreadLocal<ColumnEditor> editors;
    private readonly List<int> remaining;
    private int sweeps;

    private SurfaceSimplifier(TriangleMesh mesh, GridSize size)
    {
        surface = new EditableSurface(mesh, size);
        (columns, remaining) = (new Columns(surface), [.. Enumerable.Range(0, mesh.Triangles.Length)]);
        int[] placeOf = new int[mesh.Triangles.Length];
        editors = new(() => new(surface, columns, new CollisionGrid(surface, placeOf)));
    }

    /// <summary>
    /// The surface with <paramref name="factor"/> times fewer triangles, or as near to that as is safe. It is the same on any number of threads.
    /// </summary>
    public static TriangleMesh Simplify(TriangleMesh mesh, GridSize size, double factor, Work work)
    {
        int start = mesh.Triangles.Length, target = (int)(start / factor);
        if (start <= target)
            return mesh;
        using var simplifier = new SurfaceSimplifier(mesh, size);
        for (double share = 0.35; simplifier.remaining.Count > target && share < 1;)
        {
            int before = simplifier.remaining.Count;
            work.Report("simplify", (double)(start - before) / (start - target));
            // Near the target, only the very cheapest edges are tried, so that the last ones do not all go from one end.
            simplifier.Sweep(Math.Min(share, 0.02 + (share * 3 * (before - target) / before)), (before - target + 1) / 2, work);
            // Cheap edges that cannot be collapsed pile up, so look further once a sweep yields little.
            share += before - simplifier.remaining.Count < 0.05 * Math.Min(before, 3.0 * (before - target)) ? 0.2 : 0;
        }
        return simplifier.surface.ToMesh();
    }

    public void Dispose() => editors.Dispose();

    // Tries the cheapest share of the edges. The columns divide the collapses among them by their triangles.
    private void Sweep(double share, int collapses, Work work)
    {
        int stride = 1 + (remaining.Count / Samples);
        (int A, int B)[] sample =
        [
            .. from i in Enumerable.Range(0, remaining.Count / stride)
               from corner in Enumerable.Range(0, 3)
               let triangle = surface.Triangles[remaining[i * stride]]
               select (triangle[corner], triangle[(corner + 1) % 3]),
        ];
        float[] costs = [.. sample.Select(edge => editors.Value!.Plan(ref edge.A, ref edge.B).Cost).Order()];
        float limit = Math.Min(costs[(int)(share * costs.Length)], float.MaxValue);
        float meanEdge = sample.Average(edge => Vector3.Distance(surface.Vertices[edge.A], surface.Vertices[edge.B]));

        // Steps of the golden ratio move the cuts, so that what one sweep pins is free in the next.
        columns.Cut(CollectionsMarshal.AsSpan(remaining), ColumnWidth * meanEdge, (float)(0.618 * sweeps++ % 1));
        long[] before = new long[columns.Count + 1];
        for (int column = 0; column < columns.Count; column++)
            before[column + 1] = before[column] + columns[column].Count;
        work.For(columns.Count, column =>
        {
            if ((collapses * before[column + 1] / before[^1]) - (collapses * before[column] / before[^1]) is var allowed and > 0)
                editors.Value!.Sweep(column, CellWidth * meanEdge, limit, (int)allowed);
        });
        remaining.RemoveAll(triangle => !surface.Remains(triangle));
    }
}
