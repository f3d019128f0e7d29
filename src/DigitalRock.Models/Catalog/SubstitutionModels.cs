using DigitalRock.Physics;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>What one fluid does to a frame: Gassmann's equation and its relatives.</summary>
internal static class SubstitutionModels
{
    public const string GassmannHolds =
        "The frame is isotropic and of one mineral, and the frequency is low enough for all pores to share one pressure.";
    public const string NoFrame = "no dry frame gives these moduli with this mineral, fluid and porosity";
    private const string GassmannSource = $"Gassmann 1951, as given in {Sorensen}, chapter 4";

    private static readonly Parameter
        SaturatedBulk = new(Saturated.Name, Measure.Modulus, Saturated.Help),
        Mineral = CommonKeys.Mineral with { FromResult = rock => rock.Unjacketed.BulkGpa },
        Pore = new("pore_gpa", Measure.SignedModulus, "Modulus of the pore volume when pore and confining pressure rise together; it may be negative")
        { FromResult = rock => rock.Unjacketed.PoreGpa },
        Stiff = Solid("stiff_gpa", "Dry bulk modulus with the soft pores closed") with { FromResult = Dry.FromResult },
        SoftPorosity = new("soft_porosity", Measure.Fraction, "Soft porosity that is open at this pressure");

    public static Model[] All { get; } =
    [
        new RowModel("gassmann", "Bulk modulus of a saturated rock, from its dry frame")
        {
            Source = GassmannSource,
            Validity = GassmannHolds,
            Example = "dry_gpa=20 mineral_gpa=37 fluid_gpa=2.25 porosity=0.15",
            Inputs = [Dry, Mineral, Fluid, Porosity],
            Faults = [DryAboveMineral, FluidAboveMineral],
            Outputs = [Saturated],
            Bounds = [Voigt(Saturated, Fluid)],
            Evaluate = row => [row.Frame().SaturatedGpa(row[Fluid])],
        },
        new RowModel("gassmann-inverse", "Bulk modulus of the dry frame, from the saturated rock")
        {
            Source = GassmannSource,
            Validity = GassmannHolds,
            Example = "saturated_gpa=22.81356 mineral_gpa=37 fluid_gpa=2.25 porosity=0.15",
            Inputs = [SaturatedBulk, Mineral, Fluid, Porosity],
            Faults = [Above(SaturatedBulk, Mineral), FluidAboveMineral],
            Outputs = [AsOutput(Dry)],
            Bounds = [Voigt(Dry.Name, Mineral)],
            Evaluate = row => [Gassmann.DryBulkModulus(row[SaturatedBulk], row[Mineral], row[Fluid], row[Porosity])],
            Unsolved = NoFrame,
        },
        new RowModel("gassmann-sensitivity", "How the saturated bulk modulus changes with each of its inputs")
        {
            Source = $"{Sorensen}, section 4.5",
            Validity = GassmannHolds,
            Example = "dry_gpa=20 mineral_gpa=37 fluid_gpa=2.25 porosity=0.15",
            Inputs = [Dry, Mineral, Fluid, Porosity],
            Faults = [DryAboveMineral, FluidAboveMineral],
            Outputs =
            [
                new("to_dry", Measure.Number, "∂K_sat/∂K_dry"), new("to_mineral", Measure.Number, "∂K_sat/∂K_mineral"),
                new("to_fluid", Measure.Number, "∂K_sat/∂K_fluid"), new("to_porosity_gpa", Measure.SignedModulus, "∂K_sat/∂φ"),
            ],
            Evaluate = row =>
            {
                var slopes = Gassmann.Sensitivities(row[Dry], row[Mineral], row[Fluid], row[Porosity]);
                return [slopes.ToDry, slopes.ToMineral, slopes.ToFluid, slopes.ToPorosityGpa];
            },
        },
        new RowModel("saturated-velocities", "Velocities and density of a saturated rock, from its dry frame")
        {
            Source = GassmannSource,
            Validity = GassmannHolds,
            Example = "dry_gpa=17 dry_shear_gpa=14 dry_density_g_cm3=2.17 mineral_gpa=37 porosity=0.18 fluid_gpa=2.25 "
                + "fluid_density_g_cm3=1",
            Inputs = [Dry, DryShear, DryDensity, Mineral, Porosity, Fluid, FluidDensity],
            Faults = [DryAboveMineral, FluidAboveMineral],
            Outputs = [Vp, Vs, Density, Bulk, Shear],
            Bounds = [Voigt(Bulk, Fluid)],
            Evaluate = row => Seismic(
                new(row.Frame().SaturatedGpa(row[Fluid]), row[DryShear]), row[DryDensity] + (row[Porosity] * row[FluidDensity])),
        },
        new RowModel("brown-korringa", "Bulk modulus of a saturated frame of several minerals")
        {
            Source = $"Brown and Korringa 1975, as given in {Sorensen}, equation 4.7",
            Validity = "The frequency is low. With pore_gpa equal to mineral_gpa, this is Gassmann's equation.",
            Example = "dry_gpa=20 mineral_gpa=37 pore_gpa=25 fluid_gpa=2.25 porosity=0.15",
            Inputs = [Dry, Mineral, Pore, Fluid, Porosity],
            Faults = [DryAboveMineral, new("fluid_gpa is above pore_gpa", row => row[Pore] >= 0 && row[Fluid] > row[Pore])],
            Outputs = [Saturated],
            Bounds = [Voigt(Saturated, Fluid), new(Saturated.Name, Dry.Name, IsUpper: false, row => row[Dry])],
            Evaluate = row => [BrownKorringa.SaturatedBulkModulus(row[Dry], row[Mineral], row[Pore], row[Fluid], row[Porosity])],
        },
        new RowModel("mavko-jizba", "Saturated moduli at high frequency, with liquid trapped in soft pores")
        {
            Source = $"Mavko and Jizba 1991, as given in {Sorensen}, section 4.3",
            Validity = "The fluid is a liquid, and the soft pores are few and lie at random. A digital rock gives stiff_gpa; "
                + "the dry moduli come from the lab.",
            Example = "dry_gpa=14.8 dry_shear_gpa=13 stiff_gpa=20 mineral_gpa=37 fluid_gpa=2.25 soft_porosity=0.00024 "
                + "porosity=0.18",
            Inputs =
            [
                Dry with { FromResult = null }, DryShear with { FromResult = null }, Stiff, Mineral, Fluid,
                SoftPorosity, Porosity,
            ],
            Faults =
            [
                Above(Dry, Stiff), Above(Stiff, Mineral), FluidAboveMineral, Above(SoftPorosity, Porosity),
                new("dry_shear_gpa is too high for so soft a frame",
                    row => 1 / row[DryShear] <= 4.0 / 15 * ((1 / row[Dry]) - (1 / row[Stiff]))),
            ],
            Outputs = [Bulk, Shear],
            Bounds = [Voigt(Bulk, Fluid)],
            Evaluate = row =>
                Both(MavkoJizba.SaturatedModuli(
                    row.ModuliOf(Dry, DryShear), row[Stiff], row[Mineral], row[Fluid], row[SoftPorosity], row[Porosity])),
        },
    ];
}
