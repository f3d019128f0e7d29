using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DigitalRock.Imaging;

/// <summary>
/// The convex hull of a region's brighter or darker cells, which make up the body, and what is seen across its surface.
/// The surface counts only where more of the region lies outside it, and not along the scan's faces.
/// </summary>
internal sealed class Outline
{
    // The surface is probed this far outside, and at each whole depth inside.
    private const float Outside = 1.25f;
    private const int Depths = 7;

    // Of the 27 cells around it, a cell of a sheet has 9 of its kind, and a speck of noise fewer.
    private const int Company = 8;

    private readonly CellGrid grid;
    private readonly bool[] region;

    // At each depth, how much further towards the body's grey the cells lie than those outside, summed over the area.
    private readonly double[] rises = new double[Depths];

    // For −x, +x, −y and so on: the area that faces that way and counts, less that which does not.
    private readonly double[] facing = new double[6];

    // The greys just outside the surface.
    private readonly List<float> beyond = [];
    private double filled;

    private Outline(CellGrid grid, bool[] region, bool[] body, bool bodyIsBright) =>
        (this.grid, this.region, Body, BodyIsBright) = (grid, region, body, bodyIsBright);

    public bool BodyIsBright { get; }

    public bool[] Body { get; }

    public ConvexHull Hull { get; private set; } = null!;

    public double Area { get; private set; }

    /// <summary>The body's share of the cells just under the surface: about the solid fraction under a sawn face, and little in a vug.</summary>
    public double Filled => filled / Area;

    /// <summary>The mean step in grey across the surface.</summary>
    public double Step => rises[2] / Area;

    /// <summary>The step in grey down to the greatest depth, over the <see cref="Step"/>. It is about 1 at an edge, and 2 on an even slope.</summary>
    public double Ramp => rises[^1] / rises[2];

    /// <summary>Whether the grey goes on changing below the surface, with no level stretch.</summary>
    public bool IsGradual => Ramp > 1.5 && Margin > 3;

    /// <summary>Whether the greys just outside differ by less than the <see cref="Step"/>, their darkest and brightest tenths aside.</summary>
    public bool IsEvenOutside => beyond.Order().ToArray() is { Length: > 0 } greys
        && greys[^(1 + (greys.Length / 10))] - greys[greys.Length / 10] < Step;

    /// <summary>Whether the hull keeps clear of both ends of the region along two axes, as a plug does.</summary>
    public bool IsEnclosed { get; private set; }

    /// <summary>The depth at which the blur of the surface has died away.</summary>
    public int Margin => Enumerable.Range(1, Depths - 2).FirstOrDefault(depth => rises[depth + 1] < 1.12 * rises[depth], Depths - 2);

    /// <summary>The depth at which most of it has, which is enough for the corners of a box.</summary>
    public int NarrowMargin => Enumerable.Range(1, Margin).FirstOrDefault(depth => rises[depth] > 0.8 * rises[Margin], Margin);

    /// <summary>The outline, or null if it has nothing outside it.</summary>
    public static Outline? Of(CellGrid grid, bool[] region, bool[] body, bool bodyIsBright)
    {
        var outline = new Outline(grid, region, body, bodyIsBright);
        var corners = outline.Extremes();
        if (ConvexHull.Of(corners.SelectMany(outline.Thicken)) is not { } hull)
            return null;
        outline.Hull = hull;
        outline.Probe();
        return outline.Area > 0 ? outline : null;
    }

    // A corner of the hull is the first or the last cell of the body in its row, and a corner of both planes that hold that row.
    [MethodImpl(Hot.Loop)]
    private List<(int X, int Y, int Z)> Extremes()
    {
        var size = grid.Size;
        List<(int, int, int)> corners = [];
        foreach (int sign in (int[])[1, -1])
        {
            int[] depths = new int[size.Y * size.Z];
            for (int row = 0; row < depths.Length; row++)
                depths[row] = FirstInRow(row % size.Y, row / size.Y, sign);
            byte[] planes = new byte[depths.Length];
            for (int z = 0; z < size.Z; z++)
                MarkCorners(depths, z * size.Y, 1, size.Y, planes);
            for (int y = 0; y < size.Y; y++)
                MarkCorners(depths, y, size.Y, size.Z, planes);
            for (int row = 0; row < depths.Length; row++)
            {
                if (planes[row] == 2)
                    corners.Add((sign > 0 ? depths[row] : size.X - 1 - depths[row], row % size.Y, row / size.Y));
            }
        }
        return corners;
    }

