using System.Xml.Linq;
using DigitalRock.Physics;
using static DigitalRock.Tests.ModelCli;

namespace DigitalRock.Tests;

public sealed class ModelCommandTests : IDisposable
{
    private const string Gassmann = "gassmann mineral_gpa=37 fluid_gpa=2.25";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Ranges_and_lists_give_every_combination()
    {
        var result = Model($"{Gassmann} dry_gpa=10,20 porosity=0:0.3:0.15");
        Assert.Equal([10, 20, 10, 20, 10, 20], result.GetProperty("inputs").Values("dry_gpa"));
        Assert.Equal([0, 0, 0.15, 0.15, 0.3, 0.3], result.GetProperty("inputs").Values("porosity"));
        Assert.Equal(37, result.Values("saturated_gpa")[0], 1e-12);
        Assert.Equal(22.81356, result.Values("saturated_gpa")[3], 1e-5);
    }

    [Fact]
    public void Nulls_take_no_part_in_inferring_a_unit_and_a_bare_share_is_noted()
    {
        string table = scratch.Write("plugs.csv", "K,PHI\n20000,0.15\n-1,0.15\n-1,0.15\n-1,-99999\n");
        var result = Model($"{Gassmann} dry_gpa=K porosity=PHI --null -1 --table", table);
        Assert.Equal(22.81356, result.Values("saturated_gpa")[0], 1e-5);
        Assert.Equal(double.NaN, result.GetProperty("inputs").Values("porosity")[3]);
        Assert.Contains(result.Texts("notes"), note => note.Contains("'PHI' names no unit", StringComparison.Ordinal));
    }

    [Fact]
    public void A_table_in_Windows_1252_keeps_its_names()
    {
        File.WriteAllText(scratch["plugs.csv"], "Sample,dry_gpa\nGrès,20\nB,21\n", System.Text.Encoding.Latin1);
        Assert.Equal(["Grès", "B"], Model($"{Gassmann} porosity=0.15 --table", scratch["plugs.csv"]).GetProperty("labels").Texts("Sample"));
    }

    [Fact]
    public void Bad_rows_are_flagged_and_stay_null_while_the_rest_go_on()
    {
        string table = scratch.Write(
            "plugs.csv", "Sample;K dry (MPa);Porosity (%)\n007;20000;15,0\n=1+1;40000;15,0\nC;;15,0\nD;20000;140\nE;20000;-1\n");
        var result = Model($"{Gassmann} --null -1", "dry_gpa=K dry", "--table", table, "--out", scratch["out.csv"]);

        Assert.Equal([22.81356, double.NaN, double.NaN, double.NaN, double.NaN],
            result.Values("saturated_gpa").Select(value => Math.Round(value, 5)));
        Assert.Equal([null, "dry_gpa is above mineral_gpa", "dry_gpa is null", "porosity is outside 0 to 1", "porosity is null"],
            result.Texts("flag"));
        Assert.Contains("line 3", result.Texts("warnings")[0]);
        string[] lines = File.ReadAllLines(scratch["out.csv"]);
        Assert.Equal("Sample,K dry (MPa),Porosity (%),saturated_gpa,flag", lines[0]);
        Assert.StartsWith("007,20000,15,22.8135", lines[1]);
        Assert.Equal("'=1+1,40000,15,,dry_gpa is above mineral_gpa", lines[2]);
    }

    [Fact]
    public void Sample_names_that_look_like_numbers_stay_as_they_are()
    {
        string table = scratch.Write("plugs.csv", "Sample,dry_gpa,porosity\n1.1,20,0.15\n1.10,20,0.15\n");
        Model($"{Gassmann} --table", table, "--out", scratch["out.csv"]);
        Assert.Equal(["Sample", "1.1", "1.10"], File.ReadAllLines(scratch["out.csv"]).Select(line => line.Split(',')[0]));
    }

    [Theory]
    [InlineData("T (degF)", "", 176)]
    [InlineData("T [K]", "", 353.15)]
    [InlineData("T (°C)", "", 80)]
    [InlineData("T", ":degF", 176)]
    public void Temperatures_are_converted(string heading, string unit, double value) => Assert.Equal(2.797919,
        Model($"brine pore_pressure_mpa=30 salinity=0.05 temperature_c=#2{unit} --table",
            scratch.Write("t.csv", $"n,{heading}\n1,{value}\n")).Values("fluid_gpa")[0], 1e-5);

    [Fact]
    public void One_models_table_feeds_the_next_and_loses_no_column()
    {
        Model("moduli --table", scratch.Write("a.csv", "Vp (m/s),Vs (m/s),Density (kg/m3)\n4000,2500,2200\n"), "--out",
            scratch["b.csv"]);
        var back = Model("velocities --table", scratch["b.csv"], "--out", scratch["c.csv"]);
        Assert.Equal(4, back.Values("vp_km_s")[0], 1e-12);
        Assert.EndsWith("poisson_ratio,input_flag,vp_km_s,vs_km_s,flag", File.ReadLines(scratch["c.csv"]).First());
    }

