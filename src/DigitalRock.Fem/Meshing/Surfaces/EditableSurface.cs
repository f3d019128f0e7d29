using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>
/// A surface that knows the triangles at each vertex and their normals, and keeps that true as they are changed and removed. Threads may
/// edit it together where they share no vertex.
/// </summary>
internal sealed class EditableSurface
{
    /// <summary>A triangle lies on one patch: one of the six faces of the volume (a bit each), or the pore wall.</summary>
    public const int Faces = 63, Wall = 64;

    private const int None = -1;

    // The corners 4t + i at each vertex, as linked lists.
    private readonly int[] firstCorner, nextCorner;

    [MethodImpl(Hot.Loop)]
    public EditableSurface(TriangleMesh mesh, GridSize size)
    {
        (Vertices, Triangles, Extent) = ([.. mesh.Vertices], new Triangle[mesh.Triangles.Length], new(size.X, size.Y, size.Z));
        (firstCorner, nextCorner) = (new int[Vertices.Length], new int[checked(4 * Triangles.Length)]);
        (Normals, PatchesAt) = (new Vector4[Triangles.Length], new byte[Vertices.Length]);
        FacesAt = Array.ConvertAll(Vertices, point => (byte)FacesOf(point));
        Array.Fill(firstCorner, None);
        Array.Fill(Triangles, new(None, None, None));
        for (int triangle = 0; triangle < Triangles.Length; triangle++)
        {
            var (t, patch) = (mesh.Triangles[triangle], (byte)Patch(mesh.Triangles[triangle]));
            Set(triangle, t);
            PatchesAt[t.A] |= patch;
            PatchesAt[t.B] |= patch;
            PatchesAt[t.C] |= patch;
        }
    }

    public Vector3[] Vertices { get; }

    public Triangle[] Triangles { get; }

    /// <summary>Each as long as twice its triangle's area, and with the reciprocal of that as W.</summary>
    public Vector4[] Normals { get; }

    /// <summary>Those of the triangles at each vertex. No edit may change them.</summary>
    public byte[] PatchesAt { get; }

    /// <summary>Those in which each vertex lies. No edit may change them.</summary>
    public byte[] FacesAt { get; }

    /// <summary>The far corner of the volume.</summary>
    public Vector3 Extent { get; }

    public bool Remains(int triangle) => Triangles[triangle].A != None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Patch(Triangle t) => (FacesAt[t.A] & FacesAt[t.B] & FacesAt[t.C]) is var face and not 0 ? face : Wall;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FacesOf(Vector3 point) =>
        (int)((Vector128.IsZero(point.AsVector128Unsafe()).ExtractMostSignificantBits() & 7)
            | ((Vector128.Equals(point.AsVector128Unsafe(), Extent.AsVector128Unsafe()).ExtractMostSignificantBits() & 7) << 3));

    /// <summary>Adds the triangles at a vertex to a list, but for those that also have the vertex <paramref name="except"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Gather(int vertex, List<int> triangles, int except = None)
    {
        for (int corner = firstCorner[vertex]; corner != None; corner = nextCorner[corner])
            if (except == None || !Triangles[corner >> 2].Has(except))
                triangles.Add(corner >> 2);
    }

    /// <summary>The triangle in which <paramref name="to"/> follows <paramref name="from"/>, with its third vertex, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Triangle, int Apex)? Along(int from, int to)
    {
        for (int corner = firstCorner[from]; corner != None; corner = nextCorner[corner])
            if (Triangles[corner >> 2] is var t && ((t.A == from & t.B == to) | (t.B == from & t.C == to) | (t.C == from & t.A == to)))
                return (corner >> 2, t.A ^ t.B ^ t.C ^ from ^ to);
        return null;
    }

    /// <summary>Gives a triangle other vertices, or takes note that they have moved.</summary>
    [MethodImpl(Hot.Loop)]
    public void Set(int triangle, Triangle vertices)
    {
        var former = Triangles[triangle];
        Move(4 * triangle, former.A, vertices.A);
        Move((4 * triangle) + 1, former.B, vertices.B);
        Move((4 * triangle) + 2, former.C, vertices.C);
        Triangles[triangle] = vertices;
        if (vertices.A != None && vertices.Normal(Vertices) is var normal)
            Normals[triangle] = new(normal, 1 / normal.Length());
    }

    public void Remove(int triangle) => Set(triangle, new(None, None, None));

    /// <summary>What is left, with its vertices numbered afresh.</summary>
    public TriangleMesh ToMesh()
    {
        int[] kept = [.. Enumerable.Range(0, Vertices.Length).Where(vertex => firstCorner[vertex] != None)],
            number = new int[Vertices.Length];
        for (int i = 0; i < kept.Length; i++)
            number[kept[i]] = i;
        return new TriangleMesh(
            [.. kept.Select(vertex => Vertices[vertex])],
            [.. Triangles.Where(t => t.A != None).Select(t => new Triangle(number[t.A], number[t.B], number[t.C]))]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int corner, int from, int to)
    {
        if (from == to)
            return;
        if (from != None)
        {
            ref int link = ref firstCorner[from];
            while (link != corner)
                link = ref nextCorner[link];
            link = nextCorner[corner];
        }
        if (to != None)
            (nextCorner[corner], firstCorner[to]) = (firstCorner[to], corner);
    }
}
