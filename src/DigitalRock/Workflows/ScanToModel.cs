using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Reports;
using DigitalRock.Resolution;
using DigitalRock.Segmenting;

namespace DigitalRock.Workflows;

/// <summary>The rocks of a scan, and no more of its greys than a report shows, if there is to be one.</summary>
internal sealed record ModelledScan(RockModels Models, SegmentationSummary Summary, ScanViews? Views);

/// <summary>The one path from a scan to a model. Every command takes it, as far as it needs to.</summary>
internal static class ScanToModel
{
    /// <summary>Finds the rock in a scan and reads it, unless <paramref name="require"/> refuses it as too large.</summary>
    public static RockScan Read(Settings settings, Scan scan, Action<Box> require, Work work)
    {
        var region = RockRegion.In(scan, settings.Filter, require, work);
        var slab = Cluster.ReadSlab(settings, scan, region, work);
        return new(settings.Filter, region, slab, work, Cluster.Distinct(scan.Warnings, work));
    }

    /// <summary>The work on the greys that does not depend on the materials: artefacts out, and the filter if labels are wanted.</summary>
    public static void Prepare(Settings settings, RockScan rock, Work work)
    {
        if (NeedsLabels(settings, rock))
            rock.Filtered(levelledFirst: settings.Threshold is null, work);
        else
            rock.Levelled(work);
    }

    /// <summary>The segmentation, unless the rock is made of the greys alone.</summary>
    public static Segmentation? Labels(Settings settings, RockScan rock, Work work) =>
        NeedsLabels(settings, rock) ? Segmenter.Segment(rock, settings.Threshold, work) : null;

    public static ModelledScan Model(Settings settings, RockScan rock, bool withViews, Work work)
    {
        var models = RockModels.Of(rock, Labels(settings, rock, work), settings.Materials, settings.Subvoxel, work);
        var summary = models.Labels?.Summary ?? rock.Summary;
        if (models.Shares is { } shares)
            summary = summary with { Greys = GreySummary.Of(shares.Scan.Reading) };

        // Only an error budget goes back to the greys.
        var kept = settings.Budget is null ? models with { Labels = null, Shares = null } : models;
        return new(kept, summary, !withViews ? null
            : ScanViews.Of(rock, models.Labels, models, work) with { CutAway = settings.Fields is null ? ScanViews.CutAwayOf(models, work) : null });
    }

    /// <summary>The labels as they are, for a command that measures or exports them, unless its task would need more memory than there is.</summary>
    public static (VoxelModel Model, SegmentationSummary Summary, IReadOnlyList<string> Notes) Segmented(
        Settings settings, string task, Func<GridSize, long> bytesNeeded, Work work)
    {
        using var scan = settings.OpenScan(work);
        scan.RequireSolvable();
        void Require(Box box) =>
            MemoryLimit.Require(task, box, size => Math.Max(Segmenter.BytesNeeded(size, scan.Type), bytesNeeded(settings.Filter.Binned(size))));
        var labels = Segmenter.Segment(Read(settings, scan, Require, work), settings.Threshold, work);
        return (labels.ToModel(settings.Materials), labels.Summary, scan.Notes);
    }

    private static bool NeedsLabels(Settings settings, RockScan rock) =>
        !rock.IsGrey || settings.Subvoxel.When != Correcting.Greys || settings.Threshold is not null;
}
