using System.Text;
using CsCheck;
using DigitalRock.Logs;
using DigitalRock.Models;
using static DigitalRock.Tests.ModelCli;

namespace DigitalRock.Tests;

public sealed class LasTests : IDisposable
{
    private const string Log = """
        # A comment
        ~Version
        VERS. 2.0 :
        WRAP. NO :
        ~Well
        STOP.F 999.0 :
        STEP.F -0.5 :
        NULL. -1.0 :
        WELL. No. 7: east : WELL
        ~Curve
        DEPT.F : Depth
        DT  .US/F 60 520 : Sonic
        DT  .US/M : Shear
        RHOB.K/M3 :
        ~A  DEPT DT DT RHOB
        1000.0 76.2 400 2200
        999.5 -1.000 400 2200
        999.0 76.2 400 -999

        """;

    private const string Moduli = "moduli vp_km_s=DT vs_km_s=DT_2 density_g_cm3=RHOB --table";

    private static readonly Gen<double[]> Values =
        Gen.Select(Gen.Int[-1_000_000, 1_000_000], Gen.Int[-16, 20], (digits, power) =>
            power < -14 ? double.NaN : digits / 7.0 * Math.Pow(10, power)).Array[5];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Units_nulls_repeated_names_and_rising_depth_survive_a_model()
    {
        var result = Model(Moduli, scratch.Write("in.las", Log), "--out", scratch["out.las"], "--out", scratch["out.svg"]);
        Assert.Contains(result.Texts("warnings"), warning => warning.Contains("are -999", StringComparison.Ordinal));

        var written = Read(scratch["out.las"]);
        Assert.Equal([1000, 999.5, 999], written.Table.Require("DEPT").Numbers());
        Assert.Equal([76.2, double.NaN, 76.2], written.Table.Require("DT").Numbers());
        Assert.Equal([13.75, double.NaN, double.NaN], written.Table.Require("SHEAR_MODULUS_GPA").Numbers());
        Assert.Equal([0, 1, 2], written.Table.Require("FLAG").Numbers());
        Assert.Contains("FLAG 2 of moduli: density_g_cm3 is null", written.Header.Other);
        Assert.Equal("No. 7: east", written.Header.Well[0].Value);
        Assert.Empty(written.Warnings);
        Assert.Matches(@"STEP +\.F +-0\.5 ", File.ReadAllText(scratch["out.las"]));
        Assert.Contains("DEPT (F)", File.ReadAllText(scratch["out.svg"]));
    }

    [Fact]
    public void An_elevation_of_minus_999_is_not_a_null() => Assert.Equal(
        -999, Read(scratch.Write("in.las", Log.Replace("999.0 76.2", "-999.0 76.2", StringComparison.Ordinal)))
            .Table.Require("DEPT").Numbers()[2]);

    [Theory]
    [InlineData("999.5 -1.000 400", "999.5 400", "line 17: this depth step has 3 values")]
    [InlineData("400 -999", "400", "line 18")]
    [InlineData("76.2 400 2200", "76.2 400 2200 1", "line 16")]
    [InlineData("76.2 400 2200", "7b.2 400 2200", "line 16: '7b.2'")]
    [InlineData("~A ", "~B ", "no ~A section")]
    [InlineData("K/M3", "OHMM", "density_g_cm3=RHOB:UNIT")]
    public void A_damaged_log_is_refused_where_it_is_damaged(string sound, string damaged, string message) =>
        Assert.Contains(message, Refused(Moduli, scratch.Write("in.las", Log.Replace(sound, damaged, StringComparison.Ordinal))));

    [Theory]
    [InlineData("2,200", 2.2)]
    [InlineData("-1.#IND", double.NaN)]
    [InlineData("(null)", double.NaN)]
    public void Numbers_outside_the_standard_are_read_as_they_were_meant(string written, double meant) =>
        Assert.Equal(meant,
            LasReader.Parse(Log.Replace("2200", written, StringComparison.Ordinal), "in.las").Table.Require("RHOB").Numbers()[0]);

    [Theory]
    [InlineData("COMMA", ", ")]
    [InlineData("TAB", "\t")]
    public void Version_3_is_read_among_its_other_tables_with_its_empty_values(string name, string delimiter)
    {
        var log = LasReader.Parse($$"""
            ~Version
            VERS. 3.0 :
            DLM . {{name}} :
            ~Core_Definition
            CORT.m : Top {F}
            ~Core_Data | Core_Definition
            545.5
            ~Log_Definition
            DEPT.m : Depth {F}
            DT.us/m : Sonic {F} | RUN[1]
            LITH. : Rock {S}
            TIME. : Clock {hh:mm}
            ~Log_Data | Log_Definition
            900;262;grey sand;10:00
            901;;"shale, silty";
            ~Tops_Data | Tops_Definition
            Viking;545.5
            """.Replace(";", delimiter, StringComparison.Ordinal), "in.las");
        Assert.Equal(["Depth", "Sonic", "Rock", "Clock"], log.Curves.Select(curve => curve.Description));
        Assert.Equal([262, double.NaN], log.Table.Require("DT").Numbers());
        Assert.Equal(["grey sand", "shale, silty"], log.Table.Require("LITH").Filled);
    }

