using DigitalRock.Physics;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>Frames that are partly load-bearing, clay squirt, and where a sandstone's clay sits.</summary>
internal static class ClayModels
{
    private const string Consolidated =
        "The sandstone is consolidated, and under enough pressure to close its cracks, 40 MPa or so.";
    private const string LongWaves = "The wavelength is far above the size of the shale bodies. Both frames are iso-frames.";

    private static readonly Parameter
        FrameFraction = new("frame_fraction", Measure.Fraction, "Share of the solid that bears load"),
        PoreFluid = Fluid with { Default = 0 },
        PWave = Solid("p_wave_modulus_gpa", "P-wave modulus of the rock") with
        { FromResult = rock => rock.StiffnessGpa.Voigt.PWaveGpa },
        Contact = Solid("dry_contact_gpa", "Bulk modulus of the dry contacts, which must be assumed", 20),
        SandPorosity = Porosity with { Name = "sand_porosity", Help = "Porosity of the sand frame, without its shale" },
        SandFrame = new Parameter(
            "sand_frame_fraction", Measure.Fraction, "Share of the sand that bears load: 0.7 to 1 when cemented")
        {
            FromResult = rock => IsoFrame.FrameFraction(rock.StiffnessGpa.Voigt.PWaveGpa, rock.Mineral, rock.Porosity),
        }.Within(0.001, 1),
        Quartz = Mineral with { Default = 36.6 },
        QuartzShear = MineralShear with { Default = 45 },
        ShalePorosity =
            new("shale_porosity", Measure.Fraction, "Porosity of the shale: 0.2 to 0.4 in laminae, 0.4 to 0.8 when dispersed"),
        ShaleFrame = new Parameter("shale_frame_fraction", Measure.Fraction,
            "Share of the clay that bears load: 0.38 to 0.65 in laminae, 0.05 to 0.4 when dispersed").Within(0.001, 1),
        Clay = Solid("clay_gpa", "Bulk modulus of the clay mineral", 11),
        ClayShear = Solid("clay_shear_gpa", "Shear modulus of the clay mineral", 6),
        TrendMineral = Mineral with { Default = 39 },
        Critical = new Parameter("critical_porosity", Measure.Fraction, "Porosity at which clean sand falls apart", 0.45)
            .Within(0.01, 1);

    private static readonly Parameter[] TwoFrames =
        [ShaleFraction, SandPorosity, SandFrame, ShalePorosity, ShaleFrame, Fluid, Quartz, QuartzShear, Clay, ClayShear];

    private static readonly Output[] Limits =
    [
        new("low_frequency_gpa", Measure.Modulus, "Saturated K with one pressure in all pores"),
        new("high_frequency_gpa", Measure.Modulus, "Saturated K with the shale keeping its own pressure"),
    ];

    private static readonly Output
        FrameFractionOut = AsOutput(FrameFraction),
        FramePorosity = new("frame_porosity", Measure.Fraction, "Porosity of the clean sandstone that is as stiff"),
        ShalePorosityOut = new(ShalePorosity.Name, Measure.Fraction,
            "Porosity of the shale that would fill the difference; null outside 0 to 1", MayBeNull: true);

