using System.Diagnostics;
using DigitalRock.Jobs;
using DigitalRock.Reports;
using DigitalRock.Workflows;

namespace DigitalRock.Benchmarks;

/// <summary>Drawing a scan's cut-away, beside the run of the same scan without a report.</summary>
internal static class PictureCost
{
    public static void Run(string scan)
    {
        var (work, settings) = (Work.Default, new Settings(new Job { Volume = scan }));
        var run = Time(() => Upscale.Run(settings.Job));
        var rock = LoadedScan.Of(settings, work, null).Rock;
        var models = RockModels.Of(rock, ScanToModel.Labels(settings, rock, work), settings.Materials, settings.Subvoxel, work);

        // A report's slices pay for loading the encoder.
        Slices.Labels(ScanViews.Of(rock, models.Labels, models, work).Labels.Xy, models.Rock.Phases);
        Console.WriteLine($"{models.Rock.Size} voxels, {work.Threads} threads; the run takes {run.Wall:0.00} s, and {run.Processor:0.00} s of CPU");
        foreach (string which in (string[])["first", "second"])
        {
            int length = 0;
            var (wall, processor) = Time(() => length = ScanViews.CutAwayOf(models, work).Svg.ToString().Length);
            Console.WriteLine($"the {which} picture: {wall:0.000} s ({wall / run.Wall:0.0%}), "
                + $"{processor:0.000} s of CPU ({processor / run.Processor:0.0%}), {length / 1000} kB");
        }
    }

    private static (double Wall, double Processor) Time(Action action)
    {
        var (clock, before) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        action();
        return (clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }
}
