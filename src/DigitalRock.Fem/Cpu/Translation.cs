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
        for (int x = 0; x < level.Grid.X.Nodes; x++)
        {
            var (vector, lane) = level.Layout.Node(x);
            for (int component = 0; component < 3; component++)
            {
                TLanes sum = default;
                foreach (var (y, z) in rows)
                    sum += TStored.Load(level.Correction![y, z] + (3 * vector) + component);
                sums[component] += Scalars<TLanes>.Read(&sum, lane);
            }
        }
        ranks?.Sum(sums);

        foreach (var (y, z) in rows)
        {
            TStored* row = level.Correction![y, z];
            for (int i = 0; i < level.RowLength; i++)
                TStored.Store(row + i, TStored.Load(row + i) - TLanes.Of(sums[i % 3] / level.Grid.Nodes), *level.Dither[y, z]);
        }
    }
}
