using DigitalRock.Physics;

namespace DigitalRock;

/// <summary>How much one source of error could change K and G.</summary>
/// <param name="Source"><c>solver</c>, <c>boundary</c>, <c>threshold</c>, <c>resolution</c>, <c>sampling</c> or
/// <c>minerals</c>.</param>
/// <param name="Method">How the changes were found, or why they could not be.</param>
public sealed record ErrorTerm(string Source, string Method)
{
    /// <summary>The change of K, downward and upward; null if it could not be estimated.</summary>
    public Interval? BulkChangeGpa { get; init; }

    /// <summary>The same for G.</summary>
    public Interval? ShearChangeGpa { get; init; }

    /// <summary>Whether this is a bias, which adds in full. The other terms are scatter, and add in quadrature.</summary>
    public bool IsBias { get; init; }
}

/// <summary>
/// How far K and G may be from those of the rock that was scanned, and why. The ranges are not confidence intervals.
/// </summary>
/// <param name="BulkModulusGpa">The range of K, from all the terms that could be estimated.</param>
/// <param name="ShearModulusGpa">The range of G.</param>
/// <param name="Largest">The source that changes K and G most.</param>
/// <param name="Terms">Each source.</param>
/// <param name="NotCovered">What no term accounts for.</param>
public sealed record ErrorBudget(Interval BulkModulusGpa, Interval ShearModulusGpa, string Largest,
    IReadOnlyList<ErrorTerm> Terms, string NotCovered)
{
    internal static ErrorBudget Sum(Moduli result, IReadOnlyList<ErrorTerm> terms, bool hasContacts = false)
    {
        string[] missing = [.. terms.Where(term => term.BulkChangeGpa is null).Select(term => term.Source)];
        return new ErrorBudget(
            Range(result.BulkGpa, term => term.BulkChangeGpa),
            Range(result.ShearGpa, term => term.ShearChangeGpa),
            terms.MaxBy(term => term.BulkChangeGpa?.Reach + term.ShearChangeGpa?.Reach)!.Source,
            terms,
            (hasContacts
                ? "The stiffness given to the grain contacts is not covered, "
                    + "nor are cracks and pores too fine to leave a trace in the scan."
                : "Cracks, grain contacts and pores too fine to leave a trace in the scan are not covered. "
                    + "They can soften a rock by more than this range.")
            + (missing.Length > 0 ? $" Nor is the error from: {string.Join(", ", missing)}." : ""));

        Interval Range(double value, Func<ErrorTerm, Interval?> change) =>
            new(Math.Max(0, value - Total(term => -change(term)?.Low ?? 0)), value + Total(term => change(term)?.High ?? 0));

        double Total(Func<ErrorTerm, double> size) =>
            terms.Where(term => term.IsBias).Sum(size)
                + Math.Sqrt(terms.Where(term => !term.IsBias).Sum(term => size(term) * size(term)));
    }
}
