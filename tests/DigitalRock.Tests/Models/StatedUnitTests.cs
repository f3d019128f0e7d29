using System.Globalization;
using DigitalRock.Models;

namespace DigitalRock.Tests;

/// <summary>Walks every input of every model, given as a column that states its unit.</summary>
public sealed class StatedUnitTests : IDisposable
{
    // For each of our units, another in which labs write it, and what a value comes to there.
    private static readonly Dictionary<string, (string Unit, Func<double, double> Of)> Others = new()
    {
        ["GPa"] = ("kbar", x => 10 * x),
        ["MPa"] = ("psi", x => 145.0377377 * x),
        ["km/s"] = ("kf/s", x => x / 0.3048),
        ["g/cm3"] = ("lb/ft3", x => 62.42796058 * x),
        ["fraction"] = ("%", x => 100 * x),
        ["ms"] = ("us", x => 1000 * x),
        ["us"] = ("ns", x => 1000 * x),
        ["um"] = ("nm", x => 1000 * x),
        ["1/GPa"] = ("1/TPa", x => 1000 * x),
        ["degC"] = ("degF", x => 32 + (1.8 * x)),
        ["mD"] = ("D", x => x / 1000),
        ["cP"] = ("Pa.s", x => x / 1000),
        ["Hz"] = ("kHz", x => x / 1000),
        ["deg"] = ("rad", x => x * Math.PI / 180),
        ["gas_oil_ratio"] = ("scf/bbl", x => 5.614583333 * x),
        ["api_gravity"] = ("°API", x => x),
        ["gas_gravity"] = ("air=1", x => x),
        [""] = ("%", x => 100 * x),
    };

    private static readonly Func<string, string>[] Headings =
        [unit => $"x ({unit})", unit => $"x [{unit}]", unit => $"x_{unit}", unit => $"x\n({unit})"];

    private readonly Scratch scratch = new();

    public static TheoryData<string> Names => CatalogTests.Names;

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void A_stated_unit_is_converted_or_refused_and_never_ignored(string name)
    {
        var model = ModelCatalog.Named(name);
        foreach (var input in model is CurveModel curves ? curves.Curves : model.Inputs)
        {
            if (input.Help.EndsWith("in any unit", StringComparison.Ordinal))
                continue;
            var (unit, convert) = Others.GetValueOrDefault(input.Name, Others[input.Measure.Unit]);
            foreach (var heading in Headings)
            {
                Assert.Equal(0.7, Read(model, input, heading(unit), convert(0.7)), 1e-8);
                foreach (string unfit in new[] { input.Measure.Unit == "Hz" ? "psi" : "kHz", "furlong/s" })
                    Assert.Contains($"{unfit}", Assert.Throws<InputException>(() => Read(model, input, heading(unfit), 0.7)).Message);
            }
            Assert.Contains("'cubits'", Assert.Throws<InputException>(() => Read(model, input, "x (cubits)", 0.7)).Message);
        }
    }

    [Fact]
    public void A_column_that_is_named_like_an_input_with_a_default_is_not_passed_over_in_silence() => Assert.Contains(
        ModelCli.Model("flow-scales porosity=0.18 mineral_gpa=39 fluid_gpa=2.25 fluid_density_g_cm3=1 viscosity_cp=1 --table",
            scratch.Write("t.csv", "permeability_md,Frequency (kHz)\n40,500\n")).Texts("notes"),
        note => note.Contains("'Frequency (kHz)' is not used"));

    [Fact]
    public void An_answer_above_the_Voigt_bound_is_flagged_and_left_null()
    {
        // With a fifth of pores, no frame of this mineral exceeds 29.6 GPa.
        var result = ModelCli.Model("gassmann dry_gpa=29.5,29.7 mineral_gpa=37 fluid_gpa=2.25 porosity=0.2");
        Assert.Equal([null, "saturated_gpa is above the Voigt bound of the mineral and its pores"], result.Texts("flag"));
        Assert.Equal([false, true], result.Values("saturated_gpa").Select(double.IsNaN));
        Assert.Contains("Voigt bound", ModelCli.Refused("gassmann dry_gpa=29.7 mineral_gpa=37 fluid_gpa=2.25 porosity=0.2"));
    }

    private double Read(Model model, Parameter input, string heading, double value)
    {
        string[] lines = heading.Split('\n');
        string table = scratch.Write("t.csv", string.Concat(lines.Select((line, i) => $"{(i == 0 ? "Depth" : "(m)")},{line}\n"))
            + $"1,{value.ToString(CultureInfo.InvariantCulture)}\n");
        string[] given =
            [.. model.Example.Split(' ').Where(word => !word.StartsWith($"{input.Name}=", StringComparison.Ordinal)), $"{input.Name}=#2"];
        return new InputBinder(new(model, given) { Table = table }).Bind().Single(binding => binding.Parameter.Name == input.Name).Values[0];
    }
}
