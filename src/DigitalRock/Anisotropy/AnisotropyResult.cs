using System.Runtime.CompilerServices;
using DigitalRock.Physics;

namespace DigitalRock;

/// <summary>How a rock's stiffness and velocities vary with direction. The velocities are those of plane waves, from the whole tensor.</summary>
public sealed record AnisotropyResult
{
    // A result is asked many times, and copied with changes, so what the search over directions found is kept with the stiffness.
    private static readonly ConditionalWeakTable<Stiffness, AnisotropyResult> AtUnitDensity = [];

    /// <summary>The axis of the nearest transversely isotropic stiffness, as a unit vector in x, y and z.</summary>
    public required IReadOnlyList<double> SymmetryAxis { get; init; }

    /// <summary>Its angle from z.</summary>
    public double TiltDeg { get; init; }

    /// <summary>The parameters of that stiffness, about its axis.</summary>
    public required ThomsenParameters Thomsen { get; init; }

    /// <summary>The norm of the tensor that transverse isotropy leaves out, over that of the whole.</summary>
    public double Misfit { get; init; }

    /// <summary>Vp in the slowest direction.</summary>
    public double VpMinKmS { get; init; }

    /// <summary>Vp in the fastest.</summary>
    public double VpMaxKmS { get; init; }

    /// <summary>The greatest difference between the two shear velocities, over their mean. Along some direction there is none.</summary>
    public double SplittingMax { get; init; }

    /// <summary>The range of Vp over its middle.</summary>
    internal double VpVariation => 2 * (VpMaxKmS - VpMinKmS) / (VpMaxKmS + VpMinKmS);

    /// <summary>Null without stiffness or mass.</summary>
    internal static AnisotropyResult? Of(Stiffness stiffness, double densityGCm3)
    {
        if (!(densityGCm3 > 0 && stiffness.Voigt.PWaveGpa > 0))
            return null;
        var found = AtUnitDensity.GetOrAdd(stiffness, Search);
        return found with { VpMinKmS = found.VpMinKmS / Math.Sqrt(densityGCm3), VpMaxKmS = found.VpMaxKmS / Math.Sqrt(densityGCm3) };
    }

    private static AnisotropyResult Search(Stiffness stiffness)
    {
        var (axis, nearest, misfit) = TransverseFit.Of(stiffness);
        double Vp(Direction direction) => stiffness.Velocities(1, direction).Vp;

        // Across an open fracture a stiffness is zero but for rounding, and nothing can be relative to it.
        double? Over(double entry, double value) => entry > 1e-6 * stiffness.Voigt.PWaveGpa && double.IsFinite(value) ? value : null;
        return new()
        {
            SymmetryAxis = [axis.X, axis.Y, axis.Z],
            TiltDeg = axis.TiltDeg,
            Thomsen = new(Over(nearest.C33Gpa, nearest.Epsilon), Over(nearest.C33Gpa, nearest.Delta), Over(nearest.C44Gpa, nearest.Gamma)),
            Misfit = misfit,
            VpMinKmS = Vp(Direction.OfGreatest(direction => -Vp(direction))),
            VpMaxKmS = Vp(Direction.OfGreatest(Vp)),
            SplittingMax = stiffness.Splitting(Direction.OfGreatest(stiffness.Splitting)),
        };
    }
}

/// <summary>Thomsen's (1986) measures of transverse isotropy; null where the rock has no stiffness along its axis.</summary>
/// <param name="Epsilon">(C11 − C33)/2C33, for P waves.</param>
/// <param name="Delta">For P waves near the axis. Where it equals ε, their front is an ellipsoid.</param>
/// <param name="Gamma">(C66 − C44)/2C44, for SH waves.</param>
public sealed record ThomsenParameters(double? Epsilon, double? Delta, double? Gamma);
