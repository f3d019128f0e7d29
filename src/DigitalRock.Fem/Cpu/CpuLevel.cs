using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>One multigrid level in memory.</summary>
internal sealed unsafe class CpuLevel<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    private readonly Arena arena;
    private readonly int lastRow, lastPlane;

    // In the arena its vectors are aligned.
    private readonly GhostNodes<TLanes>* ghostNodes;

    /// <summary>The finest level, from the mesh.</summary>
    public CpuLevel(Arena arena, LevelGrid grid, VoxelMesh mesh, IRanks? ranks, IThreadPool pool)
        : this(arena, grid, 0, RowLayout.Finest(grid.X, TLanes.Count), new SlabPlanes(grid.Z, ranks, HaloOf(0)))
    {
        Voxels = new VoxelCells<TLanes>(arena, grid, Layout, Slab, mesh, pool);
        Voxels.Exchange(Halo);
        SmootherScale<TLanes, TStored>.Fill(this, pool);
    }

    /// <summary>The level after <paramref name="fine"/>.</summary>
    public CpuLevel(Arena arena, LevelGrid grid, CpuLevel<TLanes, TStored> fine, IThreadPool pool)
        : this(arena, grid, fine.Depth + 1, fine.Layout.Coarser(grid.X), fine.Slab.Coarser(HaloOf(fine.Depth + 1)))
    {
        CoarseCells = CoarseCells<TLanes, TStored>.Merge(this, fine, pool);
        (Smoothed, Correction) = (NewField(RowLength), NewField(RowLength));
        fine.Transfer = new Transfer<TLanes, TStored>(fine, this);
        SmootherScale<TLanes, TStored>.Fill(this, pool);
    }

    private CpuLevel(Arena arena, LevelGrid grid, int depth, RowLayout layout, SlabPlanes slab)
    {
        (this.arena, Grid, Depth, Layout, Slab) = (arena, grid, depth, layout, slab);
        (RowLength, CellsLength, lastRow, lastPlane) = (3 * layout.NodeVectors, 2 * layout.Segment, grid.Y.Cells, grid.Z.Cells);
        ghostNodes = arena.Allocate<GhostNodes<TLanes>>(1);
        *ghostNodes = new GhostNodes<TLanes>(layout, grid.X);
        (RowsThatMatter, PlanesThatMatter) = (CellsThatMatter(grid.Y), CellsThatMatter(grid.Z));
        Dither = new Dither<TLanes>(arena);
        Weights = [.. Multigrid.Weights(depth)];
        Load = NewField(RowLength);
        Scale = NewField(layout.NodeVectors);
        Zeros = arena.Allocate<TLanes>(RowLength);
        Ones = arena.Allocate<TStored>(layout.NodeVectors);
        for (int i = 0; i < layout.NodeVectors; i++)
            TStored.Store(Ones + i, TLanes.Of(1), default);
    }

    public LevelGrid Grid { get; }

    public int Depth { get; }

    public RowLayout Layout { get; }

    public SlabPlanes Slab { get; }

    /// <summary>The vectors in a row of displacements or forces.</summary>
    public int RowLength { get; }

    /// <summary>The vectors in a row of coefficients.</summary>
    public int CellsLength { get; }

    /// <summary>How many planes beyond its own a descent reads.</summary>
    public int Halo => HaloOf(Depth);

    public double[] Weights { get; }

    /// <summary>The rows of cells whose forces can reach the volume. The pore that closes an axis with faces passes none on.</summary>
    public IndexRange RowsThatMatter { get; }

    /// <inheritdoc cref="RowsThatMatter"/>
    public IndexRange PlanesThatMatter { get; }

    public ref readonly GhostNodes<TLanes> GhostNodes { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => ref *ghostNodes; }

    public Dither<TLanes> Dither { get; }

    /// <summary>The cells of the finest level.</summary>
    public VoxelCells<TLanes>? Voxels { get; }

    /// <summary>l and m of the cells of a coarse level.</summary>
    public RowField<TStored>? CoarseCells { get; }

    /// <summary>D⁻¹, or 0 at a node that touches no solid.</summary>
    public RowField<TStored> Scale { get; }

    /// <summary>b; on the finest level, the residual.</summary>
    public RowField<TStored> Load { get; }

    /// <summary>x after the descent. The finest level recomputes it instead, in one multiplication.</summary>
    public RowField<TStored>? Smoothed { get; }

    /// <summary>x after the ascent, on coarse levels.</summary>
    public RowField<TStored>? Correction { get; }

    /// <summary>To and from the next level, if there is one.</summary>
    public Transfer<TLanes, TStored>? Transfer { get; private set; }

    public TLanes* Zeros { get; }

    public TStored* StoredZeros => (TStored*)Zeros;

    /// <summary>A scale that changes nothing.</summary>
    public TStored* Ones { get; }

    public RowField<TStored> NewField(int rowLength) => NewField<TStored>(rowLength);

    public RowField<T> NewField<T>(int rowLength) where T : unmanaged => new(arena, Grid.Y, Slab, rowLength);

    /// <summary>l and m of a row of cells. They may be written to <paramref name="scratch"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes* Coefficients(int y, int z, TLanes* scratch)
    {
        if (CoarseCells is null)
            Voxels!.Expand(y, z, scratch);
        else if (sizeof(TStored) == sizeof(TLanes))
            return (TLanes*)CoarseCells[y, z];
        else
            Rows<TLanes, TStored>.Load(scratch, CoarseCells[y, z], CellsLength);
        return scratch;
    }

    /// <summary>Makes a row of displacements obey the boundary condition, given what is held on the faces across x, y and z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Constrain(TLanes* displacement, int y, int z, in (Components X, Components Y, Components Z) held)
    {
        GhostNodes.Spread(displacement, held.X);
        if ((held.Y | held.Z) != 0 && (y <= 0 || z <= 0 || y >= lastRow || z >= lastPlane))
            Clear(displacement, (Grid.Y.IsFace(y) ? held.Y : 0) | (Grid.Z.IsFace(z) ? held.Z : 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Clear(TLanes* row, Components components)
    {
        for (int component = 0; component < 3; component++)
            for (int i = component; ((int)components >> component & 1) != 0 && i < RowLength; i += 3)
                row[i] = default;
    }

    private static IndexRange CellsThatMatter(GridAxis axis) => axis.Periodic ? new(int.MinValue, int.MaxValue) : new(-1, axis.Nodes);

    // One plane for each product with K, and two for the reach of restriction under a coarse cell of three.
    private static int HaloOf(int depth) => Multigrid.Weights(depth).Count + 2;
}
