using System.Globalization;
using DigitalRock.Materials;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock;

/// <summary>What fills a voxel: a mineral, a mix of minerals, a fluid or nothing.</summary>
public sealed record Material
{
    // Diamond has 443 and 535 GPa, and osmium 22.6 g/cm³: more than this is another unit.
    private const double StiffestGpa = 1000, DensestGCm3 = 25;

    // A fluid is often given a token shear modulus. As a solid's, such a ratio would lock the elements.
    private const double FluidPoissonRatio = 0.499;

    internal Material(string name, Moduli moduli, double densityGCm3) => (Name, Moduli, DensityGCm3) = (name, moduli, densityGCm3);

    /// <summary>Its name, or the text that defined it.</summary>
    public string Name { get; internal init; }

    /// <summary>Its bulk and shear moduli.</summary>
    public Moduli Moduli { get; }

    /// <summary>Its density.</summary>
    public double DensityGCm3 { get; internal init; }

    /// <summary>A dry pore or a fluid, which count as porosity.</summary>
    internal bool IsPoreSpace => Moduli.ShearGpa == 0 || Moduli.PoissonRatio > FluidPoissonRatio;

    internal bool IsFluid => IsPoreSpace && Moduli.BulkGpa > 0;

    /// <summary>The share of a solid mix that is pore or fluid.</summary>
    internal double Microporosity { get; init; }

    /// <summary>The moduli of a porous mix without its pores; null if it has none.</summary>
    internal Moduli? Mineral { get; init; }

    /// <summary>The bulk modulus without any pores.</summary>
    internal double MineralGpa => (Mineral ?? Moduli).BulkGpa;

    /// <summary>Whether it is a fluid, or a mix with one in its pores.</summary>
    internal bool HoldsFluid { get => field || IsFluid; init; }

    /// <summary>Whether moduli were given without a density, so that quartz's or water's stands in.</summary>
    internal bool DensityIsAssumed { get; init; }

    /// <summary>
    /// Reads a name (<c>calcite</c>), moduli (<c>K=37,G=44[,rho=2.65]</c> or <c>37/44[/2.65]</c>), or a self-consistent mix by
    /// volume (<c>quartz=0.75,12/6=0.25</c>).
    /// </summary>
    public static Material Parse(string text)
    {
        using var culture = new InvariantCulture();
        text = text.Trim();
        if (!text.Contains('='))
            return Single(text);
        var terms = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(term => term.Split('=', StringSplitOptions.TrimEntries) is [var name, var value]
                ? (Name: name.ToLowerInvariant(), Value: Number(value, text))
                : throw new InputException($"In the material '{text}', '{term}' is not NAME=NUMBER. "
                    + "Separate the parts with commas, and write decimals with a point."))
            .ToArray();
        if (terms.CountBy(term => term.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw new InputException($"The material '{text}' gives {repeated} twice.");
        return terms.Any(term => term.Name is "k" or "g" or "rho" or "e" or "nu")
            ? FromTerms(text, terms.ToDictionary())
            : Mix(text, terms);
    }

    /// <summary>An isotropic material. A fluid has a shear modulus of 0.</summary>
    public static Material From(double bulkGpa, double shearGpa, double densityGCm3) =>
        Parse(Invariant($"K={bulkGpa},G={shearGpa},rho={densityGCm3}"));

    private static Material Single(string text) => text.Split('/') switch
    {
        [var bulk, var shear] => Given(text, Number(bulk, text), Number(shear, text), null),
        [var bulk, var shear, var density] => Given(text, Number(bulk, text), Number(shear, text), Number(density, text)),
        _ => Minerals.Named(text),
    };

    private static Material FromTerms(string text, Dictionary<string, double> terms)
    {
        double? density = terms.Remove("rho", out double rho) ? rho : null;
        return terms.Count == 2 && terms.TryGetValue("k", out double bulk) && terms.TryGetValue("g", out double shear)
            ? Given(text, bulk, shear, density)
            : throw new InputException(
                $"The material '{text}' needs K and G in GPa, and takes only rho besides: K=37,G=44,rho=2.65. A fluid has G=0.");
    }

    private static Material Given(string text, double bulk, double shear, double? density)
    {
        double largest = Math.Max(bulk, shear);
        var (unit, perGpa) = largest > 1e6 ? ("Pa", 1e9) : ("MPa", 1e3);
        if (bulk < 0 || shear < 0)
            throw Fault($"has a negative modulus, {Math.Min(bulk, shear)}. Moduli are positive, in GPa");
        if (largest > StiffestGpa)
            throw Fault($"is too stiff for GPa; if these are {unit}, write K={bulk / perGpa},G={shear / perGpa}");
        if (bulk == 0 && shear > 0)
            throw Fault($"has K = 0 but resists shear. Give a positive K, or write pore");
        if (density > DensestGCm3)
            throw Fault($"is denser than any mineral. Densities are in g/cm³; if this is kg/m³, write rho={density / 1000}");
        if (density < 0 || (density == 0 && shear > 0))
            throw Fault($"has a density of {density}. Give a positive one, in g/cm³");

        var material = new Material(text, new Moduli(bulk, shear), density ?? 0);
        return density is not null || largest == 0
            ? material
            : material with { DensityGCm3 = material.IsFluid ? 1 : Minerals.Quartz.DensityGCm3, DensityIsAssumed = true };

        InputException Fault(FormattableString what) => new($"The material '{text}' {Invariant(what)}.");
    }

    private static Material Mix(string text, (string Name, double Value)[] terms)
    {
        var parts = terms.Select(term => (Material: Single(term.Name), Fraction: term.Value)).ToArray();
        double sum = parts.Sum(part => part.Fraction);
        if (parts.Any(part => part.Fraction < 0))
            throw new InputException($"The mix '{text}' has a negative fraction.");
        // Fractions that were rounded, such as three times 0.333, pass.
        if (Math.Abs(sum - 1) > 0.002)
        {
            throw new InputException(Invariant($"The fractions of the mix '{text}' sum to {sum:G6}, not 1.")
                + (Math.Abs(sum - 100) < 5 ? " They look like percent: write 75% as 0.75." : ""));
        }
        var moduli = SelfConsistent.Mix([.. parts.Select(part => new Constituent(part.Fraction / sum, part.Material.Moduli))]);
        if (moduli.ShearGpa == 0 && parts.Any(part => part.Fraction > 0 && !part.Material.IsPoreSpace))
            throw new InputException($"The mix '{text}' has too little solid to hold together in the self-consistent model. "
                + "Give its moduli instead: K=…,G=….");
        var solids = parts.Where(part => !part.Material.IsPoreSpace).ToArray();
        double solid = solids.Sum(part => part.Fraction);
        bool isPorous = solid > 0 && solid < sum;
        return new Material(text, moduli, parts.Sum(part => part.Fraction * part.Material.DensityGCm3) / sum)
        {
            Microporosity = isPorous ? 1 - (solid / sum) : 0,
            Mineral = isPorous ? SelfConsistent.Mix([.. solids.Select(part => new Constituent(part.Fraction / solid, part.Material.Moduli))]) : null,
            HoldsFluid = parts.Any(part => part.Fraction > 0 && part.Material.IsFluid),
            DensityIsAssumed = parts.Any(part => part.Material.DensityIsAssumed),
        };
    }

    private static double Number(string value, string text) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : throw new InputException($"In the material '{text}', '{value}' is not a number. "
                + "Moduli are in GPa and fractions of 1, written without a unit.");
}
