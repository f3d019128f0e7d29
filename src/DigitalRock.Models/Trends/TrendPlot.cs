using DigitalRock.Charts;
using DigitalRock.Physics;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Models;

/// <summary>Draws a predicted log beside the sonic, over the depths that have a prediction.</summary>
internal static class TrendPlot
{
    /// <param name="run">The prediction.</param>
    /// <param name="scanned">The same before any calibration.</param>
    /// <param name="sonic">What was logged.</param>
    /// <param name="trend">The trend, for its range of porosity.</param>
    public static TrackChart Of(TrendRun run, ModelResult scanned, Sonic sonic, PorosityTrend? trend)
    {
        var result = run.Result;
        double[] vp = result.Outputs[0].Numbers;
        var shown = Math.Max(Array.FindIndex(vp, double.IsFinite), 0)..(Array.FindLastIndex(vp, double.IsFinite) + 1);
        double[] depths = result.Depth!.Numbers[shown];
        Series Log(string name, IEnumerable<double> values, Ink ink) =>
            ModelPlot.AgainstDepth(name, depths, values.ToArray()[shown]) with { Ink = ink };
        IEnumerable<double> Rows(double[] values, bool flagged) =>
            values.Select((value, row) => result.Flags![row] is not null == flagged ? value : double.NaN);
        Series Box(string name, double top, double bottom, double low, double high, Ink ink) =>
            Series.Band(name, [top, bottom], [low, low], [high, high]) with { Ink = ink };

        Track Wave(int wave, string label)
        {
            Series[] curves =
            [
                Log("Logged", sonic.Waves[wave], Ink.Black),
                .. result.Compared.Where(_ => wave == 0).Select(column => Log(column.Name, column.Numbers, Ink.Grey)),
                .. run.Calibration is null ? [] : (Series[])[Log("As scanned", Rows(scanned.Outputs[wave].Numbers, flagged: false), Ink.Sky)],
                Log("Extrapolated", Rows(result.Outputs[wave].Numbers, flagged: true), Ink.Purple),
                Log(run.Calibration is null ? "Predicted" : "Calibrated", Rows(result.Outputs[wave].Numbers, flagged: false), Ink.Orange),
            ];
            double[] speeds = [.. curves.SelectMany(curve => curve.Y).Where(double.IsFinite)];
            Series[] interval = run.Calibration is not { } found ? []
                : [Box("Calibrated here", Math.Max(found.Top, depths.Minimum()), Math.Min(found.Base, depths.Maximum()),
                    speeds.Min(), speeds.Max(), Ink.Green)];
            return new(label, [.. interval, .. curves.Where(curve => curve.Y.Any(double.IsFinite))]);
        }
        Series[] covered = trend is null ? [] : [Box("Scanned", depths.Minimum(), depths.Maximum(), trend.MinPorosity, trend.MaxPorosity, Ink.Grey)];
        return new(TrendModel.Name, "Velocities from the trend", ModelPlot.DepthAxis(result.Depth),
        [
            new("Porosity", [.. covered, Log("Logged", result.ValuesOf(TrendModel.Pores), Ink.Blue)]),
            Wave(0, "Vp (km/s)"),
            Wave(1, "Vs (km/s)"),
        ]);
    }
}
