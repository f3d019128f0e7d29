using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>One thread's collapses and flips of edges, in one of the <see cref="Columns"/> at a time.</summary>
internal sealed class ColumnEditor(EditableSurface surface, Columns columns, CollisionGrid grid)
{
    // The price of an edge's length, which keeps the triangles of flat regions from growing without bound.
    private const float LengthCost = 1e-3f;

    private readonly Vector3[] vertices = surface.Vertices;
    private readonly Triangle[] triangles = surface.Triangles;
    private readonly Vector4[] normals = surface.Normals;
    private readonly byte[] patchesAt = surface.PatchesAt;

    // The edit in hand: the triangles that go, and those that come, each in the place of the one at its index.
    private readonly List<int> old = [];
    private readonly List<Triangle> fresh = [];
    private int column;

    /// <summary>
    /// Collapses up to so many edges that cost no more than the limit, each vertex once, and then flips. It takes them in the order of the
    /// triangles, which is kind to the cache.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Sweep(int column, float cellSize, float limit, int collapses)
    {
        var (pinned, (low, high)) = (columns.Pinned, columns.Box(this.column = column));
        var reaching = CollectionsMarshal.AsSpan(columns[column]);
        grid.Fill(reaching, low, high, cellSize);
        foreach (int triangle in reaching)
            for (int corner = 0; corner < 3 && collapses > 0 && surface.Remains(triangle); corner++)
            {
                int a = triangles[triangle][corner], b = triangles[triangle][corner == 2 ? 0 : corner + 1];
                if (a < b & !pinned[a] & !pinned[b] && Plan(ref a, ref b) is var (cost, point) && cost <= limit && TryCollapse(a, b, point))
                    (pinned[b], collapses) = (true, collapses - 1);
            }

        // The two angles that face a Delaunay edge add up to 180° at most, so only an edge that faces an obtuse one can fail.
        foreach (int triangle in reaching)
            if (surface.Remains(triangle) && triangles[triangle] is var (a, b, c))
            {
                Vector3 ab = vertices[b] - vertices[a], bc = vertices[c] - vertices[b], ca = vertices[a] - vertices[c];
                if (Vector3.Dot(ca, ab) > 0)
                    TryFlip(triangle, a, b, c);
                else if (Vector3.Dot(ab, bc) > 0)
                    TryFlip(triangle, b, c, a);
                else if (Vector3.Dot(bc, ca) > 0)
                    TryFlip(triangle, c, a, b);
            }
    }

