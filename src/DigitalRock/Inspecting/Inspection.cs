using System.Text.Json.Serialization;
using DigitalRock.Imaging;
using DigitalRock.Reports;

namespace DigitalRock.Inspecting;

/// <summary>One bar of a histogram: the grey at its middle, and how many voxels it holds.</summary>
internal sealed record HistogramBar(double Grey, long Voxels);

/// <summary>
/// What <c>inspect</c> finds. The values from <see cref="Segmentation"/> on are null if the scan cannot be segmented.
/// </summary>
internal sealed record Inspection([property: JsonIgnore] Volume CrossSection)
{
    public int FormatVersion { get; } = StoredFile.FormatVersion;

    public required string Format { get; init; }

    /// <summary>The size of the crop, to which all the values belong.</summary>
    public required GridSize Size { get; init; }

    public required GridSize FullSize { get; init; }

    public required string Dtype { get; init; }

    [JsonIgnore]
    public VoxelSize? VoxelSize { get; init; }

    public object? VoxelSizeUm => VoxelSize?.ToJson();

    public double Min { get; init; }

    public double Max { get; init; }

    public double Mean { get; init; }

    /// <summary>The voxels that are NaN or infinite, which the three above leave out.</summary>
    public long NotFinite { get; init; }

    public long SolveMemoryBytes { get; init; }

    public long MemoryLimitBytes { get; init; }

    /// <summary>A crop that could be solved here, if the whole could not.</summary>
    public string? CropThatFits { get; init; }

    /// <summary>The part that was segmented, if the scan is too large to hold.</summary>
    public string? SampleCrop { get; init; }

    public SegmentationSummary? Segmentation { get; init; }

    public IReadOnlyList<HistogramBar>? Histogram { get; init; }

    public double? Porosity { get; init; }

    public IReadOnlyList<PhaseResult>? Phases { get; init; }

    public Connectivity? Connectivity { get; init; }

    [JsonIgnore]
    public Lazy<ScanViews>? Views { get; init; }

    public required IReadOnlyList<string> Notes { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }
}
