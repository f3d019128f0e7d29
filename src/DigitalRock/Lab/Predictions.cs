using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Lab;

/// <summary>Fills in a branch's points: its model, the digital rock with its soft pores, and both with a fluid.</summary>
internal sealed class Predictions(LabFit fit, SoftPorosityModel? fitted, double mineralGpa, ComputedRock? digital, Material? fluid)
{
    private const int CurveSteps = 60;

    private readonly PorousRock sample = new(fit.Porosity ?? double.NaN, fit.DensityGCm3 ?? double.NaN, mineralGpa);

    public LabFit Added() => fit with
    {
        Points = [.. fit.Points.Select(point => point.PressureMpa < 0 ? point : At(Flagged(point)))],
        Curve = fitted is not { } model ? [] : [.. CurvePressures(model).Select(pressure => At(new LabPoint(pressure)))],
    };

    // Closer together at low pressure, where the curve bends.
    private IEnumerable<double> CurvePressures(SoftPorosityModel model)
    {
        double[] measured = [.. fit.Points.Where(point => point.IsFitted).Select(point => point.PressureMpa)];
        double lowest = TrustedPressures.LowestMpa(measured.Min(), model.ClosingPressureMpa);
        return Enumerable.Range(0, CurveSteps + 1).Select(step => double.Lerp(lowest, measured.Max(), Math.Pow((double)step / CurveSteps, 2)));
    }

    // The row stays in the fit: the mineral is as likely to be wrong as the row.
    private LabPoint Flagged(LabPoint point) =>
        point.Flag is null && !fit.IsSaturated && point.Measured!.BulkModulusGpa > mineralGpa
            ? point with { Flag = Invariant($"the dry K is above the mineral's {mineralGpa:G4} GPa; name the mineral with --solid") }
            : point;

    // Each unit of soft porosity adds the compliance that it does in the model: with one closing pressure, its inverse.
    private LabPoint WithSoftPorosity(LabPoint point, SoftPorosityModel model)
    {
        if (fit.SoftPorosity is null || (model.Second != default && fit.SecondSoftPorosity is null))
            return point;
        double pressure = point.PressureMpa, excess = (1 / point.Measured?.BulkModulusGpa ?? double.NaN) - (1 / model.StiffAt(pressure).BulkGpa);
        return point with
        {
            SoftPorosity = ElasticValues.Known(excess * model.SoftPorosityAt(pressure) / model.BulkExcessAt(pressure)),
            FittedSoftPorosity = model.SoftPorosityAt(pressure),
        };
    }

    private LabPoint At(LabPoint point)
    {
        double pressure = point.PressureMpa;
        if (fitted is not null)
            point = point with { Fitted = ElasticValues.Of(fitted.Value.ModuliAt(pressure), sample.DensityGCm3) };
        if (fit.IsSaturated)
            return point;
        if ((point.IsFitted ? point.Measured : point.Fitted)?.Moduli is not { } dry)
            return point;
        point = point with { Gassmann = sample.ByGassmann(dry, fluid) };
        if (fitted is not { } model)
            return point;
        point = WithSoftPorosity(point, model) with { MavkoJizba = sample.ByMavkoJizba(dry, model, pressure, fluid) };
        if (digital is null)
            return point;

        var rock = PorousRock.Of(digital);
        var softened = model.InFrame(digital.StiffnessGpa.Voigt);
        var corrected = softened.ModuliAt(pressure);
        return point with
        {
            Corrected = ElasticValues.Of(corrected, rock.DensityGCm3),
            CorrectedGassmann = rock.ByGassmann(corrected, fluid),
            CorrectedMavkoJizba = rock.ByMavkoJizba(corrected, softened, pressure, fluid),
        };
    }
}

/// <summary>What fluid substitution needs to know of a dry rock besides its moduli. NaN stands for what is unknown.</summary>
internal sealed record PorousRock(double Porosity, double DensityGCm3, double MineralGpa)
{
    /// <summary>Brown and Korringa's 1/K_s − 1/K_φ. With several minerals it adds to the fluid's compliance.</summary>
    private double UnevenPerGpa { get; init; }

    public static PorousRock Of(ComputedRock digital) => new(digital.Porosity, digital.DensityGCm3, digital.Unjacketed.BulkGpa)
    {
        UnevenPerGpa = (1 / digital.Unjacketed.BulkGpa) - (1 / digital.Unjacketed.PoreGpa),
    };

    /// <summary>The rock with a fluid, at low frequency; null if the dry moduli or the porosity do not allow it.</summary>
    public ElasticValues? ByGassmann(Moduli dry, Material? fluid) => fluid is null || !Allows(dry) ? null : With(fluid,
        dry with { BulkGpa = Gassmann.SaturatedBulkModulus(dry.BulkGpa, MineralGpa, FluidGpa(fluid), Porosity) });

    /// <summary>The same at high frequency, with the soft pores of a model.</summary>
    public ElasticValues? ByMavkoJizba(Moduli dry, SoftPorosityModel model, double pressureMpa, Material? fluid)
    {
        var (stiff, soft) = (model.StiffAt(pressureMpa), model.SoftPorosityAt(pressureMpa));
        return fluid is not null && Allows(dry) && Allows(stiff) && soft >= 0
            ? With(fluid, MavkoJizba.SaturatedModuli(dry, stiff.BulkGpa, MineralGpa, FluidGpa(fluid), soft, Porosity))
            : null;
    }

    private double FluidGpa(Material fluid) => fluid.Moduli.BulkGpa / (1 + (fluid.Moduli.BulkGpa * UnevenPerGpa));

    private bool Allows(Moduli dry) => Porosity >= 0 && dry.BulkGpa >= 0 && dry.BulkGpa <= MineralGpa;

    private ElasticValues? With(Material fluid, Moduli saturated) =>
        saturated.ShearGpa >= 0 ? ElasticValues.Of(saturated, DensityGCm3 + (Porosity * fluid.DensityGCm3)) : null;
}
