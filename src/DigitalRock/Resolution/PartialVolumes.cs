using System.Collections.Concurrent;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Materials;
using DigitalRock.Modelling;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Resolution;

/// <summary>A scan's greys, read as the share of solid in each voxel, and the rock that those shares make.</summary>
internal sealed record PartialVolumes(LevelledScan Scan, PhaseRoles Roles, LabelMaterials Materials, GreyEnds Ends, SolidShares Solid)
{
    // The law was fitted on no scan with more noise than this share of the contrast.
    private const double MostNoise = 0.35;

    // Where the deepest pores are more pointed than this, their grey may be off by more, and the porosity with it.
    private const double MostPoreSlope = 0.17, NotablePorosity = 0.01;

    // If a measured porosity leaves this much solid in the darkest pores, it is more likely to be wrong than they are.
    private const double MostSolidInPores = 0.5;

    // Half of the labels are left free, for grain contacts.
    private const int MostLabels = 127;

    // A voxel that bears less than this is no part of the frame.
    private const double LeastInFrame = 0.1;

    /// <summary>How far the grey of the pore may be off, as a share of the contrast.</summary>
    public double PoreDoubt { get; private init; }

    /// <summary>The share of the grains that is mineral. It is under 1 where they must hold pores that leave no trace in the greys.</summary>
    public double Compactness { get; private init; } = 1;

    public double Porosity => 1 - (Compactness * MineralShare(Solid.Solids));

    /// <summary>What the law is told of the scan as a whole.</summary>
    public float[] Measures => ShapeMeasures.Of(Scan.Reading.Phases, Ends.Contrast);

    /// <summary>The steps of the share that bears load. Minerals with the same moduli share their labels.</summary>
    public int Steps => MostLabels / Minerals.Length;

    public Moduli[] Minerals { get; } = [.. Roles.MineralLabels.Select(label => Materials[label].Moduli).Distinct()];

    public Moduli Fill => Materials[Roles.PoreLabel].Moduli;

    // Those of the minerals without their unseen pores, as --pure-greys would give them.
    private double[] PureGreys =>
        [.. Ends.Minerals.Select(grey => Ends.Pores[0] + (((double)grey - Ends.Pores[0]) / Compactness))
            .Concat(Ends.Pores.Select(grey => (double)grey)).Order()];

