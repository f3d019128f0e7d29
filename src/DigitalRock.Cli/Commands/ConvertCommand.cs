using System.CommandLine;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Workflows;

namespace DigitalRock.Cli;

internal sealed class ConvertCommand : CliCommand
{
    private readonly Argument<string> output;

    public ConvertCommand()
        : base(
            "Write a scan, or a crop of it, in another format",
            "convert scan.tif scan.nrrd",
            "convert slices/ scan.tif",
            "convert rock.raw part.nrrd --size 1500x1500x1200 --dtype u16 --voxel-size 2.5 --crop 500:900,500:900,400:800")
    {
        TakeJob(JobGroup.Scan, "IN");
        TakeKeys(JobGroup.None, "overwrite");
        output = TakeArgument<string>("OUT", $"The file to write: {string.Join(' ', VolumeWriter.Extensions)}");
    }

    public override ExitCode Run(Invocation run)
    {
        string path = run.Get(output);
        var (header, notes, warnings) = ConvertRun.Of(run.Settings, path, run.Work);
        run.Note(notes);
        run.Warn(warnings);
        var result = new
        {
            StoredFile.FormatVersion,
            File = path,
            header.Size,
            Dtype = header.Type.Name(),
            VoxelSizeUm = header.VoxelSize?.ToJson(),
            Warnings = warnings,
        };
        string edges = header.VoxelSize is { } voxel ? $", {voxel}" : "";
        run.Print(result, text => text.WriteLine($"Wrote {path}: {result.Size} voxels of {result.Dtype}{edges}"));
        return ExitCode.Done;
    }
}
