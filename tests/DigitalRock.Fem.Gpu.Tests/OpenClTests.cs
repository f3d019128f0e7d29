using System.Text.Json;
using CsCheck;
using DigitalRock.Hardware;
using DigitalRock.Imaging;
using DigitalRock.Physics;
using DigitalRock.Validation;

namespace DigitalRock.Fem.Gpu.Tests;

/// <summary>The OpenCL kernels on PoCL. Each test is a process that compiles them anew, so there are few.</summary>
public sealed class OpenClTests
{
    [Fact]
    public void A_cpu_driver_is_listed_and_passes_the_checks_but_auto_does_not_take_it() => Pocl.Run(() =>
    {
        var listed = CliRun.Result("devices");
        Assert.Contains(listed.GetProperty("devices").EnumerateArray(), device => device.GetProperty("name").GetString() == "opencl:0");
        Assert.DoesNotContain("opencl", listed.GetProperty("auto").GetString(), StringComparison.Ordinal);
        Assert.Contains("the driver offers opencl:0", CliRun.Refusal("validate", "--device", "opencl:7"), StringComparison.Ordinal);

        var check = CliRun.Result("devices", "--check", "--device", "opencl", "--size", "31x17x29");
        Assert.Equal("opencl:0", check.GetProperty("device").GetString());
        Assert.NotEmpty(check.GetProperty("cases").EnumerateArray());
        Assert.True(check.GetProperty("passed").GetBoolean());
    });

    [Fact]
    public void The_references_are_met_in_as_many_iterations_as_on_the_cpu()
    {
        string folder = Needs.Data("reference");
        Pocl.Run(() => Assert.All(["periodic", "mixed", "fixed", "clay_periodic", "soft_periodic"], (string name) =>
        {
            var reference = JsonElement.Parse(File.ReadAllText(Path.Combine(folder, $"berea32_{name}.json")));
            string Text(string key) => reference.GetProperty(key).GetString();
            JsonElement Solve(string device) => CliRun.Result(
            [
                "upscale", Needs.Data(Text("volume")), "--crop", Text("crop"), "--bc", Text("bc"), "--device", device,
                .. reference.GetProperty("phases").EnumerateObject().SelectMany(phase => new[] { "--phase", $"{phase.Name}:{phase.Value}" }),
            ]);
            static double[] Entries(JsonElement result) => [.. result.GetProperty("stiffness_gpa").Deserialize<double[][]>().SelectMany(row => row)];
            static int[] Iterations(JsonElement result) => result.GetProperty("iterations").Deserialize<int[]>();

            var result = Solve("opencl");
            Assert.Equal("opencl:0", result.GetProperty("device").GetString());
            foreach (string key in new[] { "bulk_modulus_gpa", "shear_modulus_gpa" })
                Assert.Equal(1, result.GetProperty(key).GetDouble() / reference.GetProperty(key).GetDouble(), 1e-3);
            Assert.All(Entries(result).Zip(Entries(reference)), pair => Assert.Equal(pair.Second, pair.First, 1e-3 * Entries(reference).Max()));
            Assert.All(Iterations(result).Zip(Iterations(Solve("cpu"))), pair => Assert.InRange(pair.First - pair.Second, -1, 1));
        }));
    }

    [Fact]
    public void Any_size_boundary_and_material_follows_the_cpu() => Pocl.Run(() =>
    {
        var device = Devices.Open("opencl");
        var side = Gen.OneOf(Gen.Int[1, 4], Gen.Int[12, 16], Gen.Int[1, 61]);
        var random = new PCG(1, 1);
        var cases = Gen.Select(side, side, side, Gen.Enum<BoundaryCondition>(), Gen.Int[0, 5]);
        for (int i = 0; i < 60; i++)
        {
            var (x, y, z, boundary, loadCase) = cases.Generate(random, null, out _);
            Agreement.AssertIterates(device, new GridSize(x, y, z), boundary, loadCase);
        }

        // 255 solids, with labels past those of a signed byte; then pores full of fluid; then nothing at all.
        var size = new GridSize(33, 18, 11);
        var minerals = new VoxelMesh(
            LabelVolume.From(size, (x, y, z) => ((x / 2) + (17 * y) + (z * z)) % 256), [.. Enumerable.Range(0, 256).Select(i => new Moduli(i / 3.0, i / 4.0))]);
        var wet = DeviceCheck.Rock(size, Work.Default) with { Materials = [new Moduli(2.25, 0), new Moduli(37, 44)] };
        Assert.True(Race.Run(minerals, new SolverOptions(), device, Work.Default).Passed);

        // Fluid takes fifty iterations and more, over which two orders of rounding drift apart by a few.
        var fluid = Race.Run(wet, new SolverOptions(), device, Work.Default);
        Assert.InRange(fluid.Difference, 0, 1e-4);
        Assert.All(fluid.Iterations.Zip(fluid.CpuIterations), pair => Assert.InRange((double)pair.First / pair.Second, 0.9, 1.1));
        var empty = Homogenizer.Solve(wet with { Materials = [] }, new SolverOptions(), device, Work.Default);
        Assert.All(empty.Stiffness.ToRows().SelectMany(row => row), entry => Assert.Equal(0, entry));

        foreach (var boundary in Enum.GetValues<BoundaryCondition>())
        {
            Agreement.AssertDisplacements(device, size, boundary);
            Agreement.AssertEnergies(device, minerals, boundary);
        }
        double[][] Solve() => Homogenizer.Solve(minerals, new SolverOptions(), device, Work.Default).Stiffness.ToRows();
        Assert.Equal(Solve(), Solve());
    });

    [Fact]
    public void A_gpu_that_other_programs_have_filled_is_passed_over()
    {
        string script = Needs.Script("with-opencl");
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["block.raw"], [.. Enumerable.Repeat((byte)1, 100 * 100 * 100)]);

        // The stand-in takes the real library's name, so a copy of that is given another for it to link to.
        Assert.Equal(0, Needs.Run(script, ["sh", "-c", "sed s/libOpenCL/libRealCL/ /usr/lib/*/libOpenCL.so.1 > libRealCL.so.1"], scratch.Folder).ExitCode);
        Needs.Library("DigitalRock.Fem.Gpu.Tests/crowded-gpu.cpp", scratch["libOpenCL.so.1"], "-Wl,--no-as-needed", scratch["libRealCL.so.1"]);
        var run = Needs.Run(script,
            ["env", $"LD_LIBRARY_PATH={scratch.Folder}", "CUDA_VISIBLE_DEVICES=", "dotnet", CliRun.Program, "upscale", scratch["block.raw"]]);

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Matches(@"opencl:0 was passed over: the solve needs \d+ MB, and it has (19|20) MB free", run.Error);
    }

    [Fact]
    public void The_script_keeps_the_folder_the_output_and_the_exit_code_of_its_command()
    {
        using var scratch = new Scratch();
        scratch.Write("a b.txt", "rock");
        var run = Needs.Run(Needs.Script("with-opencl"), ["sh", "-c", "cat \"$1\"; exit 7", "sh", "a b.txt"], scratch.Folder);
        Assert.Equal((7, "rock"), (run.ExitCode, run.Output));
    }
}
