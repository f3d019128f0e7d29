using DigitalRock.Imaging;
using DigitalRock.Jobs;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>convert</c>: what was written, and what the user should know.</summary>
internal sealed record ConvertRun(VolumeHeader Header, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings)
{
    public static ConvertRun Of(Settings settings, string path, Work work)
    {
        using var scan = settings.OpenScan(work);
        RequireReplaceable(path, scan);
        var header = new VolumeHeader(scan.Crop.Size, scan.Type, scan.VoxelSize);
        VolumeWriter.Write(path, header, scan.Planes(scan.Crop, work));
        return new(header, scan.Notes, [.. settings.IdleWarnings(), .. scan.Warnings, .. VolumeWriter.Losses(path, scan.VoxelSize)]);
    }

    /// <summary>Refuses a name for a volume that tells no format, or that belongs to the scan or to another command's result.</summary>
    public static void RequireReplaceable(string path, Scan? scan)
    {
        VolumeWriter.Check(path, scan);
        OutputFolder.RequireReplaceable(path, scan?.Files ?? []);
    }
}
