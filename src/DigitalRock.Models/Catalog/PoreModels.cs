using DigitalRock.Physics;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>Gassmann's equation on the effective porosity, and the ways to measure that porosity.</summary>
internal static class PoreModels
{
    private static readonly Parameter
        Effective = new("effective_porosity", Measure.Fraction, "Pores that share one pressure, as a share of the rock"),
        EffectiveIfKnown = Effective with { Default = double.NaN },
        Injection = new("pressure_mpa", Measure.Pressure, "Mercury pressure"),
        Intruded = new("intruded", Measure.Fraction, "Mercury that has entered, as a share of the rock's volume"),
        Throat = new("cutoff_um", Measure.Microns, "Radius of the narrowest effective throat", 0.15),
        Tension = new(
            "tension_n_m", Measure.Of("_n_m", "N/m") with { Min = 0.001, Max = 1 }, "Surface tension of the mercury", 0.48),
        ContactAngle = new Parameter("contact_angle_deg", Measure.Angle, "Its contact angle", 140).Within(91, 180),
        Time = new("time_ms", Measure.Milliseconds, "Time of each echo"),
        Echo = new("amplitude", Measure.Signal, "Its amplitude, in any unit"),
        Cutoff = new Parameter("cutoff_ms", Measure.Milliseconds, "T2 of the smallest effective pore", 10).Within(0.001, 1e4);

    private static readonly Output
        EffectiveOut = AsOutput(Effective),
        Share = new("effective_share", Measure.Fraction, "Effective over total porosity"),
        Matrix = new("matrix_gpa", Measure.Modulus, "Bulk modulus of the mineral with the water that counts as frame"),
        PlainGassmann = new("gassmann_gpa", Measure.Modulus, "What Gassmann's equation gives on the total porosity");

