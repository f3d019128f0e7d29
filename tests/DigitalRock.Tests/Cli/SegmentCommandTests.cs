using System.Text.Json;

namespace DigitalRock.Tests;

public sealed class SegmentCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_generated_scan_is_segmented_back_into_its_labels_with_a_preview()
    {
        CliRun.Result("generate", "grains", "--size", "48x40x33", "--labels", "--out", scratch["truth.raw"]);
        var result = Segment(Scan(), "--save-filtered", scratch["filtered.tif"]);

        byte[] truth = File.ReadAllBytes(scratch["truth.raw"]), labels = File.ReadAllBytes(scratch["labels.raw"]);
        Assert.InRange(truth.Zip(labels).Count(pair => pair.First != pair.Second), 0, 0.03 * truth.Length);
        Assert.Equal(labels.Average(label => 1.0 - label), result.GetProperty("porosity").GetDouble(), 1e-12);
        Assert.Equal("", Warnings(result));
        Assert.Equal(
            ["labels.raw", "filtered.tif", "labels.raw.preview.html", "labels.raw.preview.png"],
            result.GetProperty("files").EnumerateArray().Select(file => file.GetString()).Where(File.Exists)
                .Select(Path.GetFileName));
    }

    [Fact]
    public void Labels_in_a_format_that_forgets_the_shape_of_their_voxels_draw_a_warning() =>
        Assert.Contains("pass for cubes", Warnings(Segment(Scan(), "--voxel-size", "2", "--slice-spacing", "5")));

    [Theory]
    [InlineData("porosity=0.31")]
    [InlineData("Porosity = 31%")]
    public void A_measured_porosity_is_matched(string threshold) =>
        Assert.Equal(0.31, Segment(Scan(), "--threshold", threshold).GetProperty("porosity").GetDouble(), 2e-4);

    [Theory]
    [InlineData("or grey values such as", "--threshold", "otso")]
    [InlineData("rising", "--threshold", "120,5")]
    [InlineData("leaves a class empty", "--threshold", "10000")]
    [InlineData("porosity=21%", "--threshold", "porosity=21")]
    [InlineData("Leave out --classes", "--threshold", "120", "--classes", "3")]
    [InlineData("of the 5 peaks", "--threshold", "valley", "--classes", "5")]
    [InlineData("whole number of steps", "--filter-strength", "0.5")]
    [InlineData("radius", "--filter", "median", "--filter-strength", "40")]
    [InlineData("shortest side", "--bin", "34")]
    public void A_bad_option_is_refused_with_the_way_out_and_nothing_is_written(string message, params string[] options)
    {
        Assert.Contains(message, CliRun.Refusal(["segment", Scan(), "--out", scratch["labels.raw"], .. options]));
        Assert.Single(Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void The_scan_is_never_overwritten() =>
        Assert.Contains("is an input", CliRun.Refusal("segment", Scan(), "--out", scratch["scan.tif"]));

    [Fact]
    public void An_empty_volume_has_nothing_to_segment()
    {
        File.WriteAllBytes(scratch["zero.raw"], new byte[1000]);
        Assert.Contains("constant", CliRun.Refusal("segment", scratch["zero.raw"], "--out", scratch["labels.raw"]));
    }

    [Fact]
    public void Bentheimer_gets_its_authors_porosity_without_a_warning()
    {
        var result = Segment(Needs.Data("volumes/bentheimer_grey_200.tif"), "--no-preview");
        Assert.Equal(0.207996, result.GetProperty("porosity").GetDouble(), 0.015);
        Assert.Equal("", Warnings(result));
    }

    [Fact]
    public void The_lopsided_histogram_of_cement_draws_a_warning() =>
        Assert.Contains("poorly defined", Warnings(Segment(Needs.Data("volumes/cement_128x128x128.tif"), "--threshold", "otsu", "--no-preview")));

    [Fact]
    public void The_mask_around_the_carbonate_plug_is_cut_away()
    {
        string path = Needs.Data("volumes/carbonate_plug_slice.tif");
        var result = Segment(path);
        string crop = result.GetProperty("segmentation").GetProperty("plug_crop").GetString();
        Assert.Contains("a mask around it", Warnings(result));

        // The mask's grey is 1, and the rock's above 5000.
        using var scan = Imaging.Scan.Open(path, new ScanOptions { Crop = crop });
        ushort[] box = scan.Read(Work.Default).Plane<ushort>(0).ToArray();
        Assert.InRange(box.Min(), 5000, ushort.MaxValue);
        Assert.InRange(box.Length, 640 * 640, 700 * 700);
    }

    [Theory]
    [InlineData("Did you mean 'grains'", "grain")]
    [InlineData("is for grains", "cavity", "--porosity", "0.2")]
    [InlineData("from 0.01 to 0.6", "grains", "--porosity", "20")]
    [InlineData("not '0,8'", "grains", "--blur", "0,8")]
    [InlineData("x, y or z", "laminate", "--axis", "w")]
    [InlineData("Lower --size", "cavity", "--size", "10000x10000x90000")]
    public void Generate_refuses_what_it_cannot_make(string message, params string[] arguments) =>
        Assert.Contains(message, CliRun.Refusal(["generate", .. arguments, "--out", scratch["rock.raw"]]));

    [Fact]
    public void A_generated_laminate_has_its_layers_across_the_axis_named()
    {
        CliRun.Result("generate", "laminate", "--size", "2x3x1", "--axis", "y", "--layers", "1,2", "--out",
            scratch["layers.raw"]);
        Assert.Equal([1, 1, 2, 2, 2, 2], File.ReadAllBytes(scratch["layers.raw"]));
    }

    private static string Warnings(JsonElement result) => string.Join('\n', result.GetProperty("warnings").EnumerateArray());

    private string Scan()
    {
        CliRun.Result("generate", "grains", "--size", "48x40x33", "--out", scratch["scan.tif"]);
        return scratch["scan.tif"];
    }

    private JsonElement Segment(string scan, params string[] options) =>
        CliRun.Result(["segment", scan, "--out", scratch["labels.raw"], .. options]);
}
