using System.Numerics;

namespace DigitalRock.Fem;

/// <summary>Tells whether new triangles would cross a surface, which no mesher of tetrahedra accepts.</summary>
internal sealed class CollisionGrid(Vector3[] vertices, Triangle[] triangles, Vector3 extent, float cellSize)
{
    private readonly (int X, int Y, int Z) cells =
        ((int)(extent.X / cellSize) + 1, (int)(extent.Y / cellSize) + 1, (int)(extent.Z / cellSize) + 1);

    // A linked list of triangles for each cell. An entry that has gone stale costs only a look at the triangle's bounds.
    private readonly List<(int Triangle, int Next)> entries = [default];
    private readonly (Vector3 Low, Vector3 High)[] bounds = new (Vector3, Vector3)[triangles.Length];
    private readonly int[] lastSeen = new int[triangles.Length];
    private readonly List<int> cellsMet = [];
    private int search;

    private int[] Heads => field ??= new int[cells.X * cells.Y * cells.Z];

    /// <summary>Enters a triangle where it now lies.</summary>
    public void Add(int triangle)
    {
        foreach (int cell in Cells(bounds[triangle] = Bounds(triangles[triangle])))
        {
            entries.Add((triangle, Heads[cell]));
            Heads[cell] = entries.Count - 1;
        }
    }

    public void Remove(int triangle) => lastSeen[triangle] = int.MaxValue;

    /// <summary>Whether the fresh triangles cross each other, or any but those that they replace.</summary>
    public bool Collides(ReadOnlySpan<Triangle> fresh, ReadOnlySpan<int> replaced)
    {
        search++;
        foreach (int triangle in replaced)
            lastSeen[triangle] = search;
        Span<(Vector3 Low, Vector3 High)> each = stackalloc (Vector3, Vector3)[fresh.Length];
        var all = Bounds(fresh[0]);
        for (int i = 0; i < fresh.Length; i++)
        {
            each[i] = Bounds(fresh[i]);
            all = (Vector3.MinNative(all.Low, each[i].Low), Vector3.MaxNative(all.High, each[i].High));
            foreach (var earlier in fresh[..i])
                if (Cross(fresh[i], earlier))
                    return true;
        }

        foreach (int cell in Cells(all))
            for (int entry = Heads[cell]; entry != 0; entry = entries[entry].Next)
            {
                int other = entries[entry].Triangle;
                if (lastSeen[other] >= search)
                    continue;
                lastSeen[other] = search;
                if (Overlap(all, bounds[other]))
                    for (int i = 0; i < fresh.Length; i++)
                        if (Overlap(each[i], bounds[other]) && Cross(fresh[i], triangles[other]))
                            return true;
            }
        return false;
    }

    private static bool Overlap((Vector3 Low, Vector3 High) one, (Vector3 Low, Vector3 High) other) =>
        Vector3.LessThanOrEqualAll(one.Low, other.High) && Vector3.LessThanOrEqualAll(other.Low, one.High);

    private bool Cross(Triangle one, Triangle other) => HasEdgeThrough(one, other) || HasEdgeThrough(other, one);

    private bool HasEdgeThrough(Triangle one, Triangle other)
    {
        bool a = !other.Has(one.A), b = !other.Has(one.B), c = !other.Has(one.C);
        return (a && b && Pierces(one.A, one.B, other)) || (b && c && Pierces(one.B, one.C, other))
            || (c && a && Pierces(one.C, one.A, other));
    }

    // Möller and Trumbore 1997. A near miss counts as a hit, so that rounding in an exported file cannot make it one.
    private bool Pierces(int from, int to, Triangle triangle)
    {
        const float slack = 0.01f;
        Vector3 corner = vertices[triangle.A], side = vertices[triangle.B] - corner, otherSide = vertices[triangle.C] - corner;
        Vector3 start = vertices[from] - corner, along = vertices[to] - vertices[from], normal = Vector3.Cross(side, otherSide);
        float scale = -1 / Vector3.Dot(along, normal);
        if (Vector3.Dot(start, normal) * scale is not (> -slack and < 1 + slack))
            return false;
        var moment = Vector3.Cross(start, along);
        float u = Vector3.Dot(otherSide, moment) * scale, v = -Vector3.Dot(side, moment) * scale;
        return u > -slack && v > -slack && u + v < 1 + slack;
    }

    private (Vector3 Low, Vector3 High) Bounds(Triangle t) => (
        Vector3.MinNative(vertices[t.A], Vector3.MinNative(vertices[t.B], vertices[t.C])),
        Vector3.MaxNative(vertices[t.A], Vector3.MaxNative(vertices[t.B], vertices[t.C])));

    private List<int> Cells((Vector3 Low, Vector3 High) box)
    {
        cellsMet.Clear();
        Vector3 low = box.Low / cellSize, high = box.High / cellSize;
        for (int z = (int)low.Z; z <= (int)high.Z; z++)
            for (int y = (int)low.Y; y <= (int)high.Y; y++)
                for (int x = (int)low.X; x <= (int)high.X; x++)
                    cellsMet.Add(x + (cells.X * (y + (cells.Y * z))));
        return cellsMet;
    }
}
