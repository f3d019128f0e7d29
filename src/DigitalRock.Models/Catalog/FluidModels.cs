using DigitalRock.Physics;
using DigitalRock.Tables;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>Reservoir fluids, and how fast they flow. Their outputs are named as the inputs of fluid substitution.</summary>
internal static class FluidModels
{
    private const string BatzleWangSource =
        "Batzle and Wang 1992, Seismic properties of pore fluids, as given in the package rockphypy";
    private const string BatzleWangHolds =
        "The correlations were fitted up to about 100 MPa and 100 °C, and are extrapolated beyond.";

    private static readonly Parameter
        Temperature = new Parameter("temperature_c", Measure.Temperature, "Temperature").Within(0, 200),
        PorePressure = new Parameter("pore_pressure_mpa", Measure.Pressure, "Pressure of the fluid").Within(0.01, 120),
        Salinity = new Parameter(
            "salinity", Measure.Fraction with { Quantity = new("fraction", 1e-3, 0.35, "fraction", "%", "ppm") },
            "Sodium chloride by weight; sea water has 0.035").Within(0, 0.35),
        GasGravity = Plain("gas_gravity", "Density of the gas over that of air", 0.55, 1.8, 0.6).In("air=1"),
        Api = Plain("api_gravity", "Degrees API of the oil", 0, 100).In("degAPI"),
        GasOilRatio = Plain("gas_oil_ratio", "Litres of gas in a litre of oil; 1 scf/bbl is 0.178", 0, 1000, 0).In("L/L"),
        Frequency = new("frequency_hz", Measure.Frequency, "Frequency of the wave", 1e4),
        CrackAspect = Plain("crack_aspect", "Aspect ratio of the soft pores", 1e-7, 1, 0.001);

    private static readonly Output[] Properties =
    [
        AsOutput(Fluid), AsOutput(FluidDensity),
        new("fluid_vp_km_s", Measure.Vp, "Speed of sound in it"),
    ];

    public static Model[] All { get; } =
    [
        new RowModel("brine", "Modulus and density of water or brine")
        {
            Source = BatzleWangSource,
            Validity = BatzleWangHolds,
            Example = "temperature_c=80 pore_pressure_mpa=30 salinity=0.05",
            Inputs = [Temperature, PorePressure, Salinity],
            Outputs = Properties,
            Evaluate = row => Values(BatzleWang.Brine(row[Temperature], row[PorePressure], row[Salinity])),
        },
        new RowModel("oil", "Modulus and density of dead or live oil")
        {
            Source = BatzleWangSource,
            Validity = $"{BatzleWangHolds} The oil is above its bubble point. A live oil keeps the density of that point, "
                + "so far above it is a few percent too light and soft.",
            Example = "temperature_c=80 pore_pressure_mpa=30 api_gravity=30 gas_oil_ratio=100",
            Inputs = [Temperature, PorePressure, Api, GasOilRatio, GasGravity],
            Faults =
            [
                new("the oil cannot hold so much gas", row => row[GasOilRatio] > BatzleWang.MostDissolvedGas(
                    row[Temperature], row[PorePressure], row[Api], row[GasGravity])),
            ],
            Outputs = Properties,
            Evaluate = row =>
                Values(BatzleWang.Oil(row[Temperature], row[PorePressure], row[Api], row[GasOilRatio], row[GasGravity])),
        },
        new RowModel("gas", "Modulus and density of hydrocarbon gas")
        {
            Source = BatzleWangSource,
            Validity = $"{BatzleWangHolds} They do not hold for carbon dioxide.",
            Example = "temperature_c=80 pore_pressure_mpa=30 gas_gravity=0.6",
            Inputs = [Temperature, PorePressure, GasGravity],
            Outputs = Properties,
            Evaluate = row => Values(BatzleWang.Gas(row[Temperature], row[PorePressure], row[GasGravity])),
            Unsolved = "so heavy a gas may condense at this temperature",
        },
        new RowModel("flow-scales", "Diffusion length, and the squirt and Biot frequencies")
        {
            Source = $"{Sorensen}, equations 4.9 and 4.11, and Biot's characteristic frequency",
            Validity = "These are orders of magnitude.",
            Example = "permeability_md=40 porosity=0.18 mineral_gpa=39 fluid_gpa=2.25 fluid_density_g_cm3=1 viscosity_cp=1",
            Inputs = [Permeability, Porosity, Mineral, Fluid, FluidDensity, Viscosity, Frequency, CrackAspect],
            Outputs =
            [
                new("diffusion_length_m", Measure.Of("_m", "m"), "Patches of fluid larger than this keep their own pressure"),
                new("squirt_frequency_hz", Measure.Frequency, "Above this, liquid is trapped in the soft pores"),
                new("biot_frequency_hz", Measure.Frequency, "Above this, the fluid lags behind the frame"),
            ],
            Evaluate = row =>
            [
                FlowScales.DiffusionLengthM(row[Permeability], row[Fluid], row[Viscosity], row[Frequency]),
                FlowScales.SquirtFrequencyHz(row[Mineral], row[CrackAspect], row[Viscosity]),
                FlowScales.BiotFrequencyHz(row[Porosity], row[Permeability], row[Viscosity], row[FluidDensity]),
            ],
        },
    ];

    // These keys end in no unit, but a column of them may state one.
    private static Parameter In(this Parameter plain, string unit) => plain with { Measure = plain.Measure with { Quantity = Quantity.In(unit) } };

    private static double[] Values(PoreFluid fluid) => [fluid.BulkGpa, fluid.DensityGCm3, fluid.VpKmS];
}
