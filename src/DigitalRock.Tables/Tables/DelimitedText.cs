using System.Text;
using ExcelDataReader;

namespace DigitalRock.Tables;

/// <summary>The cells of CSV, TSV and column text. ExcelDataReader finds the encoding and the separator.</summary>
internal static class DelimitedText
{
    /// <summary>The separator of columns that are lined up with blanks or tabs.</summary>
    public const char Blanks = ' ';

    // To analyse a row takes four times as long as to read it.
    private const int RowsAnalysed = 2000;
    private const string Separators = "\t;,|";

    public static Sheet Read(byte[] bytes, string path, string separators = Separators)
    {
        var (grid, gaps) = Cells(bytes, path, separators);
        if (grid.Count('\0') > 2)
            throw new InputException($"{path} is not a text file in UTF-8, Windows-1252, or UTF-16 with a byte-order mark. Save it in UTF-8.");
        // The library does not tell its separator, which is the mark that is gone from the cells once for each gap between them.
        int Gone(char mark) => bytes.AsSpan().Count((byte)mark) - grid.Count(mark);
        char separator = Separators.Reverse().MinBy(mark => Math.Abs(Gone(mark) - gaps));
        if (grid.RowCount > RowsAnalysed && Gone(separator) > gaps)
            throw new InputException($"{path}: a row past line {RowsAnalysed} has more cells than any above. Give every column a heading.");

        var sample = grid.Slice(0, Math.Min(grid.RowCount, RowsAnalysed));
        string[][] rows = [.. Enumerable.Range(0, sample.RowCount).Where(row => !sample.IsComment(row)).TakeLast(200).Select(sample.Cells)
            .Where(row => row.Any(Numeral.IsMeasure) || char.IsDigit(row[^1][^1]))];
        bool Most(Func<string[], bool> holds) => 2 * rows.Count(holds) >= Math.Max(rows.Length, 1);
        // The library goes by the number of cells in a line, and short lines can mislead it.
        bool IsPartedBy(string[] row, char other) => string.Join(separator, row).Split(other).Where(Numeral.IsMeasure).ToArray() is [_, _, ..] numbers
            && numbers.Length > row.Count(Numeral.IsMeasure) && !row.Any(IsSeveralNumbers);
        if (separators.Length > 1 && string.Concat(";,".Where(other => other != separator && Most(row => IsPartedBy(row, other)))) is [var right, ..])
            return Read(bytes, path, $"{right}");
        bool isParted = rows.Length > 0 && !Most(row => row.Any(IsSeveralNumbers) || (row is [var only] && !Numeral.IsMeasure(only)));
        if (isParted && (separator != '\t' || !rows.All(row => row.Contains(""))))
            return new(path, "", grid, separator);
        // What is left is lined up with blanks or tabs, unless the tabs stand round cells that really are empty.
        bool hasWideGaps = TableLayout.Find(LinedUp(sample, separator, hasWideGaps: true)) is { IsRectangular: true };
        return isParted && !hasWideGaps ? new(path, "", grid, separator) : new(path, "", LinedUp(grid, separator, hasWideGaps), Blanks);
    }

    // Also counts the separators between the cells that the library gave.
    private static (SheetGrid Grid, int Gaps) Cells(byte[] bytes, string path, string separators)
    {
        var grid = new SheetGrid(bytes.Length);
        int gaps = 0, line = 0, next = 1;
        try
        {
            using var reader = ExcelReaderFactory.CreateCsvReader(
                new MemoryStream(bytes), new() { AutodetectSeparators = [.. separators], AnalyzeInitialCsvRows = RowsAnalysed });
            while (reader.Read())
            {
                line = next++;
                int marker = 0;
                for (int column = 0; column < reader.FieldCount && reader.GetString(column) is { } cell; column++)
                {
                    if (column > 0)
                        gaps++;
                    else
                        marker = CommentMarker(cell);
                    next += cell.AsSpan().Count('\n');
                    // Loggers pad a file with zeros, and DOS programs end it with Ctrl-Z.
                    grid.Add(cell.AsSpan(column == 0 ? marker : 0).TrimEnd('\0').TrimEnd('\u001A'));
                }
                grid.EndRow(line, isComment: marker > 0);
            }
        }
        catch (DecoderFallbackException failure)
        {
            throw new InputException($"{path} holds a byte that is not UTF-8. Save it in UTF-8.", failure);
        }
        return next > line + 1 && int.IsOddInteger(bytes.AsSpan().Count((byte)'"'))
            ? throw new InputException($"{path}, line {line}: a quotation mark is never closed. Close or remove it.")
            : (grid, gaps);
    }

    // A blank must follow the marker, since a sample may be called #1.
    private static int CommentMarker(string text) => text is ['#' or '%' or '!' or '/', ..]
        && text.AsSpan().IndexOfAnyExcept("#%!/") is > 0 and var length && text[length] == ' ' ? length : 0;

    // Wide gaps are a tab or two blanks, so that a name may hold single ones.
    private static SheetGrid LinedUp(SheetGrid lines, char separator, bool hasWideGaps)
    {
        var grid = new SheetGrid();
        for (int row = 0; row < lines.RowCount; row++)
        {
            var rest = lines.Width(row) == 1 ? lines[row, 0] : string.Join(separator, lines.Cells(row));
            while (!(rest = rest.TrimStart(" \t")).IsEmpty)
            {
                int length = rest[0] == '"' && rest[1..].IndexOf('"') is >= 0 and var closing ? closing + 2 : CellLength(rest, hasWideGaps);
                grid.Add(rest[..length].Trim('"'));
                rest = rest[length..];
            }
            grid.EndRow(lines.Line(row), lines.IsComment(row));
        }
        return grid;
    }

    // A bracket stays with the word before it, as in "Vp (km/s)".
    private static int CellLength(ReadOnlySpan<char> text, bool hasWideGaps)
    {
        for (int at = 0; text[at..].IndexOfAny(' ', '\t') is >= 0 and var next; at++)
        {
            at += next;
            if (text[at..] is not [' ', not (' ' or '\t'), ..] || (!hasWideGaps && (text[at + 1] is not ('(' or '[') || text[0] is '(' or '[')))
                return at;
        }
        return text.Length;
    }

    private static bool IsSeveralNumbers(string cell) =>
        !Numeral.IsNumber(cell) && cell.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [.., var before, var last] parts
        && Numeral.IsNumber(before) && Numeral.IsNumber(last)
        && (Numeral.IsNumber(parts[0]) || cell.Contains("  ", StringComparison.Ordinal) || cell.Contains('\t'));
}
