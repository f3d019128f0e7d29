using DigitalRock.Hardware;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Workflows;

namespace DigitalRock.Sweeps;

/// <summary>
/// Runs a list of jobs: side by side where they fit, reading and filtering once for those that share a scan, solving once for those
/// that share a model, and only those whose result is not in the folder yet. A run that fails is recorded, and the rest go on.
/// </summary>
internal sealed class SweepRunner
{
    // One thread for each run is the most efficient, until a run is large enough to keep several busy.
    private const long VoxelsForAThread = 1_000_000;

    private static readonly TimeSpan PollingTime = TimeSpan.FromMilliseconds(200);

    private readonly IReadOnlyList<RunPlan> plans;
    private readonly string? folder;
    private readonly Work work;
    private readonly bool writeReports;
    private readonly RunOutcome?[] outcomes;
    private int finished;

    private SweepRunner(IReadOnlyList<RunPlan> plans, string? folder, Work work, bool writeReports)
    {
        (this.plans, this.folder, this.work, this.writeReports) = (plans, folder, work, writeReports);
        // A run whose inputs are gone cannot be made again, so what an earlier sweep found for it stands.
        var earlier = folder is null ? null : new EarlierRuns(folder, plans);
        outcomes = [.. plans.Select(plan => Stored(plan) ?? (plan.Absent.Count > 0 ? earlier?.Find(plan) : null))];
        finished = outcomes.Count(outcome => outcome is not null);
    }

    /// <summary>The memory that the runs may hold together. The rest is for what the collector has not yet returned.</summary>
    private static long MemoryBudget => (long)(0.8 * MemoryLimit.Bytes) - RunMemory.BaseBytes;

    /// <summary>The outcome of each job, in order. Without a folder nothing is stored.</summary>
    public static IReadOnlyList<RunOutcome> Run(IReadOnlyList<Job> jobs, string? folder, Work work, bool writeReports = false)
    {
        if (folder is not null)
            AtomicFile.RequireWritable(folder);
        var runner = new SweepRunner(RunPlan.Of(jobs, work), folder, work, writeReports);
        // What another process has claimed is waited for, so that both end with every result.
        while (!runner.RunPending())
            work.Cancellation.WaitHandle.WaitOne(PollingTime);
        return runner.outcomes!;
    }

    private RunOutcome? Stored(RunPlan plan)
    {
        var place = folder is null ? null : new RunFolder(folder, plan);
        return place?.Read() is { Result: not null } stored && (place.HasReport || !writeReports) ? stored : null;
    }

    private bool RunPending()
    {
        // Each is the runs of one solve.
        int[][] pending = [.. Enumerable.Range(0, plans.Count).Where(run => outcomes[run] is null)
            .GroupBy(run => plans[run].SolveKey, (_, runs) => runs.ToArray())];
        using (var scheduler = new Scheduler(work.Threads, MemoryBudget))
        {
            foreach (var solves in pending.GroupBy(runs => plans[runs[0]].ScanKey))
                StartAll(scheduler, [.. solves], pending.Length);
        }
        work.Report("sweep", (double)finished / Math.Max(plans.Count, 1));
        return finished == plans.Count;
    }

    private void StartAll(Scheduler scheduler, int[][] solves, int pending)
    {
        var first = plans[solves[0][0]];
        long scanBytes = first.Size.Count * Math.Max(first.Type.Bytes(), sizeof(float));
        // All who need the scan wait for it, so it is read with every thread.
        var shared = solves.Length > 1 && solves.Max(runs => plans[runs[0]].Needs().Bytes) + scanBytes <= MemoryBudget
            ? new SharedScan(solves.Length, work with { Progress = null })
            : null;
        foreach (int[] runs in solves)
        {
            work.Report("sweep", (double)finished / plans.Count);
            // A run with a faulty fluid or lab table has no needs, and the others still have theirs.
            var plan = plans[runs.MinBy(run => plans[run].Fault is not null)];
            var (gpus, bytes) = plan.Needs();
            bytes += shared is null ? 0 : scanBytes;
            int threads = plan.Job.Threads ?? Threads(plan.Size, bytes, gpus.Length, pending);
            // A run on a GPU mostly waits, so a machine with more GPUs than processors keeps them all busy.
            scheduler.Start(new Demand(gpus.Length > 0 ? 0 : threads, bytes, gpus), gpu =>
            {
                var sharing = new Sharing { Scan = shared is null ? null : shared.Take };
                foreach (int run in runs.TakeWhile(_ => !work.Cancellation.IsCancellationRequested))
                    Attempt(run, gpu, work with { Threads = threads, Progress = null }, sharing);
            });
        }
    }

    // The threads are shared out among as many runs as can go side by side.
    private int Threads(GridSize size, long bytes, int gpus, int pending)
    {
        long useful = Math.Max(size.Count / VoxelsForAThread, 1);
        long lanes = gpus > 0 ? gpus : Math.Min(MemoryBudget / (bytes + 1), work.Threads / useful);
        return Math.Max(work.Threads / (int)Math.Clamp(lanes, 1, pending), 1);
    }

    // Leaves the outcome null if the run is another process's, or was interrupted.
    private void Attempt(int run, string? gpu, Work runWork, Sharing sharing)
    {
        var plan = plans[run];
        var place = folder is null ? null : new RunFolder(folder, plan);
        try
        {
            using var claim = place?.TryClaim();
            if (place is not null && claim is null)
                return;
            outcomes[run] = Stored(plan) ?? Compute(plan, place, gpu, runWork, sharing);
        }
        catch (OperationCanceledException)
        {
            return;
        }
        catch (Exception failure)
        {
            // The folder itself has failed, so this cannot be recorded in it.
            outcomes[run] = RunOutcome.Of(plan, failure);
        }
        double fraction = (double)Interlocked.Increment(ref finished) / plans.Count;
        work.Progress?.Report(new ProgressReport("sweep", fraction));
    }

    private RunOutcome Compute(RunPlan plan, RunFolder? place, string? gpu, Work runWork, Sharing sharing)
    {
        RunOutcome outcome;
        try
        {
            if (plan.Fault is { } fault)
                throw fault;
            // The folder is named by a digest of this run, so nothing else has files of those names in it.
            var settings = new Settings(plan.Job with { Device = gpu ?? plan.Job.Device, Out = place?.Path, Overwrite = true });
            using var run = UpscaleRun.Of(settings, runWork, sharing, writeReports);
            plan.RequireUnchangedInputs();
            run.Save();
            return RunOutcome.Of(plan, run.Answer.Result);
        }
        catch (Exception) when (gpu is not null && Devices.HasFailedAuto(plan.Job.Device, gpu))
        {
            sharing.Scan = null;
            return Compute(plan, place, gpu: null, runWork, sharing);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            outcome = RunOutcome.Of(plan, failure);
        }
        place?.Record(outcome);
        return outcome;
    }
}
