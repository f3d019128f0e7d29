using DigitalRock.Physics;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>Transversely isotropic rock, and how its cracks close under stress. Axis 3 is normal to the bedding.</summary>
internal static class StressedShaleModels
{
    private const string CrackSource =
        "Pervukhina, Gurevich, Golodoniuc and Dewhurst 2011, Parameterization of elastic stress sensitivity in shales";
    private const string ThomsenSource =
        "The Christoffel equation, and the parameters of Thomsen 1986, as used by Pervukhina et al. 2011";
    private const string Transverse = "The rock is transversely isotropic.";

    private static readonly string[] Entries = ["11", "33", "13", "44", "66"];

    private static readonly Parameter[]
        Stiffnesses = EachEntry(
            ij => new Parameter($"c{ij}_gpa", Measure.Modulus, $"Stiffness C{ij}").Within(ij == "13" ? -1000 : 0, 1000)),
        OfResult = [.. Stiffnesses.Select((entry, i) => entry with { FromResult = rock => Values(rock.Transverse)[i] })],
        Closed = [.. Stiffnesses.Select(
            entry => entry with { Name = $"closed_{entry.Name}", Help = $"{entry.Help} with all cracks shut" })],
        Host = [.. Stiffnesses.Select(entry => entry with { Name = $"host_{entry.Name}", Help = $"{entry.Help} of the host" })],
        Compliances = EachEntry(ij => new Parameter($"s{ij}_per_gpa", Measure.Compliance, $"Compliance S{ij}", double.NaN));

    private static readonly Parameter
        RockDensity = Logged.Density with { FromResult = DryDensity.FromResult },
        Vp0 = new("vp0_km_s", Measure.Vp, "P-wave velocity across the bedding") { FromResult = rock => At(rock, 0).VpKmS },
        Vp45 = new("vp45_km_s", Measure.Vp,
            "P-wave phase velocity at 45°; without it, all that depends on C13 is null", double.NaN)
        { FromResult = rock => At(rock, 45).VpKmS },
        Vp90 = new("vp90_km_s", Measure.Vp, "P-wave velocity along the bedding") { FromResult = rock => At(rock, 90).VpKmS },
        Vs0 = new("vs0_km_s", Measure.Vs, "S-wave velocity across the bedding") { FromResult = rock => At(rock, 0).VshKmS },
        Vsh90 = new("vsh90_km_s", Measure.Vs, "SH-wave velocity along the bedding") { FromResult = rock => At(rock, 90).VshKmS },
        Angle = new("angle_deg", Measure.Angle, "Angle from the normal to the bedding"),
        Pressure = new("pressure_mpa", Measure.Pressure, "Effective pressure"),
        Axial = new("axial_stress_mpa", Measure.Pressure, "Further stress normal to the bedding", 0),
        Amplitude = new Parameter("amplitude_per_gpa", Measure.Compliance,
            "Crack area per volume, over 1 + η/3, times tangential compliance").Within(0, 100),
        Ratio = Plain("compliance_ratio", "B, a crack's normal over its tangential compliance", 0, 2),
        Alignment = Plain("alignment", "η: crack normals are spread as 1 + η cos²θ", 0, 1000),
        Closing = new Parameter("closing_pressure_mpa", Measure.Pressure, "Pressure that shuts all but 1/e of the cracks")
            .Within(0.001, 1000),
        Added = new("inclusion_fraction", Measure.Fraction, "Share of the volume that the inclusions take"),
        AddedBulk = new("inclusion_gpa", Measure.Modulus, "Their bulk modulus"),
        AddedShear = new("inclusion_shear_gpa", Measure.Modulus, "Their shear modulus"),
        AddedAspect = Plain("inclusion_aspect", "Their aspect ratio; they lie flat in the bedding", 0.1, 1, 1);

    public static readonly Output[] Anisotropy =
    [
        new("epsilon", Measure.Number, "Thomsen's ε"), new("gamma", Measure.Number, "Thomsen's γ"),
        new("delta", Measure.Number, "Thomsen's δ", MayBeNull: true),
        new("anellipticity", Measure.Number, "(ε − δ)/(1 + 2δ)", MayBeNull: true),
    ];

    public static Output[] StiffnessOutputs { get; } = [.. Stiffnesses.Select(AsOutput)];

