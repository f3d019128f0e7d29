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

    public GridSize Size => Labels.Size with { Z = WholeDepth ?? Labels.Size.Z };

    /// <summary>The mesh of labels that ranks may share. Every rank must call it.</summary>
    public static VoxelMesh Of(LabelVolume labels, IReadOnlyList<Moduli> materials) =>
        new(labels, materials) { WholeDepth = labels.Ranks?.Place(labels.Size.Z).Depth };

    public Moduli Material(int label) => label < Materials.Count ? Materials[label] : default;

    /// <summary>The labels that resist shear, which leaves out pores and fluids.</summary>
    public LabelSet Solid() => new(label => Material(label).ShearGpa > 0);
}
