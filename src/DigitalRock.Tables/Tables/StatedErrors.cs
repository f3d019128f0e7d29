using System.Text.RegularExpressions;

namespace DigitalRock.Tables;

/// <summary>The uncertainties that a table gives: in the cells, as in 3.62 ± 0.02, or in a column of their own, such as "Vp error".</summary>
internal static partial class StatedErrors
{
    /// <summary>The error of each row of a column, relative to its value; NaN where none is stated.</summary>
    public static double[] Relative(Table table, Column column)
    {
        // A column that says only "error" belongs to the one before it.
        string Subject(Column other) => HeadingText.Letters(ErrorWord().Replace(other.Name, ""));
        var own = table.Columns.FirstOrDefault(other => ErrorWord().IsMatch(other.Name)
            && (Subject(other) == HeadingText.Letters(column.Name) || (Subject(other) == "" && other.Index == column.Index + 1)));
        var (from, to) = (Unit.Find(own?.UnitText ?? ""), Unit.Find(column.UnitText ?? ""));
        double scale = from is not null && from.Dimension == to?.Dimension ? from.To(to, 1) : 1;
        double[]? errors = own?.NumbersOrNaN();
        return [.. column.NumbersOrNaN().Select((value, row) => Math.Abs(
            InCell().Match(column.Text(row)) is { Success: true } cell && Numeral.TryParse(cell.Groups[1].Value, out double error)
                ? error / (cell.Groups[2].Success ? 100 : value)
            : errors is null ? double.NaN
            : own!.UnitText == "%" ? errors[row] / 100 : errors[row] * scale / value))];
    }

    [GeneratedRegex(@"±|\+/-|(?<!\p{L})(err(ors?)?|sd|std(ev)?|uncertainty)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex ErrorWord();

    [GeneratedRegex(@"(?:±|\+/?-) ?([0-9.,]+) ?(%)?")]
    private static partial Regex InCell();
}