    public static Model[] All { get; } =
    [
        new RowModel("thomsen", "Thomsen's parameters, stiffnesses and compliances from five velocities")
        {
            Source = ThomsenSource,
            Validity = $"{Transverse} C13 and δ magnify any error in the velocity at 45°.",
            Example = "vp0_km_s=3.38 vp45_km_s=3.66 vp90_km_s=4.19 vs0_km_s=2.12 vsh90_km_s=2.57 density_g_cm3=2.22",
            Inputs = [Vp0, Vp45, Vp90, Vs0, Vsh90, RockDensity],
            Faults =
            [
                Above(Vs0, Vp0), Above(Vsh90, Vp90),
                new("no stable rock has this vp45_km_s", row => !double.IsNaN(row[Vp45]) && !FromSpeeds(row).IsStable),
            ],
            Plotted = [["epsilon", "gamma", "delta"], ["c11_gpa", "c33_gpa", "c13_gpa"], ["c44_gpa", "c66_gpa"]],
            Outputs =
            [
                .. Anisotropy, .. Stiffnesses.Concat(Compliances).Select(entry => AsOutput(entry) with { MayBeNull = true }),
            ],
            Evaluate = row =>
            {
                var rock = FromSpeeds(row);
                return [.. Thomsen(rock), .. Values(rock), .. rock.ToCompliance().ToArray()];
            },
        },
        new RowModel("velocities-by-angle", "Phase and group velocities in any direction through a shale")
        {
            Source = ThomsenSource,
            Validity = $"{Transverse} The formulas are exact for any anisotropy. "
                + "Where the SV front folds, its first arrival is given.",
            Example = "c11_gpa=39 c33_gpa=25.4 c13_gpa=6.5 c44_gpa=10 c66_gpa=14.7 density_g_cm3=2.22 angle_deg=45",
            Inputs = [.. OfResult, RockDensity, Angle],
            Faults = [Unstable(Stiffnesses)],
            Outputs =
            [
                .. Waves("", "phase velocity, with the wave's normal at the angle"),
                .. Waves("group_", "group velocity, along a ray at the angle"),
            ],
            Evaluate = row =>
            [
                .. Values(WaveVelocities.Phase(Stiffness(row, Stiffnesses), row[Logged.Density], row[Angle])),
                .. Values(WaveVelocities.Group(Stiffness(row, Stiffnesses), row[Logged.Density], row[Angle])),
            ],
        },
        new RowModel("differential-medium", "Stiffness of a host after inclusions are added a little at a time")
        {
            Source = "Nishizawa 1982, as used by Pervukhina et al. 2015",
            Validity = "The host stays connected and the inclusions stay apart. "
                + "For an isotropic rock, or flatter inclusions, see the model differential.",
            Example = "host_c11_gpa=23.2 host_c33_gpa=15 host_c13_gpa=9 host_c44_gpa=3.4 host_c66_gpa=5.6 inclusion_fraction=0.3 "
                + "inclusion_gpa=37 inclusion_shear_gpa=44",
            Inputs = [.. Host, Added, AddedBulk, AddedShear, AddedAspect],
            Faults = [Unstable(Host)],
            Outputs = StiffnessOutputs,
            Evaluate = row =>
                Values(DifferentialMedium.Add(
                    Stiffness(row, Host), new(row[Added], row.ModuliOf(AddedBulk, AddedShear), row[AddedAspect]))),
        },
        new RowModel("shale-cracks", "Stiffness of a shale under pressure and axial stress")
        {
            Source = $"{CrackSource}, and their sequel on uniaxial stress",
            Validity = "The cracks do not interact. It was tested to 60 MPa, and to 10 MPa of axial stress, whose effect "
                + "is linearised.",
            Example = "pressure_mpa=10 amplitude_per_gpa=0.007 compliance_ratio=2 alignment=20 closing_pressure_mpa=20 "
                + "closed_c11_gpa=46 closed_c33_gpa=30 closed_c13_gpa=12 closed_c44_gpa=9 closed_c66_gpa=15",
            Inputs = [Pressure, Axial, Amplitude, Ratio, Alignment, Closing, .. Closed],
            Faults =
            [
                Unstable(Closed),
                new("axial_stress_mpa is above half of closing_pressure_mpa", row => row[Axial] > row[Closing] / 2),
            ],
            Outputs = [.. StiffnessOutputs, .. Anisotropy],
            Evaluate = row =>
            {
                var cracks = new ShaleCracks(row[Amplitude], row[Ratio], row[Alignment], row[Closing]);
                var rock = (Stiffness(row, Closed).ToCompliance() + cracks.ExcessCompliance(row[Pressure], row[Axial]))
                    .ToStiffness();
                return [.. Values(rock), .. Thomsen(rock)];
            },
        },
        new CurveModel("shale-cracks-fit", "A shale's four crack parameters, from its compliances under pressure")
        {
            Source = CrackSource,
            Validity = "It needs three of the five compliances, at four pressures or more; thomsen gives them from velocities. "
                + "Of one that was not measured, only the change is predicted. From only three, B and η are poorly determined.",
            Example = "pressure_mpa=5,10,20,40,60 s11_per_gpa=0.03061,0.02964,0.02829,0.02697,0.02649 "
                + "s33_per_gpa=0.04895,0.04685,0.04393,0.04109,0.04005 s44_per_gpa=0.12451,0.12154,0.11744,0.11344,0.11197 "
                + "s66_per_gpa=0.0752,0.07331,0.0707,0.06815,0.06721",
            Curves = [Pressure, .. Compliances],
            Values =
            [
                .. new[] { Amplitude, Ratio, Alignment, Closing }.Concat(Closed).Select(AsOutput),
                new("misfit_per_gpa", Measure.Compliance, "Root-mean-square residual"),
                new("scalar_misfit_per_gpa", Measure.Compliance, "The same with B held at 1"),
            ],
            Outputs =
            [
                new("fitted_pressure_mpa", Measure.Pressure, Pressure.Help),
                .. EachEntry(ij =>
                    new Output($"excess_s{ij}_per_gpa", Measure.Compliance, $"What the cracks add to S{ij}, measured or not")),
                .. EachEntry(ij =>
                    new Output($"fitted_s{ij}_per_gpa", Measure.Compliance, $"S{ij} of the model; null if never measured")),
            ],
            Plotted = [EachEntry(ij => $"excess_s{ij}_per_gpa")],
            Evaluate = (_, curves) =>
            {
                double[][] rows = curves.Rows([Pressure, .. Compliances]);
                var (cracks, closed, misfit, scalarMisfit) =
                    ShaleCrackFit.FromCompliances(rows.Select(s => (s[0], new TransverseCompliance(s[1], s[2], s[3], s[4], s[5]))));
                return (
                    [cracks.AmplitudePerGpa, cracks.ComplianceRatio, cracks.Alignment, cracks.ClosingPressureMpa,
                        .. Values(closed.ToStiffness()), misfit, scalarMisfit],
                    rows.Select(s => (double[])[s[0], .. cracks.ExcessCompliance(s[0]).ToArray(),
                        .. (closed + cracks.ExcessCompliance(s[0])).ToArray()]));
            },
        },
    ];

