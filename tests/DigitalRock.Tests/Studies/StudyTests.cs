using System.Text.Json;
using DigitalRock.Imaging;
using DigitalRock.Materials;
using DigitalRock.Physics;
using DigitalRock.Studies;
using DigitalRock.Uncertainty;

namespace DigitalRock.Tests;

public sealed class StudyTests : IDisposable
{
    private static readonly LabelVolume Rock =
        Synthetic.Grains(new GridSize(25, 20, 18), porosity: 0.2, grainDiameter: 7, seed: 1);

    private readonly Scratch scratch = new();

    // The moduli of a 37/27 solid with 15% of dry pores, from an independent self-consistent calculation.
    [Theory]
    [InlineData(25.7780, 18.9176, 1)]
    [InlineData(24.7904, 18.4222, 0.5)]
    [InlineData(19.0757, 15.4152, 0.2)]
    [InlineData(11.5580, 10.4555, 0.1)]
    public void The_fit_finds_the_aspect_ratio_behind_the_moduli(double bulk, double shear, double aspectRatio)
    {
        var mixture = new Mixture([new(0, "pore", 0.15, 0, 0, 0), new(1, "solid", 0.85, 37, 27, 2.65)]);

        var fit = SubvolumeStudy.FitPores([(mixture, new Moduli(bulk, shear))]);

        Assert.Equal(aspectRatio, fit.AspectRatio, 0.01 * aspectRatio);
        Assert.InRange(fit.Misfit, 0, 1e-4);
    }

