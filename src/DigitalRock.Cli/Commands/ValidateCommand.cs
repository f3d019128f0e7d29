using System.CommandLine;
using DigitalRock.Hardware;
using DigitalRock.Jobs;
using DigitalRock.Validation;

namespace DigitalRock.Cli;

internal sealed class ValidateCommand : CliCommand
{
    private readonly Option<bool> full;

    public ValidateCommand()
        : base("Check the solver against exact solutions, on the chosen device", "validate", "validate --full --device cuda")
    {
        TakeKeys(JobGroup.Device | JobGroup.Threads);
        full = TakeOption<bool>("--full", "", "Also solve the spherical cavity at 200x200x200");
    }

    public override ExitCode Run(Invocation run)
    {
        var result = new ExactCases(Devices.For(run.Settings.Device, GridSize.Cube(1)), run.Work).Run(run.Get(full));
        run.Print(result, text =>
        {
            text.WriteTable([["Case", "Expected", "Computed", "Off by", "Passes", ""], .. result.Cases.Select(Row)]);
            text.WriteLine(result.Passed
                ? $"\nAll {result.Cases.Count} cases passed on {result.Device}."
                : $"\n{result.Cases.Count(check => !check.Passed)} of {result.Cases.Count} cases FAILED on {result.Device}. "
                    + "Do not trust its results.");
        });
        return result.Passed ? ExitCode.Done : ExitCode.NotTrusted;
    }

    private static string[] Row(ValidationCase check) =>
    [
        check.Name, $"{check.Expected:0.00000}", $"{check.Computed:0.00000}", $"{100 * check.Error:+0.000;-0.000;0.000}%",
        check.Relation switch
        {
            Relation.AtMost => "if below",
            Relation.AtLeast => "if above",
            _ => $"within {100 * check.Tolerance:0.##}%",
        },
        check.Passed ? "ok" : "FAILED",
    ];
}