    public static double[] Values(TransverseStiffness c) => [c.C11Gpa, c.C33Gpa, c.C13Gpa, c.C44Gpa, c.C66Gpa];

    private static double[] Values(WaveVelocities speeds) => [speeds.VpKmS, speeds.VsvKmS, speeds.VshKmS];

    public static double[] Thomsen(TransverseStiffness c) => [c.Epsilon, c.Gamma, c.Delta, c.Anellipticity];

    private static T[] EachEntry<T>(Func<string, T> declare) => [.. Entries.Select(declare)];

    private static Output[] Waves(string prefix, string what) =>
        [new($"{prefix}vp_km_s", Measure.Vp, $"P {what}"), new($"{prefix}vsv_km_s", Measure.Vs, $"SV {what}"),
            new($"{prefix}vsh_km_s", Measure.Vs, $"SH {what}")];

    private static TransverseStiffness Stiffness(Row row, Parameter[] c) =>
        new(row[c[0]], row[c[1]], row[c[2]], row[c[3]], row[c[4]]);

    private static WaveVelocities At(ComputedRock rock, double angleDeg) => WaveVelocities.Phase(rock.Transverse, rock.DensityGCm3, angleDeg);

    private static TransverseStiffness FromSpeeds(Row row) =>
        TransverseStiffness.FromVelocities(row[Vp0], row[Vp45], row[Vp90], row[Vs0], row[Vsh90], row[Logged.Density]);

    private static Fault Unstable(Parameter[] c) =>
        new("no stable rock has these stiffnesses", row => !Stiffness(row, c).IsStable);
}
