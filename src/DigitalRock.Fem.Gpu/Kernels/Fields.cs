using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>
/// A vector for each node from <paramref name="first"/> on. Each component is an array of its own,
/// so that neighbouring threads touch neighbouring words.
/// </summary>
internal readonly struct VectorField(ArrayView<float> x, ArrayView<float> y, ArrayView<float> z, long first)
{
    public readonly ArrayView<float> X = x, Y = y, Z = z;
    public readonly long First = first;

    public Vec Read(long node) => new(X[node - First], Y[node - First], Z[node - First]);

    public VectorRun From(long node) => new(X.SubView(node - First), Y.SubView(node - First), Z.SubView(node - First));

    public void Write(long node, Vec value)
    {
        X[node - First] = value.X;
        Y[node - First] = value.Y;
        Z[node - First] = value.Z;
    }
}

/// <summary>A <see cref="VectorField"/> from some node on. In 32 bits an address takes one instruction, and a constant one none.</summary>
internal readonly struct VectorRun(ArrayView<float> x, ArrayView<float> y, ArrayView<float> z)
{
    private readonly ArrayView<float> x = x, y = y, z = z;

    public Vec Read(int node) => new(x[node], y[node], z[node]);
}

/// <summary>What the multigrid cycle keeps on the device. Each array holds its levels end to end, the finest first.</summary>
internal struct Fields
{
    /// <summary>The place in <see cref="Materials"/> that is always pore.</summary>
    public const int Pore = LabelEnergy.Labels;

    /// <summary>b; on the finest level, the residual.</summary>
    public VectorField Load;

    /// <summary>x. A pass cannot overwrite what its neighbours read, so passes alternate with the spare, and end here.</summary>
    public VectorField Correction;

    /// <summary>Only the levels that smooth more than once have one.</summary>
    public VectorField Spare;

    /// <summary>D⁻¹, or 0 at a node that touches no solid.</summary>
    public ArrayView<float> Scale;

    /// <summary>The voxels, laid out as in the volume.</summary>
    public ArrayView<byte> Labels;

    /// <summary>The 256 labels' materials, the pore, and then those of the coarse cells, each in the place of its first node.</summary>
    public ArrayView<Lame> Materials;

    /// <summary>What takes a coarse node's place to its cell's in <see cref="Materials"/>.</summary>
    public long MaterialShift;

    public ArrayView<TransferEntry> Links;

    /// <summary>One float from each group for each sum.</summary>
    public ArrayView<float> PartialSums;

    public readonly TransferEntry Link(GpuAxis axis, int node) => Links[axis.FirstLink + node];

    /// <summary>The material of the cell after a node.</summary>
    public readonly Lame Cell(GpuLevel level, int x, int y, int z) => Materials[new CellColumn(this, level, x, y).PlaceOf(this, z)];
}

/// <summary>The cells after a column of nodes. The cell that closes a ring between two faces is pore.</summary>
internal readonly struct CellColumn
{
    private readonly long first;
    private readonly uint plane;
    private readonly int cells;
    private readonly bool isOfVoxels;

    public CellColumn(Fields fields, GpuLevel level, int x, int y)
    {
        isOfVoxels = level.Offset == 0;
        first = isOfVoxels ? (y * level.X.Cells) + x : level.At(x, y, 0) + fields.MaterialShift;
        plane = isOfVoxels ? (uint)(level.X.Cells * level.Y.Cells) : level.Plane;
        cells = x < level.X.Cells & y < level.Y.Cells ? level.Z.Cells : 0;
    }

    /// <summary>Where one of them is in <see cref="Fields.Materials"/>.</summary>
    public long PlaceOf(Fields fields, int z)
    {
        long at = first + GpuLevel.Product(z, plane);
        return z >= cells ? Fields.Pore : isOfVoxels ? fields.Labels[at] : at;
    }
}
