using DigitalRock.Fem;
using DigitalRock.Materials;
using DigitalRock.Physics;
using static DigitalRock.ElasticValues;

namespace DigitalRock;

/// <summary>The constants of Biot's theory, for one pressure in all pores. A value that the rock does not define is null.</summary>
public sealed record PoroelasticResult
{
    /// <summary>The mean of the diagonal of <see cref="BiotTensor"/>.</summary>
    public double BiotCoefficient { get; init; }

    /// <summary>α in σ = C:ε − αp, in the order 11, 22, 33, 23, 13, 12.</summary>
    public IReadOnlyList<double> BiotTensor { get; init; } = [];

    /// <summary>Zimmerman's C_pc: the share of its volume that the pore space loses for each GPa of confining pressure, drained.</summary>
    public double? PoreCompressibilityPerGpa { get; init; }

    /// <summary>Kₛ in α = 1 − K/Kₛ: the rock's modulus when pore and confining pressure rise together.</summary>
    public double? UnjacketedBulkModulusGpa { get; init; }

    /// <summary>Brown and Korringa's K_φ: that of the pore volume under the same load. It may be negative.</summary>
    public double? UnjacketedPoreModulusGpa { get; init; }

    /// <summary>With a fluid, M: the rise in pore pressure for each unit of fluid that is forced in at no strain.</summary>
    public double? BiotModulusGpa { get; init; }

    /// <summary>With a fluid, the rise in pore pressure over that in confining pressure, undrained.</summary>
    public double? SkemptonB { get; init; }

    internal static PoroelasticResult Of(PoroelasticFrame frame, double? fluidGpa)
    {
        bool bearsLoad = frame.UnjacketedBulkGpa > 0;
        return new()
        {
            BiotCoefficient = frame.BiotCoefficient,
            BiotTensor = frame.Biot,
            PoreCompressibilityPerGpa = Known(frame.PoreCompressibilityPerGpa),
            UnjacketedBulkModulusGpa = bearsLoad ? Known(frame.UnjacketedBulkGpa) : null,
            UnjacketedPoreModulusGpa = bearsLoad ? Known(frame.UnjacketedPoreGpa) : null,
            BiotModulusGpa = Known(frame.BiotModulusGpa(fluidGpa ?? double.NaN)),
            SkemptonB = fluidGpa is { } fluid ? Known(frame.SkemptonB(fluid)) : null,
        };
    }

    /// <summary>
    /// Null unless the rock has dry pores and a solid. A voxel's pores gain (1 − K/Kₛ) tr ε + (1 − K/Kₛ − φ) p/Kₛ, and the mean of that
    /// at no mean strain is 1/N = Σ f/Kₛ over the minerals, less the energy of the swelling.
    /// </summary>
    internal static PoroelasticFrame? FrameOf(Solution solution, PhaseTable phases) =>
        !phases.IsDrainedFrame ? null
        : solution.Swelling is not { } swelling ? PoroelasticFrame.OfOneMineral(solution.Stiffness, phases.Mineral.BulkGpa, phases.Porosity)
        : new(solution.Stiffness,
            [.. swelling.Stress.Select((stress, i) => (i < 3 ? 1 : 0) - (solution.Stiffness[i, i] == 0 ? 0 : stress))],
            phases.Solids.Sum(phase => phase.Solid.Fraction / phase.Solid.Moduli.BulkGpa) - swelling.EnergyPerGpa,
            phases.Porosity);
}

/// <summary>The rock with a fluid in all its pores, at low frequency: C + Mααᵀ, which for one mineral is Gassmann's equation.</summary>
/// <param name="Fluid">The fluid, as the job names it.</param>
/// <param name="StiffnessGpa">The whole tensor.</param>
/// <param name="DensityGCm3">The bulk density.</param>
public sealed record SaturatedResult(string Fluid, Stiffness StiffnessGpa, double DensityGCm3)
{
    /// <summary>K, as the Voigt average of the stiffness.</summary>
    public double BulkModulusGpa => StiffnessGpa.Voigt.BulkGpa;

    /// <summary>G, as the Voigt average of the stiffness.</summary>
    public double ShearModulusGpa => StiffnessGpa.Voigt.ShearGpa;

    /// <summary>The speed of compressional waves.</summary>
    public double VpKmS => StiffnessGpa.Voigt.VpKmS(DensityGCm3);

    /// <summary>The speed of shear waves.</summary>
    public double VsKmS => StiffnessGpa.Voigt.VsKmS(DensityGCm3);

    /// <summary>How the stiffness and the velocities vary with direction.</summary>
    public AnisotropyResult? Anisotropy => AnisotropyResult.Of(StiffnessGpa, DensityGCm3);
}