    // How far from one end of a row the body begins, specks aside; −1 if it does not.
    [MethodImpl(Hot.Loop)]
    private int FirstInRow(int y, int z, int sign)
    {
        var row = Body.AsSpan(grid.Index(0, y, z), grid.Size.X);
        for (int x = sign > 0 ? row.IndexOf(true) : row.LastIndexOf(true); (uint)x < row.Length; x += sign)
        {
            if (row[x] && HasCompany(x, y, z))
                return sign > 0 ? x : row.Length - 1 - x;
        }
        return -1;
    }

    // Andrew's monotone chain, along one line of the depths.
    [MethodImpl(Hot.Loop)]
    private static void MarkCorners(int[] depths, int first, int stride, int count, byte[] marks)
    {
        Span<int> chain = stackalloc int[count];
        int length = 0;
        for (int c = first; c < first + (count * stride); c += stride)
        {
            if (depths[c] < 0)
                continue;
            while (length > 1 && (chain[length - 2], chain[length - 1]) is var (a, b)
                && (depths[b] - depths[a]) * (c - a) >= (depths[c] - depths[a]) * (b - a))
            {
                length--;
            }
            chain[length++] = c;
        }
        foreach (int corner in chain[..length])
            marks[corner]++;
    }

    [MethodImpl(Hot.Loop)]
    private bool HasCompany(int x, int y, int z)
    {
        var size = grid.Size;
        var body = MemoryMarshal.AsBytes(Body.AsSpan());
        int left = Math.Max(x - 1, 0), right = Math.Min(x + 1, size.X - 1), found = 0;
        for (int k = z - 1; k <= z + 1 && found < Company; k++)
        {
            for (int j = y - 1; j <= y + 1; j++)
            {
                int row = ((Math.Clamp(k, 0, size.Z - 1) * size.Y) + Math.Clamp(j, 0, size.Y - 1)) * size.X;
                found += body[row + left] + body[row + x] + body[row + right];
            }
        }
        return found >= Company;
    }

    // A thin stack stands for a prism.
    private IEnumerable<(int X, int Y, int Z)> Thicken((int X, int Y, int Z) cell) =>
        from x in Through(0, cell.X) from y in Through(1, cell.Y) from z in Through(2, cell.Z) select (x, y, z);

    private int[] Through(int axis, int at) => grid.IsThin(axis) ? [-1, grid.Size[axis]] : [at];

    [MethodImpl(Hot.Loop)]
    private void Probe()
    {
        float sign = BodyIsBright ? 1 : -1;
        foreach (var (point, normal, area) in Hull.Surface())
        {
            // The prism of a thin stack reaches beyond it.
            if (grid.At(point) < 0)
                continue;
            int outside = grid.At(point + (Outside * normal)), under = grid.At(point - normal);
            bool counts = outside >= 0 && region[outside];
            for (int axis = 0; axis < 3; axis++)
            {
                if (Math.Abs(normal[axis]) > 0.7f)
                    facing[(2 * axis) + (normal[axis] > 0 ? 1 : 0)] += counts ? area : -area;
            }
            if (!counts || under < 0 || !region[under])
                continue;
            Area += area;
            if (area > 1)
                beyond.Add(grid.Greys[outside]);
            filled += Body[under] ? area : 0;
            for (int depth = 0, cell = under; depth < Depths; depth++)
            {
                cell = grid.At(point - (depth * normal)) is var next and >= 0 && region[next] ? next : cell;
                rises[depth] += area * sign * (grid.Greys[cell] - grid.Greys[outside]);
            }
        }
        IsEnclosed = facing.Chunk(2).Count(ends => ends.Min() > 0) >= 2;
    }
}
