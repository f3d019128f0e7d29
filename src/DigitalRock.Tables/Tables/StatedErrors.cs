using System.Text.RegularExpressions;

namespace DigitalRock.Tables;

/// <summary>The uncertainties that a table gives: in the cells, as in 3.62 ± 0.02, or in a column of their own, such as "Vp error".</summary>
internal static partial class StatedErrors
{
    /// <summary>Whether a column is headed as the errors of another.</summary>
    public static bool AreIn(Column column) => ErrorWord().IsMatch(column.Name);

    /// <summary>The errors of some rows of a column, relative to their values; NaN where none is stated.</summary>
    public static double[] Relative(Table table, Column column, int[] rows)
    {
        // A column that says only "error" belongs to the one before it. Where samples side by side repeat a heading, errors follow their values.
        var near = table.Columns.Count(other => other.Name == column.Name) == 1 ? table.Columns
            : table.Columns.Skip(column.Index + 1).TakeWhile(other => other.Name != column.Name);
        string Subject(Column other) => HeadingText.Letters(ErrorWord().Replace(other.Name, ""));
        var own = near.FirstOrDefault(other => AreIn(other)
            && (Subject(other) == HeadingText.Letters(column.Name) || (Subject(other) == "" && other.Index == column.Index + 1)));
        var (from, to) = (Unit.Find(own?.UnitText ?? ""), Unit.Find(column.UnitText ?? ""));
        double scale = from is not null && from.Dimension == to?.Dimension ? from.To(to, 1) : 1;
        return Array.ConvertAll(rows, row => Math.Abs(
            InCell().Match(column.Text(row)) is { Success: true } cell && Numeral.TryParse(cell.Groups[1].Value, out double error)
                ? error / (cell.Groups[2].Success ? 100 : column.NumberOrNaN(row))
            : own is null ? double.NaN
            : own.NumberOrNaN(row) * (own.UnitText == "%" ? 0.01 : scale / column.NumberOrNaN(row))));
    }

    [GeneratedRegex(@"±|\+/-|(?<!\p{L})(err(ors?)?|sd|std(ev)?|uncertainty)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex ErrorWord();

    [GeneratedRegex(@"(?:±|\+/?-) ?([0-9.,]+) ?(%)?")]
    private static partial Regex InCell();
}
