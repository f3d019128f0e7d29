using DigitalRock.Physics;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>
/// The Clay-Plus-Silt workflow: from density and neutron logs to a shale's velocities, and from sonic logs back to its clay.
/// </summary>
internal static class LoggedShaleModels
{
    private const string Paper =
        "Pervukhina et al. 2015, Prediction of sonic velocities in shale from porosity and clay fraction obtained from logs";
    private const string ClayBearsLoad =
        "The clay bears the load: silt is below 0.4 of the rock, and the wet clay's porosity below 0.5.";

    private static readonly Parameter
        Pores = Porosity with { FromResult = null },
        Neutron = new Parameter("neutron_porosity", Measure.Fraction, "The neutron log").Within(-0.15, 1),
        Grain = new("grain_density_g_cm3", Measure.Density, "Density of the solid", 2.7),
        ClayNeutron = new Parameter("clay_neutron_porosity", Measure.Fraction,
            "What the neutron log would read in clay without pores", 0.3).Within(0.01, 1),
        Silt = Solid("silt_gpa", "Bulk modulus of the silt", 37),
        SiltShear = Solid("silt_shear_gpa", "Shear modulus of the silt", 44),
        SiltAspect = Plain("silt_aspect", "Aspect ratio of its grains", 0.1, 1, 1),
        MostSilt = new("max_silt_fraction", Measure.Fraction, "Rows with more silt are left null", 0.4),
        Deviation = new("angle_deg", Measure.Angle, "Angle between the well and the normal to the bedding", 0),
        Noise = new Parameter("noise", Measure.Fraction, "Relative standard deviation of porosity and clay fraction", 0.05)
            .Within(0, 0.5),
        Draws = Plain("draws", "Realisations of that noise; 0 skips them, for speed", 0, 10_000, 100),
        Seed = Plain("seed", "Seed of the noise", 0, 999_999, 1);

    private static readonly Output
        SiltFraction = new("silt_fraction", Measure.Fraction, "Silt as a share of the rock"),
        WetPorosity = new("wet_clay_porosity", Measure.Fraction, "Pores over pores and clay");

    private static readonly Fault[] NotShale =
    [
        new("porosity and clay_fraction sum to more than 1", row => SiltOf(row) < -1e-6),
        new("the silt is above max_silt_fraction", row => SiltOf(row) > row[MostSilt] + 1e-12),
    ];

