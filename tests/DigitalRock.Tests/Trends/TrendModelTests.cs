using DigitalRock.Physics;
using static System.FormattableString;
using static DigitalRock.Tests.ModelCli;

namespace DigitalRock.Tests;

public sealed class TrendModelTests : IDisposable
{
    private const double Softness = 0.03;

    private readonly Scratch scratch = new();

    // Quartz that falls in a straight line to nothing at a porosity of 0.4, scanned from 0.1 to 0.3.
    public TrendModelTests()
    {
        var line = new ModulusFit(new Dictionary<string, double> { ["exponent"] = 1, ["critical_porosity"] = 0.4 }, 0);
        scratch.Write("study.json",
            new TrendResult { Summary = "", Trend = new([new("power-law", line, line)], new(37, 44), 2.65, 0.1, 0.3) }.ToJson());
    }

    [Fact]
    public void The_moduli_are_dry_and_the_velocities_are_those_with_the_fluid()
    {
        var (dry, wet) = (Model("trend porosity=0.2 --result", scratch.Folder), Model("trend porosity=0.2 fluid=brine --result", scratch.Folder));

        Assert.Equal([18.5, 22, 2.12, double.NaN],
            new[] { "bulk_modulus_gpa", "shear_modulus_gpa", "density_g_cm3", "saturated_gpa" }.Select(key => Math.Round(dry.Value(key), 9)));
        Assert.Equal(18.5, wet.Value("bulk_modulus_gpa"), 1e-9);
        Assert.Equal(Speeds(0.2, softness: 0).Vp, wet.Value("vp_km_s"), 1e-9);
        Assert.Equal(Speeds(0.2, softness: 0).Vs, wet.Value("vs_km_s"), 1e-9);
    }

    [Fact]
    public void Porosities_outside_the_scanned_ones_are_flagged()
    {
        var rows = Model("trend porosity=0.05,0.2,0.35,0.5 --result", scratch.Folder);

        Assert.Equal([true, false, true, true], rows.Texts("flag").Select(flag => flag is not null));
        Assert.Equal([32.375, 18.5, 4.625, double.NaN], rows.Values("bulk_modulus_gpa").Select(bulk => Math.Round(bulk, 9)));
        Assert.Contains("outside the scanned 0.100 to 0.300", Assert.Single(Model("trend porosity=0.05 --result", scratch.Folder).Texts("warnings")));
    }

    [Fact]
    public void The_misfit_is_that_of_the_unflagged_rows_that_were_asked_for()
    {
        var run = Model("trend porosity=PHIT fluid=brine --where GR=0:40 --result", scratch.Folder, "--table", Log());

        double[] misses = [.. Enumerable.Range(0, 40).Where(IsJudged).Select(row => (Speeds(Porosity(row), 0).Vs / Logged(row).Vs) - 1)];
        var misfit = run.GetProperty("misfit");
        Assert.Equal(misses.Length, misfit.Value("rows"));
        Assert.Equal(misses.Average(), misfit.Value("vs_bias"), 1e-9);
        Assert.Equal(Math.Sqrt(misses.Average(miss => miss * miss)), misfit.Value("vs_rms"), 1e-9);
    }

    [Fact]
    public void A_calibration_finds_the_softness_of_its_interval_and_is_judged_on_the_rest()
    {
        var run = Model("trend porosity=PHIT fluid=brine --where GR=0:40 --calibrate 1019:1000 --result", scratch.Folder,
            "--table", Log(), "--out", scratch["log.las"]);

        var found = run.GetProperty("calibration");
        Assert.Equal(Softness, found.Value("softness_per_gpa"), 1e-5);
        Assert.InRange(found.GetProperty("interval_after").Value("vp_rms"), 0, 1e-4);
        Assert.Equal(Enumerable.Range(20, 20).Count(IsJudged), run.GetProperty("misfit").Value("rows"));
        Assert.Equal((1 / 1.05) - 1, run.GetProperty("misfit").Value("vp_bias"), 1e-4);
        Assert.Contains("softness_per_gpa=0.03", File.ReadAllText(scratch["log.las"]));
    }

