using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>
/// Multiplies a stream of rows by K. They arrive in order, y fastest, over a block; as each comes in, the force on the row
/// one step back in y and in z is complete. It keeps only one plane of the block, in a ring, so stencils can be chained in cache.
/// </summary>
internal sealed unsafe class Stencil<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly CpuLevel<TLanes, TStored> level;
    private readonly TLanes* displacements, carriesZ, coefficients;
    private readonly CellRow<TLanes>* cells;
    private readonly nint rowLength;
    private IndexRange rows;
    private int firstPlane;
    private nint ringLength;

    // What changes with each row is kept off the managed heap, where it would share cache lines with other threads' objects.
    private readonly Cursor* cursor;

    public Stencil(Arena arena, CpuLevel<TLanes, TStored> level, int mostRows)
    {
        (this.level, rowLength) = (level, level.RowLength);
        displacements = arena.Allocate<TLanes>((mostRows + 2) * rowLength);
        carriesZ = arena.Allocate<TLanes>(mostRows * rowLength);
        coefficients = arena.Allocate<TLanes>(level.CellsLength);
        cursor = arena.Allocate<Cursor>(1);
        cells = arena.Allocate<CellRow<TLanes>>(1);
        cells->One = TLanes.Of(1);
        cells->Force = arena.Allocate<TLanes>(rowLength);
        cells->CarryY = arena.Allocate<TLanes>(CellRow<TLanes>.CarriesY * level.Layout.NodeVectors);
        cells->CarryX = arena.Allocate<TLanes>(CellRow<TLanes>.CarriesX);
    }

    /// <summary>The completed row's place.</summary>
    public int Y { [MethodImpl(Inline)] get => cursor->Y; }

    /// <inheritdoc cref="Y"/>
    public int Z { [MethodImpl(Inline)] get => cursor->Z; }

    /// <summary>The completed row, and then the place to write the next.</summary>
    public TLanes* Displacement { [MethodImpl(Inline)] get => displacements + cursor->Head; }

    /// <summary>The force on the completed row.</summary>
    public TLanes* Force { [MethodImpl(Inline)] get => cells->Force; }

    /// <summary>Starts a block. The completed rows are all of it but its outermost rows and planes.</summary>
    public void Start(IndexRange blockRows, int blockFirstPlane)
    {
        (rows, firstPlane, ringLength) = (blockRows, blockFirstPlane, (blockRows.Length + 2) * rowLength);
        *cursor = new Cursor { Y = rows.First - 2, Z = firstPlane - 1 };
        Prefetch(level.StoredZeros, level.StoredZeros, level.StoredZeros);
    }

    /// <summary>
    /// Has the next products fetch two rows and a single component into cache. Unasked, they fetch the next cells on a coarse
    /// level, and the completed row's load on the finest.
    /// </summary>
    [MethodImpl(Inline)]
    public void Prefetch(TStored* row, TStored* otherRow, TStored* component)
    {
        cells->AheadRow = row;
        cells->AheadOtherRow = otherRow;
        cells->AheadComponent = component;
    }

    /// <summary>Takes the row that was written to <see cref="Displacement"/>, and tells whether that completed one.</summary>
    /// <param name="stress">If not null, six sums that gain the linear mode forces of the cells above the completed row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Push(TLanes* stress = null)
    {
        int y = Y + 1, z = Z;
        if (y == rows.End - 1)
            (y, z) = (rows.First - 1, z + 1);
        nint far = cursor->Head, near = After(far), acrossZ = (far == 0 ? ringLength : far) - rowLength;
        *cursor = new Cursor { Head = near, Y = y, Z = z };
        if (y < rows.First || z < firstPlane)
            return false;

        bool complete = y > rows.First && z > firstPlane;
        if (!level.RowsThatMatter.Contains(y) || !level.PlanesThatMatter.Contains(z))
            return complete;

        CellRow<TLanes>* row = cells;
        row->Near = displacements + near;
        row->AcrossY = displacements + After(near);
        row->AcrossZ = displacements + acrossZ;
        row->Far = displacements + far;
        row->CarryZ = carriesZ + ((y - rows.First) * rowLength);
        row->Stress = stress;
        row->Coefficients = level.Coefficients(y, z, coefficients);
        row->AheadOwn = level.CoarseCells is { } coarse ? coarse[y + 1, z] : level.Load[y, z];
        if (complete && stress != null)
            ElementRow<TLanes, TStored>.Apply<WithStress>(row, level.Layout.Segment);
        else
            ElementRow<TLanes, TStored>.Apply<ForcesOnly>(row, level.Layout.Segment);
        if (complete)
            level.GhostNodes.Fold(row->Force);
        return complete;
    }

    [MethodImpl(Inline)]
    private nint After(nint slot) => slot + rowLength == ringLength ? 0 : slot + rowLength;

    private struct Cursor
    {
        public nint Head;
        public int Y, Z;
    }
}
