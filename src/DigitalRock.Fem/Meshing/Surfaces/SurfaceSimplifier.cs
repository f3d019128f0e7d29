using System.Numerics;
using System.Runtime.InteropServices;

namespace DigitalRock.Fem;

/// <summary>
/// Thins a surface by collapsing its cheapest edges, with the volume kept at each step (Lindstrom and Turk 1998), and flips edges
/// towards the Delaunay triangulation. The surface stays closed, keeps its topology and its flat caps, and does not cross itself.
/// </summary>
internal sealed class SurfaceSimplifier
{
    // A triangle lies on one patch: one of the six faces of the volume (a bit each), or the pore wall.
    private const int Faces = 63, Wall = 64;

    // The price of an edge's length, which keeps the triangles of flat regions from growing without bound.
    private const float LengthCost = 1e-3f;

    private readonly EditableSurface surface;
    private readonly Vector3 extent;
    private readonly Vector3[] vertices;
    private readonly Triangle[] triangles;
    private readonly byte[] patchesAt;
    private readonly CollisionGrid grid;

    // The edit in hand: the triangles that go, and those that come, each in the place of the one at its index.
    private readonly List<int> old = [];
    private readonly List<Triangle> fresh = [];

    private SurfaceSimplifier(TriangleMesh mesh, GridSize size)
    {
        surface = new EditableSurface(mesh);
        (vertices, triangles, extent) = (surface.Vertices, surface.Triangles, new Vector3(size.X, size.Y, size.Z));
        patchesAt = new byte[vertices.Length];
        grid = new CollisionGrid(
            vertices, triangles, extent, 1 + (1.5f * triangles.Average(t => Vector3.Distance(vertices[t.A], vertices[t.B]))));
        foreach (int triangle in surface.Remaining)
        {
            grid.Add(triangle);
            for (int corner = 0; corner < 3; corner++)
                patchesAt[triangles[triangle][corner]] |= (byte)Patch(triangles[triangle]);
        }
    }

    /// <summary>The surface with <paramref name="factor"/> times fewer triangles, or as near to that as is safe.</summary>
    public static TriangleMesh Simplify(TriangleMesh mesh, GridSize size, double factor, Work work)
    {
        int start = mesh.Triangles.Length, target = (int)(start / factor);
        for (double share = 0.35; mesh.Triangles.Length > target && share < 1;)
        {
            int before = mesh.Triangles.Length;
            work.Report("simplify", (double)(start - before) / (start - target));
            // Near the target, only the very cheapest edges are tried, so that the last ones do not all go from one end.
            double tried = Math.Min(share, 0.02 + (share * 3 * (before - target) / before));
            mesh = new SurfaceSimplifier(mesh, size).Sweep(tried, target, work);
            // Cheap edges that cannot be collapsed pile up, so look further once a sweep yields little.
            share += before - mesh.Triangles.Length < 0.05 * Math.Min(before, 3 * (before - target)) ? 0.2 : 0;
        }
        return mesh;
    }

