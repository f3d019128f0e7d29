using DigitalRock.Imaging;

namespace DigitalRock.Resolution;

/// <summary>
/// Which phases of a greyscale scan are pore and which are minerals. A grey cannot tell a lighter mineral from a fluid or from micropores,
/// so where that matters and the user has not said, the scan is refused.
/// </summary>
internal sealed class PhaseRoles
{
    // Rocks fall apart near a porosity of 0.4.
    private const double MostPore = 0.6;

    // A phase that lies this far towards the main mineral's grey is a mineral too, as feldspar is beside quartz.
    private const double NearlySolid = 0.88;

    // Less of a darker phase than this is read as micropores, as clay is, and moves the moduli little whatever it is.
    private const double FewPercent = 0.05;

    // So little of a phase moves nothing, even if it is read as pore.
    private const double Trace = 0.002;

    // A blur of one voxel leaves less than this share of noise that is no coarser than a voxel.
    private const double MostLikeNoise = 0.4;

    private readonly IReadOnlyList<GreyPhase> phases;
    private readonly int[] labels;

    /// <param name="found">The phases that the scan shows.</param>
    /// <param name="thresholds">Where the user has asked for classes of grey, what parts them; else null.</param>
    /// <param name="materials">What the labels are made of.</param>
    /// <param name="options">What is known of the rock.</param>
    public PhaseRoles(GreyPhases found, IReadOnlyList<double>? thresholds, LabelMaterials materials, SubvoxelOptions options)
    {
        phases = options.PureGreys is { } given
            ? found.With([.. given.Select(grey => new GreyPhase(grey))], (float)found.All[found.Main].Grey).All : found.All;
        bool byClass = thresholds is not null && options.PureGreys is null;
        labels = [.. phases.Select(
            (phase, i) => phases.Count == 1 ? 1 : !byClass || i == 0 ? i : Math.Max(thresholds!.Count(grey => phase.Grey > grey), 1))];
        if (!byClass && materials.NamedLabels.Any(label => label > labels[^1]))
        {
            throw Refusal($"--phase names label {materials.NamedLabels.Max()}, but the scan shows no such phase.",
                "Name the phases by these labels, or give each one's grey, as in --pure-greys 40,120,180.");
        }

        if (phases.Count == 1 && found.Scatter > MostLikeNoise * found.Noise && !materials.NamedLabels.Any())
        {
            throw Refusal("The greys have one peak, and vary over more voxels than noise usually does: the pores may be too fine to show.",
                "If there are pores, give the greys of air and of the mineral: --pure-greys GREY,GREY",
                "If there are none: --phase 1:quartz, or another mineral");
        }

        int[] all = [.. Enumerable.Range(0, phases.Count)], solids = [.. all.Where(i => !materials[labels[i]].IsPoreSpace)];
        int[] pores = [.. all.Except(solids)];
        if (solids.Length == 0 || pores.Length == 0)
            return;
        if (materials.ZeroIsPoreByDefault && options.PureGreys is null && phases[0].Share > MostPore)
        {
            throw Refusal($"The darkest phase fills {Show.Percent(phases[0].Share, 2)} of the scan, too much to be the pores of a rock.",
                "If the pores are bright, as with doped brine: --phase 1:pore", "If it has no pores: --phase 0:quartz, or another mineral",
                "If it is that porous: --phase 0:pore");
        }

        int main = options.PureGreys is null && solids.Contains(found.Main) ? found.Main : solids.MaxBy(i => phases[i].Share);
        bool IsNamed(int i) => options.PureGreys is not null || (materials.NamedLabels.Contains(labels[i]) && labels[i] != labels[main]);
        double Solidity(int i) => (phases[i].Grey - phases[pores[0]].Grey) / (phases[main].Grey - phases[pores[0]].Grey);
        if (solids.Where(i => Solidity(i) < 0).Sum(i => phases[i].Share) > Trace)
        {
            throw Refusal("The pore's grey lies between those of two minerals, so the edges between them would pass for pore.",
                "To threshold the scan as it is: --threshold auto");
        }
        if (materials.ZeroIsPoreByDefault && phases[0].Share < Trace
            && Array.FindIndex(solids, i => i > main && !IsNamed(i) && phases[i].Share > FewPercent) is >= 0 and var bright)
        {
            throw Refusal("The darkest phase is only a trace, so the pores may be a bright one.",
                $"If they are: --threshold auto --phase {solids[bright]}:pore", $"If it is a mineral: --phase {solids[bright]}:calcite, by its name");
        }
        int[] porous = [.. solids.Where(i => Solidity(i) < (IsNamed(i) ? 0 : phases[i].IsUniform ? NearlySolid : 1))];
        if (options.TotalPorosity is null
            && Array.FindIndex(porous, i => phases[i] is { IsUniform: true, Share: > FewPercent } or { IsThin: true }) is >= 0 and var at)
        {
            throw Refusal($"Phase {porous[at]} is darker than the grains, and its grey cannot tell what it is.",
                $"If it is a fluid: --phase 0:pore --phase {porous[at]}:pore",
                $"If it is clay or another mineral: --phase {porous[at]}:clay, by its name",
                "If it is microporous grain: --pure-greys " + string.Join(',', all.Except(porous).Select(i => Show.Brief(phases[i].Grey))));
        }

        int[] minerals = [.. solids.Except(porous)];
        Ends = new([.. pores.Select(i => (float)phases[i].Grey)], [.. minerals.Select(i => (float)phases[i].Grey)], Array.IndexOf(minerals, main));
        (MineralLabels, PoreLabel) = ([.. minerals.Select(i => labels[i])], labels[pores[0]]);
    }

    /// <summary>Null unless the scan has both pores and solid.</summary>
    public GreyEnds? Ends { get; }

    /// <summary>The label of each of the minerals.</summary>
    public int[] MineralLabels { get; } = [];

    public int PoreLabel { get; }

    /// <summary>The fact, the phases that were found, and the option for each way to read them.</summary>
    public InputException Refusal(string fact, params string[] readings) => new(string.Join('\n',
    [
        $"{fact} The scan shows:",
        .. phases.Select((phase, i) => $"  label {labels[i]}: grey {Show.Brief(phase.Grey)}, about {Show.Percent(phase.Share, 2)}"),
        .. readings,
    ]));
}
