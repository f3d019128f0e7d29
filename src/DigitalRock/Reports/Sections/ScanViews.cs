using DigitalRock.Charts;
using DigitalRock.Imaging;
using DigitalRock.Pictures;
using DigitalRock.Segmenting;

namespace DigitalRock.Reports;

/// <summary>What a report shows of the voxels at each stage. A scan that came labelled has its labels alone.</summary>
internal sealed record ScanViews(Preview Labels)
{
    /// <summary>Null where the fields will give one.</summary>
    public Drawing? CutAway { get; init; }

    public Overview? Overview { get; init; }

    public Preview? Scan { get; init; }

    /// <summary>Null unless artefacts were taken out.</summary>
    public Preview? Levelled { get; init; }

    public Preview? Filtered { get; init; }

    /// <summary>That of the greys that were segmented, or read as shares of solid.</summary>
    public Histogram? Histogram { get; init; }

    /// <summary>The share of solid in each voxel, and the share that bears load; null unless the moduli come from them.</summary>
    public Preview? Solid { get; init; }

    /// <inheritdoc cref="Solid"/>
    public Preview? Bearing { get; init; }

    /// <summary>Null unless each voxel's K and G were given, in place of a scan.</summary>
    public (Preview Bulk, Preview Shear)? Moduli { get; init; }

    /// <summary>The rock that is solved. A voxel of greys is as solid as the share of it that bears load, and has its mineral's colour.</summary>
    public static Drawing CutAwayOf(RockModels models, Work work)
    {
        var (labels, phases) = (models.Rock.Mesh.Labels, models.Rock.Phases);
        if (models.Shares is not { } shares)
            return RockPicture.Of(labels, phases, work);
        var palette = Hues.Palette(phases);
        return RockPicture.Of(labels, shares.BearingOf, [.. palette.Select((_, label) => palette[shares.PhaseOf(label)])], work);
    }

    /// <summary>From a scan and its labels, its shares of solid, or both.</summary>
    public static ScanViews Of(RockScan rock, Segmentation? labels, RockModels? models = null, Work? work = null)
    {
        var shares = models?.Shares;
        var solid = shares is null ? null : Preview.Of(shares.Solid.Shares);
        float Label(float share, float host) => share > 0.5f ? shares!.Roles.MineralLabels[(int)host] : shares!.Roles.PoreLabel;
        var phases = labels is not null ? Preview.Of(labels.Labels) : solid!.With(Preview.Of(shares!.Solid.Hosts), Label);
        if (!rock.IsGrey)
            return new(phases) { Overview = rock.Overview };

        var levelled = (shares?.Scan ?? labels!.Scan.Levelled) is { Reading.Corrections.Count: > 0 } corrected ? corrected.Greys : null;
        return new(phases)
        {
            Overview = rock.Overview,
            Scan = Preview.Of(rock.Slab),
            Levelled = levelled is null ? null : Preview.Of(levelled),
            Filtered = labels is { Summary.Filter: not FilterKind.None } ? Preview.Of(labels.Scan.Slab) : null,
            Histogram = labels?.Scan.Histogram ?? (levelled is null ? rock.Histogram : Histogram.Of(levelled, work ?? Work.Default)),
            Solid = solid,
            Bearing = solid?.With(Preview.Of(models!.Rock.Mesh.Labels), (_, label) => (float)shares!.BearingOf((int)label)),
        };
    }
}
