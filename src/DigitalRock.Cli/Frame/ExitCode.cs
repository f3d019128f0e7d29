using DigitalRock.Sweeps;

namespace DigitalRock.Cli;

internal enum ExitCode
{
    Done = 0,
    Failure = 1,
    BadInput = 2,

    /// <summary>A solve did not converge, or a validation failed.</summary>
    NotTrusted = 3,
    Interrupted = 130,
}

internal static class RunExit
{
    /// <summary>The exit code for a list of runs, which the worst of them sets.</summary>
    public static ExitCode Of(IEnumerable<RunStatus> runs) => runs.DefaultIfEmpty().Max() switch
    {
        RunStatus.Ok => ExitCode.Done,
        RunStatus.NotConverged => ExitCode.NotTrusted,
        RunStatus.BadInput => ExitCode.BadInput,
        _ => ExitCode.Failure,
    };
}
