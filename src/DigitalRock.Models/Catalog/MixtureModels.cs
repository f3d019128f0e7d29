using DigitalRock.Physics;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>Moduli from velocities and back, and the bounds and inclusion models that the other models rest on.</summary>
internal static class MixtureModels
{
    private const int MostParts = 5;

    private static readonly Parameter
        RockBulk = new(Bulk.Name, Measure.Modulus, Bulk.Help) { FromResult = Dry.FromResult },
        RockShear = new(Shear.Name, Measure.Modulus, Shear.Help) { FromResult = DryShear.FromResult },
        RockDensity = Logged.Density with { FromResult = DryDensity.FromResult };

    private static readonly (Parameter Fraction, Parameter Bulk, Parameter Shear, Parameter Aspect)[] Parts =
    [
        (new("fraction1", Measure.Fraction, "Share of part 1; if left out, what the others leave", double.NaN),
            new("bulk1_gpa", Measure.Modulus, "Its bulk modulus") { FromResult = Mineral.FromResult },
            new("shear1_gpa", Measure.Modulus, "Its shear modulus") { FromResult = MineralShear.FromResult },
            Aspect(1)),
        .. Enumerable.Range(2, MostParts - 1).Select(i => (
            new Parameter($"fraction{i}", Measure.Fraction, $"Share of part {i}", 0),
            new Parameter($"bulk{i}_gpa", Measure.Modulus, "Its bulk modulus; 0 is a dry pore", 0),
            new Parameter($"shear{i}_gpa", Measure.Modulus, "Its shear modulus", 0),
            Aspect(i))),
    ];

    private static readonly (string Name, string Help, Func<Constituent[], Moduli> Of)[] Rules =
    [
        ("hs_upper", "upper Hashin–Shtrikman bound", parts => Bounds.HashinShtrikmanUpper(parts)),
        ("hs_lower", "lower Hashin–Shtrikman bound", parts => Bounds.HashinShtrikmanLower(parts)),
        ("voigt", "Voigt bound", parts => Bounds.Voigt(parts)),
        ("reuss", "Reuss bound", parts => Bounds.Reuss(parts)),
        ("hs_mean", "mean of the Hashin–Shtrikman bounds", parts => Bounds.HashinShtrikmanMean(parts)),
        ("hill", "Hill average", parts => Bounds.Hill(parts)),
    ];

    private static readonly Fault[] MixtureFaults =
    [
        new("the fractions do not sum to 1", row => Math.Abs(Shares(row).Sum() - 1) > 0.0101),
        ShearWithoutBulk(MostParts),
    ];

