using static System.FormattableString;

namespace DigitalRock.Fem;

internal sealed record SolverOptions
{
    /// <summary>The tightest tolerances whose error can be both reached and judged, in bfloat16, float32 and float64.</summary>
    public const double TightestInBfloat16 = 5e-4, TightestInFloat32 = 1e-5, Tightest = 1e-8;

    public BoundaryCondition Boundary { get; init; } = BoundaryCondition.Mixed;

    /// <summary>The error allowed in K, in G, and in each entry of the stiffness relative to the largest.</summary>
    public double Tolerance { get; init; } = 1e-3;

    /// <summary>The limit for each load case.</summary>
    public int MaxIterations { get; init; } = 1000;

    /// <summary>Whether a mesh that has <see cref="VoxelMesh.MineralsGpa"/> gets a seventh load case, of pore pressure.</summary>
    public bool WithPorePressure { get; init; }

    /// <summary>Whether to find the <see cref="Derivatives"/> too. The displacement is then kept, which takes about 28 bytes a voxel more.</summary>
    public bool WithDerivatives { get; init; }

    /// <summary>For a solve that only supports the answer: a tolerance so many times as wide, but no wider than that many thousandths.</summary>
    public SolverOptions Loosened(double times) => this with { Tolerance = Math.Max(Tolerance, times * Math.Min(Tolerance, 1e-3)) };

    /// <summary>The precision that the tolerance needs. If the device lacks it, the tolerance is refused.</summary>
    public Precision PrecisionOn(IDevice device) =>
        Tolerance >= TightestInFloat32 ? Precision.Float32
        : Tolerance >= Tightest && device.HighestPrecision == Precision.Float64 ? Precision.Float64
        : throw Unreachable(device);

    /// <summary>The precision in which a solve for the stiffness starts. Fields are never kept in half width.</summary>
    public Precision FirstPrecisionOn(IDevice device, GridSize size) =>
        Tolerance >= TightestInBfloat16 ? device.LowestPrecision(size) : PrecisionOn(device);

    public InputException Unreachable(IDevice device) => new(
        Invariant($"Rounding is too coarse for a tolerance of {Tolerance:G3} on this volume, ")
        + (device.HighestPrecision == Precision.Float32
            ? $"since {device.Name} computes in float32.\nLoosen --tol, or use --device cpu, which has float64."
            : Invariant($"even in float64.\nLoosen --tol: it cannot be under {Tightest:0e0}.")));
}
