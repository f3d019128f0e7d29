using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Materials;

/// <summary>
/// The labels that a volume holds, with their materials and shares, and what the user should know of that choice.
/// </summary>
internal sealed class PhaseTable
{
    // Rocks fall apart near a porosity of 0.4, so far more than that suggests that pore and solid are swapped.
    private const double SuspectPorosity = 0.6;

    // A rock with less pore than this would not have been segmented for its pores.
    private const double StrayShare = 0.001;

    // So little of other solids beside the commonest hardly moves the moduli, whatever they are.
    private const double Trace = 0.01;

    private readonly LabelMaterials materials;

    /// <summary>The table for <paramref name="counts"/> voxels of each label.</summary>
    public PhaseTable(LabelMaterials materials, long[] counts)
        : this(materials, Array.ConvertAll(counts, count => (double)count))
    {
    }

    private PhaseTable(LabelMaterials materials, double[] counts)
    {
        this.materials = materials;
        double voxels = counts.Sum();
        Phases =
        [
            .. from label in Enumerable.Range(0, counts.Length)
               where counts[label] > 0
               let material = materials[label]
               select new PhaseResult(label, material.Name, counts[label] / voxels, material.Moduli.BulkGpa,
                   material.Moduli.ShearGpa, material.DensityGCm3)
               { Microporosity = material.Microporosity, Mineral = material.Mineral, HoldsFluid = material.HoldsFluid },
        ];
    }

    public IReadOnlyList<PhaseResult> Phases { get; }

    public LabelSet SolidLabels => materials.SolidLabels;

    /// <summary>The share of the labels that are pore or fluid.</summary>
    public double ResolvedPorosity => Phases.Except(Solids).Sum(phase => phase.Fraction);

    /// <summary>That, and the pores within porous materials.</summary>
    public double Porosity => ResolvedPorosity + Solids.Sum(phase => phase.Fraction * phase.Microporosity);

    public double DensityGCm3 => Phases.Sum(phase => phase.Fraction * phase.DensityGCm3);

    /// <summary>The first label that stands for pore or fluid, whether or not a voxel has it.</summary>
    public int PoreLabel => Enumerable.Range(0, 256).Where(label => materials[label].IsPoreSpace).DefaultIfEmpty(-1).First() is var label and >= 0
        ? label
        : throw new InputException("Every label is a solid, so there is none for the pores. Name one, as in --phase 255:pore.");

    public bool HasFluid => Phases.Any(phase => materials[phase.Label].IsFluid);

    /// <summary>Whether there is a solid, with pores that are all dry.</summary>
    public bool IsDrainedFrame => Porosity > 0 && Solids.Any() && !Phases.Any(phase => phase.HoldsFluid);

    /// <summary>Whether a pore pressure strains its minerals unequally, so that no closed form gives the response.</summary>
    public bool SwellsUnevenly => IsDrainedFrame && Solids.DistinctBy(phase => phase.Solid.Moduli.BulkGpa).Count() > 1;

    public Constituent[] Constituents => [.. Phases.Select(phase => new Constituent(phase.Fraction, phase.Moduli))];

    /// <summary>
    /// The moduli of the solid without its pores: the mean of the Hashin–Shtrikman bounds. Zero if there is none.
    /// </summary>
    public Moduli Mineral => Solids.Sum(phase => phase.Solid.Fraction) is var share and > 0
        ? Bounds.HashinShtrikmanMean([.. Solids.Select(phase => phase.Solid with { Fraction = phase.Solid.Fraction / share })])
        : default;

    public IEnumerable<PhaseResult> Solids => Phases.Where(phase => !materials[phase.Label].IsPoreSpace);

    private PhaseResult[] UnnamedSolids => [.. Solids.ExceptBy(materials.NamedLabels, phase => phase.Label)];

    // Labels 1 and 2, say: one of them is surely the pore, but nothing tells which.
    private bool PoreIsUnknown => Phases.Count > 1 && ResolvedPorosity == 0 && !materials.NamedLabels.Any(label => label == 0 || Holds(label));

    // Why label 0 of a file cannot simply be taken for the pore, if so.
    private string? UnlikelyPore => !materials.ZeroIsPoreByDefault || Phases is not [{ Label: 0, Fraction: var share }, var next, ..] ? null
        : share > 0.5 || (share < StrayShare && Phases.Count > 2 && !materials.NamedLabels.Contains(next.Label))
            ? $"The volume holds {List(Phases)}, and label 0 is too {(share > 0.5 ? "common" : "rare")} to be taken for the pore unasked.\n"
                + $"Say which is the pore: --phase {next.Label}:pore, say; "
                + $"or --phase 0:pore for {(share > 0.5 ? "a foam or a unit cell" : "a tight rock")}."
            : null;

