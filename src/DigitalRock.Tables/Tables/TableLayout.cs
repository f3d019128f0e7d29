namespace DigitalRock.Tables;

/// <summary>Where the table stands among a file's titles and notes, and what its columns are called.</summary>
/// <param name="Headings">The rows of headings. They have no columns if the table has none.</param>
/// <param name="Units">The row of units under the headings, if there is one.</param>
/// <param name="TopRow">The first row of the headings, or else of the data.</param>
/// <param name="FirstRow">The first row under the headings.</param>
/// <param name="IsRectangular">Whether the headings and the first rows of numbers are all of one width.</param>
internal sealed record TableLayout(HeadingRows Headings, string[] Units, int TopRow, int FirstRow, bool IsRectangular)
{
    private const int RowsSearched = 2000;

    public bool HasHeadings => FirstRow > TopRow;

    /// <summary>The layout of a grid, or null if it has no row of numbers.</summary>
    public static TableLayout? Find(SheetGrid grid)
    {
        string[][] rows = [.. Enumerable.Range(0, Math.Min(grid.RowCount, RowsSearched)).Select(grid.Cells)];
        bool[] isData = [.. rows.Select((row, i) => !grid.IsComment(i) && row.Any(Numeral.IsMeasure))];
        for (int i = 0; i + 2 < rows.Length; i++)
        {
            if (isData[i] && (i == 0 || !isData[i - 1] || IsNote(rows[i - 1])))
                isData[i] = !AreNumberedHeadings(i == 0 ? [] : rows[i - 1], rows[i], rows[IsUnits(rows[i + 1]) ? i + 2 : i + 1]);
        }
        int[] data = [.. Enumerable.Range(0, rows.Length).Where(i => isData[i])];
        if (data.Length == 0)
            return null;
        int usual = data.Select(i => Filled(rows[i])).Order().ElementAt(data.Length / 2);
        int Fullness(int row) => Math.Min(Filled(rows[row]), usual);
        bool Rectangular(int first, int width) => data.All(i => i < first || rows[i].Length == width);
        bool MayName(int row) => !isData[row] && !IsUnits(rows[row]) && !IsRule(rows[row]) && !HasGaps(rows[row]);

        // Notes such as "Length, 50" may stand above the table, so the headings are the fullest text above the fullest numbers.
        var (names, best) = (-1, 0);
        foreach (int first in data.Where(i => i > 0 && !isData[i - 1]))
        {
            int[] text = [.. Enumerable.Range(0, first).Reverse().TakeWhile(i => !isData[i]).Where(i => MayName(i) && 2 * Fullness(i) >= usual)];
            if (text.Length == 0)
                continue;
            // "Well, A-1" may stand between the headings and the numbers.
            bool IsKeyAndValue(int i) => rows[i] is [not "", _] && usual > 2 && text.Contains(i - 1) && Fullness(i - 1) == usual;
            int candidate = text.FirstOrDefault(i => !grid.IsComment(i) && Fullness(i) > 1 && !IsKeyAndValue(i), text[0]);
            if (Fullness(candidate) + Fullness(first) > best)
                (names, best) = (candidate, Fullness(candidate) + Fullness(first));
        }
        if (names < 0 || (usual > 1 && Filled(rows[names]) == 1))
            return new TableLayout(new([]), [], data[0], data[0], Rectangular(0, rows[data[0]].Length));

        // A few columns may be divided further down, and groups may stand above.
        while (MayName(names + 1) && !grid.IsComment(names + 1) && rows[names + 1][0] == "" && Filled(rows[names + 1]) > 1)
            names++;
        int top = names;
        while (top > 0 && grid.Line(top - 1) == grid.Line(top) - 1 && !grid.IsComment(top - 1) && AreGroups(rows[top - 1], rows[top..(names + 1)]))
            top--;
        var headings = new HeadingRows(rows[top..(names + 1)]);
        bool hasUnits = !isData[names + 1] && IsUnits(rows[names + 1]);
        return new TableLayout(headings, hasUnits ? rows[names + 1] : [], top, names + (hasUnits ? 2 : 1), Rectangular(names, headings.Width));
    }

    /// <summary>Whether a row is only a ruled line.</summary>
    public static bool IsRule(string[] row) => row.All(cell => cell.All("-=_:+` ".Contains));

    public static int Filled(string[] row) => row.Count(cell => cell.Length > 0);

    // A row of data whose numbers are all missing.
    private static bool HasGaps(string[] row) => 2 * row.Count(cell => cell.Length > 0 && Numeral.IsMissing(cell)) >= Filled(row);

    private static bool IsUnits(string[] row) =>
        row.Any(cell => Unit.Find(cell) is { } unit && (cell.Length > 1 || unit.Symbol == "%" || cell == "m"))
        && 2 * row.Count(cell => Unit.Find(cell) is not null || cell is ['(' or '[', ..] or "-") > Filled(row);

    // "Length, 50, mm".
    private static bool IsNote(string[] row) =>
        row is [not "" and var key, var value, ..] && !Numeral.IsMeasure(key) && Numeral.IsMeasure(value) && row.Length <= 3
        && !row.Skip(2).Any(Numeral.IsMeasure);

    // Pressures or the numbers of samples may head columns. Such a row differs in kind from the row of data below it.
    private static bool AreNumberedHeadings(string[] above, string[] row, string[] below)
    {
        bool IsOverNumber(int i) => i < below.Length && Numeral.IsNumber(below[i]);
        int[] numbers = [.. Enumerable.Range(0, row.Length).Where(i => Numeral.IsMeasure(row[i]))];
        if (numbers.Count(IsOverNumber) < 2 || numbers.All(i => i < above.Length && above[i] != ""))
            return false;
        bool HeadsNumbers(int i) => IsOverNumber(i) && !Numeral.IsNumber(row[i]) && !Numeral.IsMissing(row[i]);
        return Enumerable.Range(0, row.Length).Any(HeadsNumbers) || Column.IsSampleHeading(row[0])
            || (row[0] == "" && below[0] != "" && above.Length > 0);
    }

    // A row above the headings is a title or a note, unless it leaves the first column free, or the headings are incomplete without it.
    private static bool AreGroups(string[] row, string[][] below)
    {
        string[] names = below[^1];
        bool isFirstHeading = below is [["", ..]] && !names.Any(Numeral.IsMeasure);
        bool isNeeded = names.Contains("") || names.Any(Numeral.IsMeasure) || names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < names.Length;
        return !IsRule(row) && !IsNote(row) && (row[0] == "" || (isNeeded && (Filled(row) > 1 || isFirstHeading)));
    }
}
