using DigitalRock.Physics;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>Rock whose fluids are mixed or exchanged, as in a reservoir or round a well.</summary>
internal static class SaturationModels
{
    private static readonly Parameter
        NewFluid = Liquid("new_fluid_gpa", "Bulk modulus of the fluid that takes its place"),
        NewFluidDensity = new("new_fluid_density_g_cm3", Measure.Density, "Density of that fluid"),
        WaterSaturation = new("water_saturation", Measure.Fraction, "Share of the pores that holds water"),
        WaterDensity = new("water_density_g_cm3", Measure.Density, "Density of the water", 1),
        Hydrocarbon = Liquid("hydrocarbon_gpa", "Bulk modulus of the oil or gas"),
        HydrocarbonDensity = new("hydrocarbon_density_g_cm3", Measure.Density, "Density of the oil or gas"),
        Filtrate = Liquid("filtrate_gpa", "Bulk modulus of the mud filtrate", 2.25),
        FiltrateDensity = new("filtrate_density_g_cm3", Measure.Density, "Density of the mud filtrate", 1),
        FiltrateSaturation = new(
            "filtrate_saturation", Measure.Fraction, "Filtrate in the invaded zone; if left out, all that can move", double.NaN),
        Residual = new("residual_saturation", Measure.Fraction, "Oil or gas left in the invaded zone");

    public static Model[] All { get; } =
    [
        new RowModel(
            "fluid-substitution", "Velocities after one pore fluid is replaced by another, in all pores or the effective ones")
        {
            Source = $"{YanHan}, equations 6 and 7",
            Validity = $"{SubstitutionModels.GassmannHolds} Irreducible water stays, and counts as frame; "
                + "the two fluids are what fills the other pores.",
            Example = "vp_km_s=4.1 vs_km_s=2.39 density_g_cm3=2.37 porosity=0.18 mineral_gpa=39 fluid_gpa=2.25 "
                + "fluid_density_g_cm3=1 new_fluid_gpa=0.07 new_fluid_density_g_cm3=0.18",
            Inputs =
            [
                .. Logged.Inputs, Porosity, Mineral, Fluid, FluidDensity, NewFluid, NewFluidDensity,
                Irreducible with { Default = 0 }, Water, ReussWeight,
            ],
            Faults = [Logged.ShearTooFast, FluidAboveMineral, Above(NewFluid, Mineral)],
            Outputs = Renamed("new_", "with the new fluid", Vp, Vs, Density, Bulk),
            Bounds = [Voigt($"new_{Bulk.Name}", Mineral, row => double.Lerp(row[NewFluid], row[Water], row[Irreducible]))],
            Evaluate = Substitute,
            Unsolved = SubstitutionModels.NoFrame,
        },
        new RowModel("invasion", "Sonic and density logs corrected for mud filtrate")
        {
            Source = $"{Sorensen}, chapters 2, 9 and 11",
            Validity = "The sandstone is water-wet, the logs read the invaded zone alone, and irreducible water counts as frame. "
                + "Saturations are shares of all the pores, and water_saturation is that of the virgin formation.",
            Example = "vp_km_s=3.9 vs_km_s=2.35 density_g_cm3=2.3 porosity=0.2 mineral_gpa=37 irreducible_saturation=0.15 "
                + "water_saturation=0.25 "
                + "residual_saturation=0.2 hydrocarbon_gpa=0.07 hydrocarbon_density_g_cm3=0.18",
            Inputs =
            [
                .. Logged.Inputs, Porosity, Mineral, Irreducible, WaterSaturation, Residual, FiltrateSaturation,
                Hydrocarbon, HydrocarbonDensity, Water, WaterDensity, Filtrate, FiltrateDensity, ReussWeight,
            ],
            Faults =
            [
                Logged.ShearTooFast, Above(Irreducible, WaterSaturation),
                new("the invaded zone's saturations sum to more than 1",
                    row => row[Irreducible] + row[Residual] + double.MaxNumber(0, row[FiltrateSaturation]) > 1 + 1e-9),
            ],
            Outputs =
            [
                .. Renamed("virgin_", "before invasion", Vp, Vs, Density, Bulk),
                new("patchy_virgin_vp_km_s", Measure.Vp,
                    "The P-wave velocity if the invaded zone is patchy; null if no frame then fits", MayBeNull: true),
            ],
            Bounds = [Voigt($"virgin_{Bulk.Name}", Mineral, MeanFluid)],
            Evaluate = Correct,
            Unsolved = SubstitutionModels.NoFrame,
        },
        new RowModel("mixed-saturation", "The uniform and patchy bounds for water with oil or gas")
        {
            Source = $"Mavko and Mukerji 1998, as given in {Sorensen}, section 4.4",
            Validity = "The shear modulus does not change with saturation. "
                + "The diffusion length of flow-scales says which bound applies.",
            Example = "dry_gpa=17 dry_shear_gpa=14 mineral_gpa=39 porosity=0.18 water_saturation=0.8 hydrocarbon_gpa=0.07",
            Inputs = [Dry, DryShear, Mineral, Porosity, WaterSaturation, Hydrocarbon, Water],
            Faults = [DryAboveMineral],
            Outputs =
            [
                new("uniform_gpa", Measure.Modulus, "K with the fluids finely mixed"),
                new("patchy_gpa", Measure.Modulus, "K with the fluids in patches"),
            ],
            Bounds = [Voigt("patchy_gpa", Mineral, MeanFluid)],
            Evaluate = row =>
            {
                Constituent[] fluids =
                    [new(row[WaterSaturation], new(row[Water], 0)), new(1 - row[WaterSaturation], new(row[Hydrocarbon], 0))];
                return [MixedSaturation.UniformBulkModulus(row.Frame(), fluids),
                    MixedSaturation.PatchyBulkModulus(row.Frame(), row[DryShear], fluids)];
            },
        },
    ];

