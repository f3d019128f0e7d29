using DigitalRock.Imaging;
using DigitalRock.Segmenting;

namespace DigitalRock;

/// <summary>A scan that is ready to be segmented, any number of times.</summary>
public sealed record FilteredScan
{
    private FilteredScan(RockScan rock, Slab slab, Histogram histogram, SegmentationSummary summary) =>
        (Rock, Slab, Histogram, Summary) = (rock, slab, histogram, summary);

    /// <summary>What was done so far.</summary>
    public SegmentationSummary Summary { get; private init; }

    /// <summary>What the user should know of that.</summary>
    public IReadOnlyList<string> Warnings => Rock.Warnings;

    internal RockScan Rock { get; }

    /// <summary>Its grey values, or its stored labels.</summary>
    internal Slab Slab { get; }

    /// <summary>Theirs, over the whole scan.</summary>
    internal Histogram Histogram { get; }

    /// <summary>What went into the filter, if the scan's artefacts were taken out first.</summary>
    internal LevelledScan? Levelled { get; private init; }

    internal static FilteredScan Of(RockScan rock, Slab greys, Histogram histogram, Work work)
    {
        var options = rock.Options;
        if (!rock.IsGrey)
            return new(rock, greys, histogram, rock.Summary);
        var measured = NoiseLevel.Of(greys, histogram.Range, work);
        var noise = measured with { Sigma = options.Noise ?? measured.Sigma };
        double strength = FilterChoice.Strength(options, noise, new GreyLevels(histogram).Rock.Spread());
        var summary = rock.Summary with { Noise = noise.Sigma };
        if (FilterChoice.Create(FilterChoice.Kind(options), strength, noise) is not { } filter)
            return new(rock, greys, histogram, summary);

        var filtered = greys.HeldBy(filter.Apply(greys, standIn: (float)histogram.Quantile(0.01), work));
        return new(rock, filtered, Histogram.Of(filtered, work), summary with { Filter = FilterChoice.Kind(options), FilterStrength = strength });
    }

    internal FilteredScan Of(LevelledScan levelled) =>
        this with { Levelled = levelled, Summary = Summary with { Greys = GreySummary.Of(levelled.Reading) } };

    /// <summary>The greys of a <see cref="Levelled"/> scan with several phases, as shares of all but the darkest.</summary>
    internal SolidShares Shares(Work work)
    {
        var phases = Levelled!.Reading.Phases;
        float[] greys = [.. phases.All.Select(phase => (float)phase.Grey)];
        return SolidShares.Of(Levelled, new([greys[0]], greys[1..], Math.Max(phases.Main - 1, 0)), work);
    }

    /// <summary>
    /// The labels for these thresholds. Among phases that were found by their flat voxels, a voxel gets the one that is flat nearest to it,
    /// and the first threshold says how far towards that it must lie from the pore. So an edge never becomes a phase of its own.
    /// </summary>
    /// <remarks>If its <see cref="Shares"/> are at hand, their hosts become the labels.</remarks>
    internal LabelVolume Label(IReadOnlyList<double> thresholds, Work work, SolidShares? shares = null)
    {
        if (Levelled?.Reading.Phases is not { } phases || phases.All.Count == 2)
            return Thresholds.Apply(Slab, thresholds, work);
        if (phases.All.Count == 1)
            return Thresholds.Apply(Slab, [], work, [1]);
        float[] greys = [.. phases.All.Select(phase => (float)phase.Grey)];
        var labels = (shares ?? Shares(work)).Hosts;
        Thresholds.ApplyWithin(labels, Slab,
            [.. greys[1..].Select(grey => float.Lerp(greys[0], grey, ((float)thresholds[0] - greys[0]) / (greys[1] - greys[0])))], work);
        return labels;
    }
}