    // Tries the cheapest share of the edges, in the order of the triangles, which is kind to the cache.
    private TriangleMesh Sweep(double share, int target, Work work)
    {
        float[] sample = [.. Edges(stride: 1 + (triangles.Length / 2000)).Select(edge => Plan(edge.From, edge.To).Cost).Order()];
        float limit = Math.Min(sample[(int)(share * sample.Length)], float.MaxValue);
        bool[] moved = new bool[vertices.Length];
        foreach (var (from, to) in Edges().TakeWhile(_ => surface.Count > target))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (!moved[from] && !moved[to] && Plan(from, to) is var (cost, point) && cost <= limit
                && TryCollapse(from, to, point))
                moved[to] = true;
        }
        foreach (var (from, to) in Edges())
            TryFlip(from, to);
        return surface.ToMesh();
    }

    // Each edge once, from the end that lies on fewer patches.
    private IEnumerable<(int From, int To)> Edges(int stride = 1)
    {
        for (int triangle = 0; triangle < triangles.Length; triangle += stride)
            for (int corner = 0; corner < 3 && surface.Remains(triangle); corner++)
                if ((triangles[triangle][corner], triangles[triangle][(corner + 1) % 3]) is var (a, b) && a < b)
                    yield return (patchesAt[a] & ~patchesAt[b]) == 0 ? (a, b) : (b, a);
    }

    // Where the two ends would meet, and the cost: the squared distance from there to the triangles around, weighted by area.
    private (float Cost, Vector3 Point) Plan(int from, int to)
    {
        old.Clear();
        surface.Gather(from, old);
        surface.Gather(to, old, except: from);
        var point = vertices[to];
        float lengthSquared = Vector3.DistanceSquared(vertices[from], point), cost = LengthCost * lengthSquared * lengthSquared;
        if (patchesAt[from] == patchesAt[to])
        {
            point = (vertices[from] + point) / 2;
            var (normal, swept) = (Vector3.Zero, 0f);
            foreach (int triangle in old)
            {
                var own = triangles[triangle].Normal(vertices);
                (normal, swept) = (normal + own, swept + Vector3.Dot(own, point - vertices[triangles[triangle].A]));
            }
            // Move along the mean normal, but not out of a face of the volume, until the swept volumes cancel.
            normal = Vector3.ConditionalSelect(
                Vector3.Equals(point, Vector3.Zero) | Vector3.Equals(point, extent), Vector3.Zero, normal);
            var shift = swept == 0 ? Vector3.Zero : normal * (swept / normal.LengthSquared());
            if (!(shift.LengthSquared() < lengthSquared) || Vector3.Clamp(point - shift, Vector3.Zero, extent) != point - shift)
                return (float.PositiveInfinity, point);
            point -= shift;
        }
        foreach (int triangle in old)
        {
            var normal = triangles[triangle].Normal(vertices);
            float swept = Vector3.Dot(normal, point - vertices[triangles[triangle].A]);
            cost += swept * swept / (2 * normal.Length());
        }
        return (cost, point);
    }

    private bool TryCollapse(int from, int to, Vector3 point)
    {
        var (left, right) = (surface.Along(from, to)!.Value, surface.Along(to, from)!.Value);
        // The vertex that goes may only slide along its own patches; and a tetrahedron is the smallest shell.
        if (patchesAt[from] != (Patch(triangles[left.Triangle]) | Patch(triangles[right.Triangle])) || old.Count < 5)
            return false;
        old.Remove(left.Triangle);
        old.Remove(right.Triangle);
        fresh.Clear();
        foreach (int triangle in old)
        {
            // Any other neighbour that the two ends have in common would pinch the surface.
            for (int corner = 0; corner < 3 && triangles[triangle].Has(from); corner++)
                if (triangles[triangle][corner] is var other && other != from && other != left.Apex && other != right.Apex
                    && (surface.Along(to, other) is not null || IsChord(to, other, from)))
                    return false;
            fresh.Add(triangles[triangle].With(from, to));
        }
        old.Add(left.Triangle);
        old.Add(right.Triangle);
        return TryReplace(to, point, leastCosine: 0.3f);
    }

    private void TryFlip(int from, int to)
    {
        var (left, right) = (surface.Along(from, to)!.Value, surface.Along(to, from)!.Value);
        float Cosine(int apex) =>
            Vector3.Dot(Vector3.Normalize(vertices[from] - vertices[apex]), Vector3.Normalize(vertices[to] - vertices[apex]));
        int patch = Patch(triangles[left.Triangle]);
        // The two angles that face a Delaunay edge add up to 180° at most.
        if (Cosine(left.Apex) + Cosine(right.Apex) > -0.01f || patch != Patch(triangles[right.Triangle])
            || (patchesAt[left.Apex] & patchesAt[right.Apex] & Faces & ~patch) != 0
            || surface.Along(left.Apex, right.Apex) is not null)
            return;
        old.Clear();
        old.AddRange(left.Triangle, right.Triangle);
        fresh.Clear();
        fresh.AddRange(triangles[left.Triangle].With(to, right.Apex), triangles[right.Triangle].With(from, left.Apex));
        TryReplace(to, vertices[to], leastCosine: 0.95f);
    }

    // Whether a new edge would lie in a face of the volume, although the edge that it replaces does not.
    private bool IsChord(int end, int other, int formerEnd) =>
        (patchesAt[end] & patchesAt[other] & Faces & ~patchesAt[formerEnd]) != 0;

    // Makes the edit, unless a triangle would leave its patch, tilt too far, become a sliver or cross another.
    private bool TryReplace(int vertex, Vector3 point, float leastCosine)
    {
        Span<(Vector3 Normal, int Patch)> before = stackalloc (Vector3, int)[old.Count];
        float leastQuality = 0.3f;
        for (int i = 0; i < old.Count; i++)
        {
            before[i] = (Vector3.Normalize(triangles[old[i]].Normal(vertices)), Patch(triangles[old[i]]));
            leastQuality = Math.Min(leastQuality, Quality(triangles[old[i]]));
        }

        (vertices[vertex], var former) = (point, vertices[vertex]);
        bool sound = true;
        for (int i = 0; i < fresh.Count && sound; i++)
            sound = Quality(fresh[i]) >= leastQuality && Patch(fresh[i]) == before[i].Patch
                && Vector3.Dot(Vector3.Normalize(fresh[i].Normal(vertices)), before[i].Normal) > leastCosine;
        if (!sound || grid.Collides(CollectionsMarshal.AsSpan(fresh), CollectionsMarshal.AsSpan(old)))
        {
            vertices[vertex] = former;
            return false;
        }

        for (int i = 0; i < fresh.Count; i++)
        {
            surface.Set(old[i], fresh[i]);
            grid.Add(old[i]);
        }
        for (int i = fresh.Count; i < old.Count; i++)
        {
            surface.Remove(old[i]);
            grid.Remove(old[i]);
        }
        return true;
    }

    // 1 for an equilateral triangle and 0 for a flat one.
    private float Quality(Triangle t)
    {
        Vector3 a = vertices[t.A], b = vertices[t.B], c = vertices[t.C];
        float squares = Vector3.DistanceSquared(a, b) + Vector3.DistanceSquared(b, c) + Vector3.DistanceSquared(c, a);
        return MathF.Sqrt(12) * t.Normal(vertices).Length() / squares;
    }

    private int Patch(Triangle t) => (FacesAt(t.A) & FacesAt(t.B) & FacesAt(t.C)) is var face and not 0 ? face : Wall;

    private int FacesAt(int vertex)
    {
        var point = vertices[vertex];
        return (point.X == 0 ? 1 : 0) | (point.Y == 0 ? 2 : 0) | (point.Z == 0 ? 4 : 0)
            | (point.X == extent.X ? 8 : 0) | (point.Y == extent.Y ? 16 : 0) | (point.Z == extent.Z ? 32 : 0);
    }
}
