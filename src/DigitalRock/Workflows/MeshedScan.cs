using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Materials;
using DigitalRock.Segmenting;

namespace DigitalRock.Workflows;

/// <summary>A job's labels with their materials, for the commands that measure or export a rock.</summary>
internal sealed record MeshedScan(
    VoxelMesh Mesh, PhaseTable Phases, SegmentationSummary Summary, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings)
{
    /// <summary>
    /// Reads, filters and segments, unless <paramref name="task"/> would need more memory for the labels than there is.
    /// </summary>
    public static MeshedScan Of(Settings settings, string task, Func<GridSize, long> bytesNeeded, Work work)
    {
        using var scan = settings.OpenScan(work);
        scan.RequireSolvable();
        void Require(Box box) =>
            MemoryLimit.Require(task, box, size => Math.Max(Segmenter.BytesNeeded(size, scan.Type), bytesNeeded(settings.Filter.Binned(size))));
        var (labels, _, summary, warnings) = Segmenter.Segment(settings.Threshold, Segmenter.Filter(settings.Filter, scan, Require, work), work);
        var phases = PhaseTable.Of(settings.Materials, labels);
        return new MeshedScan(phases.Mesh(labels), phases, summary, scan.Notes, [.. scan.Warnings, .. warnings, .. phases.PoreWarnings()]);
    }
}