    [Theory]
    [InlineData("pressure_mpa=20", "with --lab")]
    [InlineData("--calibrate 2000:2100", "lie from 1001 to 1039")]
    [InlineData("--calibrate 1000", "TOP:BASE")]
    [InlineData("--calibrate 1000:1010 softness_per_gpa=0.1", "Leave out one")]
    [InlineData("--where GR<40", "COLUMN=MIN:MAX")]
    [InlineData("--where GX=0:40", "no column 'GX'")]
    public void What_cannot_be_done_on_a_log_is_refused(string words, string advice) =>
        Assert.Contains(advice, Refused($"trend porosity=PHIT {words} --result", scratch.Folder, "--table", Log()));

    [Theory]
    [InlineData("Depth,porosity,DT\n1000,0.2,80\nabout 1001,0.2,80\n1002,0.2,80", "column 'Depth' holds text")]
    [InlineData("Level,porosity,DT\n1000,0.2,80\n1001,0.2,80", "such as 'Depth'")]
    [InlineData("Depth,porosity,Slowness\n1000,0.2,80\n1001,0.2,80", "logged_vp_km_s=COLUMN")]
    public void A_calibration_says_which_column_it_lacks(string table, string advice) =>
        Assert.Contains(advice, Refused("trend --calibrate 1000:1001 --result", scratch.Folder, "--table", scratch.Write("log.csv", table)));

    [Fact]
    public void Only_a_whole_trend_serves_as_one()
    {
        Assert.Contains("needs --result", Refused("trend porosity=0.2"));
        Assert.Contains("fluid=brine", Refused("trend porosity=0.2 fluid_gpa=2.25 --result", scratch.Folder));
        Assert.Contains("is an input", Refused("trend porosity=0.2 --overwrite --result", scratch.Folder, "--out", scratch["study.json"]));
        scratch.Write("study.json", File.ReadAllText(scratch["study.json"]).Replace("exponent", "power", StringComparison.Ordinal));
        Assert.Contains("damaged", Refused("trend porosity=0.2 --result", scratch.Folder));
        Assert.All(["study", "plain"], other => Assert.Contains("is not a result of study trend",
            Refused("trend porosity=0.2 --result", Path.Combine(Needs.Repository, "tests/DigitalRock.Tests/Compatibility/Version1.1", other))));
    }

    public void Dispose() => scratch.Dispose();

    // With brine of 2.36 GPa and 1.03 g/cm³, by Gassmann's equation as the books print it.
    private static (double Vp, double Vs) Speeds(double porosity, double softness)
    {
        double share = 1 - (porosity / 0.4), density = (2.65 * (1 - porosity)) + (1.03 * porosity);
        double dry = 1 / ((1 / (37 * share)) + softness), shear = 1 / ((1 / (44 * share)) + softness);
        double bulk = dry + (Math.Pow(1 - (dry / 37), 2) / ((porosity / 2.36) + ((1 - porosity) / 37) - (dry / (37 * 37))));
        return (Math.Sqrt((bulk + (4 * shear / 3)) / density), Math.Sqrt(shear / density));
    }

    // Every tenth row is tighter than any scan, and every seventh is shale.
    private static double Porosity(int row) => row % 10 == 0 ? 0.02 : 0.11 + (0.02 * (row % 10));

    private static bool IsJudged(int row) => row % 10 != 0 && row % 7 != 0;

    // The lower half is 5% faster than the upper, and what is not judged is far off.
    private static (double Vp, double Vs) Logged(int row)
    {
        var (vp, vs) = Speeds(Porosity(row), Softness);
        double factor = !IsJudged(row) ? 0.5 : row < 20 ? 1 : 1.05;
        return (factor * vp, factor * vs);
    }

    private string Log() => scratch.Write("log.csv", "DEPT (m),GR,PHIT (v/v),DT (us/ft),DTS (us/m)\n" + string.Concat(Enumerable.Range(0, 40)
        .Select(row => Invariant($"{1000 + row},{(row % 7 == 0 ? 90 : 20)},{Porosity(row)},{304.8 / Logged(row).Vp},{1000 / Logged(row).Vs}\n"))));
}
