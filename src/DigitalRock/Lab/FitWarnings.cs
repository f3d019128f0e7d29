using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Lab;

/// <summary>The warnings that finished fits call for.</summary>
internal static class FitWarnings
{
    // Two porosity units move the dry moduli of a sandstone by about a tenth.
    private const double PorosityTolerance = 0.02;

    /// <summary>One warning for each kind of fault, however many rows and samples have it.</summary>
    public static IEnumerable<string> AboutRows(LabFit[] fits)
    {
        static string? Kind(LabPoint point) =>
            point.Flag?.StartsWith(Screening.Outlier, StringComparison.Ordinal) is true ? Screening.Outlier : point.Flag;
        var faulty = from fit in fits
                     let hasModuli = fit.Points.Any(point => point.IsFitted)
                     from point in fit.Points
                     where point.Flag is not null || (hasModuli && !point.IsFitted)
                     group new { fit.Title, Point = point } by new { Kind = Kind(point), point.Excluded };
        foreach (var rows in faulty)
        {
            static string At(LabPoint row) => Invariant($"{row.PressureMpa:G4} MPa (line {row.Line})");
            var (count, samples) = (rows.Count(), rows.DistinctBy(row => row.Title).Count());
            string where = samples == 1 ? $"{rows.First().Title}, at {Remarks.Some(rows.Select(row => At(row.Point)))}"
                : $"{count} rows of {samples} samples, {Remarks.Some(rows.Select(row => $"{row.Title} at {At(row.Point)}"))}";
            string? flag = rows.Key.Kind == Screening.Outlier && count > 1
                ? $"{Screening.Outlier}: each is far from the curve through the other rows"
                : rows.First().Point.Flag;
            yield return $"{where}: " + (rows.Key.Kind, rows.Key.Excluded) switch
            {
                (null, _) => "a value is missing, so the row is left out of Shapiro's model.",
                (_, false) => $"{flag}.",
                (Screening.Outlier, true) => $"{flag}. Such a row is left out of the fits; --keep-outliers fits it too.",
                _ => $"{flag}. Such a row is left out of the fits.",
            };
        }
    }

    public static IEnumerable<string> AboutFits(LabFit[] fits, LabOptions options)
    {
        static string Some(IEnumerable<string> names) => Remarks.Some(names) + (names.Count() > 1 ? $" ({names.Count()} in all)" : "");
        foreach (var failed in fits.Where(fit => fit.Failure is not null).GroupBy(fit => fit.Failure, fit => fit.Title))
            yield return $"Shapiro's model cannot be determined for {Some(failed)}: {failed.Key}.";
        foreach (var far in fits.Where(fit => fit.Extrapolated is not null).GroupBy(fit => fit.Extrapolated, fit => fit.Title))
            yield return $"The soft porosity of {Some(far)} is null: {far.Key}.";

        static bool Has(LabFit fit, Func<ElasticValues, double?> wave) => fit.Points.Any(point => wave(point.Measured!) is not null);
        static bool HasVp(LabFit fit) => Has(fit, measured => measured.VpKmS);
        static bool HasVs(LabFit fit) => Has(fit, measured => measured.VsKmS);
        string[] lone = [.. fits.Where(fit => HasVp(fit) != HasVs(fit)).Select(fit => fit.Title)];
        if (lone.Length > 0 && fits.Any(HasVp) && fits.Any(HasVs))
            yield return $"Shapiro's model needs both Vp and Vs, and only one is given for {Some(lone)}.";

        string[] cracked = [.. fits.Where(fit => fit.TwoClosingPressures is not null).Select(fit => fit.Title)];
        if (cracked.Length > 0)
        {
            yield return $"One closing pressure does not follow the moduli of {Some(cracked)}, and two do. "
                + "Both fits are given: prefer that with two (two_closing_pressures).";
        }
        string[] poor =
        [
            .. from fit in fits
               where fit.Best.Misfit > BranchFit.PoorMisfit || fit is { TwoClosingPressures: null, Misfit: not null, MisfitsMpa.Count: > 0 }
               select Invariant($"{fit.Title} by {fit.Best.Misfit:0.0%}")
                   + (fit.MisfitsMpa is [var first, ..] ? Invariant($", as at {first:G4} MPa") : ""),
        ];
        if (poor.Length > 0)
        {
            yield return $"The model misses the moduli of {Some(poor)}. Rows that are smooth stay in the fit, "
                + $"so look at the residuals before using it{(options.LinearTerm ? "" : "; --linear-term may follow them")}.";
        }

        string[] unknown =
            [.. from fit in fits where fit is { IsSaturated: false, Porosity: null, Points.Count: > 0 } select fit.Sample];
        if (options.Fluid is { } fluid && unknown.Length > 0)
            yield return $"Without its porosity, {Remarks.Some(unknown)} cannot be filled with {fluid.Name}. Give --lab-porosity.";
    }

    /// <summary>The options that were given, and have nothing in this table to act on.</summary>
    public static IEnumerable<string> AboutOptions(LabOptions options, LabFit[] fits, IReadOnlyDictionary<string, string> columns)
    {
        if (options.PorePressureCoefficient != 1 && !columns.ContainsKey(Role.PorePressure.Name) && options.PorePressureMpa is null)
            yield return "--pore-pressure-coefficient has no effect: no pore pressure is taken off.";
        if (options.PorePressureMpa is not null && columns.ContainsKey(Role.EffectivePressure.Name))
            yield return "--lab-pore-pressure has no effect: the table gives the effective pressure.";
        if (options.StiffAboveMpa is not null && fits.All(fit => fit.Strain is null))
            yield return "--stiff-above has no effect without strains or porosities under pressure.";
        if (options.LinearTerm && !fits.Any(fit => fit.Points.Any(point => point.IsFitted)))
            yield return "--linear-term has no effect without dynamic K and G.";
        if (options.KeepOutliers && fits.All(fit => fit.Points.Count == 0))
            yield return "--keep-outliers has no effect without velocities or moduli.";
        if (options.DensityGCm3 is not null && fits.All(fit => fit.Points.Count == 0))
            yield return "--lab-density has no effect without velocities or moduli.";
    }

    public static IEnumerable<string> AboutComparison(LabFit[] fits, ComputedRock digital, Material? fluid)
    {
        string[] unlike =
        [
            .. from fit in fits
               where fit.Porosity is { } porosity && Math.Abs(porosity - digital.Porosity) > PorosityTolerance
               select Invariant($"{fit.Sample} has {fit.Porosity:0.000}"),
        ];
        if (unlike.Length > 0)
        {
            yield return Invariant($"The digital rock's porosity, {digital.Porosity:0.000}, differs from the lab's: ")
                + $"{Remarks.Some(unlike)}. Part of any difference comes from that.";
        }
        if (fits.All(fit => fit.Porosity is null))
            yield return "The lab sample's porosity is unknown, and may differ from the digital rock's. Give --lab-porosity.";
        if (!digital.HasContacts && !fits.Any(fit => fit.Points.Any(point => point.IsFitted)))
            yield return "The table gives no dynamic K and G, so there is nothing to compare the digital rock with.";
        if (fluid is null && fits.Any(fit => fit.IsSaturated))
            yield return "Saturated measurements are not compared with the dry digital rock. Give --fluid to fill it.";
        if (!digital.Converged)
            yield return "The digital rock's solve did not converge, so the comparison must not be used.";
    }
}
