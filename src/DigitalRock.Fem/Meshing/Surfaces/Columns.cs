using System.Numerics;
using System.Runtime.CompilerServices;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>
/// Cuts a surface into square columns along x, which threads can edit side by side. An edit stays within one column, and knows every
/// triangle that reaches into it; those that reach into several are left as they are.
/// </summary>
internal sealed class Columns(EditableSurface surface)
{
    private readonly List<List<int>> lists = [];
    private Vector3 start;
    private float perVoxel;
    private int alongY;

    public int Count { get; private set; }

    /// <summary>The vertices that must stay where they are.</summary>
    public bool[] Pinned { get; } = new bool[surface.Vertices.Length];

    /// <summary>The triangles that reach into a column, in order.</summary>
    public List<int> this[int column] => lists[column];

    /// <summary>Cuts anew, with the first cut a share of the width earlier. An axis that one column can span is not cut.</summary>
    [MethodImpl(Hot.Loop)]
    public void Cut(ReadOnlySpan<int> triangles, float width, float offset)
    {
        var extent = surface.Extent;
        start = -offset * width * new Vector3(0, extent.Y < width ? 0 : 1, extent.Z < width ? 0 : 1);
        perVoxel = 1 / width;
        alongY = Place(extent).Y + 1;
        Count = Of(extent) + 1;
        lists.AddRange(Enumerable.Range(0, Math.Max(Count - lists.Count, 0)).Select(_ => new List<int>()));
        lists.ForEach(list => list.Clear());
        Array.Clear(Pinned);
        foreach (int triangle in triangles)
        {
            var (a, b, c) = surface.Triangles[triangle];
            Vector3 p = surface.Vertices[a], q = surface.Vertices[b], r = surface.Vertices[c];
            var (first, last) = (Place(Vector3.MinNative(p, Vector3.MinNative(q, r))), Place(Vector3.MaxNative(p, Vector3.MaxNative(q, r))));
            for (int z = first.Z; z <= last.Z; z++)
                for (int y = first.Y; y <= last.Y; y++)
                    lists[(z * alongY) + y].Add(triangle);
            if (first != last)
                Pinned[a] = Pinned[b] = Pinned[c] = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(Vector3 point) => Place(point) is var (y, z) ? (z * alongY) + y : 0;

    public (Vector3 Low, Vector3 High) Box(int column)
    {
        var low = start + (new Vector3(0, column % alongY, column / alongY) / perVoxel);
        return (low, low + new Vector3(surface.Extent.X, 1 / perVoxel, 1 / perVoxel));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Y, int Z) Place(Vector3 point) =>
        (float.ConvertToIntegerNative<int>((point.Y - start.Y) * perVoxel), float.ConvertToIntegerNative<int>((point.Z - start.Z) * perVoxel));
}