    [Fact]
    public void Parts_hold_every_voxel_once()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 50; trial++)
        {
            var whole = new Box(random.Next(4), random.Next(6, 14), random.Next(4), random.Next(6, 14), random.Next(4),
                random.Next(6, 14));
            Assert.Equal(Voxels(whole).Order(), Parts.Octants(whole).SelectMany(Voxels).Order());
        }

        static IEnumerable<(int, int, int)> Voxels(Box box) =>
            from x in Enumerable.Range(box.X0, box.Size.X)
            from y in Enumerable.Range(box.Y0, box.Size.Y)
            from z in Enumerable.Range(box.Z0, box.Size.Z)
            select (x, y, z);
    }

    [Fact]
    public void Subvolumes_of_a_crop_are_what_upscale_gives_for_each()
    {
        var runs = Runs(CliRun.Result("study", "subvolumes", Labelled(Rock), "--crop", "3:25,:,2:12", "--side", "10", "--solid",
            "calcite"));

        Assert.Equal(["3:13,0:10,2:12", "13:23,0:10,2:12", "3:13,10:20,2:12", "13:23,10:20,2:12"],
            runs.Select(run => run.GetProperty("crop").GetString()));
        var alone = CliRun.Result("upscale", Labelled(Rock), "--crop", "13:23,0:10,2:12", "--solid", "calcite");
        Assert.Equal(alone.GetProperty("shear_modulus_gpa").GetDouble(), runs[1].GetProperty("shear_modulus_gpa").GetDouble());
    }

    [Fact]
    public void Subvolumes_of_a_grey_scan_share_the_threshold_of_the_whole()
    {
        string scan = Grey();
        double whole = CliRun.Result("upscale", scan, "--threshold", "otsu").GetProperty("segmentation").GetProperty("thresholds")[0].GetDouble();

        Assert.All(Runs(CliRun.Result("study", "subvolumes", scan, "--threshold", "otsu")), run =>
            Assert.Equal(Baseline.Greys([whole]), run.GetProperty("threshold").GetString()));
    }

    [Theory]
    [InlineData("--tol=0.01")]
    [InlineData("--no-subvoxel")]
    public void Subvolumes_of_a_shaded_scan_take_the_correction_of_the_whole(string option)
    {
        string scan = Needs.Data("faults/greys/drift.tif");

        double[] parts = Column(Runs(CliRun.Result("study", "subvolumes", scan, option)), "porosity");

        Assert.Equal(Column(Runs(CliRun.Result("study", "subvolumes", Needs.Data("faults/greys/clean.tif"), option)), "porosity"), parts, (a, b) =>
            Math.Abs(a - b) < 0.006);
        Assert.Equal(0.197, parts.Average(), 0.004);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("grey")]
    public void A_part_that_lies_within_one_grain_is_solid(string content)
    {
        var mask = new Volume(GridSize.Cube(16), SampleType.U16);
        for (int z = 0; z < 16; z++)
            mask.Plane<ushort>(z)[(z < 8 ? 0 : 32)..].Fill(65535);
        VolumeWriter.Write(scratch["mask.nrrd"], mask);

        var runs = Runs(CliRun.Result("study", "subvolumes", scratch["mask.nrrd"], "--content", content));

        Assert.Equal([0, 0, 0, 0, 0.25, 0.25, 0, 0], Column(runs, "porosity"));
    }

    [Fact]
    public void A_higher_threshold_gives_more_pore_and_less_stiffness_and_a_second_call_solves_nothing()
    {
        string[] command = ["study", "threshold", Grey(), "--out", scratch["out"]];
        DateTime[] Written() =>
            [.. Directory.GetFiles(scratch["out"], "result.json", SearchOption.AllDirectories).Order()
                .Select(File.GetLastWriteTimeUtc)];

        var runs = Runs(CliRun.Result(command));
        var written = Written();
        CliRun.Result(command);

        double[] porosity = Column(runs, "porosity"), bulk = Column(runs, "bulk_modulus_gpa");
        Assert.Equal(porosity.Distinct().Order(), porosity);
        Assert.Equal(bulk.OrderDescending(), bulk);
        Assert.Equal(5, written.Length);
        Assert.Equal(written, Written());
        Assert.Equal(6, File.ReadAllLines(Path.Combine(scratch["out"], "results.csv")).Length);
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(16, false)]
    public void Thin_layers_are_representative_and_two_halves_are_not(int thickness, bool representative)
    {
        string layers = Labelled(Synthetic.Laminate(GridSize.Cube(32), axis: 0, thickness, thickness));

        var findings = CliRun.Result("study", "size", layers, "--sides", "8,16,32", "--phase", "1:quartz", "--phase",
            "2:K=10,G=6").GetProperty("findings");

        Assert.Equal(representative, findings.GetProperty("representative").GetBoolean());
        Assert.Equal([8, 8, 1], findings.GetProperty("sizes").EnumerateArray()
            .Select(size => size.GetProperty("cubes").GetInt32()));
    }

    [Fact]
    public void A_job_file_for_upscale_serves_a_study_which_leaves_its_lab_table_alone()
    {
        Labelled(Rock);
        string file = scratch.Write("job.toml", "volume = 'rock.nrrd'\nsolid = 'calcite'\nlab = 'absent.csv'\nuncertainty = true");

        var job = CliRun.Result("study", "subvolumes", file).GetProperty("job");

        Assert.Equal("calcite", job.GetProperty("solid").GetString());
        Assert.False(job.TryGetProperty("lab", out _));
    }

    [Fact]
    public void Runs_that_do_not_converge_give_no_moduli_and_no_conclusion()
    {
        var run = CliRun.Of("study", "subvolumes", Labelled(Rock), "--max-iterations", "2", "--tol", "1e-5", "--json");

        Assert.Equal(3, run.ExitCode);
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("findings").ValueKind);
        Assert.All(Runs(run.Json), each => Assert.Equal(JsonValueKind.Null, each.GetProperty("bulk_modulus_gpa").ValueKind));
    }

    [Theory]
    [InlineData("subvolume", "Did you mean 'subvolumes'")]
    [InlineData("threshold", "already labelled")]
    [InlineData("subvolumes --side 19", "Lower --side")]
    [InlineData("subvolumes --side 2.5", "whole numbers")]
    [InlineData("size --sides 8,40", "none above 18")]
    [InlineData("size --side 8", "takes --sides")]
    public void A_study_that_cannot_be_made_is_refused(string words, string advice) =>
        Assert.Contains(advice, CliRun.Refusal(["study", .. words.Split(' '), Labelled(Rock)]));

    public void Dispose() => scratch.Dispose();

    private static JsonElement[] Runs(JsonElement result) => [.. result.GetProperty("runs").EnumerateArray()];

    private static double[] Column(JsonElement[] runs, string key) => [.. runs.Select(run => run.GetProperty(key).GetDouble())];

    private string Labelled(LabelVolume labels)
    {
        VolumeWriter.Write(scratch["rock.nrrd"], labels);
        return scratch["rock.nrrd"];
    }

    private string Grey()
    {
        VolumeWriter.Write(scratch["grey.tif"], Synthetic.Scan(Rock, blur: 0.8, noise: 0.04, seed: 2));
        return scratch["grey.tif"];
    }
}
