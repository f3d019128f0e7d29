using DigitalRock.Hardware;
using DigitalRock.Jobs;
using DigitalRock.Workflows;
using static System.FormattableString;

namespace DigitalRock.Sweeps;

/// <summary>A sweep as a Slurm job array. Each task runs one part of a frozen copy of the job file, into the same folder.</summary>
/// <param name="Sweep">The sweep.</param>
/// <param name="Folder">Its folder, as a full path.</param>
/// <param name="Command">The words that start this program's sweep command on a node.</param>
internal sealed record SlurmArray(Sweep Sweep, string Folder, IReadOnlyList<string> Command)
{
    /// <summary>Further options for <c>sbatch</c>, which prevail over ours.</summary>
    public IReadOnlyList<string> SbatchOptions { get; init; } = [];

    public int? MaxTasks { get; init; }

    public bool WritesReports { get; init; }

    /// <summary>Submits the parts that lack a result, and returns the array's job number and its count of tasks.</summary>
    /// <param name="name">The job file's name.</param>
    /// <param name="plans">The plan of each run.</param>
    /// <param name="wait">Whether to wait for the array. If not, a second job collects the table once it has ended.</param>
    /// <param name="cancellation">Stops the waiting; the array runs on.</param>
    public (string Job, int Tasks) Submit(string name, IReadOnlyList<RunPlan> plans, bool wait, CancellationToken cancellation)
    {
        var limits = Slurm.Limits(cancellation);
        if (limits.MaxTasks == 0)
            throw new InputException("This cluster allows no job arrays. Run the sweep inside one job, without --slurm.");
        int parts = Math.Min(plans.Count, Math.Min(limits.MaxTasks, MaxTasks ?? int.MaxValue));
        bool[] missing = [.. plans.Select(plan => new RunFolder(Folder, plan).Read().Result is null)];
        int[] tasks = [.. Enumerable.Range(0, parts).Where(part => missing[Sweep.Part(part, parts)].Contains(true))];

        // A folder for each submission, so that neither an edit nor a second submission changes what is queued.
        string home = Path.Combine(Folder, "slurm", Invariant($"{DateTime.UtcNow:yyyyMMdd-HHmmss}-{Environment.ProcessId}"));
        string frozen = Path.Combine(home, name);
        AtomicFile.WriteText(frozen, new JobFile(Sweep.Base with { Out = Folder }, Sweep.Axes).ToToml());

        string flags = $$$"""--part "$((SLURM_ARRAY_TASK_ID + 1))/{{{parts}}}" --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}" """.TrimEnd();
        WriteScript("array.sh", Directives(tasks, plans, limits), WritesReports ? $"{flags} --reports" : flags);
        string job = Slurm.Submit(home, "array.sh", "task-%a.log", wait ? [.. SbatchOptions, "--wait"] : SbatchOptions, cancellation);
        if (!wait)
        {
            // It needs no GPU, but sbatch may refuse an amount for each GPU in a job that has none.
            var gpu = UserGives("cpus-per-gpu", "mem-per-gpu") ? GpuDirective() : [];
            WriteScript("collect.sh", ["--job-name=digitalrock-collect", .. gpu], "--collect");
            Slurm.Submit(home, "collect.sh", "collect.log", [.. SbatchOptions, $"--dependency=afterany:{job}"], cancellation);
        }
        return (job, tasks.Length);

        // No text of the user's stands in a directive, and none outside single quotes.
        void WriteScript(string file, IEnumerable<string> directives, string ourFlags) => AtomicFile.WriteText(
            Path.Combine(home, file),
            $"#!/bin/sh\n{string.Concat(directives.Select(directive => $"#SBATCH {directive}\n"))}"
            + $"exec {string.Join(' ', Command.Append(frozen).Select(Quote))} {ourFlags}\n");
    }

    // A user's option prevails over a directive of the same name, but sbatch refuses two ways of asking for the same thing.
    private IEnumerable<string> Directives(int[] tasks, IReadOnlyList<RunPlan> plans, SlurmLimits limits)
    {
        yield return "--job-name=digitalrock";
        yield return $"--array={Ranges(tasks)}";
        if (!UserGives("cpus-per-gpu") && !Slurm.GivesEachTask("cpu", SbatchOptions))
            yield return $"--cpus-per-task={Sweep.Base.Threads ?? 1}";
        // The runtime lets its heap have three quarters of a container's memory, and a shared scan needs some more.
        if (limits.SchedulesMemory && !UserGives("mem-per-cpu", "mem-per-gpu"))
            yield return $"--mem={(((3 * RunMemory.BaseBytes) + (plans.Max(plan => plan.Bytes) * 3 / 2)) >> 20) + 1}M";
        foreach (string gpu in GpuDirective())
            yield return gpu;
    }

    private string[] GpuDirective() =>
        Sweep.Jobs.Any(job => DeviceRequest.Parse(job.Device).NamesGpu)
            && !UserGives("G", "gpus", "gpus-per-node", "gpus-per-socket", "gpus-per-task")
            && !Slurm.GivesEachTask("gres/gpu", SbatchOptions)
            ? ["--gres=gpu:1"]
            : [];

    private bool UserGives(params string[] options) => options.Any(option => Slurm.IsGiven(option, SbatchOptions));

    private static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    // 0, 1, 2, 5 becomes 0-2,5.
    private static string Ranges(int[] numbers) => string.Join(',', numbers.Index()
        .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
        .Select(range => range.Count() == 1 ? $"{range.First()}" : $"{range.First()}-{range.Last()}"));
}
