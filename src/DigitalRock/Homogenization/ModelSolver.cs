using System.Runtime.CompilerServices;
using DigitalRock.Anisotropy;
using DigitalRock.Fem;
using DigitalRock.Hardware;

namespace DigitalRock.Homogenization;

/// <summary>Solves models on one device, and each of them once, however often it is asked.</summary>
internal sealed class ModelSolver
{
    private readonly ConditionalWeakTable<VoxelMesh, Solution> solved = [];
    private readonly DeviceRequest request;
    private readonly Work work;

    /// <summary>Without a <paramref name="boundary"/>, the fabric of <paramref name="like"/> chooses one.</summary>
    public ModelSolver(SolverOptions options, BoundaryCondition? boundary, DeviceRequest request, VoxelMesh like, Work work)
    {
        (Fabric, Device) = (Fabric.Of(like), Devices.For(request, like));
        (Options, this.request, this.work) = (options with { Boundary = boundary ?? Fabric.Boundary }, request, work);
    }

    public SolverOptions Options { get; }

    public Fabric Fabric { get; }

    public IDevice Device { get; }

    /// <summary>The voxels as they are.</summary>
    public Solution Solve(VoxelMesh mesh) =>
        solved.GetOrAdd(mesh, each => Homogenizer.Solve(each, Options with { WithPorePressure = true }, Device, work));

    /// <summary>The same, times the factors of any extrapolation.</summary>
    public Solution Solve(VoxelModel model) =>
        model.Ungrouped is not null ? GroupingBounds.SolveGroups(model.Mesh, Options, Device, work) : Corrected(Solve(model.Mesh), model);

    /// <summary>The same to three times the tolerance, and without pore pressure: for a step of a search.</summary>
    public Solution Probe(VoxelModel model) => Corrected(Homogenizer.Solve(model.Mesh, Options.Loosened(3), Device, work), model);

    /// <summary>A model's solution, with what is connected in it and what the user should know.</summary>
    public Homogenized Describe(VoxelModel model, Solution solution)
    {
        var (labels, phases) = (model.Mesh.Labels, model.Composition);
        (solution, var grouping) = GroupingBounds.Apply(solution, model, Options, Device, work);
        var connectivity = Connectivity.Of(labels, model.Frame, work, periodic: Options.Boundary == BoundaryCondition.Periodic);
        var (stiffness, gaps) = UnspannedAxes.Apply(solution.Stiffness, Options, phases, connectivity);
        var coarseness = model is { Correction: null, IsFromModuli: false } ? Coarseness.Of(labels, model.Frame, model.Size, work) : default;
        return new Homogenized(model, solution with { Stiffness = stiffness }, this, connectivity)
        {
            Warnings =
            [
                .. SolveWarnings.Unconverged(Options, solution), .. model.Warnings, .. phases.MaterialWarnings(),
                .. gaps is [] ? SolveWarnings.Anisotropy(stiffness) : gaps, .. SolveWarnings.LooseSolid(connectivity),
                .. SolveWarnings.Thin(model.Size), .. coarseness.Warnings, .. grouping.Warnings,
                .. Fabric.Warnings(Options.Boundary),
            ],
            Notes =
            [
                .. phases.Notes(), .. Devices.Notes(request, model.Size, Device), .. model.Notes, .. coarseness.Notes,
                .. grouping.Notes, .. Fabric.Notes(Options.Boundary),
            ],
        };
    }

    private static Solution Corrected(Solution solution, VoxelModel model) => model.Correction is { } correction
        ? correction.Factors.Apply(solution) with { Converged = solution.Converged && correction.Converged }
        : solution;
}
