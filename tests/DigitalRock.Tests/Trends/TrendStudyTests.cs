using System.Text.Json;
using DigitalRock.Imaging;
using DigitalRock.Physics;
using static System.FormattableString;
using static DigitalRock.Tests.ModelCli;

namespace DigitalRock.Tests;

public sealed class TrendStudyTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void A_trend_from_three_scans_predicts_a_fourth_within_three_percent()
    {
        string[] scans = [Scan(0.1, seed: 1, side: 48), Scan(0.2, seed: 2, side: 48), Scan(0.3, seed: 3, side: 48)];
        CliRun.Result(["study", "trend", .. scans, "--out", scratch["trend"]]);

        foreach (var (porosity, seed) in new[] { (0.15, 4), (0.25, 5) })
        {
            var fourth = Upscale.Run(new Job { Volume = Scan(porosity, seed, side: 48), Fluid = "brine" });
            var predicted = Model(Invariant($"trend porosity={fourth.Porosity} fluid=brine --result"), scratch["trend"]);

            Assert.Equal(1, predicted.Value("bulk_modulus_gpa") / fourth.BulkModulusGpa, 0.03);
            Assert.Equal(1, predicted.Value("shear_modulus_gpa") / fourth.ShearModulusGpa, 0.03);
            Assert.Equal(1, predicted.Value("vp_km_s") / fourth.Saturated.VpKmS, 0.015);
            Assert.Equal(fourth.Saturated.DensityGCm3, predicted.Value("density_g_cm3"), 1e-9);
        }
    }

    [Fact]
    public void A_scan_counts_once_with_the_moduli_that_upscale_gives_and_a_second_run_solves_nothing_again()
    {
        VolumeWriter.Write(scratch["grey.tif"],
            Synthetic.Scan(Synthetic.Grains(GridSize.Cube(32), 0.25, 14, seed: 1), blur: 0.7, noise: 0.05, seed: 2));
        Job grey = new() { Volume = scratch["grey.tif"], Solid = "calcite" };
        Job[] scans = [grey with { Out = scratch["trend"] }, grey with { Volume = Scan(0.1, seed: 2) }, grey];

        var first = Trend.Run(scans);
        var written = Directory.GetFiles(scratch["trend"], "result.json", SearchOption.AllDirectories)
            .ToDictionary(file => file, File.GetLastWriteTimeUtc);
        var second = Trend.Run(scans);

        Assert.Equal(Upscale.Run(grey).BulkModulusGpa, first.Runs[0].BulkModulusGpa.Value, 1e-9);
        Assert.Equal([18, 18, 4], [written.Count, first.Runs.Count, first.Runs.Sum(run => run.Weight)]);
        Assert.All(written, file => Assert.Equal(file.Value, File.GetLastWriteTimeUtc(file.Key)));
        Assert.Equal(first.ToJson(), second.ToJson());
        Assert.Equal(first.Trend.DryModuli(0.2), TrendResult.Load(scratch["trend"]).Trend.DryModuli(0.2));
        Assert.Equal(76.8, first.Trend.DryModuli(0).BulkGpa, 1e-9);
        Assert.Contains(first.Warnings, warning => warning.Contains("--subvoxel puts them on one footing", StringComparison.Ordinal));
    }

    [Fact]
    public void A_scan_that_fails_is_listed_and_left_out()
    {
        string[] good = ["study", "trend", Scan(0.1, seed: 1), Scan(0.25, seed: 2)];

        var run = CliRun.Of([.. good, scratch.Write("broken.tif", "II*\0 and no more"), "--json"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("broken.tif is left out", run.Error);
        Assert.NotEmpty(run.Json.GetProperty("runs")[18].GetProperty("error").GetString());
        Assert.Equal(CliRun.Result(good).GetProperty("findings").ToString(), run.Json.GetProperty("findings").ToString());
    }

    [Fact]
    public void Scans_of_one_name_are_told_apart_and_those_of_one_porosity_draw_a_warning()
    {
        string InFolder(string plug, int seed)
        {
            string path = Path.Combine(Directory.CreateDirectory(scratch[plug]).FullName, "scan.nrrd");
            File.Move(Scan(0.2, seed), path);
            return path;
        }

        var run = CliRun.Of("study", "trend", InFolder("upper", seed: 1), InFolder("lower", seed: 2));

        Assert.All(["upper", "lower"], plug => Assert.Contains($"\n{Path.Combine(plug, "scan.nrrd")}  whole", run.Output));
        Assert.Contains("the slope of the trend rests on their parts", run.Error);
    }

    [Fact]
    public void Where_the_runs_fail_more_scans_are_not_advised() =>
        Assert.Contains("Most runs failed", Trend.Run([new() { Volume = Scan(0.2, seed: 1), MaxIterations = 1 }]).Summary);

    [Theory]
    [InlineData("3 different porosities", 0.1, 0.3)]
    [InlineData("must span 0.03", 0.19, 0.2, 0.21)]
    public void Too_few_porosities_or_too_narrow_a_range_give_no_curve(string reason, params double[] porosities)
    {
        var study = CliRun.Result(["study", "trend", .. porosities.Select(porosity => Scan(porosity, seed: 1)),
            "--side", "99", "--out", scratch["trend"]]);

        Assert.Equal(JsonValueKind.Null, study.GetProperty("findings").ValueKind);
        Assert.Contains(reason, Refused("trend porosity=0.2 --result", scratch["trend"]));
    }

    [Fact]
    public void The_labs_mean_soft_pores_are_added_to_the_trend_at_every_porosity()
    {
        // Two samples, with compliances of 0.02 and 0.04 per GPa in K that close over 10 and 15 MPa, and twice as much in G.
        static double Excess(int sample, double pressure) => 0.02 * sample * Math.Exp(-pressure / (5 + (5 * sample)));
        string lab = scratch.Write("lab.csv",
            "sample,pressure (MPa),porosity,density (g/cm3),K (GPa),G (GPa),K error (GPa),G sd (%)\n" + string.Concat(
            from sample in new[] { 1, 2 }
            from pressure in new[] { 2, 5, 10, 20, 30, 50, 60, 70 }
            let excess = Excess(sample, pressure)
            select Invariant($"S{sample},{pressure},0.2,2.12,{1 / (0.05 + excess)},{1 / (0.05 + (2 * excess))},0.3,2\n")));

        var study = Trend.Run([new() { Volume = Scan(0.1, seed: 1), Lab = lab, Out = scratch["trend"] }, new() { Volume = Scan(0.25, seed: 2) }]);

        var (closed, open) =
            (Model("trend porosity=0.12 --result", scratch["trend"]), Model("trend porosity=0.12 pressure_mpa=8 --result", scratch["trend"]));
        double mean = (Excess(1, 8) + Excess(2, 8)) / 2;
        Assert.Equal(mean, (1 / open.Value("bulk_modulus_gpa")) - (1 / closed.Value("bulk_modulus_gpa")), 1e-6);
        Assert.Equal(2 * mean, (1 / open.Value("shear_modulus_gpa")) - (1 / closed.Value("shear_modulus_gpa")), 1e-6);
        Assert.Equal(study.Trend.DryModuli(0.2).BulkGpa, study.Lab[0].Comparison.Digital.BulkModulusGpa.Value, 1e-9);
        Assert.All(study.Lab[1].Points, point =>
        {
            Assert.Equal(0.3, point.ErrorsGpa.BulkGpa, 1e-9);
            Assert.Equal(0.02 * point.Measured.ShearModulusGpa.Value, point.ErrorsGpa.ShearGpa, 1e-9);
        });

        // A depth without its pressure is not the rock with its soft pores closed.
        var gaps = Model("trend --result", scratch["trend"], "--table", scratch.Write("log.csv", "porosity,pressure_mpa\n0.12,8\n0.12,\n"));
        Assert.Equal([open.Value("vp_km_s"), double.NaN], gaps.Values("vp_km_s"));
    }

    [Theory]
    [InlineData("Vp (km/s),Vs (km/s)", "4 ± 0.04,2.5 ± 2%")]
    [InlineData("Vp (km/s),error,Vs (km/s),±", "4,0.04,2.5,0.05")]
    [InlineData("Vp (km/s),Vs (km/s),Vp_err (m/s),Vs uncertainty (%)", "4,2.5,40,2")]
    [InlineData("Vs sd (km/s),Vs (km/s),Vp sd (km/s),Vp (km/s)", "0.05,2.5,0.04,4")]
    public void Errors_of_velocities_carry_over_to_the_moduli(string headings, string cells)
    {
        string lab = scratch.Write("lab.csv", $"Pressure (MPa),Density (g/cm3),{headings}\n40,2.2,{cells}\n");
        var (rock, faster, looser) =
            (Moduli.FromVelocities(4, 2.5, 2.2), Moduli.FromVelocities(4.00004, 2.5, 2.2), Moduli.FromVelocities(4, 2.50005, 2.2));

        var errors = LabAnalysis.Read(new Job { Lab = lab }).CompareWith(null).Fits[0].Points[0].ErrorsGpa;

        Assert.Equal(1000 * double.Hypot(faster.BulkGpa - rock.BulkGpa, looser.BulkGpa - rock.BulkGpa), errors.BulkGpa, 1e-4);
        Assert.Equal(1000 * (looser.ShearGpa - rock.ShearGpa), errors.ShearGpa, 1e-4);
    }

    [Theory]
    [InlineData("trend --phase 0:water", "of the dry rock")]
    [InlineData("trend --bins 2", "takes --side")]
    [InlineData("trend --contacts fit", "--contacts")]
    [InlineData("trend --crop 0:99,:,:", "crop")]
    [InlineData("size first.tif", "Only study trend takes several")]
    public void A_study_that_cannot_be_made_is_refused(string words, string advice) =>
        Assert.Contains(advice, CliRun.Refusal(["study", .. words.Split(' '), Scan(0.2, seed: 1)]));

    public void Dispose() => scratch.Dispose();

    private string Scan(double porosity, int seed, int side = 20)
    {
        string path = scratch[Invariant($"rock-{porosity}-{seed}.nrrd")];
        VolumeWriter.Write(path, Synthetic.Grains(GridSize.Cube(side), porosity, grainDiameter: 9, seed));
        return path;
    }
}
