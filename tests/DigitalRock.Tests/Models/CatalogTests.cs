using System.Globalization;
using System.Text.Json;
using CsCheck;
using DigitalRock.Models;
using static DigitalRock.Tests.ModelCli;

namespace DigitalRock.Tests;

public class CatalogTests
{
    public static TheoryData<string> Names { get; } = [.. ModelCatalog.All.Select(model => model.Name)];

    [Fact]
    public void The_reference_page_is_what_the_declarations_write()
    {
        using var scratch = new Scratch();
        Model("list --out", scratch["models.md"]);
        Assert.True(File.ReadAllText(scratch["models.md"]) == File.ReadAllText(
            Path.Combine(Needs.Repository, "docs", "models.md")),
            "docs/models.md is out of date. Run: digitalrock model list --out docs/models.md --overwrite");
    }

    [Fact]
    public void Every_listed_example_runs_and_gives_its_declared_outputs() =>
        Model("list").GetProperty("models").EnumerateArray().ToList().ForEach(listed =>
        {
            var result = Model($"{listed.GetProperty("name")} {listed.GetProperty("example")}");
            var outputs = listed.GetProperty("outputs").EnumerateArray()
                .Select(output => result.GetProperty(output.GetProperty("name").GetString())).ToArray();
            Assert.NotEqual(JsonValueKind.Null, outputs[0].ValueKind);
            Assert.Empty(result.Texts("warnings"));
            Assert.NotEmpty(listed.GetProperty("source").GetString());
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void Keys_are_distinct_end_in_their_unit_and_stand_in_the_help(string name)
    {
        var model = ModelCatalog.Named(name);
        (string Name, Measure Measure)[] keys = [.. model.Parameters.Select(key => (key.Name, key.Measure)),
            .. model.Results.Select(key => (key.Name, key.Measure))];
        string help = CliRun.Of("model", name, "--help").Output;
        Assert.Distinct(
            keys.Select(key => key.Name).Concat(["model", "rows", "flag", "inputs", "labels", "notes", "warnings", "version"]));
        Assert.All(keys, key =>
        {
            Assert.Matches($"^[a-z][a-z0-9_]*{key.Measure.Suffix}$", key.Name);
            Assert.Contains($"  {key.Name} ", help.ReplaceLineEndings(" "));
        });
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_model_can_be_drawn(string name)
    {
        var model = ModelCatalog.Named(name);
        string[] given = model.Example.Split(' ');
        given[0] += model is RowModel ? "," + given[0].Split('=')[1] : "";
        Assert.Contains("<svg", ModelPlot.Of(ModelRun.Of(new(model, given), Work.Default)).ToSvg());
    }

    // Each input of the example in turn takes the ends of its range and values across it.
    [Theory]
    [MemberData(nameof(Names))]
    public void No_value_in_range_crashes_a_model_or_gives_a_negative_modulus(string name)
    {
        var model = ModelCatalog.Named(name);
        var random = new PCG(1, 9);
        foreach (var (key, (_, _, min, max), _, _) in model.Inputs.Where(input => input.Name != "draws"))
        {
            foreach (double value in Gen.Double[0, 1].Array[6].Generate(random, null, out _)
                .Select(share => min + ((max - min) * Math.Pow(share, 4))).Append(min).Append(max))
            {
                string[] given = [.. model.Example.Split(' ').Where(word => !word.StartsWith(
                    key + "=", StringComparison.Ordinal)), $"{key}={value.ToString(CultureInfo.InvariantCulture)}"];
                ModelResult result = null;
                if (Record.Exception(() => result = ModelRun.Of(new(model, given), Work.Default)) is { } failure)
                    Assert.True(failure is InputException, $"{key}={value}: {failure}");
                var moduli = result?.Outputs.Where(
                    output => output.Unit is "GPa" or "km/s" or "g/cm3" && !MayBeNegative(output.Name)) ?? [];
                Assert.All(moduli, output => Assert.False(
                    output.Numbers.Any(number => number < 0), $"{key}={value} gives {output.Name} {output.Numbers[0]}"));
            }
        }

        static bool MayBeNegative(string output) => output is "c13_gpa" or "to_porosity_gpa" or "fill_gpa" or "fill_shear_gpa";
    }

    // The examples are the check values of the physics tests, so this holds that each key reaches the right argument.
    [Theory]
    [InlineData("gassmann", "saturated_gpa", 22.81356)]
    [InlineData("gassmann-inverse", "dry_gpa", 20)]
    [InlineData("iso-frame", "bulk_modulus_gpa", 22.50769)]
    [InlineData("iso-frame", "shear_modulus_gpa", 24.76095)]
    [InlineData("iso-frame-inverse", "frame_fraction", 0.9)]
    [InlineData("self-consistent", "bulk_modulus_gpa", 19.0757)]
    [InlineData("clay-squirt-laminated", "low_frequency_gpa", 10.79083)]
    [InlineData("clay-squirt-dispersed", "high_frequency_gpa", 21.01817)]
    [InlineData("gassmann-sun", "matrix_gpa", 26.8879)]
    [InlineData("gassmann-sun", "bulk_modulus_gpa", 16.1290)]
    [InlineData("brine", "fluid_gpa", 2.797919)]
    [InlineData("oil", "fluid_gpa", 0.8828146)]
    [InlineData("gas", "fluid_density_g_cm3", 0.1829487)]
    public void Examples_give_their_check_values(string name, string output, double expected) =>
        Assert.Equal(expected, Model($"{name} {ModelCatalog.Named(name).Example}").Value(output), 1e-4);

    [Fact]
    public void The_crack_fit_undoes_the_crack_model_through_their_files()
    {
        using var scratch = new Scratch();
        string example = ModelCatalog.Named("shale-cracks").Example.Replace(
            "pressure_mpa=10 ", "pressure_mpa=5:60:5 ", StringComparison.Ordinal);
        var stiffness = Model($"shale-cracks {example}");
        string Speeds(int row)
        {
            double C(int ij) => stiffness.Values($"c{ij}_gpa")[row];
            double oblique = (C(11) + C(33) + (2 * C(44)) + double.Hypot(C(11) - C(33), 2 * (C(13) + C(44)))) / 4;
            var speeds = new[] { C(33), oblique, C(11), C(44), C(66) }.Select(modulus => Math.Sqrt(modulus / 2.5));
            return $"{5 * (row + 1)},{string.Join(',', speeds)}\n";
        }
        string plugs = scratch.Write("plugs.csv", "pressure_mpa,vp0_km_s,vp45_km_s,vp90_km_s,vs0_km_s,vsh90_km_s\n"
            + string.Concat(Enumerable.Range(0, 12).Select(Speeds)));

        Model("thomsen density_g_cm3=2.5 --table", plugs, "--out", scratch["compliances.csv"]);
        var fit = Model("shale-cracks-fit --table", scratch["compliances.csv"]);
        Assert.Equal([0.007, 2, 20, 20, 12], new[] { "amplitude_per_gpa", "compliance_ratio", "alignment", "closing_pressure_mpa",
            "closed_c13_gpa" }.Select(key => fit.Value(key)),
            (expected, actual) => Math.Abs((actual / expected) - 1) < 1e-3);
    }

    [Fact]
    public void Substituting_a_fluid_equals_saturating_the_frame_with_it()
    {
        const string frame =
            "saturated-velocities dry_gpa=17 dry_shear_gpa=14 dry_density_g_cm3=2.17 mineral_gpa=37 porosity=0.18";
        var wet = Model($"{frame} fluid_gpa=2.25 fluid_density_g_cm3=1");
        var gas = Model($"{frame} fluid_gpa=0.07 fluid_density_g_cm3=0.2");
        string logged =
            $"vp_km_s={wet.Value("vp_km_s")} vs_km_s={wet.Value("vs_km_s")} density_g_cm3=2.35 mineral_gpa=37 porosity=0.18";

        var swapped = Model(
            $"fluid-substitution {logged} fluid_gpa=2.25 fluid_density_g_cm3=1 new_fluid_gpa=0.07 new_fluid_density_g_cm3=0.2");
        var virgin = Model($"invasion {logged} irreducible_saturation=0 residual_saturation=0 water_saturation=0 "
            + "hydrocarbon_gpa=0.07 hydrocarbon_density_g_cm3=0.2");
        Assert.All([swapped.Value("new_vp_km_s"), virgin.Value("virgin_vp_km_s"), virgin.Value("patchy_virgin_vp_km_s")],
            vp => Assert.Equal(gas.Value("vp_km_s"), vp, 1e-9));
    }
}
