using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Workflows;

namespace DigitalRock.Cli;

internal sealed class FilterCommand : CliCommand
{
    public FilterCommand()
        : base(
            "Take a scan's artefacts and noise out, and write its greys",
            "filter scan.tif --out smooth.tif",
            "filter slices/ --filter nlm --bin 2 --out smooth.nrrd")
    {
        TakeJob(JobGroup.Scan | JobGroup.Filter | JobGroup.Threads);
        TakeOut("FILE", "The greys to write, in the format of its extension", required: true);
    }

    public override ExitCode Run(Invocation run)
    {
        var (greys, summary, notes, warnings) = FilterRun.Of(run.Settings, run.Out!, run.Work);
        run.Note(notes);
        run.Warn(warnings);
        string dtype = greys.Type.Name();
        run.Print(
            new { StoredFile.FormatVersion, File = run.Out, greys.Size, Dtype = dtype, Segmentation = summary, Warnings = warnings },
            text => text.WriteLine($"Wrote {run.Out}: {greys.Size} voxels of {dtype}, filter {SegmentCommand.Filter(summary)}"));
        return ExitCode.Done;
    }
}
