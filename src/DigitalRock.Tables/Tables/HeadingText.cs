using System.Text.RegularExpressions;

namespace DigitalRock.Tables;

/// <summary>Finds the units in the text of a heading.</summary>
internal static partial class HeadingText
{
    // What brackets often hold, in lower case, that is no unit.
    private static readonly string[] Qualifiers = (
        "dry wet sat saturated brine water oil gas raw log logs core lab measured corrected total effective bulk helium axial radial vertical "
        + "horizontal parallel perpendicular fast slow mean avg average static dynamic loading unloading up down phi rho mu vp vs unitless "
        + "dimensionless none").Split(' ');

    /// <summary>The letters and digits alone, in lower case.</summary>
    public static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>
    /// Parts "Vp (km/s)", "Vp [km/s] dry", "Vp (dry, km/s)", "Vp / km/s" and "vp_km_s" into a name and a unit, perhaps an unknown one.
    /// </summary>
    public static (string Name, string? Unit) SplitUnit(string heading, Dimension? expected = null)
    {
        foreach (var bracket in Bracket().Matches(heading).Reverse())
        {
            string inside = bracket.Groups[1].Value.Trim();
            var (word, unit) = Unit.Find(inside, expected) is null ? SplitSuffix(inside, expected) : ("", inside);
            if (unit is not null || inside.Contains('/') || inside == "-")
            {
                var (before, after) = (heading[..bracket.Index].Trim(), heading[(bracket.Index + bracket.Length)..]);
                bool isScaled = Scale().IsMatch(word);
                return ($"{before} {(unit is null || isScaled ? "" : word)}{after}".Trim(), inside == "-" ? null : isScaled
                    ? inside
                    : unit ?? inside);
            }
        }
        return SplitSuffix(heading, expected);
    }

    /// <summary>The same for every unit in the text, the last first.</summary>
    public static (string Name, List<string> Units) SplitUnits(string heading)
    {
        List<string> units = [];
        while (SplitUnit(heading) is var (name, unit) && name != heading)
        {
            // "Vp in km/s" holds no inches.
            units.AddRange(unit is null or "in" ? [] : [unit]);
            heading = name;
        }
        return (heading, units);
    }

    /// <summary>
    /// What stands where a unit would, and is no name or usual word: "Vp (knots)", "Vp_km/h", "Strain x 10^-3". Null if nothing does.
    /// </summary>
    public static string? UnknownUnit(string heading) =>
        Bracket().Matches(heading).Select(bracket => bracket.Groups[1].Value.Trim())
            .LastOrDefault(inside => UnitLike().IsMatch(inside) && !Qualifiers.Contains(inside))
        ?? (Quotient().Match(heading) is { Success: true } quotient ? quotient.Groups[1].Value : null)
        ?? (Scale().Match(heading) is { Success: true } scale ? scale.Value.Trim() : null);

    /// <summary>A pressure at which a column was measured, as in "Vp @ 40 MPa": its number and its unit, as groups 1 and 2.</summary>
    public static Match? Condition(string heading) => NumberAndWord().Matches(heading)
        .FirstOrDefault(match => Unit.Find(match.Groups[2].Value) is { Dimension: Dimension.Pressure });

    public static string WithoutCondition(string heading) =>
        Condition(heading) is { } condition ? heading.Remove(condition.Index, condition.Length).Replace("()", "").Trim(' ', '_', '@') : heading;

    // A single letter is more likely a subscript, as in K_s, than a unit; a temperature has no such subscripts.
    private static (string Name, string? Unit) SplitSuffix(string heading, Dimension? expected)
    {
        for (int at = Math.Max(1, heading.Length - 24); at < heading.Length; at++)
        {
            string suffix = heading[at..];
            bool isLongEnough = suffix.Length > 1 || expected is Dimension.Temperature or Dimension.Permeability;
            bool isWord = heading[at - 1] is ' ' or '_' or ',' or '/' && suffix[0] != ' ' && isLongEnough;
            if (!(isWord || suffix == "%") || Unit.Find(suffix, expected) is not { } unit)
                continue;
            // The end of an unknown quotient, such as furlong/ms, is not its unit; nor is the sample's letter in "Vp C m/s" a prefix.
            bool isSplitWord = suffix is [_, ' ' or '_', ..] && Unit.Find(suffix[2..])?.Dimension == unit.Dimension;
            if (!isSplitWord && !(heading[at - 1] == '/' && Quotient().IsMatch(heading)))
                return (heading[..at].TrimEnd(' ', '_', ',', '/'), suffix);
        }
        return (heading, null);
    }

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]")]
    private static partial Regex Bracket();

    [GeneratedRegex(@"^(\p{Ll}\p{L}+[-0-9]*|.*[°^].*)$")]
    private static partial Regex UnitLike();

    [GeneratedRegex(@"[ _,](\p{Ll}{1,12}[23]?/\p{Ll}{1,3}[23]?)$")]
    private static partial Regex Quotient();

    [GeneratedRegex(@"(?<![\p{L}\d])([x×*] ?10+(\^?-?\d+)?|10(\^-?|-)\d+|1[eE][-+]?\d+|10[369]$)(?![\p{L}\d])")]
    private static partial Regex Scale();

    [GeneratedRegex(@"(?:(?<![\p{L}\d.,^]|\^-|\d[eE][-+]|\*\*)|(?<=^[Vv][PpSs]))(\d+(?:[.,p]\d+)?)[ _]?([A-Za-z]+(?:/cm2)?)(?![\p{L}\d/])")]
    private static partial Regex NumberAndWord();
}
