namespace DigitalRock.Physics;

/// <summary>One isotropic part of a mixture: a mineral, a fluid or a dry pore.</summary>
/// <param name="Fraction">Its share of the volume. The shares of a mixture sum to 1.</param>
/// <param name="Moduli">Its moduli; the default value is a dry pore.</param>
/// <param name="AspectRatio">
/// For inclusion models, the spheroid's axis of symmetry over its diameter: below 1 oblate, 1 a sphere, above 1 prolate.
/// </param>
public readonly record struct Constituent(double Fraction, Moduli Moduli, double AspectRatio = 1);

/// <summary>
/// Bounds and averages for the moduli of an isotropic mixture. They hold for any geometry, and for fluids and dry pores
/// among the parts. A part with no volume has no effect.
/// </summary>
public static class Bounds
{
    /// <summary>The upper bound, at uniform strain: Σ f·M (Voigt).</summary>
    public static Moduli Voigt(params ReadOnlySpan<Constituent> parts)
    {
        double bulk = 0, shear = 0;
        foreach (var (fraction, moduli, _) in parts)
            (bulk, shear) = (bulk + (fraction * moduli.BulkGpa), shear + (fraction * moduli.ShearGpa));
        return new Moduli(bulk, shear);
    }

    /// <summary>The lower bound, at uniform stress: 1/Σ(f/M) (Reuss). It is exact for a suspension or a mix of fluids.</summary>
    public static Moduli Reuss(params ReadOnlySpan<Constituent> parts) => HashinShtrikman(parts, default);

    /// <summary>The mean of the Voigt and Reuss bounds (Hill): an estimate for minerals of like stiffness.</summary>
    public static Moduli Hill(params ReadOnlySpan<Constituent> parts) => Mean(Voigt(parts), Reuss(parts));

    /// <summary>The upper Hashin–Shtrikman bound, in the general form for any number of parts.</summary>
    public static Moduli HashinShtrikmanUpper(params ReadOnlySpan<Constituent> parts) =>
        HashinShtrikman(parts, Range(parts).Stiffest);

    /// <summary>The lower Hashin–Shtrikman bound, in the general form for any number of parts.</summary>
    public static Moduli HashinShtrikmanLower(params ReadOnlySpan<Constituent> parts) =>
        HashinShtrikman(parts, Range(parts).Softest);

    /// <summary>The mean of the two Hashin–Shtrikman bounds: an estimate for a mix of minerals.</summary>
    public static Moduli HashinShtrikmanMean(params ReadOnlySpan<Constituent> parts) =>
        Mean(HashinShtrikmanUpper(parts), HashinShtrikmanLower(parts));

    /// <summary>
    /// The least and the greatest K and G among the parts that are present. K and G may come from different parts.
    /// </summary>
    internal static (Moduli Softest, Moduli Stiffest) Range(ReadOnlySpan<Constituent> parts)
    {
        Moduli low = new(double.MaxValue, double.MaxValue), high = default;
        foreach (var (fraction, (bulk, shear), _) in parts)
        {
            if (fraction == 0)
                continue;
            low = new Moduli(Math.Min(low.BulkGpa, bulk), Math.Min(low.ShearGpa, shear));
            high = new Moduli(Math.Max(high.BulkGpa, bulk), Math.Max(high.ShearGpa, shear));
        }
        return (low, high);
    }

    /// <summary>ζ = (G/6)(9K + 8G)/(K + 2G), which does for shear what 4G/3 does for compression.</summary>
    internal static double Zeta(Moduli host) =>
        host.ShearGpa == 0
            ? 0
            : host.ShearGpa / 6 * ((9 * host.BulkGpa) + (8 * host.ShearGpa)) / (host.BulkGpa + (2 * host.ShearGpa));

    // 1/(M + z) = Σ f/(Mᵢ + z), where z is 4G/3 of the reference for K, and its ζ for G.
    private static Moduli HashinShtrikman(ReadOnlySpan<Constituent> parts, Moduli reference)
    {
        double bulkShift = 4 * reference.ShearGpa / 3, shearShift = Zeta(reference);
        double bulkWeights = 0, shearWeights = 0, bulk = 0, shear = 0;
        foreach (var (fraction, moduli, _) in parts)
        {
            if (fraction == 0)
                continue;
            double bulkWeight = fraction / (moduli.BulkGpa + bulkShift), shearWeight = fraction / (moduli.ShearGpa + shearShift);
            (bulkWeights, bulk) = (bulkWeights + bulkWeight, bulk + (bulkWeight * moduli.BulkGpa));
            (shearWeights, shear) = (shearWeights + shearWeight, shear + (shearWeight * moduli.ShearGpa));
        }
        // Written as a weighted mean, nothing cancels, so the result is never a rounding error below zero.
        return new Moduli(WeightedMean(bulk, bulkWeights), WeightedMean(shear, shearWeights));

        static double WeightedMean(double sum, double weights) => double.IsInfinity(weights) ? 0 : sum / weights;
    }

    private static Moduli Mean(Moduli a, Moduli b) => new((a.BulkGpa + b.BulkGpa) / 2, (a.ShearGpa + b.ShearGpa) / 2);
}
