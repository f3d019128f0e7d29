using System.Text.Json;
using DigitalRock.Imaging;

namespace DigitalRock.Fem.Gpu.Tests;

/// <summary>The whole CUDA path, from the command line to the PTX, against a simulated driver.</summary>
public sealed class CudaTests : IClassFixture<SimulatedDriver>, IDisposable
{
    private readonly SimulatedDriver driver;
    private readonly Scratch scratch = new();
    private readonly string rock;

    public CudaTests(SimulatedDriver driver)
    {
        (this.driver, rock) = (driver, scratch["rock_15x6x5.raw"]);
        File.WriteAllBytes(rock, [.. Synthetic.Cavity(new GridSize(15, 6, 5), 2).Planes.SelectMany(plane => plane)]);
    }

    [Fact]
    public void A_sweep_spreads_over_the_gpus_and_agrees_with_the_cpu()
    {
        string job = scratch.Write("job.toml", "volume = 'rock_15x6x5.raw'\ntol = 0.1\n[sweep]\nbc = ['mixed', 'periodic']");
        var run = driver.Run("12040 none 70:16000 120:32000", "sweep", job, "--out", scratch["out"]);
        Assert.True(run.ExitCode == 0, run.Error);

        JsonElement[] results = [.. Directory.GetFiles(scratch["out"], "result.json", SearchOption.AllDirectories).Select(file => JsonElement.Parse(File.ReadAllText(file)))];
        Assert.Equal(["cuda:0", "cuda:1"], results.Select(result => result.GetProperty("device").GetString()).Order());
        Assert.All(results, result =>
        {
            var expected = CliRun.Result(
                "upscale", rock, "--device", "cpu", "--tol", "0.1", "--bc", result.GetProperty("job").GetProperty("bc").GetString());
            Assert.Equal(expected.GetProperty("iterations").Deserialize<int[]>(), result.GetProperty("iterations").Deserialize<int[]>());
            foreach (string key in new[] { "bulk_modulus_gpa", "shear_modulus_gpa" })
                Assert.Equal(expected.GetProperty(key).GetDouble(), result.GetProperty(key).GetDouble(), 1e-4);
        });
    }

    [Theory]
    [InlineData("12040 busy 80:40000", "cuda:0 was passed over: its driver failed (device is busy)")]
    [InlineData("12040 wrong 80:40000", "cuda:0 was passed over: it gave a wrong answer")]
    [InlineData("12040 lost 80:40000", "cuda:0 was passed over: it failed in the middle of a solve (unspecified launch failure)")]
    [InlineData("12040 garbled 80:40000", "cuda:0 was passed over: it failed in the middle of a solve (The solver")]
    [InlineData("12040 none 80:0", "cuda:0 was passed over: the solve needs 1 MB, and it has 0 MB")]
    [InlineData("8000 none 21:1000", "CUDA was passed over: ILGPU cannot use the driver")]
    public void Auto_takes_the_cpu_and_says_why(string machine, string reason)
    {
        var run = driver.Run(machine, "upscale", rock, "--json");
        Assert.Equal("cpu", run.Json.GetProperty("device").GetString());
        Assert.Contains(reason, run.Json.GetProperty("notes").ToString(), StringComparison.Ordinal);
        var onCpu = CliRun.Result("upscale", rock, "--device", "cpu");
        Assert.Equal(onCpu.GetProperty("stiffness_gpa").ToString(), run.Json.GetProperty("stiffness_gpa").ToString());
    }

