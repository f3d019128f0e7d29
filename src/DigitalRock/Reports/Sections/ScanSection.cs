using DigitalRock.Charts;
using DigitalRock.Imaging;
using DigitalRock.Pictures;
using DigitalRock.Segmenting;

namespace DigitalRock.Reports;

/// <summary>From grey values to phases: the slices at each stage, the histogram, and what each label is made of.</summary>
internal static class ScanSection
{
    private static readonly (string Across, Func<Preview, Volume> Slice)[] Cuts =
        [("z", p => p.Xy), ("y", p => p.Xz), ("x", p => p.Yz)];

    public static void AddTo(Page page, ScanViews views, SegmentationSummary summary, IReadOnlyList<PhaseResult> phases, double? voxelSizeUm)
    {
        if (views.Moduli is var (bulk, shear))
        {
            page.Section("The voxels").Pictures(Moduli("K", bulk.Xy), Moduli("G", shear.Xy));
            return;
        }
        page.Section("The scan");
        if (views.Overview is { } overview)
            AddBox(page, overview);
        if (summary.Greys is { } greys)
            page.Text(SubvoxelWords.Of(greys));
        if (views.Scan is { } scan)
        {
            var window = Slices.Window(scan.Xy);
            page.Pictures(Stages(0))
                .Folded("The slices across y and x", folded => folded.Pictures(Stages(1)).Pictures(Stages(2)));

            IEnumerable<Picture> Stages(int cut)
            {
                var (across, slice) = Cuts[cut];
                yield return new Picture("As scanned", Slices.Grey(slice(scan), window),
                    $"The middle slice across {across}, {Extent(slice(scan), voxelSizeUm)}.");
                if (views.Levelled is { } levelled)
                    yield return new Picture(
                        "Without artefacts", Slices.Grey(slice(levelled), Slices.Window(levelled.Xy)), "What all that follows is made of.");
                if (views.Filtered is { } filtered)
                    yield return new Picture(
                        "Filtered", Slices.Grey(slice(filtered), Slices.Window((views.Levelled ?? scan).Xy)), "On the same grey scale.");
                yield return new Picture(
                    summary.Thresholds.Count > 0 ? "Segmented" : "Phases", Slices.Labels(slice(views.Labels), phases), Key(phases));
                if (views is { Solid: { } solid, Bearing: { } bearing })
                {
                    yield return new Picture(
                        "Share of solid", Slices.Grey(slice(solid), (0, 1)), "Pore is black and mineral white. It gives the porosity.");
                    yield return new Picture(
                        "Share that bears load", Slices.Grey(slice(bearing), (0, 1)), "More on walls, and less across gaps. It is what is solved.");
                }
            }
        }
        else
        {
            page.Text($"The scan came labelled, so it was neither filtered nor thresholded. {Key(phases)}");
            page.Pictures(
                from cut in Cuts
                let slice = cut.Slice(views.Labels)
                let caption = $"The middle slice, {Extent(slice, voxelSizeUm)}."
                select new Picture($"Across {cut.Across}", Slices.Labels(slice, phases), caption));
        }
        if (views.Histogram is { } histogram)
        {
            var chart = summary.Greys is { } found ? PhaseChart(histogram, found, summary.Thresholds) : HistogramChart(histogram, summary.Thresholds);
            page.Plots(summary.Thresholds is [var pore, ..] ? [chart, PorosityChart(histogram, pore)] : [chart]);
        }
        page.Table(["Label", "Share", "K (GPa)", "G (GPa)", "ρ (g/cm³)", "Material"], phases.Select(phase => new[]
        {
            Show.Count(phase.Label), Show.Percent(phase.Fraction), Show.Number(phase.BulkModulusGpa),
            Show.Number(phase.ShearModulusGpa), Show.Number(phase.DensityGCm3), phase.Material.Replace(",", ", "),
        }));
    }

    public static Chart HistogramChart(Histogram histogram, IReadOnlyList<double> thresholds)
    {
        var bars = histogram.Coarse(128);
        double width = bars.Length > 1 ? bars[1].Grey - bars[0].Grey : histogram.BinWidth;
        var edges = bars.Select(bar => bar.Grey - (width / 2)).Append(bars[^1].Grey + (width / 2));
        return new Chart("histogram", "Histogram", "Grey value", "Share of voxels (%)",
            [Series.Histogram("Voxels", edges, bars.Select(bar => 100.0 * bar.Count / histogram.Total))])
        {
            Marks = [.. thresholds.Select(Threshold)],
            Caption = "The grey values that were segmented. A threshold is well defined where it lies in a deep valley.",
        };
    }

    private static Picture Moduli(string symbol, Volume slice)
    {
        float white = Slices.Window(slice).White;
        return new(symbol, Slices.Grey(slice, (0, white)), $"The middle slice across z, from 0 in black to {Show.Number(white)} GPa in white.");
    }

    private static Chart PhaseChart(Histogram histogram, GreySummary found, IReadOnlyList<double> thresholds) => HistogramChart(histogram, []) with
    {
        Marks = [.. found.PureGreys.Select((grey, i) => Mark.AtX($"Phase {i}: {Show.Number(grey, 4)}", grey)),
            .. thresholds.Take(1).Select(Threshold)],
        Caption = "The phases are the peaks of the flat voxels. The greys between them are mostly edges, which hold some of each.",
    };

    private static void AddBox(Page page, Overview overview)
    {
        var (slices, size, box, isUsed) = overview;
        var window = Slices.Window(slices.Xy);
        page.Text($"The orange outline is the largest box inside the rock: {box.Size} of the scan's {size} voxels. " +
            (isUsed ? "All that follows is of this box alone." : "It was not used: all that follows is of the whole scan."));
        page.Pictures(
            new Picture("The box, across z", Slices.Outlined(slices.Xy, window, size, box, 0, 1), "x runs right and y down."),
            new Picture("The box, across y", Slices.Outlined(slices.Xz, window, size, box, 0, 2), "x runs right and z down."),
            new Picture("The box, across x", Slices.Outlined(slices.Yz, window, size, box, 1, 2), "y runs right and z down."));
    }

    private static Chart PorosityChart(Histogram histogram, double threshold)
    {
        var (first, last) = histogram.Bulk;
        long darker = 0;
        double[] shares = [.. histogram.Counts.ToArray().Select(count => 100.0 * (darker += count) / histogram.Total)];
        int[] bins = [.. Series.Steps(first, last).Select(bin => (int)Math.Round(bin)).Distinct()];
        return new Chart("darker-share", "What another threshold would give", "Grey value", "Voxels this dark or darker (%)",
            [Series.Line("Darkest class", bins.Select(histogram.Grey), bins.Select(bin => shares[bin]))])
        {
            Marks = [Threshold(threshold)],
            Caption = "The flatter the curve at the threshold, the less the porosity depends on it.",
        };
    }

    private static Mark Threshold(double grey) => Mark.AtX($"Threshold {Show.Brief(grey)}", grey);

    private static string Extent(Volume slice, double? voxelSizeUm) => voxelSizeUm is { } edge
        ? $"{Show.Number(slice.Size.X * edge / 1000)} × {Show.Number(slice.Size.Y * edge / 1000)} mm"
        : $"{slice.Size.X} × {slice.Size.Y} voxels";

    private static string Key(IReadOnlyList<PhaseResult> phases)
    {
        static string Name(PhaseResult phase) => phase.Material.All(char.IsLetter) ? phase.Material : $"label {phase.Label}";
        return $"Shown: {string.Join(", ", phases.Take(8).Select(phase => $"{Name(phase)} in {Hues.Of(phase, phases).Name}"))}.";
    }
}
