using DigitalRock.Logs;
using DigitalRock.Tables;

namespace DigitalRock.Models;

/// <summary>A table or a well log that a model takes columns from.</summary>
/// <param name="Table">Its columns.</param>
/// <param name="Log">The rest of it, if it is a LAS file.</param>
/// <param name="Null">A value that the user says stands for null in it.</param>
internal sealed record DataFile(Table Table, WellLog? Log, double? Null)
{
    private static readonly string[] DepthNames = ["DEPTH", "DEPT", "MD", "TVD", "TVDSS"];

    public IReadOnlyList<string> Warnings => Log?.Warnings ?? Table.Notes;

    /// <summary>Which column is depth, or −1.</summary>
    public int DepthColumn => Log is not null ? 0
        : Table.Columns.ToList().FindIndex(column => DepthNames.Contains(column.Name, StringComparer.OrdinalIgnoreCase));

    /// <summary>Reads a file by what it holds, whatever its extension.</summary>
    public static DataFile Read(string path, string? sheet, double? nullValue)
    {
        byte[] bytes = InputFile.Bytes(path);
        var log = sheet is null ? LasReader.Read(bytes, path) : null;
        return new(log?.Table ?? Table.Read(bytes, path, sheet), log, nullValue);
    }

    /// <summary>A column in a measure's unit.</summary>
    /// <param name="column">One of this file's.</param>
    /// <param name="unit">The unit that the user says it is in, which overrides the file's.</param>
    /// <param name="key">The key that it is given for.</param>
    /// <param name="measure">The unit that is wanted.</param>
    /// <param name="notes">Is told of a unit that had to be assumed.</param>
    public double[] Numbers(Column column, string? unit, string key, Measure measure, ICollection<string> notes)
    {
        if (measure.Quantity is not { } quantity)
            return column.Numbers(Null);
        string option = $"'{key}={column.Name}:UNIT'";
        unit ??= column.StatedUnit(quantity, option);

        // A share may be as small as it likes, so one that could be a fraction is.
        if (unit is null && measure.Unit == Measure.Fraction.Unit && IsMostlyBelowOne(column.Numbers(Null)))
        {
            unit = measure.Unit;
            if (column.Header != key)
                notes.Add($"Column '{column.Header}' names no unit, and was read as a fraction. If it is not, give {option}.");
        }
        bool needsNoUnit = measure.Unit == "" && (column.Header == key || quantity.Unit.Dimension != Dimension.GasOilRatio);
        return column.Numbers(quantity, unit, option, needsNoUnit ? [] : notes, Null);
    }

    /// <summary>Every column as it stands, to be written beside a model's outputs.</summary>
    public IEnumerable<ResultField> Fields() => Table.Columns.Select((column, i) =>
    {
        var field = new ResultField(column.Header, Log?.Curves[i].Unit ?? column.UnitText ?? "", Log?.Curves[i].Description ?? "", []);
        return AsNumbers(column) is { } numbers
            ? field with { Numbers = numbers }
            : field with { Texts = [.. Enumerable.Range(0, Table.RowCount).Select(column.Text)] };
    });

    private static bool IsMostlyBelowOne(double[] values) =>
        values.Count(value => value > 1) <= values.Count(value => value is > 0 and <= 1);

    private double[]? AsNumbers(Column column)
    {
        // A sample called 1.10, or a code such as 007, is a name, and keeps its zeros; and 3.62 ± 0.02 keeps its uncertainty.
        bool IsCode(int row) => column.Text(row) is var text && (text is ['0', >= '0' and <= '9', ..] || Numeral.Bare(text).Length < text.Length);
        if (Log is null && (column.NamesSamples || Enumerable.Range(0, Math.Min(Table.RowCount, 1000)).Any(IsCode)))
            return null;
        try
        {
            return column.Numbers(Null);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
