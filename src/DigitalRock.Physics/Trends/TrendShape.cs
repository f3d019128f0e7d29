namespace DigitalRock.Physics;

/// <summary>A family of curves of dry moduli against porosity.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Title">Its name in words.</param>
/// <param name="Parameters">What is fitted, each within its physical range.</param>
/// <param name="Model">The moduli, from the mineral, the porosity and those parameters.</param>
internal sealed record TrendShape(
    string Name, string Title, (string Name, double Min, double Max)[] Parameters, Func<Moduli, double, double[], Moduli> Model)
{
    /// <summary>The usual pack of the sand models. A scan has no pressure of its own.</summary>
    public const double PackPorosity = 0.4, PackPressureMpa = 20;

    private static readonly (string, double, double) Critical = ("critical_porosity", 0.01, 1), Coordination = ("coordination", 4, 20);

    public static TrendShape ModifiedUpperBound { get; } = new("modified-upper-bound", "Modified upper bound", [Critical],
        (mineral, porosity, fitted) => ClayTrend.CleanSandstone(mineral, porosity, fitted[0]));

    /// <summary>The five standard curves, and M₀(1 − φ/φ_c)ⁿ, whose second parameter can follow a curvature that they cannot.</summary>
    public static IReadOnlyList<TrendShape> All { get; } =
    [
        new("oblate-pores", "Oblate pores", [("aspect_ratio", 0.01, 1)],
            (mineral, porosity, fitted) => SelfConsistent.Mix(new(1 - porosity, mineral), new(porosity, default, fitted[0]))),
        ModifiedUpperBound,
        Sand("stiff-sand", "Stiff sand", (pack, porosity) => GranularMedium.StiffSand(pack, porosity, PackPressureMpa)),
        Sand("soft-sand", "Soft sand", (pack, porosity) => GranularMedium.SoftSand(pack, porosity, PackPressureMpa)),
        Sand("contact-cement", "Contact cement", (pack, porosity) => GranularMedium.ContactCement(pack, porosity, pack.Mineral)),
        new("power-law", "Power law", [("exponent", 0.5, 30), Critical], (mineral, porosity, fitted) =>
        {
            double share = Math.Pow(Math.Max(1 - (porosity / fitted[1]), 0), fitted[0]);
            return new(share * mineral.BulkGpa, share * mineral.ShearGpa);
        }),
    ];

    /// <summary>No isotropic rock of this mineral and dry porosity is stiffer.</summary>
    public static Moduli UpperBound(Moduli mineral, double porosity) =>
        Bounds.HashinShtrikmanUpper(new(1 - porosity, mineral), new(porosity, default));

    /// <summary>K or G of one curve, held under the upper bound, which contact cement and the power law can cross.</summary>
    public double At(Modulus modulus, Moduli mineral, double porosity, double[] parameters) =>
        Math.Min(modulus.Of(Model(mineral, porosity, parameters)), modulus.Of(UpperBound(mineral, porosity)));

    private static TrendShape Sand(string name, string title, Func<SpherePack, double, Moduli> model) => new(name, title, [Coordination],
        (mineral, porosity, fitted) => model(new(mineral, PackPorosity, fitted[0]), Math.Min(porosity, PackPorosity)));
}
