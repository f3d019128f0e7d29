using System.Text.Json;
using System.Text.RegularExpressions;
using DigitalRock.Models;
using MathNet.Numerics.Statistics;
using static DigitalRock.Tests.ModelCli;

namespace DigitalRock.Tests;

/// <summary>The worked examples of docs/model-checks.md. Each holds a paper's own figure or claim, or a measurement.</summary>
public sealed partial class WorkedExampleTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // The paper's own well gave Vp without bias, Vs 8% off, and R² = 0.8 for both.
    [Fact]
    public void Clay_plus_silt_predicts_the_sonic_logs_of_Volves_shales()
    {
        string well = Needs.Data("logs/volve.las"), shale = scratch["shale.las"];
        Model("neutron-density density_g_cm3=RHOB neutron_porosity=NPHI --table", well, "--out", shale);
        var predicted = Model("clay-plus-silt density_g_cm3=RHOB draws=0 --table", shale);

        foreach (var (velocity, slowness) in new[] { ("vp_km_s", "DT"), ("vs_km_s", "DTS") })
        {
            var pairs = predicted.Values(velocity).Zip(Column(well, slowness).Select(value => 304.8 / value))
                .Where(pair => double.IsFinite(pair.First + pair.Second)).ToArray();
            Assert.InRange(pairs.Length, 500, 1000);
            Assert.Equal(1, pairs.Select(pair => pair.First / pair.Second).Median(), 0.08);
            Assert.InRange(Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second)), 0.8, 1);
        }
    }

    // The stiffness is made without the SV velocity at 45°, so that column checks C13. The table's two SV velocities that
    // must be equal, at 0 and 90°, differ by up to 14%.
    [Fact]
    public void Five_velocities_of_the_Bakken_shales_predict_a_sixth()
    {
        string plugs = Needs.Data("lab/vernik_bakken_table2.dat");
        Model("thomsen vp0_km_s=#2 vp45_km_s=#3 vp90_km_s=#4 vs0_km_s=#5 vsh90_km_s=#7 density_g_cm3=2.3 --null -1 --table",
            plugs, "--out", scratch["c.csv"]);
        double[] predicted = Model("velocities-by-angle angle_deg=45 density_g_cm3=2.3 --table", scratch["c.csv"])
            .Values("vsv_km_s");

        double[] errors =
            [.. predicted.Zip(Column(plugs, "9"), (model, measured) => Math.Abs((model / measured) - 1)).Where(double.IsFinite)];
        Assert.Equal(11, errors.Length);
        Assert.InRange(errors.Median(), 0, 0.07);
    }

    // The paper finds that dispersed shale explains only part of the data. It also finds no sample that fits at both limits,
    // which cannot be: relaxed clay is the same as an unrelaxed shale that is a suspension.
    [Fact]
    public void Clay_squirt_explains_some_of_Hans_sandstones()
    {
        var result = Model("clay-squirt-inverse fluid_gpa=2.2 --table", HanAt40Mpa(), "shale_fraction=Clay fraction");
        var fits = result.Values("saturated_shale_gpa")
            .Zip(result.Values("clay_mineral_gpa"), (high, low) => (High: high < 50, Low: low < 50)).ToArray();
        Assert.InRange(fits.Count(fit => fit.High || fit.Low), 5, fits.Length / 2);
        Assert.Equal([true], fits.Where(fit => fit.Low).Select(fit => fit.High).Distinct());
    }

    // The thesis finds a mean of 0.59 over four data sets, of which this is one.
    [Fact]
    public void The_shale_in_Hans_sandstones_has_the_porosity_that_the_thesis_finds() => Assert.Equal(0.59,
        Model("clay-group --table", HanAt40Mpa(), "shale_fraction=Clay fraction").Values("shale_porosity").Where(double.IsFinite)
            .Mean(), 0.05);

    // The paper inverts all of Han's samples with up to 10% clay, and finds the share rising with porosity.
    [Fact]
    public void Effective_porosity_inverts_Hans_sandstones_only_with_a_Voigt_matrix()
    {
        string han = HanAt40Mpa();
        (double Porosity, double Share)[] Inverted(string weight) => [.. Column(han, "Porosity")
            .Zip(Model($"effective-gassmann-inverse mineral_gpa=37 water_gpa=2.2 reuss_weight={weight} --table", han)
                .Values("effective_share"), Column(han, "Clay fraction"))
            .Where(plug => plug.Third <= 0.1 && double.IsFinite(plug.Second)).Select(plug => (plug.First, plug.Second))];

        var voigt = Inverted("0");
        Assert.Equal((7, 24), (Inverted("0.5").Length, voigt.Length));
        Assert.InRange(Correlation.Pearson(voigt.Select(plug => plug.Porosity), voigt.Select(plug => plug.Share)), 0.6, 1);
    }

    // The shares were read from the two curves with NumPy's interp.
    [Theory]
    [InlineData("single", 0.8704)]
    [InlineData("dual", 0.7486)]
    public void Mercury_gives_the_effective_share_of_a_carbonate(string curve, double share) => Assert.Equal(share,
        Model("mercury-injection pressure_mpa=Pc:psi intruded=BVocc --table", Needs.Data($"lab/micp_{curve}_porosity.xlsx"))
            .Value("effective_share"), 1e-4);

    // The imaginary channel of a phased signal is noise alone.
    [Fact]
    public void A_real_echo_train_is_fitted_down_to_its_noise()
    {
        string echoes = Needs.Data("lab/nmr_t2_decay.dat");
        Assert.Equal(
            1, Model("nmr amplitude=real --table", echoes).Value("misfit") / Column(echoes, "imag").StandardDeviation(), 0.2);
    }

    // Table 8.2 from Tables A.1 and 8.1: quartz, K-feldspar, plagioclase, calcite and dolomite, with the clay left out.
    [Theory]
    [InlineData(60, 4, 9, 12, 7, 46.3, 40.3)] // Colton
    [InlineData(64, 0, 16, 0, 11, 45.9, 43.1)] // Bandera
    [InlineData(88, 3, 4, 0, 0, 39.0, 43.6)] // Scioto
    [InlineData(77, 12, 0, 8, 0, 41.0, 40.1)] // Kirby
    [InlineData(90, 0, 5, 0, 0, 38.9, 44.4)] // Berea
    public void The_sandstones_minerals_mix_to_their_tabled_moduli(
        double quartz, double feldspar, double albite, double calcite, double dolomite, double bulk, double shear)
    {
        (double Share, int Bulk, int Shear)[] minerals =
            [(quartz, 38, 45), (feldspar, 47, 24), (albite, 59, 35), (calcite, 70, 29), (dolomite, 95, 45)];
        double total = minerals.Sum(mineral => mineral.Share);
        var mix = Model("bounds " + string.Join(' ', minerals.Select((mineral, i) => FormattableString.Invariant(
            $"fraction{i + 1}={mineral.Share / total} bulk{i + 1}_gpa={mineral.Bulk} shear{i + 1}_gpa={mineral.Shear}"))));
        Assert.Equal(bulk, mix.Value("hs_mean_bulk_gpa"), 0.05);
        Assert.Equal(shear, mix.Value("hs_mean_shear_gpa"), 0.05);
    }

    // Appendix B, plug Boi1. The thesis allows 5% in modulus, so 2.5% in velocity; left uncorrected, it would be 6% off.
    [Fact]
    public void Correcting_a_flooded_Boise_plug_gives_what_was_measured_when_it_was_half_dry()
    {
        var virgin = Model("invasion vp_km_s=3.47 vs_km_s=1.86 density_g_cm3=2.136 porosity=0.2887 mineral_gpa=45 "
            + "irreducible_saturation=0.03 residual_saturation=0 water_saturation=0.52 "
            + "hydrocarbon_gpa=0.00014 hydrocarbon_density_g_cm3=0");
        Assert.Equal(1, virgin.Value("virgin_vp_km_s") / 3.26, 0.025);
        Assert.Equal(2.001, virgin.Value("virgin_density_g_cm3"), 0.01);
    }

    [Fact]
    public void The_carbonates_have_the_mean_Q_that_the_dissertation_gives()
    {
        var rows = File.ReadLines(Needs.Data("../papers/carbonates-and-kerogen.txt")).Where(line => SampleRow().IsMatch(line));
        string table = scratch.Write("a1.csv", "rock_type,vp_km_s,vs_km_s,qp,qs\n" + string.Join(
            '\n', rows.Select(row => string.Join(',', row.Trim().Split(' ')[^5..]))));
        JsonElement types = Model("rock-types --table", table);
        double[] count = types.Values("samples");
        double[] Tabled(double[] q) =>
            [.. new[] { ((count[0] * q[0]) + (count[1] * q[1])) / (count[0] + count[1]), q[2], q[3] }.Select(
                mean => Math.Round(mean, 1))];

        Assert.Equal(47, count.Sum());
        Assert.Equal([32.8, 9.0, 8.6], Tabled(types.Values("mean_qp")));
        Assert.Equal([28.6, 8.8, 6.4], Tabled(types.Values("mean_qs")));
    }

    [Fact]
    public void Organic_carbon_gives_the_kerogen_that_Vernik_and_Nur_table()
    {
        string plugs = Needs.Data("lab/vernik_bakken_table1.dat");
        double[] kerogen = Model("kerogen organic_carbon=#2:% solid_density_g_cm3=#5:g/cc --table", plugs)
            .Values("fill_fraction");
        Assert.All(kerogen.Zip(Column(plugs, "3")), plug => Assert.Equal(1, 100 * plug.First / plug.Second, 0.2));
    }

    // The dissertation: with wet clay, Hill's average gives the matrix up to 40% more G, and the time average matches it.
    [Fact]
    public void In_a_North_Sea_well_the_Gassmann_Sun_matrix_is_nearer_the_time_average_than_Hills()
    {
        var well = Model(
            "gassmann-sun-inverse density_g_cm3=RHO porosity=PHI fill_fraction=VSH --table", Needs.Data("logs/qsiwell2.csv"));
        double Excess(string rule) => well.Values(rule).Zip(well.Values("matrix_shear_gpa"), (other, own) => (other / own) - 1)
            .Where(double.IsFinite).Median();
        Assert.InRange(Excess("hill_shear_gpa"), 0.1, 0.4);
        Assert.InRange(Excess("time_average_shear_gpa"), -0.1, 0.1);
    }

    // There is no aluminium trace, so the plug at 17000 psi stands in for it.
    [Fact]
    public void Berea_loses_less_as_pressure_closes_its_cracks()
    {
        string folder = Needs.Data("lab/berea_hydrostatic");
        double Loss(string trace, string start) => Model(
            $"spectral-ratio time_us=#1:us amplitude=#2 start_us={start} reference_start_us=16.9 window_us=3 "
                + "travel_time_us=15 --table",
            Path.Combine(folder, trace), $"reference_amplitude=#2@{Path.Combine(folder, "_178P.TRC")}").Value("t_star_us");
        Assert.Equal(0, Loss("_178P.TRC", "16.9"), 1e-12);
        Assert.InRange(Loss("_55P.TRC", "17.6"), 0, Loss("_1P.TRC", "20.4") / 2);
    }

    private static double[] Column(string path, string name) => DataFile.Read(path, null, null).Table.Require(name).Numbers();

    private string HanAt40Mpa() => scratch.Write("han.csv",
        string.Join('\n', File.ReadLines(Needs.Data("lab/han_sandstones.csv"))
            .Where((line, i) => i == 0 || line.Split(',')[1] == "40")));

    [GeneratedRegex(@"^[AB] \d+ \d")]
    private static partial Regex SampleRow();
}
