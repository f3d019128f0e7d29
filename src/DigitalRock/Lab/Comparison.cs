using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Lab;

/// <summary>Finds the pressure at which the lab's moduli reach a digital rock's, or by how much they miss.</summary>
internal static class Comparison
{
    // How far beyond the highest measured pressure the fitted curve is followed.
    private const double Reach = 3;

    /// <summary>The comparison; null if the branch has no moduli, or is saturated and the digital rock cannot be filled.</summary>
    public static LabComparison? Of(LabFit fit, SoftPorosityModel? model, ComputedRock digital, Material? fluid)
    {
        LabPoint[] points = [.. fit.Points.Where(point => point.IsFitted).OrderBy(point => point.PressureMpa)];
        if (points.Length == 0)
            return null;
        var dry = digital.StiffnessGpa.Voigt;
        var rock = PorousRock.Of(digital);
        if ((fit.IsSaturated ? rock.ByGassmann(dry, fluid) : ElasticValues.Of(dry, digital.DensityGCm3)) is not { } computed)
            return null;
        return new LabComparison
        {
            Digital = computed,
            DigitalPorosity = digital.Porosity,
            HighestPressureMpa = points[^1].PressureMpa,
            Bulk = Match("K", moduli => moduli.BulkGpa, computed.Moduli, points, model, fit.StiffBulkModulusGpa),
            Shear = Match("G", moduli => moduli.ShearGpa, computed.Moduli, points, model, fit.StiffShearModulusGpa),
        };
    }

    private static ModulusMatch Match(
        string name, Func<Moduli, double> modulus, Moduli computed, LabPoint[] points, SoftPorosityModel? model, double? stiffGpa)
    {
        double digital = modulus(computed), highest = points[^1].PressureMpa;
        double Miss(LabPoint point) => (digital / modulus(point.Measured!.Moduli)) - 1;
        double? meeting = model is { } curve
            ? ElasticValues.Known(Roots.Between(0, Reach * highest, pressure => (digital / modulus(curve.ModuliAt(pressure))) - 1))
            : Crossing(points, point => modulus(point.Measured!.Moduli) - digital);
        double miss = Miss(points[^1]);
        double? stiffMiss = (digital / stiffGpa) - 1;
        double? correctedMiss = points.Average(point => point.Corrected is { } corrected
            ? (modulus(corrected.Moduli) / modulus(point.Measured!.Moduli)) - 1
            : (double?)null);

        string atHighest = Invariant($"{Share(miss)} the lab's at {highest:G3} MPa");
        string verdict = meeting switch
        {
            { } at when at >= points[0].PressureMpa && at <= highest =>
                Invariant($"meets the lab's at {at:G3} MPa, and is {atHighest}"),
            { } at => Invariant($"is {atHighest}, and meets the fitted curve only outside the measured range, at {at:G3} MPa"),
            _ when model is null => $"is {atHighest}, and does not meet it in the measured range",
            _ when miss < 0 => $"never meets the lab's: it is {atHighest}, and below it at zero pressure too",
            _ => $"never meets the lab's: it is {atHighest}" + (stiffMiss is { } limit ? $", and {Share(limit)} its stiff limit" : ""),
        };
        return new ModulusMatch
        {
            MeetingPressureMpa = meeting,
            MissAtHighestPressure = miss,
            MissOfStiffLimit = stiffMiss,
            CorrectedMiss = correctedMiss,
            Verdict = Invariant($"The digital {name} of {digital:0.0#} GPa {verdict}."),
        };
    }

    // Without a model, the measurements are joined by straight lines.
    private static double? Crossing(LabPoint[] points, Func<LabPoint, double> gap) => (
        from pair in points.Zip(points.Skip(1))
        let below = gap(pair.First)
        let above = gap(pair.Second)
        where below <= 0 && above > 0
        select (double?)double.Lerp(pair.First.PressureMpa, pair.Second.PressureMpa, below / (below - above))).FirstOrDefault();

    private static string Share(double miss) => Invariant($"{100 * Math.Abs(miss):0.#}% {(miss < 0 ? "below" : "above")}");
}
