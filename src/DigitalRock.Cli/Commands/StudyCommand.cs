using System.CommandLine;
using System.Globalization;
using DigitalRock.Jobs;
using DigitalRock.Studies;

namespace DigitalRock.Cli;

internal sealed class StudyCommand : CliCommand
{
    private static readonly string[] Names = ["subvolumes", "threshold", "size", "resolution"];

    private readonly Argument<string> name;
    private readonly Option<string?> side, thresholds, sides, bins;

    public StudyCommand()
        : base(
            "How the moduli vary between subvolumes, with the threshold, the size of the volume or that of its voxels",
            "study size scan.tif --solid calcite --out sizes",
            "study resolution scan.tif --out resolutions",
            "study subvolumes scan.tif --side 200 --out cubes",
            "study threshold scan.tif --thresholds 90,95,100,105,110 --out thresholds")
    {
        name = TakeArgument<string>(string.Join('|', Names),
            "The trend with porosity; the sensitivity to the threshold; the representative elementary volume (REV); or the resolution's bias");
        TakeJob(Study.Keys);
        TakeKeys(JobGroup.None, "out", "overwrite");
        side = TakeOption<string?>("--side", "N", "For subvolumes: the edge of each cube in voxels; eight parts if absent");
        thresholds = TakeOption<string?>("--thresholds", "GREY,GREY,…",
            "For threshold: the values to try; five around the job's own if absent");
        sides = TakeOption<string?>("--sides", "N,N,…", "For size: the edges of the cubes; six up to the whole if absent");
        bins = TakeOption<string?>("--bins", "N,N,…", "For resolution: how many voxels to merge along each axis; 1, 2, 3 and 4 if absent");
    }

    public override ExitCode Run(Invocation run)
    {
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

    private Study Choose(Invocation run)
    {
        (Study Study, Option<string?> Flag) chosen = run.Get(name) switch
        {
            "subvolumes" => (new SubvolumeStudy(Edges(run, side) switch
            {
                [] => null,
                [var edge] => edge,
                _ => throw new InputException("--side takes one number. To compare several, use `study size` with --sides."),
            }), side),
            "threshold" => (new ThresholdStudy(Numbers(run, thresholds)), thresholds),
            "size" => (new SizeStudy(Edges(run, sides)), sides),
            "resolution" => (new ResolutionStudy(Edges(run, bins, least: 1)), bins),
            var other => throw new InputException($"There is no study '{other}'.{Spelling.Hint(other, Names)} "
                + $"The studies are {string.Join(", ", Names)}."),
        };
        Option<string?>[] flags = [side, thresholds, sides, bins];
        return flags.FirstOrDefault(flag => flag != chosen.Flag && run.Get(flag) is not null) is { } stray
            ? throw new InputException($"study {chosen.Study.Name} takes {chosen.Flag.Name}, not {stray.Name}.")
            : chosen.Study;
    }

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
