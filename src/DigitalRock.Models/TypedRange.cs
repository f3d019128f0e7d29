using DigitalRock.Tables;

namespace DigitalRock.Models;

/// <summary>Two numbers that a user gave as <c>MIN:MAX</c>, in either order, and all between them.</summary>
internal readonly record struct TypedRange(double Min, double Max)
{
    /// <summary>Reads one; <paramref name="form"/> says in a message what <paramref name="flag"/> takes.</summary>
    public static TypedRange Parse(string text, string flag, string form) =>
        text.Split(':') is [var first, var second] && Numeral.TryPlain(first, out double one) && Numeral.TryPlain(second, out double other)
            ? new(Math.Min(one, other), Math.Max(one, other))
            : throw new InputException($"{flag} takes {form}; not '{text}'.");

    public bool Holds(double value) => value >= Min && value <= Max;

    public override string ToString() => FormattableString.Invariant($"{Min} to {Max}");
}
