using DigitalRock.Inspecting;
using DigitalRock.Jobs;

namespace DigitalRock.Cli;

internal sealed class InspectCommand : CliCommand
{
    private const int BarsToARow = 4, LongestBar = 50;

    public InspectCommand()
        : base(
            "Show a scan's size, values, histogram, porosity and connectivity, and the memory that a solve needs",
            "inspect scan.tif",
            "inspect slices/ --threshold 95 --out look",
            "inspect rock.raw --size 1500x1500x1200 --dtype u16 --json")
    {
        TakeJob(JobGroup.Labels);
        TakeKeys(JobGroup.None, "phase");
        TakeOut("DIR", "A folder for pictures of the slices and a page with the histogram");
    }

    public override ExitCode Run(Invocation run)
    {
        using var found = InspectRun.Of(run.Settings, run.Out, run.Work);
        var inspection = found.Answer;
        run.Note(inspection.Notes);
        run.Print(inspection, text =>
        {
            text.WriteTable(InspectionReport.Facts(inspection).Select(fact => new[] { fact.Name, fact.Value! }));
            if (inspection is { Histogram: { } bars, Segmentation.Content: VoxelContent.Grey })
                WriteHistogram(text, bars);
            if (inspection.Phases is { } phases)
            {
                text.WriteLine();
                text.WritePhases(phases);
            }
        });
        run.Warn(inspection.Warnings);
        run.Note(found.Save());
        return ExitCode.Done;
    }

    private static void WriteHistogram(TextWriter text, IReadOnlyList<HistogramBar> bars)
    {
        double voxels = bars.Sum(bar => bar.Voxels);
        var rows = bars.Chunk(BarsToARow)
            .Select(row => (Grey: row.Average(bar => bar.Grey), Share: row.Sum(bar => bar.Voxels) / voxels)).ToArray();
        double tallest = rows.Max(row => row.Share);
        text.WriteLine();
        text.WriteTable([["Grey", "Share", ""], .. rows.Select(row => new[]
        {
            Show.Number(row.Grey).Replace('−', '-'), $"{100 * row.Share:0.0}%",
            new string('#', (int)Math.Ceiling(LongestBar * row.Share / tallest)),
        })]);
    }
}
