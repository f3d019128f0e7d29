namespace DigitalRock.Physics;

/// <summary>The elastic moduli of an isotropic material. The default value is a dry pore.</summary>
/// <param name="BulkGpa">Bulk modulus K.</param>
/// <param name="ShearGpa">Shear modulus G.</param>
public readonly record struct Moduli(double BulkGpa, double ShearGpa) : IStoredAs<Moduli, Moduli.Stored>
{
    /// <summary>Lamé's first constant, λ = K − 2G/3.</summary>
    public double LameGpa => BulkGpa - (2 * ShearGpa / 3);

    /// <summary>The P-wave modulus, M = K + 4G/3.</summary>
    public double PWaveGpa => BulkGpa + (4 * ShearGpa / 3);

    /// <summary>Young's modulus, E = 9KG/(3K + G); zero without shear stiffness.</summary>
    public double YoungGpa => ShearGpa == 0 ? 0 : 9 * BulkGpa * ShearGpa / ((3 * BulkGpa) + ShearGpa);

    /// <summary>Poisson's ratio, ν = (3K − 2G)/(6K + 2G).</summary>
    public double PoissonRatio => ((3 * BulkGpa) - (2 * ShearGpa)) / ((6 * BulkGpa) + (2 * ShearGpa));

    /// <summary>The material with a given bulk modulus and Poisson's ratio.</summary>
    public static Moduli FromPoissonRatio(double bulkGpa, double poissonRatio) =>
        new(bulkGpa, 1.5 * bulkGpa * (1 - (2 * poissonRatio)) / (1 + poissonRatio));

    /// <summary>The material with given wave speeds: G = ρVs², K = ρVp² − 4G/3.</summary>
    public static Moduli FromVelocities(double vpKmS, double vsKmS, double densityGCm3) =>
        new(densityGCm3 * ((vpKmS * vpKmS) - (4 * vsKmS * vsKmS / 3)), densityGCm3 * vsKmS * vsKmS);

    /// <summary>These, with a multiple of others added to K and to G.</summary>
    internal Moduli Plus(double factor, Moduli other) => new(BulkGpa + (factor * other.BulkGpa), ShearGpa + (factor * other.ShearGpa));

    /// <summary>The speed of compressional waves.</summary>
    public double VpKmS(double densityGCm3) => Math.Sqrt(PWaveGpa / densityGCm3);

    /// <summary>The speed of shear waves.</summary>
    public double VsKmS(double densityGCm3) => Math.Sqrt(ShearGpa / densityGCm3);

    /// <summary>The material with compliances added to 1/K and 1/G, as cracks add them.</summary>
    internal Moduli Softened(double bulkPerGpa, double shearPerGpa) =>
        new(BulkGpa / (1 + (BulkGpa * bulkPerGpa)), ShearGpa / (1 + (ShearGpa * shearPerGpa)));

    static Moduli IStoredAs<Moduli, Stored>.Restore(Stored stored) => new(stored.BulkModulusGpa, stored.ShearModulusGpa);

    Stored IStoredAs<Moduli, Stored>.Store() => new(BulkGpa, ShearGpa);

    internal sealed record Stored(double BulkModulusGpa, double ShearModulusGpa);
}

/// <summary>K or G, for the many plots and sentences that come in pairs.</summary>
internal sealed record Modulus(string Symbol, string Name, Func<Moduli, double> Of)
{
    public static Modulus Bulk { get; } = new("K", "Bulk modulus", moduli => moduli.BulkGpa);

    public static Modulus Shear { get; } = new("G", "Shear modulus", moduli => moduli.ShearGpa);

    public static IReadOnlyList<Modulus> Both { get; } = [Bulk, Shear];

    public string Label => $"{Symbol} (GPa)";
}