    [Fact]
    public void A_log_in_Latin_1_keeps_its_units_and_is_refused_only_for_a_name_that_would_be_garbled()
    {
        string latin = Log.Replace("US/M", "µs/m").Replace("K/M3", "kg/m³").Replace("east", "Grès");
        File.WriteAllText(scratch["in.las"], latin, Encoding.Latin1);
        Assert.Equal(13.75, Model(Moduli, scratch["in.las"]).Values("shear_modulus_gpa")[0], 1e-9);
        File.WriteAllText(scratch["in.las"], latin.Replace("DEPT.F", "TIÉF.F"), Encoding.Latin1);
        Assert.Contains("Save the file in UTF-8", Refused(Moduli, scratch["in.las"]));
    }

    [Fact]
    public void A_table_with_depths_becomes_a_log_and_says_what_it_drops()
    {
        string table =
            scratch.Write("a.csv", "Plug,Depth (m),Vp (m/s),Vs (m/s),Density (g/cc)\nA,10,4000,2500,2.2\nB,12,4000,2500,2.2\n");
        Assert.Contains(
            "'Plug' holds text", Assert.Single(Model("moduli --table", table, "--out", scratch["a.las"]).Texts("warnings")));
        Assert.Equal([("DEPTH", "m"), ("VP", "m/s")],
            Read(scratch["a.las"]).Curves.Take(2).Select(curve => (curve.Mnemonic, curve.Unit)));
    }

    [Fact]
    public void A_log_that_ends_early_draws_a_warning() => Assert.Contains(
        LasReader.Parse(Log[..Log.IndexOf("999.0 76.2", StringComparison.Ordinal)], "in.las").Warnings, warning =>
            warning.Contains("cut short", StringComparison.Ordinal));

    // The counts are lasio's.
    [Theory]
    [InlineData("volve.las", 4101, 18)]
    [InlineData("P-135_out.LAS", 4951, 23)]
    [InlineData("qsiwell2.csv", 4117, 16)]
    [InlineData("lasio/v12.las", 3, 8)]
    [InlineData("lasio/v12_wrapped.las", 5, 36)]
    [InlineData("lasio/v20.las", 3, 8)]
    [InlineData("lasio/v20_tabs.las", 3, 8)]
    public void Public_logs_are_read_whole(string name, int rows, int curves)
    {
        ResultField[] fields = [.. DataFile.Read(Needs.Data($"logs/{name}"), null, null).Fields()];
        Assert.Equal(Enumerable.Repeat(rows, curves), fields.Select(field => field.Numbers.Length));
        Assert.DoesNotContain(fields.SelectMany(field => field.Numbers), value => value < -990);
    }

    [Fact]
    public void Volves_undeclared_null_is_caught()
    {
        var log = Read(Needs.Data("logs/volve.las"));
        Assert.Contains("3707 values are -999", Assert.Single(log.Warnings));
        Assert.Equal(196, log.Table.Require("DT").Numbers().Count(double.IsNaN));
    }

    [Fact]
    public void Version_1_2_has_the_wells_name_after_the_colon() =>
        Assert.Equal("ANY ET AL OIL WELL #12",
            Read(Needs.Data("logs/lasio/v12.las")).Header.Well.Single(item => item.Mnemonic == "WELL").Value);

    [Fact]
    public void Any_numbers_and_names_that_are_written_are_read_back() => Gen.Select(Gen.String[0, 12], Values).Always(curve =>
    {
        var (text, values) = curve;
        LasWriter.Write(scratch["a.las"], new([new("WELL", "", text, text)], [], [text]),
            [(new("DEPT", "m", "", ""), [1, 2, 3, 4, 5]), (new(text, "", "", text), values)]);
        Assert.Equal(values, Read(scratch["a.las"]).Table.Columns[1].Numbers(),
            (written, read) => written.Equals(read) || Math.Abs((read / written) - 1) < 1e-13);
    }, 40);

    [Fact]
    public void A_mangled_log_is_read_or_refused_and_never_crashes() =>
        Gen.Select(Gen.Int[0, Log.Length - 9], Gen.Int[0, 8], Gen.Char["~#.: \n-9Ax"].Array[0, 3],
            (at, length, letters) => Log.Remove(at, length).Insert(at, new string(letters)))
        .Always(text => Assert.True(Record.Exception(
            () => LasReader.Parse(text, "in.las").Table.Columns[^1].Numbers()) is null or InputException), 2000);

    private static WellLog Read(string path) => LasReader.Read(File.ReadAllBytes(path), path);
}
