using DigitalRock.Charts;

namespace DigitalRock;

/// <summary>The fields that were written. Strain and stress are in Voigt order, with engineering shears; tension is positive.</summary>
public sealed record FieldsResult
{
    /// <summary>The name of their file in the folder.</summary>
    public required string File { get; init; }

    /// <summary>The load case; null for a strain that was given by its entries.</summary>
    public FieldLoad? Load { get; init; }

    /// <summary>The strain that was applied.</summary>
    public required IReadOnlyList<double> MeanStrain { get; init; }

    /// <summary>The stress that it took.</summary>
    public required IReadOnlyList<double> MeanStressMpa { get; init; }

    /// <summary>Whether the solver reached the tolerance. If not, the fields must not be used.</summary>
    public bool Converged { get; init; }

    /// <summary>Null unless a report is written.</summary>
    internal (Drawing CutAway, Picture Slice)? Pictures { get; init; }

    /// <summary>The load, in words.</summary>
    internal string Strain => Load is { } load
        ? $"the {Json.Name(load.ToString())} strain"
        : $"the mean strain {string.Join(", ", MeanStrain.Select(Show.Brief))} (xx, yy, zz, yz, xz, xy)";

    internal IEnumerable<string> Warnings =>
        Converged ? [] : [$"The solve for {File} did not converge, so its fields must not be used. Raise --max-iterations."];
}
