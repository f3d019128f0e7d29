using System.CommandLine;
using DigitalRock.Hardware;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Validation;
using DigitalRock.Workflows;

namespace DigitalRock.Cli;

internal sealed class DevicesCommand : CliCommand
{
    private readonly Option<bool> check;
    private readonly Option<string?> size;

    public DevicesCommand()
        : base("List the compute devices, or check and time them",
            "devices", "devices --check", "devices --check --device cuda:1 --size 400")
    {
        check = TakeOption<bool>("--check", "", "Run the exact cases, then time a grain pack on any GPU and on 1, 2, 4 and more threads");
        size = TakeOption<string?>("--size", "XxYxZ", "The voxels of that grain pack (default 256)");
        TakeKeys(JobGroup.Device | JobGroup.Threads);
    }

    public override ExitCode Run(Invocation run) => run.Get(check) ? Check(run) : List(run);

    private static ExitCode List(Invocation run)
    {
        // Choosing starts a GPU, which may bring a fault to light; so it comes first.
        string auto = Devices.Open(Devices.Auto).Name;
        var devices = Devices.List();
        string[] absences = [.. Devices.Absences];
        run.Print(new { Devices = devices, Auto = auto, Notes = absences }, text =>
        {
            text.WriteTable([["Device", "Memory", "Description"],
                .. devices.Select(device => new[] { device.Name, MemoryLimit.Describe(device.MemoryBytes), device.Description })]);
            text.WriteLine();
            foreach (string line in devices.Where(device => device.Fault is not null)
                .Select(device => $"{device.Name} cannot be used: {device.Fault}.").Concat(absences))
                text.WriteLine(line);
            text.WriteLine($"--device auto takes {auto}{(auto == Devices.Cpu ? "" : ", where the job fits")}.");
        });
        return ExitCode.Done;
    }

    private ExitCode Check(Invocation run)
    {
        var voxels = GridSize.Parse(run.Get(size) ?? "256");
        var (result, description) = DeviceRun.Check(run.Settings.Device, voxels, run.Work);
        run.Print(result, text =>
        {
            text.WriteLine($"{result.Device}: {description}");
            text.WriteLine($"Exact cases: {result.Cases.Count(exact => exact.Passed)} of {result.Cases.Count} passed.");
            if (result.Races.Count > 0)
            {
                text.WriteLine($"\nA grain pack of {voxels} voxels, against {run.Work.Threads} threads of the CPU:");
                text.WriteTable([["Boundary", "Difference", "Iterations", "On the CPU", "Seconds", "On the CPU", "Speed-up", ""],
                    .. result.Races.Select(Row)]);
            }
            text.WriteLine($"\nA grain pack of {voxels} voxels on the CPU:");
            text.WriteTable([["Threads", "Seconds", "Speed-up", ""], .. result.Threads.Select(Row)]);
            text.WriteLine($"\n{Verdict(result)}");
        });
        return result.Passed ? ExitCode.Done : ExitCode.NotTrusted;
    }

    private static string Verdict(DeviceCheck result) => result switch
    {
        { Passed: true, Races: [] } => "cpu passed. No GPU was checked.",
        { Passed: true } => $"{result.Device} and cpu passed.",
        _ when result.Races is [] || !result.Threads.All(timing => timing.Passed) =>
            "cpu FAILED. Do not trust this machine's results. `digitalrock validate --device cpu` shows each exact case.",
        _ => $"{result.Device} FAILED. Do not trust its results: use --device cpu. "
            + $"`digitalrock validate --device {result.Device}` shows each exact case.",
    };

    private static string[] Row(ThreadTiming timing) =>
        [$"{timing.Threads}", $"{timing.Seconds:0.000}", $"{timing.SpeedUp:0.00}", timing.Passed ? "ok" : "FAILED"];

    private static string[] Row(Race race) =>
    [
        Json.Name($"{race.Bc}"), $"{race.Difference:0.0e0}", $"{race.Iterations.Sum()}", $"{race.CpuIterations.Sum()}",
        $"{race.Seconds:0.000}", $"{race.CpuSeconds:0.000}", $"{race.CpuSeconds / race.Seconds:0.00}", race.Passed ? "ok" : "FAILED",
    ];
}
