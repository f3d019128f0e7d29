using DigitalRock.Jobs;
using DigitalRock.Reports;
using DigitalRock.Workflows;

namespace DigitalRock.Inspecting;

/// <summary>The work of <c>inspect</c>.</summary>
internal static class InspectRun
{
    public static PendingResult<Inspection> Of(Settings settings, string? folder, Work work) => PendingResult.Of(folder, Outputs.Inspect, settings,
        _ =>
        {
            var found = Inspector.Inspect(settings, work);
            return found with { Warnings = [.. settings.IdleWarnings(found.Segmentation), .. found.Warnings] };
        },
        (found, into) => InspectionReport.Write(found, UpscaleReport.NameOf(settings.ScanPath), into));
}
