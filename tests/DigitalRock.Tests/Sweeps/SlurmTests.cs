using DigitalRock.Sweeps;

namespace DigitalRock.Tests;

public sealed class SlurmTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("MaxArraySize            = 1001\nSelectTypeParameters    = CR_CPU\nMaxMemPerNode = UNLIMITED", 1001, false)]
    [InlineData("MaxArraySize = 50000\nSchedulerParameters = bf_continue,max_array_tasks=300\nSelectTypeParameters = CR_CORE_MEMORY", 300, true)]
    public void The_limits_are_read_from_the_configuration(string configuration, int tasks, bool memory) =>
        Assert.Equal(new SlurmLimits(tasks, memory), SlurmLimits.Parse(configuration));

    // Debian's Slurm is older than this option.
    [Theory]
    [InlineData("--tres-per-task=cpu=4", true, false), InlineData("--tres-per-task gres/gpu:a100:1,cpu:2", true, true)]
    [InlineData("--tres-per-t=gres/gpu=1", false, true), InlineData("--partition=cpu", false, false)]
    public void Processors_and_GPUs_may_be_asked_for_as_the_resources_of_a_task(string options, bool cpu, bool gpu) =>
        Assert.Equal((cpu, gpu), (Slurm.GivesEachTask("cpu", options.Split(' ')), Slurm.GivesEachTask("gres/gpu", options.Split(' '))));

    [Theory]
    [InlineData("", "", "cpu=1,mem=\\d+M,.*TresPerNode=gres:gpu:1")]
    [InlineData("--mem-per-cpu=700 --gpus-per-node=2", "", "MinMemoryCPU=700M.*TresPerNode=gres:gpu:2\\s")]
    [InlineData("--cpus-per-g=2 --mem-per-gpu=900", "", "CpusPerTres=gres:gpu:2.*MemPerTres=gres:gpu:900")]
    [InlineData("-G2", "SBATCH_MEM_PER_CPU=600", "MinMemoryCPU=600M(?!.*TresPerNode).*TresPerJob=gres:gpu:2")]
    public void Resources_may_be_asked_for_in_any_of_Slurms_ways(string options, string variable, string granted)
    {
        NeedsSlurm();
        string job = scratch.Write("job.toml", $"volume = '{scratch.Pack()}'\ndevice = 'cuda'\n[sweep]\nbc = ['mixed']");
        var run = Needs.Run("env",
        [
            .. variable.Split(' ', StringSplitOptions.RemoveEmptyEntries), "dotnet", CliRun.Program, "sweep", job, "--out", scratch["out"], "--slurm",
            .. $"--hold {options}".Trim().Split(' ').Select(option => $"--sbatch={option}"),
        ]);
        string[] queued = Needs.Run("squeue", ["--noheader", "--format=%F", "--sort=i"]).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string array = Needs.Run("scontrol", ["--oneliner", "show", "job", queued.FirstOrDefault("0")]).Output;
        Needs.Run("scancel", queued);

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal(2, queued.Length);
        Assert.Matches(granted, array);
    }

    [Fact]
    public void An_array_gives_the_same_table_whatever_the_files_are_called_and_resumes()
    {
        NeedsSlurm();
        string job = scratch.Write("it's a; touch x.toml", $"volume = '{scratch.Pack()}'\n[sweep]\nsolid = ['quartz', 'calcite', 'K=21,G=7']\nbc = ['mixed', 'fixed']");
        string folder = scratch["$(touch y) 100%j 'out'"], table = Path.Combine(folder, "results.csv");
        string[] sweep = [CliRun.Program, "sweep", job, "--out", folder, "--slurm", "--sbatch", "--time=5"];
        CliRun.Result("sweep", job, "--out", scratch["local"]);

        // Six runs in the four tasks that the cluster allows, and a job that collects them.
        var queued = Needs.Run("dotnet", sweep);
        Assert.Contains("of 4 tasks", queued.Output + queued.Error);
        for (int polls = 0; polls < 1500 && Needs.Run("squeue", ["--noheader"]).Output != ""; polls++)
            Thread.Sleep(200);
        Assert.Equal(File.ReadAllText(scratch["local/results.csv"]), File.ReadAllText(table));

        Directory.Delete(Directory.GetDirectories(folder, "run-*")[0], recursive: true);
        File.Delete(table);
        var resumed = Needs.Run("dotnet", [.. sweep, "--wait"]);
        Assert.True(resumed.ExitCode == 0, resumed.Error);
        Assert.Equal(File.ReadAllText(scratch["local/results.csv"]), File.ReadAllText(table));
        Assert.Equal(4 + 1, Directory.GetFiles(folder, "task-*.log", SearchOption.AllDirectories).Length);
        Assert.Empty(Directory.GetFiles(scratch.Folder, "?", SearchOption.AllDirectories));
    }

    // Only the private cluster is used, never one that happens to be at hand.
    private static void NeedsSlurm() =>
        Assert.SkipWhen(Environment.GetEnvironmentVariable("DIGITALROCK_TEST_SLURM") is null, "needs scripts/with-slurm");
}
