using System.Text.RegularExpressions;
using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>Rows of a lab table that stand under the same headings and the same titles.</summary>
/// <param name="Table">The table.</param>
/// <param name="Rows">Which of its rows.</param>
/// <param name="Titles">The lines above them that may name their sample, their state or their wave.</param>
/// <param name="Sources">The table's columns, read under those titles.</param>
internal sealed partial record Block(Table Table, int[] Rows, string[] Titles, SourceColumn[] Sources)
{
    private const int MostWordsOfTitle = 6;

    /// <summary>The remarks among the rows that it begins with.</summary>
    public RemarkRow[] Opening { get; private init; } = [];

    /// <summary>The measurements; or, in a table with no other, a porosity that changes.</summary>
    public SourceColumn[] Measured => Sources.Any(source => source.IsMeasurement) ? [.. Sources.Where(source => source.IsMeasurement)]
        : [.. Sources.Where(source => source.Role == Role.Porosity && source.Column.IsNumeric && IsSeries(source.Column.Numbers()))];

    public bool IsUnderPressure => Measured.Any(source => source.Column.IsNumeric)
        && Sources.Any(source => source.IsLoad || (source.IsMeasurement && source.Pressure is not null));

    /// <summary>Whether a column names its samples.</summary>
    public bool HasNames => Sources.Any(source => source.Role == Role.Sample && Rows.Any(row => source.Column.Text(row) != ""));

    /// <summary>The sample that the titles name, "Plug A" sooner than a phrase and that sooner than a sentence; null if they name none.</summary>
    public string? Name =>
        Titles.Select(title => SampleNote().Match(title)).LastOrDefault(match => match.Success)?.Groups[1].Value
        ?? Titles.Where(title => !GivesValue(title))
            .OrderBy(title => Column.IsSampleHeading(title.Split(' ')[0])).ThenBy(IsShort).Select(title => Heading.OfTitle(title).Tag)
            .LastOrDefault(tag => tag != "");

    /// <summary>What the last title to name a state plainly says; null if none does.</summary>
    public bool? IsSaturated => Titles.Select(title => SaturationWords.Of(title).IsSaturated()).LastOrDefault(said => said is not null);

    public string? Branch => Titles.Where(IsShort).Select(title => Heading.OfTitle(title).Branch).LastOrDefault(branch => branch is not null);

    /// <summary>Whether porosities take enough values to be a measurement against pressure.</summary>
    public static bool IsSeries(IEnumerable<double> porosities) => porosities.Where(porosity => porosity >= 0).Distinct().Skip(3).Any();

    public int Line(Index row) => Table.Line(Rows[row]);

    /// <summary>A table's rows, cut at the remarks that begin another sample or state, and parted by a column that names the wave.</summary>
    /// <param name="table">The table.</param>
    /// <param name="sheet">The name of its sheet.</param>
    /// <param name="above">Rows of keys and values that stand apart above it.</param>
    /// <param name="choices">What the user has said.</param>
    public static List<Block> Of(Table table, string sheet, IEnumerable<string[]> above, ColumnChoices choices)
    {
        Dictionary<string, SourceColumn[]> read = [];
        Block Under(IEnumerable<int> rows, string[] titles)
        {
            string? title =
                titles.Prepend(sheet).LastOrDefault(line => Heading.OfTitle(line) is { Role: not null, IsDerived: false } or { Condition: not null });
            return new(table, [.. rows], titles, read.TryGetValue(title ?? "", out var known)
                ? known
                : read[title ?? ""] = SourceColumns.Of(table, title, choices));
        }

        string[] captions = [.. Statement.Lines([.. above, .. table.Captions])];
        var whole = Under([], captions);
        var starts = Starts(whole).ToArray();
        int[] ends = [.. starts.Skip(1).Select(start => start.Row), table.RowCount];
        var waves = whole.Sources.Any(source => source.IsMeasurement)
            ? null
            : table.Columns.FirstOrDefault(column => NamesWaves(column, table.RowCount));
        return
        [
            .. from part in starts.Zip(ends)
               let shared = captions.Where(line => part.First.Row == 0 || GivesValue(line))
               let titles = shared.Concat(part.First.Remarks.Select(remark => Statement.Line(remark.Cells))).ToArray()
               from rows in Enumerable.Range(part.First.Row, part.Second - part.First.Row).GroupBy(row => waves?.Text(row))
               select Under(rows, rows.Key is null
                   ? titles
                   : [.. titles, rows.Key is [_] ? $"V{rows.Key}" : rows.Key]) with { Opening = part.First.Remarks },
        ];
    }

    // A remark begins a block if it names a state, a branch or a wave; or if the table begins with one too; or if the pressure starts again
    // and no column names the samples.
    private static IEnumerable<(int Row, RemarkRow[] Remarks)> Starts(Block whole)
    {
        var remarks =
            whole.Table.RemarkRows.Where(line => line.Row < whole.Table.RowCount && !Table.IsSummary(line.Cells[0])).ToLookup(line => line.Row);
        yield return (0, [.. remarks[0]]);
        bool mayName = remarks.Count > 0 && !whole.Sources.Any(source => source.Role == Role.Sample && source.Column.Filled.Any());
        double[]? pressures = mayName
            ? whole.Sources.FirstOrDefault(source => source.IsLoad && source.Column.IsNumeric)?.Column.Numbers()
            : null;
        int start = 0;
        foreach (var lines in remarks.Where(lines => lines.Key > 0))
        {
            int row = lines.Key;
            var titled = whole with { Titles = [.. lines.Select(line => Statement.Line(line.Cells))] };
            double before = pressures?[start..row].LastOrDefault(double.IsFinite, double.NaN) ?? double.NaN;
            bool startsAgain = pressures is not null && Math.Abs(pressures[row] - pressures[start]) < Math.Abs(pressures[row] - before);
            if (startsAgain || (remarks[0].Any(line => !line.IsComment) && lines.Any(line => !line.IsComment)) || titled.IsSaturated is not null
                || titled.Branch is not null || titled.Titles.Any(title => IsShort(title) && Heading.OfTitle(title).Role is not null))
                yield return (start = row, [.. lines]);
        }
    }

    private static bool IsShort(string title) => title.Split(' ').Length <= MostWordsOfTitle && !title.Contains(':');

    private static bool NamesWaves(Column column, int rows) => Enumerable.Range(0, rows).Select(column.Text)
        .All(text => text is "P" or "S" || Heading.OfTitle(text) is { Role: not null, Tag: "" });

    private static bool GivesValue(string title) =>
        title.Any(char.IsDigit) && Statement.Of(title, "", applies: true)
            .Any(statement => statement.PlainRole is { Quantity: not null, IsMeasurement: false });

    [GeneratedRegex(@"^(?:sample|specimen|plug|core)(?: ?(?:id|name|no\.?))?\s*[:=]\s*(.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex SampleNote();
}
