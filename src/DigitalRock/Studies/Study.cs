using DigitalRock.Charts;
using DigitalRock.Jobs;
using DigitalRock.Sweeps;
using DigitalRock.Tables;
using DigitalRock.Workflows;

namespace DigitalRock.Studies;

/// <summary>
/// A question about a scan that a list of runs answers. The runs are those of a sweep, so they resume and share work.
/// </summary>
internal abstract class Study
{
    /// <summary>The keys that a study heeds. A job file may hold others, such as a lab table, which concern the whole rock.</summary>
    public const JobGroup Keys =
        JobGroup.Labels | JobGroup.Materials | JobGroup.Subvoxel | JobGroup.Contacts | JobGroup.Solver | JobGroup.Device;

    // A hundred small cubes may each have something to say, and the first few stand for the rest.
    private const int MostMessages = 4;

    /// <summary>Its name on the command line and in results.</summary>
    public abstract string Name { get; }

    public abstract string Title { get; }

    /// <summary>The flags that ask for this very study again.</summary>
    public abstract IEnumerable<string> Flags { get; }

    public PendingResult<(StudyResult Result, Conclusion Conclusion)> Run(Settings settings, Work work) => PendingResult.Of(
        settings.Out, Outputs.Study, settings, _ => Compute(settings, work), (found, folder) => Write(folder, found.Result, found.Conclusion));

    /// <summary>The job with the keys of some groups alone, unless a study cannot use it.</summary>
    public static Job Heeded(Job job, JobGroup groups)
    {
        var settings = new Settings(JobKey.All.Where(key => (key.About.Group & groups) != 0 && key.Value(job) is not null)
            .Aggregate(new Job { Volume = job.Volume, Out = job.Out }, (heeded, key) => key.Set(heeded, key.Texts(job))));
        settings.CheckTogether();
        return !settings.Contacts.Fits ? settings.Job : throw new InputException(
            "Contacts fitted to each run would hide what a study looks for. Fit them once with upscale, and use --contacts-from.");
    }

    /// <summary>What the runs have to say, besides what was said of the whole scan.</summary>
    public static IEnumerable<string> Warnings(IReadOnlyList<RunOutcome> outcomes, IReadOnlyList<string> ofWhole)
    {
        if (outcomes.Count(outcome => outcome.Status != RunStatus.Ok) is > 0 and int failed)
            yield return $"{failed} of {outcomes.Count} runs gave no moduli and are left out, which may bias what the rest show.";

        // That a cube far smaller than the largest is mostly pore, or holds loose grains, is no fault of the scan.
        int largest = outcomes.Max(outcome => outcome.Result?.Size[0] ?? 0);
        string[] Own(UpscaleResult run) => 2 * run.Size[0] > largest ? [.. run.Warnings.Except(ofWhole)] : [];
        RunOutcome Trimmed(RunOutcome outcome) =>
            outcome.Result is { } run ? outcome with { Result = run with { Warnings = Own(run) } } : outcome;
        string[] messages = [.. SweepReport.Messages([.. outcomes.Select(Trimmed)])];
        foreach (string message in messages.Take(MostMessages))
            yield return message;
        if (messages.Length > MostMessages)
            yield return $"The runs have {messages.Length - MostMessages} more messages, each in its own folder under --out.";
    }

    /// <summary>The job with the kind of rock that the question is about.</summary>
    protected virtual Job Adapted(Job job) => job;

    protected abstract IReadOnlyList<Job> Plan(Baseline baseline);

    /// <param name="baseline">What the plan was made from.</param>
    /// <param name="runs">Those that converged, in order; at least two.</param>
    protected abstract Conclusion Conclude(Baseline baseline, IReadOnlyList<UpscaleResult> runs);

    private (StudyResult Result, Conclusion Conclusion) Compute(Settings given, Work work)
    {
        var job = Heeded(given.Job, Keys);
        var baseline = Baseline.Of(Adapted(job) with { Fluid = null, Out = null, Threads = null }, withPicture: job.Out is not null, work);
        var outcomes = SweepRunner.Run(Plan(baseline), job.Out, work);

        UpscaleResult[] good =
            [.. outcomes.Select(outcome => outcome.Result).OfType<UpscaleResult>().Where(result => result.Converged)];
        var conclusion = good.Length >= 2
            ? Conclude(baseline, good)
            : new Conclusion("Too few runs succeeded to conclude anything.", null, [], []);
        StudyRun[] runs = [.. outcomes.Select(StudyRun.Of)];
        string[] unused = ["fluid", .. JobKey.All.Where(key => key.About.Group == JobGroup.Lab).Select(key => key.Name)];
        string[] warnings = [.. given.IdleWarnings(baseline.Summary, unused), .. baseline.Warnings, .. Warnings(outcomes, baseline.Warnings)];
        string[] notes = [.. good.SelectMany(run => run.Notes).Distinct()];
        var result = new StudyResult(Name, conclusion.Summary, conclusion.Findings, runs, warnings, notes, JobKey.WithFullPaths(job));
        return (result, conclusion with { Rock = baseline.CutAway });
    }

    private string Write(string folder, StudyResult result, Conclusion conclusion)
    {
        Csv.Write(Path.Combine(folder, SweepTable.FileName),
            ["crop", "threshold", "porosity", "bulk_modulus_gpa", "shear_modulus_gpa", "error", "folder", "bin"],
            result.Runs.Select(run => new object?[]
            {
                run.Crop, run.Threshold, run.Porosity, run.BulkModulusGpa, run.ShearModulusGpa, run.Error, run.Folder, run.Bin,
            }));
        StudyReport.Write(folder, this, result, conclusion);
        Json.Write(Path.Combine(folder, Outputs.StudyName), result);
        return Path.Combine(folder, Page.FileName);
    }
}
