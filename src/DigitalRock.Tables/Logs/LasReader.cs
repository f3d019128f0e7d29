using System.Text.RegularExpressions;
using DigitalRock.Tables;

namespace DigitalRock.Logs;

/// <summary>Reads well logs in LAS 1.2, 2.0 and 3.0 (Canadian Well Logging Society), wrapped or not.</summary>
internal sealed partial class LasReader
{
    private static readonly string[] DataItems = ["STRT", "STOP", "STEP", "NULL"];

    private readonly string path;
    private readonly Dictionary<char, List<LasItem>> sections = "VWCP".ToDictionary(letter => letter, _ => new List<LasItem>());
    private readonly List<string> other = [], warnings = [];
    private readonly Dictionary<double, int> undeclaredNulls = [];

    private LasReader(string path) => this.path = path;

    private bool IsVersion3 => Number('V', "VERS") >= 3;

    /// <summary>The log in a file; null unless it begins, after any comments, with a section's tilde.</summary>
    public static WellLog? Read(byte[] bytes, string path)
    {
        // As File.ReadAllText decodes, but a pipe can be read only once.
        using StreamReader start = new(new MemoryStream(bytes)), whole = new(new MemoryStream(bytes));
        while (start.ReadLine() is { } line)
        {
            if (line.AsSpan().TrimStart() is [not '#' and var first, ..])
                return first == '~' ? Parse(whole.ReadToEnd(), path) : null;
        }
        return null;
    }

    /// <summary>The path is for messages.</summary>
    public static WellLog Parse(string text, string path) => new LasReader(path).Read(text.ReplaceLineEndings("\n").TrimEnd('\0', '\u001A'));

    private WellLog Read(string text)
    {
        var (data, firstLine) = ReadHeader(text);
        double version = Number('V', "VERS");
        if (data < 0)
            throw new InputException($"{path} has no ~A section, which holds the data. Export the log again.");
        if (sections['C'].Count == 0)
            throw new InputException($"{path} has no curves in a ~C section. Export the log again.");

        var curves = Distinct(sections['C']);
        var table = Table.Of(
            path, ReadData(text.AsSpan(data), firstLine, curves.Count), [.. curves.Select(curve => curve.Mnemonic)],
            [.. curves.Select(curve => curve.Unit.Equals("unitless", StringComparison.OrdinalIgnoreCase) ? "" : curve.Unit)]);
        warnings.AddRange(undeclaredNulls.Select(found => FormattableString.Invariant(
            $"{path}: {found.Value} values are {found.Key}, which its header does not declare as null. They were read as null.")));
        CheckEnd(table);

        // LAS 1.2 writes a well item's value after the colon, where 2.0 has the description.
        var well = sections['W'].Where(item => !DataItems.Contains(item.Mnemonic, StringComparer.OrdinalIgnoreCase))
            .Select(item => version < 2 ? item with { Value = item.Description, Description = item.Value } : item);
        return new(new LasHeader([.. well], sections['P'], other), curves, table, warnings);
    }

    // Gives where the data start, as an offset and a line; the offset is −1 if they never do.
    private (int Offset, int Line) ReadHeader(string text)
    {
        var (section, number) = (' ', 0);
        foreach (var range in text.AsSpan().Split('\n'))
        {
            number++;
            switch (text[range].Trim())
            {
                case "" or ['#', ..]:
                    break;
                case ['~', .. var title]:
                    section = SectionOf(title.ToUpperInvariant());
                    if (section == 'A')
                        return (range.End.Value, number);
                    break;
                case var line when section == 'O':
                    other.Add(line);
                    break;
                case var line when sections.TryGetValue(section, out var items):
                    string bare = IsVersion3 ? FormatAndLinks().Replace(line, "") : line;
                    items.Add(Item(bare, valueFollowsColon: section == 'W' && Number('V', "VERS") < 2));
                    break;
            }
        }
        return (-1, number);
    }

    // LAS 3.0 holds tables of cores, tops and tests beside the log, in sections such as ~Core_Definition.
    private char SectionOf(string title) => (IsVersion3 ? title.Split(' ', '|', '[')[0].Split('_') : []) switch
    {
        ["LOG", "DEFINITION"] => 'C',
        ["LOG", "PARAMETER"] => 'P',
        ["LOG", "DATA"] => 'A',
        [_, .., "DEFINITION" or "PARAMETER" or "DATA"] or ["CORE"] => ' ',
        _ => title.FirstOrDefault(),
    };

    // The standard's delimiters are the first dot, the first blank after it, and the last colon. Each may be missing.
    private static LasItem Item(string line, bool valueFollowsColon)
    {
        int colon = valueFollowsColon ? line.IndexOf(':') : line.LastIndexOf(':');
        var parts = BeforeColon().Match(colon < 0 ? line : line[..colon]).Groups;
        return new(parts[1].Value.Trim(), Unit.Restored(parts[2].Value), parts[3].Value.Trim(), colon < 0 ? "" : line[(colon + 1)..].Trim());
    }

