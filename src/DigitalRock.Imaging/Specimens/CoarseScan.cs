using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>
/// A scan of any size on a grid of at most a million cells. A cell is the mean of a few voxels around its centre and not of all
/// that it stands for, so pore and grain keep their own greys however coarse the grid. The outermost cells are the scan's faces.
/// </summary>
internal sealed class CoarseScan
{
    private const int MostCells = 1_000_000, MostAlongAxis = 400;

    private readonly int[][] centres;
    private readonly int radius;

    // For each slice, its one grey if it has no other (infinity for NaN), and otherwise NaN.
    private readonly float[] constants;

    // The window means of the slices that cells reach. They are averaged along z once all have come.
    private readonly float[]?[] means;

    public CoarseScan(GridSize scan)
    {
        double stride = Math.Max(Math.Max(scan.X, Math.Max(scan.Y, scan.Z)) / (double)MostAlongAxis, 1);
        int Cells(int axis) => (int)Math.Ceiling((scan[axis] - 1) / stride) + 1;
        while ((long)Cells(0) * Cells(1) * Cells(2) > MostCells)
            stride *= 1.02;
        centres = [.. Enumerable.Range(0, 3).Select(axis => Enumerable.Range(0, Cells(axis))
            .Select(cell => (int)Math.Round(cell * (scan[axis] - 1.0) / Math.Max(Cells(axis) - 1, 1))).ToArray())];
        (Scan, radius, constants, means) = (scan, stride < 5 ? 1 : 2, new float[scan.Z], new float[scan.Z][]);
        foreach (int z in centres[2].SelectMany(centre => Window(centre, 2)))
            means[z] ??= new float[Cells(0) * Cells(1)];
    }

    public GridSize Scan { get; }

    public static CoarseScan Of(Volume volume, Work work)
    {
        var coarse = new CoarseScan(volume.Size);
        work.For(volume.Size.Z, z => coarse.Add(z, volume.Planes[z], volume.Type));
        return coarse;
    }

    /// <summary>Takes in one slice. Slices may come in any order, and from several threads.</summary>
    public void Add(int z, byte[] slice, SampleType type)
    {
        float[] row = new float[Scan.X], sums = new float[Scan.X], counts = new float[Scan.X];
        GreyRows.Read(slice, type, 0, row, missing: float.PositiveInfinity);
        constants[z] = slice.AsSpan(type.Bytes()).SequenceEqual(slice.AsSpan(..^type.Bytes())) ? row[0] : float.NaN;
        for (int j = 0; means[z] is { } cells && j < centres[1].Length; j++)
        {
            Array.Clear(sums);
            Array.Clear(counts);
            int[] rows = Window(centres[1][j], 1);
            foreach (int y in rows)
            {
                GreyRows.Read(slice, type, y * Scan.X, row);
                Accumulate(row, sums, counts);
            }
            Average(sums, counts, rows.Length, cells.AsSpan(j * centres[0].Length));
        }
    }

    /// <summary>Gives every rank the slices of all, once each has added its own, from <paramref name="first"/> up to the next's.</summary>
    public void Share(IRanks ranks, int first, int end)
    {
        ranks.Gather<float>(constants.AsSpan(first..end)).CopyTo(constants, 0);
        float[] all = ranks.Gather<float>([.. means[first..end].SelectMany(cells => cells ?? [])]);
        foreach (var (i, cells) in means.OfType<float[]>().Index())
            all.AsSpan(i * cells.Length, cells.Length).CopyTo(cells);
    }

    /// <summary>The slices of a single grey that is foreign to most of the nearest true slice. A layer or a void is not blank.</summary>
    public int[] BlankSlices()
    {
        int[] pictures = [.. Enumerable.Range(0, Scan.Z).Where(z => float.IsNaN(constants[z]) && means[z] is not null)];
        bool IsBlank(int z) => means[pictures.MinBy(picture => Math.Abs(picture - z))] is { } cells
            && 2 * cells.Count(cell => Math.Abs(cell - constants[z]) > 1e-5f * Math.Abs(cell)) > cells.Length;
        return [.. Enumerable.Range(0, Scan.Z).Where(z => !float.IsNaN(constants[z]) && pictures.Length > 0 && IsBlank(z))];
    }

    public float GreyOf(int blankSlice) => constants[blankSlice];

    /// <summary>The cells of the slices from <paramref name="first"/> to <paramref name="end"/> − 1.</summary>
    public CellGrid Cells(int first, int end)
    {
        int[] planes = [.. centres[2].Where(z => z >= first && z < end)];
        var size = new GridSize(centres[0].Length, centres[1].Length, planes.Length);
        float[] greys = new float[size.Count];
        foreach (var (k, centre) in planes.Index())
        {
            float[] sums = new float[size.PlaneCount], counts = new float[size.PlaneCount];
            foreach (int z in Window(centre, 2).Where(z => z >= first && z < end))
                Accumulate(means[z]!, sums, counts);
            for (int i = 0; i < sums.Length; i++)
                greys[(k * sums.Length) + i] = sums[i] / counts[i];
        }
        if (planes.Length > 0)
            (planes[0], planes[^1]) = (first, end - 1);
        return new CellGrid(size, greys, [centres[0], centres[1], planes]);
    }

    // A cell on a face is one voxel thick, so that a single slice of air shows.
    private int Reach(int centre, int axis) => Math.Min(radius, Math.Min(centre, Scan[axis] - 1 - centre));

    private int[] Window(int centre, int axis) => [.. Enumerable.Range(centre - Reach(centre, axis), (2 * Reach(centre, axis)) + 1)];

    [MethodImpl(Hot.Loop)]
    private static void Accumulate(float[] greys, float[] sums, float[] counts)
    {
        for (int i = 0; i < greys.Length; i++)
        {
            if (!float.IsNaN(greys[i]))
                (sums[i], counts[i]) = (sums[i] + greys[i], counts[i] + 1);
        }
    }

    // A window that is mostly NaN is NaN.
    [MethodImpl(Hot.Loop)]
    private void Average(float[] sums, float[] counts, int rows, Span<float> cells)
    {
        for (int i = 0; i < centres[0].Length; i++)
        {
            int centre = centres[0][i], reach = Reach(centre, 0);
            float sum = 0, count = 0;
            for (int x = centre - reach; x <= centre + reach; x++)
                (sum, count) = (sum + sums[x], count + counts[x]);
            cells[i] = 2 * count > rows * ((2 * reach) + 1) ? sum / count : float.NaN;
        }
    }
}
