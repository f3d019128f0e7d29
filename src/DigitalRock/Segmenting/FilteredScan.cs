using DigitalRock.Segmenting;

namespace DigitalRock;

/// <summary>
/// A scan that is ready to be segmented, any number of times. Its filter is chosen, and runs when a segmentation first needs it: on the greys
/// as they are for a threshold's rule, and otherwise on those without artefacts.
/// </summary>
public sealed record FilteredScan
{
    internal FilteredScan(RockScan rock, Work work) => (Rock, Summary) = (rock, FilteredGreys.Choose(rock, rock.Slab, rock.Histogram, work).Summary);

    /// <summary>The specimen, the noise and the filter for it.</summary>
    public SegmentationSummary Summary { get; }

    /// <summary>What the user should know of that.</summary>
    public IReadOnlyList<string> Warnings => Rock.Warnings;

    internal RockScan Rock { get; }
}