    private List<LasItem> Distinct(List<LasItem> curves)
    {
        HashSet<string> taken = new(curves.Select(curve => curve.Mnemonic), StringComparer.OrdinalIgnoreCase);
        Dictionary<string, int> seen = new(StringComparer.OrdinalIgnoreCase) { [""] = 1 };
        List<string> renamed = [];
        var distinct = curves.ConvertAll(curve =>
        {
            if (seen.TryAdd(InputFile.RequireUtf8(curve.Mnemonic, $"{path}: "), 1))
                return curve;
            string name;
            do
                name = $"{(curve.Mnemonic == "" ? "UNNAMED" : curve.Mnemonic)}_{++seen[curve.Mnemonic]}";
            while (!taken.Add(name));
            renamed.Add(name);
            return curve with { Mnemonic = name };
        });
        if (renamed.Count > 0)
            warnings.Add($"{path}: the name of {renamed.Count} of the curves is repeated or missing. They are called {string.Join(", ", renamed)}.");
        return distinct;
    }

    private SheetGrid ReadData(ReadOnlySpan<char> text, int line, int curves)
    {
        bool wrapped = Value('V', "WRAP").Equals("YES", StringComparison.OrdinalIgnoreCase);
        string delimiter = Value('V', "DLM").ToUpperInvariant();
        // Only in LAS 3.0 may a value be empty, or hold blanks without quotation marks.
        bool isExact = IsVersion3 && delimiter is "COMMA" or "TAB";
        string separators = isExact ? delimiter == "TAB" ? "\t" : "," : delimiter == "COMMA" ? ", \t" : " \t";
        var (nullText, declaredNull) = (Value('W', "NULL"), Number('W', "NULL"));
        var grid = new SheetGrid(text.Length);
        int filled = 0, start = 0;
        foreach (var range in text.Split('\n'))
        {
            var values = isExact ? text[range].Trim(' ') : text[range].Trim();
            if (values is ['~', ..] && IsVersion3 && SectionOf(values[1..].ToString().ToUpperInvariant()) != 'A')
                break;
            if (values is ['~', ..])
                throw new InputException(
                    $"{path}, line {line}: a section follows the data. Keep one log to a file, with ~A last.");
            start = filled == 0 ? line : start;
            line++;
            if (values.Trim() is [] or ['#', ..])
                continue;
            if (values.Contains('\uFFFD'))
                InputFile.RequireUtf8(values.ToString(), $"{path}, line {line - 1}: ");
            for (bool more = true; more;)
            {
                var value = Next(ref values, separators);
                grid.Add(filled++ > 0 && (value.SequenceEqual(nullText) || IsNull(value, declaredNull)) ? "" : value);
                bool mayBeEmpty = isExact && filled < curves && !values.IsEmpty;
                values = mayBeEmpty ? values[1..].TrimStart(' ') : values.TrimStart(separators);
                more = mayBeEmpty || !values.IsEmpty;
            }
            if (filled > curves || (filled < curves && !wrapped))
                throw Miscounted();
            if (filled == curves)
            {
                grid.EndRow(start);
                filled = 0;
            }
        }
        return filled > 0 ? throw Miscounted()
            : grid.RowCount == 0 ? throw new InputException($"{path} has no data under ~A. Export the log again.") : grid;

        InputException Miscounted() =>
            new($"{path}, line {start}: this depth step has {filled} values, but ~C names {curves} curves. "
            + "Check that the file is whole, that blanks part all its values, and that its WRAP line is right.");
    }

    // Takes the first value off a line. Text in quotation marks may hold separators.
    private static ReadOnlySpan<char> Next(ref ReadOnlySpan<char> values, string separators)
    {
        int closing = values is ['"' or '\'', ..] ? values[1..].IndexOf(values[0]) : -1;
        int end = closing >= 0 ? closing + 2 : values.IndexOfAny(separators) is >= 0 and var at ? at : values.Length;
        var value = values[..end];
        values = values[end..];
        // A log has no thousands separator, so a comma is a decimal mark.
        return closing >= 0 ? value[1..^1] : value.Contains(',') ? value.ToString().Replace(',', '.') : value.TrimEnd(' ');
    }

    private bool IsNull(ReadOnlySpan<char> cell, double declaredNull)
    {
        // What C programs print for a number that is none: (null), -1.#IND, 1.#INF. Fortran prints stars for one that is too wide.
        if (cell is "(null)" || !cell.ContainsAnyExcept('*') || cell.Contains(".#", StringComparison.Ordinal))
            return true;
        if ((cell[0] != '-' && declaredNull < 0) || !Numeral.TryParse(cell, out double value))
            return false;
        bool undeclared = value != declaredNull && Numeral.IsUsualNull(value);
        if (undeclared)
            undeclaredNulls[value] = undeclaredNulls.GetValueOrDefault(value) + 1;
        return undeclared || value == declaredNull;
    }

    // A file cut off at the end of a line shows it only here.
    private void CheckEnd(Table table)
    {
        string last = table.Cell(table.RowCount - 1, 0).ToString();
        if (Numeral.TryParse(last, out double depth)
            && Math.Abs(depth - Number('W', "STOP")) > double.MaxNumber(0.01, Math.Abs(Number('W', "STEP")) / 2))
            warnings.Add($"{path} ends at {last}, but its header says STOP {Value('W', "STOP")}. It may be cut short.");
    }

    private string Value(char section, string mnemonic) =>
        sections[section].Find(item => item.Mnemonic.Equals(mnemonic, StringComparison.OrdinalIgnoreCase))?.Value ?? "";

    private double Number(char section, string mnemonic) =>
        Numeral.TryParse(Value(section, mnemonic), out double value) ? value : double.NaN;

    [GeneratedRegex(@"^([^.]*)\.?(\S*)(.*)$", RegexOptions.Singleline)]
    private static partial Regex BeforeColon();

    [GeneratedRegex(@"\{[^{}]*\}|\|[^|:]*$")]
    private static partial Regex FormatAndLinks();
}
