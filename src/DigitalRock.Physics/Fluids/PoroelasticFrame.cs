using MathNet.Numerics.LinearAlgebra;

namespace DigitalRock.Physics;

/// <summary>
/// A drained frame of any symmetry and any minerals, in Biot's theory: σ = C:ε − αp, and the pores gain the volume α:ε + p/N.
/// </summary>
/// <param name="Dry">C.</param>
/// <param name="Biot">α, in the order of a stress.</param>
/// <param name="StoragePerGpa">1/N.</param>
/// <param name="Porosity">φ.</param>
internal sealed record PoroelasticFrame(Stiffness Dry, double[] Biot, double StoragePerGpa, double Porosity)
{
    public double BiotCoefficient => (Biot[0] + Biot[1] + Biot[2]) / 3;

    /// <summary>Kₛ in α = 1 − K/Kₛ, where K is the Voigt average.</summary>
    public double UnjacketedBulkGpa => Dry.Voigt.BulkGpa / (1 - BiotCoefficient);

    /// <summary>K_φ in 1/N = α/Kₛ − φ/K_φ (Brown and Korringa 1975). With a soft mineral in the pores it may be negative.</summary>
    public double UnjacketedPoreGpa => Porosity / ((BiotCoefficient / UnjacketedBulkGpa) - StoragePerGpa);

    /// <summary>The share of its volume that the pore space loses for each GPa of confining pressure, drained: I:S:α/φ.</summary>
    public double PoreCompressibilityPerGpa => Compliance().Hydrostatic / Porosity;

    /// <summary>α = I − C:I/3Kₛ and 1/N = (α − φ)/Kₛ.</summary>
    public static PoroelasticFrame OfOneMineral(Stiffness dry, double mineralGpa, double porosity)
    {
        double[] biot = [.. Enumerable.Range(0, 6).Select(i => (i < 3 ? 1 : 0) - ((dry[i, 0] + dry[i, 1] + dry[i, 2]) / (3 * mineralGpa)))];
        return new(dry, biot, (1 - (dry.Voigt.BulkGpa / mineralGpa) - porosity) / mineralGpa, porosity);
    }

    /// <summary>M, the rise in pore pressure for each unit of fluid forced into a rock that is held at its shape.</summary>
    public double BiotModulusGpa(double fluidGpa) => 1 / (StoragePerGpa + (Porosity / fluidGpa));

    /// <summary>C + Mααᵀ. A frame as stiff as its minerals has no pore space for the fluid to act in.</summary>
    public Stiffness Saturated(double fluidGpa) =>
        BiotCoefficient <= 0 || fluidGpa == 0 ? Dry : new((i, j) => Dry[i, j] + (BiotModulusGpa(fluidGpa) * Biot[i] * Biot[j]));

    /// <summary>The rise in pore pressure over that in confining pressure, undrained: I:S:α/(α:S:α + 1/M).</summary>
    public double SkemptonB(double fluidGpa)
    {
        var (hydrostatic, own) = Compliance();
        return hydrostatic / (own + (1 / BiotModulusGpa(fluidGpa)));
    }

    // I:S:α and α:S:α; NaN if some strain meets no resistance.
    private (double Hydrostatic, double Own) Compliance()
    {
        if (Dry.Reuss == default)
            return (double.NaN, double.NaN);
        var biot = CreateVector.Dense(Biot);
        var strain = Matrix<double>.Build.Dense(6, 6, (i, j) => Dry[i, j]).Inverse() * biot;
        return (strain[0] + strain[1] + strain[2], strain * biot);
    }
}