    private static Output[] Renamed(string prefix, string state, params Output[] outputs) =>
        [.. outputs.Select(output => output with { Name = prefix + output.Name, Help = $"{output.Help} {state}" })];

    private static double MeanFluid(Row row) => double.Lerp(row[Hydrocarbon], row[Water], row[WaterSaturation]);

    private static double[] Substitute(Row row)
    {
        var rock = Logged.Moduli(row);
        double effective = EffectivePorosity.FromIrreducibleWater(row[Porosity], row[Irreducible]);
        double matrix = EffectivePorosity.MatrixBulkModulus(row[Mineral], row[Water], row[Porosity], effective, row[ReussWeight]);
        double bulk = effective == 0
            ? rock.BulkGpa
            : Gassmann.SubstitutedBulkModulus(rock.BulkGpa, matrix, row[Fluid], row[NewFluid], effective);
        return Seismic(
            rock with { BulkGpa = bulk }, row[Logged.Density] + (effective * (row[NewFluidDensity] - row[FluidDensity])))[..4];
    }

    private static double[] Correct(Row row)
    {
        var invasion = new Invasion(
            new(row[Water], row[WaterDensity]), new(row[Hydrocarbon], row[HydrocarbonDensity]),
            new(row[Filtrate], row[FiltrateDensity]),
            row[Irreducible], double.MinNumber(row[FiltrateSaturation], 1 - row[Irreducible] - row[Residual]), row[Residual],
            row[WaterSaturation]);
        double density = invasion.VirginDensityGCm3(row[Logged.Density], row[Porosity]);
        Moduli Virgin(bool patchy) =>
            invasion.VirginModuli(Logged.Moduli(row), row[Mineral], row[Porosity], patchy, row[ReussWeight]);
        return [.. Seismic(Virgin(patchy: false), density)[..4], Virgin(patchy: true).VpKmS(density)];
    }
}
