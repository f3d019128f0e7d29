using System.CommandLine;
using System.Globalization;
using DigitalRock.Jobs;
using DigitalRock.Studies;
using DigitalRock.Trends;

namespace DigitalRock.Cli;

internal sealed class StudyCommand : CliCommand
{
    private static readonly string[] Names = ["subvolumes", "threshold", "size", "resolution", TrendResult.StudyName];

    private readonly Argument<string> name;
    private readonly Argument<string[]> moreScans;
    private readonly Option<string?> side, thresholds, sides, bins;

    public StudyCommand()
        : base(
            "How the moduli vary with porosity over several scans; or in one, between subvolumes, with the threshold, its size or its voxels'",
            "study size scan.tif --solid calcite --out sizes",
            "study trend plug1.tif plug2.tif plug3.tif --lab velocities.csv --out trend",
            "study resolution scan.tif --out resolutions",
            "study subvolumes scan.tif --side 200 --out cubes",
            "study threshold scan.tif --thresholds 90,95,100,105,110 --out thresholds")
    {
        name = TakeArgument<string>(string.Join('|', Names),
            "The equivalent pore shape; the sensitivity to the threshold; the representative elementary volume (REV); the resolution's bias; "
            + "or K and G against porosity, for `model trend`");
        TakeJob(TrendStudy.Keys);
        moreScans = TakeArgument<string[]>("[VOLUME…]", "For trend: further scans or job files. The options hold for all of them");
        TakeKeys(JobGroup.None, "out", "overwrite");
        side = TakeOption<string?>("--side", "N", "For subvolumes and trend: the edge of each cube in voxels; eight parts if absent");
        thresholds = TakeOption<string?>("--thresholds", "GREY,GREY,…",
            "For threshold: the values to try; five around the job's own if absent");
        sides = TakeOption<string?>("--sides", "N,N,…", "For size: the edges of the cubes; six up to the whole if absent");
        bins = TakeOption<string?>("--bins", "N,N,…", "For resolution: how many voxels to merge along each axis; 1, 2, 3 and 4 if absent");
    }

    public override ExitCode Run(Invocation run)
    {
        if (run.Get(name) == TrendResult.StudyName)
            return RunTrend(run);
        using var study = Choose(run).Run(run.Settings, run.Work);
        var result = study.Answer.Result;

        run.Note(result.Notes);
        run.Print(result, text =>
        {
            text.WriteTable(StudyReport.Table(result));
            text.WriteLine($"\n{result.Summary}");
        });
        run.Warn(result.Warnings);
        run.Note(study.Save());
        return RunExit.Of(result.Runs.Select(each => each.Status));
    }

    private ExitCode RunTrend(Invocation run)
    {
        RequireOnly(run, side);
        Settings[] scans = [run.Settings, .. run.Get(moreScans).Select(path => new Settings(run.JobFor(path)) { Usage = run.Usage })];
        using var study = new TrendStudy(scans, Side(run)).Run(run.Work);
        var result = study.Answer;

        run.Note(result.Notes);
        run.Print(result, text =>
        {
            text.WriteTable(TrendReport.Runs(result));
            if (result.Trend is not { } trend)
                return;
            text.WriteLine();
            text.WriteTable(TrendReport.Curves(trend));
            text.WriteLine($"\n{result.Summary}");
        });
        run.Warn(result.Warnings);
        run.Note(study.Save());
        return RunExit.Of(result.Runs.Select(each => each.Status));
    }

    private Study Choose(Invocation run)
    {
        (Study Study, Option<string?> Flag) chosen = run.Get(name) switch
        {
            "subvolumes" => (new SubvolumeStudy(Side(run)), side),
            "threshold" => (new ThresholdStudy(Numbers(run, thresholds)), thresholds),
            "size" => (new SizeStudy(Edges(run, sides)), sides),
            "resolution" => (new ResolutionStudy(Edges(run, bins, least: 1)), bins),
            var other => throw new InputException($"There is no study '{other}'.{Spelling.Hint(other, Names)} "
                + $"The studies are {string.Join(", ", Names)}."),
        };
        RequireOnly(run, chosen.Flag);
        return run.Get(moreScans) is [var second, ..]
            ? throw new InputException($"study {chosen.Study.Name} takes one scan, and '{second}' is a second. Only study trend takes several.")
            : chosen.Study;
    }

    private void RequireOnly(Invocation run, Option<string?> own)
    {
        Option<string?>[] flags = [side, thresholds, sides, bins];
        if (flags.FirstOrDefault(flag => flag != own && run.Get(flag) is not null) is { } stray)
            throw new InputException($"study {run.Get(name)} takes {own.Name}, not {stray.Name}.");
    }

    private int? Side(Invocation run) => Edges(run, side) switch
    {
        [] => null,
        [var edge] => edge,
        _ => throw new InputException("--side takes one number. To compare several, use `study size` with --sides."),
    };

    private static int[] Edges(Invocation run, Option<string?> flag, int least = 2) => Array.ConvertAll(Numbers(run, flag), edge =>
        double.IsInteger(edge) && edge >= least && edge <= int.MaxValue / 2
            ? (int)edge
            : throw new InputException($"{flag.Name} takes whole numbers of voxels, from {least} up, not {edge}."));

    private static double[] Numbers(Invocation run, Option<string?> flag) =>
        Array.ConvertAll(run.Get(flag)?.Split(',') ?? [], text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
                ? number
                : throw new InputException($"{flag.Name} takes numbers with commas between them, and '{text}' is not one."));
}
