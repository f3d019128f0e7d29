using DigitalRock.Physics;

namespace DigitalRock;

/// <summary>A sample at one effective pressure: as measured, as fitted, and as predicted. What does not apply is null.</summary>
/// <param name="PressureMpa">The effective pressure.</param>
public sealed record LabPoint(double PressureMpa)
{
    /// <summary>The line of the table.</summary>
    public int? Line { get; init; }

    /// <summary>What is wrong with the row, if anything.</summary>
    public string? Flag { get; init; }

    /// <summary>Whether the row was kept out of the fit, for the reason in <see cref="Flag"/>.</summary>
    public bool Excluded { get; init; }

    /// <summary>What the table gives.</summary>
    public ElasticValues? Measured { get; init; }

    /// <summary>Shapiro's model.</summary>
    public ElasticValues? Fitted { get; init; }

    /// <summary>Measured over fitted K, less one.</summary>
    public double? BulkResidual => (Measured?.BulkModulusGpa / Fitted?.BulkModulusGpa) - 1;

    /// <summary>Measured over fitted G, less one.</summary>
    public double? ShearResidual => (Measured?.ShearModulusGpa / Fitted?.ShearModulusGpa) - 1;

    /// <summary>The soft porosity that the measured K implies, by how far its compliance is above the stiff limit.</summary>
    public double? SoftPorosity { get; init; }

    /// <summary>The soft porosity of Shapiro's model.</summary>
    public double? FittedSoftPorosity { get; init; }

    /// <summary>The lab's dry rock (measured, or else fitted) with <c>--fluid</c>, at low frequency.</summary>
    public ElasticValues? Gassmann { get; init; }

    /// <summary>The same at high frequency, with liquid trapped in the soft pores.</summary>
    public ElasticValues? MavkoJizba { get; init; }

    /// <summary>The digital rock with the lab's soft porosity put back.</summary>
    public ElasticValues? Corrected { get; init; }

    /// <summary>The corrected digital rock with <c>--fluid</c>, at low frequency.</summary>
    public ElasticValues? CorrectedGassmann { get; init; }

    /// <summary>The same at high frequency.</summary>
    public ElasticValues? CorrectedMavkoJizba { get; init; }

    /// <summary>The errors of the measured K and G; NaN where the table states none. Not stored.</summary>
    internal Moduli ErrorsGpa { get; init; }

    /// <summary>Whether the row has both moduli, and takes part in Shapiro's fit.</summary>
    internal bool IsFitted => !Excluded && Measured is { BulkModulusGpa: not null, ShearModulusGpa: not null };
}

/// <summary>Moduli and velocities, as far as they are known.</summary>
/// <param name="BulkModulusGpa">K.</param>
/// <param name="ShearModulusGpa">G.</param>
/// <param name="VpKmS">The speed of compressional waves.</param>
/// <param name="VsKmS">The speed of shear waves.</param>
public sealed record ElasticValues(double? BulkModulusGpa, double? ShearModulusGpa, double? VpKmS, double? VsKmS)
{
    internal Moduli Moduli => new(BulkModulusGpa ?? double.NaN, ShearModulusGpa ?? double.NaN);

    internal static ElasticValues Of(Moduli moduli, double densityGCm3) =>
        new(Known(moduli.BulkGpa), Known(moduli.ShearGpa), Known(moduli.VpKmS(densityGCm3)), Known(moduli.VsKmS(densityGCm3)));

    /// <summary>Inside the analysis a missing value is NaN; in its results it is null.</summary>
    internal static double? Known(double value) => double.IsFinite(value) ? value : null;
}
