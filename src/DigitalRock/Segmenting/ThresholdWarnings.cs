using DigitalRock.Imaging;
using static System.FormattableString;

namespace DigitalRock.Segmenting;

/// <summary>Says when a histogram does not support the thresholds that were drawn on it.</summary>
internal static class ThresholdWarnings
{
    // A valley at least halves the height of the lower peak beside it.
    private const double MostOverlap = 0.5;

    public const string WayOut =
        "Look at the preview of `digitalrock segment`, or match a measured porosity with --threshold porosity=P.";

    // Of the half-grey voxels along edges, fewer than this lie in patches, even under a blur of one and a half voxels.
    private const double MostInPatches = 0.06;

    // A smaller grey phase moves the porosity less than the choice of filter does.
    private const double NotableHalfGrey = 0.03;

    public static IEnumerable<string> About(ThresholdRule rule, IReadOnlyList<double> thresholds, GreyLevels levels, FilteredGreys scan, Work work)
    {
        var histogram = scan.Histogram;
        var peaks = new Peaks(rule.Classes == 2 ? levels.Rock : histogram, scan.Rock.Histogram.Spacing());
        bool twoClasses = rule is { Classes: 2, IsAutomatic: true };
        return
        [
            .. AboutPeaks(rule, thresholds[0], peaks, scan, work),
            .. twoClasses && peaks.Greys.Count > 1 ? GreyPhase(levels, scan, work) : [],
            .. twoClasses ? BrightPhase(levels, thresholds[0], histogram) : [],
        ];
    }

    private static IEnumerable<string> GreyPhase(GreyLevels levels, FilteredGreys scan, Work work)
    {
        var (from, to) = levels.HalfGrey;
        double share = scan.Histogram.ShareUpTo(to) - scan.Histogram.ShareUpTo(from);
        if (share > NotableHalfGrey && GreyLevels.InPatches(scan.Slab, from, to, work) > MostInPatches)
        {
            yield return Invariant($"{100 * share:0}% of the voxels are half grey, in patches too wide to be edges: ")
                + "clay, or pores finer than a voxel. One threshold counts each as pore or as grain, so the porosity and the moduli are uncertain. "
                + $"To make them a phase of their own, use --threshold {Exact(from, scan.Histogram)},{Exact(to, scan.Histogram)} --phase 1:clay.";
        }
    }

    private static IEnumerable<string> BrightPhase(GreyLevels levels, double threshold, Histogram histogram)
    {
        if (levels.BrightFrom is { } from && from > threshold && from < histogram.Range.Max)
        {
            yield return Invariant($"{100 * (1 - histogram.ShareUpTo(from)):0.0#}% of the voxels are a bright phase, far above the grains: ")
                + "a dense mineral, or saturated voxels. They count as solid, and not towards the threshold. To give them a material of their own, "
                + $"use --threshold {Exact(threshold, histogram)},{Exact(from, histogram)} --phase 2:pyrite.";
        }
    }

    // A grey to type: with the digits that tell a thousandth of the histogram's spread, wherever that lies.
    private static string Exact(double grey, Histogram histogram) =>
        Invariant($"{Math.Round(grey, Math.Clamp(3 - (int)Math.Ceiling(Math.Log10(Math.Max(histogram.Spread(), histogram.BinWidth))), 0, 15))}");

    private static IEnumerable<string> AboutPeaks(ThresholdRule rule, double pore, Peaks peaks, FilteredGreys scan, Work work)
    {
        var histogram = scan.Histogram;
        if (peaks.Greys.Count < 2)
        {
            yield return "The histogram has one peak, so the threshold is poorly defined: " +
                $"{Sensitivity(pore, histogram)}. {WayOut}";
        }
        else if (rule.IsAutomatic && peaks.Overlap(pore) > MostOverlap)
        {
            string lowest = rule.Valley ? "" : $" Between its peaks it is lowest at {Show.Number(peaks.Valleys(2)[0])}.";
            yield return Invariant($"The histogram has no deep valley at {pore:G6}, so the threshold is poorly defined: ") +
                $"{Sensitivity(pore, histogram)}.{lowest} {WayOut}";
        }
        else if (rule.IsAutomatic && peaks.Greys.Where(grey => grey <= pore).ToArray() is [var darkest, .., var second]
            && GreyLevels.InPatches(scan.Slab, second - ((second - darkest) / 3), second + ((second - darkest) / 3), work) > 2 * MostInPatches)
        {
            yield return Invariant(
                $"Label 0 takes in more than one peak of the histogram, and {histogram.ShareUpTo(pore):0%} of the scan, ") +
                "so clay or grains may be counted as pore. " + (peaks.Greys.Count > rule.Classes && peaks.Greys.Count <= ThresholdRule.MostClasses
                    ? $"Try --classes {peaks.Greys.Count}."
                    : WayOut);
        }
        if (rule.Porosity is { } wanted && histogram.Missing == 0 && Math.Abs(histogram.ShareUpTo(pore) - wanted) > 0.002)
            yield return Invariant(
                $"The grey values are too few to match a porosity of {wanted}: the nearest is {histogram.ShareUpTo(pore):F4}.");
    }

    private static string Sensitivity(double threshold, Histogram histogram)
    {
        // A tenth of the way from the median of what is darker to the median of what is brighter.
        double share = histogram.ShareUpTo(threshold);
        double step = Math.Max((histogram.Quantile((1 + share) / 2) - histogram.Quantile(share / 2)) / 10, histogram.BinWidth);
        return Invariant(
            $"moving it by {Show.Number(step)} either way gives porosities from {histogram.ShareUpTo(threshold - step):F3} ") +
            Invariant($"to {histogram.ShareUpTo(threshold + step):F3}");
    }
}
