using DigitalRock.Charts;

namespace DigitalRock.Reports;

/// <summary>What was written for <c>--fields</c>, and a slice of it.</summary>
internal static class FieldSection
{
    public static void AddTo(Page page, UpscaleResult result)
    {
        if (result.Fields is not { } fields)
            return;
        page.Section("Where the load goes")
            .Text($"{fields.File} holds the displacement, strain, stress and energy density under {fields.Strain}, for ParaView.");
        if (fields.Pictures is var (_, slice))
            page.Pictures(slice);
    }
}
