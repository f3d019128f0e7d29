using DigitalRock.Charts;

namespace DigitalRock.Models;

/// <summary>Draws a model's result: tracks against depth for a log, and otherwise its outputs against a varying input.</summary>
internal static class ModelPlot
{
    private const int MostSeries = 8, MostCurvesInTrack = 3, MostTracks = 6, FewRows = 200;

    private delegate Series Style(string name, double[] x, double[] y);

    public static Plot Of(ModelResult result) =>
        result.Plot is { } own ? own
        : result.Depth is { } depth ? Tracks(result, depth)
        : result.Model is CurveModel ? Curves(result, result.Outputs[0], Groups(result, MostSeries)[0], Series.Line)
        : result.Bindings.Any(binding => binding.Origin == Origin.Column)
        ? Curves(result, result.Varying[0], Groups(result, MostSeries)[0], Series.Points)
        : result.Varying.Count == 1 ? Curves(result, result.Varying[0], Groups(result, MostSeries)[0], Series.Line)
        : Family(result);

    /// <summary>A few depths are plugs, and are not joined. The curves of a long log are not copied.</summary>
    public static Series AgainstDepth(string name, double[] depths, double[] values) =>
        new(depths.Length > FewRows ? SeriesKind.Line : SeriesKind.Points, name, depths, values);

    public static Axis DepthAxis(ResultField depth) => depth.Name.Contains('(') ? depth.Name : Label(depth);

    // The outputs that share an axis. A curve model's first output is what the others are drawn against.
    private static ResultField[][] Groups(ModelResult result, int most) => result.Model.Plotted is []
        ? ByUnit(result.Outputs.Skip(result.Model is CurveModel ? 1 : 0), most)
        : [.. result.Model.Plotted.Select(
            names => names.Select(name => result.Outputs.Single(output => output.Name == name)).ToArray())];

    private static ResultField[][] ByUnit(IEnumerable<ResultField> fields, int most) =>
        [.. fields.GroupBy(field => field.Unit).SelectMany(unit => unit.Chunk(most))];

    private static Chart Curves(ModelResult result, ResultField x, ResultField[] outputs, Style style) => new(
        result.Model.Name, result.Model.Summary, new Axis(Label(x)) { Log = result.Model is CurveModel { IsLogarithmic: true } },
        Label(outputs),
        [.. outputs.Select(output => style(output.Name, x.Numbers, output.Numbers)), .. Measured(result, x, Series.Points)]);

    // The first output against the longest range, with one line for each combination of the other inputs.
    private static Chart Family(ModelResult result)
    {
        ResultField x = result.Varying.MaxBy(input => input.Numbers.Distinct().Count())!, y = result.Outputs[0];
        if (result.RowCount > MostSeries * x.Numbers.Distinct().Count())
            return Curves(result, x, [y], Series.Points);
        var lines = Enumerable.Range(0, result.RowCount).GroupBy(row =>
            string.Join(", ", result.Varying.Where(input => input != x)
                .Select(input => $"{input.Name} = {Show.Short(input.Numbers[row])}")));
        return new(result.Model.Name, result.Model.Summary, Label(x), Label(y),
            [.. lines.Select(
                rows => Series.Line(rows.Key, rows.Select(row => x.Numbers[row]), rows.Select(row => y.Numbers[row])))]);
    }

    // Inputs stand to the left of outputs.
    private static TrackChart Tracks(ModelResult result, ResultField depth)
    {
        ResultField[][] outputs = [.. Groups(result, MostCurvesInTrack).Take(MostTracks / 2)];
        var tracks = ByUnit(result.Varying, MostCurvesInTrack).Take(MostTracks - outputs.Length).Concat(outputs)
            .Select(curves => new Track(Label(curves),
            [.. curves.Select(curve => AgainstDepth(curve.Name, depth.Numbers, curve.Numbers)), .. curves == outputs[0]
                ? Measured(result, depth, AgainstDepth)
                : []]));
        return new(result.Model.Name, result.Model.Summary, DepthAxis(depth), [.. tracks]);
    }

    private static IEnumerable<Series> Measured(ModelResult result, ResultField x, Style style) =>
        result.Compared.Select((column, i) =>
            style(column.Name, x.Numbers, column.Numbers) with { Ink = i == 0 ? Ink.Black : Ink.Grey, Hollow = true });

    private static string Label(params ResultField[] fields) => fields switch
    {
        [{ Unit: "" or "fraction" } only] => only.Name,
        [var only] => $"{only.Stem} ({only.Unit})",
        _ => fields[0].Unit == "" ? "dimensionless" : fields[0].Unit,
    };
}
