using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>
/// Some triangles that start at one vertex, the hub, each in a lane of a vector. It tests them all at once for a crossing, by Möller and
/// Trumbore 1997. A near miss counts as a hit, so that rounding in an exported file cannot make it one.
/// </summary>
internal readonly struct Fan
{
    private const float Slack = 0.01f;

    private readonly Vector3[] vertices;
    private readonly int hub;
    private readonly Vector3 centre;
    private readonly Vector<int> b, c;
    private readonly Wide side, otherSide, normal;

    /// <summary>Spare lanes repeat the last triangle.</summary>
    [MethodImpl(Imaging.Hot.Loop)]
    public Fan(ReadOnlySpan<Triangle> triangles, Vector3[] vertices)
    {
        (this.vertices, hub, centre) = (vertices, triangles[0].A, vertices[triangles[0].A]);
        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            var triangle = triangles[Math.Min(lane, triangles.Length - 1)];
            (Lane(ref b, lane), Lane(ref c, lane)) = (triangle.B, triangle.C);
            side.Set(lane, vertices[triangle.B] - centre);
            otherSide.Set(lane, vertices[triangle.C] - centre);
        }
        normal = Wide.Cross(side, otherSide);
    }

    /// <summary>Whether an edge passes through a triangle with which it shares no vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPiercedBy(int from, int to)
    {
        if (from == hub | to == hub)
            return false;
        Vector3 start = vertices[from] - centre, along = vertices[to] - vertices[from], moment = Vector3.Cross(start, along);
        return Hits(normal.Dot(along), normal.Dot(start), otherSide.Dot(moment), -side.Dot(moment), Has(b, from, to) | Has(c, from, to));
    }

    /// <summary>Whether the first edge of one of them passes through a triangle with which it shares no vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Pierces(Triangle other)
    {
        if (other.Has(hub))
            return false;
        Vector3 corner = vertices[other.A], start = centre - corner, first = vertices[other.B] - corner, second = vertices[other.C] - corner;
        var across = Vector3.Cross(first, second);
        return Hits(side.Dot(across), new(Vector3.Dot(start, across)), side.Dot(Vector3.Cross(second, start)), side.Dot(Vector3.Cross(start, first)),
            Has(b, other.A, other.B) | Vector.Equals(b, new(other.C)));
    }

    private static ref T Lane<T>(ref Vector<T> vector, int lane) => ref Unsafe.Add(ref Unsafe.As<Vector<T>, T>(ref vector), lane);

    private static Vector<int> Has(Vector<int> lanes, int one, int other) => Vector.Equals(lanes, new(one)) | Vector.Equals(lanes, new(other));

    // Over −slope, t is how far along the edge the triangle's plane lies, and u and v are the place in the triangle.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Hits(Vector<float> slope, Vector<float> t, Vector<float> u, Vector<float> v, Vector<int> spared)
    {
        Vector<float> scale = new Vector<float>(-1) / slope, low = new(-Slack), high = new(1 + Slack);
        (t, u, v) = (t * scale, u * scale, v * scale);
        var inside = Vector.GreaterThan(t, low) & Vector.LessThan(t, high)
            & Vector.GreaterThan(u, low) & Vector.GreaterThan(v, low) & Vector.LessThan(u + v, high);
        return Vector.AndNot(inside, spared) != Vector<int>.Zero;
    }

    private struct Wide(Vector<float> x, Vector<float> y, Vector<float> z)
    {
        private Vector<float> x = x, y = y, z = z;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Wide Cross(in Wide a, in Wide b) => new((a.y * b.z) - (a.z * b.y), (a.z * b.x) - (a.x * b.z), (a.x * b.y) - (a.y * b.x));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Set(int lane, Vector3 value) => (Lane(ref x, lane), Lane(ref y, lane), Lane(ref z, lane)) = (value.X, value.Y, value.Z);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector<float> Dot(Vector3 other) => (x * other.X) + (y * other.Y) + (z * other.Z);
    }
}
