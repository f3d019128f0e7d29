using DigitalRock.Jobs;
using DigitalRock.Lab;
using DigitalRock.Reports;

namespace DigitalRock.Workflows;

/// <summary>A result, with the pictures that its report needs, if it is to have one.</summary>
internal sealed record UpscaleRun(UpscaleResult Result, ScanViews? Views)
{
    /// <summary>Computes a run, whose fields and other files wait for <see cref="PendingResult{T}.Save"/>.</summary>
    public static PendingResult<UpscaleRun> Of(Settings settings, Work work, Sharing? sharing = null, bool withReport = true) => PendingResult.Of(
        work.IsFirst ? settings.Out : null, Outputs.Upscale(settings), settings,
        folder => Upscale.Compute(settings, work, sharing, folder, withViews: withReport && settings.Out is not null),
        (run, folder) => run.Write(folder));

    private string Write(string folder)
    {
        if (Result.Lab is { } lab)
            LabFiles.Write(lab.Fits, folder);
        Result.Contacts?.Save(folder);
        string path = Path.Combine(folder, UpscaleResult.FileName);
        string report = Views is not null ? $" and {UpscaleReport.Write(folder, Result, Views)}" : "";
        Json.Write(path, Result);
        return path + report;
    }
}