    public static Model[] All { get; } =
    [
        new RowModel("iso-frame", "Moduli of a rock in which part of the solid bears the load")
        {
            Source = $"{SorensenFabricius}, appendix A",
            Validity = "The rock is isotropic. A frame fraction of 0 is the lower Hashin–Shtrikman bound, and 1 the upper.",
            Example = "porosity=0.2 frame_fraction=0.9 bulk_gpa=36.6 shear_gpa=45",
            Inputs = [Porosity, FrameFraction, GrainBulk, GrainShear, PoreFluid],
            Faults = [Above(Fluid, GrainBulk)],
            Outputs = [Bulk, Shear],
            Evaluate = row =>
                Both(IsoFrame.RockModuli(row.ModuliOf(GrainBulk, GrainShear), row[Porosity], row[FrameFraction], row[Fluid])),
        },
        new RowModel("iso-frame-inverse", "The share of the solid that bears load, from a rock's P-wave modulus")
        {
            Source = $"{SorensenFabricius}, figure 4",
            Validity = "The rock is isotropic.",
            Example = "p_wave_modulus_gpa=55.52 porosity=0.2 bulk_gpa=36.6 shear_gpa=45",
            Inputs = [PWave, Porosity, GrainBulk, GrainShear, PoreFluid],
            Outputs = [FrameFractionOut],
            Evaluate = row =>
                [IsoFrame.FrameFraction(row[PWave], row.ModuliOf(GrainBulk, GrainShear), row[Porosity], row[Fluid])],
            Unsolved = "the modulus is outside the Hashin–Shtrikman bounds",
        },
        new RowModel("clay-contacts", "How water changes the contacts in compacted clay")
        {
            Source = $"{Sorensen}, chapter 10",
            Validity = "The clay has the same porosity and contact area dry and saturated. "
                + "Only the ratios of the contact moduli mean anything.",
            Example = "dry_vp_km_s=1.9 dry_vs_km_s=1.2 dry_density_g_cm3=1.7 saturated_vp_km_s=2 saturated_vs_km_s=0.75 "
                + "saturated_density_g_cm3=2.05 porosity=0.35 fluid_gpa=2.4",
            Inputs = [.. DryPlug.Inputs, .. WetPlug.Inputs, Porosity, Fluid, Contact],
            Faults = [DryPlug.ShearTooFast, WetPlug.ShearTooFast],
            Outputs =
            [
                new("dry_contact_shear_gpa", Measure.Modulus, "Shear modulus of the dry contacts"),
                new("wet_contact_gpa", Measure.Modulus, "Bulk modulus of the wet contacts"),
                new("wet_contact_shear_gpa", Measure.Modulus, "Shear modulus of the wet contacts"), FrameFractionOut,
            ],
            Evaluate = row =>
            {
                var (dry, share) = IsoFrame.DryContacts(DryPlug.Moduli(row), row[Porosity], row[Contact]);
                var wet = IsoFrame.SaturatedContacts(WetPlug.Moduli(row), row[Porosity], share, row[Fluid]);
                return [dry.ShearGpa, wet.BulkGpa, wet.ShearGpa, share];
            },
            Unsolved = "no contacts give these moduli, so dry_contact_gpa may be too low",
        },
        new RowModel("clay-squirt-laminated", "Bulk modulus of sand with shale laminae, at low and high frequency")
        {
            Source = $"{SorensenFabricius}, equations 4, 9 and 10",
            Validity = LongWaves,
            Example = "shale_fraction=0.2 sand_porosity=0.2 sand_frame_fraction=0.9 shale_porosity=0.4 shale_frame_fraction=0.5 "
                + "fluid_gpa=2.2",
            Inputs = TwoFrames,
            Faults = [Above(Fluid, Clay), FluidAboveMineral],
            Outputs = Limits,
            Evaluate = row => Squirt(row, ClaySquirt.Laminated),
        },
        new RowModel("clay-squirt-dispersed", "Bulk modulus of sand with shale in its pores, at low and high frequency")
        {
            Source = $"{SorensenFabricius}, equations 11 and 12",
            Validity = $"{LongWaves} The shale does not span the pores.",
            Example = "shale_fraction=0.2 sand_porosity=0.3 sand_frame_fraction=0.9 shale_porosity=0.6 shale_frame_fraction=0.3 "
                + "fluid_gpa=2.2",
            Inputs = TwoFrames,
            Faults = [Above(ShaleFraction, SandPorosity), Above(Fluid, Clay), FluidAboveMineral],
            Outputs = Limits,
            Evaluate = row => Squirt(row, ClaySquirt.Dispersed),
        },
        new RowModel("clay-squirt-inverse", "Moduli of dispersed shale, from dry and saturated velocities")
        {
            Source = $"{SorensenFabricius}, equations 13 to 20",
            Validity = $"{Consolidated} It is at one frequency limit or the other, and the paper trusts only moduli "
                + "below 50 GPa.",
            Example = "dry_vp_km_s=4.1 dry_vs_km_s=2.65 dry_density_g_cm3=2.2 saturated_vp_km_s=4.2 saturated_vs_km_s=2.55 "
                + "saturated_density_g_cm3=2.37 "
                + "porosity=0.17 shale_fraction=0.15 fluid_gpa=2.2",
            Inputs =
            [
                .. DryPlug.Inputs, .. WetPlug.Inputs, Porosity, ShaleFraction, Fluid, TrendMineral, QuartzShear, Critical, Clay,
            ],
            Faults = [DryPlug.ShearTooFast, WetPlug.ShearTooFast],
            Outputs =
            [
                new("fill_gpa", Measure.SignedModulus, "Apparent modulus of what fills the frame's pores"),
                new("saturated_shale_gpa", Measure.Modulus,
                    "K of the shale, if the frequency is high; null if no shale explains the fill", MayBeNull: true),
                new("dry_shale_gpa", Measure.Modulus, "K of that shale's frame, given clay_gpa; null if there is none",
                    MayBeNull: true),
                new("clay_mineral_gpa", Measure.Modulus,
                    "K of the clay mineral, if the frequency is low; null if none explains the fill", MayBeNull: true),
                FramePorosity, ShalePorosityOut,
            ],
            Evaluate = Invert,
            Unsolved = "the rock is stiffer than its mineral",
        },
        new RowModel("clean-sandstone", "Dry moduli of clean sandstone: the modified upper Hashin–Shtrikman bound")
        {
            Source = $"{Sorensen}, section 5.2",
            Validity = $"{Consolidated} The default mineral has the thesis's P-wave modulus of 99 GPa.",
            Example = "porosity=0.18",
            Inputs = [Porosity, TrendMineral, QuartzShear, Critical],
            Outputs = [Bulk, Shear],
            Evaluate = row => Both(ClayTrend.CleanSandstone(row.ModuliOf(Mineral, MineralShear), row[Porosity], row[Critical])),
        },
        new RowModel("clay-group", "Whether a sandstone's clay fills pores or bears load")
        {
            Source = $"{Sorensen}, section 5.2",
            Validity = Consolidated,
            Example = "dry_vp_km_s=4.1 dry_vs_km_s=2.65 dry_density_g_cm3=2.2 porosity=0.17 shale_fraction=0.15",
            Inputs = [.. DryPlug.Inputs, Porosity, ShaleFraction, TrendMineral, QuartzShear, Critical],
            Faults = [DryPlug.ShearTooFast],
            Outputs =
            [
                new("group", Measure.Number, "1 clean, 2 pores partly filled, 3 pores filled, 4 load-bearing clay"),
                FramePorosity, ShalePorosityOut,
            ],
            Evaluate = row =>
            {
                var (frame, shale) = Texture(row);
                return [(int)ClayTrend.Group(row[Porosity], frame, row[ShaleFraction]), frame, shale];
            },
            Unsolved = "the rock is stiffer than its mineral",
        },
    ];

