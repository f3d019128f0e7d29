using DigitalRock.Hardware;
using DigitalRock.Jobs;
using DigitalRock.Validation;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>validate</c>.</summary>
internal static class ValidateRun
{
    public static PendingResult<ValidationResult> Of(Settings settings, string? folder, bool full, Work work) => PendingResult.Of(
        folder, Outputs.Validate, settings,
        _ => new ExactCases(Devices.For(settings.Device, GridSize.Cube(1)), work).Run(full),
        (result, into) =>
        {
            Json.Write(Path.Combine(into, Outputs.ValidationName), result);
            return ValidationReport.Write(into, result);
        });
}
