using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using DigitalRock.Imaging;

namespace DigitalRock.Tests;

public sealed class UpscaleTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_sample_job_runs_the_whole_chain_with_no_warning()
    {
        var result = CliRun.Result("upscale", TestRocks.Sample("synthetic-sandstone.toml"));

        Assert.Equal(0.2, result.Value("porosity"), 0.01);
        Assert.InRange(result.Value("bulk_modulus_gpa"), 10, result.GetProperty("bounds").GetProperty("hashin_shtrikman_upper").Value("bulk_modulus_gpa"));
        Assert.Equal(14, result.GetProperty("lab").GetProperty("fits")[0].Value("closing_pressure_mpa"), 1.0);
        Assert.Empty(result.WarningsText());
    }

    [Fact]
    public void The_json_has_the_keys_that_scripts_rely_on()
    {
        string rock = scratch.Pack();
        var result = CliRun.Result("upscale", rock);

        Assert.Empty(new[]
        {
            "format_version", "size", "porosity", "bulk_modulus_gpa", "shear_modulus_gpa", "stiffness_gpa", "density_g_cm3", "vp_km_s", "vs_km_s",
            "converged", "estimated_error", "iterations", "seconds", "device", "ranks", "warnings", "job", "input_sha256", "version",
        }.Except(result.EnumerateObject().Select(entry => entry.Name)));
        Assert.Equal([18, 15, 13], result.GetProperty("size").EnumerateArray().Select(side => side.GetInt32()));
        Assert.Equal(["load", "filter", "segment", "solve"], result.GetProperty("seconds").EnumerateObject().Select(entry => entry.Name));
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(rock))), result.GetProperty("input_sha256").GetString());
    }

    [Fact]
    public void The_library_a_job_file_flags_and_a_stored_result_all_give_the_same_run()
    {
        string rock = scratch.Pack();
        var library = Upscale.Run(new Job { Volume = rock, Solid = "calcite", Bc = BoundaryCondition.Fixed, Fluid = "oil", Out = scratch["out"] });
        string job = scratch.Write("job.toml", $"volume = '{Path.GetFileName(rock)}'\nsolid = 'calcite'\nbc = 'periodic'\nsweep.tol = [0.1]");

        Assert.Contains("[sweep] table", CliRun.Of("upscale", job).Error);
        Assert.Equal(library.ToJson(), UpscaleResult.Load(scratch["out"]).ToJson());
        Assert.All(
            [CliRun.Result("upscale", rock, "--solid", "calcite", "--bc", "fixed"), CliRun.Result("upscale", job, "--bc=fixed"), CliRun.Result("upscale", scratch["out/result.json"])],
            result => Assert.Equal(library.ShearModulusGpa, result.Value("shear_modulus_gpa")));
    }

    [Theory]
    [InlineData("{ \"format_version\": 2 }", "newer version")]
    [InlineData("{ \"format_version\": 1 }", "not a result")]
    [InlineData("{ \"porosity\": 0.2 }", "no format_version")]
    [InlineData("[1", "not a result")]
    public void What_is_not_our_result_is_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => UpscaleResult.Load(scratch.Write("result.json", text))).Message);

    [Fact]
    public void A_folder_that_cannot_be_written_is_refused_before_the_scan_is_opened() =>
        Assert.Contains("it is a file", CliRun.Refusal("upscale", "absent.tif", "--out", scratch.Write("taken", "")));

    [Fact]
    public void A_solve_beyond_the_memory_limit_is_refused_with_a_crop_that_fits()
    {
        string rock = scratch[$"big_{GridSize.Cube(300)}.raw"];
        using (var file = File.Create(rock))
            file.SetLength(GridSize.Cube(300).Count);

        // The runtime reports this limit as it does a container's.
        var start = new ProcessStartInfo("dotnet", [CliRun.Program, "upscale", rock, "--device", "cpu"]) { RedirectStandardError = true };
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{300_000_000:X}";
        using var process = Process.Start(start);
        string error = process.StandardError.ReadToEnd();
        process.WaitForExit();

        Assert.Equal(2, process.ExitCode);
        var crop = Regex.Match(error, @"needs 6\d\d MB of memory, but the limit here is 3\d\d MB.*--crop ([\d:,]+\d)");
        Assert.True(crop.Success, error);
        Assert.InRange(Box.Parse(crop.Groups[1].Value, GridSize.Cube(300)).Size.Count, 1_000_000, 200_000_000 / 22);
    }

    [Theory]
    [InlineData("INT", 130)]
    [InlineData("KILL", 137)]
    public void A_signal_leaves_the_earlier_result_intact(string signal, int exitCode)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        CliRun.Result("upscale", scratch.Pack(), "--out", scratch["out"]);
        var before = Contents(scratch["out"]);

        string[] slow = [CliRun.Program, "upscale", TestRocks.Sample("synthetic-sandstone.tif"), "--solid", "K=99,G=1", "--tol", "1e-7", "--out", scratch["out"]];
        using var process = Process.Start(new ProcessStartInfo("dotnet", slow) { RedirectStandardError = true });
        while (process.StandardError.ReadLine() is not (null or "solve ..."))
        {
        }
        Needs.Run("sh", ["-c", $"kill -{signal} {process.Id}"]);
        process.WaitForExit();

        Assert.Equal(exitCode, process.ExitCode);
        Assert.Equal(before, Contents(scratch["out"]));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_earlier_result_and_still_prints_the_answer()
    {
        CliRun.Result("upscale", scratch.Pack(), "--out", scratch["out"]);
        string before = File.ReadAllText(scratch["out/result.json"]);
        Directory.Delete(scratch["out/plots"], recursive: true);
        File.WriteAllText(scratch["out/plots"], "mine");

        var run = CliRun.Of("upscale", scratch.Pack(), "--solid", "calcite", "--out", scratch["out"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("plots is a file", run.Error);
        Assert.Contains("K = ", run.Output);
        Assert.Equal(before, File.ReadAllText(scratch["out/result.json"]));
        Assert.Empty(Directory.GetFiles(scratch["out"], "*.partial", SearchOption.AllDirectories));
    }

    // A killed run leaves its empty lock, which the next one removes.
    private static Dictionary<string, string> Contents(string folder) => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
        .Where(path => Path.GetFileName(path) != "lock").ToDictionary(path => path, File.ReadAllText);
}
