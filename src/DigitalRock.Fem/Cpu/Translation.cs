namespace DigitalRock.Fem;

/// <summary>
/// Takes the rigid translation out of a coarse correction. Half width leaves a net load, which nothing resists in a periodic cell, and the
/// coarsest levels answer it with a translation far larger than the true displacement. Stored in half width, that drowns the correction.
/// </summary>
internal static unsafe class Translation<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    /// <summary>Each level adds about a quarter of what the next does, so the small ones hold nearly all.</summary>
    private const int MostNodes = 1 << 15;

    public static bool Arises(CpuLevel<TLanes, TStored> level) =>
        sizeof(TStored) < sizeof(TLanes) && level.Grid.X.Periodic && level.Grid.Nodes <= MostNodes;

    /// <summary>Subtracts its mean from each component of the correction.</summary>
    public static void Remove(CpuLevel<TLanes, TStored> level, IRanks? ranks)
    {
        var rows = (from z in Enumerable.Range(level.Slab.Own.First, level.Slab.Own.Length)
                    from y in Enumerable.Range(0, level.Grid.Y.Nodes)
                    select (Y: y, Z: z)).ToArray();
        double[] sums = new double[3];
        fixed (TLanes* total = new TLanes[level.RowLength])
        {
            foreach (var (y, z) in rows)
                Rows<TLanes, TStored>.AddResidual(total, total, 1, level.Correction![y, z], level.Zeros, level.RowLength);
            for (int x = 0; x < level.Grid.X.Nodes; x++)
                for (int component = 0; component < 3; component++)
                    sums[component] += Scalars<TLanes>.Read(total + component, level.Layout.Index(level.Layout.Node(x), components: 3));
        }
        ranks?.Sum(sums);

        fixed (TLanes* mean = Enumerable.Range(0, level.RowLength).Select(i => TLanes.Of(sums[i % 3] / level.Grid.Nodes)).ToArray())
        {
            foreach (var (y, z) in rows)
                Rows<TLanes, TStored>.Combine(level.Correction![y, z], 1, level.Correction[y, z], -1, mean, level.Dither[y, z], level.RowLength);
        }
    }
}