    [Theory]
    [InlineData("gasman", "Did you mean 'gassmann'")]
    [InlineData("dem", "Did you mean 'differential'?")]
    [InlineData("archie", "no model 'archie'. See")]
    [InlineData($"{Gassmann} colour=20", "no key 'colour'. See")]
    [InlineData($"{Gassmann} dry_gpa=20", "needs porosity")]
    [InlineData($"{Gassmann} dry=20 porosity=0.1", "Did you mean 'dry_gpa'")]
    [InlineData($"{Gassmann} dry_gpa=20 porosity=15", "If that is in %, give 0.15")]
    [InlineData($"{Gassmann} dry_gpa=2e10 porosity=0.1", "If that is in Pa, give 20")]
    [InlineData($"{Gassmann} dry_gpa=-1 porosity=0.1", "outside 0 to 1000 GPa")]
    [InlineData($"{Gassmann} dry_gpa=40 porosity=0.1", "dry_gpa is above mineral_gpa")]
    [InlineData($"{Gassmann} dry_gpa=20 porosity=0.1 porosity=0.2", "given twice")]
    [InlineData($"{Gassmann} dry_gpa=20 porosity=PHI", "give --table")]
    [InlineData($"{Gassmann} dry_gpa=20 porosity=0,15", "decimal point")]
    [InlineData($"{Gassmann} dry_gpa=20 porosity=0:0.3", "FIRST:LAST:STEP")]
    [InlineData($"{Gassmann} dry_gpa=20 porosity=0:0.3:0", "FIRST:LAST:STEP")]
    [InlineData($"{Gassmann} dry_gpa=0:20:0.001 porosity=0:1:0.001", "the limit is 10,000,000")]
    [InlineData($"{Gassmann} dry_gpa=20 porosity", "not key=value")]
    [InlineData($"{Gassmann} dry_gpa=20 porosity=0.1 --out a.svg", "nothing to plot")]
    [InlineData($"{Gassmann} dry_gpa=20 porosity=0.1,0.2 --out a.las", "one row for each depth")]
    [InlineData($"{Gassmann} dry_gpa=20 porosity=0.1 --out a.xlsx", ".csv, .json")]
    [InlineData("bounds bulk1_gpa=37 shear1_gpa=44 fraction1=0.5 fraction2=0.2", "do not sum to 1")]
    [InlineData("nmr time_ms=1:10:1 amplitude=3,2,1", "Give one for each")]
    public void Bad_input_is_refused_with_the_way_out(string line, string advice) => Assert.Contains(advice, Refused(line));

    [Fact]
    public void The_input_is_never_overwritten()
    {
        string table = scratch.Write("a.csv", "dry_gpa,porosity\n20,0.15\n");
        Assert.Contains("overwrite", Refused($"{Gassmann} --table", table, "--out", table));
    }

    [Theory]
    [InlineData("dry_gpa=20 porosity=0.05:0.3:0.05", "saturated (GPa)")]
    [InlineData("dry_gpa=10,20 porosity=0.05:0.3:0.05", "dry_gpa = 20")]
    public void A_folder_gets_the_table_the_json_and_the_plot(string values, string label)
    {
        Model($"{Gassmann} {values} --out", scratch["run"]);
        Assert.Equal(["gassmann.csv", "gassmann.json", "gassmann.svg"],
            Directory.GetFiles(scratch["run"]).Select(Path.GetFileName).Order());
        Assert.Contains(label, XDocument.Load(Path.Combine(scratch["run"], "gassmann.svg")).Root.Value);
    }

    [Fact]
    public void An_upscale_result_gives_the_dry_frame()
    {
        var rock = new UpscaleResult
        {
            Size = [8, 8, 8],
            Porosity = 0.15,
            DensityGCm3 = 2.25,
            StiffnessGpa = Stiffness.Isotropic(new(20, 15)),
            Mineral = new(37, 44),
            Bounds = BoundsResult.Of([new(1, new(37, 44))]),
            Converged = true,
            Job = new Job(),
        };
        const string line = "saturated-velocities fluid_gpa=2.25 fluid_density_g_cm3=1 --result";
        var wet = Model(line, scratch.Write("result.json", rock.ToJson()));
        Assert.Equal(Math.Sqrt((22.81356 + 20) / 2.4), wet.Value("vp_km_s"), 1e-6);
        Assert.Contains("overwrite", Refused(line, scratch.Folder, "--out", scratch["result.json"]));

        Assert.Contains(
            "did not converge", Refused(line, scratch.Write("result.json", (rock with { Converged = false }).ToJson())));
        Assert.Contains("not a dry frame",
            Refused(line, scratch.Write("result.json", (rock with { Phases = [new(0, "water", 0.15, 2.25, 0, 1)] }).ToJson())));
    }
}
