using System.Diagnostics;
using System.Runtime.CompilerServices;
using DigitalRock.Contacts;
using DigitalRock.Fem;
using DigitalRock.Fem.Mpi;
using DigitalRock.Homogenization;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Resolution;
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

    /// <summary>The flow chart, for one process or for each of several ranks. The runs of a sweep share scans and solves.</summary>
    internal static UpscaleRun Compute(Settings settings, Work work, Sharing? sharing = null, string? folder = null, bool withViews = true)
    {
        // Refuse what cannot work, before anyone has waited.
        Cluster.Check(settings);
        settings.CheckTogether();
        var lab = settings.Lab is null ? null : new LabAnalysis(settings.Lab);
        var contacts = new ContactStage(settings.Contacts, lab?.Table);

        // Contacts that were calibrated on a segmented rock are put into a segmented rock.
        if (contacts.NeedsSegmentedRock && settings.Subvoxel.When == Correcting.Greys)
            settings = new Settings(settings.Job with { Subvoxel = false }) { Usage = settings.Usage };

        var solved = sharing?.Solved is { } earlier && earlier.Lab.MeasuresAs(contacts.Lab)
            ? earlier
            : Solve(settings, contacts, withViews, work, sharing?.Scan);
        sharing?.Solved = solved;

        // Describe, and compare with the lab.
        var fields = settings.Fields is null ? null
            : solved.Rock.WriteFields(settings.Fields with { Folder = folder, WithPictures = withViews }, work);
        var result = ResultBuilder.Of(settings, solved.Facts, solved.Summary, solved.Rock, fields, work) with { Uncertainty = solved.Budget };
        return new UpscaleRun(lab is null ? result : lab.AddTo(result), solved.Views);
    }

    private static SolvedScan Solve(Settings settings, ContactStage contacts, bool withViews, Work work, ScanSharing? sharing)
    {
        // From the file to a model. The greys then give their memory to the solver.
        CpuDevice.CompileAhead();
        var (scan, facts) = settings.Job.ShearMap is { } shear
            ? MapToModel.Of(settings, shear, withViews, work)
            : Model(settings, withViews, work, sharing);
        MemoryLimit.Reclaim(scan.Models.Rock.Size);

        var clock = Stopwatch.StartNew();
        var solver = new ModelSolver(settings.Solver, settings.Job.Bc, settings.Device, scan.Models.Rock.Mesh, work);
        var rock = Homogenize.Run(scan.Models, settings.Subvoxel, contacts, solver, work);
        facts = facts with { Seconds = facts.Seconds with { Solve = clock.Elapsed.TotalSeconds } };

        var budget = settings.Budget is { } assumed && rock.Converged
            ? new ErrorSources(assumed, rock, new(scan.Models, settings.Materials, settings.Subvoxel), work).Budget()
            : null;
        return new(facts, scan.Summary, scan.Views, contacts.Lab, rock, budget);
    }

    // The greys live only in here, so that nothing on the caller's stack keeps them alive.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (ModelledScan Scan, ScanFacts Facts) Model(Settings settings, bool withViews, Work work, ScanSharing? sharing)
    {
        var (rock, facts) = LoadedScan.Of(settings, work, sharing);
        var clock = Stopwatch.StartNew();
        var scan = ScanToModel.Model(settings, rock, withViews, work);
        return (scan, facts with { Seconds = facts.Seconds with { Segment = clock.Elapsed.TotalSeconds } });
    }
}
