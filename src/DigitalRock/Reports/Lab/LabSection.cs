using DigitalRock.Charts;

namespace DigitalRock.Reports;

/// <summary>The fits to a lab table: a few in full, or many as a table with each sample folded away.</summary>
internal static class LabSection
{
    private const int MostInFull = 4, MostPlotted = 100, MostRows = 100;

    private const string Model =
        "Shapiro's model is 1/K = (1 + θ·φc)/Ks, with a soft porosity φc that falls by a factor e over each closing "
        + "pressure; G has the same φc and its own θ. Errors are standard errors.";

    private static readonly string[] ParameterNames =
        ["Sample", "Stiff K (GPa)", "Stiff G (GPa)", "Closing pressure (MPa)", "Soft porosity (%)", "θ", "θ for G", "Misfit"];

    private static readonly string[] NamesOfTwo = [.. ParameterNames[..5], "Second closing pressure (MPa)", "Its soft porosity (%)", "Misfit"];

    public static void AddTo(Page page, LabResult lab)
    {
        if (lab.Fits.Count <= MostInFull)
        {
            foreach (var fit in lab.Fits)
                InFull(Remarks(page.Section(Heading(fit, lab.Fits)), fit, lab), fit);
            return;
        }
        page.Section("All samples").Plots(Overview(lab.Fits));
        Parameters(page, lab.Fits);
        page.Section("Each sample")
            .Note("Lines are Shapiro's model and rings are flagged rows. Choose a sample with --sample to see its soft porosity, "
            + "residuals, velocity laws and saturated predictions.");
        foreach (var fit in lab.Fits.Take(MostPlotted))
        {
            string remark = fit.Points.Concat(fit.Saturated?.Points ?? []).Any(point => point.Flag is not null)
                ? " (has flagged rows)"
                : "";
            page.Folded(fit.Title + remark, folded => Remarks(folded, fit, lab).Plots(PressureCharts.Brief(fit)));
        }
        if (lab.Fits.Count > MostPlotted)
            page.Note($"Only the first {MostPlotted} are plotted.");
    }

    /// <summary>
    /// In words, where the digital rock meets the lab or by how much it misses; null if they were not compared.
    /// </summary>
    public static string? Verdict(LabResult lab)
    {
        LabFit[] compared = [.. lab.Fits.Where(fit => fit.Comparison is not null)];
        string Misses(Func<LabComparison, ModulusMatch> match)
        {
            double[] misses = [.. compared.Select(fit => match(fit.Comparison!).MissAtHighestPressure)];
            return $"{Show.Change(misses.Min())} to {Show.Change(misses.Max())}";
        }
        return compared switch
        {
            [] => null,
            [var only] => Verdict(only),
            [var first, ..] when compared.All(fit => fit.Sample == first.Sample) => $"On {first.Branch}: {Verdict(first)}",
            _ => $"At each sample's highest pressure, the digital K differs from the lab's by {Misses(each => each.Bulk)}, "
                + $"and G by {Misses(each => each.Shear)}.",
        };
    }

    private static string? Verdict(LabFit fit) =>
        fit.Best.Comparison is { } comparison ? $"{comparison.Bulk.Verdict} {comparison.Shear.Verdict}" : null;

    private static string Heading(LabFit fit, IReadOnlyList<LabFit> fits) =>
        fits.Count == 1 ? "Under pressure"
        : fits.All(other => other.Sample == fit.Sample) ? $"Under pressure: {fit.Branch}{(fit.IsSaturated ? ", saturated" : "")}"
        : fit.Title;

    private static void InFull(Page page, LabFit fit)
    {
        if (fit.Points.Count > 0)
        {
            page.Plots([.. PressureCharts.Fit(fit), .. PressureCharts.SoftPorosity(fit)]);
            if (fit.Comparison is not null)
                page.Note("The digital rock with soft pores has the compliance of the lab's soft pores added to its own.");
            Parameters(page, fit.Saturated is { } wet ? [fit, wet] : [fit]);
            page.Folded("Residuals, velocity laws and measurements", folded => Details(folded, fit));
        }
        if (PressureCharts.Saturated(fit.Best with { Saturated = fit.Saturated }).ToArray() is { Length: > 0 } saturated)
        {
            page.Subsection("With liquid in the pores").Plots(saturated)
                .Note("Gassmann's equation holds at low frequency; Mavko and Jizba's at ultrasonic frequency, "
                    + "where liquid is trapped in the soft pores.");
        }
        if (fit.Strain is { } strain)
            StrainSection.AddTo(fit.Points.Count > 0 ? page.Subsection("From the strain") : page, fit, strain);
    }

    private static Page Remarks(Page page, LabFit fit, LabResult lab)
    {
        // The verdict on a lone fit already leads the page.
        if (lab.Fits.Count > 1 && Verdict(fit) is { } verdict)
            page.Text(verdict);
        return fit.Undetermined.Count > 0 ? page.Note(string.Join(' ', fit.Undetermined)) : page;
    }

    private static void Parameters(Page page, IReadOnlyList<LabFit> fits)
    {
        if (fits.Any(fit => fit.Misfit is not null))
            OneSet(page, fits);
        if (fits.Select(fit => fit.TwoClosingPressures).OfType<LabFit>().ToArray() is [_, ..] cracked)
            TwoSets(page, cracked);
    }

