using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>The convex hull of points with whole coordinates, built one point at a time in exact arithmetic.</summary>
internal sealed class ConvexHull
{
    private readonly List<Facet> facets = [];

    private ConvexHull(LatticePoint a, LatticePoint b, LatticePoint c, LatticePoint d)
    {
        if (new Facet(a, b, c).Height(d) > 0)
            (a, b) = (b, a);
        facets.AddRange([new(a, b, c), new(b, a, d), new(c, b, d), new(a, c, d)]);
    }

    /// <summary>The hull, or null if the points lie in one plane.</summary>
    public static ConvexHull? Of(IEnumerable<(int X, int Y, int Z)> points)
    {
        // In a scattered order, most points are inside already when their turn comes.
        LatticePoint[] all = [.. points.Select(point => new LatticePoint(point.X, point.Y, point.Z))];
        new Random(0).Shuffle(all);
        LatticePoint a = all.FirstOrDefault(), b = all.FirstOrDefault(point => point != a, a);
        var c = all.FirstOrDefault(point => new Facet(a, b, point).Normal != default, a);
        int apex = Array.FindIndex(all, point => new Facet(a, b, c).Height(point) != 0);
        if (apex < 0)
            return null;
        var hull = new ConvexHull(a, b, c, all[apex]);
        foreach (var point in all)
            hull.Add(point);
        return hull;
    }

    /// <summary>Points spread evenly over the surface, each with the outward normal and the area, up to 4, that it stands for.</summary>
    public IEnumerable<(Vector3 Point, Vector3 Normal, float Area)> Surface()
    {
        // The R2 sequence, folded into each triangle.
        float u = 0.5f, v = 0.5f;
        foreach (var facet in facets)
        {
            Vector3 corner = facet.A.Vector, first = facet.B.Vector - corner, second = facet.C.Vector - corner;
            float area = facet.Normal.Vector.Length() / 2;
            for (int count = (int)MathF.Ceiling(area / 4), i = 0; i < count; i++)
            {
                (u, v) = ((u + 0.7548777f) % 1, (v + 0.5698403f) % 1);
                var (s, t) = u + v > 1 ? (1 - u, 1 - v) : (u, v);
                yield return (corner + (s * first) + (t * second), facet.Normal.Vector / (2 * area), area / count);
            }
        }
    }

    /// <summary>The cells of a grid that lie in the hull or on it.</summary>
    [MethodImpl(Hot.Loop)]
    public bool[] Fill(GridSize size)
    {
        bool[] inside = new bool[size.Count];
        Facet[] planes = [.. facets];
        for (int row = 0; row < size.Y * size.Z; row++)
        {
            var start = new LatticePoint(0, row % size.Y, row / size.Y);
            double first = 0, last = size.X - 1;
            for (int i = 0; i < planes.Length && first <= last; i++)
            {
                double height = planes[i].Height(start), slope = planes[i].Normal.X;
                if (height + (slope * first) > 0)
                    first = slope < 0 ? Math.Ceiling(-height / slope) : size.X;
                if (height + (slope * last) > 0)
                    last = slope > 0 ? Math.Floor(-height / slope) : -1;
            }
            if (first <= last)
                inside.AsSpan((row * size.X) + (int)first, (int)(last - first) + 1).Fill(true);
        }
        return inside;
    }

    // The facets that see the point give way to a cone from it to their rim: those of their edges that no two of them share.
    [MethodImpl(Hot.Loop)]
    private void Add(LatticePoint point)
    {
        HashSet<(LatticePoint From, LatticePoint To)>? edges = null;
        for (int i = facets.Count - 1; i >= 0; i--)
        {
            if (facets[i] is var facet && facet.Height(point) <= 0)
                continue;
            (edges ??= []).UnionWith([(facet.A, facet.B), (facet.B, facet.C), (facet.C, facet.A)]);
            facets[i] = facets[^1];
            facets.RemoveAt(facets.Count - 1);
        }
        if (edges is not null)
            facets.AddRange(edges.Where(edge => !edges.Contains((edge.To, edge.From))).Select(edge => new Facet(edge.From, edge.To, point)));
    }

    private readonly record struct LatticePoint(long X, long Y, long Z)
    {
        public Vector3 Vector => new(X, Y, Z);

        public static LatticePoint operator -(LatticePoint a, LatticePoint b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

        public long Dot(LatticePoint other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

        public LatticePoint Cross(LatticePoint other) =>
            new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));
    }

    /// <summary>A triangle, anticlockwise when seen from outside. Its normal is as long as twice its area.</summary>
    private sealed class Facet(LatticePoint a, LatticePoint b, LatticePoint c)
    {
        public LatticePoint A { get; } = a;

        public LatticePoint B { get; } = b;

        public LatticePoint C { get; } = c;

        public LatticePoint Normal { get; } = (b - a).Cross(c - a);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public long Height(LatticePoint point) => Normal.Dot(point - A);
    }
}
