using DigitalRock.Physics;
using static DigitalRock.Tests.Lab.LabBench;

namespace DigitalRock.Tests.Lab;

public class LabComparisonTests
{
    internal static UpscaleResult Digital(double bulk, double shear, double porosity = 0.15) => new()
    {
        Size = [1, 1, 1],
        StiffnessGpa = Stiffness.Isotropic(new Moduli(bulk, shear)),
        Porosity = porosity,
        DensityGCm3 = Density,
        Mineral = new Moduli(37, 44),
        Bounds = new BoundsResult(default, default, default, default),
        Converged = true,
        Job = new Job(),
    };

    [Fact]
    public void A_saturated_sample_is_compared_only_with_a_rock_that_can_be_filled()
    {
        string table = "Saturated\n" + Velocities();
        Assert.Null(Analyse(table, digital: Digital(18, 15)).Fits[0].Comparison);
        Assert.InRange(Analyse(table, new Job { Fluid = "water" }, Digital(18, 15)).Fits[0].Comparison.Digital.BulkModulusGpa.Value, 19, 25);
    }

    [Fact]
    public void A_digital_rock_at_the_stiff_limit_is_corrected_onto_the_measurements()
    {
        var result = Analyse(Velocities(), digital: Digital(20, 16));
        Assert.Empty(result.Warnings);
        Assert.All(result.Fits[0].Points.Concat(result.Fits[0].Curve), point =>
        {
            Assert.Equal(K(point.PressureMpa), point.Corrected.BulkModulusGpa.Value, 1e-5);
            Assert.Equal(Vp(point.PressureMpa), point.Corrected.VpKmS.Value, 1e-6);
            Assert.Equal(Vs(point.PressureMpa), point.Corrected.VsKmS.Value, 1e-6);
        });
    }

    [Fact]
    public void The_moduli_meet_at_a_pressure_or_miss_by_a_share()
    {
        var comparison = Analyse(Velocities(), digital: Digital(17.93696, 24)).Fits[0].Comparison;
        Assert.Equal(25, comparison.Bulk.MeetingPressureMpa.Value, 1e-3);
        Assert.Null(comparison.Shear.MeetingPressureMpa);
        Assert.Equal(0.5, comparison.Shear.MissOfStiffLimit.Value, 1e-6);
        Assert.Equal((24 / G(60)) - 1, comparison.Shear.MissAtHighestPressure, 1e-9);
        Assert.Contains("never meets", comparison.Shear.Verdict);
    }

    [Fact]
    public void Without_a_model_the_measurements_are_joined_by_straight_lines() => Assert.Equal(
        15, Analyse("P (MPa),K (GPa),G (GPa)\n10,10,9\n30,14,11\n", digital: Digital(11, 20))
            .Fits[0].Comparison.Bulk.MeetingPressureMpa.Value, 1e-9);

    [Fact]
    public void Unlike_porosities_draw_a_warning() =>
        Assert.Contains("0.220, differs from the lab's: plug has 0.150",
            Assert.Single(Analyse(Velocities(), digital: Digital(20, 16, 0.22)).Warnings));

    [Fact]
    public void A_liquid_stiffens_more_at_high_frequency_until_the_soft_pores_close()
    {
        var points = Analyse(Velocities(5, 10, 20, 40, 300), new Job { Fluid = "K=2.25,G=0,rho=1" }, Digital(20, 16)).Fits[0].Points;
        var (open, closed) = (points[0], points[^1]);
        Assert.All([closed.Gassmann, closed.MavkoJizba, closed.CorrectedGassmann, closed.CorrectedMavkoJizba], saturated =>
        {
            Assert.Equal(22.81356, saturated.BulkModulusGpa.Value, 1e-4);
            Assert.Equal(Math.Sqrt(16 / 2.35), saturated.VsKmS.Value, 1e-5);
        });
        double unrelaxed = (1.0 / 20) + (SoftPorosity(5) * ((1 / 2.25) - (1.0 / 37)));
        Assert.Equal(4.0 / 15 * ((1 / K(5)) - unrelaxed), (1 / G(5)) - (1 / open.MavkoJizba.ShearModulusGpa.Value), 1e-8);
        Assert.Equal(G(5), open.Gassmann.ShearModulusGpa.Value, 1e-9);
    }

    [Fact]
    public void A_dry_modulus_above_the_minerals_is_flagged_and_zero_porosity_gives_the_mineral()
    {
        var points = Analyse(Velocities(), new Job { Fluid = "water", Solid = "K=19,G=20", LabPorosity = 0 }).Fits[0].Points;
        Assert.Equal(19, points[0].Gassmann.BulkModulusGpa.Value, 1e-9);
        Assert.Contains("above the mineral's", points[^1].Flag);
        Assert.Null(points[^1].Gassmann);
    }

    [Fact]
    public void Lab_and_upscale_give_the_same_comparison_and_neither_replaces_the_others_result()
    {
        using var scratch = new Scratch();
        string table = scratch.Write("plug.csv", Velocities());
        File.WriteAllBytes(scratch["solid.raw"], [.. Enumerable.Repeat((byte)1, 64)]);
        string[] rock = ["--solid", "K=17.93696,G=15,rho=2.2", "--fluid", "water"];
        var whole = CliRun.Result(
            ["upscale", scratch["solid.raw"], "--size", "4x4x4", "--lab", table, "--out", scratch["run"], .. rock]);
        var apart = CliRun.Result(["lab", table, "--result", scratch["run"], .. rock]);

        Assert.Equal(25, apart.GetProperty("fits")[0].GetProperty("comparison").GetProperty("bulk")
            .GetProperty("meeting_pressure_mpa").GetDouble(), 0.01);
        Assert.True(System.Text.Json.JsonElement.DeepEquals(whole.GetProperty("lab").GetProperty("fits"), apart.GetProperty("fits")));
        Assert.Contains("meets the lab's at 25 MPa", CliRun.Of("lab", scratch["run/result.json"], "--result", scratch["run"]).Output);
        Assert.Contains("another --out", CliRun.Refusal("lab", table, "--out", scratch["run"]));
    }

    [Fact]
    public void The_json_has_its_promised_keys_and_a_samples_name_stays_text()
    {
        using var scratch = new Scratch();
        string table = scratch.Write("t.csv", Rows("Sample,P (MPa),K (GPa),G (GPa)", p => $"=1+1<b>x</b>,{p},{K(p)},{G(p)}"));
        CliRun.Result("lab", table, "--out", scratch["out"]);
        var fit = CliRun.Result("lab", scratch["out/result.json"], "--out", scratch["out"]).GetProperty("fits")[0];

        string[] keys = ["stiff_bulk_modulus_gpa", "stiff_shear_modulus_gpa", "closing_pressure_mpa", "soft_porosity", "theta"];
        Assert.Equal([20, 16, 13.3333, 0.0005, 1500], keys.Select(key => Math.Round(fit.GetProperty(key).GetDouble(), 4)));
        Assert.Equal("=1+1<b>x</b>", fit.GetProperty("sample").GetString());
        Assert.All(["out/lab-fits.csv", "out/lab-points.csv"], file =>
            Assert.StartsWith("'=1+1", File.ReadAllLines(scratch[file])[1]));
        Assert.DoesNotContain("<b>x", File.ReadAllText(scratch["out/report.html"]));
    }
}
