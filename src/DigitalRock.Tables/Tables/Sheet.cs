using System.Text;

namespace DigitalRock.Tables;

/// <summary>The cells of a text file, of a workbook's sheet, or of the variables of a MATLAB file that belong together.</summary>
/// <param name="Path">The file, for messages.</param>
/// <param name="Name">Its name in the file; empty for text.</param>
/// <param name="Grid">Its cells.</param>
/// <param name="Separator">What parted the cells of a text.</param>
internal sealed record Sheet(string Path, string Name, SheetGrid Grid, char? Separator = null)
{
    // How far below a row of text its numbers are looked at.
    private const int RowsAhead = 4;

    // ExcelDataReader needs Windows-1252.
    static Sheet() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The sheets of a file, whatever its extension; or only the one that is <paramref name="wanted"/>.</summary>
    public static List<Sheet> Read(byte[] bytes, string path, string? wanted)
    {
        if (!Workbook.Is(bytes) && !MatlabTables.Is(bytes))
        {
            return wanted is null
                ? [DelimitedText.Read(bytes, path)]
                : throw new InputException($"{path} is text, so it has no sheet '{wanted}'. Leave out --sheet.");
        }
        var sheets = Workbook.Is(bytes) ? Workbook.Sheets(bytes, path) : MatlabTables.Sheets(bytes, path);
        if (sheets.Count == 0)
            throw new InputException($"{path} has no rows of numbers. Give a table with a heading over each column.");
        return wanted is null ? sheets : [sheets.Find(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{path} has no sheet '{wanted}'. Give --sheet with one of {Names(sheets)}.")];
    }

    /// <summary>The sheet that is likeliest to hold a table, which a sheet of notes with a number or two is not.</summary>
    public static Sheet Likeliest(List<Sheet> sheets) => sheets is [var only] ? only : sheets.MaxBy(sheet => TableLayout.Find(sheet.Grid) switch
    {
        { Headings.Width: > 1, FirstRow: var first } => Enumerable.Range(first, Math.Min(sheet.Grid.RowCount - first, 20))
            .Any(row => sheet.Grid.Cells(row).Count(Numeral.IsMeasure) > 1) ? 3 : 2,
        var layout => layout is null ? 0 : 1,
    })!;

    /// <summary>What to tell when this one was read, and others hold tables too; null if none does.</summary>
    public string? ChoiceAmong(IEnumerable<Sheet> tables) => tables.Where(other => other.Name != Name).ToArray() is [_, ..] others
        ? $"Sheet '{Name}' of {Path} was read. Give --sheet for another: {Names(others)}."
        : null;

    /// <summary>The same with rows for columns.</summary>
    public Sheet Transposed() => this with { Grid = Grid.Transposed(), Separator = null };

    /// <summary>The sheet, cut above each further row of headings and the titles that belong to it.</summary>
    public IEnumerable<Sheet> Blocks()
    {
        bool IsData(int row) => !Grid.IsComment(row) && (Numeral.IsNumber(Grid[row, Grid.Width(row) - 1]) || Grid.Cells(row).Any(Numeral.IsMeasure));
        int start = 0;
        (string[] Headers, int FirstRow)? last = null;
        for (int row = 0; row < Grid.RowCount; row++)
        {
            int text = row;
            while (row < Grid.RowCount && !IsData(row))
                row++;
            if ((row == text && text > 0)
                || TableLayout.Find(Grid.Slice(text, Math.Min(row + RowsAhead, Grid.RowCount))) is not { HasHeadings: true } next
                || text + next.FirstRow > row + 2)
                continue;
            int first = text + next.FirstRow;
            if (last is var (headers, firstRow))
            {
                // A row of data whose cells hold words is no heading.
                string[] names = next.Headings.Headers;
                bool isApart = Grid.Line(text) > Grid.Line(text - 1) + 1;
                if (Grid.IsComment(first - 1) || TableLayout.Filled(names) < Math.Max(2, TableLayout.Filled(Grid.Cells(first)))
                    || !(isApart || names.Intersect(headers).Any(name => name != "")
                    || names.Any(name => HeadingText.SplitUnit(name).Unit is not null)))
                    continue;
                // Notes such as "Density, 2.3" go with the headings under them.
                while (text > firstRow + 1 && Numeral.IsMeasure(Grid.Cells(firstRow)[0]) && Grid.Cells(text - 1)[0] is not "" and var key
                    && !Numeral.IsMeasure(key) && !Numeral.IsMissing(key))
                    text--;
                yield return this with { Grid = Grid.Slice(start, text) };
                start = text;
            }
            (last, row) = ((next.Headings.Headers, first), Math.Max(row, first));
        }
        yield return this with { Grid = Grid.Slice(start, Grid.RowCount) };
    }

    private static string Names(IEnumerable<Sheet> sheets) => string.Join(", ", sheets.Select(sheet => $"'{sheet.Name}'"));
}
