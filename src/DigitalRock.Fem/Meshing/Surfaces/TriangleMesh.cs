using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>Three vertices, anticlockwise as seen from outside the solid.</summary>
internal readonly record struct Triangle(int A, int B, int C)
{
    public int this[int corner] => corner switch { 0 => A, 1 => B, _ => C };

    public bool Has(int vertex) => A == vertex | B == vertex | C == vertex;

    /// <summary>The same triangle, starting at one of its vertices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Triangle From(int vertex) => A == vertex ? this : B == vertex ? new(B, C, A) : new(C, A, B);

    public Triangle With(int from, int to) => new(A == from ? to : A, B == from ? to : B, C == from ? to : C);

    /// <summary>The outward normal, as long as twice the area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Normal(Vector3[] vertices) => Vector3.Cross(vertices[B] - vertices[A], vertices[C] - vertices[A]);

    public Vector3 Centre(Vector3[] vertices) => (vertices[A] + vertices[B] + vertices[C]) / 3;
}

/// <summary>A closed surface, in voxels from the corner of the volume.</summary>
internal sealed record TriangleMesh(Vector3[] Vertices, Triangle[] Triangles)
{
    /// <summary>The enclosed volume, by the divergence theorem; negative for the wall of a cavity.</summary>
    [MethodImpl(Imaging.Hot.Loop)]
    public double Volume()
    {
        double sum = 0;
        foreach (var (a, b, c) in Triangles)
        {
            ref readonly Vector3 p = ref Vertices[a], q = ref Vertices[b], r = ref Vertices[c];
            sum += (double)(((q.Y - p.Y) * (r.Z - p.Z)) - ((q.Z - p.Z) * (r.Y - p.Y))) * (p.X + q.X + r.X);
        }
        return sum / 6;
    }

    /// <summary>The connected pieces of the surface. They share this one's list of vertices.</summary>
    public TriangleMesh[] Shells()
    {
        var pieces = new Imaging.DisjointSets(Vertices.Length);
        foreach (var (a, b, c) in Triangles)
            pieces.Join(pieces.Join(a, b), c);
        return [.. Triangles.GroupBy(t => pieces.Find(t.A), (_, shell) => this with { Triangles = [.. shell] })];
    }

    /// <summary>
    /// Whether the surface wraps the point: its triangles then fill the whole sky (Van Oosterom and Strackee 1983).
    /// </summary>
    public bool Encloses(Vector3 point) => Math.PI < Triangles.Sum(t =>
    {
        Vector3 a = Towards(t.A), b = Towards(t.B), c = Towards(t.C);
        return Math.Atan2(Vector3.Dot(a, Vector3.Cross(b, c)), 1 + Vector3.Dot(a, b) + Vector3.Dot(b, c) + Vector3.Dot(c, a));

        Vector3 Towards(int vertex) => Vector3.Normalize(Vertices[vertex] - point);
    });
}
