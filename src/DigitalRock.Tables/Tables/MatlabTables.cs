using System.Globalization;

namespace DigitalRock.Tables;

/// <summary>
/// Lays the variables of a MAT-file out as sheets. Vectors of one length are the columns of one, under their names, with the scalars as
/// notes above. A matrix is one of its own, under a list of as many names if there is one. So are a struct and a cell array.
/// </summary>
internal sealed class MatlabTables(Stream file, string path)
{
    private const long MostCells = 50_000_000;

    public static bool Is(ReadOnlySpan<byte> bytes) => MatFile.Starts(bytes) || bytes.StartsWith("MATLAB 7.3 MAT-file"u8);

    public static List<Sheet> Sheets(byte[] bytes, string path)
    {
        if (!MatFile.Starts(bytes))
            throw new InputException($"{path} is a MAT-file of version 7.3, from which no tables are read. Save it with save -v7.");
        try
        {
            var file = new MemoryStream(bytes);
            var variables = MatFile.List(file);
            if (Cells(variables) > MostCells)
                throw new InputException($"{path} holds more than 50 million values. Save the table alone.");
            List<Sheet> sheets = [.. new MatlabTables(file, path).SheetsOf(variables, "")];
            return sheets.Count > 0 ? sheets : throw new InputException($"{path} holds no vectors or matrices of numbers. "
                + "If it holds a MATLAB table, write that with writetable, or save table2struct(T, 'ToScalar', true).");
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"{path} is a damaged MAT-file ({failure.Message}). Save it again, or as CSV.", failure);
        }
    }

    private static double Cells(IEnumerable<MatArray> arrays) =>
        arrays.Sum(array => array.Class is MatClass.Numbers or MatClass.Text ? array.Dims.Aggregate(1.0, (a, b) => a * b) : Cells(array.Children));

    private static bool IsVector(MatArray array) => array.Dims is [1, _] or [_, 1];

    private IEnumerable<Sheet> SheetsOf(IReadOnlyList<MatArray> variables, string prefix)
    {
        foreach (var (name, rows) in TablesOf(variables))
            yield return new(path, prefix == "" ? name : $"{prefix}.{name}", SheetGrid.Of(rows));
        foreach (var array in variables.Where(array => array is { Class: MatClass.Struct, Children.Count: > 0 }))
        {
            string name = prefix == "" ? array.Name : $"{prefix}.{array.Name}";
            var elements = array.Children.Chunk(array.Children.DistinctBy(field => field.Name).Count()).ToArray();
            if (elements is [var fields])
            {
                foreach (var (index, sheet) in SheetsOf(fields, name).Index())
                    yield return index == 0 ? sheet with { Name = name } : sheet;
            }
            else
            {
                // Each element is a row if it holds single values, and otherwise a block under its own title.
                var blocks =
                    elements.SelectMany((element, i) => TablesOf(element).Take(1).SelectMany(table => table.Rows.Prepend([$"{name}({i + 1})"])));
                var rows = elements.Select(element => element.Select(Single).ToArray()).Prepend([.. elements[0].Select(field => field.Name)]);
                yield return new(path, name, SheetGrid.Of(blocks.Any() ? blocks : rows));
            }
        }
    }

    private IEnumerable<(string Name, IEnumerable<string[]> Rows)> TablesOf(IReadOnlyList<MatArray> variables)
    {
        var all = variables.Select(array => (array.Name, Columns: ColumnsOf(array))).Where(array => array.Columns is [[_, ..], ..]).ToArray();
        string[][] notes = [.. all.Where(array => array.Columns is [[_]]).Select(array => new[] { array.Name, array.Columns[0][0] })];
        var vectors = all.Where(array => array.Columns is [[_, _, ..]]).ToArray();
        IEnumerable<string[]> Rows(string[][] columns) =>
            Enumerable.Range(0, columns[0].Length).Select(i => columns.Select(column => column[i]).ToArray());
        static bool HasNumbers(string[] column) => column.Any(cell => Numeral.IsNumber(cell));

        List<(string Name, string[][] Columns)> beside = [.. vectors];
        foreach (var (name, columns) in all.Where(array => array.Columns.Length > 1))
        {
            bool IsAlong(string[][] some) => vectors.Any(vector => vector.Columns[0].Length == some[0].Length && HasNumbers(vector.Columns[0]));
            if (vectors.FirstOrDefault(list => list.Columns[0].Length == columns.Length && !HasNumbers(list.Columns[0])).Columns is [var names]
                && !IsAlong(columns))
                yield return (name, [.. notes, names, .. Rows(columns)]);
            else if (new[] { columns, [.. Rows(columns)] }.FirstOrDefault(IsAlong) is { } series)
                beside.AddRange(series.Select((column, i) => ($"{name} {i + 1}", new[] { column })));
            else
                yield return (name, Rows(columns));
        }
        foreach (var same in beside.GroupBy(vector => vector.Columns[0].Length).Where(same => same.Any(vector => HasNumbers(vector.Columns[0]))))
            yield return (same.First().Name,
                [.. notes, [.. same.Select(vector => vector.Name)], .. Rows([.. same.Select(vector => vector.Columns[0])])]);
    }

    // A vector is one column, whichever way it lies; so are the rows of a character matrix, and a struct whose fields are all text.
    private string[][] ColumnsOf(MatArray array)
    {
        string[] cells = array switch
        {
            { Dims.Length: not 2 } => [],
            { Class: MatClass.Numbers } => [.. array.Numbers(file).Select(number => Text(number, array))],
            { Class: MatClass.Text } => Lines(array),
            { Class: MatClass.Cell } => [.. array.Children.Select(Single)],
            { Class: MatClass.Struct } when array.Children.All(field => field.Class == MatClass.Text) => [.. array.Children.Select(Single)],
            _ => [],
        };
        bool isMatrix = array.Class is MatClass.Numbers or MatClass.Cell && !IsVector(array) && cells.Length > 0 && cells.Length % array.Dims[0] == 0;
        return isMatrix ? [.. cells.Chunk((int)array.Dims[0])] : [cells];
    }

    private string[] Lines(MatArray array) =>
        [.. array.Text(file).Index().GroupBy(letter => letter.Index % Math.Max(array.Dims[0], 1), letter => letter.Item)
            .Select(line => string.Concat(line))];

    private string Single(MatArray array) => array.Class is MatClass.Numbers or MatClass.Text && ColumnsOf(array) is [[var only]] ? only : "";

    private static string Text(double number, MatArray array) => !double.IsFinite(number) ? "NaN"
        : array is { Kind: 'f', Width: 4 } ? ((float)number).ToString(CultureInfo.InvariantCulture) : number.ToString(CultureInfo.InvariantCulture);
}
