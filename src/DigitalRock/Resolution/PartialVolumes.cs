using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Materials;
using DigitalRock.Physics;
using DigitalRock.Segmenting;
using static System.FormattableString;

namespace DigitalRock.Resolution;

/// <summary>A scan's greys, read as the share of solid in each voxel.</summary>
internal sealed class PartialVolumes
{
    // If a measured porosity leaves this much solid in the darkest pores, it is more likely to be wrong than they are.
    private const double MostSolidInPores = 0.3;

    // More porosity than this beyond the labels' may be a darker mineral.
    private const double NotableExcess = 0.03;

    private readonly LabelMaterials materials;
    private readonly SubvoxelOptions options;
    private readonly PureGreys found;
    private readonly SolidShares shares;
    private readonly double unseenPorosity;

    private PartialVolumes(SmoothedGreys greys, IReadOnlyList<double> thresholds, LabelMaterials materials, SubvoxelOptions options, Work work)
    {
        (this.materials, this.options) = (materials, options);
        found = Imaging.PureGreys.Find(greys, thresholds, work);
        PureGreys = options.PureGreys ?? found.Greys;
        if (PureGreys.Count != thresholds.Count + 1)
        {
            throw new InputException($"--pure-greys lists {PureGreys.Count} greys, but the scan has {thresholds.Count + 1} classes. "
                + "Give one for each, or set --classes.");
        }
        shares = SolidShares.Of(greys, thresholds, found, PureGreys, work);
        if (options.TotalPorosity is { } porosity)
        {
            unseenPorosity = porosity - (1 - MineralShare(shares.Solids));
            PureGreys = Matching(porosity);
            shares = SolidShares.Of(greys, thresholds, found, PureGreys, work);
        }
    }

    /// <summary>The grey of the pore and of each mineral.</summary>
    public IReadOnlyList<double> PureGreys { get; }

    private Moduli Fill => materials[0].Moduli;

    /// <summary>
    /// Reads the greys that went into the filter. Null if the scan came labelled, or if its darkest class is not its one kind of pore.
    /// </summary>
    public static PartialVolumes? Of(
        FilteredScan scan, IReadOnlyList<double> thresholds, LabelMaterials materials, SubvoxelOptions options, Work work) =>
        scan.Raw is { } raw && Enumerable.Range(0, thresholds.Count + 1).All(label => materials[label].IsPoreSpace == (label == 0))
            ? new(new SmoothedGreys(raw, scan.Histogram), thresholds, materials, options, work)
            : null;

    /// <summary>The middle slices of the share of solid, from 0 to 1.</summary>
    public Preview Slices(IRanks? ranks)
    {
        Volume Shares(Volume labels)
        {
            var slice = new Volume(labels.Size, SampleType.F32);
            Array.ConvertAll(labels.Planes[0], label => (float)shares[label].Share).CopyTo(slice.Plane<float>(0));
            return slice;
        }
        var (xy, xz, yz) = Preview.Of(shares.Labels, ranks);
        return new Preview(Shares(xy), Shares(xz), Shares(yz));
    }

    /// <summary>The rock that takes the place of the segmented one.</summary>
    public Correction Correct(VoxelMesh segmented, PhaseTable phases)
    {
        // A second reading meets a measured porosity but for the few voxels that it limits differently.
        double solid = shares.Solids.Sum(share => Math.Max(share, 0));
        double scale = options.TotalPorosity is { } porosity ? (1 - porosity) / MineralShare(shares.Solids) : 1;
        scale = Math.Min(scale, 1 / Math.Max(solid, 1e-9));
        var corrected = phases.WithSolids(shares.Solids.Select((share, mineral) => (mineral + 1, scale * Math.Max(share, 0))), pore: 0);
        Correction With(double exponent) => new(segmented with { Labels = shares.Labels, Materials = Table(exponent) }, corrected);
        return With(Micropores.Usual) with
        {
            Summary = new(SubvoxelMethod.PartialVolumes, PureGreys),
            Extremes = [With(Micropores.Softest), With(Micropores.Stiffest)],
            Warnings = [.. Warnings(corrected.Porosity - phases.Porosity)],
            Notes = Micropores.Notes(unseenPorosity),
        };
    }

    private Moduli[] Table(double exponent) =>
    [
        .. from label in Enumerable.Range(0, (shares.Solids.Count * shares.Levels) + 1)
           let voxel = shares[label]
           select Micropores.In(materials[voxel.Mineral + 1].Moduli, 1 - voxel.Share, Fill, exponent),
    ];

    private double MineralShare(IEnumerable<double> solids) => solids.Select((share, i) => share * (1 - materials[i + 1].Microporosity)).Sum();

    // A blur keeps the mean grey, and can only bring the extremes closer. So where the scan shows too much pore, its darkest voxels are
    // not yet pure pore; where it shows too little, its brightest are not yet pure mineral.
    private double[] Matching(double porosity)
    {
        double pore = PureGreys[0], shown = MineralShare(shares.Solids), least = 1 - MineralShare(shares.Hosts);
        if (porosity <= least)
            throw SubvoxelOptions.LessThanMaterialsHold(porosity, least);
        if (shown <= 0)
            throw new InputException("The scan shows no solid, so --total-porosity cannot be met. Check --crop and --pure-greys.");
        if (shown >= 1 - porosity)
            return [.. PureGreys.Select(grey => pore + ((grey - pore) * shown / (1 - porosity)))];

        double Shown(double darker) => MineralShare(shares.Solids.Select((share, i) =>
            shares.Hosts[i] - ((shares.Hosts[i] - share) * (PureGreys[i + 1] - pore) / (PureGreys[i + 1] - pore + darker))));
        double contrast = PureGreys[^1] - pore;
        return [pore - (contrast * Roots.Positive(1e-15, 1e15, darker => Shown(darker * contrast) - (1 - porosity))), .. PureGreys.Skip(1)];
    }

    private IEnumerable<string> Warnings(double excessPorosity)
    {
        if (options is { TotalPorosity: { } porosity, PureGreys: null }
            && (found.Greys[0] - PureGreys[0]) / (PureGreys[1] - PureGreys[0]) is var solid and > MostSolidInPores)
        {
            yield return Invariant($"At a total porosity of {porosity}, the darkest pores of the scan are still {solid:0%} solid. ")
                + "That is right only if no pore is as wide as three voxels. Check --total-porosity.";
        }
        if (options is not { TotalPorosity: null, PureGreys: null })
            yield break;
        if (!found.PoreIsSeen)
        {
            yield return "Hardly any voxel is pure pore, so the grey of the pore is in doubt and the porosity may be too high. "
                + "Give a measured one with --total-porosity.";
        }
        if (excessPorosity > NotableExcess)
        {
            yield return Invariant($"The greys hold {excessPorosity:0.000} more porosity than the labels, which was read as micropores. ")
                + "If it is a darker mineral, give that a class of its own with --classes and --phase.";
        }
    }
}
