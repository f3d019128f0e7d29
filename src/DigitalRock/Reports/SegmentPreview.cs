using DigitalRock.Charts;
using DigitalRock.Imaging;
using DigitalRock.Pictures;

namespace DigitalRock.Reports;

/// <summary>The page and the picture by which a segmentation is judged before any solve.</summary>
internal static class SegmentPreview
{
    /// <summary>Writes them beside the labels' file, named after it, and returns their paths.</summary>
    public static IEnumerable<string> Write(
        string labelsPath, string title, Segmentation result, IReadOnlyList<PhaseResult> phases,
        IEnumerable<string> warnings, Work work)
    {
        var (page, views) = (new Page("Segmentation", title).Warnings(warnings), ScanViews.Of(result.Scan.Rock, result));
        ScanSection.AddTo(page.Drawings(RockPicture.Of(result.Labels, phases, work)), views, result.Summary, phases, result.Labels.VoxelSize?.XUm);

        string html = labelsPath + ".preview.html", png = labelsPath + ".preview.png";
        if (views.Scan is { } unfiltered)
        {
            PngWriter.Save(png, CloseUp.Png(unfiltered, views.Labels, Slices.Window(unfiltered.Xy)));
            page.Note($"{Path.GetFileName(png)} shows the outlines close up on the unfiltered scan: orange around label 0, " +
                "blue between the others.");
        }
        AtomicFile.WriteText(html, page.ToHtml());
        return views.Scan is null ? [html] : [html, png];
    }
}