    public static Model[] All { get; } =
    [
        new RowModel("moduli", "Elastic moduli from velocities and density")
        {
            Source = "Linear elasticity: G = ρVs², K = ρVp² − 4G/3",
            Validity = "The rock is isotropic.",
            Example = "vp_km_s=4.03 vs_km_s=2.52 density_g_cm3=2.2",
            Inputs = Logged.Inputs,
            Faults = [Logged.ShearTooFast],
            Outputs =
            [
                Bulk, Shear, new("p_wave_modulus_gpa", Measure.Modulus, "K + 4G/3"),
                new("young_modulus_gpa", Measure.Modulus, "Young's modulus"),
                new("poisson_ratio", Measure.Number, "Poisson's ratio"),
            ],
            Evaluate = row =>
            {
                var rock = Logged.Moduli(row);
                return [.. Both(rock), rock.PWaveGpa, rock.YoungGpa, rock.PoissonRatio];
            },
        },
        new RowModel("velocities", "Velocities from elastic moduli and density")
        {
            Source = "Linear elasticity: G = ρVs², K = ρVp² − 4G/3",
            Validity = "The rock is isotropic.",
            Example = "bulk_modulus_gpa=37 shear_modulus_gpa=44 density_g_cm3=2.65",
            Inputs = [RockBulk, RockShear, RockDensity],
            Outputs = [Vp, Vs],
            Evaluate = row => Seismic(row.ModuliOf(RockBulk, RockShear), row[RockDensity])[..2],
        },
        new RowModel("bounds", "Voigt, Reuss and Hashin–Shtrikman bounds of up to five parts")
        {
            Source = $"Hashin and Shtrikman 1963 and Hill's average, as given in {Sorensen}, and in {Sang}",
            Validity = "The mixture is isotropic. Fractions within 0.01 of summing to 1 are scaled to do so.",
            Example = "bulk1_gpa=37 shear1_gpa=44 fraction2=0.2 bulk2_gpa=2.25",
            Inputs = [.. Parts.SelectMany(part => new[] { part.Fraction, part.Bulk, part.Shear })],
            Faults = MixtureFaults,
            Outputs = [.. Rules.SelectMany(rule => new Output[]
            {
                new($"{rule.Name}_bulk_gpa", Measure.Modulus, $"K, {rule.Help}"),
                new($"{rule.Name}_shear_gpa", Measure.Modulus, $"G, {rule.Help}"),
            })],
            Plotted =
            [
                [.. Rules[..4].Select(rule => $"{rule.Name}_bulk_gpa")], [.. Rules[..4].Select(rule => $"{rule.Name}_shear_gpa")],
            ],
            Evaluate = row =>
            {
                var parts = Mixture(row, _ => 1);
                return [.. Rules.SelectMany(rule => Both(rule.Of(parts)))];
            },
        },
        new RowModel("self-consistent", "Berryman's self-consistent mix of up to five kinds of spheroid")
        {
            Source = "Berryman 1980, as used by Shulakova et al., Computational elastic up-scaling of sandstones on the basis of "
                + "X-ray micro-tomographic images",
            Validity = "The spheroids lie at random. Pores are isolated, so with fluid in them this is the high-frequency limit.",
            Example = "bulk1_gpa=37 shear1_gpa=27 fraction2=0.15 aspect2=0.2",
            Inputs = [.. Parts.SelectMany(part => new[] { part.Fraction, part.Bulk, part.Shear, part.Aspect })],
            Faults = MixtureFaults,
            Outputs = [Bulk, Shear],
            Evaluate = row => Both(SelfConsistent.Mix(Mixture(row, aspect => row[aspect]))),
        },
        new RowModel("differential", "Differential effective medium (DEM): spheroids, down to cracks, added to an isotropic host")
        {
            Source = "Berryman 1992: (1 − y) dK/dy = (K₂ − K) P and (1 − y) dG/dy = (G₂ − G) Q",
            Validity = "Part 1, the host, stays connected, and the spheroids lie apart and at random. "
                + "Pores are isolated, so with fluid in them this is the high-frequency limit.",
            Example = "bulk1_gpa=37 shear1_gpa=44 fraction2=0.15 aspect2=0.2",
            Inputs =
            [
                Parts[0].Bulk with { Help = "Bulk modulus of the host" }, Parts[0].Shear,
                Parts[1].Fraction with { Help = "Share of the volume that the spheroids take", Default = null },
                Parts[1].Bulk, Parts[1].Shear, Parts[1].Aspect,
            ],
            Faults = [ShearWithoutBulk(2)],
            Outputs = [Bulk, Shear],
            Evaluate = row => Both(DifferentialMedium.Mix(row.ModuliOf(Parts[0].Bulk, Parts[0].Shear),
                new(row[Parts[1].Fraction], row.ModuliOf(Parts[1].Bulk, Parts[1].Shear), row[Parts[1].Aspect]))),
        },
        new RowModel("backus", "Backus average: the stiffness of a stack of up to five kinds of isotropic layer")
        {
            Source = "Backus 1962",
            Validity = "The layers are welded, and much thinner than a wavelength. Axis 3 is normal to them.",
            Example = "bulk1_gpa=37 shear1_gpa=44 fraction2=0.4 bulk2_gpa=21 shear2_gpa=7",
            Inputs = [.. Parts.SelectMany(part => new[] { part.Fraction, part.Bulk, part.Shear })],
            Faults = MixtureFaults,
            Outputs =
            [
                .. StressedShaleModels.StiffnessOutputs, .. StressedShaleModels.Anisotropy.Select(output => output with { MayBeNull = true }),
            ],
            Evaluate = row =>
            {
                var stack = Backus.Average(Mixture(row, _ => 1));
                return [.. StressedShaleModels.Values(stack), .. StressedShaleModels.Thomsen(stack)];
            },
        },
    ];

    private static Fault ShearWithoutBulk(int parts) =>
        new("a part has a shear modulus but no bulk modulus", row => Parts.Take(parts).Any(part => row[part.Bulk] == 0 && row[part.Shear] > 0));

    private static Parameter Aspect(int part) => Plain($"aspect{part}", "Its aspect ratio; below 1 is oblate", 1e-5, 1e4, 1);

    private static double[] Shares(Row row)
    {
        double[] shares = [.. Parts.Select(part => row[part.Fraction])];
        shares[0] = double.IsNaN(shares[0]) ? Math.Max(0, 1 - shares[1..].Sum()) : shares[0];
        return shares;
    }

    private static Constituent[] Mixture(Row row, Func<Parameter, double> aspect)
    {
        double[] shares = Shares(row);
        double total = shares.Sum();
        return [.. Parts.Zip(
            shares, (part, share) => new Constituent(share / total, row.ModuliOf(part.Bulk, part.Shear), aspect(part.Aspect)))];
    }
}
