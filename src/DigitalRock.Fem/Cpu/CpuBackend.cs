using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>The solver's field work on threads and vectors, in one process or in one slab of several.</summary>
internal sealed unsafe class CpuBackend<TLanes, TStored> : IBackend
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    private readonly Arena arena = new();
    private readonly List<CpuLevel<TLanes, TStored>> levels = [];
    private readonly Tiling[] tilings;
    private readonly Sweeper<TLanes, TStored>?[][] sweepers;
    private readonly SearchDirection<TLanes, TStored> search;
    private readonly LabelVolume labels;
    private readonly IRanks? ranks;
    private readonly IThreadPool pool;
    private double square;

    /// <summary>The back end takes over the pool, and disposes of it.</summary>
    public CpuBackend(Problem problem, IRanks? ranks, IThreadPool pool)
    {
        (labels, this.ranks, this.pool) = (problem.Mesh.Labels, ranks, pool);
        try
        {
            levels.Add(new CpuLevel<TLanes, TStored>(arena, problem.Levels[0], problem.Mesh, ranks, pool));
            foreach (LevelGrid grid in problem.Levels.Skip(1))
                levels.Add(new CpuLevel<TLanes, TStored>(arena, grid, levels[^1], pool));
            tilings = [.. levels.Select(level => new Tiling(level.Grid, level.Depth, level.Slab.Own, level.Layout, sizeof(TLanes), pool.Size))];

            // Each thread's memory lies together. The processor prefetches beyond a chain of stencils, and would rob the next thread.
            sweepers = [.. Enumerable.Range(0, pool.Size).Select(worker => levels.Zip(tilings, (level, tiling) =>
                worker < tiling.Tiles.Length ? new Sweeper<TLanes, TStored>(arena, level, tiling) : null).ToArray())];
            search = new SearchDirection<TLanes, TStored>(levels[0], tilings[0], problem.KeepDisplacement);
            double[] lame = Total(levels[0].Voxels!.TotalLame);
            MeanLame = (lame[0] / problem.Mesh.Size.Count, lame[1] / problem.Mesh.Size.Count);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public (double Lambda, double Mu) MeanLame { get; }

    public void Begin(LoadCase load)
    {
        foreach (var sweeper in sweepers.SelectMany(ofWorker => ofWorker))
            sweeper?.Hold(load);
        var strain = new UniformStrain<TLanes, TStored>(arena, levels[0], load);
        (search.PendingStep, search.DisplacementStep, search.IsFirst) = (0, 0, true);
        Sweep(0, (sweeper, tile) => sweeper.Begin(tile, strain));
    }

    public void Descend(int level)
    {
        if (level == 0 && search.PendingStep != 0)
            Sweep(0, (_, tile) => search.AdvanceShared(tile));
        levels[level].Load.Exchange(levels[level].Halo);
        Sweep(level, (sweeper, tile) => sweeper.Descend(tile, level == 0 ? search : null));
        levels[level].Smoothed?.Exchange(levels[level].Weights.Length);
        if (level == 0)
            (square, search.PendingStep) = (tilings[0].Totals(1)[0], 0);
    }

    public void Ascend(int level)
    {
        Sweep(level, (sweeper, tile) => sweeper.Ascend(tile));
        if (Translation<TLanes, TStored>.Arises(levels[level]))
            Translation<TLanes, TStored>.Remove(levels[level], ranks);

        // The finer level's ascent reads a plane beyond the slab for each product with K, and interpolates them from these.
        levels[level].Correction!.Exchange(((levels[level - 1].Weights.Length + 3) / 2) + 1);
        if (level == 1)
            square += tilings[1].Totals(1)[0];
    }

    public double PreconditionedSquare() => Total([square])[0];

    public DirectionSums UpdateDirection(double beta)
    {
        Sweep(0, (sweeper, tile) => sweeper.UpdateDirection(tile, search, beta));
        (search.DisplacementStep, search.IsFirst) = (0, false);
        double[] sums = Total(tilings[0].Totals(Tiling.Sums));
        return new DirectionSums(sums[0], sums[1], sums[2], [.. sums[3..].Select(sum => sum * Element.StressScale)]);
    }

    public void Advance(double alpha) => search.PendingStep = search.DisplacementStep = alpha;

    public LabelEnergy[] Energies(LoadCase load)
    {
        var displacement = Displacement();
        displacement.Exchange(1);
        var pass = new StrainEnergies<TLanes>(levels[0].Layout, displacement, load);
        double[][] planes = new double[labels.Size.Z][];
        int first = levels[0].Slab.Own.First;
        pool.ForPlanes(levels[0].Grid, new(0, planes.Length), z => planes[z] = pass.OfPlane(first + z, labels.Plane(z), labels.Size.X));
        double[] sums = Total([.. Enumerable.Range(0, 2 * LabelEnergy.Labels).Select(i => planes.Sum(plane => plane[i]))]);
        return [.. sums.Chunk(2).Select(pair => new LabelEnergy(pair[0], pair[1]))];
    }

    public void ReadDisplacement(int component, int y, int z, Span<float> row)
    {
        TLanes* source = (TLanes*)Displacement()[y, z] + component;
        for (int x = 0; x < row.Length; x++)
        {
            var (vector, lane) = levels[0].Layout.Node(x);
            row[x] = (float)Scalars<TLanes>.Read(source + (3 * vector), lane);
        }
    }

    public void Dispose()
    {
        pool.Dispose();
        arena.Dispose();
    }

    /// <summary>u, once it has seen the last advance.</summary>
    private RowField<FullWidth<TLanes>> Displacement()
    {
        if (search.DisplacementStep != 0)
            Sweep(0, (_, tile) => search.AdvanceDisplacement(tile));
        search.DisplacementStep = 0;
        return search.Displacement!;
    }

    private double[] Total(double[] sums)
    {
        ranks?.Sum(sums);
        return sums;
    }

    private void Sweep(int level, Action<Sweeper<TLanes, TStored>, Tile> sweep) =>
        pool.Run(tilings[level].Tiles.Length, (worker, tile) => sweep(sweepers[worker][level]!, tilings[level].Tiles[tile]));
}
