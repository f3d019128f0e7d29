using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>How the fields are stored. Bfloat16 is computed in float32.</summary>
internal enum Precision { Bfloat16, Float32, Float64 }

internal static class Precisions
{
    public static int Bytes(this Precision precision) => precision switch { Precision.Bfloat16 => 2, Precision.Float32 => 4, _ => 8 };

    /// <summary>What the displacement and the search direction add to a solve: six numbers a voxel in full width, and about one of padding.</summary>
    public static long BytesToKeepDisplacement(this Precision precision, GridSize size) =>
        7 * Math.Max(precision.Bytes(), sizeof(float)) * size.Count;
}

/// <summary>Something that can solve: a CPU, a GPU, or the ranks of a cluster.</summary>
internal interface IDevice
{
    /// <summary>As <c>--device</c> takes it.</summary>
    string Name { get; }

    Precision HighestPrecision { get; }

    /// <summary>The precision in which it prefers to start on a volume, if the tolerance allows.</summary>
    Precision LowestPrecision(GridSize size) => Precision.Float32;

    /// <summary>The memory that a solve takes on the device, without displacements.</summary>
    long BytesNeeded(GridSize size, Precision precision = Precision.Float32);

    IBackend Open(Problem problem, Work work);

    /// <summary>Hears of a failure in mid-solve. If that is its own, it either names itself in an error, or can serve a new start.</summary>
    bool Recovers(Exception failure) => false;
}

/// <summary>What a back end is built for. It then serves any number of load cases.</summary>
internal sealed record Problem(VoxelMesh Mesh, BoundaryCondition Boundary, Precision Precision, bool KeepDisplacement = false)
{
    public IReadOnlyList<LevelGrid> Levels { get; } = LevelGrid.Hierarchy(Mesh.Size, Boundary);
}

/// <summary>
/// The field work of multigrid conjugate gradients. Level 0 holds the residual r and the force q = Kp of the search direction;
/// each coarser level holds a load b and a correction x. On level 0, b is r.
/// A smoothing step with weight ω is x += ω D⁻¹(b − Kx), where D sums <see cref="Element.LargestEigenvalue"/> over a node's eight cells,
/// each less the least <see cref="Element.Slack"/> among them. Held components of x, and nodes with D = 0, get no step.
/// </summary>
internal interface IBackend : IDisposable
{
    /// <summary>The mean of the voxels' stiffnesses, as Lamé constants.</summary>
    (double Lambda, double Mu) MeanLame { get; }

    sealed Moduli Mean => new(MeanLame.Lambda + (2 * MeanLame.Mu / 3), MeanLame.Mu);

    /// <summary>Starts a load case: r = −K(ε·x), and no direction.</summary>
    void Begin(LoadCase load);

    /// <summary>Smooths x from zero with <see cref="Multigrid.Weights"/>, and restricts b − Kx to the next level's b, if there is one.</summary>
    void Descend(int level);

    /// <summary>On a coarse level: adds the next level's x, if there is one, interpolated, and smooths again.</summary>
    void Ascend(int level);

    /// <summary>
    /// r·z for the preconditioned residual z, once level 1 has ascended. The cycle is symmetric, so this is
    /// x·(2r − Kx) on level 0 plus b·x on level 1, and is known before z itself.
    /// </summary>
    double PreconditionedSquare();

    /// <summary>Ascends level 0, which gives z, and updates the search direction: p = z + βp, q = Kz + βq.</summary>
    DirectionSums UpdateDirection(double beta);

    /// <summary>Moves along the direction: r −= αq, and u += αp where the displacement is kept.</summary>
    void Advance(double alpha);

    /// <summary>The strain energies of ε·x + u, for each of the 256 labels, over all ranks. Only where the displacement is kept.</summary>
    LabelEnergy[] Energies(LoadCase load);

    /// <summary>Copies out one component of u on a row of nodes, from face to face. Only where the displacement is kept.</summary>
    void ReadDisplacement(int component, int y, int z, Span<float> row);
}

/// <summary>The sums that an update of the search direction yields.</summary>
/// <param name="ZR">z·r.</param>
/// <param name="ZKZ">z·Kz.</param>
/// <param name="ZQ">z·q, with q as it was before the update; 0 in the first.</param>
/// <param name="Stress">The stress of z, summed over the voxels, in Voigt order.</param>
internal sealed record DirectionSums(double ZR, double ZKZ, double ZQ, double[] Stress);
