using DigitalRock.Charts;
using DigitalRock.Imaging;
using DigitalRock.Reports;
using static System.FormattableString;

namespace DigitalRock.Inspecting;

/// <summary>An inspection for people: its facts as text, and a folder with a page and pictures.</summary>
internal static class InspectionReport
{
    private const string JsonName = "inspection.json", PageName = "inspection.html";

    public static IEnumerable<(string Name, string? Value)> Facts(Inspection scan)
    {
        double Millimetres(int axis, double edgeUm) => scan.Size[axis] * edgeUm / 1000;
        yield return ("Format", scan.Format);
        yield return ("Size", $"{scan.Size} voxels of {scan.Dtype}" +
            (scan.Size == scan.FullSize ? "" : $", cropped from {scan.FullSize}"));
        yield return ("Voxel size", scan.VoxelSize is var (x, y, z)
            ? Invariant(
                $"{scan.VoxelSize}, so {Millimetres(0, x):G4} x {Millimetres(1, y):G4} x {Millimetres(2, z):G4} mm in all")
            : "not stated; --voxel-size gives it");
        yield return ("Values", Invariant($"{scan.Min:G7} to {scan.Max:G7}, mean {scan.Mean:G6}") +
            (scan.NotFinite > 0 ? $"; {scan.NotFinite.Grouped()} voxels are NaN or infinite" : ""));
        if (scan is { Segmentation: { } summary, Connectivity: { } paths })
        {
            if (summary.PlugCrop is { } specimen)
                yield return ("Specimen", $"--crop {specimen}");
            yield return ("Segmentation", Describe(summary));
            yield return ("Porosity", Invariant($"{scan.Porosity:F4}"));
            if (scan.SampleCrop is { } sample)
                yield return ("In the middle", $"--crop {sample}");
            yield return ("Pores", $"{Spans(paths.PoreSpans)}; " +
                Invariant($"connected porosity {paths.ConnectedPorosity:F4}, isolated {paths.IsolatedPorosity:F4}"));
            yield return ("Solid", $"{Spans(paths.SolidSpans)}; " +
                Invariant(
                    $"{100 * paths.FloatingFraction:F2}% floats, {100 * paths.HingedFraction:F2}% hangs by edges or corners"));
        }
        yield return ("A solve needs",
            $"{MemoryLimit.Describe(scan.SolveMemoryBytes)} of memory, of {MemoryLimit.Describe(scan.MemoryLimitBytes)} here" +
            (scan.CropThatFits is { } crop ? $"; --crop {crop} fits" : ""));
    }

    /// <summary>Writes the JSON, the page and the pictures, and returns the page's path.</summary>
    public static string Write(Inspection scan, string name, string folder)
    {
        var page = new Page(name, "Inspection of a scan").Warnings(scan.Warnings);
        page = scan.Views?.Value.CutAway is { } rock
            ? page.Beside(left => left.Drawings(rock), right => right.Facts(Facts(scan)))
            : page.Facts(Facts(scan));
        foreach (string note in scan.Notes)
            page.Note(note);
        byte[] crossSection = Slices.Grey(scan.CrossSection, Slices.Window(scan.CrossSection));
        if (scan.SampleCrop is not null || scan.Views is null)
            page.Pictures(new Picture("The whole middle slice", crossSection));
        if (scan is { Views.Value: var views, Segmentation: { } summary, Phases: { } phases })
        {
            ScanSection.AddTo(
                page, views, summary, phases, scan.VoxelSize is { IsCubic: true } cube ? cube.XUm : null);
            PngWriter.Save(Path.Combine(folder, "labels.png"), Slices.Labels(views.Labels.Xy, phases));
        }
        PngWriter.Save(Path.Combine(folder, "slice.png"), crossSection);
        Json.Write(Path.Combine(folder, JsonName), scan);
        return page.Write(folder, PageName);
    }

    private static string Describe(SegmentationSummary summary) => summary.Thresholds.Count == 0
        ? summary.Greys is null ? "already labelled" : "one phase"
        : $"filter {Json.Name(summary.Filter.ToString())}, threshold {string.Join(", ", summary.Thresholds.Select(Show.Brief))}" +
            (summary.Noise is { } noise ? $"; noise {Show.Number(noise)}" : "");

    private static string Spans(IReadOnlyList<bool> spans) =>
        spans.Contains(true) ? "a path along " + string.Join(", ", "xyz".Where((_, axis) => spans[axis])) : "no path across";
}
