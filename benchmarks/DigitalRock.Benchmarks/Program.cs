using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using DigitalRock.Benchmarks;
using DigitalRock.Imaging;

const string Usage = """
    Usage: DigitalRock.Benchmarks COMMAND
      fans FANS BEREA SIDE ROUNDS [ITERATIONS]   our solve beside that of a FANS binary, on a corner of the Berea scan
      scaling BEREA ROUNDS                       threads, boundaries, sizes and hard cases, as ratios
      cores BEREA SIDE ROUNDS                    a model of many cores, from the time of each tile
      mirrored LABELS SIDE                       time and memory of a run on a scan's corner with its mirror images
      tolerance BEREA BENTHEIMER_LABELS [GROUP]  true over requested error, on seeded volumes: small, tight, medium, stiff, soft
      limits                                     the solver beside this processor's arithmetic and bandwidth
      filter-speed GREY_SCAN                     the filters beside SciPy's and scikit-image's
      filter-quality BENTHEIMER_GREY             how well each filter segments a noisy scan
      scan-cost GREY_SCAN                        the way from a file to its labels, beside the solve
      contacts SCAN                              finding grain contacts beside the solve, in time and memory
      picture SCAN                               drawing the cut-away beside the run
      fit-law DATA CACHE LAW.json [SCANS]        fits the law for partial volumes, and gives its errors on rocks that it has not seen
      law-errors DATA CACHE [LABELS…]            those errors for the product's law, also on further segmented scans
      label-errors DATA CACHE [LABELS…]          the errors of thresholds and labels on the same rocks
      law-plot FILE.svg                          what the law does to a wall, a slit and a neck
      call NAME                                  the public calls that benchmarks/commands.py times
      micro [--filter '*Kernel*' …]              BenchmarkDotNet: the kernel, a multigrid cycle, the filters
    """;

static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

switch (args)
{
    case ["fans", var fans, var berea, var side, var rounds, .. var iterations]:
        FansComparison.Run(fans, berea, Number(side), Number(rounds), iterations is [var count] ? Number(count) : null);
        return 0;
    case ["scaling", var berea, var rounds]:
        Scaling.Run(berea, Number(rounds));
        return 0;
    case ["tolerance", var berea, var bentheimer, .. var groups]:
        return TolerancePromise.Holds(berea, bentheimer, groups) ? 0 : 1;
    case ["cores", var berea, var side, var rounds]:
        ManyCores.Run(Trial.Of(berea).Corner(Number(side)), Number(rounds));
        return 0;
    case ["mirrored", var labels, var side]:
        return MirroredScan.Agrees(labels, Number(side)) ? 0 : 1;
    case ["limits"]:
        MachineLimits.Run();
        return 0;
    case ["filter-speed", var scan]:
        FilterSpeed.Run(scan);
        return 0;
    case ["filter-quality", var scan]:
        FilterQuality.Run(scan);
        return 0;
    case ["scan-cost", var scan]:
        ScanCost.Run(scan);
        return 0;
    case ["contacts", var scan]:
        ContactCost.Run(scan);
        return 0;
    case ["picture", var scan]:
        PictureCost.Run(scan);
        return 0;
    case ["fit-law", var data, var cache, var output, .. var scans]:
        var library = new RockLibrary(data, cache);
        var law = LawFit.Run(library.Training(), scans is [var many] ? Number(many) : LawFit.UsualScans, output);
        return LawErrors.Hold(law, library.Judging([])) ? 0 : 1;
    case ["law-errors", var data, var cache, .. var others]:
        return LawErrors.Hold(BearingLaw.Fitted, new RockLibrary(data, cache).Judging(others)) ? 0 : 1;
    case ["label-errors", var data, var cache, .. var others]:
        LabelErrors.Print(new RockLibrary(data, cache).Judging(others));
        return 0;
    case ["law-plot", var file]:
        File.WriteAllText(file, LawPlot.Of(BearingLaw.Fitted).ToSvg());
        return 0;
    case ["call", var name]:
        PublicCalls.Run(name);
        return 0;
    case ["micro", .. var options]:
        var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
        BenchmarkSwitcher.FromAssembly(typeof(Scaling).Assembly).Run(options is [] ? ["--filter", "*"] : options, config);
        return 0;
    default:
        Console.Error.WriteLine(Usage);
        return 2;
}
