using DigitalRock.Imaging;

namespace DigitalRock.Segmenting;

/// <summary>A scan's greys after the filter, or its stored labels.</summary>
internal sealed record FilteredGreys
{
    private FilteredGreys(RockScan rock, Slab slab, Histogram histogram, SegmentationSummary summary) =>
        (Rock, Slab, Histogram, Summary) = (rock, slab, histogram, summary);

    /// <summary>What was done so far.</summary>
    public SegmentationSummary Summary { get; private init; }

    /// <summary>What the user should know of that.</summary>
    public IReadOnlyList<string> Warnings => Rock.Warnings;

    public RockScan Rock { get; }

    /// <summary>Its grey values, or its stored labels.</summary>
    public Slab Slab { get; }

    /// <summary>Theirs, over the whole scan.</summary>
    public Histogram Histogram { get; }

    /// <summary>What went into the filter, if the scan's artefacts were taken out first.</summary>
    public LevelledScan? Levelled { get; private init; }

    /// <summary>The filter for these greys; null for labels, or where it would change nothing.</summary>
    public static (Filter? Filter, SegmentationSummary Summary) Choose(RockScan rock, Slab greys, Histogram histogram, Work work)
    {
        var options = rock.Options;
        if (!rock.IsGrey)
            return (null, rock.Summary);
        var measured = NoiseLevel.Of(greys, histogram.Range, work);
        var noise = measured with { Sigma = options.Noise ?? measured.Sigma };
        double strength = FilterChoice.Strength(options, noise, new GreyLevels(histogram).Rock.Spread());
        var summary = rock.Summary with { Noise = noise.Sigma };
        return FilterChoice.Create(FilterChoice.Kind(options), strength, noise) is { } filter
            ? (filter, summary with { Filter = FilterChoice.Kind(options), FilterStrength = strength })
            : (null, summary);
    }

    public static FilteredGreys Of(RockScan rock, Slab greys, Histogram histogram, Work work)
    {
        var (filter, summary) = Choose(rock, greys, histogram, work);
        if (filter is null)
            return new(rock, greys, histogram, summary);
        var filtered = greys.HeldBy(filter.Apply(greys, standIn: (float)histogram.Quantile(0.01), work));
        return new(rock, filtered, Histogram.Of(filtered, work), summary);
    }

    public FilteredGreys Of(LevelledScan levelled) =>
        this with { Levelled = levelled, Summary = Summary with { Greys = GreySummary.Of(levelled.Reading) } };

    /// <summary>For a <see cref="Levelled"/> scan with several phases, each voxel's solid, and the porosity that its greys give.</summary>
    public (LabelVolume Hosts, double Porosity) Hosts(Work work)
    {
        var phases = Levelled!.Reading.Phases;
        float[] greys = [.. phases.All.Select(phase => (float)phase.Grey)];
        var (hosts, solids, _) = SolidShares.HostsOf(Levelled, new([greys[0]], greys[1..], Math.Max(phases.Main - 1, 0)), work);
        return (hosts, 1 - solids.Sum());
    }

    /// <summary>
    /// The labels for these thresholds. Among phases that were found by their flat voxels, a voxel gets the one that is flat nearest to it,
    /// and the first threshold says how far towards that it must lie from the pore. So an edge never becomes a phase of its own.
    /// </summary>
    /// <remarks>If its <see cref="Hosts"/> are at hand, they become the labels.</remarks>
    public LabelVolume Label(IReadOnlyList<double> thresholds, Work work, LabelVolume? hosts = null)
    {
        if (Levelled?.Reading.Phases is not { } phases || phases.All.Count == 2)
            return Thresholds.Apply(Slab, thresholds, work);
        if (phases.All.Count == 1)
            return Thresholds.Apply(Slab, [], work, [1]);
        float[] greys = [.. phases.All.Select(phase => (float)phase.Grey)];
        var labels = hosts ?? Hosts(work).Hosts;
        Thresholds.ApplyWithin(labels, Slab,
            [.. greys[1..].Select(grey => float.Lerp(greys[0], grey, ((float)thresholds[0] - greys[0]) / (greys[1] - greys[0])))], work);
        return labels;
    }
}
