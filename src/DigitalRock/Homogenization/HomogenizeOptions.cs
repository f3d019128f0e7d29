using DigitalRock.Contacts;
using DigitalRock.Fem;
using DigitalRock.Hardware;
using DigitalRock.Homogenization;
using DigitalRock.Imaging;
using DigitalRock.Resolution;
using static System.FormattableString;

namespace DigitalRock;

/// <summary>How labels are solved. Each property means what the option of <c>upscale</c> does.</summary>
public sealed record HomogenizeOptions
{
    private static readonly SolverOptions Usual = new();

    /// <summary>The boundary condition. If null it is mixed, or periodic where the scan's fabric is tilted.</summary>
    public BoundaryCondition? Boundary { get; init; }

    /// <summary>The solver's relative error in K, in G, and in each entry of the stiffness against the largest.</summary>
    public double Tolerance { get; init; } = Usual.Tolerance;

    /// <summary>The limit for each load case.</summary>
    public int MaxIterations { get; init; } = Usual.MaxIterations;

    /// <summary>The compute device: <c>auto</c>, <c>cpu</c>, <c>cuda[:N]</c> or <c>opencl[:N]</c>.</summary>
    public string Device { get; init; } = Devices.Auto;

    /// <summary>Whether the moduli are corrected for what the scan does not resolve.</summary>
    public bool Subvoxel { get; init; }

    /// <summary>With <see cref="Subvoxel"/>, a measured porosity that includes the unresolved pores.</summary>
    public double? TotalPorosity { get; init; }

    /// <summary>The share of the grain's moduli that voxels on grain contacts get; grains are welded if null.</summary>
    public double? ContactRatio { get; init; }

    /// <summary>Whether to find <see cref="Homogenized.Sensitivity"/>.</summary>
    public bool Sensitivity { get; init; }

    internal SubvoxelOptions ToSubvoxelOptions() => TotalPorosity is not null && !Subvoxel
        ? throw new InputException("TotalPorosity serves the correction for resolution alone. Set Subvoxel too.")
        : SubvoxelOptions.Parse(TotalPorosity, null) with { When = Subvoxel ? Correcting.Always : Correcting.Never };

    internal ContactStage ToContactStage() => new(ContactOptions.Parse(ContactRatio is null ? null : Invariant($"{ContactRatio}")), null);

    /// <summary>A solver for meshes like this one, unless they would not fit in memory.</summary>
    internal ModelSolver SolverFor(VoxelMesh mesh, Work work)
    {
        if (Tolerance is not (> 0 and < 1) || MaxIterations < 1)
            throw new InputException($"Tolerance lies between 0 and 1, and MaxIterations is at least 1; not {Tolerance} and {MaxIterations}.");
        var options = new SolverOptions { Tolerance = Tolerance, MaxIterations = MaxIterations, WithDerivatives = Sensitivity };
        var request = DeviceRequest.Parse(Device).For(options);
        var solver = new ModelSolver(options, Boundary, request, mesh, work);
        Devices.RequireRoom(request, solver.Device, Box.Whole(mesh.Size), size => size);
        MemoryLimit.Require(
            "Solving", Box.Whole(mesh.Size), size => Devices.HostBytes(request, solver.Device, size, options.PrecisionOn(solver.Device)));
        return solver;
    }
}
