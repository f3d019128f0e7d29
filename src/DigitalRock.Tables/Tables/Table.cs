namespace DigitalRock.Tables;

/// <summary>A table of named columns from CSV, TSV, column text, Excel or MATLAB, as people save them.</summary>
internal sealed class Table
{
    private const int MostColumns = 16384;

    private static readonly string[] Summaries = ["total", "sum", "mean", "average", "median"];

    private readonly Sheet sheet;
    private readonly SheetGrid grid;
    private readonly TableLayout layout;
    private readonly List<int> rows = [];
    private readonly List<RemarkRow> remarkRows = [];
    private readonly HashSet<char> decimalMarks = [];
    private string? choiceOfSheet;

    /// <summary>The table in a sheet. Call <see cref="CheckWidths"/> before its numbers are trusted.</summary>
    public Table(Sheet sheet, TableLayout layout, bool isLog = false)
    {
        (this.sheet, grid, this.layout, IsLog) = (sheet, sheet.Grid, layout, isLog);
        SelectRows();
        var headings = layout.Headings;
        int width = Math.Max(headings.Width, rows.Select(grid.Width).DefaultIfEmpty().Max());
        if (width > MostColumns)
            throw new InputException($"{Path} has {width} columns, and the limit is {MostColumns}. Give one measurement to a row.");
        decimalMarks.UnionWith(rows.Take(2000).SelectMany(grid.Cells).Select(cell => Numeral.DecimalMark(cell)).OfType<char>());
        Columns = [.. Enumerable.Range(0, width).Select(i => new Column(this, i, headings.Headers.ElementAtOrDefault(i) ?? "",
            layout.Units.ElementAtOrDefault(i) ?? "", headings.Stacks.ElementAtOrDefault(i) ?? []))];
    }

    public string Path => sheet.Path;

    public IReadOnlyList<Column> Columns { get; }

    public int RowCount => rows.Count;

    /// <summary>Whether it is a well log's: its units have a field of their own, and its nulls are empty already, so that −999 is a number.</summary>
    public bool IsLog { get; }

    /// <summary>The titles and notes above the headings, each as its cells.</summary>
    public IEnumerable<string[]> Captions => Enumerable.Range(0, layout.TopRow).Select(row => grid.Cells(row).Where(cell => cell != "").ToArray());

    /// <summary>The lines among the rows that hold no data.</summary>
    public IReadOnlyList<RemarkRow> RemarkRows => remarkRows;

    /// <summary>What was left out or chosen in reading, for the user's warnings.</summary>
    public IReadOnlyList<string> Notes => [.. NotesBesides([])];

    /// <summary>The headings, for a message that lists them.</summary>
    public string Headings => string.Join(", ", Columns.Take(40).Select(column => $"'{column.Header}'"));

    /// <summary>Reads a file, whatever its extension.</summary>
    /// <param name="path">The file.</param>
    /// <param name="sheet">A workbook's sheet; otherwise the first that holds a table.</param>
    public static Table Read(string path, string? sheet = null) => Read(InputFile.Bytes(path), path, sheet);

    /// <summary>The same, from the file's bytes.</summary>
    public static Table Read(byte[] bytes, string path, string? sheet)
    {
        var sheets = Sheet.Read(bytes, path, sheet);
        var table = Of(Sheet.Likeliest(sheets));
        table.choiceOfSheet = sheets.Count > 1
            ? table.sheet.ChoiceAmong(sheets.Where(other => TableLayout.Find(other.Grid) is { Headings.Width: > 1 }))
            : null;
        return table;
    }

    /// <summary>A whole sheet as one table.</summary>
    public static Table Of(Sheet sheet) => new Table(sheet, TableLayout.Find(sheet.Grid)
        ?? throw new InputException($"{sheet.Path} has no rows of numbers. Give a table with a heading over each column.")).CheckWidths();

    /// <summary>A grid that holds only data, its nulls empty, with headings and units from elsewhere.</summary>
    public static Table Of(string path, SheetGrid grid, string[] headers, string[] units) =>
        new(new Sheet(path, "", grid), new TableLayout(new([headers]), units, 0, 0, true), isLog: true);

    /// <summary>The <see cref="Notes"/>, for a reader that has made use of some remarks.</summary>
    public IEnumerable<string> NotesBesides(IEnumerable<RemarkRow> used)
    {
        if (remarkRows.Except(used).Where(line => !line.IsComment).ToArray() is [var first, ..] skipped)
        {
            yield return $"{Path}: {skipped.Length} of the lines held a remark or a total, and were left out. "
                + $"The first is line {first.Line}, '{first.Text}'.";
        }
        if (choiceOfSheet is not null)
            yield return choiceOfSheet;
    }

