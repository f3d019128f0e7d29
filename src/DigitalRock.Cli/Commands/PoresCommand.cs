using System.CommandLine;
using DigitalRock.Jobs;
using DigitalRock.Pores;
using DigitalRock.Workflows;

namespace DigitalRock.Cli;

internal sealed class PoresCommand : CliCommand
{
    private readonly Option<bool> shapesOnly;

    public PoresCommand()
        : base(
            "Split a scan into pores and grains, and measure their sizes, shapes and contacts",
            "pores scan.tif --voxel-size 5.3 --out pores",
            "pores labels.nrrd --phase 1:pore --shapes-only --json")
    {
        TakeJob(JobGroup.Labels | JobGroup.Materials | JobGroup.Solver | JobGroup.Device);
        shapesOnly = TakeOption<bool>("--shapes-only", "", "Skip the solve that finds which aspect ratio fits the moduli");
        TakeOut("DIR", "The folder for pores.csv, grains.csv, pores.json and the plots in pores.html");
    }

    public override ExitCode Run(Invocation run)
    {
        using var pores = PoresRun.Of(run.Settings, run.Out, solves: !run.Get(shapesOnly), run.Work);
        var result = pores.Answer.Result;
        run.Note(pores.Answer.Notes);
        run.Print(result, text => Write(text, result));
        run.Warn(result.Warnings);
        run.Note(run.Out is null && !run.Get(JsonFlag) ? ["Add --out DIR for a table of every pore and grain, and plots."] : pores.Save());
        return pores.Answer.Converged ? ExitCode.Done : ExitCode.NotTrusted;
    }

    private static void Write(TextWriter text, PoreResult result)
    {
        text.WriteTable(PorePage.Facts(result));
        text.WriteLine();
        text.WriteTable(PorePage.Summary(result));
        if (result.Elastic is { } elastic)
            text.WriteLine($"\n{PorePage.Comparison(result, elastic)}");
    }
}
