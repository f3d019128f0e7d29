using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace DigitalRock.Tables;

/// <summary>Numbers as people write them: 1234.5, 1234,5, 1,234.5, 1.234,5, 1 234,5, −1.2E3.</summary>
internal static partial class Numeral
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks =
        new HashSet<string>(StringComparer.OrdinalIgnoreCase)
        {
            "", "-", "--", "---", "–", "—", "?", "nan", "na", "n/a", "n.a.", "nd", "n.d.", "null", "none",
            "#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!",
        }.GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly SearchValues<char> Annotations = SearchValues.Create("±+*†‡§#([ᵃᵇᶜᵈ¹²³abcd");

    public static bool IsMissing(ReadOnlySpan<char> text) => MissingMarks.Contains(text);

    /// <summary>Whether a number is one that well logs, and their exports, write for null.</summary>
    public static bool IsUsualNull(double value) => value is -999 or -999.25 or -9999 or -9999.25 or -99999;

    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, out _);

    /// <summary>Whether the text is a number, alone or followed by a unit: 15%, 5 MPa.</summary>
    public static bool IsMeasure(string text) => IsNumber(text) || UnitAfter(text) is not null;

    public static string? UnitAfter(string text) =>
        NumberAndUnit().Match(text) is { Success: true } match && Unit.Find(match.Groups[1].Value) is not null
            ? match.Groups[1].Value
            : null;

    /// <summary>The mark in 1,234 or 1.234, which alone does not show whether it parts thousands or decimals.</summary>
    public static char? DoubtfulMark(ReadOnlySpan<char> text) =>
        text.Length is >= 5 and <= 8 && text[^4] is '.' or ',' && Doubtful().IsMatch(text) ? text[^4] : null;

    /// <summary>The decimal mark that the text shows beyond doubt, if it does.</summary>
    public static char? DecimalMark(ReadOnlySpan<char> text) =>
        (text = Bare(text)).LastIndexOfAny('.', ',') is >= 0 and var at && text.Count(text[at]) == 1 && DoubtfulMark(text) is null && IsNumber(text)
            ? text[at]
            : null;

    /// <summary>A number without its uncertainty or the mark of a footnote: 3.62 ± 0.02, 3.62(2), 3.62*. Other text stays as it is.</summary>
    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> text) =>
        text is [>= '0' and <= '9' or '-' or '−', _, ..] && text.ContainsAny(Annotations)
            && Annotated().Match(text.ToString()) is { Success: true } match
            ? text[..match.Groups[1].Length]
            : text;

    /// <summary>Reads a finite number. A doubtful mark is taken as decimal.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (TryPlain(text, out value))
            return true;
        text = Bare(text);
        if (text.Length is 0 or > 64 || !char.IsDigit(text[^1]))
            return false;
        Span<char> pointed = stackalloc char[text.Length];
        text.Replace(pointed, ',', '.');
        if (TryPlain(pointed, out value))
            return true;
        string plain = Plain(text.ToString());
        if (Grouped().Match(plain) is { Success: true } grouped)
            plain = plain.Replace(grouped.Groups[1].Value, "", StringComparison.Ordinal);
        return TryPlain(plain.Replace(',', '.'), out value);
    }

    /// <summary>The text with its typographic forms (full width, superscripts, no-break spaces, minus signs) made plain.</summary>
    public static string Plain(string text) =>
        Ascii.IsValid(text) ? text : string.Concat(Power().Replace(text, "10^").Select(letter => letter switch
        {
            >= '\uFF01' and <= '\uFF5E' => (char)(letter - 0xFEE0),
            '−' or '–' or '⁻' => '-',
            '⁰' or (>= '⁴' and <= '⁹') => (char)(letter - '⁰' + '0'),
            '¹' => '1',
            '²' => '2',
            '³' => '3',
            'µ' or 'μ' => 'u',
            '’' => '\'',
            _ => char.IsWhiteSpace(letter) ? ' ' : letter,
        }));

    /// <summary>Reads a finite number as programs write it.</summary>
    public static bool TryPlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    // A letter or a raised digit is a footnote only after decimals: 12a may be a sample, and 10³ a power.
    [GeneratedRegex(@"^([-−]?[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?)(?: ?\(?(?:±|\+/?-) ?[0-9.,]+ ?%?\)?| ?[(\[](?:[0-9.,]+|[a-z*])[)\]]| ?[*†‡§#ᵃᵇᶜᵈ]"
        + @"|(?<=[.,][0-9]+) ?[a-d¹²³])+$")]
    private static partial Regex Annotated();

    [GeneratedRegex("10(?=[⁻¹²³⁴-⁹])")]
    private static partial Regex Power();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([., '])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+−]?[0-9][0-9.,]*\s?([%\p{L}°].{0,11})$")]
    private static partial Regex NumberAndUnit();
}
