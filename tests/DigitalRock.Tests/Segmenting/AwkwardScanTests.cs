using System.Text.Json;
using System.Text.RegularExpressions;

namespace DigitalRock.Tests;

/// <summary>Small scans of one fault each. Their rocks have a porosity of about 0.2, and K near 24 GPa.</summary>
public sealed partial class AwkwardScanTests
{
    private const double Porosity = 0.2, BulkGpa = 23.8;

    private static readonly string[] Otsu = ["--threshold", "otsu"];

    // The tilted plug's own porosity, counted within 16 voxels of its axis, is 0.217.
    [Theory]
    [InlineData("02_cone_masked_ends", 0.19, 24.3)]
    [InlineData("05_glass_tube", 0.19, 24.3)]
    [InlineData("09_ends_in_air", 0.19, 24.3)]
    [InlineData("09_tilted_plug", 0.217, 23)]
    public void A_plug_is_cut_from_its_surroundings(string name, double porosity, double bulkGpa)
    {
        var result = Solve(name);
        AssertRock(result, porosity, bulkGpa, 0.08);
        Assert.Contains("largest box inside the rock", Assert.Single(result.GetProperty("warnings").EnumerateArray()).GetString());
    }

    [Theory]
    [InlineData("03_binned_binary")]
    [InlineData("08_dense_mineral")]
    [InlineData("10_few_grey_levels")]
    public void With_no_options_they_give_the_porosity_of_their_rock(string name) =>
        Assert.Equal(Porosity, CliRun.Result("upscale", Needs.Data($"faults/scans/{name}.tif")).Value("porosity"), 0.01);

    [Fact]
    public void A_dense_mineral_is_named_and_can_be_given_its_material()
    {
        var result = Solve("08_dense_mineral");
        AssertRock(result, Porosity, BulkGpa, 0.03);
        Assert.Matches(@"^(2\.9|3\.0)\d?% of the voxels are a bright phase",
            Assert.Single(result.GetProperty("warnings").EnumerateArray()).GetString());

        var advised = Solve("08_dense_mineral", Advice(result));
        Assert.Equal(0.03, advised.GetProperty("phases")[2].GetProperty("fraction").GetDouble(), 0.002);
        Assert.Empty(advised.WarningsText());
    }

    [Fact]
    public void An_averaged_binary_image_is_thresholded() => AssertRock(Solve("03_binned_binary"), Porosity, BulkGpa, 0.03);

    [Fact]
    public void A_pore_label_of_five_voxels_is_refused_until_the_pore_is_named()
    {
        var advised = Solve("04_labels_1_2_stray_0", "--phase", "1:pore");
        Assert.Contains("--phase 1:pore", CliRun.Refusal("upscale", Needs.Data("faults/scans/04_labels_1_2_stray_0.tif")));
        AssertRock(advised, Porosity, BulkGpa, 0.005);
        Assert.DoesNotContain("strays", advised.WarningsText());
    }

    [Fact]
    public void A_grey_phase_is_remarked_and_can_be_given_its_material()
    {
        var result = Solve("06_microporous");
        Assert.Matches("^(9|10|11)% of the voxels are half grey", result.WarningsText());
        Assert.Equal(0.1, Solve("06_microporous", Advice(result)).GetProperty("phases")[1].GetProperty("fraction").GetDouble(), 0.02);
    }

    [Fact]
    public void Few_grey_levels_are_no_peaks()
    {
        var result = Solve("10_few_grey_levels");
        AssertRock(result, Porosity, BulkGpa, 0.01);
        Assert.Empty(result.WarningsText());
    }

    [Theory]
    [InlineData("bentheimer_grey_200.tif", 0.2052, 0)]
    [InlineData("cement_128x128x128.tif", 0.1696, 1)]
    [InlineData("berea_128x128x128.raw", 0.2069, 0)]
    [InlineData("bentheimer_fine_240x240x240.raw.gz", 0.1868, 0)]
    public void Real_scans_that_are_all_rock_stay_whole(string name, double porosity, int warnings)
    {
        var result = CliRun.Result(
            "inspect", Needs.Data($"volumes/{name}"), name.EndsWith(".tif", StringComparison.Ordinal) ? "--threshold=otsu" : "--threshold=auto");
        Assert.Null(result.GetProperty("segmentation").GetProperty("plug_crop").GetString());
        Assert.Equal(porosity, result.GetProperty("porosity").GetDouble(), 0.0001);
        Assert.Equal(warnings, result.GetProperty("warnings").GetArrayLength());
    }

    private static JsonElement Solve(string name, params string[] options) =>
        CliRun.Result(["upscale", Needs.Data($"faults/scans/{name}.tif"), "--solid", "quartz",
            .. options.Contains("--threshold") || name.Contains("labels") ? [] : Otsu, .. options]);

    private static string[] Advice(JsonElement result) => [.. Options().Matches(result.WarningsText()).SelectMany(option => option.Value.Split(' '))];

    private static void AssertRock(JsonElement result, double porosity, double bulkGpa, double tolerance)
    {
        Assert.Equal(porosity, result.GetProperty("porosity").GetDouble(), tolerance * porosity);
        Assert.Equal(bulkGpa, result.GetProperty("bulk_modulus_gpa").GetDouble(), tolerance * bulkGpa);
    }

    [GeneratedRegex(@"--(threshold|phase) \S*\w")]
    private static partial Regex Options();
}
