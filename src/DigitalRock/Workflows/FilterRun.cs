using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Reports;
using DigitalRock.Segmenting;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>filter</c>: the greys that <c>segment</c> would label, and what the user should know.</summary>
internal sealed record FilterRun(Volume Greys, SegmentationSummary Summary, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings)
{
    public static FilterRun Of(Settings settings, string path, Work work)
    {
        using var scan = settings.OpenScan(work);
        using var output = Outputs.Volume("filter", path, scan, settings.Job.Overwrite);
        void Require(Box box) => MemoryLimit.Require("Filtering", box, size => Segmenter.BytesNeeded(size, scan.Type));

        // Whoever asks for a filter is told if the voxels are taken for labels, and left alone.
        var asked = new Settings(settings.Job with { Filter = FilterChoice.Kind(settings.Filter) });
        var rock = ScanToModel.Read(asked, scan, Require, work);
        var filtered = rock.Filtered(levelledFirst: true, work);
        var (greys, summary) = (filtered.Slab.Volume, filtered.Summary);
        VolumeWriter.Write(path, greys, output);
        output.Commit();
        return new(greys, summary, summary.Greys is { } found ? [.. scan.Notes, SubvoxelWords.Of(found)] : scan.Notes,
            [.. settings.IdleWarnings(summary), .. rock.Warnings, .. VolumeWriter.Losses(path, greys.VoxelSize)]);
    }
}
