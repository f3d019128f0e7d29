using DigitalRock.Contacts;
using DigitalRock.Hardware;
using DigitalRock.Homogenization;
using DigitalRock.Resolution;

namespace DigitalRock;

/// <summary>From a model to the stiffness of the rock, by finite elements.</summary>
public static class Homogenize
{
    /// <summary>Solves a model, once. The arguments mean what the properties of <see cref="HomogenizeOptions"/> do.</summary>
    /// <returns>The rock, converged or not: see <see cref="Homogenized.Converged"/>.</returns>
    /// <exception cref="InputException">An argument cannot be used, or the solve would not fit in memory.</exception>
    public static Homogenized Solve(this VoxelModel model, BoundaryCondition? boundary = null, double tolerance = 1e-3,
        int maxIterations = 1000, string device = Devices.Auto, Work? work = null)
    {
        using var culture = new InvariantCulture();
        var options = new HomogenizeOptions { Boundary = boundary, Tolerance = tolerance, MaxIterations = maxIterations, Device = device };
        var solver = options.SolverFor(model.Mesh, work ?? Work.Default);
        return solver.Describe(model, solver.Solve(model));
    }

    /// <summary>
    /// Makes a model of the labels, with any correction for resolution and any contacts, and solves it. Without
    /// <paramref name="materials"/>, label 0 is the pore and the rest is quartz.
    /// </summary>
    /// <inheritdoc cref="Solve"/>
    public static Homogenized Run(Segmentation labels, LabelMaterials? materials = null, HomogenizeOptions? options = null, Work? work = null)
    {
        using var culture = new InvariantCulture();
        (materials, options, work) = (materials ?? new(), options ?? new(), work ?? Work.Default);
        var (subvoxel, contacts) = (options.ToSubvoxelOptions(), options.ToContactStage());
        var models = RockModels.Of(labels.Scan.Rock, labels, materials, subvoxel, work);
        return Run(models, subvoxel, contacts, options.SolverFor(models.Rock.Mesh, work), work);
    }

    /// <summary>One solve, unless labels are extrapolated, contacts are calibrated, or the plain answer is wanted beside the corrected one.</summary>
    internal static Homogenized Run(RockModels models, SubvoxelOptions subvoxel, ContactStage contactStage, ModelSolver solver, Work work)
    {
        bool withBoth = subvoxel.When == Correcting.Always;
        var welded = withBoth && models.FromGreys is null ? LabelExtrapolation.Correct(models.Rock, subvoxel, solver.Solve, work) : models.Rock;
        var (model, solution, contacts) = contactStage.Solve(welded, solver.Options.Boundary, solver.Solve, solver.Probe, work);
        var rock = solver.Describe(model, solution) with { Contacts = contacts };
        if (!withBoth)
            return rock;

        var segmented = contacts?.PutInto(models.Segmented!, work) ?? models.Segmented!;
        var plain = solver.Describe(segmented, solver.Solve(segmented));
        string[] unconverged = plain.Converged || !rock.Converged
            ? []
            : ["The solve of the segmented scan did not converge, so its moduli must not be used. The corrected ones stand."];
        return rock with { Segmented = SegmentedResult.Of(plain), Warnings = [.. rock.Warnings, .. unconverged] };
    }
}
