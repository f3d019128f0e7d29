using DigitalRock.Physics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace DigitalRock.Lab;

/// <summary>
/// Static moduli and soft porosity from strain, or from a porosity measured under pressure, and the tests of Shapiro's theory against the velocities.
/// </summary>
internal static class StrainAnalysis
{
    private const int FewestPressures = 4;
    private const int StepsOfRecord = 50;
    private const double StiffShareOfRange = 0.25;

    /// <summary>The analysis of a branch, null if it has too few strains; and why it gives no soft porosity, if it gives none.</summary>
    public static (StrainResult? Result, string? Undetermined) Of(BranchFit fit, double grainGpa, double? stiffAboveMpa, Remarks remarks)
    {
        string title = fit.Result.Title;
        var steps = Steps(WithStrains(fit.Branch.Readings, grainGpa, remarks), remarks);
        if (steps.Length < FewestPressures)
        {
            if (steps.Length > 0)
                remarks.Warn(title, $"strains at fewer than {FewestPressures} pressures cannot be used.");
            return default;
        }
        double[] pressures = [.. steps.Select(step => step.PressureMpa)];
        double from = stiffAboveMpa ?? Math.Min(pressures[^2], pressures[^1] - (StiffShareOfRange * (pressures[^1] - pressures[0])));
        int first = pressures.Count(pressure => pressure < from);
        if (first > pressures.Length - 2)
        {
            remarks.Warn(title, Invariant($"fewer than two strains lie above {from} MPa. Lower --stiff-above."));
            return default;
        }
        double? initial = fit.Result.Porosity;
        double[] total = [.. steps.Select(step => StrainPorosity.Total(initial ?? 0, step.VolumetricStrain, step.PressureMpa, grainGpa))];
        var result = Parted(steps, total, first, initial, out string? failure);
        failure ??= initial is null ? "the sample's porosity is unknown; give --lab-porosity" : null;
        if (failure is null)
            return (fit is { Model: { } model, Result.SoftPorosity: not null } ? AgainstVelocities(result, model, fit.Result.Points) : result, null);
        remarks.Warn(title, $"the strain gives no soft porosity: {failure}.");
        return (result, $"The soft porosity from strain cannot be determined: {failure}.");
    }

    private static StrainResult Parted(StrainPoint[] steps, double[] total, int firstStiff, double? initial, out string? failure)
    {
        double[] pressures = [.. steps.Select(step => step.PressureMpa)];
        var fit = new PorosityFit(pressures, total, firstStiff);
        failure = fit.Failure;
        bool hasSoft = failure is null, hasStiff = initial is not null && !fit.IsFarFromZero;
        double[] soft = [.. pressures.Select((pressure, i) => total[i] - fit.StiffAt(pressure))];
        double? bulk = BulkModulus(steps[firstStiff..]);
        // 1/K is the slope of the strain, whose scatter is that of the porosity over 1 − φ.
        double slopeError =
            fit.Scatter / (1 - (initial ?? 0)) / Math.Sqrt(pressures[firstStiff..].PopulationVariance() * (steps.Length - firstStiff));
        static double? Known(bool isKnown, double value) => isKnown ? ElasticValues.Known(value) : null;
        return new StrainResult
        {
            StiffAboveMpa = pressures[firstStiff],
            StaticBulkModulusGpa = bulk,
            StiffPorosity = Known(hasStiff, fit.StiffPorosity.Value),
            SoftPorosity = Known(hasSoft && initial is not null, fit.SoftPorosity.Value),
            ClosingPressureMpa = Known(hasSoft, fit.ClosingPressureMpa.Value),
            StandardErrors = new StrainErrors
            {
                StaticBulkModulusGpa = 1000 * bulk * bulk * ElasticValues.Known(slopeError),
                StiffPorosity = Known(hasStiff, fit.StiffPorosity.Error),
                SoftPorosity = Known(hasSoft && initial is not null, fit.SoftPorosity.Error),
                ClosingPressureMpa = Known(hasSoft, fit.ClosingPressureMpa.Error),
                DegreesOfFreedom = fit.Freedom,
            },
            Tests = new TheoryTests
            {
                ExponentialRSquared = Known(hasSoft, GoodnessOfFit.CoefficientOfDetermination(pressures.Select(fit.SoftAt), soft)),
            },
            Points =
            [
                .. steps.Select((step, i) => step with
                {
                    StaticBulkModulusGpa = BulkModulus(steps[Math.Max(i - 1, 0)..Math.Min(i + 2, steps.Length)]),
                    Porosity = Known(initial is not null, total[i]),
                    StiffPorosity = Known(initial is not null, fit.StiffAt(step.PressureMpa)),
                    SoftPorosity = Known(initial is not null, soft[i]),
                }),
            ],
        };
    }

