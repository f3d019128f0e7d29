using DigitalRock.Imaging;
using DigitalRock.Segmenting;

namespace DigitalRock;

/// <summary>The labels of a scan. Phases of grey are numbered from 0, from dark to bright; stored labels keep their numbers.</summary>
public sealed record Segmentation
{
    internal Segmentation(FilteredGreys scan, LabelVolume labels, IReadOnlyList<double> thresholds, IEnumerable<string> warnings) =>
        (Scan, Labels, Summary, Warnings) = (scan, labels, scan.Summary with { Thresholds = thresholds }, [.. scan.Warnings, .. warnings]);

    /// <summary>The voxels along each axis, after any cut to the specimen and any binning.</summary>
    public GridSize Size => Labels.Size;

    /// <summary>The filter and the thresholds that were used.</summary>
    public SegmentationSummary Summary { get; }

    /// <summary>What may make the labels wrong.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal LabelVolume Labels { get; }

    /// <summary>What was segmented.</summary>
    internal FilteredGreys Scan { get; }

    /// <summary>The labels of slice z, row by row.</summary>
    public ReadOnlySpan<byte> Slice(int z) => Labels.Plane(z);

    /// <summary>These very voxels as a rock. Without <paramref name="materials"/>, label 0 is the pore and the rest is quartz.</summary>
    public VoxelModel ToModel(LabelMaterials? materials = null)
    {
        using var culture = new InvariantCulture();
        var model = VoxelModel.Of(Labels, materials ?? new());
        return model with { Warnings = [.. Warnings, .. model.Warnings] };
    }
}

/// <summary>How a scan became labels.</summary>
public sealed record SegmentationSummary
{
    /// <summary>What the voxels were found, or said, to hold.</summary>
    public VoxelContent Content { get; init; }

    /// <summary>
    /// The box inside the rock to which the scan was cut, as <c>--crop</c> would give it; null if it was not cut.
    /// </summary>
    public string? PlugCrop { get; init; }

    /// <summary>The standard deviation of the noise before filtering, in grey values; null for labels.</summary>
    public double? Noise { get; init; }

    /// <summary>The filter that ran.</summary>
    public FilterKind Filter { get; init; } = FilterKind.None;

    /// <summary>Its strength, as <c>--filter-strength</c> would give it; null if none ran.</summary>
    public double? FilterStrength { get; init; }

    /// <summary>The brightest grey of each class but the last; empty if labels were left alone.</summary>
    public IReadOnlyList<double> Thresholds { get; init; } = [];

    /// <summary>What the scan's flat voxels showed; null if a threshold was asked for by another rule, or the scan came labelled.</summary>
    public GreySummary? Greys { get; init; }
}

/// <summary>What the flat voxels of a greyscale scan show.</summary>
/// <param name="PureGreys">The grey of each phase without blur or noise, from dark to bright.</param>
/// <param name="Shares">About how much of the scan each fills.</param>
/// <param name="Noise">The standard deviation of the greys within a phase.</param>
/// <param name="BlurVoxels">The standard deviation of the scanner's blur; 0 where fringes or a filter have sharpened the edges.</param>
/// <param name="Corrected">The artefacts that were taken out, in words.</param>
public sealed record GreySummary(
    IReadOnlyList<double> PureGreys, IReadOnlyList<double> Shares, double Noise, double BlurVoxels, IReadOnlyList<string> Corrected)
{
    internal static GreySummary Of(GreyReading reading) => new([.. reading.Phases.All.Select(phase => phase.Grey)],
        [.. reading.Phases.All.Select(phase => phase.Share)], reading.Phases.Noise, reading.Phases.Blur, reading.Artefacts);
}
