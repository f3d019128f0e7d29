namespace DigitalRock;

/// <summary>Static moduli and porosities from the strain of a sample, or from its porosity, under hydrostatic pressure.</summary>
public sealed record StrainResult
{
    /// <summary>The pressures from here up give the straight line of the stiff porosity.</summary>
    public double StiffAboveMpa { get; init; }

    /// <summary>The static K over those pressures.</summary>
    public double? StaticBulkModulusGpa { get; init; }

    /// <summary>The stiff porosity's line at zero pressure; null if the sample's porosity is unknown.</summary>
    public double? StiffPorosity { get; init; }

    /// <summary>The soft porosity at zero pressure, from an exponential through its measured values.</summary>
    public double? SoftPorosity { get; init; }

    /// <summary>The pressure over which that exponential falls by a factor e.</summary>
    public double? ClosingPressureMpa { get; init; }

    /// <summary>The standard error of each of those four.</summary>
    public StrainErrors StandardErrors { get; init; } = new();

    /// <summary>The tests of Shapiro's theory.</summary>
    public TheoryTests Tests { get; init; } = new();

    /// <summary>By rising pressure. A rig's dense record is averaged in steps.</summary>
    public IReadOnlyList<StrainPoint> Points { get; init; } = [];
}

/// <summary>The standard errors of a <see cref="StrainResult"/>, under the same names.</summary>
public sealed record StrainErrors
{
    /// <summary>Of the static K.</summary>
    public double? StaticBulkModulusGpa { get; init; }

    /// <summary>Of the stiff porosity.</summary>
    public double? StiffPorosity { get; init; }

    /// <summary>Of the soft porosity.</summary>
    public double? SoftPorosity { get; init; }

    /// <summary>Of the closing pressure.</summary>
    public double? ClosingPressureMpa { get; init; }

    /// <summary>Those behind the scatter of the porosity. With few, widen an interval by Student's t.</summary>
    public double? DegreesOfFreedom { get; init; }
}

/// <summary>The strain of a sample at one effective pressure, and what follows from it.</summary>
/// <param name="PressureMpa">The effective pressure.</param>
/// <param name="VolumetricStrain">Negative in compression.</param>
public sealed record StrainPoint(double PressureMpa, double VolumetricStrain)
{
    /// <summary>The tangent modulus, −dP/dε.</summary>
    public double? StaticBulkModulusGpa { get; init; }

    /// <summary>The total porosity; null if that at zero pressure is unknown.</summary>
    public double? Porosity { get; init; }

    /// <summary>The straight line through the porosities at the highest pressures, less the soft porosity that is left there.</summary>
    public double? StiffPorosity { get; init; }

    /// <summary>The measured soft porosity: total less stiff; null if they are.</summary>
    public double? SoftPorosity { get; init; }

    /// <summary>The soft porosity that the velocities predict.</summary>
    public double? PredictedSoftPorosity { get; init; }

    /// <summary>ΔC: the compressibility from the velocities at this pressure, less its stiff limit.</summary>
    public double? ExcessCompressibilityPerGpa { get; init; }
}

/// <summary>The five tests of Shapiro's theory. All but the second need velocities as well as strains.</summary>
public sealed record TheoryTests
{
    /// <summary>Test 1: R² of ΔC against the measured soft porosity; 1 in theory.</summary>
    public double? LinearRSquared { get; init; }

    /// <summary>Test 2: R² of an exponential through the measured soft porosity; 1 in theory.</summary>
    public double? ExponentialRSquared { get; init; }

    /// <summary>Test 3: the exponent of the soft porosity over that of ΔC; 1 in theory.</summary>
    public double? ExponentRatio { get; init; }

    /// <summary>Test 4: the slope of predicted against measured soft porosity, through the origin; 1 in theory.</summary>
    public double? PredictedOverMeasured { get; init; }

    /// <summary>Test 5: θ from the exponent of ΔC; equal to <see cref="DynamicTheta"/> in theory.</summary>
    public double? StaticTheta { get; init; }

    /// <summary>Test 5: θ from the slope of ΔC against the measured soft porosity.</summary>
    public double? DynamicTheta { get; init; }
}
