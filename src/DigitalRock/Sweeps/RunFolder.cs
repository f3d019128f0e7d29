using DigitalRock.Charts;
using DigitalRock.Workflows;

namespace DigitalRock.Sweeps;

internal enum RunStatus { Ok, NotConverged, BadInput, Failed, Missing }

internal static class RunStatuses
{
    public static string Words(this RunStatus status) => Json.Name(status.ToString()).Replace('_', ' ');
}

/// <summary>How one run of a list ended: with a result, or with the reason why there is none.</summary>
/// <param name="Job">What was to run.</param>
/// <param name="Name">The name of its folder.</param>
/// <param name="Status">How it ended.</param>
internal sealed record RunOutcome(Job Job, string Name, RunStatus Status)
{
    public UpscaleResult? Result { get; init; }

    public string? Error { get; init; }

    /// <summary>Whether it was found on disk, and not run by this call.</summary>
    public bool Reused { get; init; }

    /// <summary>The keys whose files are gone, so that a stored result was matched to them by name alone.</summary>
    public IReadOnlyList<string> Absent { get; init; } = [];

    public static RunOutcome Of(RunPlan plan, UpscaleResult result) =>
        new(plan.Job, plan.Name, result.Converged ? RunStatus.Ok : RunStatus.NotConverged) { Result = result };

    public static RunOutcome Of(RunPlan plan, Exception failure) =>
        new(plan.Job, plan.Name, failure is InputException ? RunStatus.BadInput : RunStatus.Failed) { Error = failure.Message };
}

/// <summary>The folder of one run. Its <c>result.json</c> appears whole and last, and so marks the run as done.</summary>
internal sealed class RunFolder(string sweepFolder, RunPlan plan)
{
    public string Path { get; } = System.IO.Path.Combine(sweepFolder, plan.Name);

    public bool HasReport => File.Exists(In(Page.FileName));

    private string FailurePath => In(Outputs.FailureName);

    /// <summary>The stored result, or else the last failure, or else that the run is missing.</summary>
    public RunOutcome Read()
    {
        try
        {
            Staging.Settle(Path);
            if (File.Exists(In(UpscaleResult.FileName)))
                return RunOutcome.Of(plan, UpscaleResult.Load(Path)) with { Reused = true };
            if (File.Exists(FailurePath) && StoredFile.Read<Failure>(FailurePath, "a failure") is var failure)
                return new RunOutcome(plan.Job, plan.Name, failure.Status) { Error = failure.Error };
        }
        catch (Exception damage) when (damage is InputException or FileNotFoundException)
        {
            // What someone has damaged or just removed is missing, and is made again.
        }
        return plan.Fault is { } fault ? RunOutcome.Of(plan, fault) : new RunOutcome(plan.Job, plan.Name, RunStatus.Missing);
    }

    /// <summary>
    /// Takes the folder until the claim is disposed; null if another process has it. The system ends the claim of a process that
    /// is killed. Where a file system has no locks, both do the run, and each writes whole files.
    /// </summary>
    public IDisposable? TryClaim()
    {
        Directory.CreateDirectory(Path);
        return FileLock.TryTake(In(".lock"));
    }

    /// <summary>A result that is there stands: it came from the same options and inputs, and only its report was wanted.</summary>
    public void Record(RunOutcome failed)
    {
        if (Read().Result is not null)
            return;
        using var output = new OutputFolder(Path, Outputs.Upscale(), [], overwrite: true);
        Json.Write(output.StagedAs(FailurePath), new Failure(StoredFile.FormatVersion, failed.Status, failed.Error, plan.Job));
        output.Commit();
    }

    private string In(string name) => System.IO.Path.Combine(Path, name);

    private sealed record Failure(int FormatVersion, RunStatus Status, string? Error, Job Job);
}
