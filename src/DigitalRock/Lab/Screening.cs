using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Lab;

/// <summary>Flags the rows of a branch that no rock could give, and those that the other rows contradict.</summary>
internal static class Screening
{
    /// <summary>The first word of an outlier's flag.</summary>
    public const string Outlier = "outlier";

    /// <summary>The points, and the pressures of those that are smooth but far from one exponential through the others.</summary>
    public static (LabPoint[] Points, double[] MisfitsMpa) Points(IEnumerable<Reading> readings, LabOptions options)
    {
        LabPoint[] points =
        [
            .. from reading in readings
               let fault = Fault(reading)
               select new LabPoint(reading.PressureMpa)
               {
                   Line = reading.Line,
                   Measured = reading.Measured,
                   ErrorsGpa = reading.ErrorsGpa,
                   Flag = fault,
                   Excluded = fault is not null,
               },
        ];
        var (outliers, misfits) = OutliersAmong(points, options.LinearTerm);
        foreach (int i in outliers)
        {
            var measured = points[i].Measured!;
            string values = measured.VpKmS is { } vp
                ? Invariant($"Vp {vp:G4}{measured.VsKmS:', Vs '0.###} km/s")
                : Invariant($"K {measured.BulkModulusGpa:G4}, G {measured.ShearModulusGpa:G4} GPa");
            string flag = $"{Outlier}: {values} is far from the curve through the other rows";
            points[i] = points[i] with { Flag = flag, Excluded = !options.KeepOutliers };
        }
        return (points, [.. misfits.Select(i => points[i].PressureMpa)]);
    }

    private static string? Fault(Reading reading) => reading switch
    {
        { PressureMpa: < 0 } => "the effective pressure is negative",
        { VpKmS: <= 0 } or { VsKmS: <= 0 } or { DensityGCm3: <= 0 } => "a velocity or the density is not positive",
        { VpKmS: > Reading.FastestKmS } or { GivenModuli.PWaveGpa: > Reading.StiffestGpa } => "no rock is so stiff",
        { HasVelocity: true, Measured.BulkModulusGpa: <= 0 } => "Vs is above Vp/√(4/3), which would make K negative",
        { Measured: { BulkModulusGpa: <= 0 } or { ShearModulusGpa: <= 0 } } => "a modulus is not positive",
        _ => null,
    };

    // With Vp alone, 1/Vp² stands in for the compliances.
    private static (int[] Outliers, int[] Misfits) OutliersAmong(LabPoint[] points, bool linearTerm)
    {
        bool byModuli = points.Any(point => point.IsFitted);
        bool Counts(LabPoint point) => byModuli ? point.IsFitted : point is { Excluded: false, Measured.VpKmS: not null };
        int[] used = [.. Enumerable.Range(0, points.Length).Where(i => Counts(points[i]))];
        double[] pressures = [.. used.Select(i => points[i].PressureMpa)];
        ElasticValues[] measured = [.. used.Select(i => points[i].Measured!)];
        var (outliers, misfits) = byModuli
            ? SoftPorosityFit.OutliersAmong(pressures, [.. measured.Select(values => values.Moduli)], linearTerm)
            : Outliers.Among(pressures, [[.. measured.Select(values => Math.Pow(values.VpKmS!.Value, -2))]], terms: 1);
        return ([.. outliers.Select(i => used[i])], byModuli ? [.. misfits.Select(i => used[i])] : []);
    }
}
