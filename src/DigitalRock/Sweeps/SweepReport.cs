using System.Globalization;
using DigitalRock.Charts;

namespace DigitalRock.Sweeps;

/// <summary>The page of a sweep: the range of the answer, what each key does to it, and every run.</summary>
internal sealed class SweepReport(Sweep sweep, IReadOnlyList<RunOutcome> outcomes)
{
    // More lines than there are colours cannot be told apart, and more rows than this are for results.csv.
    private const int MostLines = 8, MostCategories = 40, MostRows = 200, MostMessages = 20, LettersAcross = 40;

    private static readonly PlottedValue Porosity = new("Porosity", "%", result => 100 * result.Porosity);

    private static readonly PlottedValue[] Saturated =
    [
        new("Saturated bulk modulus", "GPa", result => result.Saturated?.BulkModulusGpa ?? double.NaN),
        new("Saturated Vp", "km/s", result => result.Saturated?.VpKmS ?? double.NaN),
        new("Saturated Vs", "km/s", result => result.Saturated?.VsKmS ?? double.NaN),
    ];

    private readonly bool wet = outcomes.Any(outcome => outcome is { Status: RunStatus.Ok, Result.Saturated: not null });
    private readonly int[] good = [.. Enumerable.Range(0, outcomes.Count).Where(run => outcomes[run].Status == RunStatus.Ok)];

    private PlottedValue Bulk => new(wet ? "Dry bulk modulus" : "Bulk modulus", "GPa", result => result.BulkModulusGpa);

    private PlottedValue Shear => new(wet ? "Dry shear modulus" : "Shear modulus", "GPa", result => result.ShearModulusGpa);

    private PlottedValue[] Plotted => [.. wet ? Saturated : [], Bulk, Shear];

    private string[] Keys => [.. sweep.Axes.Select(axis => axis.Key.Name)];

    private IEnumerable<int> VariedAxes => Enumerable.Range(0, sweep.Axes.Count).Where(axis => sweep.Axes[axis].Values.Count > 1);

    /// <summary>Each distinct error and warning once, with the number of runs that it concerns.</summary>
    public static IEnumerable<string> Messages(IReadOnlyList<RunOutcome> outcomes) => outcomes
        .Select(outcome => outcome.Error).OfType<string>()
        .Concat(outcomes.SelectMany(outcome => outcome.Result?.Warnings ?? []))
        .CountBy(message => message).Select(message => $"In {message.Value} of {outcomes.Count} runs: {message.Key}");

    /// <summary>K, Vp and Vs with the fluid.</summary>
    public static string[] SaturatedCells(UpscaleResult? result, int decimals) =>
        [Show.Fixed(result?.Saturated?.BulkModulusGpa, decimals), Show.Fixed(result?.Saturated?.VpKmS, 3), Show.Fixed(result?.Saturated?.VsKmS, 3)];

    public void Write(string folder, string name, IEnumerable<string> warnings)
    {
        string over = string.Join(" × ", sweep.Axes.Select(axis => $"{axis.Key.Name} ({axis.Values.Count})"));
        var page = new Page($"Sweep of {name}", over.Length > 0 ? $"{Show.Count(outcomes.Count)} runs over {over}" : "One run");
        if (outcomes.Count - good.Length is var bad and > 0)
            page.Alarm($"{bad} of {outcomes.Count} runs gave no usable result, and are left out of the ranges and plots.");
        page.Warnings(warnings);
        if (good.Length > 0)
        {
            page.Headlines([.. wet ? [Headline(Saturated[0])] : Array.Empty<Headline>(), Headline(Bulk), Headline(Shear), Headline(Porosity)]);
            foreach (int axis in VariedAxes)
                page.Section($"Against {Keys[axis]}")
                    .Plots((Keys[axis] == "fluid" && wet ? Saturated : Plotted).Select(measure => Against(axis, measure)));
            if (Values(Porosity).Distinct().Count() > 1)
                page.Section("Against porosity").Plots(Plotted.Select(AgainstPorosity));
        }
        string[] dry = ["K (GPa)", "G (GPa)", "Vp (km/s)", "Vs (km/s)"];
        string[] values = wet ? [.. dry.Select(heading => $"Dry {heading}"), "Saturated K (GPa)", "Saturated Vp (km/s)", "Saturated Vs (km/s)"] : dry;
        page.Section("Runs").Warnings(Messages(outcomes).Take(MostMessages)).Table(
            [.. Keys, "Porosity", .. values, "Status", "Folder"],
            outcomes.Take(MostRows).Select(Row));
        string shown = outcomes.Count > MostRows ? $"These are the first {MostRows} runs. " : "";
        page.Text($"{shown}{SweepTable.FileName} has every value of every run.").Write(folder);
    }

