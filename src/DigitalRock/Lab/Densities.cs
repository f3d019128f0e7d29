using DigitalRock.Materials;
using static System.FormattableString;

namespace DigitalRock.Lab;

/// <summary>Gives every reading a porosity and a density, which tables often hold once for a sample, or for one state only.</summary>
internal sealed class Densities
{
    private readonly LabOptions options;
    private readonly Remarks remarks;
    private readonly double grainGCm3;
    private readonly double fluidGCm3;
    private readonly List<(string Name, bool IsMainState)> lacking = [];

    public Densities(LabOptions options, Remarks remarks)
    {
        if (options.DensityGCm3 is < 0.2 or > 10)
            throw new InputException(
                Invariant($"--lab-density is in g/cm³, and no rock has {options.DensityGCm3}. Write 2.2 for 2200 kg/m³."));
        if (options.Porosity >= 1)
            throw new InputException(
                Invariant($"--lab-porosity is a fraction, and {options.Porosity} is not below 1. Write 0.15 for 15%."));
        (this.options, this.remarks) = (options, remarks);
        grainGCm3 = (options.Solid ?? Minerals.Quartz).DensityGCm3;
        fluidGCm3 = (options.Fluid ?? Minerals.Named("water")).DensityGCm3;
    }

    /// <summary>The readings that hold a measurement, each completed from all the rows of its sample.</summary>
    public Reading[] Completed(IEnumerable<Reading> readings)
    {
        Reading[] all = [.. readings.GroupBy(reading => reading.Sample, StringComparer.OrdinalIgnoreCase).SelectMany(Completed)];
        // Grain contacts are calibrated on the velocities themselves.
        if (lacking.Count == 0 || options.VelocitiesSuffice)
            return all;
        string[] without = [.. lacking.Where(sample => sample.IsMainState).Select(sample => sample.Name)];
        if (without.Length > 0 && all.All(reading => double.IsNaN(reading.DensityGCm3)))
        {
            throw new InputException($"The table gives no density for {Remarks.Some(without)}, and moduli need one. "
                + "Give --lab-density G_CM3, or --column density=HEADING.");
        }
        foreach (var (name, isMainState) in lacking)
        {
            remarks.Warn(name, isMainState ? "velocities give no moduli without a density. Choose the sample with --sample, and give --lab-density."
                : "saturated velocities give no moduli without a saturated density or a porosity. Give --lab-porosity.");
        }
        return all;
    }

    private IEnumerable<Reading> Completed(IGrouping<string, Reading> sample)
    {
        Reading[] porous = [.. sample.Where(reading => reading.Porosity >= 0)];
        double porosity = options.Porosity ?? porous.MinBy(reading => double.MinNumber(reading.PressureMpa, double.MaxValue))?.Porosity ?? double.NaN;
        bool isMeasured = Block.IsSeries(porous.Select(reading => reading.Porosity)) && sample.All(reading => double.IsNaN(reading.VolumetricStrain));
        if (!isMeasured && porous.Any(reading => reading.Porosity != porosity))
            remarks.Tell(isWarning: false, "the porosity changes, and only that at the lowest pressure is used.", sample.Key);
        Reading[] measured = [.. sample.Select(reading => isMeasured ? reading with { MeasuredPorosity = reading.Porosity } : reading)
            .Where(reading => reading.IsMeasured)];
        if (porosity >= 1)
            throw new InputException(Invariant(
                $"The porosity of {sample.Key} comes to {porosity}, not below 1. Correct it, or give --unit porosity=%."));

        // --lab-density is the dry sample's, unless it was only measured saturated.
        bool onlyWet = measured.All(reading => reading.IsSaturated);
        double Stated(Reading reading) => options.DensityGCm3 is { } given && reading.IsSaturated == onlyWet ? given : reading.DensityGCm3;
        double Usual(bool isSaturated) => First(sample.Where(reading => reading.IsSaturated == isSaturated).Select(Stated));
        // In a tight rock the two may round to one value.
        if (!onlyWet && Usual(isSaturated: true) <= Usual(isSaturated: false) && !(porosity < 0.01)
            && sample.Any(reading => reading.IsSaturated && reading.HasVelocity))
        {
            throw new InputException($"{options.Table}: {sample.Key} is no denser saturated than dry, so one of its densities is the other state's. "
                + "If the table holds only one, head it 'Dry density' or 'Saturated density'.");
        }

        foreach (var state in measured.GroupBy(reading => reading.IsSaturated))
        {
            double usual = Usual(state.Key);
            if (double.IsNaN(usual) && state.Any(reading => reading.IsElastic))
                usual = Estimated(state.Key, Usual(!state.Key), porosity, First(sample.Select(reading => reading.GrainDensityGCm3)));
            if (double.IsNaN(usual) && state.Any(reading => reading.VpKmS > 0) && state.Any(reading => reading.VsKmS > 0))
                lacking.Add((sample.Key, state.Key == onlyWet));
            foreach (var reading in state)
            {
                double density = double.IsNaN(Stated(reading)) ? usual : Stated(reading);
                yield return reading with { Sample = sample.Key, Porosity = porosity, DensityGCm3 = density };
            }
        }
    }

    private static double First(IEnumerable<double> values) => values.FirstOrDefault(value => value >= 0, double.NaN);

    private double Estimated(bool isSaturated, double otherStateGCm3, double porosity, double statedGrainGCm3)
    {
        if (double.IsNaN(porosity))
            return double.NaN;
        double inPores = porosity * fluidGCm3;
        var (dry, source) = double.IsNaN(otherStateGCm3)
            ? statedGrainGCm3 > 0 ? ((1 - porosity) * statedGrainGCm3, "the grain density")
                : ((1 - porosity) * grainGCm3, Invariant($"grains of {grainGCm3:0.###} g/cm³"))
            : isSaturated ? (otherStateGCm3, "the dry density") : (otherStateGCm3 - inPores, "the saturated density");
        string state = isSaturated ? "saturated" : "dry";
        remarks.Notes.Add($"Where the table has no {state} density, it is worked out from the porosity and {source}.");
        return isSaturated ? dry + inPores : dry;
    }
}