    [Fact]
    public void A_named_gpu_that_fails_in_the_middle_of_a_solve_is_named_in_the_error()
    {
        var run = driver.Run("12040 lost 80:40000", "upscale", rock, "--device", "cuda");
        Assert.Equal(1, run.ExitCode);
        Assert.Matches(@"error: cuda:0 \(Simulated GPU.*in the middle of a solve \(unspecified launch failure\). --device cpu", run.Error);
        Assert.DoesNotContain("fault in DigitalRock", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sweep_whose_gpu_fails_goes_on_with_the_cpu()
    {
        string job = scratch.Write("job.toml", "volume = 'rock_15x6x5.raw'\n[sweep]\nbc = ['mixed', 'periodic']");
        var run = driver.Run("12040 lost 80:40000", "sweep", job, "--out", scratch["out"]);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal(["cpu", "cpu"], Directory.GetDirectories(scratch["out"], "run-*").Select(folder => UpscaleResult.Load(folder).Device));
    }

    [Theory]
    [InlineData("libcuda.so", "cuda:0")]
    [InlineData("libcuda.so.1", "take its stubs folder off the library path")]
    public void The_toolkits_stub_hides_no_gpu_in_silence(string name, string told) =>
        Assert.Contains(told, driver.Run($"12040 none 80:0;{driver.WithStub(name)}", "upscale", rock, "--json").Json.GetProperty("notes").ToString());

    [Fact]
    public void Auto_hands_a_rock_that_needs_float64_to_the_cpu()
    {
        File.WriteAllBytes(scratch["grain_2x2x2.raw"], [1, 2, 2, 2, 2, 2, 2, 2]);
        string[] soft = ["upscale", scratch["grain_2x2x2.raw"],
            "--phase", "1:quartz", "--phase", "2:K=0.01,G=0.01", "--bc", "periodic", "--tol", "1e-5", "--json"];
        var run = driver.Run("12040 none 80:40000", soft);
        Assert.Equal("cpu", run.Json.GetProperty("device").GetString());
        Assert.Contains("cuda:0 was passed over: so soft a rock", run.Json.GetProperty("notes").ToString(), StringComparison.Ordinal);
        var onCpu = driver.Run("12040 none", soft);
        Assert.Equal(onCpu.Json.GetProperty("stiffness_gpa").ToString(), run.Json.GetProperty("stiffness_gpa").ToString());
    }

    [Fact]
    public void A_named_gpu_solves_a_rock_with_one_shear_too_soft_for_float32()
    {
        File.WriteAllBytes(scratch["layers_2x1x1.raw"], [1, 2]);
        var run = driver.Run("12040 none 80:40000", "upscale", scratch["layers_2x1x1.raw"], "--device", "cuda",
            "--phase", "1:quartz", "--phase", "2:K=0.1,G=0.01", "--bc", "periodic", "--json");
        Assert.Equal("cuda:0", run.Json.GetProperty("device").GetString());
    }

    [Theory]
    [InlineData("12040 init 80:40000", "cuda", "error 803: driver mismatch")]
    [InlineData("12040 none 80:40000;CUDA_VISIBLE_DEVICES=", "cuda", "finds no GPU with CUDA_VISIBLE_DEVICES=''")]
    [InlineData("12040 none 80:40000 80:40000;CUDA_VISIBLE_DEVICES=1", "cuda:1", "the driver offers cuda:0.")]
    [InlineData("10020 none 80:40000", "cuda", "driver is older than ILGPU needs")]
    [InlineData("8000 none 21:1000", "cuda", "needs compute capability 3.0")]
    [InlineData("12040 none 80:2", "cuda", "the limit here is 2 MB. A part of it fits: try --crop")]
    public void A_named_device_that_cannot_serve_is_an_error(string machine, string device, string reason)
    {
        File.WriteAllBytes(scratch["block.raw"], new byte[50 * 50 * 50]);
        var run = driver.Run(machine, "upscale", scratch["block.raw"], "--device", device);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(reason, run.Error, StringComparison.Ordinal);
    }

    // The GPU has room for the moduli of the block, and for half of what its fields need besides.
    [Theory]
    [InlineData("none", "auto --fields", 0, "cuda:0 was passed over: the solve needs")]
    [InlineData("none", "cuda --fields", 2, "On cuda:0, solving 50x50x50 voxels needs")]
    [InlineData("taken", "auto", 0, "cuda:0 was passed over: it did not give the memory")]
    public void A_gpu_is_left_or_refused_for_all_the_memory_that_the_run_needs(string fault, string options, int exitCode, string told)
    {
        var size = GridSize.Cube(50);
        File.WriteAllBytes(scratch["block.raw"], [.. Enumerable.Repeat((byte)1, (int)size.Count)]);
        long megabytes = (GpuDevice.BytesNeeded(size, keepDisplacement: false) + GpuDevice.BytesNeeded(size, keepDisplacement: true)) / 2_000_000;
        var run = driver.Run($"12040 {fault} 80:{megabytes}", ["upscale", scratch["block.raw"], "--out", scratch["out"], "--device", .. options.Split(' ')]);
        Assert.True(run.ExitCode == exitCode, $"{run.ExitCode}: {run.Error}");
        Assert.Contains(told, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_node_without_a_gpu_is_checked_on_more_and_more_threads()
    {
        var check = driver.Run("12040 none", "devices", "--check", "--size", "24", "--threads", "6", "--json").Json;
        JsonElement[] timings = [.. check.GetProperty("threads").EnumerateArray()];
        Assert.Equal(("cpu", true), (check.GetProperty("device").GetString(), check.GetProperty("passed").GetBoolean()));
        double[] All(string key) => [.. timings.Select(timing => timing.GetProperty(key).GetDouble())];
        Assert.Equal([1, 2, 4, 6], All("threads"));
        Assert.Equal(All("seconds").Select(seconds => All("seconds")[0] / seconds), All("speed_up"));
    }

    [Theory]
    [InlineData("12040 wrong 80:40000", "it gave a wrong answer")]
    [InlineData("8000 none 21:1000", "CUDA cannot be used")]
    public void A_node_with_a_broken_gpu_does_not_pass_the_check_on_its_cpu(string machine, string reason)
    {
        var run = driver.Run(machine, "devices", "--check", "--size", "8");
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(reason, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_integrated_gpu_counts_against_the_memory_of_the_host()
    {
        var size = GridSize.Cube(128);
        File.WriteAllBytes(scratch["block.raw"], new byte[size.Count]);
        long limit = GpuDevice.BytesNeeded(size, keepDisplacement: false) + 80_000_000;
        var run = driver.Run($"12040 integrated 80:40000;DOTNET_GCHeapHardLimit={limit:x}", "upscale", scratch["block.raw"], "--device", "cuda");
        Assert.Equal(2, run.ExitCode);
        Assert.Matches("error: Solving 128x128x128 voxels needs .* try --crop", run.Error);
    }

    [Theory]
    [InlineData("12040 none", "auto")]
    [InlineData("12040 init 80:40000", "auto")]
    [InlineData("12040 none 80:40000", "cpu")]
    public void Cpu_jobs_do_not_load_ilgpu(string machine, string device)
    {
        string program = scratch[Path.GetFileName(CliRun.Program)];
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory).Where(file => Path.GetFileName(file) != "ILGPU.dll"))
            File.Copy(file, scratch[Path.GetFileName(file)]);
        var run = driver.RunProgram(machine, program, ["upscale", rock, "--device", device, "--json"]);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal("cpu", run.Json.GetProperty("device").GetString());
    }

    public void Dispose() => scratch.Dispose();
}
