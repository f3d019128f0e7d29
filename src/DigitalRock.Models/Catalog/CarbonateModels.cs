using DigitalRock.Physics;
using MathNet.Numerics.Statistics;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>Attenuation from waveforms, and rock with clay or kerogen as a solid fill.</summary>
internal static class CarbonateModels
{
    private const string SunHolds = "The rock is isotropic, and its fill and its pores share one flexibility. "
        + "The defaults are quartz, wet clay and water; kerogen is 4.3/2.8 GPa and 1.3 g/cm3.";

    private static readonly Parameter
        Time = new("time_us", Measure.Microseconds, "Time of each sample through the rock"),
        Trace = new("amplitude", Measure.Signal, "Its amplitude, in any unit"),
        ReferenceTime = new(
            "reference_time_us", Measure.Microseconds, "Time of each sample through the reference, if it differs", double.NaN),
        ReferenceTrace = new("reference_amplitude", Measure.Signal, "Its amplitude, in any unit"),
        Travel = new Parameter("travel_time_us", Measure.Microseconds, "Time in the rock, without the end caps' delay")
            .Within(0.01, 1e6),
        Start = new("start_us", Measure.Microseconds, "Start of the window on the rock's direct arrival"),
        ReferenceStart = new("reference_start_us", Measure.Microseconds, "Start of the window on the reference's"),
        Window = new Parameter("window_us", Measure.Microseconds, "Length of both windows").Within(0.01, 1e6),
        Low = new("low_mhz", Measure.Of("_mhz", "MHz") with { Min = 0, Max = 100 },
            "Lower corner of the Butterworth filter", 0.05),
        High = Low.Within(1e-4, 100) with { Name = "high_mhz", Help = "Its upper corner", Default = 1.5 },
        Threshold = new Parameter("threshold", Measure.Fraction, "The fit uses frequencies above this share of the rock's peak",
            0.35).Within(0.01, 0.95),
        RockType = new("rock_type", Measure.Number, "Number of each sample's rock type"),
        Host = Mineral with { Default = 37, Help = "Bulk modulus of the host, without its fill" },
        HostShear = MineralShear with { Default = 44, Help = "Shear modulus of the host" },
        HostDensity = new("mineral_density_g_cm3", Measure.Density, "Density of the host", 2.65),
        Fill = Solid("fill_gpa", "Bulk modulus of the clay or kerogen", 15.7),
        FillShear = Solid("fill_shear_gpa", "Its shear modulus", 5.9),
        FillDensity = new("fill_density_g_cm3", Measure.Density, "Its density", 2.3),
        FillFraction = new("fill_fraction", Measure.Fraction, "Clay or kerogen as a share of the solid"),
        Brine = Fluid with { Default = 2.56 },
        BulkFlexibility = Plain("bulk_flexibility", "γ for K: 1 is the Voigt bound", 1, 1000),
        ShearFlexibility = Plain("shear_flexibility", "γ for G", 1, 1000),
        Carbon = new("organic_carbon", Measure.Fraction, "Total organic carbon, as a share of the weight"),
        SolidDensity = new("solid_density_g_cm3", Measure.Density, "Density of the solid, kerogen included"),
        KerogenDensity = new Parameter("kerogen_density_g_cm3", Measure.Density, "Density of the kerogen", 1.3).Within(0.5, 3),
        CarbonShare = new Parameter("carbon_share", Measure.Fraction,
            "Carbon's share of the kerogen's weight: 0.7 when immature to 0.85 when mature", 0.8).Within(0.3, 1);

    private static readonly Parameter[] Averaged =
    [
        .. new[] { Logged.Vp, Logged.Vs, Plain("qp", "Quality factor of P waves", 0, 1e5),
            Plain("qs", "Quality factor of S waves", 0, 1e5) }
            .Select(measured => measured with { Default = double.NaN }),
    ];

    private static readonly Output[] Matrices =
    [
        new("matrix_gpa", Measure.Modulus, "K of the filled solid"),
        new("matrix_shear_gpa", Measure.Modulus, "G of the filled solid"),
        new("hill_gpa", Measure.Modulus, "Its K by the Hill average"),
        new("hill_shear_gpa", Measure.Modulus, "Its G by the same"),
        new("time_average_gpa", Measure.Modulus, "Its K by the time average"),
        new("time_average_shear_gpa", Measure.Modulus, "Its G by the same"),
    ];

