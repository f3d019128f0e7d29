using DigitalRock.Charts;
using DigitalRock.Sweeps;

namespace DigitalRock.Studies;

/// <summary>What a study stores, as <c>study.json</c>.</summary>
/// <param name="Study">Its name.</param>
/// <param name="Summary">What it found, in words.</param>
/// <param name="Findings">The same in figures, which differ from study to study; null if too few runs succeeded.</param>
/// <param name="Runs">Each run, in order.</param>
/// <param name="Warnings">What may make the findings wrong.</param>
/// <param name="Notes">What was assumed for want of an option.</param>
/// <param name="Job">The keys of the job that a study heeds, with full paths.</param>
internal sealed record StudyResult(
    string Study, string Summary, object? Findings, IReadOnlyList<StudyRun> Runs,
    IReadOnlyList<string> Warnings, IReadOnlyList<string> Notes, Job Job)
{
    public int FormatVersion { get; } = StoredFile.FormatVersion;

    public string Version { get; } = Product.Version;
}

/// <summary>One run of a study. One that failed or did not converge has an error in place of moduli.</summary>
internal sealed record StudyRun(
    string? Crop, string? Threshold, RunStatus Status,
    double? Porosity, double? BulkModulusGpa, double? ShearModulusGpa, string? Error, string Folder, int Bin)
{
    public static StudyRun Of(RunOutcome outcome)
    {
        var good = outcome.Status == RunStatus.Ok ? outcome.Result : null;
        return new StudyRun(outcome.Job.Crop, outcome.Job.Threshold, outcome.Status, outcome.Result?.Porosity,
            good?.BulkModulusGpa, good?.ShearModulusGpa, good is null ? outcome.Error ?? "Not converged." : null, outcome.Name, outcome.Job.Bin);
    }
}

/// <summary>What a study makes of its runs: words, figures for the JSON, and what its page shows.</summary>
internal sealed record Conclusion(string Summary, object? Findings, IReadOnlyList<Headline> Headlines,
    IReadOnlyList<Chart> Charts)
{
    /// <summary>The whole scan; null unless a report is written.</summary>
    public Drawing? Rock { get; init; }
}