    public static Model[] All { get; } =
    [
        new RowModel("effective-gassmann", "Water-saturated bulk modulus, with only the effective pores relaxed")
        {
            Source = $"{YanHan}, equations 5, 6 and 8",
            Validity = "The rock is a sandstone with up to about 10% clay. Give effective_porosity or irreducible_saturation.",
            Example = "dry_gpa=15 mineral_gpa=37 porosity=0.12 irreducible_saturation=0.3",
            Inputs = [Dry, Mineral, Porosity, EffectiveIfKnown, Irreducible with { Default = double.NaN }, Water, ReussWeight],
            Faults =
            [
                DryAboveMineral, Above(Effective, Porosity),
                new("it needs one of effective_porosity and irreducible_saturation",
                    row => double.IsNaN(row[Effective]) == double.IsNaN(row[Irreducible])),
            ],
            Outputs = [Saturated, PlainGassmann, Matrix],
            Bounds = [Voigt(Saturated, Water)],
            Evaluate = row =>
            {
                double effective = double.IsNaN(row[Effective])
                    ? EffectivePorosity.FromIrreducibleWater(row[Porosity], row[Irreducible])
                    : row[Effective];
                return
                [
                    EffectivePorosity.SaturatedBulkModulus(row.Frame(), row[Water], effective, row[ReussWeight]),
                    row.Frame().SaturatedGpa(row[Water]),
                    EffectivePorosity.MatrixBulkModulus(row[Mineral], row[Water], row[Porosity], effective, row[ReussWeight]),
                ];
            },
            Unsolved = "the dry frame is stiffer than the mineral with its bound water",
        },
        new RowModel("effective-gassmann-inverse", "Effective porosity from dry and water-saturated velocities")
        {
            Source = $"{YanHan}, equations 5 and 8",
            Validity = "The rock is a sandstone with up to about 10% clay. Where several porosities fit, the greatest is given. "
                + "With Hill's average, which the paper's text has, stiff rocks often have none; "
                + "its results need reuss_weight=0.",
            Example = "dry_vp_km_s=3.6 dry_vs_km_s=2.3 dry_density_g_cm3=1.95 saturated_vp_km_s=3.7 saturated_vs_km_s=2.17 "
                + "saturated_density_g_cm3=2.21 porosity=0.26 mineral_gpa=37",
            Inputs = [.. DryPlug.Inputs, .. WetPlug.Inputs, Porosity, Mineral, Water, ReussWeight],
            Faults =
            [
                DryPlug.ShearTooFast, WetPlug.ShearTooFast,
                new("the dry rock is stiffer than mineral_gpa", row => DryPlug.Moduli(row).BulkGpa > row[Mineral]),
            ],
            Outputs = [EffectiveOut, Share],
            Evaluate = row =>
            {
                var frame = new PorousFrame(DryPlug.Moduli(row).BulkGpa, row[Mineral], row[Porosity]);
                double effective = EffectivePorosity.FromModuli(frame, WetPlug.Moduli(row).BulkGpa, row[Water], row[ReussWeight]);
                return [effective, effective / row[Porosity]];
            },
            Unsolved = "no effective porosity fits at this reuss_weight",
        },
        new RowModel("clay-filled-pores", "Water-saturated bulk modulus where the irreducible water lies in clay-filled pores")
        {
            Source = $"{Sorensen}, equations 9.2 to 9.5",
            Validity = "The sandstone is rich in pore-filling clay and its T2 spectrum has several peaks. "
                + "In others the effect is overestimated.",
            Example = "dry_gpa=17.8 mineral_gpa=46 porosity=0.115 irreducible_saturation=0.62 clay_fraction=0.071 water_gpa=2.2",
            Inputs = [Dry, Mineral, Porosity, Irreducible, ClayFraction, Water],
            Faults = [DryAboveMineral],
            Outputs = [Saturated, PlainGassmann, Matrix],
            Bounds = [Voigt(Saturated, Water)],
            Evaluate = row =>
            {
                double matrix =
                    EffectivePorosity.ClayFilledMatrixBulkModulus(row.Frame(), row[Water], row[Irreducible], row[ClayFraction]);
                double effective = EffectivePorosity.FromIrreducibleWater(row[Porosity], row[Irreducible]);
                return [Gassmann.SaturatedBulkModulus(row[Dry], matrix, row[Water], effective),
                    row.Frame().SaturatedGpa(row[Water]), matrix];
            },
        },
        new CurveModel("mercury-injection", "Throat sizes and effective porosity from a mercury injection curve")
        {
            Source = $"Washburn's equation, as given in {YanHan}, and in {Sorensen}, section 7.3",
            Validity = "The cut-off of 0.15 µm was found for a tight sandstone at ultrasonic frequency. "
                + "At lower frequency it is smaller.",
            Example = "pressure_mpa=0.1,0.3,1,3,10,30,100,200 intruded=0,0.02,0.07,0.1,0.12,0.135,0.145,0.15",
            Curves = [Injection, Intruded],
            Inputs =
            [
                Porosity with { Default = double.NaN, Help = "Porosity; if left out, all that the mercury filled" }, Throat,
                Tension, ContactAngle,
            ],
            Values =
            [
                EffectiveOut, Share, new("intruded_porosity", Measure.Fraction, "All that the mercury filled"),
                new("unfilled_saturation", Measure.Fraction,
                    "Share of the pores that it never filled, which estimates the irreducible water; null without porosity"),
            ],
            Outputs =
            [
                new("throat_radius_um", Measure.Microns, "Radius of the throats that open"),
                new("saturation", Measure.Fraction, "Share of the pores behind wider throats"),
                new("air_water_pressure_mpa", Measure.Pressure, "The capillary pressure of air against water, at 0.072 N/m"),
            ],
            IsLogarithmic = true,
            Evaluate = Inject,
        },
        new CurveModel("nmr", "T2 spectrum and effective share of the porosity from an NMR echo train")
        {
            Source = $"{YanHan}, equations 13 and 14",
            Validity = "The rock is full of water, and relaxation at the pore walls dominates. "
                + "The cut-off of 10 ms is for a sandstone at ultrasonic frequency.",
            Example = "time_ms=0.5,1,2,4,8,16,32,64,128,256 amplitude=19,18.14,16.77,14.97,13.23,11.75,9.81,6.88,3.38,0.81",
            Curves = [Time, Echo],
            Inputs = [Porosity with { Default = double.NaN }, Cutoff],
            Values =
            [
                Share, EffectiveOut with { Help = $"{EffectiveOut.Help}; null without porosity" },
                new("log_mean_ms", Measure.Milliseconds, "Geometric mean of T2"),
                new("total_amplitude", Measure.Number, "The signal at time zero"),
                new("misfit", Measure.Number, "Root-mean-square residual of the echoes"),
            ],
            Outputs =
            [
                new("t2_ms", Measure.Milliseconds, "Relaxation time"),
                new("spectrum", Measure.Fraction, "Share of the signal with that time"),
            ],
            IsLogarithmic = true,
            Evaluate = (row, curves) =>
            {
                var spectrum = T2Spectrum.FromEchoes(curves.Rows(Time, Echo).Select(echo => (echo[0], echo[1])));
                double share = spectrum.ShareAbove(row[Cutoff]), total = spectrum.Total;
                return ([share, share * row[Porosity], spectrum.LogMeanMs, total, spectrum.Misfit],
                    spectrum.Bins.Select(bin => new[] { bin.T2Ms, bin.Amplitude / total }));
            },
        },
        new RowModel("kozeny", "Specific surface of the pores, from permeability")
        {
            Source = $"Kozeny 1927 with the factor of Mortensen et al. 1998, as used in {Sorensen}, section 5.3",
            Validity = "All the given porosity carries flow. In a sand with some clay, give the effective porosity.",
            Example = "porosity=0.178 permeability_md=33.9",
            Inputs = [Porosity.Within(0, 0.96), Permeability],
            Outputs = [new("specific_surface_per_um", Measure.Of("_per_um", "1/um"), "Pore surface over pore volume")],
            Evaluate = row => [Kozeny.SpecificSurfacePerUm(row[Porosity], row[Permeability])],
        },
    ];

    private static (double[], IEnumerable<double[]>) Inject(Row row, CurveSet curves)
    {
        (double Mpa, double Intruded)[] curve = [.. curves.Rows(Injection, Intruded)
            .Where(point => point[0] > 0 && point[1] >= 0).Select(point => (point[0], point[1]))];
        double entry = Capillary.EntryPressureMpa(row[Throat], row[Tension], row[ContactAngle]);
        double effective = Capillary.IntrudedAt(entry, curve);
        if (double.IsNaN(effective))
            throw new InputException(FormattableString.Invariant(
                $"The curve does not rise through {entry:G3} MPa, the cut-off. Check its unit, or change cutoff_um."));
        double filled = curve.Max(point => point.Intruded), porosity = double.IsNaN(row[Porosity]) ? filled : row[Porosity];
        if (filled > Math.Min(1.1 * porosity, 0.9))
            throw new InputException("The mercury fills more than the pores. If intruded is a saturation, multiply it by porosity.");

        return ([effective, effective / porosity, filled, Math.Max(0, 1 - (filled / row[Porosity]))], curve.Select(point =>
        {
            double radius = Capillary.ThroatRadiusUm(point.Mpa, row[Tension], row[ContactAngle]);
            return new[] { radius, point.Intruded / porosity, Capillary.EntryPressureMpa(radius, 0.072, 0) };
        }));
    }
}
