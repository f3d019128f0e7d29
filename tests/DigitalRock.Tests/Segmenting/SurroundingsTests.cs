using System.Text.Json;
using DigitalRock.Imaging;
using DigitalRock.Inspecting;
using DigitalRock.Segmenting;

namespace DigitalRock.Tests;

/// <summary>From a scan as it leaves the scanner to the moduli of its rock.</summary>
public sealed class SurroundingsTests : IDisposable
{
    private static readonly LabelVolume Rock = Synthetic.Grains(new GridSize(52, 48, 44), 0.2, 10, seed: 1);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void One_rock_in_random_surroundings_gives_its_own_porosity_and_bulk_modulus()
    {
        // The rock repeats, so that any box of it is nearly as porous as another.
        var tile = Synthetic.Grains(GridSize.Cube(24), 0.2, 8, seed: 1);
        var rock = LabelVolume.From(new GridSize(100, 96, 92), (x, y, z) => tile[x % 24, y % 24, z % 24]);
        for (int seed = 0; seed < 6; seed++)
        {
            var mounted = new MountedRock(rock, seed);
            var found = Solve(mounted.Scan);
            var box = Box.Parse(found.Segmentation.PlugCrop, rock.Size);
            var bare = Solve(mounted.Bare(box));
            double[] errors = [(found.Porosity / bare.Porosity) - 1, (found.BulkModulusGpa / bare.BulkModulusGpa) - 1];
            Assert.True(errors.All(error => Math.Abs(error) < 0.06), $"Errors of {errors[0]} and {errors[1]} in seed {seed}: {mounted}");
            Assert.InRange(mounted.Foreign(box), 0, 0.003);
            Assert.InRange(box.Size.Count, mounted.Best.Size.Count / 3, long.MaxValue);
        }

        UpscaleResult Solve(Volume scan)
        {
            VolumeWriter.Write(scratch["scan.tif"], scan);
            return Upscale.Run(new Job { Volume = scratch["scan.tif"], Threshold = "otsu" });
        }
    }

    [Fact]
    public void A_bed_of_a_named_mineral_is_no_end_cap()
    {
        VolumeWriter.Write(scratch["beds.tif"], LabelVolume.From(Rock.Size, (x, y, z) => x < 20 ? 2 : Rock[x, y, z]));
        var job = new Job { Volume = scratch["beds.tif"], Tol = 1e-2 };
        Assert.NotNull(Upscale.Run(job).Segmentation.PlugCrop);
        Assert.Equal([52, 48, 44], Upscale.Run(job with { Phase = ["2:calcite"] }).Size);
    }

    [Fact]
    public void Keep_prevails_and_its_advice_gives_the_box()
    {
        string plug = Plug();
        var (cut, kept) = (Segment(plug), Segment(plug, "--plug", "keep"));
        Assert.Equal([52, 48, 44], Size(kept));
        Assert.Contains($"--crop {PlugCrop(cut)}", kept.WarningsText());
        Assert.All([Segment(plug, "--plug", "box"), Segment(plug, "--crop", PlugCrop(cut))], advised =>
        {
            Assert.Equal(cut.GetProperty("porosity").GetDouble(), advised.GetProperty("porosity").GetDouble());
            Assert.Empty(advised.WarningsText());
        });
    }

    [Fact]
    public void A_crop_prevails_unless_it_still_shows_the_plug_from_side_to_side()
    {
        string plug = Plug();
        var withAir = Segment(plug, "--crop", "14:38,12:36,0:30");
        Assert.Equal([24, 24, 30], Size(withAir));
        Assert.Contains("Add --plug box", withAir.WarningsText());

        var box = Box.Parse(PlugCrop(Segment(plug, "--crop", "2:,1:,10:30")), Rock.Size);
        Assert.Equal((10, 30), box.Along(2));
        Assert.All([(box.X0, box.Y0), (box.X1 - 1, box.Y1 - 1)],
            corner => Assert.InRange(double.Hypot(corner.Item1 - 26, corner.Item2 - 24), 16, 20));
    }

    [Fact]
    public void Every_command_works_on_the_same_box()
    {
        string plug = Plug(), crop = PlugCrop(Segment(plug, "--crop", "2:,:,1:"));
        double porosity = Segment(plug, "--crop", crop).GetProperty("porosity").GetDouble();
        Assert.All(["upscale", "inspect", "pores"], command =>
        {
            var result = CliRun.Result(command, plug, "--crop", "2:,:,1:", "--threshold", "auto");
            Assert.Equal(porosity, result.GetProperty("porosity").GetDouble(), 1e-12);
            Assert.Contains($"--crop {crop}", result.WarningsText());
        });
        CliRun.Result("upscale", plug, "--out", scratch["run"]);
        Assert.Contains("The box, across y", File.ReadAllText(scratch["run/report.html"]));
    }

    [Fact]
    public void Of_a_large_scan_inspect_segments_the_middle_of_the_box()
    {
        string plug = Plug();
        var inspection = Inspector.Inspect(new(new Job { Volume = plug }), Work.Default, budget: 100_000);
        Assert.Equal(PlugCrop(Segment(plug)), inspection.Segmentation.PlugCrop);
        Assert.Equal(Segment(plug, "--crop", inspection.SampleCrop).GetProperty("porosity").GetDouble(), inspection.Porosity.Value, 1e-12);
    }

    [Fact]
    public void A_scan_too_large_to_solve_is_let_in_if_its_specimen_is_not()
    {
        using var scan = Scan.Open(Plug());
        RockRegion Region(long room) =>
            RockRegion.In(scan, new(), box => MemoryLimit.Require("Solving", box, size => size.Count, room), Work.Default);
        Assert.NotNull(Region(Rock.Size.Count / 2).PlugCrop);
        Assert.Contains("52x48x44", Assert.Throws<InputException>(() => Region(Rock.Size.Count / 10)).Message);
    }

    [Fact]
    public void An_empty_tube_is_refused_with_ways_out()
    {
        var tube = LabelVolume.From(Rock.Size, (x, y, z) => double.Hypot(x - 26, y - 24) is > 14 and < 20 && z is > 4 and < 40 ? 1 : 0);
        VolumeWriter.Write(scratch["tube.tif"], Synthetic.Scan(tube, 0.5, 0.05, seed: 1));
        Assert.Contains("--plug keep", CliRun.Refusal("upscale", scratch["tube.tif"]));
        Assert.Equal([52, 48, 44], Size(Segment(scratch["tube.tif"], "--plug", "keep")));
    }

    private static int[] Size(JsonElement result) => result.GetProperty("size").Deserialize<int[]>();

    private static string PlugCrop(JsonElement result) => result.GetProperty("segmentation").GetProperty("plug_crop").GetString();

    private JsonElement Segment(string scan, params string[] options) =>
        CliRun.Result(["segment", scan, "--out", scratch["labels.tif"], "--no-preview", .. options]);

    private string Plug()
    {
        var plug = LabelVolume.From(Rock.Size, (x, y, z) => double.Hypot(x - 26, y - 24) < 20 && z is > 5 and < 40 ? Rock[x, y, z] : 0);
        VolumeWriter.Write(scratch["plug.tif"], Synthetic.Scan(plug, 0.5, 0.1, seed: 1));
        return scratch["plug.tif"];
    }
}
