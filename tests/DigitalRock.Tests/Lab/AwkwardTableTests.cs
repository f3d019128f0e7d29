using System.Text.Json;
using static DigitalRock.Tests.ModelCli;

namespace DigitalRock.Tests.Lab;

/// <summary>
/// The files in Tables are synthetic, and rounded as a lab would. Their standard rock has stiff K 20 and G 18 GPa, a closing pressure of
/// 12 MPa, a soft porosity of 0.00042 and a density of 2.15.
/// </summary>
public class AwkwardTableTests
{
    [Theory]
    [InlineData("pp_comment.csv")]
    [InlineData("pp_two.csv")]
    [InlineData("pp_block.csv")]
    [InlineData("sample_density.csv")]
    [InlineData("apparent.csv")]
    [InlineData("dolomite_grain_density.csv")]
    [InlineData("pm.csv")]
    [InlineData("footnote.csv")]
    [InlineData("ambient.csv")]
    [InlineData("Mpsi.csv")]
    [InlineData("E_nu.csv")]
    public void What_a_sheet_plainly_states_is_used(string file) => AssertStandard(Assert.Single(Lab(file).Fits));

    [Theory]
    [InlineData("cond.csv")]
    [InlineData("fluid_title.csv")]
    public void Any_column_or_note_may_say_that_the_rock_is_saturated(string file) => Assert.True(Assert.Single(Lab(file).Fits).IsSaturated);

    [Fact]
    public void A_data_archives_file_is_read_past_its_preamble()
    {
        // By hand from its first row, 1/K − 1/20 is 0.0215 per GPa at 4 MPa, which at zero pressure is a soft porosity of 0.00036.
        var fit = Assert.Single(Lab("archive.tab").Fits);
        Assert.Equal(("S1", 2.15, 0.189), (fit.Sample, fit.DensityGCm3.Value, Math.Round(fit.Porosity.Value, 9)));
        Assert.Equal(20, fit.StiffBulkModulusGpa.Value, 0.03);
        Assert.Equal(0.00036, fit.SoftPorosity.Value, 3e-6);
    }

    [Fact]
    public void Plugs_may_be_told_apart_by_their_depth() => Assert.Equal(
        [("Depth 2001.5", 20), ("Depth 2040.2", 24)], Lab("core_id.csv")
            .Fits.Select(fit => (fit.Sample, Math.Round(fit.StiffBulkModulusGpa.Value, 1))));

    [Fact]
    public void A_bare_porosity_that_is_too_much_for_its_velocities_is_a_percentage() =>
        Assert.Equal(50, Lab("tight_pct.csv").Fits[0].StiffBulkModulusGpa.Value, 0.1);

    [Fact]
    public void A_log_may_be_in_LAS_3()
    {
        var result = Model("moduli vp_km_s=DT vs_km_s=DTS density_g_cm3=RHOB --table", File("version3.las"));
        Assert.Equal(18.950, result.Values("bulk_modulus_gpa")[2], 5e-4);
        Assert.Equal(10.917, result.Values("shear_modulus_gpa")[2], 5e-4);
    }

    [Fact]
    public void A_column_headed_Pore_is_the_pore_pressure() => AssertStandard(Assert.Single(Lab("06").Fits));

    [Theory]
    [InlineData]
    [InlineData("pressure=1")]
    [InlineData("pressure=3")]
    [InlineData("pressure=1", "vs_pressure=3")]
    public void Each_velocity_keeps_its_own_pressures(params string[] columns)
    {
        var fit = Assert.Single(Lab("05", new Job { LabDensity = 2.15, Column = columns }).Fits);
        AssertStandard(fit);
        Assert.Equal(2.604, fit.Points.Single(point => point.PressureMpa == 10).Measured.VsKmS);
    }

    [Fact]
    public void Pressures_may_stand_in_the_headings()
    {
        var result = Lab("09", new Job { LabDensity = 2.15 });
        Assert.Equal(["S1", "S2"], result.Fits.Select(fit => fit.Sample));
        AssertStandard(result.Fits[0]);
        Assert.Equal(22, result.Fits[1].StiffBulkModulusGpa.Value, 0.03);
        Assert.Contains("taken as pressures in MPa", Assert.Single(result.Warnings));
        Assert.Equal(1.2, Lab("09", new Job { LabDensity = 2.15, Unit = ["pressure=bar"] }).Fits[0].ClosingPressureMpa.Value, 0.02);
    }

