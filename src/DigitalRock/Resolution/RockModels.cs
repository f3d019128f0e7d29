using DigitalRock.Imaging;
using DigitalRock.Resolution;
using DigitalRock.Segmenting;

namespace DigitalRock;

/// <summary>The rocks that one scan gives: its labels as they are, and its greys corrected for resolution. It has one or both.</summary>
internal sealed record RockModels(VoxelModel? Segmented, VoxelModel? FromGreys)
{
    /// <summary>The one whose moduli are wanted.</summary>
    public VoxelModel Rock => FromGreys ?? Segmented!;

    /// <summary>The segmentation, if one was made, until its memory is wanted.</summary>
    public Segmentation? Labels { get; init; }

    /// <summary>The shares of solid behind <see cref="FromGreys"/>, until their memory is wanted.</summary>
    public PartialVolumes? Shares { get; init; }

    /// <param name="scan">The voxels.</param>
    /// <param name="labels">Their segmentation; null where the greys alone are wanted.</param>
    /// <param name="materials">What the labels are made of.</param>
    /// <param name="options">Whether to correct, and what is known of the rock.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static RockModels Of(RockScan scan, Segmentation? labels, LabelMaterials materials, SubvoxelOptions options, Work work)
    {
        var classes = labels?.Summary is { Greys: null } byRule ? byRule.Thresholds : null;
        var shares = scan.IsGrey && options.When != Correcting.Never
            ? PartialVolumes.Of(scan.Levelled(work), classes, materials, options, work) : null;
        if (shares is null)
            return new((labels ??= Segmenter.Segment(scan, null, work)).ToModel(materials), null) { Labels = labels };
        var corrected = shares.ToModel(BearingLaw.Fitted, work, options.Whole?.Bearing);
        var segmented = options.When == Correcting.Always ? labels!.ToModel(materials) : null;
        return new(segmented, corrected with { Warnings = [.. scan.Warnings, .. corrected.Warnings] }) { Labels = labels, Shares = shares };
    }
}

/// <summary>From greys to the rock in them.</summary>
public static class GreyModels
{
    /// <summary>
    /// The rock that <c>upscale</c> solves by default: greys corrected for the scanner's artefacts and its resolution, or labels as they are.
    /// </summary>
    /// <param name="volume">The scan.</param>
    /// <param name="materials">Those of its phases, from dark to bright; pore and quartz if null.</param>
    /// <param name="totalPorosity">For greys, a measured porosity that includes the unresolved pores.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The greys cannot tell what the rock is.</exception>
    public static VoxelModel ToModel(this Volume volume, LabelMaterials? materials = null, double? totalPorosity = null, Work? work = null)
    {
        using var culture = new InvariantCulture();
        (materials, work) = (materials ?? new(), work ?? Work.Default);
        var options = SubvoxelOptions.Parse(totalPorosity, null) with { When = Correcting.Greys };
        var models = RockModels.Of(RockScan.Of(volume, new FilterOptions().For(materials), work), null, materials, options, work);
        return models.FromGreys is null && totalPorosity is not null
            ? throw new InputException("A total porosity needs greys that show pores and solid. For labels, use Homogenize.Run with Subvoxel.")
            : models.Rock;
    }
}
