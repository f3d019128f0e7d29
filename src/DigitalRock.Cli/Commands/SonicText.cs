using DigitalRock.Models;

namespace DigitalRock.Cli;

/// <summary>How a prediction from a trend misses the sonic, for the terminal.</summary>
internal static class SonicText
{
    public static void Write(TrendRun run, TextWriter text)
    {
        (string Name, SonicMisfit? Misfit)[] all = run.Calibration is not { } found ? [("All unflagged rows", run.Misfit)] :
        [
            ("The interval, before", found.IntervalBefore), ("The interval, after", found.IntervalAfter),
            ("The rest, before", found.RestBefore), ("The rest, after", found.RestAfter),
        ];
        string[][] rows =
        [
            .. from each in all
               let misfit = each.Misfit
               where misfit is not null
               select new[]
               {
                   each.Name, Show.Count(misfit.Rows),
                   Show.Change(misfit.VpBias), Show.Percent(misfit.VpRms, 2), Show.Change(misfit.VsBias), Show.Percent(misfit.VsRms, 2),
               },
        ];
        if (rows.Length == 0)
            return;
        if (run.Calibration is var (softness, top, bottom, _, _, _, _))
            text.WriteLine($"\nCalibrated from {top} to {bottom}: {TrendModel.Softness.Name}={softness}");
        text.WriteLine();
        text.WriteTable(rows.Prepend(["Predicted against measured", "Rows", "Vp bias", "Vp rms", "Vs bias", "Vs rms"]));
    }
}
