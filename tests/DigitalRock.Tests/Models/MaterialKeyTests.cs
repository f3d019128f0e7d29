using DigitalRock.Models;
using static DigitalRock.Tests.ModelCli;

namespace DigitalRock.Tests;

public class MaterialKeyTests
{
    [Theory]
    [InlineData("mineral=calcite fluid=brine")]
    [InlineData("--solid calcite --fluid Brine")]
    [InlineData("mineral_gpa=calcite fluid_gpa=brine fluid_density_g_cm3=brine")]
    [InlineData("mineral=K=76.8,G=32 fluid=water fluid_gpa=2.36 fluid_density_g_cm3=1.03")]
    public void A_name_stands_for_its_moduli_and_density(string named)
    {
        const string frame = "saturated-velocities dry_gpa=17 dry_shear_gpa=14 dry_density_g_cm3=2.17 porosity=0.18";

        Assert.Equal(Model($"{frame} mineral_gpa=76.8 fluid_gpa=2.36 fluid_density_g_cm3=1.03").Value("vp_km_s"),
            Model($"{frame} {named}").Value("vp_km_s"));
    }

    [Fact]
    public void The_parts_of_a_mixture_go_by_name_and_may_be_mixes()
    {
        var rock = Model("self-consistent part1=39/33=0.75,76/26=0.13,12/6=0.12 part2=pore");

        Assert.Equal(37.1892, rock.Value("bulk_modulus_gpa"), 1e-4);
        Assert.Equal(26.7953, rock.Value("shear_modulus_gpa"), 1e-4);
    }

    [Fact]
    public void Every_input_that_is_of_a_mineral_or_a_fluid_has_a_name()
    {
        var unnamed = ModelCatalog.All.SelectMany(model => model.Inputs
            .Where(input => input.Measure.Unit is "GPa" or "g/cm3" && !MaterialKey.Of(model).Any(key => key.Holds(input.Name))));

        // The rest are of whole rocks, their frames and their contacts, or of a viscous fill.
        Assert.All(unnamed, input => Assert.Matches(
            @"^(dry|saturated|stiff|pore|solid|density|(bulk|shear|p_wave)_modulus|(closed_|host_)?c\d\d|(un)?relaxed)_", input.Name));
    }

    [Theory]
    [InlineData("mineral=quarz fluid=brine", "Did you mean 'quartz'")]
    [InlineData("mineral=quartz fluid=calcite", "Give a fluid")]
    [InlineData("mineral=oil fluid=brine", "Give a solid")]
    [InlineData("mineral=quartz fluid=oil --fluid gas", "Keep one")]
    [InlineData("mineral=quartz", "fluid=MATERIAL gives fluid_gpa")]
    public void A_material_that_cannot_serve_is_refused(string named, string advice) =>
        Assert.Contains(advice, Refused($"gassmann dry_gpa=20 porosity=0.15 {named}"));
}
