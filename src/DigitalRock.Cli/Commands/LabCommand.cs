using System.CommandLine;
using DigitalRock.Jobs;
using DigitalRock.Workflows;

namespace DigitalRock.Cli;

internal sealed class LabCommand : CliCommand
{
    private readonly Argument<string> table;
    private readonly Option<string?> digital;

    public LabCommand()
        : base(
            "Fit Shapiro's soft-porosity model to measurements under pressure, and compare with a digital rock",
            "lab velocities.csv --out fits",
            "lab velocities.xlsx --sample B7 --result results/result.json --fluid brine",
            "lab rig.txt --column confining_pressure=Pc --column axial_strain=Ex --unit pressure=psi --lab-porosity 0.19")
    {
        table = TakeArgument<string>("TABLE",
            "Velocities, moduli or strains against pressure (CSV, TSV, column text, Excel or MATLAB), a job file, or a result.json to repeat");
        digital = TakeOption<string?>("--result", "RESULT.json",
            "The digital rock to compare with: a result of upscale, or its folder");
        var labKeys = from key in JobKey.All where key.About.Group == JobGroup.Lab && key.Name != "lab" select key.Name;
        TakeKeys(JobGroup.None, [.. labKeys, "solid", "fluid", "out", "overwrite"]);
    }

    public override ExitCode Run(Invocation run)
    {
        var settings = new Settings(run.WithFlags(LabRun.JobOf(run.Get(table))))
        {
            Usage = run.Usage with { Keys = [.. KeyFlags.Keys, JobKey.Named("lab")] },
        };
        using var fits = LabRun.Of(settings, run.Get(digital));
        var (result, converged) = fits.Answer;
        run.Note(result.Notes);
        run.Print(result, text => text.WriteLab(result));
        run.Warn(result.Warnings);
        run.Note(fits.Save());
        return converged ? ExitCode.Done : ExitCode.NotTrusted;
    }
}
