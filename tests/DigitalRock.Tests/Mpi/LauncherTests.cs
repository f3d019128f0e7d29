using System.Text.RegularExpressions;
using DigitalRock.Fem.Mpi;

namespace DigitalRock.Tests;

/// <summary>The program under real launchers, on this machine's shared memory and loopback only.</summary>
public sealed class LauncherTests : IDisposable
{
    private const string Mpich = "mpirun.mpich", OpenMpi = "mpirun.openmpi";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Mpich, 3, "periodic")]
    [InlineData(OpenMpi, 2, "mixed")]
    [InlineData(Mpich, 2, "fixed", "-pmi-port")] // So started, a process is told its rank and no size, as by Cray's PALS.
    public void Ranks_agree_with_one_process_and_print_once(string launcher, int count, string boundary, params string[] options)
    {
        string[] job = ["upscale", Ranked.Greys(scratch), "--bc", boundary, "--device", "cpu"];
        CliRun.Result([.. job, "--out", scratch["single"]]);

        var run = Launch(launcher, [.. options, .. Start(count, [.. job, "--mpi", "--json", "--out", scratch["shared"]])]);

        Assert.True(run.ExitCode == 0, run.Error);
        Ranked.AssertAgree(UpscaleResult.Load(scratch["single"]), UpscaleResult.Load(scratch["shared"]), count);
        Assert.Equal(File.ReadAllText(scratch["shared/result.json"]), run.Output);
        Assert.Equal(1, Regex.Count(run.Error, "Wrote "));
    }

    [Theory]
    [InlineData("libmpi_abi.so")]
    [InlineData("libmpi.so.12")]
    public void Mpich_5_serves_through_the_standard_ABI_and_through_its_own(string library)
    {
        string root = Needs.Run(Needs.Script("conda-tools"), []).Output.Trim();
        string[] job = ["upscale", Ranked.Greys(scratch), "--device", "cpu"];
        CliRun.Result([.. job, "--out", scratch["single"]]);

        var run = Launch($"{root}/bin/mpirun",
            ["-genv", Launcher.LibraryVariable, $"{root}/lib/{library}", .. Start(2, [.. job, "--mpi", "--out", scratch["shared"]])]);

        Assert.True(run.ExitCode == 0, run.Error);
        Ranked.AssertAgree(UpscaleResult.Load(scratch["single"]), UpscaleResult.Load(scratch["shared"]), 2);
    }

    [Theory]
    [InlineData(Mpich)]
    [InlineData(OpenMpi)]
    public void A_failure_on_one_rank_ends_all_with_its_message(string launcher)
    {
        var run = Launch(
            launcher, [.. Start(1, "upscale", scratch.Pack(), "--mpi"), ":", .. Start(1, "upscale", "absent.tif", "--mpi")]);
        Assert.Equal(2, run.ExitCode);
        Assert.Matches("error: On rank 1 .*absent.tif", run.Error);
    }

    [Fact]
    public void A_failure_on_all_ranks_is_told_once()
    {
        var run = Launch(Mpich, Start(2, "upscale", "absent.tif", "--mpi", "--toll", "1"));
        Assert.Equal(2, run.ExitCode);
        Assert.Equal(1, Regex.Count(run.Error, "error: upscale has no option --toll"));
    }

    [Fact]
    public void A_library_that_is_not_the_launchers_is_refused()
    {
        Needs.Program(Mpich);
        var run = Launch(
            OpenMpi, ["-x", $"{Launcher.LibraryVariable}=libmpich.so.12", .. Start(2, "upscale", scratch.Pack(), "--mpi")]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("started 2 processes, but libmpich.so.12 sees 1", run.Error);
    }

    [Fact]
    public void A_process_that_is_told_only_its_rank_does_not_do_the_whole_job()
    {
        Needs.Program(Mpich);
        var run = Needs.Run("env", ["PALS_RANKID=2", "UCX_TLS=self,sm", "dotnet", CliRun.Program, "upscale", scratch.Pack(), "--mpi"]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("started at least 3 processes, but libmpich.so.12 sees 1", run.Error);
    }

    [Theory]
    [InlineData(2, 0, "")]
    [InlineData(1, 2, "needs MPI_THREAD_SERIALIZED")]
    public void Mpi_ends_on_the_thread_that_began_it_and_must_allow_others(int threadLevel, int exitCode, string message)
    {
        Needs.Program(Mpich);
        Needs.Library("DigitalRock.Tests/Mpi/strict-mpi.cpp", scratch["strict.so"], "-l:libmpich.so.12");
        var run = Launch(Mpich,
        [
            "-genv", Launcher.LibraryVariable, scratch["strict.so"], "-genv", "THREAD_LEVEL", $"{threadLevel}",
            .. Start(2, "upscale", scratch.Pack(), "--mpi"),
        ]);
        Assert.True(run.ExitCode == exitCode, run.Error);
        Assert.Equal(2, Regex.Count(run.Error, "finalized on the main thread"));
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("OMPI_COMM_WORLD_SIZE=8 SLURM_STEP_NUM_TASKS=2", 8, "libmpi.so.40")]
    [InlineData("PMI_SIZE=8 SLURM_STEP_NUM_TASKS=2", 8, "libmpi.so.12")]
    [InlineData("PMIX_RANK=0 SLURM_STEP_NUM_TASKS=2", 2, "libmpi.so.40")]
    [InlineData("PALS_RANKID=1 PALS_LOCAL_SIZE=4 PMIX_RANK=1 SLURM_STEP_NUM_TASKS=1", 4, "libmpi.so.12")]
    [InlineData("PMI_RANK=5", 6, "libmpi.so.12")]
    [InlineData("PMIX_RANK=0", 1, "libmpi.so.40")]
    [InlineData("SLURM_NTASKS=2", null, null)]
    public void The_innermost_launcher_counts(string environment, int? count, string? library)
    {
        var variables = environment.Split(' ').Select(entry => entry.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        var launcher = Launcher.Find(variables.GetValueOrDefault);
        Assert.Equal((count, library), (launcher?.Count, launcher?.Libraries[0]));
    }

    private static string[] Start(int count, params string[] arguments) =>
        ["-n", $"{count}", "dotnet", CliRun.Program, .. arguments];

    private static (int ExitCode, string Output, string Error) Launch(string launcher, string[] arguments)
    {
        string local = launcher != OpenMpi
            ? "-launcher fork -iface lo -genv UCX_TLS self,sm -genv FI_PROVIDER tcp -genv FI_TCP_IFACE lo"
            : "--allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader "
                + "--mca oob_tcp_if_include lo -x UCX_TLS=self,sm -x TERM=xterm";
        return Needs.Run(Needs.Program("timeout"), ["120", Needs.Program(launcher), .. local.Split(' '), .. arguments]);
    }
}
