using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>A block of whole rows that one thread sweeps.</summary>
internal readonly record struct Tile(IndexRange Rows, IndexRange Planes)
{
    public bool Contains(int y, int z) => Rows.Contains(y) && Planes.Contains(z);
}

/// <summary>
/// Cuts a level into the tiles that the threads will finish soonest, and collects their sums. Every band of rows in every plane keeps
/// its own sums, and no tile cuts a band, so that no digit depends on the tiles or the number of threads.
/// </summary>
internal sealed class Tiling
{
    /// <summary>The most sums that a sweep yields, and the rows that share them. Only the two finest levels have any.</summary>
    public const int Sums = 9, Band = 8;

    /// <summary>A sweep keeps four or more planes of its tile. Smaller ones recompute more rows; larger ones leave the cache.</summary>
    private const int PlaneBytes = 256 << 10;

    /// <summary>A tile recomputes a few rows around it, which must stay a small share however long they are.</summary>
    private const int FewestRows = 24;

    /// <summary>In steps of the kernel: what a row costs beyond its cells, and what it costs to share a sweep among threads.</summary>
    private const int RowCost = 3, SharingCost = 500;

    private readonly double[] sums;
    private readonly IndexRange planes;
    private readonly int bands;

    public Tiling(LevelGrid grid, int depth, IndexRange planes, RowLayout layout, int vectorBytes, int threads)
    {
        (this.planes, bands) = (planes, (grid.Y.Nodes + Band - 1) / Band);
        sums = new double[depth > 1 ? 0 : planes.Length * bands * Sums];
        var rows = new IndexRange(0, grid.Y.Nodes);
        int band = depth > 1 ? 2 : Band, chain = LongestChain(depth), mostColumns = Math.Max(1, rows.Length / band);
        int fitting = Math.Max(FewestRows, PlaneBytes / (3 * layout.NodeVectors * vectorBytes));
        int fewestColumns = Math.Min(mostColumns, (rows.Length + fitting - 1) / fitting);

        // The stencils of a chain recompute, on average, as many rows and planes as the chain is long.
        (double Time, int Columns, int Layers) best = (double.PositiveInfinity, 0, 0);
        for (int columns = fewestColumns; columns <= Math.Min(mostColumns, fewestColumns + threads - 1); columns++)
        {
            int widest = Enumerable.Range(0, columns).Max(column => rows.Part(column, columns, band).Length);
            for (int layers = 1; layers <= Math.Clamp(planes.Length / 2, 1, threads); layers++)
            {
                double thickest = 2 * Math.Ceiling(planes.Length / 2.0 / layers), turns = Math.Ceiling((double)columns * layers / threads);
                double time = (turns * (widest + chain) * (thickest + chain) * chain * (layout.Segment + RowCost))
                    + (columns * layers > 1 ? SharingCost : 0);
                best = time < best.Time ? (time, columns, layers) : best;
            }
        }

        Tiles = [.. from layer in Enumerable.Range(0, planes.Length == 0 ? 0 : best.Layers)
                    from column in Enumerable.Range(0, best.Columns)
                    select new Tile(rows.Part(column, best.Columns, band), planes.Part(layer, best.Layers))];
        MostRows = Tiles.Select(tile => tile.Rows.Length).DefaultIfEmpty().Max() + 2;
    }

    public Tile[] Tiles { get; }

    public int MostRows { get; }

    /// <summary>The products with K in a level's longest sweep. The finest level's ascent also multiplies its result.</summary>
    public static int LongestChain(int depth) => Multigrid.Weights(depth).Count + (depth == 0 ? 1 : 0);

    /// <summary>Where a sweep with so many sums writes those of the band that holds row y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> SumsOf(int y, int z, int count) => sums.AsSpan((((z - planes.First) * bands) + (y / Band)) * count, count);

    /// <summary>The last sweep's sums, over the whole slab.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Totals(int count)
    {
        double[] totals = new double[count];
        for (int first = 0; first < planes.Length * bands * count; first += count)
            for (int i = 0; i < count; i++)
                totals[i] += sums[first + i];
        return totals;
    }
}