    /// <summary>The column with this heading, with or without its unit, in any letter case; or null.</summary>
    public Column? Find(string name)
    {
        string letters = HeadingText.Letters(name);
        Func<Column, bool>[] tests =
        [
            column => column.Header == name,
            column => column.Name == name,
            column => letters != "" && (HeadingText.Letters(column.Header) == letters || HeadingText.Letters(column.Name) == letters),
            column => column.Header.Split('(', '[')[0].Trim().Equals(name, StringComparison.OrdinalIgnoreCase),
        ];
        return tests.Select(test => Columns.Where(test).ToArray()).FirstOrDefault(found => found.Length > 0) switch
        {
            null => null,
            [var only] => only,
            var several => throw new InputException(
                $"{Path} has {several.Length} columns called '{name}'. Give the number of the one that you mean, or each a heading of its own."),
        };
    }

    /// <summary>The column that a user named, by its heading or by its number from 1; or null.</summary>
    public Column? Named(string name) => Find(name) ?? (int.TryParse(name, out int number) ? Columns.ElementAtOrDefault(number - 1) : null);

    /// <summary>The same, which must be there.</summary>
    public Column Require(string name) => Named(name)
        ?? throw new InputException($"{Path} has no column '{name}'.{Spelling.Hint(name, Columns.Select(column => column.Name))} It has {Headings}.");

    /// <summary>The line of the file, or the row of the sheet, from 1.</summary>
    public int Line(int row) => grid.Line(rows[row]);

    public string Where(int row) => $"{Path}, line {Line(row)}";

    public ReadOnlySpan<char> Cell(int row, int column) => grid[rows[row], column];

    /// <summary>Whether the mark in 1,234 or 1.234 is decimal, going by the table's other numbers; null if nothing shows it.</summary>
    public bool? IsDecimalMark(char mark) =>
        decimalMarks.Contains(mark) || (mark == '.' && sheet.Separator is null) ? true
        : decimalMarks.Count > 0 ? false
        : mark == '.' || sheet.Separator == ';' ? true : null;

    /// <summary>Refuses a row with a cell too many or too few, which would put its numbers under the wrong headings.</summary>
    public Table CheckWidths()
    {
        if (sheet.Separator is not { } separator || rows.Count == 0)
            return this;
        bool aligned = separator == DelimitedText.Blanks;
        int expected = layout.HasHeadings ? layout.Headings.Width : aligned ? grid.Width(rows[0]) : int.MaxValue;
        for (int row = 0; row < RowCount; row++)
        {
            int width = grid.Width(rows[row]);
            if (aligned ? width != expected : separator == ',' && width > expected && Numeral.IsNumber(Cell(row, expected)))
            {
                throw new InputException($"{Where(row)} has {width} values for {expected} columns. " + (aligned
                    ? "Write NaN for a missing value and keep spaces out of names, or save the table as CSV."
                    : "Give every column a heading; with decimal commas, separate the columns by semicolons."));
            }
        }
        return this;
    }

    private void SelectRows()
    {
        string[][] headings = [.. Enumerable.Range(layout.TopRow, layout.FirstRow - layout.TopRow).Select(grid.Cells)];
        for (int row = layout.FirstRow; row < grid.RowCount; row++)
        {
            // Nearly every row ends in a number, and is taken without a closer look.
            bool isAside = grid.IsComment(row) || (grid[row, 0] is [> '9', ..] && IsSummary(grid[row, 0]));
            if (IsLog || (!isAside && Numeral.IsNumber(grid[row, grid.Width(row) - 1])))
            {
                rows.Add(row);
                continue;
            }
            string[] cells = grid.Cells(row), filled = [.. cells.Where(cell => cell != "")];
            if (TableLayout.IsRule(cells) || headings.Any(heading => heading.SequenceEqual(cells)))
                continue;
            bool isRemark = !cells.Any(Numeral.IsMeasure) && !cells.All(cell => Numeral.IsMissing(cell))
                && (sheet.Separator == DelimitedText.Blanks || filled.Length == 1
                || (filled.Length == 2 && !filled.Any(cell => Numeral.IsMissing(cell))));
            if (isAside || isRemark)
                remarkRows.Add(new(rows.Count, grid.Line(row), cells.Any(Numeral.IsMeasure) ? filled[..1] : filled, grid.IsComment(row)));
            else
                rows.Add(row);
        }
    }

    /// <summary>Whether a cell begins a row of totals.</summary>
    public static bool IsSummary(ReadOnlySpan<char> cell)
    {
        foreach (string word in Summaries)
        {
            if (cell.TrimEnd(":s").Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }
        return false;
    }
}

/// <summary>A remark, a comment or a total among the rows of a table.</summary>
/// <param name="Row">The row of data that follows it.</param>
/// <param name="Line">Its line in the file.</param>
/// <param name="Cells">Its words, without the cells that are empty.</param>
/// <param name="IsComment">Whether it is marked as a comment, and so needs no warning.</param>
internal sealed record RemarkRow(int Row, int Line, string[] Cells, bool IsComment)
{
    public string Text => string.Join(' ', Cells);
}
