using System.Text.Json.Serialization;

namespace DigitalRock;

/// <summary>The parameters of Shapiro's model: their values in a <see cref="LabFit"/>, or their standard errors.</summary>
public abstract record LabParameters
{
    /// <summary>K with the soft pores closed.</summary>
    public double? StiffBulkModulusGpa { get; init; }

    /// <summary>G with the soft pores closed.</summary>
    public double? StiffShearModulusGpa { get; init; }

    /// <summary>1/D, over which the soft porosity falls by a factor e.</summary>
    public double? ClosingPressureMpa { get; init; }

    /// <summary>The soft porosity at zero pressure.</summary>
    public double? SoftPorosity { get; init; }

    /// <summary>The stress sensitivity of K.</summary>
    public double? Theta { get; init; }

    /// <summary>The stress sensitivity of G.</summary>
    public double? ShearTheta { get; init; }

    /// <summary>In <see cref="LabFit.TwoClosingPressures"/>, the higher closing pressure; those above are then of the lower.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? SecondClosingPressureMpa { get; init; }

    /// <summary>The soft porosity, at zero pressure, of the pores that close over it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? SecondSoftPorosity { get; init; }

    /// <summary>The stress sensitivity of G to those pores.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? SecondShearTheta { get; init; }

    /// <summary>The linear term of 1/K, with <c>--linear-term</c>.</summary>
    public double? BulkSlopePerGpaMpa { get; init; }

    /// <summary>The linear term of 1/G, with <c>--linear-term</c>.</summary>
    public double? ShearSlopePerGpaMpa { get; init; }
}

/// <summary>The standard errors of the parameters of a <see cref="LabFit"/>, under the same names.</summary>
public sealed record LabErrors : LabParameters
{
    /// <summary>Those behind the scatter of each modulus. With few, widen an interval by Student's t.</summary>
    public double? DegreesOfFreedom { get; init; }
}

/// <summary>V = A + k·P − B·exp(−D·P), or the standard errors of its parameters.</summary>
/// <param name="AKmS">A, the velocity with the soft pores closed, at zero pressure.</param>
/// <param name="KKmSPerMpa">k, the linear rise.</param>
/// <param name="BKmS">B, what the soft pores take off at zero pressure.</param>
/// <param name="DPerMpa">D, the exponent.</param>
public sealed record VelocityLaw(double AKmS, double KKmSPerMpa, double BKmS, double DPerMpa)
{
    /// <summary>The standard error of each parameter.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public VelocityLaw? StandardErrors { get; init; }

    /// <summary>The root mean square of the relative residuals.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Misfit { get; init; }

    /// <summary>The velocity at an effective pressure.</summary>
    public double VelocityKmS(double pressureMpa) => AKmS + (KKmSPerMpa * pressureMpa) - (BKmS * Math.Exp(-DPerMpa * pressureMpa));
}
