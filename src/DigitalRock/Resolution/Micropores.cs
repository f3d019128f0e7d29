using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Resolution;

/// <summary>
/// The moduli of a mineral with pores too small to see: the differential effective medium, with oblate pores. Those stay apart, while
/// real ones join and leave solid that bears nothing. So the medium is given only a power of the share of solid.
/// </summary>
internal static class Micropores
{
    private const double Exponent = 1.63, AspectRatio = 0.4, Notable = 0.01;

    /// <summary>Says what became of the part of a measured porosity that the scan does not show.</summary>
    public static string[] Notes(double unseen) => unseen > Notable
        ? [Invariant($"The scan does not show {unseen:0.000} of the total porosity, which was spread evenly through the solid as micropores.")]
        : [];

    public static Moduli In(Moduli mineral, double porosity, Moduli fill) =>
        DifferentialMedium.Mix(mineral, new Constituent(1 - Math.Pow(1 - porosity, Exponent), fill, AspectRatio));
}
