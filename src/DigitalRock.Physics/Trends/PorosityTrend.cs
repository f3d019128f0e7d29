using System.Text.Json.Serialization;

namespace DigitalRock.Physics;

/// <summary>How the dry moduli of one kind of rock fall with its porosity.</summary>
/// <param name="Curves">Each curve that was fitted. The first is the best, and is the trend.</param>
/// <param name="Mineral">The moduli of the solid.</param>
/// <param name="MineralDensityGCm3">Its density.</param>
/// <param name="MinPorosity">The least porosity that was fitted.</param>
/// <param name="MaxPorosity">The greatest.</param>
public sealed record PorosityTrend(
    IReadOnlyList<TrendCurve> Curves, Moduli Mineral, double MineralDensityGCm3, double MinPorosity, double MaxPorosity)
{
    /// <summary>The lowest effective pressure to which the lab's soft pores can be followed; null if the trend has none.</summary>
    public double? MinPressureMpa { get; init; }

    /// <summary>The soft pores that the lab found and the scans cannot show. Their compliances add.</summary>
    [JsonInclude]
    internal IReadOnlyList<SoftPores> SoftPores { get; init; } = [];

    /// <summary>
    /// The dry rock at a porosity, which is extrapolated outside those that were fitted. Without an effective pressure, its soft pores are closed.
    /// </summary>
    /// <exception cref="InputException">A pressure is given, and the trend has no soft pores.</exception>
    public Moduli DryModuli(double porosity, double? pressureMpa = null)
    {
        var stiff = new Moduli(Curves[0].At(Modulus.Bulk, Mineral, porosity), Curves[0].At(Modulus.Shear, Mineral, porosity));
        if (pressureMpa is not { } pressure)
            return stiff;
        return MinPressureMpa is null ? throw NoSoftPores() : SoftPores.Aggregate(stiff, (rock, pores) =>
            rock.Softened(pores.BulkExcessPerGpa * pores.OpenShare(pressure), pores.ShearExcessPerGpa * pores.OpenShare(pressure)));
    }

    internal static InputException NoSoftPores() => new("This trend has no soft pores, so it is the same at every pressure. "
        + "Leave the pressure out, or run study trend with --lab and a table of dry velocities against pressure.");

    internal bool Covers(double porosity) => porosity >= MinPorosity && porosity <= MaxPorosity;
}