    private static double[] Squirt(Row row, Func<PorousFrame, PorousFrame, double, double, (double, double)> limits)
    {
        PorousFrame Frame(Parameter bulk, Parameter shear, Parameter porosity, Parameter share) =>
            new(IsoFrame.RockModuli(row.ModuliOf(bulk, shear), row[porosity], row[share]).BulkGpa, row[bulk], row[porosity]);
        var (low, high) = limits(Frame(Quartz, QuartzShear, SandPorosity, SandFrame),
            Frame(Clay, ClayShear, ShalePorosity, ShaleFrame), row[ShaleFraction], row[Fluid]);
        return [low, high];
    }

    private static (double FramePorosity, double ShalePorosity) Texture(Row row)
    {
        double frame = ClayTrend.FramePorosity(DryPlug.Moduli(row).PWaveGpa, row.ModuliOf(Mineral, MineralShear), row[Critical]);
        return (frame, ClayTrend.ShalePorosity(row[Porosity], frame, row[ShaleFraction]) is >= 0 and <= 1 and var shale
            ? shale
            : double.NaN);
    }

    private static double[] Invert(Row row)
    {
        var (frame, shalePorosity) = Texture(row);
        double dry = DryPlug.Moduli(row).BulkGpa, wet = WetPlug.Moduli(row).BulkGpa;
        var (clay, shale) =
            ClaySquirt.InvertDispersed(wet, new(dry, row[Mineral], frame), row[ShaleFraction], shalePorosity, row[Fluid]);
        return
        [
            Gassmann.PoreFillModulus(dry, wet, row[Mineral], frame), shale,
            Gassmann.DryBulkModulus(shale, row[Clay], row[Fluid], shalePorosity),
            clay, frame, shalePorosity,
        ];
    }
}
