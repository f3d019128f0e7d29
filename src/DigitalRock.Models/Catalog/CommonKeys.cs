using DigitalRock.Physics;

namespace DigitalRock.Models;

/// <summary>The sources, inputs and outputs that several models share, so that a thing has one name in all of them.</summary>
internal static class CommonKeys
{
    public const string Sorensen = "Sørensen, thesis on sonic logs and clay";
    public const string SorensenFabricius =
        "Sørensen and Fabricius, Clay squirt: local flow dispersion in shale-bearing sandstones";
    public const string YanHan = "Yan and Han, Effect of pore geometry on Gassmann fluid substitution";
    public const string Sang = "Sang, dissertation on carbonates and kerogen";

    public static readonly Parameter
        Porosity = new("porosity", Measure.Fraction, "Porosity") { FromResult = rock => rock.Porosity },
        Dry = new("dry_gpa", Measure.Modulus, "Bulk modulus of the dry frame") { FromResult = rock => rock.BulkModulusGpa },
        DryShear = new("dry_shear_gpa", Measure.Modulus, "Shear modulus of the dry frame")
        { FromResult = rock => rock.ShearModulusGpa },
        DryDensity = new("dry_density_g_cm3", Measure.Density, "Density of the dry rock")
        { FromResult = rock => rock.DensityGCm3 },
        Mineral = Solid("mineral_gpa", "Bulk modulus of the mineral") with { FromResult = rock => rock.Mineral.BulkGpa },
        MineralShear =
            Solid("mineral_shear_gpa", "Shear modulus of the mineral") with { FromResult = rock => rock.Mineral.ShearGpa },
        GrainBulk = Mineral with { Name = "bulk_gpa" },
        GrainShear = MineralShear with { Name = "shear_gpa" },
        Fluid = Liquid("fluid_gpa", "Bulk modulus of the pore fluid"),
        FluidDensity = new("fluid_density_g_cm3", Measure.Density, "Density of the pore fluid"),
        Water = Liquid("water_gpa", "Bulk modulus of the water", 2.25),
        Irreducible = new("irreducible_saturation", Measure.Fraction, "Share of the pores whose water cannot move"),
        ReussWeight = new("reuss_weight", Measure.Fraction,
            "How bound water joins the mineral: 0.5 is Hill's average, 0 the Voigt bound", 0.5),
        ShaleFraction = new("shale_fraction", Measure.Fraction, "Shale, with its own pores, as a share of the rock"),
        ClayFraction = new("clay_fraction", Measure.Fraction, "Solid clay as a share of the rock"),
        Permeability = new("permeability_md", Measure.Permeability, "Permeability"),
        Viscosity = new("viscosity_cp", Measure.Viscosity, "Viscosity of the fluid");

    public static readonly Measured
        Logged = new("", "the rock"),
        DryPlug = new("dry_", "the dry rock"),
        WetPlug = new("saturated_", "the saturated rock");

    public static readonly Output
        Bulk = new("bulk_modulus_gpa", Measure.Modulus, "Bulk modulus K"),
        Shear = new("shear_modulus_gpa", Measure.Modulus, "Shear modulus G"),
        Saturated = new("saturated_gpa", Measure.Modulus, "Bulk modulus of the saturated rock"),
        Density = new("density_g_cm3", Measure.Density, "Density"),
        Vp = new("vp_km_s", Measure.Vp, "P-wave velocity"),
        Vs = new("vs_km_s", Measure.Vs, "S-wave velocity");

    public static readonly Fault
        DryAboveMineral = Above(Dry, Mineral),
        FluidAboveMineral = Above(Fluid, Mineral);

    /// <summary>A modulus that cannot be zero.</summary>
    public static Parameter Solid(string name, string help, double? usual = null) =>
        new Parameter(name, Measure.Modulus, help, usual).Within(0.01, 1000);

    /// <summary>A fluid's modulus. Its narrow range catches one that was typed in MPa.</summary>
    public static Parameter Liquid(string name, string help, double? usual = null) =>
        new(name, Measure.Modulus with { Max = 30, Quantity = new("GPa", 0.01, 5, "GPa", "MPa", "Pa") }, help, usual);

    public static Parameter Plain(string name, string help, double min, double max, double? usual = null) =>
        new Parameter(name, Measure.Number, help, usual).Within(min, max);

    /// <summary>The slack lets a computed frame of pure mineral pass.</summary>
    public static Fault Above(Parameter low, Parameter high) =>
        new($"{low.Name} is above {high.Name}", row => row[low] > row[high] * (1 + 1e-6));

    /// <summary>No mixture is stiffer than the mean of its parts by volume (Voigt). Without a <paramref name="fill"/>, the pores are empty.</summary>
    public static Bound Voigt(string output, Parameter mineral, Func<Row, double>? fill = null) =>
        new(output, "the Voigt bound of the mineral and its pores", IsUpper: true,
            row => double.Lerp(row[mineral], fill?.Invoke(row) ?? 0, row[Porosity]));

    /// <summary>The same for the bulk modulus of a rock that is full of one fluid.</summary>
    public static Bound Voigt(Output output, Parameter fluid) => Voigt(output.Name, Mineral, row => row[fluid]);

    /// <summary>The output that another model takes as this input.</summary>
    public static Output AsOutput(Parameter input) => new(input.Name, input.Measure, input.Help);

    public static Moduli ModuliOf(this Row row, Parameter bulk, Parameter shear) => new(row[bulk], row[shear]);

    public static PorousFrame Frame(this Row row) => new(row[Dry], row[Mineral], row[Porosity]);

    public static double[] Both(Moduli moduli) => [moduli.BulkGpa, moduli.ShearGpa];

    /// <summary>
    /// The values of <see cref="Vp"/>, <see cref="Vs"/>, <see cref="Density"/>, <see cref="Bulk"/> and <see cref="Shear"/>.
    /// </summary>
    public static double[] Seismic(Moduli moduli, double density) =>
        [moduli.VpKmS(density), moduli.VsKmS(density), density, .. Both(moduli)];

    /// <summary>The three inputs that say what was measured on a rock in one state.</summary>
    internal sealed class Measured(string prefix, string rock)
    {
        public Parameter Vp { get; } = new($"{prefix}vp_km_s", Measure.Vp, $"P-wave velocity of {rock}");

        public Parameter Vs { get; } = new($"{prefix}vs_km_s", Measure.Vs, $"S-wave velocity of {rock}");

        public Parameter Density { get; } = new Parameter($"{prefix}density_g_cm3", Measure.Density, $"Density of {rock}")
            .Within(0.1, 25);

        public Parameter[] Inputs => [Vp, Vs, Density];

        public Fault ShearTooFast => new($"{Vs.Name} is above {Vp.Name}/√(4/3)", row => Moduli(row).BulkGpa < 0);

        public Moduli Moduli(Row row) => Physics.Moduli.FromVelocities(row[Vp], row[Vs], row[Density]);
    }
}
