using DigitalRock.Jobs;
using DigitalRock.Lab;
using DigitalRock.Reports;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>lab</c>.</summary>
internal static class LabRun
{
    /// <summary>The job of a table, a job file or a stored result. A job's own folder is that of its upscale run, and is not taken.</summary>
    public static Job JobOf(string path) =>
        !JobFile.IsJob(path) ? new() { Lab = path }
        : IsResult(path) ? StoredFile.Read<LabResult>(path, "a result of lab").Job ?? new()
        : Job.Load(path) with { Out = null };

    /// <summary>The fits, and whether the digital rock in <paramref name="resultPath"/>, if there is one, can be trusted.</summary>
    public static PendingResult<(LabResult Result, bool Converged)> Of(Settings settings, string? resultPath) => PendingResult.Of(
        settings.Out, Outputs.Lab, settings,
        _ =>
        {
            var rock = resultPath is null ? null : UpscaleResult.Load(resultPath);
            var result = LabAnalysis.Read(settings.Job).CompareWith(rock);
            var job = settings.Job with { Lab = result.Table, Out = null, Overwrite = false };
            return (result with { Job = job, Warnings = [.. settings.IdleWarnings(null), .. result.Warnings] }, rock?.Converged != false);
        },
        (found, folder) =>
        {
            string path = Path.Combine(folder, UpscaleResult.FileName);
            LabFiles.Write(found.Item1.Fits, folder);
            string page = LabReport.Write(folder, found.Item1, resultPath);
            Json.Write(path, found.Item1);
            return $"{path} and {page}";
        },
        resultPath is null ? null : UpscaleResult.PathIn(resultPath));

    // Its result has the name of one of upscale.
    private static bool IsResult(string path) => File.Exists(path) && File.ReadAllText(path).Contains("\n  \"fits\":", StringComparison.Ordinal);
}
