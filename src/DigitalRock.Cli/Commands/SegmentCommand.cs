using System.CommandLine;
using DigitalRock.Jobs;
using DigitalRock.Materials;
using DigitalRock.Workflows;
using static System.FormattableString;

namespace DigitalRock.Cli;

internal sealed class SegmentCommand : CliCommand
{
    private readonly Option<string?> filteredOut;
    private readonly Option<bool> noPreview;

    public SegmentCommand()
        : base(
            "Filter and segment a scan, and write its labels with a preview",
            "segment scan.tif --out labels.tif",
            "segment scan.tif --threshold porosity=0.21 --out labels.nrrd",
            "segment slices/ --filter nlm --classes 3 --bin 2 --out labels.tif")
    {
        TakeJob(JobGroup.Labels);
        TakeKeys(JobGroup.None, "phase");
        TakeOut("FILE", "The labels to write, in the format of its extension; the preview goes beside it", required: true);
        filteredOut = TakeOption<string?>("--save-filtered", "FILE", "Also write the grey values that were segmented");
        noPreview = TakeOption<bool>("--no-preview", "", "Write no FILE.preview.html and FILE.preview.png");
    }

    public override ExitCode Run(Invocation run)
    {
        var (result, table, files, notes, warnings) =
            SegmentRun.Of(run.Settings, run.Out!, run.Get(filteredOut), withPreview: !run.Get(noPreview), run.Work);
        run.Note(notes);
        run.Warn(warnings);
        run.Print(
            new
            {
                StoredFile.FormatVersion,
                result.Labels.Size,
                table.Porosity,
                Phases = table.Phases.Select(phase => new { phase.Label, phase.Fraction }),
                Segmentation = result.Summary,
                Files = files,
                Warnings = warnings,
            },
            text => text.WriteTable(Rows(result, table, files)));
        return ExitCode.Done;
    }

    public static string Filter(SegmentationSummary summary) =>
        Json.Name(summary.Filter.ToString()) + (summary.FilterStrength is { } number ? Invariant($", strength {number}") : "");

    private static IEnumerable<string[]> Rows(Segmentation result, PhaseTable table, IReadOnlyList<string> files)
    {
        var summary = result.Summary;
        yield return ["Size", $"{result.Labels.Size}" + (result.Labels.VoxelSize is { } voxel ? $", voxels of {voxel}" : "")];
        if (summary.Noise is { } noise)
            yield return ["Noise", Invariant($"{noise:G4}")];
        string greys = string.Join(", ", summary.Thresholds.Select(grey => Invariant($"{grey:G6}")));
        yield return ["Filter", Filter(summary)];
        yield return ["Threshold", greys.Length > 0 ? greys : summary.Greys is null ? "none: already labelled" : "none: one phase"];
        if (summary.Greys is { } found)
            yield return ["Greys", Reports.SubvoxelWords.Of(found)];
        foreach (var phase in table.Phases)
            yield return [$"Label {phase.Label}", Invariant($"{100 * phase.Fraction:F2}% of the voxels")];
        yield return ["Porosity", Invariant($"{table.Porosity:F4}")];
        yield return ["Wrote", string.Join(", ", files)];
    }
}
