using DigitalRock.Imaging;

namespace DigitalRock.Segmenting;

/// <summary>What a study found in a whole scan, and its parts take over. A part may well lie within one grain.</summary>
/// <param name="Region">The voxels that were looked at.</param>
/// <param name="Porosity">That of their labels, which a measured one is to be compared with; null for greys that are not segmented.</param>
internal sealed record WholeScan(Box Region, double? Porosity)
{
    /// <summary>Null unless the greys were read by their flat voxels.</summary>
    public GreyReading? Reading { get; init; }

    /// <summary>Null unless they were read as shares of solid.</summary>
    public GreyEnds? Ends { get; init; }

    /// <summary>The share of the grains that is mineral, with those.</summary>
    public double Compactness { get; init; } = 1;

    /// <summary>Those between the phases of the <see cref="Reading"/>; null if it was not segmented.</summary>
    public IReadOnlyList<double>? Thresholds { get; init; }

    /// <summary>What the law made of its voxels, for a run of them all with the same options; else null.</summary>
    public LabelVolume? Bearing { get; init; }
}

/// <summary>
/// The voxels of the rock as they were scanned: cut to the specimen and binned. What is made of them is kept, since the runs of a sweep
/// share one.
/// </summary>
internal sealed class RockScan
{
    private readonly Lock gate = new();
    private readonly Box box;
    private LevelledScan? levelled;
    private FilteredGreys? asScanned, withoutArtefacts;

    public RockScan(FilterOptions options, RockRegion region, Slab slab, Work work, IEnumerable<string>? earlierWarnings = null)
    {
        FilterChoice.Check(options);
        var histogram = Histogram.Of(slab, work);
        List<string> warnings = [.. earlierWarnings ?? [], .. region.Warnings];
        if (options.Content != VoxelContent.Labels && WrappedGreys.AsSigned(slab, histogram) is { } signed)
        {
            (slab, histogram) = (signed, Histogram.Of(signed, work));
            warnings.Add(
                "The darkest greys were stored as the brightest, as negative ones are when cast to an unsigned type. They were read as negative.");
        }
        IsGrey = !HoldsLabels(options, slab, histogram, work);
        warnings.AddRange(IsGrey ? ScanWarnings.Mask(histogram) : ScanWarnings.StrayPores(histogram, options));
        if (!IsGrey && options.Kind is not (null or FilterKind.None))
            warnings.Add("The volume is already labelled, so it was not filtered. Add --content grey if its values are greys.");

        Slab = options.Bin > 1 ? slab.Bin(options.Bin, labels: !IsGrey, work) : slab;
        Histogram = options.Bin > 1 ? Histogram.Of(Slab, work) : histogram;
        if (Histogram.Missing > 0)
            warnings.Add($"{Histogram.Missing.Grouped()} voxels are NaN or infinite, and were given the lowest label.");
        (Options, box, Overview, Warnings) = (options, region.Box, region.Overview, warnings);
        Summary = new() { Content = IsGrey ? VoxelContent.Grey : VoxelContent.Labels, PlugCrop = region.PlugCrop };
    }

    public FilterOptions Options { get; }

    /// <summary>Its grey values, or its stored labels.</summary>
    public Slab Slab { get; }

    public Histogram Histogram { get; }

    public bool IsGrey { get; }

    public SegmentationSummary Summary { get; }

    /// <summary>Where the specimen lies in the scan; null if it fills it.</summary>
    public Overview? Overview { get; }

    public IReadOnlyList<string> Warnings { get; }

    public static RockScan Of(Volume volume, FilterOptions options, Work work)
    {
        var region = RockRegion.In(volume, options, work);
        return new(options, region, Slab.Whole(region.Read(null, work)), work, volume.Warnings);
    }

    /// <summary>The greys without beam hardening, drift and rings, and the phases that they show.</summary>
    public LevelledScan Levelled(Work work)
    {
        lock (gate)
        {
            return levelled ??= Options.Whole is { Reading: { } reading } whole && box.Within(whole.Region) is var at
                ? reading.OfPart(Slab, at.X0 / Options.Bin, at.Y0 / Options.Bin, at.Z0 / Options.Bin, work)
                : GreyReading.Of(Slab, Histogram.Range.Min, work);
        }
    }

    /// <summary>The filtered greys, of the scan as it is or as it was <see cref="Levelled"/>. Labels are left as they are.</summary>
    public FilteredGreys Filtered(bool levelledFirst, Work work)
    {
        lock (gate)
        {
            if (!levelledFirst || !IsGrey)
                return asScanned ??= FilteredGreys.Of(this, Slab, Histogram, work);
            var scan = Levelled(work);
            // The surveys of the greys leave as much behind as the filter is about to take.
            if (withoutArtefacts is null)
                MemoryLimit.Reclaim(Slab.Size);
            return withoutArtefacts ??= (scan.Reading.Corrections.Count == 0
                ? Filtered(levelledFirst: false, work)
                : FilteredGreys.Of(this, scan.Greys, Histogram.Of(scan.Greys, work), work)).Of(scan);
        }
    }

    // A constant volume passes for one phase only with a value that labels usually have, or with a material for it.
    private static bool HoldsLabels(FilterOptions options, Slab slab, Histogram histogram, Work work)
    {
        bool onePhase = histogram.Range.Min is 0 or 1 or 255 || options.NamesPhases;
        if (options.Content == VoxelContent.Labels)
            return true;
        if (histogram.Range.IsConstant && !options.IsPart && (options.Content == VoxelContent.Grey || !onePhase))
            throw Segmenter.Constant(histogram);
        return options.Content == VoxelContent.Auto && StoredLabels.AreIn(slab, histogram, work);
    }
}
