using DigitalRock.Export;
using DigitalRock.Fem;
using DigitalRock.Materials;
using DigitalRock.Physics;
using DigitalRock.Resolution;

namespace DigitalRock;

/// <summary>A solved rock. It keeps its labels, so that its fields can still be computed.</summary>
public sealed record Homogenized
{
    internal Homogenized(SolvedMesh solved, Connectivity connectivity) => (Solved, Connectivity) = (solved, connectivity);

    /// <summary>The share of the volume that is dry pore or fluid.</summary>
    public double Porosity => Solved.Phases.Porosity;

    /// <summary>The bulk density.</summary>
    public double DensityGCm3 => Solved.Phases.DensityGCm3;

    /// <summary>K, as the Voigt average of the stiffness.</summary>
    public double BulkModulusGpa => StiffnessGpa.Voigt.BulkGpa;

    /// <summary>G, as the Voigt average of the stiffness.</summary>
    public double ShearModulusGpa => StiffnessGpa.Voigt.ShearGpa;

    /// <summary>The whole tensor.</summary>
    public Stiffness StiffnessGpa => Solved.Solution.Stiffness;

    /// <summary>Whether the solver reached the tolerance. If not, the moduli must not be used.</summary>
    public bool Converged => Solved.Solution.Converged;

    /// <summary>The solver's relative error that is left. It says nothing of the scan's resolution or segmentation.</summary>
    public double EstimatedError => Solved.Solution.EstimatedError;

    /// <summary>Which solid carries a load, and which pores are connected.</summary>
    public Connectivity Connectivity { get; }

    /// <summary>The grain contacts that the moduli include; null for welded grains.</summary>
    public ContactsResult? Contacts { get; internal init; }

    /// <summary>The plain answer, where <see cref="HomogenizeOptions.Subvoxel"/> has put the corrected one in its place; else null.</summary>
    public SegmentedResult? Segmented { get; internal init; }

    /// <summary>What may make the moduli wrong, from this stage and all before it.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>What was assumed for want of an option.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal SolvedMesh Solved { get; }

    internal double Seconds { get; init; }

    /// <summary>Solves once more, and writes displacement, strain and stress to <c>fields.vti</c> in a folder, at 69 bytes a voxel.</summary>
    public FieldsResult WriteFields(string folder, FieldLoad load = FieldLoad.Zz, Work? work = null)
    {
        using var culture = new InvariantCulture();
        AtomicFile.RequireWritable(folder);
        return WriteFields(new FieldOptions(load, folder, new ExportLimit(double.PositiveInfinity)), work ?? Work.Default);
    }

    internal FieldsResult WriteFields(FieldOptions fields, Work work) =>
        FieldStage.Write(fields, Solved.Subvoxel.Rock.Apply(Solved.Mesh), Solved.Solver, Solved.Device, work);
}

/// <summary>What was solved and how, for the stages that solve it again.</summary>
internal sealed record SolvedMesh(
    VoxelMesh Mesh, PhaseTable Phases, Solution Solution, SolverOptions Solver, IDevice Device, SubvoxelStage Subvoxel);