    private string UnknownPore => $"The volume holds {List(Phases)}, but not the pore's label {PoreLabel}.\n"
        + $"Say which is the pore, as in --phase {Phases[0].Label}:pore; if there is none, give a label its material with --phase.";

    public static PhaseTable Of(LabelMaterials materials, LabelVolume labels) => new(materials, labels.Counts());

    /// <summary>The same materials with other shares of the solid labels.</summary>
    public PhaseTable WithSolids(IEnumerable<(int Label, double Fraction)> solids, int pore) => Of(materials, solids, pore);

    /// <summary>The table for these shares of the solid labels. The rest of the volume goes to <paramref name="pore"/>.</summary>
    public static PhaseTable Of(LabelMaterials materials, IEnumerable<(int Label, double Fraction)> solids, int pore)
    {
        double[] fractions = new double[256];
        foreach (var (label, fraction) in solids)
            fractions[label] += fraction;
        fractions[pore] = Math.Max(1 - fractions.Sum(), 0);
        return new PhaseTable(materials, fractions);
    }

    public VoxelMesh Mesh(LabelVolume labels) => PoreIsUnknown || (labels.PoreIsAssumed && UnlikelyPore is not null)
        ? throw new InputException(PoreIsUnknown ? UnknownPore : UnlikelyPore!)
        : VoxelMesh.Of(labels, [.. Enumerable.Range(0, Phases[^1].Label + 1)
            .Select(label => Holds(label) ? materials[label].Moduli : default)]) with
        {
            MineralsGpa = SwellsUnevenly ? [.. Enumerable.Range(0, Phases[^1].Label + 1).Select(label => materials[label].MineralGpa)] : null,
        };

    /// <summary>Warnings about which labels are pore, for every command that reports a porosity.</summary>
    public IEnumerable<string> PoreWarnings()
    {
        if (PoreIsUnknown)
            yield return UnknownPore;
        if (ResolvedPorosity > SuspectPorosity && materials.ZeroIsPoreByDefault)
        {
            yield return Invariant($"The porosity is {Porosity:0.000}, with {List(Phases)}. ")
                + $"Label 0 was taken as the pore; if it is another label, say so: --phase {Math.Max(1, Phases[^1].Label)}:pore.";
        }
        else if (ResolvedPorosity > SuspectPorosity && materials.NamedLabels.Any(label => label != 0))
        {
            yield return Invariant($"The porosity is {Porosity:0.000}, with {List(Phases)}. Check that --phase names the right label as the pore.");
        }
        if (Phases.Count > 2 && UnnamedSolids.Any(phase => phase.Label == 0))
            yield return "Label 0 is taken as solid, since another label is named the pore. If both are pore, add --phase 0:pore.";

        // A rock may have no pores, and one made of greys gives all its pores one label.
        bool MayLack(int label) => materials[label].IsPoreSpace && (label == 0 ? Phases.Count == 1 : Holds(0) && materials.NamedLabels.Contains(0));
        foreach (int label in materials.NamedLabels.Where(label => !Holds(label) && !MayLack(label)))
            yield return $"A phase is given for label {label}, which no voxel has. The volume holds {List(Phases)}.";
    }

    /// <summary>Warnings about the materials, for every command that uses their moduli.</summary>
    public IEnumerable<string> MaterialWarnings()
    {
        if (!materials.NamesSolid && UnnamedSolids.Length > 0 && Solids.Sum(phase => phase.Fraction) - Solids.Max(phase => phase.Fraction) > Trace)
            yield return $"No material is given for {List(UnnamedSolids)}, so quartz is used. "
                + "Name one with --phase LABEL:MATERIAL or --solid.";
        if (Phases.Any(phase => phase.HoldsFluid))
            yield return "Voxels of fluid cannot flow, and stiffen the rock in shear too. "
                + "For the saturated rock at low frequency, leave the pores dry and use --fluid.";
    }

    /// <summary>What was assumed for want of an option.</summary>
    public IEnumerable<string> Notes()
    {
        var (bulk, shear) = Minerals.Quartz.Moduli;
        if (!materials.NamesSolid && UnnamedSolids.Length > 0)
            yield return Invariant($"The solid is taken as quartz (K {bulk}, G {shear} GPa). Name another with --solid.");
        foreach (var phase in Phases.Where(phase => materials[phase.Label].DensityIsAssumed).DistinctBy(phase => phase.Material))
            yield return Invariant($"'{phase.Material}' lacks a density, so the velocities assume {phase.DensityGCm3:0.###} g/cm³.");
    }

    private bool Holds(int label) => Phases.Any(phase => phase.Label == label);

    private static string List(IReadOnlyList<PhaseResult> phases) =>
        (phases.Count == 1 ? "label " : "labels ")
        + string.Join(", ", phases.Take(8).Select(phase => Invariant($"{phase.Label} ({100 * phase.Fraction:0.#}%)")))
        + (phases.Count > 8 ? $" and {phases.Count - 8} more" : "");
}
