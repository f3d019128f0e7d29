using System.Text.Json.Serialization;

namespace DigitalRock;

/// <summary>
/// Shapiro's model for one sample on one loading branch. A parameter that the data cannot determine is null, and
/// <see cref="Undetermined"/> says why.
/// </summary>
public sealed record LabFit : LabParameters
{
    private const int AfterParameters = 1;

    /// <summary>The sample's name; the file's, if the table names none.</summary>
    public required string Sample { get; init; }

    /// <summary><c>loading</c>, <c>unloading</c>, <c>loading 2</c> and so on, or the table's own word.</summary>
    public required string Branch { get; init; }

    /// <summary>Whether the pores held a liquid. Soft porosity and θ belong to the dry rock, and are then null.</summary>
    public bool IsSaturated { get; init; }

    /// <summary>The porosity at zero pressure, if it is known.</summary>
    public double? Porosity { get; init; }

    /// <summary>The bulk density, if it is known.</summary>
    public double? DensityGCm3 { get; init; }

    /// <summary>The standard error of each parameter.</summary>
    [JsonPropertyOrder(AfterParameters)]
    public LabErrors StandardErrors { get; init; } = new();

    /// <summary>The root mean square of the relative residuals in K and G, over the points that were fitted.</summary>
    [JsonPropertyOrder(AfterParameters)]
    public double? Misfit { get; init; }

    /// <summary>What could not be determined, and why.</summary>
    [JsonPropertyOrder(AfterParameters)]
    public IReadOnlyList<string> Undetermined { get; init; } = [];

    /// <summary>The empirical law for Vp.</summary>
    [JsonPropertyOrder(AfterParameters)]
    public VelocityLaw? VpLaw { get; init; }

    /// <summary>The empirical law for Vs.</summary>
    [JsonPropertyOrder(AfterParameters)]
    public VelocityLaw? VsLaw { get; init; }

    /// <summary>The digital rock against these measurements, if there is one.</summary>
    [JsonPropertyOrder(AfterParameters)]
    public LabComparison? Comparison { get; init; }

    /// <summary>Each row that holds velocities or moduli, in the table's order.</summary>
    [JsonPropertyOrder(AfterParameters)]
    public IReadOnlyList<LabPoint> Points { get; init; } = [];

    /// <summary>
    /// The same rows fitted with two sets of soft pores, with their own predictions and comparison; null unless the data demand it, as
    /// those of cracked rocks do.
    /// </summary>
    [JsonPropertyOrder(AfterParameters)]
    public LabFit? TwoClosingPressures { get; init; }

    /// <summary>What the strains give, or the porosities against pressure, if the table has them.</summary>
    [JsonPropertyOrder(AfterParameters)]
    public StrainResult? Strain { get; init; }

    /// <summary>The same sample and branch with liquid in its pores, if it was measured both ways.</summary>
    [JsonPropertyOrder(AfterParameters)]
    public LabFit? Saturated { get; init; }

    /// <summary>The model's predictions at close steps up to the highest pressure, for plots. Not stored.</summary>
    internal IReadOnlyList<LabPoint> Curve { get; init; } = [];

    /// <summary>Why there is no model, if there were moduli for one. Not stored.</summary>
    internal string? Failure { get; init; }

    /// <summary>Why some parameters are null, if it is that they would be extrapolated. Not stored.</summary>
    internal string? Extrapolated { get; init; }

    /// <summary>The pressures of the rows that are smooth, but far from one exponential through the others. Not stored.</summary>
    internal IReadOnlyList<double> MisfitsMpa { get; init; } = [];

    /// <summary>The model that follows the data best.</summary>
    internal LabFit Best => TwoClosingPressures ?? this;

    /// <summary>The sample, with its branch and state where they are not the usual ones.</summary>
    internal string Title => Sample + (Branch == "loading" ? "" : $", {Branch}") + (IsSaturated ? ", saturated" : "");
}

/// <summary>What filled the pores of a lab sample.</summary>
public enum LabState
{
    /// <summary>Air, another gas, or nothing.</summary>
    Dry,

    /// <summary>A liquid.</summary>
    Saturated,
}
