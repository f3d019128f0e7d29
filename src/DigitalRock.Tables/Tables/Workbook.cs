using System.Globalization;
using ExcelDataReader;

namespace DigitalRock.Tables;

/// <summary>Reads the sheets of an Excel workbook, .xlsx or .xls.</summary>
internal static class Workbook
{
    private const long MostCells = 50_000_000;

    /// <summary>By the signature of a zip or compound file: what programs export as .xls is often text.</summary>
    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Sheet> Sheets(byte[] bytes, string path)
    {
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            List<Sheet> sheets = [];
            do
            {
                if ((long)reader.RowCount * reader.FieldCount > MostCells)
                    throw new InputException($"Sheet '{reader.Name}' of {path} spans more than 50 million cells. Save it as CSV.");
                sheets.Add(new(path, reader.Name, Cells(reader)));
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception failure) when (failure is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook fails in the zip, the XML or the reader, each with exceptions of its own.
            throw new InputException(
                $"{path} cannot be read as an Excel workbook ({failure.Message}). "
                + "Save it as .xlsx without a password, or as CSV.", failure);
        }
    }

    private static SheetGrid Cells(IExcelDataReader reader)
    {
        var grid = new SheetGrid();
        for (int line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                grid.Add(reader.GetValue(column) switch
                {
                    // A cell that shows 15% holds 0.15, whatever its heading says.
                    double share when IsPercent(reader.GetNumberFormatString(column)) =>
                        string.Create(CultureInfo.InvariantCulture, $"{100 * share:0.#############}%"),
                    DateTime date => date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
                    var value => Convert.ToString(value, CultureInfo.InvariantCulture),
                });
            }
            grid.EndRow(line);
        }
        return grid;
    }

    // A quoted or escaped sign is only a label, and does not scale.
    private static bool IsPercent(string? format) =>
        format?.IndexOf('%') is > 0 and var at && format[at - 1] is not ('"' or '\\') && !format.Contains("%\"");
}
