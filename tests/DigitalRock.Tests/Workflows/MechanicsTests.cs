namespace DigitalRock.Tests;

/// <summary>Awkward rocks and materials, through the command line.</summary>
public sealed class MechanicsTests : IDisposable
{
    private static readonly GridSize Size = new(12, 10, 14);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void All_pore_has_zero_stiffness_a_reason_and_a_report()
    {
        var result = CliRun.Result("upscale", scratch.Raw(Size, (_, _, _) => 0), "--fluid", "water", "--out", scratch["out"]);

        Assert.Equal((1, 0, 0), (result.Value("porosity"), result.Value("bulk_modulus_gpa"), result.Value("shear_modulus_gpa")));
        Assert.Equal("null", result.GetProperty("vp_km_s").GetRawText());
        Assert.Contains("all pore", result.WarningsText());
        Assert.DoesNotMatch(@"\bNaN\b", File.ReadAllText(scratch["out/report.html"]) + CliRun.Of("upscale", scratch[$"rock_{Size}.raw"]).Output);
    }

    [Theory]
    [InlineData("mixed")]
    [InlineData("periodic")]
    public void A_crack_across_y_leaves_plates_in_plane_stress(string bc)
    {
        var result = CliRun.Result("upscale", scratch.Raw(Size, (_, y, _) => y is 4 or 5 ? 0 : 1), "--bc", bc, "--tol", "1e-5");

        foreach (int row in new[] { 1, 3, 5 })
            Assert.All(Enumerable.Range(0, 6), column => Assert.Equal(0, result.Stiffness(row, column)));
        const double shear = 44, lame = 37 - (2 * shear / 3), solid = 0.8;
        Assert.Equal(solid * 4 * shear * (lame + shear) / (lame + (2 * shear)), result.Stiffness(0, 0), 0.01);
        Assert.Equal(solid * shear, result.Stiffness(4, 4), 0.01);
        Assert.Contains("No solid path crosses the volume along y, so its stiffness there is zero", result.WarningsText());
    }

    [Fact]
    public void Fixed_faces_that_bridge_a_crack_are_named_as_the_cause() =>
        Assert.Contains("fixed faces alone", CliRun.Result("upscale", scratch.Raw(Size, (_, y, _) => y is 4 or 5 ? 0 : 1), "--bc", "fixed").WarningsText());

    [Fact]
    public void Floating_and_hinged_grains_converge_add_no_stiffness_and_are_reported()
    {
        // A box with walls two voxels thick and one block in a corner. A grain hangs on that block's corner, and another floats.
        static bool In(int x, int y, int z, int from, int to) => Math.Min(x, Math.Min(y, z)) >= from && Math.Max(x, Math.Max(y, z)) < to;
        static bool Frame(int x, int y, int z) => !In(x, y, z, 2, 14) || In(x, y, z, 2, 4);
        var bare = CliRun.Result("upscale", scratch.Raw(GridSize.Cube(16), (x, y, z) => Frame(x, y, z) ? 1 : 0, "bare"), "--phase", "0:pore");
        var loose = CliRun.Result("upscale", "--phase", "0:pore",
            scratch.Raw(GridSize.Cube(16), (x, y, z) => Frame(x, y, z) || In(x, y, z, 4, 7) || In(x, y, z, 8, 12) ? 1 : 0));

        const double solid = 4096 - 1728 + 8 + 27 + 64;
        Assert.Equal(64 / solid, loose.GetProperty("connectivity").Value("floating_fraction"), 1e-12);
        Assert.Equal(27 / solid, loose.GetProperty("connectivity").Value("hinged_fraction"), 1e-12);
        Assert.Contains("2.6% floats", loose.WarningsText());
        Assert.Equal(1, loose.Value("bulk_modulus_gpa") / bare.Value("bulk_modulus_gpa"), 2e-3);
    }

    [Theory]
    [InlineData("K=-37,G=44", "-37")]
    [InlineData("K=37,G=0", "Poisson ratio 0.5")]
    [InlineData("K=37,G=0.044", "Poisson ratio 0.5")]
    [InlineData("K=3.7e10,G=4.4e10", "Pa")]
    [InlineData("K=37000,G=44000", "MPa")]
    [InlineData("quartz=0.7,clay=0.2", "0.9")]
    [InlineData("qartz", "Did you mean 'quartz'?")]
    public void An_impossible_solid_gives_exit_2(string solid, string expected) =>
        Assert.Contains(expected, CliRun.Refusal("upscale", scratch.Pack(), "--solid", solid));

    [Fact]
    public void The_iteration_limit_gives_exit_3_and_cannot_be_taken_for_success()
    {
        var run = CliRun.Of("upscale", scratch.Pack(), "--max-iterations", "1", "--out", scratch["out"]);

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("NOT CONVERGED", run.Error);
        Assert.StartsWith("NOT CONVERGED", run.Output.TrimEnd().Split('\n')[^1]);
        Assert.False(UpscaleResult.Load(scratch["out"]).Converged);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_laminate_has_its_stiff_shear_in_the_slot_of_its_plane(int axis)
    {
        string rock = scratch.Raw(Size, (x, y, z) => new[] { x, y, z }[axis] < Size[axis] / 2 ? 1 : 2);
        var result = CliRun.Result("upscale", rock, "--phase", "1:K=30,G=30", "--phase", "2:K=20,G=10", "--tol", "1e-5");

        // The mean of 30 and 10 along the layers, and their harmonic mean across.
        Assert.All([0, 1, 2], slot => Assert.Equal(slot == axis ? 20 : 15, result.Stiffness(3 + slot, 3 + slot), 1e-3));
    }

    [Fact]
    public void The_digits_do_not_depend_on_the_threads()
    {
        string[] digits = [.. new[] { "1", "2", "5" }.Select(threads =>
            CliRun.Result("upscale", TestRocks.Sample("synthetic-sandstone.tif"), "--crop", "0:33,0:30,0:41", "--threads", threads).GetProperty("stiffness_gpa").ToString())];
        Assert.Single(digits.Distinct());
    }

    [Fact]
    public void A_fluid_follows_Gassmann_on_the_dry_result()
    {
        var result = CliRun.Result("upscale", scratch.Pack(), "--fluid", "K=2.25,G=0,rho=1.1");

        double dry = result.Value("bulk_modulus_gpa"), porosity = result.Value("porosity");
        double gassmann = dry + (Math.Pow(1 - (dry / 37), 2) / ((porosity / 2.25) + ((1 - porosity) / 37) - (dry / (37 * 37))));
        Assert.Equal(gassmann, result.GetProperty("saturated").Value("bulk_modulus_gpa"), 1e-9);
        Assert.Equal((2.65 * (1 - porosity)) + (1.1 * porosity), result.GetProperty("saturated").Value("density_g_cm3"), 1e-12);
    }

    [Fact]
    public void Voxels_of_fluid_count_as_porosity_and_stiffen_the_rock()
    {
        var dry = CliRun.Result("upscale", scratch.Pack());
        var wet = CliRun.Result("upscale", scratch.Pack(), "--phase", "0:water");

        Assert.Equal(dry.Value("porosity"), wet.Value("porosity"));
        Assert.InRange(wet.Value("bulk_modulus_gpa"), dry.Value("bulk_modulus_gpa") + 1, wet.GetProperty("bounds").GetProperty("voigt").Value("bulk_modulus_gpa"));
        Assert.Contains("--fluid", CliRun.Refusal("upscale", scratch.Pack(), "--phase", "0:water", "--fluid", "oil"));
    }
}
