using DigitalRock.Imaging;
using DigitalRock.Jobs;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>convert</c>: what was written, and what the user should know.</summary>
internal sealed record ConvertRun(VolumeHeader Header, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings)
{
    public static ConvertRun Of(Settings settings, string path, Work work)
    {
        using var scan = settings.OpenScan(work);

        // A shell makes two scans' names of *.tif, so one file of a kind does not replace its neighbour that came from another.
        static (string?, string) Kind(string file) => (Path.GetDirectoryName(Path.GetFullPath(file)), Path.GetExtension(file).ToLowerInvariant());
        string command = Kind(scan.Path) == Kind(path) ? $"convert {Path.GetFileName(scan.Path)}" : "convert";
        using var output = Outputs.Volume(command, path, scan, settings.Job.Overwrite);
        var header = new VolumeHeader(scan.Crop.Size, scan.Type, scan.VoxelSize);
        VolumeWriter.Write(path, header, scan.Planes(scan.Crop, work), output);
        output.Commit();
        return new(header, scan.Notes, [.. settings.IdleWarnings(), .. scan.Warnings, .. VolumeWriter.Losses(path, scan.VoxelSize)]);
    }
}
