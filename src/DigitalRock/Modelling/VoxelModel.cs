using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Materials;
using DigitalRock.Modelling;
using DigitalRock.Physics;

namespace DigitalRock;

/// <summary>
/// A rock as the solver takes it: a label for each voxel, and the moduli of each label. It is made from a <see cref="Segmentation"/> or
/// from greys, or from each voxel's moduli.
/// </summary>
public sealed record VoxelModel
{
    internal VoxelModel(VoxelMesh mesh, PhaseTable composition) => (Mesh, Composition, Frame) = (mesh, composition, composition.SolidLabels);

    /// <summary>The voxels along each axis.</summary>
    public GridSize Size => Mesh.Size;

    /// <summary>The moduli of label 0, 1 and so on. A label beyond the list is dry pore.</summary>
    public IReadOnlyList<Moduli> Materials => Mesh.Materials;

    /// <summary>What the rock is made of. A voxel may hold both pore and mineral, so these need not be the labels of the voxels.</summary>
    public IReadOnlyList<PhaseResult> Phases => Composition.Phases;

    /// <summary>The share of the volume that is dry pore or fluid.</summary>
    public double Porosity => Composition.Porosity;

    /// <summary>The bulk density.</summary>
    public double DensityGCm3 => Composition.DensityGCm3;

    /// <summary>What the user should know of how it was made.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>What was assumed for want of an option.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal VoxelMesh Mesh { get; init; }

    internal PhaseTable Composition { get; init; }

    /// <summary>The labels that count as solid where it is asked what is connected.</summary>
    internal LabelSet Frame { get; init; }

    /// <summary>How it was corrected for the scan's resolution; null if it is just its labels.</summary>
    internal Correction? Correction { get; init; }

    /// <summary>Whether the moduli of its voxels were given, so that nothing is known of a scan.</summary>
    internal bool IsFromModuli { get; init; }

    /// <summary>Those moduli, where there are more than labels, and the mesh holds them in groups; else null.</summary>
    internal ModuliMap? Ungrouped { get; init; }

    /// <summary>
    /// A rock from the K and G of each voxel, in GPa; a pore has zeros. Up to 255 different pairs are solved as they are. More are solved in
    /// groups, and <see cref="Homogenized.EstimatedError"/> includes a bound on what that costs.
    /// </summary>
    /// <param name="bulkGpa">The K of each voxel.</param>
    /// <param name="shearGpa">Its G.</param>
    /// <param name="densityGCm3">The density of the whole; if null, solids have that of quartz.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The sizes differ, or a voxel's moduli are those of no material.</exception>
    public static VoxelModel FromModuli(Volume bulkGpa, Volume shearGpa, double? densityGCm3 = null, Work? work = null)
    {
        using var culture = new InvariantCulture();
        return new ModuliMap(bulkGpa, shearGpa).ToModel(densityGCm3, work ?? Work.Default);
    }

    /// <summary>The labels of slice z, row by row.</summary>
    public ReadOnlySpan<byte> Slice(int z) => Mesh.Labels.Plane(z);

    internal static VoxelModel Of(LabelVolume labels, LabelMaterials materials)
    {
        var phases = PhaseTable.Of(materials, labels);
        return new(phases.Mesh(labels), phases) { Warnings = [.. phases.PoreWarnings()] };
    }
}