    /// <summary>Null unless the scan has both pores and solid.</summary>
    /// <param name="scan">The greys.</param>
    /// <param name="thresholds">Where the user has asked for classes of grey, what parts them; else null.</param>
    /// <param name="materials">What the labels are made of.</param>
    /// <param name="options">What is known of the rock.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static PartialVolumes? Of(
        LevelledScan scan, IReadOnlyList<double>? thresholds, LabelMaterials materials, SubvoxelOptions options, Work work)
    {
        var (phases, roles) = (scan.Reading.Phases, new PhaseRoles(scan.Reading.Phases, thresholds, materials, options));
        if ((options.Whole?.Ends ?? roles.Ends) is not { } ends)
            return null;
        if (phases.Noise > MostNoise * Math.Abs(ends.Contrast))
        {
            throw roles.Refusal(
                $"The noise is {Show.Percent(phases.Noise / Math.Abs(ends.Contrast), 2)} of the contrast, too much to tell a voxel's share of solid.",
                "To lower it, merge voxels: --bin 2", "To filter and threshold the scan as it is: --threshold auto");
        }

        if (options.Whole is { Ends: not null } whole)
            return new(scan, roles, materials, ends, SolidShares.Of(scan, ends, work)) { Compactness = whole.Compactness };

        // Grains that are darker than the pure grey that was given for them are porous throughout.
        float grains = (float)phases.All[phases.Main].Grey, compactness = ends.Minerals.Length == 1 ? (grains - ends.Pores[0]) / ends.Contrast : 1;
        if (options.PureGreys is null || compactness is not (> 0.3f and < 1))
            compactness = 1;
        else
            ends = ends with { Minerals = [grains] };
        var read = new PartialVolumes(scan, roles, materials, ends, SolidShares.Of(scan, ends, work)) { Compactness = compactness };
        if (options.TotalPorosity is { } measured)
            return read.Meeting(measured, poreIsKnown: phases.PoreSlope == 0 || options.PureGreys is not null, work);
        double doubt = options.PureGreys is null ? phases.PoreSlope : 0;
        bool isTooCoarse = (phases.IsAllEdges && options.PureGreys is null) || (doubt > MostPoreSlope && doubt * read.Porosity > NotablePorosity);
        return !isTooCoarse ? read with { PoreDoubt = doubt }
            : throw roles.Refusal("The scan is too coarse for pores and grains to reach their pure greys, so the porosity cannot be told.",
                "Give a measured one: --total-porosity P", "Or the greys of air and of the mineral: --pure-greys GREY,GREY");
    }

    /// <summary>The same scan between other greys.</summary>
    public PartialVolumes Between(GreyEnds ends, Work work) => this with { Ends = ends, Solid = SolidShares.Of(Scan, ends, work) };

    /// <summary>A voxel of which this share bears load has the upper Hashin–Shtrikman moduli: its solid is taken as well joined.</summary>
    public static Moduli ModuliOf(Moduli grain, double bearing, Moduli fill) =>
        bearing >= 1 ? grain : Bounds.HashinShtrikmanUpper(new(bearing, grain), new(1 - bearing, fill));

    /// <summary>The share that bears load in a voxel of the model.</summary>
    public double BearingOf(int label) => BearingOf(label, Steps);

    /// <summary>The label of the commonest phase with the mineral in such a voxel.</summary>
    public int PhaseOf(int label) => Roles.MineralLabels.Zip(Solid.Solids)
        .MaxBy(phase => Materials[phase.First].Moduli == Minerals.ElementAtOrDefault((label - 1) / Steps) ? phase.Second : -1).First;

    /// <summary>The rock that the law makes of the shares. It is not applied again if its <paramref name="labels"/> are known.</summary>
    public VoxelModel ToModel(BearingLaw law, Work work, LabelVolume? labels = null)
    {
        var (minerals, steps) = (Minerals, Steps);
        int[] before = [.. Roles.MineralLabels.Select(label => steps * Array.IndexOf(minerals, Materials[label].Moduli))];
        var recipe = Recipe(minerals, steps, Fill, Compactness);
        Moduli[] table = [.. Enumerable.Range(0, (minerals.Length * steps) + 1).Select(label => recipe(label, same => same))];
        double[] solids = [.. Solid.Solids.Select(share => Compactness * Math.Max(share, 0))];
        var composition =
            PhaseTable.Of(Materials, Roles.MineralLabels.Zip(solids, (label, share) => (label, share / Math.Max(solids.Sum(), 1))), Roles.PoreLabel);
        var error = new LikelyError(law.Error, this, composition.Mineral);
        double MineralGpa(Moduli moduli) => Roles.MineralLabels.Select(label => Materials[label]).First(material => material.Moduli == moduli)
            .MineralGpa;
        double[]? swelling = composition.SwellsUnevenly ? [0, .. minerals.SelectMany(moduli => Enumerable.Repeat(MineralGpa(moduli), steps))] : null;
        labels ??= law.Apply(Solid, Measures, before, steps, work);
        return new(VoxelMesh.Of(labels, table) with { MineralsGpa = swelling, Recipe = recipe }, composition)
        {
            // Labels beyond the table are those of grain contacts.
            Frame = new(label => label >= table.Length || BearingOf(label) >= LeastInFrame),
            Correction = new(SubvoxelMethod.PartialVolumes, PureGreys) { Extremes = error.Extremes },
            Warnings = [.. composition.PoreWarnings()],
            Notes = Micropores.Notes((1 - Compactness) * MineralShare(Solid.Solids)),
        };
    }

    private static double BearingOf(int label, int steps) => label == 0 ? 0 : BearingLaw.Bearing(((label - 1) % steps) + 1, steps);

    // The moduli of each label. It is static because the model keeps it, and must not keep the greys.
    private static Func<int, Func<Moduli, Moduli>, Moduli> Recipe(Moduli[] minerals, int steps, Moduli fill, double compactness)
    {
        ConcurrentDictionary<(Moduli Mineral, Moduli Fill), Moduli> grains = [];
        Moduli Grain(Moduli mineral, Moduli inPores) => compactness < 1
            ? grains.GetOrAdd((mineral, inPores), _ => Micropores.InGrains(mineral, 1 - compactness, inPores))
            : mineral;
        return (label, change) => label == 0
            ? change(fill)
            : ModuliOf(Grain(change(minerals[(label - 1) / steps]), change(fill)), BearingOf(label, steps), change(fill));
    }

    private double MineralShare(IEnumerable<double> solids) =>
        solids.Zip(Roles.MineralLabels, (share, label) => share * (1 - Materials[label].Microporosity)).Sum();

    // A blur keeps the mean grey. So where the scan shows too much pore, its darkest voxels are not yet pure pore. Where it shows too
    // little, fringes have darkened them a little, or else the grains hold pores too fine to see.
    private PartialVolumes Meeting(double porosity, bool poreIsKnown, Work work)
    {
        double least = 1 - MineralShare(Solid.Hosted), shown = 1 - MineralShare(Solid.Solids);
        if (porosity <= least)
            throw SubvoxelOptions.LessThanMaterialsHold(porosity, least);
        if (shown >= 1)
            throw new InputException("The scan shows no solid, so --total-porosity cannot be met. Check --crop and --pure-greys.");

        // The share of pore in a voxel goes inversely as the contrast.
        double stretch = Math.Max((shown - least) / (porosity - least), poreIsKnown ? 1 : 1 - Scan.Reading.Phases.PoreSlope);
        if (1 - (1 / stretch) > MostSolidInPores)
        {
            throw Roles.Refusal(
                Invariant($"The scan shows a porosity of {shown:0.000}. At a total porosity of {porosity}, ")
                    + Invariant($"its darkest pores would be {1 - (1 / stretch):0%} solid."),
                "Check --total-porosity, and whether a darker mineral needs a --phase of its own.");
        }
        var ends = Ends with { Pores = [.. Ends.Pores.Select(grey => grey - (float)((stretch - 1) * Ends.Contrast))] };
        var stretched = stretch == 1 ? this : Between(ends, work);
        return stretched with { Compactness = (1 - porosity) / MineralShare(stretched.Solid.Solids) };
    }
}
