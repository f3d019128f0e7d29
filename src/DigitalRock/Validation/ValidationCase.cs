namespace DigitalRock.Validation;

/// <summary>How a computed value must stand to the expected one.</summary>
internal enum Relation { Equal, AtMost, AtLeast }

/// <summary>One computed value against theory.</summary>
/// <param name="Name">What is compared.</param>
/// <param name="Expected">The value, or the bound, from theory.</param>
/// <param name="Computed">The solver's value; NaN if it did not converge.</param>
/// <param name="Tolerance">The relative error that passes.</param>
/// <param name="Relation">Whether the expected value is one to meet, or a bound.</param>
internal sealed record ValidationCase(
    string Name, double Expected, double Computed, double Tolerance, Relation Relation = Relation.Equal)
{
    public double Error => (Computed / Expected) - 1;

    public bool Passed => Relation switch
    {
        Relation.AtMost => Error <= Tolerance,
        Relation.AtLeast => Error >= -Tolerance,
        _ => Math.Abs(Error) <= Tolerance,
    };
}

internal sealed record ValidationResult(string Device, IReadOnlyList<ValidationCase> Cases, IReadOnlyList<CavitySolve> Cavities)
{
    public bool Passed => Cases.All(check => check.Passed);
}
