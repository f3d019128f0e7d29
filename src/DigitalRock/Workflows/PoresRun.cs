using DigitalRock.Fem;
using DigitalRock.Hardware;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Pictures;
using DigitalRock.Pores;
using DigitalRock.Reports;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>pores</c>: the measurements, their pictures, what was assumed, and whether any solve converged.</summary>
internal sealed record PoresRun(
    PoreResult Result, byte[] PoresPng, byte[] GrainsPng, VoxelModel Rock, IReadOnlyList<string> Notes, bool Converged = true)
{
    public static PendingResult<PoresRun> Of(Settings settings, string? folder, bool solves, Work work) => PendingResult.Of(
        folder, Outputs.Pores, settings, _ => Measure(settings, solves, work),
        (run, into) => PorePage.Write(into, UpscaleReport.NameOf(settings.ScanPath), run.Result, run.PoresPng, run.GrainsPng,
            RockPicture.Of(run.Rock.Mesh.Labels, run.Rock.Phases, work)) + ", with pores.csv and grains.csv");

    private static PoresRun Measure(Settings settings, bool solves, Work work)
    {
        var cpu = new CpuDevice();
        long Bytes(GridSize size) =>
            solves ? size.Count + cpu.BytesNeeded(size, settings.Solver.FirstPrecisionOn(cpu, size)) : Watershed.BytesNeeded(size);
        var (rock, summary, notes) = ScanToModel.Segmented(settings, solves ? "Without --shapes-only, measuring" : "Splitting", Bytes, work);
        var (mesh, phases) = (rock.Mesh, rock.Composition);
        solves &= phases is { Porosity: > 0, Mineral.ShearGpa: > 0, HasFluid: false };
        var ofSolve = JobKey.All.Where(key => key.Name == "solid" || key.About.Group is JobGroup.Solver or JobGroup.Device).Select(key => key.Name);
        string[] warnings = [.. settings.IdleWarnings(summary, solves ? ["fluid"] : ["fluid", .. ofSolve]), .. rock.Warnings];

        var (result, poresPng, grainsPng) = PoreResult.Measure(mesh.Labels, phases.SolidLabels, work);
        if (!solves)
            return new(result with { Warnings = warnings }, poresPng, grainsPng, rock, notes);

        MemoryLimit.Reclaim(mesh.Size);
        var solution = Homogenizer.Solve(mesh, settings.Solver, Devices.For(settings.Device, mesh.Size), work);
        warnings = [.. warnings, .. phases.MaterialWarnings()];
        result = solution.Converged
            ? result with { Warnings = warnings, Elastic = new ElasticShape(phases.Mineral, phases.Porosity, solution.Stiffness.Voigt) }
            : result with { Warnings = [.. warnings, "The solve did not converge, so no aspect ratio was fitted. Raise --max-iterations."] };
        return new(result, poresPng, grainsPng, rock, [.. notes, .. phases.Notes()], solution.Converged);
    }
}
