using DigitalRock.Imaging;
using static System.FormattableString;

namespace DigitalRock.Segmenting;

/// <summary>From a scan to labels.</summary>
internal static class Segmenter
{
    // Phases whose blurred greys scatter by more than this share of their contrast run into each other.
    private const double MostScatter = 0.15;

    /// <summary>
    /// The memory for the scan, a plug's box of it, the greys without artefacts and filtered, as much again for the threads, and the labels.
    /// </summary>
    public static long BytesNeeded(GridSize size, SampleType type) => size.Count * ((2 * type.Bytes()) + (3 * sizeof(float)) + 1);

    /// <summary>Without a rule, greys get a label for each phase that their flat voxels show, and labels stay as they are.</summary>
    public static Segmentation Segment(RockScan rock, ThresholdRule? rule, Work work)
    {
        var scan = rock.Filtered(levelledFirst: rule is null, work);
        if (rule is null)
            return scan.Levelled is { } levelled ? ByPhases(scan, levelled.Reading.Phases, work) : KeepLabels(scan, work);
        if (rock.Options.IsPart && rule.Greys is { } settled)
            return new(scan, Thresholds.Apply(scan.Slab, settled, work), settled, []);
        if (scan.Histogram.Range.IsConstant)
            throw Constant(scan.Histogram);

        var levels = rock.IsGrey ? new GreyLevels(scan.Histogram) : null;
        var thresholds = rule.Find(scan.Histogram, levels?.Rock, rock.IsGrey ? rock.Histogram.Spacing() : 0);
        var doubts = levels is null ? [] : ThresholdWarnings.About(rule, thresholds, levels, scan, work);
        return new(scan, Thresholds.Apply(scan.Slab, thresholds, work), thresholds, doubts);
    }

    public static InputException Constant(Histogram histogram) => new(
        Invariant($"The image is constant: every voxel is {histogram.Range.Min}, so there is nothing to segment. ") +
        "Check the file and --crop, or add --content labels if it is one phase.");

    private static Segmentation ByPhases(FilteredGreys scan, GreyPhases phases, Work work)
    {
        double[] thresholds = [.. phases.All.Zip(phases.All.Skip(1), (darker, brighter) => Show.Rounded((darker.Grey + brighter.Grey) / 2, 7))];
        LabelVolume? hosts = null;
        if (scan.Rock.Options.Whole?.Thresholds is { } ofWhole)
            thresholds = [.. ofWhole];
        else if (phases.Main == 1)
        {
            (hosts, double porosity) = scan.Hosts(work);
            thresholds[0] = KeepingPorosity(scan, phases, porosity);
        }
        string[] warnings = phases.All.Count == 1 ? ["The scan shows one phase and noise, and was taken for solid throughout."]
            : phases.Scatter > MostScatter * phases.Contrast && phases.Contrast > 0
            ? ["The phases of the scan run into each other, so the threshold is poorly defined. " + ThresholdWarnings.WayOut]
            : [];
        var labels = scan.Label(thresholds, work, hosts);
        labels.PoreIsAssumed = true;
        return new(scan, labels, thresholds, warnings);
    }

    // Midway between pore and solid, a threshold loses the narrow pores. It is moved to give the porosity of the greys, but not so far
    // that microporous grains would become pore.
    private static double KeepingPorosity(FilteredGreys scan, GreyPhases phases, double porosity)
    {
        double pore = phases.All[0].Grey;
        double matching = Thresholds.Matching(scan.Histogram, Math.Clamp(porosity, 0, 1));
        return Show.Rounded(Math.Clamp(matching, pore + (0.3 * phases.Contrast), pore + (0.7 * phases.Contrast)), 7);
    }

    private static Segmentation KeepLabels(FilteredGreys scan, Work work)
    {
        double[] values = StoredLabels.Values(scan.Histogram);
        List<string> warnings = [];
        if (!values.All(StoredLabels.Fits))
        {
            warnings.Add("Labels run from 0 to 255, so the stored values were renumbered: " +
                Wording.List([.. values.Select((value, label) => Invariant($"{value:G7} is {label}"))]) + ".");
        }
        if (values.Length == 1)
            warnings.Add(Invariant($"The image is constant: every voxel is {values[0]:G7}. It was taken for one phase."));
        return new(scan, StoredLabels.Read(scan.Slab, values, work), [], warnings);
    }
}
