using DigitalRock.Jobs;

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
    [JobKey(JobGroup.Filter, "", "The filter for a greyscale scan; diffusion if absent")]
    public FilterKind? Filter { get; init; }

    /// <summary>The filter's strength, in the unit that each <see cref="FilterKind"/> names; from the noise if null.</summary>
    [JobKey(JobGroup.Filter, "NUMBER",
        "Steps of diffusion, radius of eps or median, h/noise of nlm, sigma of gaussian; from the noise if absent", Minimum = 0)]
    public double? FilterStrength { get; init; }

    /// <summary>The standard deviation of the noise in grey values, after any binning; measured if null.</summary>
    [JobKey(JobGroup.Filter, "GREY", "The noise's standard deviation; measured if absent", Minimum = 0)]
    public double? Noise { get; init; }

    /// <summary>
    /// <c>otsu</c>, <c>valley</c>, <c>porosity=0.21</c>, or grey values such as <c>90</c> or <c>90,140</c>, each the brightest of
    /// its class. If null, greys get <c>otsu</c> and labels stay as they are.
    /// </summary>
    [JobKey(JobGroup.Segmentation, "otsu|valley|porosity=P|GREY[,GREY]",
        "The threshold of a greyscale scan, or how to find it; greys up to the first become label 0; otsu if absent")]
    public string? Threshold { get; init; }

    /// <summary>How many classes an automatic <see cref="Threshold"/> finds; 2 if null.</summary>
    [JobKey(JobGroup.Segmentation, "N",
        "How many classes to find, such as 4 for pore, clay, grain and dense mineral; 2 if absent", Minimum = 2)]
    public int? Classes { get; init; }

    /// <summary>Whether a study chose the thresholds on a larger scan, so that this part's own histogram is no reason to doubt them.</summary>
    internal bool ThresholdsAreSettled { get; init; }

    internal FilterOptions ToFilterOptions() => new()
    {
        Content = Content,
        Plug = Plug,
        Bin = Bin,
        Kind = Filter,
        Strength = FilterStrength,
        Noise = Noise,
        Solids = new LabelMaterials(Solid, Phase).SolidLabels,
        NamesPhases = Phase.Count > 0,
        NamesPore = !new LabelMaterials(Solid, Phase).ZeroIsPoreByDefault,
        IsPart = ThresholdsAreSettled,
    };

    internal ThresholdRule? ToThresholdRule() => Threshold is null && Classes is null
        ? null
        : ThresholdRule.Parse(Threshold, Classes) with { IsSettled = ThresholdsAreSettled };
}
