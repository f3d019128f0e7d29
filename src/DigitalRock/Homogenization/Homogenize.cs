using System.Diagnostics;
using DigitalRock.Fem;
using DigitalRock.Hardware;
using DigitalRock.Homogenization;
using DigitalRock.Imaging;
using DigitalRock.Materials;
using DigitalRock.Resolution;

namespace DigitalRock;

/// <summary>From labels and their materials to the stiffness of the rock, by finite elements.</summary>
public static class Homogenize
{
    /// <summary>Solves the six load cases. Without <paramref name="materials"/>, label 0 is the pore and the rest is quartz.</summary>
    /// <returns>The rock, converged or not: see <see cref="Homogenized.Converged"/>.</returns>
    /// <exception cref="InputException">The options cannot be used, or the solve would not fit in memory.</exception>
    public static Homogenized Run(Segmentation labels, LabelMaterials? materials = null, HomogenizeOptions? options = null, Work? work = null)
    {
        using var culture = new InvariantCulture();
        (materials, work) = (materials ?? new(), work ?? Work.Default);
        var plan = (options ?? new()).ToPlan();
        var device = Devices.For(plan.Device, labels.Size);
        Devices.RequireRoom(plan.Device, device, Box.Whole(labels.Size), size => size);
        MemoryLimit.Require("Solving", Box.Whole(labels.Size), size => Devices.HostBytes(plan.Device, device, size, plan.Solver.PrecisionOn(device)));
        var shares = plan.Subvoxel.IsOn && labels.Greys is { } greys
            ? PartialVolumes.Of(greys, labels.Summary.Thresholds, materials, plan.Subvoxel, work)
            : null;
        return Run(labels, shares, materials, plan, work);
    }

    /// <summary>The same with the share of solid already taken from the greys, so that they need not be kept.</summary>
    internal static Homogenized Run(Segmentation segmentation, PartialVolumes? shares, LabelMaterials materials, SolvePlan plan, Work work)
    {
        // Mesh.
        var (labels, solver) = (segmentation.Labels, plan.Solver);
        long[] counts = labels.Counts();
        work.Ranks?.Sum(counts);
        var phases = new PhaseTable(materials, counts);
        var mesh = phases.Mesh(labels) with { WholeDepth = work.Ranks?.Place(labels.Size.Z).Depth };
        var connectivity = Connectivity.Of(labels, phases.SolidLabels, work, periodic: solver.Boundary == BoundaryCondition.Periodic);
        MemoryLimit.Reclaim(labels.Size);

        // Solve, with any correction for resolution and any grain contacts.
        var device = work.Ranks is null ? Devices.For(plan.Device, mesh.Size) : new CpuDevice { Ranks = work.Ranks };
        var clock = Stopwatch.StartNew();
        var subvoxel = new SubvoxelStage(plan.Subvoxel, shares, mesh, phases, each => Homogenizer.Solve(each, solver, device, work), work);
        (mesh, phases) = subvoxel.Rock;
        (mesh, var solution, var contacts) = plan.Contacts.Solve(mesh, phases.DensityGCm3, subvoxel.Solve, work);

        // Describe.
        var (stiffness, gaps) = UnspannedAxes.Apply(solution.Stiffness, solver, phases, connectivity);
        var rock = new Homogenized(new(mesh, phases, solution with { Stiffness = stiffness }, solver, device, subvoxel), connectivity)
        {
            Contacts = contacts,
            Warnings =
            [
                .. SolveWarnings.Unconverged(solver, solution), .. segmentation.Warnings, .. phases.PoreWarnings(), .. phases.MaterialWarnings(),
                .. gaps is [] ? SolveWarnings.Anisotropy(stiffness) : gaps, .. SolveWarnings.LooseSolid(connectivity),
                .. SolveWarnings.Thin(mesh.Size), .. contacts?.Warnings ?? [],
            ],
            Notes = [.. phases.Notes(), .. Devices.Notes(plan.Device, mesh.Size, device)],
        };
        return WithResolution(rock, work) with { Seconds = clock.Elapsed.TotalSeconds };
    }

    // Adds the plain answer to a corrected one, and tells a plain one if its scan is coarse.
    private static Homogenized WithResolution(Homogenized rock, Work work)
    {
        var subvoxel = rock.Solved.Subvoxel;
        var (mesh, phases) = subvoxel.Segmented;
        if (subvoxel.Rock is not { Summary: not null } corrected)
        {
            var coarseness = Coarseness.Of(mesh.Labels, phases.SolidLabels, mesh.Size, work);
            return rock with { Warnings = [.. rock.Warnings, .. coarseness.Warnings], Notes = [.. rock.Notes, .. coarseness.Notes] };
        }

        var plain = subvoxel.SolveOnce(rock.Contacts?.PutInto(mesh, work) ?? mesh);
        string[] unconverged = plain.Converged || !rock.Converged
            ? []
            : ["The solve of the segmented scan did not converge, so its moduli must not be used. The corrected ones stand."];
        return rock with
        {
            Segmented = new SegmentedResult
            {
                Porosity = phases.Porosity,
                DensityGCm3 = phases.DensityGCm3,
                StiffnessGpa = UnspannedAxes.Apply(plain.Stiffness, rock.Solved.Solver, phases, rock.Connectivity).Stiffness,
                Phases = phases.Phases,
            },
            Warnings = [.. rock.Warnings, .. unconverged, .. corrected.Warnings, .. subvoxel.Doubts(rock.StiffnessGpa.Voigt, plain.Stiffness.Voigt)],
            Notes = [.. rock.Notes, .. corrected.Notes],
        };
    }
}
