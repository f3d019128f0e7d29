namespace DigitalRock.Physics;

/// <summary>One curve of dry moduli against porosity, with parameters of its own for K and for G.</summary>
/// <param name="Name">
/// <c>oblate-pores</c>, <c>modified-upper-bound</c>, <c>stiff-sand</c>, <c>soft-sand</c>, <c>contact-cement</c> or <c>power-law</c>.
/// </param>
/// <param name="Bulk">Its fit to K.</param>
/// <param name="Shear">Its fit to G.</param>
public sealed record TrendCurve(string Name, ModulusFit Bulk, ModulusFit Shear)
{
    /// <summary>The root mean square of its relative misses in K and G.</summary>
    public double Misfit => double.Hypot(Bulk.Misfit, Shear.Misfit) / Math.Sqrt(2);

    internal TrendShape Shape => TrendShape.All.First(shape => shape.Name == Name);

    /// <summary>Whether a curve that was read from a file can be evaluated.</summary>
    internal bool IsWhole => TrendShape.All.Any(shape => shape.Name == Name) && Modulus.Both.All(modulus =>
        Shape.Parameters.All(parameter => Fit(modulus)?.Parameters?.GetValueOrDefault(parameter.Name) > 0));

    internal ModulusFit Fit(Modulus modulus) => modulus == Modulus.Bulk ? Bulk : Shear;

    internal double At(Modulus modulus, Moduli mineral, double porosity) =>
        Shape.At(modulus, mineral, porosity, [.. Shape.Parameters.Select(parameter => Fit(modulus).Parameters[parameter.Name])]);
}

/// <summary>How a curve fits one modulus.</summary>
/// <param name="Parameters">The fitted values, by name.</param>
/// <param name="Misfit">The root mean square of its relative misses.</param>
public sealed record ModulusFit(IReadOnlyDictionary<string, double> Parameters, double Misfit);
