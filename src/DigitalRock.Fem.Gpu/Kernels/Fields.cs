using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>
/// A vector for each node from <paramref name="first"/> on. Each component is an array of its own,
/// so that neighbouring threads touch neighbouring words.
/// </summary>
internal readonly struct VectorField(ArrayView<float> values, long first)
{
    public readonly ArrayView<float> Values = values;
    public readonly long First = first, Stride = values.Length / 3;

    public Vec Read(long node) => new(Values[node - First], Values[node - First + Stride], Values[node - First + (2 * Stride)]);

    public void Write(long node, Vec value)
    {
        Values[node - First] = value.X;
        Values[node - First + Stride] = value.Y;
        Values[node - First + (2 * Stride)] = value.Z;
    }
}

/// <summary>What the multigrid cycle keeps on the device. Each array holds its levels end to end, the finest first.</summary>
internal struct Fields
{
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

    /// <summary>The 256 labels' materials, then those of the coarse cells, each in the place of its first node.</summary>
    public ArrayView<Lame> Materials;

    /// <summary>What takes a coarse node's place to its cell's in <see cref="Materials"/>.</summary>
    public long MaterialShift;

    public ArrayView<TransferEntry> Links;

    /// <summary>One float from each group for each sum.</summary>
    public ArrayView<float> PartialSums;

    public readonly TransferEntry Link(GpuAxis axis, int node) => Links[axis.FirstLink + node];

    /// <summary>The material of the cell after a node. The cell that closes a ring between two faces is pore.</summary>
    public readonly Lame Cell(GpuLevel level, int x, int y, int z)
    {
        if (x >= level.X.Cells | y >= level.Y.Cells | z >= level.Z.Cells)
            return default;
        return Materials[level.Offset == 0 ? Labels[((((long)z * level.Y.Cells) + y) * level.X.Cells) + x] : level.At(x, y, z) + MaterialShift];
    }
}
