using DigitalRock.Export;
using DigitalRock.Fem;
using DigitalRock.Homogenization;
using DigitalRock.Modelling;
using DigitalRock.Physics;

namespace DigitalRock;

/// <summary>A solved rock. It keeps its model, so that its fields can still be computed.</summary>
public sealed record Homogenized
{
    internal Homogenized(VoxelModel model, Solution solution, ModelSolver solver, Connectivity connectivity) =>
        (Model, Solution, Solver, Connectivity) = (model, solution, solver, connectivity);

    /// <summary>What was solved.</summary>
    public VoxelModel Model { get; }

    /// <summary>The share of the volume that is dry pore or fluid.</summary>
    public double Porosity => Model.Porosity;

    /// <summary>The bulk density.</summary>
    public double DensityGCm3 => Model.DensityGCm3;

    /// <summary>K, as the Voigt average of the stiffness.</summary>
    public double BulkModulusGpa => StiffnessGpa.Voigt.BulkGpa;

    /// <summary>G, as the Voigt average of the stiffness.</summary>
    public double ShearModulusGpa => StiffnessGpa.Voigt.ShearGpa;

    /// <summary>The whole tensor.</summary>
    public Stiffness StiffnessGpa => Solution.Stiffness;

    /// <summary>How it varies with direction; null without stiffness or mass.</summary>
    public AnisotropyResult? Anisotropy => AnisotropyResult.Of(StiffnessGpa, DensityGCm3);

    /// <summary>The boundary condition that was asked for, or else chosen.</summary>
    public BoundaryCondition Boundary => Solver.Options.Boundary;

    /// <summary>Whether the solver reached the tolerance. If not, the moduli must not be used.</summary>
    public bool Converged => Solution.Converged;

    /// <summary>The solver's relative error that is left. It says nothing of the scan's resolution or segmentation.</summary>
    public double EstimatedError => Solution.EstimatedError;

    /// <summary>Which solid carries a load, and which pores are connected.</summary>
    public Connectivity Connectivity { get; }

    /// <summary>The grain contacts that the moduli include; null for welded grains.</summary>
    public ContactsResult? Contacts { get; internal init; }

    /// <summary>How much each material matters; null without <see cref="HomogenizeOptions.Sensitivity"/>.</summary>
    public IReadOnlyList<PhaseSensitivity>? Sensitivity =>
        Solution.Derivatives is { } derivatives ? PhaseSensitivity.Of(Model, derivatives, StiffnessGpa.Voigt) : null;

    /// <summary>The plain answer, where <see cref="HomogenizeOptions.Subvoxel"/> has put the corrected one in its place; else null.</summary>
    public SegmentedResult? Segmented { get; internal init; }

    /// <summary>What may make the moduli wrong, from this stage and all before it.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>What was assumed for want of an option.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>Where the scan's resolution leaves K and G, if the model was corrected for it; else null.</summary>
    public ModuliRange? ResolutionRange =>
        Model.Correction?.Extremes(StiffnessGpa.Voigt) is [_, ..] extremes ? ModuliRange.Of([StiffnessGpa.Voigt, .. extremes]) : null;

    internal Solution Solution { get; }

    internal ModelSolver Solver { get; }

    /// <summary>Biot's constants, with those that need a fluid if one is given; null unless the rock has a solid and dry pores.</summary>
    public PoroelasticResult? Poroelastic(Material? fluid = null) =>
        PoroelasticResult.FrameOf(Solution, Model.Composition) is { } frame ? PoroelasticResult.Of(frame, fluid?.Moduli.BulkGpa) : null;

    /// <summary>The rock with a fluid in its dry pores; null if it has no solid.</summary>
    /// <exception cref="InputException">It is no fluid, or the rock holds one already.</exception>
    public SaturatedResult? Saturated(Material fluid)
    {
        if (!fluid.IsFluid || Model.Phases.Any(phase => phase.HoldsFluid))
            throw new InputException($"'{fluid.Name}' cannot saturate this rock. Give a fluid with a positive K and G=0, and leave the pores dry.");
        var stiffness = PoroelasticResult.FrameOf(Solution, Model.Composition)?.Saturated(fluid.Moduli.BulkGpa) ?? StiffnessGpa;
        return Model.Composition.Solids.Any() ? new(fluid.Name, stiffness, DensityGCm3 + (Porosity * fluid.DensityGCm3)) : null;
    }

    /// <summary>Solves once more, and writes displacement, strain and stress to <c>fields.vti</c> in a folder, at 69 bytes a voxel.</summary>
    public FieldsResult WriteFields(string folder, FieldLoad load = FieldLoad.Zz, Work? work = null) =>
        WriteFields(folder, FieldStrain.Of(load), work);

    /// <summary>The same under any mean strain: xx, yy, zz, yz, xz and xy, with engineering shears. Tension is positive.</summary>
    public FieldsResult WriteFields(string folder, IReadOnlyList<double> meanStrain, Work? work = null) =>
        WriteFields(folder, FieldStrain.Of(meanStrain), work);

    private FieldsResult WriteFields(string folder, FieldStrain strain, Work? work)
    {
        using var culture = new InvariantCulture();
        AtomicFile.RequireWritable(folder);
        return WriteFields(new FieldOptions(strain, folder, new ExportLimit(double.PositiveInfinity)), work ?? Work.Default);
    }

    // With the factors of an extrapolation in the materials, the fields have about the corrected mean stress.
    internal FieldsResult WriteFields(FieldOptions fields, Work work) => FieldStage.Write(fields,
        Model.Mesh with { Materials = [.. Model.Materials.Select((Model.Correction?.Factors ?? Factors.One).Of)] },
        Model.Frame, Solver.Options, Solver.Device, work);
}

/// <summary>The values from one number to another.</summary>
/// <param name="Low">The least.</param>
/// <param name="High">The greatest.</param>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>How far the farther end lies from zero.</summary>
    internal double Reach => Math.Max(-Low, High);
}

/// <summary>A range of K and one of G.</summary>
/// <param name="BulkModulusGpa">That of K.</param>
/// <param name="ShearModulusGpa">That of G.</param>
public sealed record ModuliRange(Interval BulkModulusGpa, Interval ShearModulusGpa)
{
    internal static ModuliRange Of(Moduli[] all) =>
        new(new(all.Min(each => each.BulkGpa), all.Max(each => each.BulkGpa)), new(all.Min(each => each.ShearGpa), all.Max(each => each.ShearGpa)));
}
