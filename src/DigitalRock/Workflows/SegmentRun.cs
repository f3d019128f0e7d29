using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Materials;
using DigitalRock.Reports;
using DigitalRock.Segmenting;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>segment</c>: the labels, their shares, the files that were written, and what the user should know.</summary>
internal sealed record SegmentRun(
    Segmentation Result, PhaseTable Phases, IReadOnlyList<string> Files, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings)
{
    public static SegmentRun Of(Settings settings, string path, string? filteredPath, bool withPreview, Work work)
    {
        using var scan = settings.OpenScan(work);
        string[] volumes = filteredPath is null ? [path] : [path, filteredPath];
        foreach (string file in volumes)
            ConvertRun.RequireReplaceable(file, scan);
        if (volumes.DistinctBy(Path.GetFullPath).Count() < volumes.Length)
            throw new InputException($"--out and --save-filtered are both {path}. Give each its own name.");

        void Require(Box box) => MemoryLimit.Require("Segmenting", box, size => Segmenter.BytesNeeded(size, scan.Type));
        var filtered = Segmenter.Filter(settings.Filter, scan, Require, work);
        if (filtered.Histogram.Range.IsConstant && settings.Filter.Content != VoxelContent.Labels)
            throw Segmenter.Constant(filtered.Histogram);
        var result = Segmenter.Segment(settings.Threshold, filtered, work);
        var table = PhaseTable.Of(settings.Materials, result.Labels);
        string[] warnings =
        [
            .. settings.IdleWarnings(result.Summary), .. scan.Warnings, .. result.Warnings, .. table.PoreWarnings(),
            .. volumes.SelectMany(file => VolumeWriter.Losses(file, result.Labels.VoxelSize)),
        ];

        List<string> files = [.. volumes];
        AtomicFile.Together(() =>
        {
            VolumeWriter.Write(path, result.Labels);
            if (filteredPath is not null)
                VolumeWriter.Write(filteredPath, filtered.Slab.Volume);
            if (withPreview)
                files.AddRange(SegmentPreview.Write(path, scan.Path, filtered, result, table.Phases, warnings));
            // The preview of earlier labels would pass for that of these.
            foreach (string stale in Outputs.IsOurPage(path + ".preview.html") ? [path + ".preview.html", path + ".preview.png"] : (string[])[])
                AtomicFile.Remove(stale);
        });
        return new(result, table, files, scan.Notes, warnings);
    }
}