    private string[] Row(RunOutcome outcome, int run)
    {
        var result = outcome.Result;
        return
        [
            .. sweep.Setting(run), Show.Fixed(result?.Porosity, 4),
            Show.Fixed(result?.BulkModulusGpa, 2), Show.Fixed(result?.ShearModulusGpa, 2),
            Show.Fixed(result?.VpKmS, 3), Show.Fixed(result?.VsKmS, 3), .. wet ? SaturatedCells(result, 2) : [], outcome.Status.Words(), outcome.Name,
        ];
    }

    private double Value(PlottedValue measure, int run) =>
        outcomes[run] is { Status: RunStatus.Ok, Result: { } result } ? measure.Of(result) : double.NaN;

    private double[] Values(PlottedValue measure) => [.. good.Select(run => Value(measure, run))];

    private Headline Headline(PlottedValue measure)
    {
        double[] values = [.. Values(measure).Where(double.IsFinite)];
        string least = Show.Number(values.Min()), most = Show.Number(values.Max()), mean = Show.Number(values.Average());
        return new Headline(measure.Name, least == most ? least : $"{least} – {most}", measure.Unit, $"mean {mean}");
    }

    private Chart AgainstPorosity(PlottedValue measure) => new(
        $"{measure.Name}-porosity", $"{measure.Name} against porosity", Porosity.Label, measure.Label,
        [Series.Points("Runs", Values(Porosity), Values(measure))]);

    private Chart Against(int axis, PlottedValue measure)
    {
        var (along, x, isNumeric) = Abscissa(Keys[axis], sweep.Labels[axis]);
        var lines = Lines(axis, measure);
        Series[] series = lines.Length > MostLines ? [Spread(x, [.. lines.Select(line => line.Y)])]
            : isNumeric ? [.. lines.Select(line => Joined(line.Name, x, line.Y))]
            : [.. lines.Select(line => Series.Points(line.Name, x, line.Y))];
        return new Chart($"{measure.Name}-{Keys[axis]}", $"{measure.Name} against {Keys[axis]}", along, measure.Label, series)
        {
            Sideways = along.Categories?.Sum(label => label.Length) > LettersAcross,
        };
    }

    // Numbers stand at their values, and names side by side.
    private static (Axis Axis, double[] X, bool IsNumeric) Abscissa(string key, string[] labels)
    {
        double[] x =
            [.. labels.Select(label => double.TryParse(label, CultureInfo.InvariantCulture, out double n) ? n : double.NaN)];
        if (x.All(double.IsFinite))
            return (new Axis(key) { Log = x.Min() > 0 && x.Max() >= 100 * x.Min() && x.Length < MostLines }, x, true);
        return labels.Length <= MostCategories
            ? (new Axis(key) { Categories = labels }, [.. labels.Select((_, place) => (double)place)], false)
            : (new Axis($"{key} (place in its list)") { Whole = true }, [.. labels.Select((_, place) => place + 1.0)], false);
    }

    // One line along the axis for each setting of the other keys.
    private (string Name, double[] Y)[] Lines(int axis, PlottedValue measure)
    {
        int[] others = [.. VariedAxes.Where(other => other != axis)];
        string Name(int run) => string.Join(", ", others.Select(other => $"{Keys[other]} {sweep.Setting(run)[other]}"));
        return
        [
            .. from run in Enumerable.Range(0, outcomes.Count)
               group run by string.Join(',', others.Select(other => sweep.Position(run, other))) into runs
               select (others.Length > 0 ? Name(runs.First()) : measure.Name, runs.Select(run => Value(measure, run)).ToArray()),
        ];
    }

    private static Series Joined(string name, double[] x, double[] y)
    {
        var sorted = x.Zip(y).OrderBy(point => point.First).Select(point => point.Second);
        return Series.Line(name, x.Order(), sorted) with { Dotted = x.Length <= MostCategories };
    }

    private static Series Spread(double[] x, double[][] lines)
    {
        var columns = x.Select((_, place) => lines.Select(y => y[place]).Where(double.IsFinite).DefaultIfEmpty(double.NaN));
        return Series.Points("Mean and range over the other keys", x, columns.Select(column => column.Average())) with
        {
            Low = [.. columns.Select(column => column.Min())],
            High = [.. columns.Select(column => column.Max())],
        };
    }

    private sealed record PlottedValue(string Name, string Unit, Func<UpscaleResult, double> Of)
    {
        public string Label => $"{Name} ({Unit})";
    }
}
