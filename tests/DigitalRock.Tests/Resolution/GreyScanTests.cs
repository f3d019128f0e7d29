using System.Text.Json;
using System.Text.RegularExpressions;

namespace DigitalRock.Tests;

/// <summary><c>upscale scan.tif</c> with no option but the minerals' names, on scans that a threshold gets wrong.</summary>
public sealed class GreyScanTests : IDisposable
{
    private static readonly string Sample = TestRocks.Sample("synthetic-sandstone.tif");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("clean", 0.03)]
    [InlineData("cupping", 0.03)]
    [InlineData("drift", 0.03)]
    [InlineData("rings", 0.03)]
    [InlineData("fringes", 0.03)]
    [InlineData("feldspar", 0.03)]
    [InlineData("dark_slice", 0.03)]
    [InlineData("scaled_by_slice", 0.03)]
    [InlineData("tight", 0.03)]
    [InlineData("fracture", 0.2)]
    [InlineData("calcite", 0.05, "1:quartz", "2:calcite")]
    [InlineData("close_greys", 0.05, "1:quartz", "2:calcite", "3:pyrite")]
    [InlineData("clay", 0.05, "1:clay", "2:quartz")]
    [InlineData("doped_brine", 0.03, "1:pore")]
    public void A_scan_gives_the_rock_in_it(string name, double limit, params string[] phases)
    {
        var truths = JsonElement.Parse(File.ReadAllText(Needs.Data("faults/greys/truths.json")));
        var truth = truths.TryGetProperty(name, out var own) ? own : truths.GetProperty("rock");

        var result = CliRun.Result(["upscale", Scan(name), .. phases.SelectMany(phase => new[] { "--phase", phase })]);

        Assert.Equal(truth.Value("porosity"), result.Value("porosity"), 0.01);
        Assert.All(["bulk_modulus_gpa", "shear_modulus_gpa"], key => Assert.Equal(1, result.Value(key) / truth.Value(key), limit));
    }

    [Theory]
    [InlineData("scaled_by_block", 0.220, 21.5)]
    [InlineData("wrapped_negatives", 0.220, 21.7)]
    [InlineData("no_pores", 0, 37)]
    public void So_does_a_smaller_one(string name, double porosity, double bulk)
    {
        var result = CliRun.Result("upscale", Scan(name));

        Assert.Equal(porosity, result.Value("porosity"), 0.01);
        Assert.Equal(1, result.Value("bulk_modulus_gpa") / bulk, 0.03);
    }

    [Theory]
    [InlineData("doped_brine", "--phase 1:pore")]
    [InlineData("oil_and_brine", "--phase 0:pore --phase 1:pore")]
    [InlineData("clay", "--phase 1:clay")]
    [InlineData("bright_crack", "--phase 0:quartz")]
    public void What_the_greys_cannot_tell_is_refused_with_the_phases_and_options_that_work(string name, string reading)
    {
        string refusal = CliRun.Refusal("upscale", Scan(name));

        Assert.Contains(reading, refusal);
        Assert.Matches(@"label 1: grey [\d.]+, about [\d.]+%", refusal);
        Assert.All(Regex.Matches(refusal, @"If .*?: (--[^,\n]*(?:,\d[^,\n]*)*)"),
            offer => CliRun.Result(["upscale", Scan(name), "--tol", "0.05", .. offer.Groups[1].Value.Trim().Split(' ')]));
    }

    [Fact]
    public void A_pore_that_is_brighter_than_one_mineral_and_darker_than_another_is_refused() =>
        Assert.Contains("between those of two minerals", CliRun.Refusal("upscale", Scan("clay"), "--phase", "1:pore"));

    [Fact]
    public void In_an_inverted_scan_the_dense_specks_are_not_taken_for_the_pores()
    {
        var scan = ScanStages.Read(Needs.Data("volumes/bentheimer_grey_200.tif"));
        foreach (byte[] plane in scan.Planes)
        {
            foreach (ref byte bits in plane.AsSpan())
                bits ^= 0xFF;
        }
        Imaging.VolumeWriter.Write(scratch["inverted.nrrd"], scan);

        Assert.Contains("--threshold auto --phase 2:pore", CliRun.Refusal("upscale", scratch["inverted.nrrd"], "--bin", "2"));
        var result = CliRun.Result("upscale", scratch["inverted.nrrd"], "--bin", "2", "--threshold", "auto", "--phase", "2:pore", "--tol", "0.05");
        Assert.Equal(0.205, result.Value("porosity"), 0.015);
    }

    [Fact]
    public void A_phase_that_the_scan_does_not_show_is_refused() =>
        Assert.Contains("names label 2", CliRun.Refusal("upscale", Sample, "--phase", "1:clay", "--phase", "2:quartz"));

    [Fact]
    public void A_scan_too_noisy_for_the_law_is_refused_and_solved_once_it_is_binned()
    {
        CliRun.Result("generate", "grains", "--size", "80", "--grain-size", "40", "--noise", "0.45", "--dtype", "u16", "--out", scratch["noisy.tif"]);

        Assert.Contains("--bin 2", CliRun.Refusal("upscale", scratch["noisy.tif"]));
        Assert.Equal(0.2, CliRun.Result("upscale", scratch["noisy.tif"], "--bin", "2").Value("porosity"), 0.015);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_real_sandstone_scanned_at_two_resolutions_is_one_rock(int place)
    {
        JsonElement Of(string resolution) => CliRun.Result("upscale", Needs.Data($"volumes/bentheimer_pairs/{resolution}_{place}.tif"));
        var (fine, coarse) = (Of("fine"), Of("coarse"));

        Assert.Equal(fine.Value("porosity"), coarse.Value("porosity"), 0.015);
        Assert.All(["bulk_modulus_gpa", "shear_modulus_gpa"], key => Assert.Equal(1, coarse.Value(key) / fine.Value(key), 0.06));
    }

    [Theory]
    [InlineData("cement_128x128x128.tif")]
    [InlineData("carbonate_plug_slice.tif")]
    public void Other_real_scans_are_solved_below_the_bound_of_their_porosity(string name)
    {
        var result = Upscale.Run(new Job { Volume = Needs.Data($"volumes/{name}"), Tol = 0.02 });

        Assert.InRange(result.Porosity, 0.1, 0.25);
        Assert.InRange(result.BulkModulusGpa / result.Bounds.HashinShtrikmanUpper.BulkGpa, 0.2, 1);
    }

    [Theory]
    [InlineData("", true, false)]
    [InlineData("--classes 2", true, false)]
    [InlineData("--no-subvoxel", false, false)]
    [InlineData("--threshold otsu", false, false)]
    [InlineData("--threshold auto", false, false)]
    [InlineData("--filter median", false, false)]
    [InlineData("--subvoxel", true, true)]
    [InlineData("--subvoxel --threshold otsu", true, true)]
    public void The_options_choose_the_rock_and_its_result_repeats_as_that_rock(string options, bool isCorrected, bool hasBoth)
    {
        string[] command = ["upscale", Sample, "--crop", "0:40,0:40,0:40"];

        var result = CliRun.Result([.. command, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--out", scratch["out"]]);

        Assert.Equal(isCorrected, result.Value("bulk_modulus_gpa") == CliRun.Result(command).Value("bulk_modulus_gpa"));
        Assert.Equal(isCorrected, result.GetProperty("resolution_range").ValueKind != JsonValueKind.Null);
        Assert.Equal(hasBoth, result.GetProperty("segmented").ValueKind != JsonValueKind.Null);
        Assert.Equal(result.Value("bulk_modulus_gpa"), CliRun.Result("upscale", scratch["out/result.json"]).Value("bulk_modulus_gpa"));
        string[] printed = UpscaleResult.Load(scratch["out"]).Command.Split(' ')[1..^2];
        Assert.Equal(result.Value("bulk_modulus_gpa"), CliRun.Result(printed).Value("bulk_modulus_gpa"));
    }

    [Fact]
    public void Labels_are_found_for_each_phase_and_no_edge_becomes_one()
    {
        var phases = CliRun.Result("upscale", Scan("clay"), "--no-subvoxel", "--tol", "0.05").GetProperty("phases");

        // The rock has 0.197 of pore. Between its thresholds lie the clay and every edge of a pore, twice as much.
        Assert.Equal(3, phases.GetArrayLength());
        Assert.Equal(0.197, phases[0].Value("fraction"), 0.02);
        Assert.InRange(phases[1].Value("fraction"), 0.08, 0.13);
    }

    [Theory]
    [InlineData("", "--no-subvoxel", "corrected greys")]
    [InlineData("--no-subvoxel", "--subvoxel", "labels as they are")]
    public void Contacts_are_applied_only_to_the_kind_of_rock_that_they_were_fitted_on(string fitted, string other, string kind)
    {
        string[] command = ["upscale", Sample, "--crop", "0:40,0:40,0:40", "--tol", "0.005"];
        string lab = scratch.Write("lab.csv", "pressure_mpa,vp_km_s\n20,4\n");
        var fit = CliRun.Result(
            [.. command, .. fitted.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--contacts", "fit", "--lab", lab, "--out", scratch["fit"]]);

        var again = CliRun.Result([.. command, "--contacts-from", scratch["fit"]]);

        Assert.Equal(fit.Value("vp_km_s"), again.Value("vp_km_s"), 0.01);
        Assert.Contains($"were fitted on {kind}", CliRun.Refusal([.. command, other, "--contacts-from", scratch["fit"]]));
    }

    private static string Scan(string name) => Needs.Data($"faults/greys/{name}.tif");
}
