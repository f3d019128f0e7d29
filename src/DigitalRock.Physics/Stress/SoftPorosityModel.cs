namespace DigitalRock.Physics;

/// <summary>
/// A dry rock that stiffens as its soft pores close (Shapiro 2003):
/// 1/K(P) = 1/K_s + a_K·exp(−P/P_c), and the same for G with its own a_G.
/// </summary>
/// <param name="Stiff">K_s and G_s, the moduli with all soft pores closed.</param>
/// <param name="BulkExcessPerGpa">a_K, the compressibility that the soft pores add at zero pressure.</param>
/// <param name="ShearExcessPerGpa">a_G, the shear compliance that they add.</param>
/// <param name="ClosingPressureMpa">P_c = 1/D, over which the soft porosity falls by a factor e.</param>
public readonly record struct SoftPorosityModel(
    Moduli Stiff, double BulkExcessPerGpa, double ShearExcessPerGpa, double ClosingPressureMpa)
{
    /// <summary>The change of 1/K with pressure as the stiff pores shrink; usually left at zero.</summary>
    public double BulkSlopePerGpaMpa { get; init; }

    /// <summary>The same for 1/G.</summary>
    public double ShearSlopePerGpaMpa { get; init; }

    /// <summary>The soft porosity at zero pressure, φ_c0 = a_K/D.</summary>
    public double SoftPorosity => First.Porosity;

    /// <summary>The stress sensitivity of K, θ = D·K_s.</summary>
    public double Theta => Stiff.BulkGpa / ClosingPressureGpa;

    /// <summary>The stress sensitivity of G, from 1/G = (1 + θ_G·φ_c)/G_s.</summary>
    public double ShearTheta => ShearExcessPerGpa * Stiff.ShearGpa / SoftPorosity;

    /// <summary>A second set of soft pores, which close later. The moduli and the open porosity count it; the parameters above do not.</summary>
    internal SoftPores Second { get; init; }

    internal SoftPores First => new(BulkExcessPerGpa, ShearExcessPerGpa, ClosingPressureMpa);

    private double ClosingPressureGpa => ClosingPressureMpa / 1000;

    /// <summary>The model in Shapiro's own parameters.</summary>
    public static SoftPorosityModel FromTheta(Moduli stiff, double softPorosity, double theta, double shearTheta) =>
        new(stiff, theta * softPorosity / stiff.BulkGpa, shearTheta * softPorosity / stiff.ShearGpa, 1000 * stiff.BulkGpa / theta);

    /// <summary>The soft porosity that is still open at an effective pressure.</summary>
    public double SoftPorosityAt(double pressureMpa) => Open(pressureMpa, pores => pores.Porosity);

    /// <summary>The moduli at an effective pressure.</summary>
    public Moduli ModuliAt(double pressureMpa) => new(
        1 / ((1 / Stiff.BulkGpa) + (BulkSlopePerGpaMpa * pressureMpa) + BulkExcessAt(pressureMpa)),
        1 / ((1 / Stiff.ShearGpa) + (ShearSlopePerGpaMpa * pressureMpa) + Open(pressureMpa, pores => pores.ShearExcessPerGpa)));

    /// <summary>The moduli at an effective pressure, if the soft pores were closed.</summary>
    public Moduli StiffAt(double pressureMpa) =>
        (this with { BulkExcessPerGpa = 0, ShearExcessPerGpa = 0, Second = default }).ModuliAt(pressureMpa);

    /// <summary>The same soft pores in another frame, such as a digital rock, whose scan could not show them.</summary>
    public SoftPorosityModel InFrame(Moduli frame) => new(frame, BulkExcessPerGpa, ShearExcessPerGpa, ClosingPressureMpa) { Second = Second };

    /// <summary>The compressibility that the open soft pores add.</summary>
    internal double BulkExcessAt(double pressureMpa) => Open(pressureMpa, pores => pores.BulkExcessPerGpa);

    private double Open(double pressureMpa, Func<SoftPores, double> atZero) =>
        (atZero(First) * First.OpenShare(pressureMpa)) + (Second == default ? 0 : atZero(Second) * Second.OpenShare(pressureMpa));
}

/// <summary>Soft pores of one closing pressure, and the compliances that they add at zero pressure.</summary>
internal readonly record struct SoftPores(double BulkExcessPerGpa, double ShearExcessPerGpa, double ClosingPressureMpa)
{
    public double Porosity => BulkExcessPerGpa * (ClosingPressureMpa / 1000);

    public double OpenShare(double pressureMpa) => Math.Exp(-pressureMpa / ClosingPressureMpa);
}

/// <summary>How far beyond the measured pressures an exponential is trusted. Its standard errors assume that it holds all the way.</summary>
internal static class TrustedPressures
{
    private const double MostGrowth = 10;

    /// <summary>The lowest pressure to which the exponential may be followed: it has grown tenfold there. Never below zero.</summary>
    public static double LowestMpa(double firstMpa, double closingMpa) => Math.Max(0, firstMpa - (closingMpa * Math.Log(MostGrowth)));

    /// <summary>Why the value at zero pressure is not known; null if it is.</summary>
    public static string? ToZero(double firstMpa, double closingMpa) => LowestMpa(firstMpa, closingMpa) > 0
        ? "it would be extrapolated more than tenfold, from the lowest pressure down to zero; measure at lower ones"
        : null;

    /// <summary>Why the limit at high pressure is not known; null if it is.</summary>
    public static string? ToLimit(double spanMpa, double closingMpa) => Math.Exp(-spanMpa / closingMpa) > 0.5
        ? "it would be extrapolated, since less than half of the soft pores close in the measured range; measure at higher pressures"
        : null;
}
