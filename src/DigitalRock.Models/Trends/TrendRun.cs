using DigitalRock.Physics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace DigitalRock.Models;

/// <summary>A softness that was fitted to the sonic of one interval, and the misfits there and on the rest, before and after.</summary>
internal sealed record SonicCalibration(
    double SoftnessPerGpa, double Top, double Base,
    SonicMisfit IntervalBefore, SonicMisfit IntervalAfter, SonicMisfit? RestBefore, SonicMisfit? RestAfter);

/// <summary>A prediction from a trend, and how it compares with a sonic.</summary>
/// <param name="Result">The rows.</param>
/// <param name="Misfit">That of these rows, without any that they were calibrated on; null without a sonic.</param>
/// <param name="Calibration">Null unless one was asked for.</param>
internal sealed record TrendRun(ModelResult Result, SonicMisfit? Misfit, SonicCalibration? Calibration)
{
    // Less than this changes no velocity by more than 0.02%.
    private const double LeastSoftness = 1e-5;

    /// <param name="request">What was typed.</param>
    /// <param name="study">The trend and its file, if one was named.</param>
    /// <param name="calibrate">The depths to calibrate on, as TOP:BASE.</param>
    /// <param name="work">Threads and cancellation.</param>
    public static TrendRun Of(ModelRequest request, (PorosityTrend Trend, string Path)? study, string? calibrate, Work work)
    {
        var trend = study?.Trend;
        if (trend is null && !request.Gives(TrendModel.Critical))
            throw new InputException("trend needs --result DIR. Make that folder with: digitalrock study trend SCAN… --out DIR");
        if (request.Gives(TrendModel.Pressure) && trend?.MinPressureMpa is null)
            throw PorosityTrend.NoSoftPores();
        request = request with { Model = TrendModel.Of(trend) };

        var scanned = ModelRun.Of(request, work);
        var sonic = new Sonic(scanned);
        var run = calibrate is null ? new TrendRun(scanned, sonic.Misfit(sonic.Rows, scanned), null)
            : Calibrated(request, scanned, sonic, TypedRange.Parse(calibrate, "--calibrate", "TOP:BASE, such as 3820:3870"), work);
        var result = run.Result;
        return run with
        {
            Result = result with
            {
                Details = new Dictionary<string, object?> { ["misfit"] = run.Misfit, ["calibration"] = run.Calibration },
                Plot = result.Depth is null ? null : TrendPlot.Of(run, scanned, sonic, trend),
                Compared = result.Depth is not null ? result.Compared : [.. result.Compared, .. result.Varying.Where(IsSonic)],
                Sources = study is var (_, path) ? [.. result.Sources, path] : result.Sources,
                Warnings = [.. result.Warnings, .. run.Warnings()],
                Notes = trend?.MinPressureMpa is null || result.ValuesOf(TrendModel.Pressure).Any(double.IsFinite) ? result.Notes
                    : [.. result.Notes, "The lab's soft pores are taken as closed. Give pressure_mpa for the rock at an effective pressure."],
            },
        };
    }

    private static bool IsSonic(ResultField input) => input.Name == TrendModel.LoggedVp.Name || input.Name == TrendModel.LoggedVs.Name;

    private static TrendRun Calibrated(ModelRequest request, ModelResult scanned, Sonic sonic, TypedRange depths, Work work)
    {
        if (scanned.ValuesOf(TrendModel.Softness).Any(softness => softness != 0))
            throw new InputException($"--calibrate finds {TrendModel.Softness.Name}, which is also given. Leave out one of them.");
        if (scanned.Depth is not { } depth)
        {
            throw new InputException(scanned.File is { DepthColumn: >= 0 and var column } && scanned.RowCount == scanned.File.Table.RowCount
                ? $"--calibrate needs depths, but column '{scanned.Carried[column].Name}' holds text. Correct its cells, or leave them empty."
                : "--calibrate needs a --table with depths, in a column such as 'Depth', and no key that is a range or a list.");
        }
        if (sonic.Waves.All(wave => wave.All(double.IsNaN)))
            throw new InputException($"--calibrate needs a sonic, and none was found. Name it, as in {TrendModel.LoggedVp.Name}=COLUMN.");
        int[] within = [.. sonic.Rows.Where(row => depths.Holds(depth.Numbers[row]))], rest = [.. sonic.Rows.Except(within)];
        if (within.Length == 0)
        {
            double[] usable = [.. sonic.Rows.Select(row => depth.Numbers[row])];
            throw new InputException($"No depth from {depths} has a sonic and a prediction without a flag. " + (usable.Length == 0
                ? "Nor has any other: check the porosity and --where."
                : Invariant($"Those that do lie from {usable.Min():G6} to {usable.Max():G6}.")));
        }

        double[] bulk = scanned.ValuesOf(CommonKeys.Bulk), shear = scanned.ValuesOf(CommonKeys.Shear);
        var inputs = within.ToDictionary(row => row, scanned.InputsAt);
        double Misfit(double softness) => sonic.Misses(within, row => TrendModel.Outputs(inputs[row], new(bulk[row], shear[row]), softness))
            .SelectMany(misses => misses).RootMeanSquare();
        double best = Minima.Positive(LeastSoftness, TrendModel.Softness.Measure.Max, Misfit).At;
        best = best == LeastSoftness ? 0 : Show.Rounded(best, 4);

        var after = ModelRun.Of(request with { Assignments = [.. request.Assignments, Invariant($"{TrendModel.Softness.Name}={best}")] }, work);
        return new(after, sonic.Misfit(rest, after), new(best, depths.Min, depths.Max,
            sonic.Misfit(within, scanned)!, sonic.Misfit(within, after)!, sonic.Misfit(rest, scanned), sonic.Misfit(rest, after)));
    }

    private IEnumerable<string> Warnings()
    {
        if ((Misfit ?? Calibration?.IntervalAfter) is not null && Result.Depth is not null
            && Result.ValuesOf(TrendModel.PoreFluid).All(fluid => fluid == 0))
            yield return "The sonic is compared with the dry rock. Say what fills the pores, as in fluid=brine.";
        if (Calibration is { SoftnessPerGpa: 0 })
            yield return "The log is no softer than the trend there, so the calibration changes nothing. It may be another kind of rock.";
        if (Calibration is { RestAfter: null })
            yield return "No depth is left to judge the calibration on. Give --calibrate a shorter interval.";
    }
}
