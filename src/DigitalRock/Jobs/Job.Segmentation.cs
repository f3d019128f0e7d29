using DigitalRock.Jobs;
using DigitalRock.Segmenting;

namespace DigitalRock;

public sealed partial record Job
{
    /// <summary>Whether the voxels are grey values or labels.</summary>
    [JobKey(JobGroup.Filter, "", "What the voxels hold; labels are neither filtered nor renumbered")]
    public VoxelContent Content { get; init; }

    /// <summary>What is done about air, a holder or a mask around the rock.</summary>
    [JobKey(JobGroup.Filter, "",
        "A plug or chip is cut to the largest box inside the rock, or the scan is kept whole; auto cuts, unless --crop has chosen the rock")]
    public PlugHandling Plug { get; init; }

    /// <summary>How many voxels along each axis are merged into one, before filtering.</summary>
    [JobKey(JobGroup.Filter, "N", "Merge each NxNxN voxels into one, before filtering", Minimum = 1)]
    public int Bin { get; init; } = 1;

    /// <summary>The filter for a greyscale scan; <see cref="FilterKind.Diffusion"/> if null.</summary>
    [JobKey(JobGroup.Filter, "", "The filter before greys are segmented; diffusion if absent. Naming one solves the labels as they are")]
    public FilterKind? Filter { get; init; }

    /// <summary>The filter's strength, in the unit that each <see cref="FilterKind"/> names; from the noise if null.</summary>
    [JobKey(JobGroup.Filter, "NUMBER",
        "Steps of diffusion, radius of eps or median, h/noise of nlm, sigma of gaussian; from the noise if absent", Minimum = 0)]
    public double? FilterStrength { get; init; }

    /// <summary>The standard deviation of the noise in grey values, after any binning; measured if null.</summary>
    [JobKey(JobGroup.Filter, "GREY", "The noise's standard deviation; measured if absent", Minimum = 0)]
    public double? Noise { get; init; }

    /// <summary>
    /// <c>auto</c>, <c>otsu</c>, <c>valley</c>, <c>porosity=0.21</c>, or grey values such as <c>90</c> or <c>90,140</c>, each the brightest
    /// of its class. If null, labels stay as they are, and greys get <c>auto</c> where labels are wanted.
    /// </summary>
    [JobKey(JobGroup.Segmentation, "auto|otsu|valley|porosity=P|GREY[,GREY]",
        "Segment greys into labels 0, 1, ... by brightness, and use those as they are")]
    public string? Threshold { get; init; }

    /// <summary>How many classes <c>otsu</c> or <c>valley</c> finds; 2 if null. Without a <see cref="Threshold"/>, it asks for <c>otsu</c>.</summary>
    [JobKey(JobGroup.Segmentation, "N",
        "How many classes otsu or valley finds, such as 4 for pore, clay, grain and dense mineral; 2 if absent", Minimum = 2)]
    public int? Classes { get; init; }

    /// <summary>Where a study solves a part of a scan, what it found in the whole.</summary>
    internal WholeScan? Whole { get; init; }

    internal FilterOptions ToFilterOptions() =>
        new FilterOptions { Content = Content, Plug = Plug, Bin = Bin, Kind = Filter, Strength = FilterStrength, Noise = Noise, Whole = Whole }
            .For(new LabelMaterials(Solid, Phase));

    internal ThresholdRule? ToThresholdRule() => ThresholdRule.IsAuto(Threshold, Classes) ? null : ThresholdRule.Parse(Threshold, Classes);
}