    [Fact]
    public void Samples_may_stand_side_by_side()
    {
        var fits = Lab("10", new Job { LabDensity = 2.15 }).Fits;
        Assert.Equal(["Granite A", "Granite B"], fits.Select(fit => fit.Sample));
        AssertStandard(fits[0]);
        Assert.Equal(24, fits[1].StiffBulkModulusGpa.Value, 0.03);
        Assert.Equal([("1", 3.6745), ("2", 3.8583), ("3", 3.5643)], Lab("10b").Fits.Select(fit => (fit.Sample, fit.Points[0].Measured.VpKmS.Value)));
    }

    [Fact]
    public void A_sheet_of_notes_is_passed_over()
    {
        var result = Lab("11");
        AssertStandard(Assert.Single(result.Fits));
        Assert.Contains(result.Notes, note => note.Contains("'Plug1'"));
    }

    [Theory]
    [InlineData]
    [InlineData("vp=3", "vs=4")]
    public void Kilofeet_are_converted(params string[] columns)
    {
        var fit = Lab("04", new Job { Column = columns }).Fits[0];
        Assert.Equal(2, fit.StiffBulkModulusGpa.Value, 5e-4);
        Assert.Equal(1.9, fit.StiffShearModulusGpa.Value, 5e-4);
    }

    [Theory]
    [InlineData]
    [InlineData("vp=2", "vs=3")]
    public void A_column_that_says_it_is_saturated_is(params string[] columns)
    {
        var fit = Assert.Single(Lab("07", new Job { Column = columns, LabPorosity = 0.19 }).Fits);
        Assert.True(fit.IsSaturated);
        Assert.Equal(22.18, fit.StiffBulkModulusGpa.Value, 0.01);
    }

    [Fact]
    public void A_cracked_granite_keeps_its_low_pressures_and_has_two_closing_pressures()
    {
        var result = Lab("02", new Job { Solid = "K=60,G=35,rho=2.67" });
        var (fit, two) = (result.Fits[0], result.Fits[0].TwoClosingPressures);
        Assert.All(fit.Points, point => Assert.Null(point.Flag));
        Assert.Equal(3.5, two.ClosingPressureMpa.Value, 0.1);
        Assert.Equal(45, two.SecondClosingPressureMpa.Value, 1.5);
        Assert.Equal(9.7, two.Points[0].Fitted.BulkModulusGpa.Value, 0.1);
        Assert.Contains("two do", Assert.Single(result.Warnings));
        // The first fit's keys still describe one exponential.
        Assert.Equal(fit.StiffBulkModulusGpa.Value / (1 + (fit.Theta * fit.SoftPorosity)).Value, fit.Points[0].Fitted.BulkModulusGpa.Value, 1e-9);
    }

    [Fact]
    public void The_report_of_a_cracked_granite_opens_with_the_fit_that_follows_it()
    {
        using var scratch = new Scratch();
        CliRun.Result("lab", File("02"), "--solid", "K=60,G=35", "--out", scratch["out"]);
        string opening = System.IO.File.ReadAllText(scratch["out/report.html"]).Split("</style>")[1].Split("<h2")[0];
        Assert.Contains("55.9", opening);
        Assert.DoesNotContain("50.5", opening);
    }

