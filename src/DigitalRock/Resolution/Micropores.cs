using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Resolution;

/// <summary>The moduli of a mineral with pores that the scan does not show: the differential effective medium, with oblate pores.</summary>
internal static class Micropores
{
    private const double Notable = 0.01;

    /// <summary>Says what became of the part of a measured porosity that the scan does not show.</summary>
    public static string[] Notes(double unseen) => unseen > Notable
        ? [Invariant($"The scan does not show {unseen:0.000} of the total porosity, which was spread evenly through the solid as micropores.")]
        : [];

    /// <summary>Pores too fine to leave a trace in the greys. This aspect ratio gives the moduli of a solid with random ones.</summary>
    public static Moduli InGrains(Moduli mineral, double porosity, Moduli fill) =>
        DifferentialMedium.Mix(mineral, new Constituent(porosity, fill, 0.3));

    /// <summary>What a threshold loses are gaps between grains, which also leave solid that bears nothing: a power of its share is kept.</summary>
    public static Moduli InGaps(Moduli mineral, double porosity, Moduli fill) =>
        DifferentialMedium.Mix(mineral, new Constituent(1 - Math.Pow(1 - porosity, 1.63), fill, 0.4));
}
