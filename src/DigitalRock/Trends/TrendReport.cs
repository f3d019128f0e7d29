using DigitalRock.Charts;
using DigitalRock.Jobs;
using DigitalRock.Physics;
using DigitalRock.Sweeps;

namespace DigitalRock.Trends;

/// <summary>The page for a trend: its curves, its template, the lab, and its runs.</summary>
internal static class TrendReport
{
    private const int MostSamplesInFull = 3, MostSamples = 100;

    public static void Write(string folder, TrendResult result, Material? fluid, IEnumerable<string> flags)
    {
        string[] names = [.. result.Jobs.Select(job => NameOf(job.Volume!, result.Jobs))];
        var page = new Page("Porosity trend",
            $"{result.Runs.Count} runs on {(names.Length > 4 ? $"{names.Length} scans" : string.Join(", ", names))}");
        if (result.Trend is { } trend)
        {
            page.Headlines(Headlines(trend)).Lead(result.Summary).Warnings(result.Warnings)
                .Section("The curves").Plots(Modulus.Both.Select(modulus => TrendCharts.Curves(modulus, trend, result.Runs)))
                .Table([.. Curves(trend)])
                .Note("K and G have parameters of their own. A misfit is the root mean square of the relative misses, in which a part counts by "
                    + $"its share of its scan. The sands are packs of porosity {TrendShape.PackPorosity} at {TrendShape.PackPressureMpa} MPa.")
                .Section("Rock-physics template").Plots(Template.Of(trend, fluid));
            AddLab(page, trend, result.Lab);
        }
        else
        {
            page.Alarm(result.Summary).Warnings(result.Warnings.Except([result.Summary]))
                .Plots(Modulus.Both.Select(modulus => TrendCharts.Curves(modulus, trend: null, result.Runs)));
        }
        page.Section("The runs").Drawings(result.CutAways).Table([.. Runs(result)]).Note(string.Join(' ', result.Notes));

        // Scans with options of their own came from job files, which no one command stands for.
        if (result.Jobs.DistinctBy(job => RunPlan.Describe(job, key => key.Name != "volume")).Count() == 1)
        {
            string[] command = ["study trend", .. result.Jobs.Select(job => JobCommand.Quote(job.Volume!))];
            page.Subsection("To repeat it").Code(JobCommand.Of(string.Join(' ', command), result.Jobs[0] with { Volume = null }, flags));
        }
        page.Write(folder);
    }

    /// <summary>A scan's file name, after as many of its folders as tell it from the others.</summary>
    public static string NameOf(string scan, IReadOnlyList<Job> jobs)
    {
        static string Tail(string path, int names) =>
            string.Join(Path.DirectorySeparatorChar, Path.TrimEndingDirectorySeparator(path).Split(Path.DirectorySeparatorChar).TakeLast(names));
        return Enumerable.Range(1, scan.Length).Where(names => jobs.All(job => job.Volume == scan || Tail(job.Volume!, names) != Tail(scan, names)))
            .Select(names => Tail(scan, names)).FirstOrDefault(scan);
    }

    /// <summary>A header, and a row for each curve.</summary>
    public static IEnumerable<string[]> Curves(PorosityTrend trend)
    {
        static string Fitted(TrendCurve curve, ModulusFit fit) => string.Join(", ", curve.Shape.Parameters.Select(parameter =>
            Show.Number(fit.Parameters[parameter.Name]) + (fit.Parameters[parameter.Name] is var value
                && (value == parameter.Min || value == parameter.Max) ? " (its limit)" : "")));
        return trend.Curves.Select(curve => new[]
        {
            curve.Shape.Title, Show.Percent(curve.Bulk.Misfit, 2), Show.Percent(curve.Shear.Misfit, 2),
            string.Join(", ", curve.Shape.Parameters.Select(parameter => parameter.Name.Replace('_', ' '))),
            Fitted(curve, curve.Bulk), Fitted(curve, curve.Shear),
        }).Prepend(["Curve", "Misfit of K", "Misfit of G", "Parameters", "For K", "For G"]);
    }

    /// <summary>A header, and a row for each run.</summary>
    public static IEnumerable<string[]> Runs(TrendResult result) => result.Runs.Select(run => new[]
        {
            NameOf(run.Scan, result.Jobs), run.Weight == 1 ? "whole" : run.Crop!, Show.Fixed(run.Porosity, 4),
            Show.Fixed(run.BulkModulusGpa, 2), Show.Fixed(run.ShearModulusGpa, 2), run.Error?.ReplaceLineEndings(" ") ?? "",
        })
        .Prepend(["Scan", "Part", "Porosity", "K (GPa)", "G (GPa)", "Error"])
        .Select(row => result.Runs.Any(run => run.Error is not null) ? row : row[..^1]);

    private static Headline[] Headlines(PorosityTrend trend) =>
    [
        new("Best curve", trend.Curves[0].Shape.Title, "", $"misfit {Show.Percent(trend.Curves[0].Misfit, 2)}"),
        new("Porosity", $"{Show.Fixed(100 * trend.MinPorosity, 1)} to {Show.Fixed(100 * trend.MaxPorosity, 1)}", "%", "of the scans and parts"),
        .. Modulus.Both.Select(modulus => new Headline(modulus.Symbol,
            string.Join(" to ", new[] { trend.MinPorosity, trend.MaxPorosity }
                .Select(porosity => Show.Number(modulus.Of(trend.DryModuli(porosity)), 2))),
            "GPa", "dry, on the curve")),
    ];

    private static void AddLab(Page page, PorosityTrend trend, IReadOnlyList<LabFit> samples)
    {
        if (samples.Count == 0)
            return;
        page.Section("Under pressure").Plots(Modulus.Both.Select(modulus => TrendCharts.UnderPressure(modulus, trend, samples)));
        foreach (var sample in samples.Take(MostSamples))
        {
            string title = sample.Sample + (sample.Porosity is null ? "" : $", porosity {Show.Percent(sample.Porosity)}");
            void Add(Page place) => place
                .Text(sample.Comparison is { } found ? $"{found.Bulk.Verdict} {found.Shear.Verdict}" : "The trend does not reach its porosity.")
                .Plots(Modulus.Both.Select(modulus => TrendCharts.Sample(modulus, sample)));
            if (samples.Count <= MostSamplesInFull)
                Add(page.Subsection(title));
            else
                page.Folded(title, Add);
        }
    }
}
