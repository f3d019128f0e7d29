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
               let shares = new[] { misfit.VpBias, misfit.VpRms, misfit.VsBias, misfit.VsRms }
               select (string[])[each.Name, Show.Count(misfit.Rows), .. shares.Select(share => Show.Fixed(100 * share, 1))],
        ];
        if (rows.Length == 0)
            return;
        if (run.Calibration is var (softness, top, bottom, _, _, _, _))
            text.WriteLine($"\nCalibrated from {top} to {bottom}: {TrendModel.Softness.Name}={softness}");
        text.WriteLine();
        text.WriteTable(rows.Prepend(["Misfit to the sonic (%)", "Rows", "Vp bias", "Vp rms", "Vs bias", "Vs rms"]));
    }
}