    [Fact]
    public void Strain_in_a_narrow_window_gives_its_modulus_and_nothing_at_zero_pressure()
    {
        var result = Lab("01", new Job { LabPorosity = 0.2 });
        Assert.All(result.Fits, fit =>
        {
            Assert.True(fit.Strain is { SoftPorosity: null, ClosingPressureMpa: null, StiffPorosity: null });
            Assert.Contains("extrapolated", Assert.Single(fit.Undetermined));
        });
        Assert.Equal(3.2, result.Fits[0].Strain.StaticBulkModulusGpa.Value, 1e-3);
        Assert.Contains("(2 in all)", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Porosity_against_pressure_gives_its_soft_part_and_the_tests_of_the_theory()
    {
        var strain = Lab("14").Fits[0].Strain;
        Assert.Equal(0.00042, strain.SoftPorosity.Value, 5e-6);
        Assert.Equal(12, strain.ClosingPressureMpa.Value, 0.15);
        Assert.All(strain.Points, point => Assert.Equal(0.00042 * Math.Exp(-point.PressureMpa / 12), point.SoftPorosity.Value, 5e-6));
        var tests = strain.Tests;
        Assert.All([tests.LinearRSquared, tests.ExponentialRSquared, tests.ExponentRatio, tests.PredictedOverMeasured,
            tests.StaticTheta / tests.DynamicTheta],
            ratio => Assert.Equal(1, ratio.Value, 0.015));
    }

    [Fact]
    public void Strain_without_a_porosity_gives_its_closing_pressure_and_no_soft_porosity()
    {
        using var scratch = new Scratch();
        string table = scratch.Write("strain.csv", LabBench.Rows("P (MPa),Volumetric strain (%)",
            p => $"{p},{(p / 370) + (0.05 * (1 - Math.Exp(-p / 12)))}", 0, 2, 5, 10, 20, 30, 40, 60, 80, 100));
        var strain = CliRun.Result("lab", table, "--out", scratch["out"]).GetProperty("fits")[0].GetProperty("strain");
        Assert.Equal(12, strain.GetProperty("closing_pressure_mpa").GetDouble(), 0.2);
        Assert.Equal(JsonValueKind.Null, strain.GetProperty("soft_porosity").ValueKind);
    }

    [Fact]
    public void A_model_that_misses_the_moduli_by_far_gives_no_parameters()
    {
        var fit = LabBench.Analyse(LabBench.Rows("P (MPa),K (GPa),G (GPa)", p =>
            $"{p},{20 / (1 + (4 * Math.Exp(-p / 4)))},{16 / (1 + (4 * Math.Exp(-p / 40)))}", 2, 10, 20, 40, 80)).Fits[0];
        Assert.Null(fit.StiffBulkModulusGpa);
        Assert.Contains("misses the moduli", fit.Undetermined[0]);
    }

    [Fact]
    public void Like_warnings_are_told_once() => Assert.StartsWith("20 rows of 5 samples", Assert.Single(Lab("13").Warnings));

    [Fact]
    public void Gas_in_cubic_feet_per_barrel_is_converted() => Assert.Equal(
        1.165, Model("oil api_gravity=35 temperature_c=T pore_pressure_mpa=P gas_oil_ratio=GOR --table", File("03")).Values("fluid_gpa")[0], 5e-4);

    [Fact]
    public void A_shale_that_is_slower_than_a_suspension_is_flagged()
    {
        var result = Model("clay-plus-silt draws=0 --table", File("08"));
        Assert.Equal([true, true, false], result.Texts("flag").Select(flag => flag?.Contains("Wood's bound") is true));
        Assert.StartsWith("2 of 3 rows are left null", Assert.Single(result.Texts("warnings")));
    }

    [Theory]
    [InlineData("12a", 0.1737)]
    [InlineData("12b", double.NaN)]
    [InlineData("12c", 0.1737)]
    public void Logs_may_hold_quoted_text_stars_and_limestone_units(string file, double second)
    {
        JsonElement result = Model("neutron-density density_g_cm3=RHOB neutron_porosity=NPHI --table", File(file));
        Assert.Equal([0.1796, second, 0.1677], result.Values("porosity").Select(porosity => Math.Round(porosity, 4)));
        Assert.Equal(0.3, result.GetProperty("inputs").Values("neutron_porosity")[0], 1e-12);
    }

    [Fact]
    public void A_log_may_give_its_density_in_K_per_M()
    {
        using var scratch = new Scratch();
        string log = scratch.Write("k.las", System.IO.File.ReadAllText(File("12c")).Replace("G/C3", "K/M").Replace("2.4", "24").Replace(" 3", "0 3"));
        Assert.Equal(0.1796, Model("neutron-density density_g_cm3=RHOB neutron_porosity=NPHI --table", log).Values("porosity")[0], 1e-4);
    }

    [Fact]
    public void Pressures_of_a_few_kPa_are_fitted_and_printed()
    {
        using var scratch = new Scratch();
        string table =
            scratch.Write("sand.csv", LabBench.Rows("P (kPa),K (GPa),G (GPa)", p => $"{p / 5},{LabBench.K(p) / 100},{LabBench.G(p) / 100}"));
        Assert.Matches(@"(?m)^0\.004 +0\.17", CliRun.Of("lab", table).Output);
    }

    private static string File(string start) =>
        Directory.GetFiles(Path.Combine(Needs.Repository, "tests", "DigitalRock.Tests", "Lab", "Tables"), start.Contains('.') ? start
            : $"{start}-*").Single();

    private static LabResult Lab(string start, Job job = null) => LabAnalysis.Read((job ?? new Job()) with { Lab = File(start) }).CompareWith(null);

    private static void AssertStandard(LabFit fit)
    {
        Assert.Equal(20, fit.StiffBulkModulusGpa.Value, 0.03);
        Assert.Equal(18, fit.StiffShearModulusGpa.Value, 0.03);
        Assert.Equal(12, fit.ClosingPressureMpa.Value, 0.1);
        Assert.Equal(0.00042, fit.SoftPorosity.Value, 3e-6);
        Assert.Null(fit.TwoClosingPressures);
    }
}
