using DigitalRock.Contacts;
using DigitalRock.Fem;
using DigitalRock.Fem.Mpi;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Uncertainty;
using DigitalRock.Workflows;

namespace DigitalRock;

/// <summary>From a scan to the elastic moduli of the rock.</summary>
public static class Upscale
{
    /// <summary>Runs a job, as <c>digitalrock upscale</c> does, and fills its <see cref="Job.Out"/> folder if it has one.</summary>
    /// <returns>The result, converged or not: see <see cref="UpscaleResult.Converged"/>.</returns>
    /// <exception cref="InputException">The job or one of its files cannot be used.</exception>
    public static UpscaleResult Run(Job job, IProgress<ProgressReport>? progress = null, CancellationToken cancellation = default)
    {
        using var culture = new InvariantCulture();
        var settings = new Settings(job);
        var work = Cluster.Join(settings, job.ToWork(progress, cancellation));
        try
        {
            using var run = UpscaleRun.Of(settings, work);
            run.Save();
            return run.Answer.Result;
        }
        catch
        {
            (work.Ranks as MpiRanks)?.Fail();
            throw;
        }
    }

    /// <summary>The flow chart, for one process or for each of several ranks. The runs of a sweep share their scans.</summary>
    internal static UpscaleRun Compute(Settings settings, Work work, ScanSharing? sharing = null, string? folder = null)
    {
        // Refuse what cannot work, before anyone has waited.
        Cluster.Check(settings);
        settings.CheckTogether();
        var lab = settings.Lab is null ? null : new LabAnalysis(settings.Lab);
        var contacts = new ContactStage(settings.Contacts, settings.Solver.Boundary, lab?.Table);
        var plan = new SolvePlan(settings.Solver, settings.Device, settings.Subvoxel, contacts);

        // Load, filter and segment. The greys then give their memory to the solver.
        CpuDevice.CompileAhead();
        var scan = SegmentedScan.Of(settings, () => LoadedScan.Of(settings, work, sharing), work);
        MemoryLimit.Reclaim(scan.Labels.Size);

        // Mesh and solve.
        var rock = Homogenize.Run(scan.Labels, scan.Shares, settings.Materials, plan, work);
        var fields = settings.Fields is null ? null : rock.WriteFields(settings.Fields with { Folder = folder }, work);

        // Describe, weigh the errors, and compare with the lab.
        var result = ResultBuilder.Of(settings, scan, rock, fields);
        if (settings.Budget is { } assumed && rock.Converged)
        {
            var (mesh, _, solution, solver, device, subvoxel) = rock.Solved;
            var varied = new BudgetScan(scan.Labels.Greys, result.Thresholds, settings.Materials, subvoxel, rock.Contacts);
            result = result with { Uncertainty = new ErrorSources(assumed, solution, mesh, varied, solver, device, work).Budget() };
        }
        return new UpscaleRun(lab is null ? result : lab.AddTo(result), scan.Views);
    }
}
