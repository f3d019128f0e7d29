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
        if (volumes.DistinctBy(Path.GetFullPath).Count() < volumes.Length)
            throw new InputException($"--out and --save-filtered are both {path}. Give each its own name.");
        using var output = Outputs.Volume("segment", path, scan, settings.Job.Overwrite,
            withPreview ? [path + ".preview.html", path + ".preview.png"] : []);
        using var filteredOutput = filteredPath is null ? null : Outputs.Volume("segment", filteredPath, scan, settings.Job.Overwrite);

        void Require(Box box) => MemoryLimit.Require("Segmenting", box, size => Segmenter.BytesNeeded(size, scan.Type));
        var rock = ScanToModel.Read(settings, scan, Require, work);
        if (rock.Histogram.Range.IsConstant && settings.Filter.Content != VoxelContent.Labels)
            throw Segmenter.Constant(rock.Histogram);
        var result = Segmenter.Segment(rock, settings.Threshold, work);
        var table = PhaseTable.Of(settings.Materials, result.Labels);
        string[] warnings =
        [
            .. settings.IdleWarnings(result.Summary), .. result.Warnings, .. table.PoreWarnings(),
            .. volumes.SelectMany(file => VolumeWriter.Losses(file, result.Labels.VoxelSize)),
        ];

        List<string> files = [.. volumes];
        VolumeWriter.Write(path, result.Labels, output);
        if (filteredPath is not null)
            VolumeWriter.Write(filteredPath, result.Scan.Slab.Volume, filteredOutput);
        if (withPreview)
            files.AddRange(SegmentPreview.Write(output.StagedAs(path), scan.Path, result, table.Phases, warnings, work)
                .Select(Staging.WithFinalPaths));
        filteredOutput?.Commit();
        output.Commit();
        return new(result, table, files, scan.Notes, warnings);
    }
}
