using DigitalRock.Fem.Mpi;
using DigitalRock.Jobs;
using DigitalRock.Workflows;

namespace DigitalRock.Cli;

internal sealed class UpscaleCommand : CliCommand
{
    public UpscaleCommand()
        : base(
            "From a scan to the rock's moduli: load, filter, segment, solve, and compare with the lab",
            "upscale scan.tif --out results",
            "upscale rock.raw --size 400x400x400 --crop 0:200,0:200,0:200 --solid calcite --fluid brine",
            "upscale labels.nrrd --phase 3:pore --phase 2:K=21,G=7,rho=2.6 --lab velocities.csv",
            "upscale job.toml --bc fixed --json") =>
        TakeJob(JobGroup.All, help: "A scan (a file, or a folder of slices), a job file, or a result.json to repeat");

    public override IReadOnlyList<string> CommonFlags =>
        ["--out", "--solid", "--phase", "--fluid", "--threshold", "--subvoxel", "--size", "--crop", "--bc", "--lab"];

    // Ranks join early, so that a mistyped flag is told once and not by each of them.
    public override void BeforeParsing(string[] arguments)
    {
        if (arguments.Contains("--mpi"))
            MpiRanks.Join();
    }

    public override ExitCode Run(Invocation run)
    {
        var work = Cluster.Join(run.Settings, run.Work);
        if (work.Ranks is null && Launcher.Find() is { Count: > 1 } launcher)
            run.Warn($"This is one of {launcher.Processes}, and solves the whole scan alone. To share it, add --mpi.");
        using var computed = UpscaleRun.Of(run.Settings, work);
        if (!work.IsFirst)
            return ExitCode.Done;
        var result = computed.Answer.Result;
        run.Note(result.Notes);
        run.Print(result, text => text.WriteUpscale(result));
        run.Warn(result.Warnings);
        run.Note(computed.Save());
        return result.Converged ? ExitCode.Done : ExitCode.NotTrusted;
    }
}
