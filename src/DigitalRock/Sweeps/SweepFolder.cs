using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Workflows;

namespace DigitalRock.Sweeps;

/// <summary>What a sweep would do: its runs, those that are done, the scans to load for the rest, and the memory of the largest.</summary>
internal sealed record Forecast(int Runs, int Done, int Scans, long MemoryBytes, long MemoryLimitBytes, string Out);

/// <summary>The outcomes of a sweep as a table, and what the user should know of them as a whole.</summary>
internal sealed record SweepSummary(
    IReadOnlyList<RunOutcome> Outcomes, SweepTable Table, IReadOnlyList<string> Warnings, IReadOnlyList<string> Notes);

/// <summary>A sweep in its folder, and the ways to work on it.</summary>
/// <param name="sweep">The runs.</param>
/// <param name="jobPath">The job file, which names the sweep and its usual folder.</param>
/// <param name="work">Threads, progress and cancellation.</param>
internal sealed class SweepFolder(Sweep sweep, string jobPath, Work work)
{
    // These keys choose how or where a run is computed, and are swept to see that the answer stays.
    private const JobGroup Machinery = JobGroup.Device | JobGroup.Threads | JobGroup.Solver;

    public string Name => Path.GetFileNameWithoutExtension(jobPath);

    public string Folder => sweep.Base.Out ?? Path.GetFullPath($"{Name}-results");

    /// <summary>Whether each run gets a report of its own.</summary>
    public bool WritesReports { get; init; }

    private RunPlan[] Plans => field ??= RunPlan.Of(sweep.Jobs, work);

    private IEnumerable<string> Inputs =>
        sweep.Jobs.SelectMany(job => InputFiles.Of(job).Values.Append(job.Volume)).OfType<string>().Append(jobPath).Distinct().Where(Path.Exists);

    /// <summary>The forecast, and how each run would begin.</summary>
    public (Forecast Forecast, IReadOnlyList<RunOutcome> Outcomes) Foresee()
    {
        var pending = Plans.Where(plan => new RunFolder(Folder, plan).Read().Result is null).ToArray();
        int scans = pending.Where(plan => plan.Fault is null).DistinctBy(plan => plan.ScanKey).Count();
        return (new(Plans.Length, Plans.Length - pending.Length, scans, RunMemory.BaseBytes + Plans.Max(plan => plan.Bytes),
            MemoryLimit.Bytes, Folder),
            [.. Plans.Select(plan => plan.Fault is { } fault ? RunOutcome.Of(plan, fault) : new RunOutcome(plan.Job, plan.Name, RunStatus.Ok))]);
    }

    /// <summary>Runs one of several parts, counted from 0, and writes no table.</summary>
    public IReadOnlyList<RunOutcome> RunPart(int part, int parts) =>
        SweepRunner.Run(sweep.Jobs.ToArray()[sweep.Part(part, parts)], Folder, work, WritesReports);

    /// <summary>Runs what lacks a result of this version, and writes the table.</summary>
    public SweepSummary Run() => Tabulate(() => SweepRunner.Run(sweep.Jobs, Folder, work, WritesReports));

    /// <summary>Writes the table from the results so far, whichever version made them and wherever their inputs are.</summary>
    public SweepSummary Collect() => Tabulate(() =>
    {
        var earlier = new EarlierRuns(Folder, Plans);
        RunOutcome[] outcomes = [.. Plans.Select(plan => new RunFolder(Folder, plan).Read() is var own
            && own.Result is null && (own.Status == RunStatus.Missing || plan.Absent.Count > 0) ? earlier.Find(plan) ?? own : own)];
        return outcomes.Any(outcome => Directory.Exists(Path.Combine(Folder, outcome.Name)))
            || !File.Exists(Path.Combine(Folder, SweepTable.FileName))
            ? outcomes
            : throw new InputException($"{Folder} holds no run of these options and inputs, so its {SweepTable.FileName} was left as it is. "
                + "Collect with the job and the flags that made it, or sweep without --collect.");
    });

    /// <summary>Submits what lacks a result as a Slurm array. Null where all of that is known to fail, so that nothing is queued.</summary>
    public (string Number, int Tasks)? Submit(SlurmArray array, bool wait)
    {
        if (Plans.All(plan => plan.Fault is not null || new RunFolder(Folder, plan).Read().Result is not null))
            return null;
        OpenOutput().Dispose();
        return array.Submit($"{Name}.toml", Plans, wait, work.Cancellation);
    }

    private OutputFolder OpenOutput() => new(Folder, Outputs.Sweep(Folder), Inputs, sweep.Base.Overwrite);

    private SweepSummary Tabulate(Func<IReadOnlyList<RunOutcome>> find)
    {
        using var output = OpenOutput();
        var outcomes = find();
        var table = SweepTable.Of(sweep, outcomes);
        string[] warnings = [.. Provenance(outcomes), .. IdleAxes(outcomes, table)];
        new SweepReport(sweep, outcomes).Write(output.Staged, Name, warnings);
        table.Write(output.Staged);
        return new(outcomes, table, warnings, output.Commit());
    }

    private static IEnumerable<string> Provenance(IReadOnlyList<RunOutcome> outcomes)
    {
        var versions = outcomes.Select(outcome => outcome.Result?.Version).OfType<string>().Where(version => version != Product.Version);
        foreach (var (version, count) in versions.CountBy(version => version))
        {
            yield return $"{count} of {outcomes.Count} results were made by DigitalRock {version}, and this is {Product.Version}. "
                + "Sweeping without --collect computes them again, and keeps the old folders.";
        }
        foreach (var (key, count) in outcomes.SelectMany(outcome => outcome.Absent).CountBy(key => key))
            yield return $"For {count} of {outcomes.Count} runs the file of '{key}' is not there, so their stored results were matched by its name alone.";
    }

    // Rows that differ in one key alone, and never in a number, would read as a rock that is not sensitive to it.
    private IEnumerable<string> IdleAxes(IReadOnlyList<RunOutcome> outcomes, SweepTable table)
    {
        string Numbers(int run) => string.Join(',', table.Rows[run].Values.OfType<double>());
        return
            from axis in Enumerable.Range(0, sweep.Axes.Count)
            let key = sweep.Axes[axis].Key
            let others = Enumerable.Range(0, sweep.Axes.Count).Where(other => other != axis)
            where sweep.Axes[axis].Values.Count > 1 && (key.About.Group & Machinery) == 0 && outcomes.All(outcome => outcome.Result is not null)
            where Enumerable.Range(0, outcomes.Count).GroupBy(run => string.Join(',', others.Select(other => sweep.Position(run, other))), Numbers)
                .All(line => line.Distinct().Count() == 1)
            select $"Sweeping {key.Name} changed no number in {SweepTable.FileName}. Check that {key.Flag} applies to these runs.";
    }
}