    // A measured porosity is turned into the strain that gives it back.
    private static Reading[] WithStrains(Reading[] readings, double grainGpa, Remarks remarks)
    {
        if (readings.Any(reading => reading.MeasuredPorosity >= 0))
            remarks.Notes.Add("The porosity changes with pressure, and is analysed as strain is: the strain is that which it and the grains imply.");
        return
        [
            .. readings.Select(reading => reading.MeasuredPorosity is not (>= 0 and < 1) ? reading : reading with
            {
                VolumetricStrain = StrainPorosity.Strain(reading.Porosity, reading.MeasuredPorosity, reading.PressureMpa, grainGpa),
            }).Where(reading => !double.IsNaN(reading.VolumetricStrain) && reading.PressureMpa >= 0),
        ];
    }

    // A rig's record is cut down to the rows where the pressure is further on than ever before, since its small loops
    // follow the stiffer path of unloading; and those are averaged in equal steps.
    private static StrainPoint[] Steps(Reading[] readings, Remarks remarks)
    {
        Func<Reading, double> step = reading => reading.PressureMpa;
        if (readings.Length > Branches.MostSteps)
        {
            remarks.Notes.Add($"A dense record of strain is averaged in {StepsOfRecord} steps of pressure, without its small loops.");
            double sign = Math.Sign(readings[^1].PressureMpa - readings[0].PressureMpa), furthest = double.NegativeInfinity;
            readings = [.. readings.Where(
                reading => (furthest = Math.Max(furthest, sign * reading.PressureMpa)) == sign * reading.PressureMpa)];
            double low = readings.Min(reading => reading.PressureMpa), span = readings.Max(reading => reading.PressureMpa) - low;
            step = reading => Math.Min(Math.Floor(StepsOfRecord * (reading.PressureMpa - low) / span), StepsOfRecord - 1);
        }
        return
        [
            .. readings.GroupBy(step).OrderBy(rows => rows.Key)
                .Select(rows => new StrainPoint(rows.Average(row => row.PressureMpa), rows.Average(row => row.VolumetricStrain))),
        ];
    }

    private static double? BulkModulus(StrainPoint[] steps)
    {
        var (_, slope) = Fit.Line([.. steps.Select(step => step.PressureMpa)], [.. steps.Select(step => step.VolumetricStrain)]);
        return slope < 0 ? -1e-3 / slope : null;
    }

    private static StrainResult AgainstVelocities(StrainResult strain, SoftPorosityModel model, IEnumerable<LabPoint> velocities)
    {
        double Excess(double pressureMpa, Moduli moduli) => (1 / moduli.BulkGpa) - (1 / model.StiffAt(pressureMpa).BulkGpa);
        var softAt = Interpolate.Linear(
            strain.Points.Select(point => point.PressureMpa), strain.Points.Select(point => point.SoftPorosity!.Value));
        var (low, high) = (strain.Points[0].PressureMpa, strain.Points[^1].PressureMpa);
        LabPoint[] both = [.. velocities.Where(point => point.IsFitted && point.PressureMpa >= low && point.PressureMpa <= high)];
        if (both.DistinctBy(point => point.PressureMpa).Count() < 3)
            return strain;
        double[] soft = [.. both.Select(point => softAt.Interpolate(point.PressureMpa))];
        double[] excess = [.. both.Select(point => Excess(point.PressureMpa, point.Measured!.Moduli))];
        var excessAt = Interpolate.Linear(both.Select(point => point.PressureMpa), excess);
        var (first, last) = (both.Min(point => point.PressureMpa), both.Max(point => point.PressureMpa));
        return strain with
        {
            Tests = strain.Tests with
            {
                LinearRSquared = Math.Pow(Correlation.Pearson(soft, excess), 2),
                ExponentRatio = model.ClosingPressureMpa / strain.ClosingPressureMpa,
                PredictedOverMeasured = Fit.LineThroughOrigin(
                    soft, [.. both.Select(point => model.SoftPorosityAt(point.PressureMpa))]),
                StaticTheta = model.Theta,
                DynamicTheta = Fit.Line(soft, excess).B * model.Stiff.BulkGpa,
            },
            Points =
            [
                .. strain.Points.Select(point => point with
                {
                    PredictedSoftPorosity = model.SoftPorosityAt(point.PressureMpa),
                    ExcessCompressibilityPerGpa = point.PressureMpa >= first && point.PressureMpa <= last
                        ? ElasticValues.Known(excessAt.Interpolate(point.PressureMpa))
                        : null,
                }),
            ],
        };
    }
}
