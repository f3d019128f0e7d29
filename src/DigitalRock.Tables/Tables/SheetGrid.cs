using System.Buffers;

namespace DigitalRock.Tables;

/// <summary>The cells of a file, trimmed, without its empty rows. They share one buffer: a long log has tens of millions.</summary>
internal sealed class SheetGrid
{
    private readonly ArrayBufferWriter<char> characters;
    private readonly List<int> cellEnds = [0];
    private readonly List<(int FirstCell, int Width, int Line, bool IsComment)> rows = [];
    private int firstCell;
    private int width;

    public SheetGrid(int capacity = 256) => characters = new(Math.Max(capacity, 1));

    private SheetGrid(SheetGrid whole, int from, int to) => (characters, cellEnds, rows) = (whole.characters, whole.cellEnds, whole.rows[from..to]);

    public int RowCount => rows.Count;

    /// <summary>A cell's text; empty beyond the end of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            int cell = rows[row].FirstCell + column;
            return column < rows[row].Width ? characters.WrittenSpan[cellEnds[cell]..cellEnds[cell + 1]] : [];
        }
    }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width(int row) => rows[row].Width;

    /// <summary>Where the row stands in the file, from 1.</summary>
    public int Line(int row) => rows[row].Line;

    public bool IsComment(int row) => rows[row].IsComment;

    /// <summary>How often a character stands in the cells of the whole file.</summary>
    public int Count(char letter) => characters.WrittenSpan.Count(letter);

    public string[] Cells(int row) => [.. Enumerable.Range(0, Width(row)).Select(column => this[row, column].ToString())];

    /// <summary>A grid of rows that are numbered from 1.</summary>
    public static SheetGrid Of(IEnumerable<IEnumerable<string>> rows)
    {
        var grid = new SheetGrid();
        foreach (var (index, row) in rows.Index())
        {
            foreach (string cell in row)
                grid.Add(cell);
            grid.EndRow(index + 1);
        }
        return grid;
    }

    /// <summary>Some of the rows, to be read only.</summary>
    public SheetGrid Slice(int from, int to) => new(this, from, to);

    public SheetGrid Transposed() => Of(Enumerable.Range(0, rows.Select(row => row.Width).DefaultIfEmpty().Max())
        .Select(column => Enumerable.Range(0, RowCount).Select(row => this[row, column].ToString())));

    public void Add(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        characters.Write(cell);
        cellEnds.Add(characters.WrittenCount);
        if (!cell.IsEmpty)
            width = cellEnds.Count - 1 - firstCell;
    }

    public void EndRow(int line, bool isComment = false)
    {
        if (width > 0)
            rows.Add((firstCell, width, line, isComment));
        (firstCell, width) = (cellEnds.Count - 1, 0);
    }
}