    private static readonly string[][] MatrixTracks =
        [.. Matrices.Select(output => output.Name).GroupBy(name => name.Contains("shear")).Select(names => names.ToArray())];

    public static Model[] All { get; } =
    [
        new CurveModel("spectral-ratio", "Q from a pulse through a rock and through a reference")
        {
            Source = $"Toksöz et al. 1979, as given in {Sang}, section 2.2.5",
            Validity = "The reference has the rock's shape and no loss, each window holds only the direct arrival, and Q does "
                + "not depend on frequency.",
            Example = "time_us=0:3:0.25 amplitude=0,0,-0.01,-0.08,-0.2,0.07,0.45,0.07,-0.2,-0.08,-0.01,0,0 "
                + "reference_amplitude=0,0,0,-0.04,-0.44,0.02,0.92,0.02,-0.44,-0.04,0,0,0 start_us=0 reference_start_us=0 "
                + "window_us=3.25 travel_time_us=12",
            Curves = [Time, Trace, ReferenceTime, ReferenceTrace],
            Inputs = [Travel, Start, ReferenceStart, Window, Low, High, Threshold],
            Values =
            [
                new("q", Measure.Number, "Quality factor; null if the rock lost no more than the reference"),
                new("t_star_us", Measure.Microseconds, "Travel time over Q, less that of the reference"),
                new("r_squared", Measure.Number, "How straight the ratio is; distrust Q when this is low"),
            ],
            Outputs =
            [
                new("frequency_mhz", Low.Measure, "Frequency"), new("log_ratio", Measure.Number, "ln(A/A₀)"),
                new("fitted_log_ratio", Measure.Number, "The line through it"),
            ],
            Evaluate = (row, curves) =>
            {
                Waveform Arrival(Parameter time, Parameter trace, Parameter start) =>
                    Sampled(curves.Rows(time, trace), time).BandPassed(row[Low], row[High]).Window(row[start], row[Window]);
                var reference = Arrival(curves.Has(ReferenceTime) ? ReferenceTime : Time, ReferenceTrace, ReferenceStart);
                var ratio = SpectralRatio.FromWaveforms(
                    Arrival(Time, Trace, Start), reference, row[Travel], row[High], row[Threshold]);
                return ([ratio.Q, ratio.TStarUs, ratio.RSquared],
                    ratio.Band.Select(point => new[] { point.FrequencyMhz, point.LogRatio, point.Line }));
            },
        },
        new CurveModel("rock-types", "Mean velocities and Q of each rock type")
        {
            Source = $"{Sang}, section 2.4",
            Validity = "The samples were measured at one pressure and in one state. "
                + "The means are arithmetic, and skip what is null.",
            Example = "rock_type=1,1,4,4 vp_km_s=5.6,5.39,3.68,3.2 qp=18.5,36,5.2,11.5",
            Curves = [RockType, .. Averaged],
            Values = [],
            Outputs =
            [
                new("type", Measure.Number, "Rock type"), .. Averaged.Select(
                    measured => new Output($"mean_{measured.Name}", measured.Measure, $"Mean {measured.Name}")),
                new("samples", Measure.Number, "Samples of that type"),
            ],
            Evaluate = (_, curves) => ([], Means(curves.Rows([RockType, .. Averaged]))),
        },
        new RowModel("gassmann-sun", "Moduli of a rock with clay or kerogen, by the two-stage Gassmann–Sun model")
        {
            Source = $"{Sang}, equations 3.13 to 3.17",
            Validity = SunHolds,
            Example = "fill_fraction=0.3 porosity=0.15 bulk_flexibility=5 shear_flexibility=5",
            Inputs =
            [
                FillFraction, Porosity, BulkFlexibility, ShearFlexibility, Host, HostShear, HostDensity, Fill, FillShear,
                FillDensity, Brine,
            ],
            Outputs = [Bulk, Shear, .. Matrices],
            Plotted = [[Bulk.Name, Shear.Name], .. MatrixTracks],
            Evaluate = row =>
            [
                GassmannSun.RockModulus(row[Host], row[Fill], row[FillFraction], row[Brine], row[Porosity], row[BulkFlexibility]),
                GassmannSun.RockModulus(
                    row[HostShear], row[FillShear], row[FillFraction], 0, row[Porosity], row[ShearFlexibility]),
                .. Matrix(row, row[BulkFlexibility], row[ShearFlexibility]),
            ],
        },
        new RowModel("gassmann-sun-inverse", "The flexibility factors γ, from sonic and density logs")
        {
            Source = $"{Sang}, sections 3.4 and 4.4",
            Validity = SunHolds,
            Example = "vp_km_s=3.4 vs_km_s=1.85 density_g_cm3=2.31 porosity=0.15 fill_fraction=0.3",
            Inputs =
            [
                .. Logged.Inputs, Porosity, FillFraction, Host, HostShear, HostDensity, Fill, FillShear, FillDensity, Brine,
            ],
            Faults = [Logged.ShearTooFast],
            Outputs = [AsOutput(BulkFlexibility), AsOutput(ShearFlexibility), .. Matrices],
            Plotted = [[BulkFlexibility.Name, ShearFlexibility.Name], .. MatrixTracks],
            Evaluate = row =>
            {
                var rock = Logged.Moduli(row);
                double bulk = GassmannSun.Flexibility(
                    rock.BulkGpa, row[Host], row[Fill], row[FillFraction], row[Brine], row[Porosity]);
                double shear =
                    GassmannSun.Flexibility(rock.ShearGpa, row[HostShear], row[FillShear], row[FillFraction], 0, row[Porosity]);
                return [bulk, shear, .. Matrix(row, bulk, shear)];
            },
            Unsolved = "the moduli are outside the Voigt and Reuss bounds of host, fill and fluid",
        },
        new RowModel("kerogen", "Kerogen by volume, from total organic carbon")
        {
            Source = $"{Sang}, equation 4.7",
            Validity = "The kerogen's density and carbon share both rise with maturity.",
            Example = "organic_carbon=0.103 solid_density_g_cm3=2.21",
            Inputs = [Carbon, SolidDensity, KerogenDensity, CarbonShare],
            Faults = [new("the kerogen would be more than the whole solid", row => Kerogen(row) > 1)],
            Outputs = [new(FillFraction.Name, Measure.Fraction, "Kerogen as a share of the solid")],
            Evaluate = row => [Kerogen(row)],
        },
    ];