    /// <summary>
    /// Where the two ends of an edge would meet, and the cost: the squared distance from there to the triangles around, weighted by area.
    /// The end that lies on fewer patches becomes <paramref name="from"/>.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public (float Cost, Vector3 Point) Plan(ref int from, ref int to)
    {
        if ((patchesAt[from] & ~patchesAt[to]) != 0)
            (from, to) = (to, from);
        old.Clear();
        surface.Gather(from, old);
        int atFrom = old.Count;
        surface.Gather(to, old, except: from);
        var around = CollectionsMarshal.AsSpan(old);
        Vector3 start = vertices[from], end = vertices[to], point = end;
        float lengthSquared = Vector3.DistanceSquared(start, end);
        if (patchesAt[from] == patchesAt[to])
        {
            point = (start + end) / 2;
            Vector3 one = NormalOf(around[..atFrom]), other = NormalOf(around[atFrom..]);
            float swept = Vector3.Dot(one - other, point - start);
            // Move along the mean normal, but not out of a face of the volume, until the swept volumes cancel.
            var normal = Vector3.ConditionalSelect(Vector3.IsZero(point) | Vector3.Equals(point, surface.Extent), Vector3.Zero, one + other);
            var shift = swept == 0 ? Vector3.Zero : normal * (swept / normal.LengthSquared());
            if (!(shift.LengthSquared() < lengthSquared) || Vector3.ClampNative(point - shift, Vector3.Zero, surface.Extent) != point - shift)
                return (float.PositiveInfinity, point);
            point -= shift;
        }
        float ofLength = LengthCost * lengthSquared * lengthSquared;
        return (ofLength + CostOf(around[..atFrom], point - start) + CostOf(around[atFrom..], point - end), point);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3 NormalOf(ReadOnlySpan<int> some)
    {
        var sum = Vector4.Zero;
        foreach (int triangle in some)
            sum += normals[triangle];
        return sum.AsVector3();
    }

    // Of moving the vertex that some triangles share.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float CostOf(ReadOnlySpan<int> some, Vector3 step)
    {
        float cost = 0;
        foreach (int triangle in some)
        {
            ref var normal = ref normals[triangle];
            float swept = (normal.X * step.X) + (normal.Y * step.Y) + (normal.Z * step.Z);
            cost += swept * swept * normal.W;
        }
        return cost / 2;
    }

    [MethodImpl(Hot.Loop)]
    private bool TryCollapse(int from, int to, Vector3 point)
    {
        var (left, right) = (surface.Along(from, to)!.Value, surface.Along(to, from)!.Value);
        // The vertex that goes may only slide along its own patches; and a tetrahedron is the smallest shell.
        if (patchesAt[from] != (surface.Patch(triangles[left.Triangle]) | surface.Patch(triangles[right.Triangle])) || old.Count < 5
            || columns.Of(point) != column || surface.FacesOf(point) != surface.FacesAt[to])
            return false;
        old.Remove(left.Triangle);
        old.Remove(right.Triangle);
        fresh.Clear();
        foreach (int triangle in old)
        {
            // Any other neighbour that the two ends have in common would pinch the surface.
            var t = triangles[triangle];
            if (t.Has(from) && t.From(from).B is var other && other != left.Apex && other != right.Apex
                && (surface.Along(to, other) is not null || IsChord(to, other, from)))
                return false;
            fresh.Add(t.With(from, to));
        }
        old.Add(left.Triangle);
        old.Add(right.Triangle);
        return TryReplace(to, point, leastCosine: 0.3f, inCaps: (patchesAt[from] & EditableSurface.Wall) == 0);
    }

    [MethodImpl(Hot.Loop)]
    private void TryFlip(int triangle, int apex, int from, int to)
    {
        if (!IsWithin(apex) || !IsWithin(from) || !IsWithin(to))
            return;
        var (other, otherApex) = surface.Along(to, from)!.Value;
        if (Cosine(from, apex, to) + Cosine(from, otherApex, to) > -0.01f || !IsWithin(otherApex))
            return;
        int patch = surface.Patch(triangles[triangle]);
        if (patch != surface.Patch(triangles[other]) || (patchesAt[apex] & patchesAt[otherApex] & EditableSurface.Faces & ~patch) != 0
            || surface.Along(apex, otherApex) is not null)
            return;
        old.Clear();
        old.Add(triangle);
        old.Add(other);
        fresh.Clear();
        fresh.Add(triangles[triangle].With(to, otherApex));
        fresh.Add(triangles[other].With(from, apex));
        TryReplace(apex, vertices[apex], leastCosine: 0.95f, inCaps: patch != EditableSurface.Wall);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWithin(int vertex) => columns.Of(vertices[vertex]) == column;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Cosine(int from, int apex, int to)
    {
        Vector3 one = vertices[from] - vertices[apex], other = vertices[to] - vertices[apex];
        return Vector3.Dot(one, other) / MathF.Sqrt(one.LengthSquared() * other.LengthSquared());
    }

    // Whether a new edge would lie in a face of the volume, although the edge that it replaces does not.
    private bool IsChord(int end, int other, int formerEnd) =>
        (patchesAt[end] & patchesAt[other] & EditableSurface.Faces & ~patchesAt[formerEnd]) != 0;

    // Makes the edit, unless a triangle would leave its patch, tilt too far, become a sliver or cross another. All fresh ones have the hub.
    // Within the flat caps they cover just what the old ones did, and so cross nothing.
    [MethodImpl(Hot.Loop)]
    private bool TryReplace(int hub, Vector3 point, float leastCosine, bool inCaps)
    {
        float leastQuality = 0.3f;
        foreach (int triangle in old)
            leastQuality = float.MinNative(leastQuality, Quality(triangles[triangle], 1 / normals[triangle].W));

        (vertices[hub], var former) = (point, vertices[hub]);
        Span<Triangle> fan = stackalloc Triangle[fresh.Count];
        bool sound = true;
        for (int i = 0; i < fan.Length && sound; i++)
        {
            Vector3 normal = (fan[i] = fresh[i].From(hub)).Normal(vertices);
            var (length, before) = (normal.Length(), normals[old[i]]);
            sound = Quality(fresh[i], length) >= leastQuality && surface.Patch(fresh[i]) == surface.Patch(triangles[old[i]])
                && Vector3.Dot(normal, before.AsVector3()) * before.W > leastCosine * length;
        }
        if (!sound || (!inCaps && grid.Collides(fan, CollectionsMarshal.AsSpan(old))))
        {
            vertices[hub] = former;
            return false;
        }

        for (int i = 0; i < fresh.Count; i++)
        {
            surface.Set(old[i], fresh[i]);
            grid.Move(old[i]);
        }
        for (int i = fresh.Count; i < old.Count; i++)
        {
            surface.Remove(old[i]);
            grid.Remove(old[i]);
        }
        return true;
    }

    // 1 for an equilateral triangle and 0 for a flat one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Quality(Triangle t, float twiceArea)
    {
        Vector3 a = vertices[t.A], b = vertices[t.B], c = vertices[t.C], ab = b - a, bc = c - b, ca = a - c;
        return MathF.Sqrt(12) * twiceArea / Vector3.Sum((ab * ab) + (bc * bc) + (ca * ca));
    }
}
