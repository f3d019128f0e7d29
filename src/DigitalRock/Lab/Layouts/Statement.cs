using System.Text.RegularExpressions;
using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>Something that a sheet says outside the columns in use: another column, a note, or one quantity of a note.</summary>
/// <param name="Place">What to call it in a message.</param>
/// <param name="Words">Its heading or its text.</param>
/// <param name="Source">Its values, if it has any. A note's stands for every row.</param>
/// <param name="Applies">Whether it is known to speak of these rows. If not, it can raise a doubt, but never settle one.</param>
internal sealed partial record Statement(string Place, string Words, SourceColumn? Source, bool Applies)
{
    private const int MostCells = 200;

    /// <summary>The role that it plainly has: its words name that role, and add nothing that could make it something else.</summary>
    public Role? PlainRole =>
        Applies && Source?.Heading is { Role: { } role } heading && Neutral().Replace(heading.Tag, "").Trim() == "" ? role : null;

    /// <summary>How a user names it in <c>--column</c>; null for a note.</summary>
    public int? Number => Source is { IsConstant: false } ? Source.Column.Index + 1 : null;

    /// <summary>What it says of saturation, if it is a note.</summary>
    public StatedSaturation Saturation => SaturationWords.Of(Words);

    /// <summary>An unused column, and what its cells of text say.</summary>
    public static IEnumerable<Statement> Of(SourceColumn source, int[] rows)
    {
        string place = $"column '{source.Column.Header}'", heading = string.Join(' ', source.Column.Stack);
        string[] cells = [.. rows.Select(source.Column.Text).Where(cell => !Numeral.IsMissing(cell)).Distinct().Take(MostCells)];
        // Under "Sw", each number is a statement of its own.
        bool areWords = !source.Column.IsNumeric || (source.Heading.Role is null or { Quantity: null } && SaturationWords.IsTopic(heading));
        return cells.Length == 0 ? [] :
        [
            .. areWords ? cells.SelectMany(cell => Of($"{heading}: {cell}", "", applies: false, $"'{cell}' in {place}")) : [],
            new(place, source.Column.IsNumeric && !areWords ? heading : "", source, Applies: true),
        ];
    }

    /// <summary>A note as a whole, and each quantity in it: "Density (g/cm3), 2.15", "Measured at a pore pressure of 10 MPa; 20 °C".</summary>
    public static IEnumerable<Statement> Of(string note, string path, bool applies, string? place = null)
    {
        place ??= $"the note '{(note.Length > 80 ? note[..80] + "…" : note)}'";
        note = Pages().Replace(note, "");
        // A footnote speaks of the rows that bear its mark.
        applies &= note is not ['*' or '†' or '‡', ..];
        yield return new(place, note, null, applies);
        string plain = CommaBeforeWord().Replace(Numeral.Plain(note), comma => Unit.Find(comma.Groups[1].Value) is null ? comma.Value : " ");
        foreach (string clause in ClauseEnd().Split(plain))
        {
            var numbers = NumberAndUnit().Matches(clause);
            foreach (Match number in numbers.Take(8))
            {
                var (value, after) = (number.Groups[1], number.Groups[2]);
                bool isUnit = after.Value.TrimEnd('.') is var text && (Unit.Find(text) is not null || text.Contains('/'));
                string key = clause.Remove(value.Index, isUnit ? number.Length : value.Length).Trim(' ', ':', '=', '.');
                var source = SourceColumn.Constant(path, null, key, value.Value, isUnit ? after.Value.TrimEnd('.') : "");
                yield return new(place, key, source, applies && numbers.Count == 1);
            }
        }
    }

    /// <summary>The lines of a block of keys and values, whether each value stands beside its key or under it.</summary>
    public static IEnumerable<string> Lines(string[][] rows)
    {
        string[]? keys = null;
        foreach (var (index, row) in rows.Index())
        {
            bool IsOver(string[] some, string[] values) => some.Length == values.Length && some.Length > 1 && !some.Any(Numeral.IsMeasure)
                && some.Zip(values).Any(pair => Numeral.IsMeasure(pair.Second) && Heading.OfKey(pair.First).Role?.Quantity is not null);
            if (index + 1 < rows.Length && IsOver(row, rows[index + 1]))
            {
                keys = row;
                continue;
            }
            keys = keys is not null && IsOver(keys, row) ? keys : null;
            foreach (string[] cells in keys?.Zip(row, (key, value) => new[] { key, value }) ?? [row])
                yield return Line(cells);
        }
    }

    /// <summary>A row of cells as one note.</summary>
    public static string Line(string[] cells) =>
        cells is [var key, var name] && Column.IsSampleHeading(key) && !key.EndsWith(':') ? $"{key}: {name}"
        : string.Concat(cells.Select((cell, i) => (i == 0 ? "" : Numeral.IsMeasure(cell) || cells[i - 1] is [.., ':' or '='] ? " " : ", ") + cell));

    /// <summary>Its numbers as a quantity; as they stand if it names no unit, and none if it names that of something else.</summary>
    public double[] Values(Quantity quantity) => Source?.Values(quantity) ?? [];

    [GeneratedRegex(@"\b(a|an|(?i:the|is|was|were|with|all|to|note|const(ant)?|held|kept|maintained|fixed|applied|throughout|tests?|tested"
        + @"|measurements?|made|samples?|plugs?|cores?|rock|specimens?|apparent|geometric|envelope|average|mean|initial"
        + @"|open|connected|effective|helium|he))\b")]
    private static partial Regex Neutral();

    // In a citation, pp is no pore pressure.
    [GeneratedRegex(@"\bpp\.? ?\d+ ?[-–] ?\d+(?![\d ]*\p{L})")]
    private static partial Regex Pages();

    [GeneratedRegex(@", (?=([^\s,:]+))")]
    private static partial Regex CommaBeforeWord();

    [GeneratedRegex(@";|[,.] (?!\d)|,(?=\p{L})| and ")]
    private static partial Regex ClauseEnd();

    [GeneratedRegex(@"(?<![\p{L}\d.,^*]|\p{L}-)((?:\d{1,3}(?:[, ]\d{3})+(?!\d)|\d+)(?:[.,]\d+)?(?:[eE][-+]?\d+)?(?: ?(?:±|\+/-) ?[\d.,]+)?)"
        + @" ?([%\p{L}°][^\s,;()]*)?")]
    private static partial Regex NumberAndUnit();
}