    public static Model[] All { get; } =
    [
        new RowModel("neutron-density", "Porosity, clay and silt from the density and neutron logs")
        {
            Source = $"{Paper}, equations 1 to 4, with a straight line for the cross-plot",
            Validity = "The pores hold no gas. Calibrate the grain density and the clay's neutron response for each well. "
                + "Clay is held between none and all of the solid.",
            Example = "density_g_cm3=2.4 neutron_porosity=0.35",
            Inputs = [Logged.Density, Neutron, Grain, FluidDensity with { Default = 1.03 }, ClayNeutron],
            Faults = [Above(Logged.Density, Grain), Above(FluidDensity, Logged.Density)],
            Outputs = [AsOutput(Porosity), AsOutput(ClayFraction), SiltFraction],
            Evaluate = row =>
            {
                double porosity =
                    Math.Clamp(ClayPlusSilt.DensityPorosity(row[Logged.Density], row[Grain], row[FluidDensity]), 0, 1);
                double clay = ClayPlusSilt.ClayFraction(row[Neutron], porosity, row[ClayNeutron]);
                return [porosity, clay, 1 - porosity - clay];
            },
        },
        new RowModel("clay-plus-silt", "Sonic velocities of a shale from its porosity and clay, with their uncertainty")
        {
            Source = Paper,
            Validity = $"{ClayBearsLoad} Near that limit the model is softer than a suspension, and the row is flagged. "
                + "In a deviated well these are phase velocities; "
                + "velocities-by-angle turns the stiffnesses into group velocities.",
            Example = "porosity=0.18 clay_fraction=0.55 density_g_cm3=2.4",
            Inputs = [Pores, ClayFraction, Logged.Density, Deviation, Silt, SiltShear, SiltAspect, MostSilt, Noise, Draws, Seed],
            Faults = NotShale,
            Outputs =
            [
                Vp, Vs with { Help = "S-wave velocity; in a deviated well, that of SV" },
                new("vsh_km_s", Measure.Vs, "SH-wave velocity"),
                Drawn("vp_mean_km_s", "Mean Vp"), Drawn("vs_mean_km_s", "Mean Vs"),
                Drawn("vp_sd_km_s", "Standard deviation of Vp"), Drawn("vs_sd_km_s", "Standard deviation of Vs"),
                WetPorosity, .. StressedShaleModels.StiffnessOutputs,
            ],
            Plotted = [["vp_km_s", "vs_km_s"], ["vp_sd_km_s", "vs_sd_km_s"], [WetPorosity.Name]],
            Bounds = [new(Vp.Name, "Wood's bound, the speed of sound in a suspension of this clay and silt in water", IsUpper: false, Wood)],
            Evaluate = Predict,
            Unsolved = "the wet clay's porosity is 0.5 or more, so it bears no load",
        },
        new RowModel("clay-plus-silt-inverse", "Stiffness of a shale's wet clay, from its sonic logs")
        {
            Source = $"{Paper}, equation 12",
            Validity = "The well is normal to the bedding and the clay bears the load. "
                + "The clay's c11, c13 and c66 keep their usual ratios to c33 and c44.",
            Example = "vp_km_s=3 vs_km_s=1.5 density_g_cm3=2.4 porosity=0.18 clay_fraction=0.55",
            Inputs = [.. Logged.Inputs, Pores, ClayFraction, Silt, SiltShear, SiltAspect, MostSilt],
            Faults = [Logged.ShearTooFast, .. NotShale],
            Outputs =
            [
                new("clay_c33_gpa", Measure.Modulus, "c33 of the wet clay"),
                new("clay_c44_gpa", Measure.Modulus, "c44 of the wet clay"), WetPorosity,
            ],
            Evaluate = row =>
            {
                var shale = Logged.Moduli(row);
                var clay = ClayPlusSilt.InvertWetClay(shale.PWaveGpa, shale.ShearGpa,
                    new(Math.Max(0, SiltOf(row)), row.ModuliOf(Silt, SiltShear), row[SiltAspect]));
                return [clay.C33Gpa, clay.C44Gpa, ClayPlusSilt.WetClayPorosity(row[Porosity], row[ClayFraction])];
            },
            Unsolved = "no stable clay gives these velocities",
        },
    ];

    private static Output Drawn(string name, string help) => new(name, Measure.Vs, $"{help} over the draws", MayBeNull: true);

    private static double SiltOf(Row row) => 1 - row[Porosity] - row[ClayFraction];

    // The wet clay's stiffness falls to zero with its porosity, as if the water had none. Soft clay and fresh water keep the bound low.
    private static double Wood(Row row)
    {
        const double clayGpa = 15.7, waterGpa = 2.25;
        return Math.Sqrt(1 / ((row[Porosity] / waterGpa) + (row[ClayFraction] / clayGpa) + (SiltOf(row) / row[Silt])) / row[Logged.Density]);
    }

    private static double[] Predict(Row row)
    {
        var (silt, aspect, density, angle) =
            (row.ModuliOf(Silt, SiltShear), row[SiltAspect], row[Logged.Density], row[Deviation]);
        var shale = ClayPlusSilt.Shale(row[Porosity], row[ClayFraction], silt, aspect);
        var speeds = WaveVelocities.Phase(shale, density, angle);
        var (mean, spread) = ClayPlusSilt.Uncertainty(row[Porosity], row[ClayFraction],
            (porosity, clay) => WaveVelocities.Phase(ClayPlusSilt.Shale(porosity, clay, silt, aspect), density, angle), row[Noise],
            (int)row[Draws], (int)row[Seed]);
        return
        [
            speeds.VpKmS, speeds.VsvKmS, speeds.VshKmS, mean.VpKmS, mean.VsvKmS, spread.VpKmS, spread.VsvKmS,
            ClayPlusSilt.WetClayPorosity(row[Porosity], row[ClayFraction]), .. StressedShaleModels.Values(shale),
        ];
    }
}
