using System.Numerics;

namespace DigitalRock.Fem;

/// <summary>A surface that knows the triangles at each vertex, and keeps that true as they are changed and removed.</summary>
internal sealed class EditableSurface
{
    private const int None = -1;

    // The corners 3t + i at each vertex, as linked lists.
    private readonly int[] firstCorner, nextCorner;

    public EditableSurface(TriangleMesh mesh)
    {
        (Vertices, Triangles, Count) = ([.. mesh.Vertices], [.. mesh.Triangles], mesh.Triangles.Length);
        (firstCorner, nextCorner) = (new int[Vertices.Length], new int[3 * Count]);
        Array.Fill(firstCorner, None);
        for (int corner = 0; corner < nextCorner.Length; corner++)
            Link(corner);
    }

    public Vector3[] Vertices { get; }

    public Triangle[] Triangles { get; }

    /// <summary>How many triangles are left.</summary>
    public int Count { get; private set; }

    public IEnumerable<int> Remaining => Enumerable.Range(0, Triangles.Length).Where(Remains);

    public bool Remains(int triangle) => Triangles[triangle].A != None;

    /// <summary>
    /// Adds the triangles at a vertex to a list, but for those that also have the vertex <paramref name="except"/>.
    /// </summary>
    public void Gather(int vertex, List<int> triangles, int except = None)
    {
        for (int corner = firstCorner[vertex]; corner != None; corner = nextCorner[corner])
            if (!Triangles[corner / 3].Has(except))
                triangles.Add(corner / 3);
    }

    /// <summary>
    /// The triangle in which <paramref name="to"/> follows <paramref name="from"/>, with its third vertex, if there is one.
    /// </summary>
    public (int Triangle, int Apex)? Along(int from, int to)
    {
        for (int corner = firstCorner[from]; corner != None; corner = nextCorner[corner])
            if (Triangles[corner / 3] is var triangle && triangle[(corner + 1) % 3] == to)
                return (corner / 3, triangle[(corner + 2) % 3]);
        return null;
    }

    public void Set(int triangle, Triangle vertices)
    {
        Remove(triangle);
        Triangles[triangle] = vertices;
        for (int corner = 3 * triangle; corner < 3 * (triangle + 1); corner++)
            Link(corner);
        Count++;
    }

    public void Remove(int triangle)
    {
        for (int corner = 3 * triangle; corner < 3 * (triangle + 1); corner++)
        {
            ref int link = ref firstCorner[Triangles[triangle][corner % 3]];
            while (link != corner)
                link = ref nextCorner[link];
            link = nextCorner[corner];
        }
        Triangles[triangle] = new Triangle(None, None, None);
        Count--;
    }

    /// <summary>What is left, with its vertices numbered afresh.</summary>
    public TriangleMesh ToMesh()
    {
        int[] kept = [.. Enumerable.Range(0, Vertices.Length).Where(vertex => firstCorner[vertex] != None)],
            number = new int[Vertices.Length];
        for (int i = 0; i < kept.Length; i++)
            number[kept[i]] = i;
        return new TriangleMesh(
            [.. kept.Select(vertex => Vertices[vertex])],
            [.. Remaining.Select(i => Triangles[i]).Select(t => new Triangle(number[t.A], number[t.B], number[t.C]))]);
    }

    private void Link(int corner)
    {
        ref int first = ref firstCorner[Triangles[corner / 3][corner % 3]];
        (nextCorner[corner], first) = (first, corner);
    }
}