    private static IEnumerable<double[]> Means(double[][] samples) =>
        from sample in samples
        where double.IsFinite(sample[0])
        group sample by sample[0] into type
        orderby type.Key
        let means = Averaged.Select((_, i) => type.Select(sample => sample[i + 1]).Where(double.IsFinite).Mean())
        select (double[])[type.Key, .. means, type.Count()];

    private static double Kerogen(Row row) =>
        GassmannSun.KerogenFraction(row[Carbon], row[SolidDensity], row[KerogenDensity], row[CarbonShare]);

    private static double[] Matrix(Row row, double bulkFlexibility, double shearFlexibility)
    {
        var (host, fill, share) = (row.ModuliOf(Host, HostShear), row.ModuliOf(Fill, FillShear), row[FillFraction]);
        return
        [
            GassmannSun.FilledModulus(host.BulkGpa, fill.BulkGpa, share, bulkFlexibility),
            GassmannSun.FilledModulus(host.ShearGpa, fill.ShearGpa, share, shearFlexibility),
            .. Both(Bounds.Hill(new(1 - share, host), new(share, fill))),
            .. Both(TimeAverage.Mix(host, row[HostDensity], fill, row[FillDensity], share)),
        ];
    }

    // An oscilloscope rounds the times that it prints, so they need only be near an even grid.
    private static Waveform Sampled(double[][] samples, Parameter time)
    {
        double step = (samples[^1][0] - samples[0][0]) / (samples.Length - 1);
        bool IsOnGrid(int i) => double.IsFinite(samples[i][1]) && Math.Abs(samples[i][0] - samples[0][0] - (i * step)) < step / 2;
        return Enumerable.Range(0, samples.Length).All(IsOnGrid)
            ? new(samples[0][0], step, [.. samples.Select(sample => sample[1])])
            : throw new InputException(
                $"{time.Name} does not rise in even steps, or its trace has gaps. Give one whole, evenly sampled trace.");
    }
}
