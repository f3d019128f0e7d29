using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>Where the levels lie in the device's arrays, and how they are cut into groups of threads.</summary>
internal sealed class GpuLayout
{
    /// <summary>Enough groups to fill the largest GPUs. It is the same on all of them, and so is the order of every sum.</summary>
    private const int WantedGroups = 1024;

    /// <summary>A march repeats two planes of its neighbours, which long marches make up for; short ones keep small levels parallel.</summary>
    private const int ShortestMarch = 4, LongestMarch = 64;

    private readonly IReadOnlyList<LevelGrid> grids;
    private readonly int side;

    public GpuLayout(IReadOnlyList<LevelGrid> grids, int groupSide)
    {
        (this.grids, side) = (grids, groupSide);
        int links = 0;
        GpuAxis Place(GridAxis axis) => new(axis.Cells, axis.Nodes, (links += axis.Nodes) - axis.Nodes);
        Levels = [.. grids.Select((grid, depth) =>
            new GpuLevel(Place(grid.X), Place(grid.Y), Place(grid.Z), grids.Take(depth).Sum(finer => finer.Nodes)))];
    }

    public GpuLevel[] Levels { get; }

    /// <summary>The nodes of all levels.</summary>
    public long Nodes => grids.Sum(grid => grid.Nodes);

    /// <summary>The first node that has a place in <see cref="Fields.Spare"/>.</summary>
    public long FirstSpare => Levels[Multigrid.Weights(0).Count > 1 ? 0 : 1].Offset;

    /// <summary>The first coarse level that one group covers.</summary>
    public int FirstSmall => Array.FindIndex(Levels, 1, level => Math.Max(level.X.Nodes, Math.Max(level.Y.Nodes, level.Z.Nodes)) <= side - 2);

    /// <summary>The groups that sum energies. Each has sums for all labels, and so takes many voxels.</summary>
    public int EnergyGroups => Math.Min(Parts(Levels[0].Nodes, 16 * side * side), WantedGroups);

    /// <summary>The device memory of a solve, but for the small tables and partial sums.</summary>
    public long Bytes(bool keepDisplacement)
    {
        const int vector = 3 * sizeof(float);
        long finest = Levels[0].Nodes;
        return (Nodes * ((2 * vector) + sizeof(float))) + ((Nodes - FirstSpare) * vector) + ((Nodes - finest) * 2 * sizeof(float))
            + (finest * (sizeof(byte) + ((keepDisplacement ? 3 : 1) * vector)));
    }

    public TransferEntry[] Links() => [.. grids.SelectMany((grid, depth) =>
    {
        LevelGrid finer = grids[Math.Max(depth - 1, 0)];
        return Links(grid.X, finer.X).Concat(Links(grid.Y, finer.Y)).Concat(Links(grid.Z, finer.Z));
    })];

    /// <summary>The launch of a kernel that marches through <see cref="NodeColumn"/>s.</summary>
    public KernelConfig Marching(GpuLevel level)
    {
        int alongX = Parts(level.X.Nodes, side - 2), alongY = Parts(level.Y.Nodes, side - 2);
        long planes = Math.Clamp((long)alongX * alongY * level.Z.Nodes / WantedGroups, ShortestMarch, LongestMarch);
        return new(new Index3D(alongX, alongY, Parts(level.Z.Nodes, planes)), new Index3D(side, side, 1));
    }

    /// <summary>The launch of a kernel with a thread for each node.</summary>
    public KernelConfig ForNodes(GpuLevel level) => Groups(Parts(level.Nodes, side * side));

    /// <summary>The same, with a group on each tile of each plane. A grid may have only so many planes.</summary>
    public KernelConfig Tiles(GpuLevel level) => new(
        new Index3D(Parts(level.X.Nodes, side), Parts(level.Y.Nodes, side), Math.Min(level.Z.Nodes, ushort.MaxValue)), new Index3D(side, side, 1));

    public KernelConfig Groups(int count) => new(new Index3D(count, 1, 1), new Index3D(side, side, 1));

    private static int Parts(long whole, long part) => (int)((whole + part - 1) / part);

    private static IEnumerable<TransferEntry> Links(GridAxis axis, GridAxis finer) => Enumerable.Range(0, axis.Nodes).Select(node => new TransferEntry
    {
        Parent = axis.Parent(node).CoarseNode,
        Share = (float)axis.Parent(node).Share,
        Weight = (float)axis.Weight(node),
        Before = finer.NodeUnder(node - 1),
        Under = finer.NodeUnder(node),
        After = finer.NodeUnder(node + 1),
        IsRegular = finer.NodeUnder(node) is var under and > 0 && under + 1 < finer.Cells && finer.NodeUnder(node + 1) == under + 2
            && finer.Parent(under - 1).Share == 0.5 && finer.Parent(under + 1).Share == 0.5 ? 1 : 0,
    });
}
