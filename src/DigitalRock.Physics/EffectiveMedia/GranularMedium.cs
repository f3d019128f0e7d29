namespace DigitalRock.Physics;

/// <summary>A random pack of identical spheres.</summary>
/// <param name="Mineral">The moduli of the grains.</param>
/// <param name="Porosity">That of the pack itself: the critical porosity of a sand.</param>
/// <param name="Coordination">The mean number of contacts of a grain.</param>
public readonly record struct SpherePack(Moduli Mineral, double Porosity, double Coordination);

/// <summary>Dry sands, from the contacts between their grains.</summary>
public static class GranularMedium
{
    /// <summary>
    /// The pack under an effective pressure (Hertz–Mindlin). The contacts stick where <paramref name="friction"/> is 1 and all slip where
    /// it is 0 (Bachrach and Avseth 2008).
    /// </summary>
    public static Moduli HertzMindlin(SpherePack pack, double pressureMpa, double friction = 1)
    {
        double poisson = pack.Mineral.PoissonRatio;
        double contacts = pack.Coordination * (1 - pack.Porosity) * pack.Mineral.ShearGpa / (Math.PI * (1 - poisson));
        double bulk = Math.Cbrt(contacts * contacts * (pressureMpa / 1000) / 18);

        // Mindlin's tangential stiffness of a contact over Hertz's normal one.
        double tangential = friction * 2 * (1 - poisson) / (2 - poisson);
        return new(bulk, 0.6 * bulk * (1 + (1.5 * tangential)));
    }

    /// <summary>The pack with loose grains in its pores: the lower Hashin–Shtrikman bound of the pack and the mineral.</summary>
    public static Moduli SoftSand(SpherePack pack, double porosity, double pressureMpa, double friction = 1) =>
        Bounds.HashinShtrikmanLower(Filled(pack, porosity, pressureMpa, friction));

    /// <summary>The pack with mineral that bears load in its pores: the upper bound of the same two.</summary>
    public static Moduli StiffSand(SpherePack pack, double porosity, double pressureMpa, double friction = 1) =>
        Bounds.HashinShtrikmanUpper(Filled(pack, porosity, pressureMpa, friction));

    /// <summary>
    /// The pack with cement in place of the porosity that it has lost (Dvorkin and Nur 1996). The cement coats the grains, or else lies all
    /// at their contacts. The stiffnesses of a cemented contact are the paper's fits, which hold for a little cement.
    /// </summary>
    public static Moduli ContactCement(SpherePack pack, double porosity, Moduli cement, bool atContacts = false)
    {
        // The radius of the cemented disc over that of the grain.
        double share = (pack.Porosity - porosity) / (1 - pack.Porosity);
        double radius = atContacts ? 2 * Math.Pow(share / (3 * pack.Coordination), 0.25) : Math.Sqrt(2 * share / 3);

        double nu = pack.Mineral.PoissonRatio;
        double normalRatio = cement.PWaveGpa * (1 - nu) / (Math.PI * pack.Mineral.ShearGpa);
        double shearRatio = cement.ShearGpa / (Math.PI * pack.Mineral.ShearGpa);
        double normal = Quadratic(radius,
            -0.024153 * Math.Pow(normalRatio, -1.3646), 0.20405 * Math.Pow(normalRatio, -0.89008), 0.00024649 * Math.Pow(normalRatio, -1.9864));
        double tangential = Quadratic(radius,
            -1e-2 * Quadratic(nu, 2.26, 2.07, 2.3) * Math.Pow(shearRatio, Quadratic(nu, 0.079, 0.1754, -1.342)),
            Quadratic(nu, 0.0573, 0.0937, 0.202) * Math.Pow(shearRatio, Quadratic(nu, 0.0274, 0.0529, -0.8765)),
            1e-4 * Quadratic(nu, 9.654, 4.945, 3.1) * Math.Pow(shearRatio, Quadratic(nu, 0.01867, 0.4011, -1.8186)));

        double contacts = pack.Coordination * (1 - pack.Porosity), bulk = contacts * cement.PWaveGpa * normal / 6;
        return new(bulk, (0.6 * bulk) + (0.15 * contacts * cement.ShearGpa * tangential));
    }

    private static Constituent[] Filled(SpherePack pack, double porosity, double pressureMpa, double friction) =>
        [new(porosity / pack.Porosity, HertzMindlin(pack, pressureMpa, friction)), new(1 - (porosity / pack.Porosity), pack.Mineral)];

    private static double Quadratic(double x, double a, double b, double c) => (((a * x) + b) * x) + c;
}
