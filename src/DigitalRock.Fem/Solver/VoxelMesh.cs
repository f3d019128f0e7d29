using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>The implicit mesh: every voxel is a cubic trilinear element with the moduli of its label.</summary>
/// <param name="Labels">The voxels.</param>
/// <param name="Materials">The moduli of label 0, 1, …; a label beyond the list is pore.</param>
internal sealed record VoxelMesh(LabelVolume Labels, IReadOnlyList<Moduli> Materials)
{
    /// <summary>Where ranks share a volume and the labels are only this rank's slab, the number of planes in the whole.</summary>
    public int? WholeDepth { get; init; }

    /// <summary>
    /// The bulk modulus of the mineral in each label, where pore pressure needs a load case of its own: in a dry rock of several
    /// minerals. Else null. A partial voxel or a contact is softer than its mineral.
    /// </summary>
    public IReadOnlyList<double>? MineralsGpa { get; init; }

    /// <summary>
    /// Where labels are partial voxels or contacts: the moduli of one, if those of the rock's minerals and fluids were changed by a function.
    /// </summary>
    public Func<int, Func<Moduli, Moduli>, Moduli>? Recipe { get; init; }

    public GridSize Size => Labels.Size with { Z = WholeDepth ?? Labels.Size.Z };

    /// <summary>The mesh of labels that ranks may share. Every rank must call it.</summary>
    public static VoxelMesh Of(LabelVolume labels, IReadOnlyList<Moduli> materials) =>
        new(labels, materials) { WholeDepth = labels.Ranks?.Place(labels.Size.Z).Depth };

    public Moduli Material(int label) => label < Materials.Count ? Materials[label] : default;

    /// <summary>The moduli that a label would have in a rock of changed minerals.</summary>
    public Moduli Material(int label, Func<Moduli, Moduli> change) =>
        Recipe is not null && label < Materials.Count ? Recipe(label, change) : change(Material(label));

    /// <summary>1/Kₛ of a label; 0 for a pore, or if <see cref="MineralsGpa"/> is null.</summary>
    public double MineralCompliance(int label) => MineralsGpa is not null && Material(label) != default ? 1 / MineralsGpa[label] : 0;

    /// <summary>The labels that resist shear, which leaves out pores and fluids.</summary>
    public LabelSet Solid() => new(label => Material(label).ShearGpa > 0);
}
