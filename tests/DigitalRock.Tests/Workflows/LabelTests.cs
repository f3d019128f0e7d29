namespace DigitalRock.Tests;

/// <summary>Which label is the pore is never guessed without a word.</summary>
public sealed class LabelTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0, 255, new string[0])]
    [InlineData(1, 0, new[] { "--phase", "1:pore" })]
    [InlineData(255, 0, new[] { "--phase", "255:pore" })]
    [InlineData(1, 2, new[] { "--phase", "1:pore" })]
    [InlineData(7, 3, new[] { "--phase", "7:pore", "--phase", "3:K=37,G=44,rho=2.65" })]
    public void The_same_rock_under_other_labels_has_the_same_stiffness(int pore, int solid, string[] flags)
    {
        var plain = CliRun.Result("upscale", scratch.Pack());
        var relabelled = CliRun.Result(["upscale", scratch.Pack(pore, solid), .. flags]);

        Assert.Equal(plain.GetProperty("stiffness_gpa").ToString(), relabelled.GetProperty("stiffness_gpa").ToString());
        Assert.Equal(plain.Value("vp_km_s"), relabelled.Value("vp_km_s"), 1e-12);
        Assert.Empty(relabelled.WarningsText());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(255)]
    public void Pore_stored_as_the_bright_label_is_refused_with_both_readings(int pore)
    {
        string rock = scratch.Pack(pore, solid: 0);
        Assert.Matches($@"(?s)labels 0 \((79|80).*--phase {pore}:pore.*--phase 0:pore", CliRun.Refusal("upscale", rock));
        Assert.Contains($"--phase {pore}:pore", CliRun.Result("inspect", rock).WarningsText());

        var foam = CliRun.Result("upscale", rock, "--phase", "0:pore");
        Assert.Equal(0.8, foam.Value("porosity"), 0.01);
        Assert.DoesNotContain("--phase", foam.WarningsText());
    }

    [Theory]
    [InlineData("labelled_plug.tif", "", 0.204, 19.7), InlineData("segmented96.nc", "", 0.26, 19.8)]
    [InlineData("pore_is_1.tif", "1:pore", 0.179, 21.7)]
    public void Air_and_masks_are_left_out_of_labels(string name, string phase, double porosity, double bulkGpa)
    {
        var result = CliRun.Result(["upscale", Needs.Data($"faults/files/{name}"), "--tol", "0.005",
            .. phase == "" ? [] : (string[])["--phase", phase]]);
        Assert.Equal(porosity, result.Value("porosity"), 0.005);
        Assert.Equal(bulkGpa, result.Value("bulk_modulus_gpa"), 0.02 * bulkGpa);
    }

    [Fact]
    public void A_plug_whose_pore_and_air_are_label_1_is_cut_and_then_asked_for_its_pore()
    {
        var rock = Imaging.Synthetic.Grains(new GridSize(64, 64, 32), 0.2, 10, seed: 1);
        string plug = scratch.Raw(rock.Size, (x, y, z) => double.Hypot(x - 32, y - 32) < 26 ? 1 - rock[x, y, z] : 1);
        Assert.Contains("--phase 1:pore", CliRun.Refusal("upscale", plug));
        Assert.Equal(0.2, CliRun.Result("inspect", plug, "--phase", "1:pore").Value("porosity"), 0.03);

        string sweep = scratch.Write("job.toml", $"volume = '{plug}'\nsweep.phase = ['0:pore', '1:pore']");
        Assert.Equal(2, CliRun.Result("sweep", sweep, "--dry-run").Value("scans"));
    }

    [Fact]
    public void Labels_1_and_2_keep_their_numbers_inside_a_mask()
    {
        string scan = Needs.Data("faults/files/labels12_masked.nc");
        Assert.Contains("--phase 1:pore", CliRun.Refusal("upscale", scan));
        Assert.Equal(8955.0 / (8955 + 28933), CliRun.Result("inspect", scan, "--phase", "1:pore").Value("porosity"), 0.02);
    }

    [Fact]
    public void Five_labels_are_five_though_one_is_far_from_the_rest()
    {
        var phases = CliRun.Result("inspect", Needs.Data("faults/files/labels4_big.npy"), "--plug", "keep").GetProperty("phases");
        Assert.Equal([8955, 13905, 9576, 5452, 13312], phases.EnumerateArray().Select(phase => Math.Round(51200 * phase.Value("fraction"))));
    }

    [Fact]
    public void Drawn_inclusions_and_an_open_plane_are_solved_as_given()
    {
        var size = GridSize.Cube(48);
        var cluster = CliRun.Result("inspect",
            scratch.Raw(size, (x, y, z) => new[] { x, y, z }.All(at => at is >= 8 and < 40 && at % 4 < 2) ? 0 : 1));
        Assert.Equal(1.0 / 27, cluster.Value("porosity"), 1e-12);
        foreach (var (inner, outer) in new[] { (0, 1), (1, 0), (1, 2), (2, 1) })
        {
            string ball = scratch.Raw(size, (x, y, z) => double.Hypot(double.Hypot(x - 24, y - 24), 1.3 * (z - 24)) < 18 ? inner : outer);
            Assert.Null(CliRun.Result("inspect", ball).GetProperty("segmentation").GetProperty("plug_crop").GetString());
        }
        var split = CliRun.Result("inspect", scratch.Raw(size, (x, y, z) => z == 20 || (x % 8 < 2 && y % 8 < 2) ? 0 : 1));
        Assert.Equal((1 + (47.0 / 16)) / 48, split.Value("porosity"), 1e-12);
    }

    [Fact]
    public void A_scan_that_is_probably_misread_can_be_inspected_and_converted_but_not_solved()
    {
        var rock = Imaging.Synthetic.Grains(new GridSize(40, 25, 16), 0.2, 10, seed: 1);
        string raw = scratch.Raw(rock.Size, (x, y, z) => rock[x, y, z]);
        string[] swapped = [raw, "--size", "16x25x40"];
        Assert.Contains("try --size 40x25x16", CliRun.Refusal(["upscale", .. swapped]));
        Assert.Contains("try --size 40x25x16", CliRun.Result(["inspect", .. swapped]).WarningsText());
        CliRun.Result(["convert", raw, scratch["as-it-is.tif"], .. swapped[1..]]);
    }

    [Fact]
    public void A_pore_that_no_voxel_has_does_not_make_the_true_one_solid() =>
        Assert.Contains("not the pore's label 1", CliRun.Refusal("upscale", scratch.Pack(0, 255), "--phase", "1:pore"));

    [Fact]
    public void Labels_1_and_2_are_refused_with_their_shares() =>
        Assert.Matches(@"(?s)labels 1 \(25%\), 2 \(75%\).*--phase 1:pore", CliRun.Refusal("upscale", scratch.Raw(GridSize.Cube(12), (x, _, _) => x < 3 ? 1 : 2)));

    [Theory]
    [InlineData("1:calcite", "No material is given for label 2 (50%), so quartz")]
    [InlineData("2:pore", "Label 0 is taken as solid")]
    [InlineData("9:calcite", "label 9, which no voxel has")]
    public void A_third_label_is_not_settled_silently(string phase, string expected)
    {
        string rock = scratch.Raw(GridSize.Cube(12), (x, _, _) => Math.Min(x / 3, 2));
        Assert.Contains(expected, CliRun.Result("upscale", rock, "--phase", phase).WarningsText());
    }

    [Fact]
    public void Quartz_by_default_is_said_and_the_label_table_is_printed()
    {
        var run = CliRun.Of("upscale", scratch.Pack());
        Assert.Contains("taken as quartz (K 37, G 44 GPa)", run.Error);
        Assert.Matches(@"1\s+(79|80)\.\d\d%\s+quartz\s+37.00\s+44.00\s+2.65", run.Output);
    }

    [Theory]
    [InlineData("calcite", "LABEL:MATERIAL")]
    [InlineData("256:calcite", "from 0 to 255")]
    [InlineData("1:clay 1:quartz", "two materials")]
    public void A_faulty_phase_is_refused_before_the_scan_is_opened(string phases, string expected) =>
        Assert.Contains(expected, CliRun.Refusal(["upscale", "absent.tif", .. phases.Split(' ').Select(phase => $"--phase={phase}")]));
}
