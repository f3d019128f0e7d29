using System.CommandLine;
using DigitalRock.Jobs;
using DigitalRock.Validation;
using DigitalRock.Workflows;

namespace DigitalRock.Cli;

internal sealed class ValidateCommand : CliCommand
{
    private readonly Option<bool> full;

    public ValidateCommand()
        : base("Check the solver against exact solutions, on the chosen device", "validate --out checks", "validate --full --device cuda")
    {
        TakeKeys(JobGroup.Device | JobGroup.Threads);
        full = TakeOption<bool>("--full", "", "Also solve the spherical cavity at 200x200x200");
        TakeOut("DIR", "The folder for validation.json and a report, with the cavity's plots");
    }

    public override ExitCode Run(Invocation run)
    {
        using var validation = ValidateRun.Of(run.Settings, run.Out, run.Get(full), run.Work);
        var result = validation.Answer;
        run.Print(result, text =>
        {
            text.WriteTable(ValidationReport.Table(result));
            text.WriteLine($"\n{ValidationReport.Verdict(result)}");
        });
        run.Note(validation.Save());
        return result.Passed ? ExitCode.Done : ExitCode.NotTrusted;
    }
}
