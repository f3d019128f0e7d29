using DigitalRock.Physics;

namespace DigitalRock;

/// <summary>Bounds from the phases' moduli and shares alone. Those of Hashin and Shtrikman hold for an isotropic rock.</summary>
/// <param name="Reuss">The lower bound, at uniform stress.</param>
/// <param name="HashinShtrikmanLower">The closer lower bound.</param>
/// <param name="HashinShtrikmanUpper">The closer upper bound.</param>
/// <param name="Voigt">The upper bound, at uniform strain.</param>
public sealed record BoundsResult(Moduli Reuss, Moduli HashinShtrikmanLower, Moduli HashinShtrikmanUpper, Moduli Voigt)
{
    internal static BoundsResult Of(Constituent[] parts) =>
        new(Bounds.Reuss(parts), Bounds.HashinShtrikmanLower(parts), Bounds.HashinShtrikmanUpper(parts), Bounds.Voigt(parts));
}

/// <summary>The wall-clock seconds of each stage.</summary>
public sealed record StageSeconds
{
    /// <summary>Reading the scan.</summary>
    public double Load { get; init; }

    /// <summary>Smoothing it.</summary>
    public double Filter { get; init; }

    /// <summary>Labelling it.</summary>
    public double Segment { get; init; }

    /// <summary>Setting up and solving all load cases.</summary>
    public double Solve { get; init; }
}