    private static void OneSet(Page page, IReadOnlyList<LabFit> fits) => page
        .Table(ParameterNames, fits.Select(fit => new[]
        {
            fit.Title,
            Show.WithError(fit.StiffBulkModulusGpa, fit.StandardErrors.StiffBulkModulusGpa),
            Show.WithError(fit.StiffShearModulusGpa, fit.StandardErrors.StiffShearModulusGpa),
            Show.WithError(fit.ClosingPressureMpa, fit.StandardErrors.ClosingPressureMpa),
            Show.WithError(100 * fit.SoftPorosity, 100 * fit.StandardErrors.SoftPorosity),
            Show.WithError(fit.Theta, fit.StandardErrors.Theta),
            Show.WithError(fit.ShearTheta, fit.StandardErrors.ShearTheta),
            Show.Percent(fit.Misfit, 2),
        }))
        .Note(Model);

    private static void TwoSets(Page page, LabFit[] fits) => page
        .Table(NamesOfTwo, fits.Select(fit => new[]
        {
            fit.Title,
            Show.WithError(fit.StiffBulkModulusGpa, fit.StandardErrors.StiffBulkModulusGpa),
            Show.WithError(fit.StiffShearModulusGpa, fit.StandardErrors.StiffShearModulusGpa),
            Show.WithError(fit.ClosingPressureMpa, fit.StandardErrors.ClosingPressureMpa),
            Show.WithError(100 * fit.SoftPorosity, 100 * fit.StandardErrors.SoftPorosity),
            Show.WithError(fit.SecondClosingPressureMpa, fit.StandardErrors.SecondClosingPressureMpa),
            Show.WithError(100 * fit.SecondSoftPorosity, 100 * fit.StandardErrors.SecondSoftPorosity),
            Show.Percent(fit.Misfit, 2),
        }))
        .Note("These data demand two sets of soft pores, each with its own closing pressure. The predictions that are drawn use both.");

    private static void Details(Page page, LabFit fit)
    {
        page.Beside(left => left.Plots(PressureCharts.Residuals(fit)), right => Measurements(right, fit));
        if ((fit.VpLaw ?? fit.VsLaw) is not null)
            page.Table(["V = A + kP − B exp(−DP)", "A (km/s)", "k (km/s/MPa)", "B (km/s)", "D (1/MPa)", "Misfit"],
                [Law("Vp", fit.VpLaw), Law("Vs", fit.VsLaw)]);
    }

    private static void Measurements(Page page, LabFit fit)
    {
        if (fit.Points.Count > MostRows)
            page.Note($"The first {MostRows} of {fit.Points.Count} rows.");
        page.Table(["P (MPa)", "K (GPa)", "G (GPa)", "Vp (km/s)", "Vs (km/s)", ""], fit.Points.Take(MostRows).Select(row => new[]
        {
            Show.Number(row.PressureMpa),
            Show.Fixed(row.Measured?.BulkModulusGpa, 2),
            Show.Fixed(row.Measured?.ShearModulusGpa, 2),
            Show.Fixed(row.Measured?.VpKmS, 3),
            Show.Fixed(row.Measured?.VsKmS, 3),
            row.Flag is null ? "" : "flagged",
        }));
    }

    private static string[] Law(string name, VelocityLaw? law) =>
    [
        name,
        Show.WithError(law?.AKmS, law?.StandardErrors?.AKmS),
        Show.WithError(law?.KKmSPerMpa, law?.StandardErrors?.KKmSPerMpa),
        Show.WithError(law?.BKmS, law?.StandardErrors?.BKmS),
        Show.WithError(law?.DPerMpa, law?.StandardErrors?.DPerMpa),
        Show.Percent(law?.Misfit, 2),
    ];

    private static IEnumerable<Chart> Overview(IReadOnlyList<LabFit> fits)
    {
        bool byPorosity = fits.All(fit => fit.Porosity is not null);
        var axis = byPorosity ? new Axis("Porosity") : new Axis("Place in the table") { Whole = true };
        Series Of(string name, Func<LabFit, double?> value, Func<LabErrors, double?> error) =>
            Series.Points(name, fits.Select((fit, i) => byPorosity ? fit.Porosity!.Value : i + 1),
                fits.Select(fit => value(fit) ?? double.NaN))
                .WithErrors([.. fits.Select(fit => error(fit.StandardErrors) ?? 0)]);
        const string bars = "Each point is a sample, with its standard error.";
        yield return new Chart("stiff-moduli", "Moduli with the soft pores closed", axis, "K and G (GPa)",
        [
            Of("K", fit => fit.StiffBulkModulusGpa, errors => errors.StiffBulkModulusGpa),
            Of("G", fit => fit.StiffShearModulusGpa, errors => errors.StiffShearModulusGpa),
        ])
        { Caption = bars };
        yield return new Chart("closing-pressure", "Closing pressure", axis, new Axis("Closing pressure (MPa)") { Min = 0 },
            [Of("Closing pressure", fit => fit.ClosingPressureMpa, errors => errors.ClosingPressureMpa)])
        { Caption = bars };
    }
}
