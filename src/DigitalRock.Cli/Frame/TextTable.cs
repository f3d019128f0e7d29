namespace DigitalRock.Cli;

/// <summary>Rows of text in aligned columns.</summary>
internal static class TextTable
{
    /// <summary>Writes the rows. A column is aligned right if, below the first row, it holds only numbers.</summary>
    public static void WriteTable(this TextWriter writer, params IEnumerable<string[]> rows)
    {
        string[][] table = [.. rows];
        var columns = Enumerable.Range(0, table.Select(row => row.Length).DefaultIfEmpty().Max())
            .Select(column => table.Select(row => row.ElementAtOrDefault(column) ?? "").ToArray())
            .Select(cells => (Width: cells.Max(cell => cell.Length), IsNumbers: cells.Skip(1).All(IsNumber)))
            .ToArray();
        foreach (string[] row in table)
        {
            var cells = row.Zip(columns, (cell, column) =>
                column.IsNumbers ? cell.PadLeft(column.Width) : cell.PadRight(column.Width));
            writer.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }

    private static bool IsNumber(string cell) => cell.All(letter => char.IsAsciiDigit(letter) || "+-−–.,eE%".Contains(letter));
}

internal static class PhaseText
{
    /// <summary>The label table, which every command that gives a porosity prints, so that a swapped pore shows.</summary>
    public static void WritePhases(this TextWriter writer, IEnumerable<PhaseResult> phases) => writer.WriteTable(
    [
        ["Label", "Share", "Material", "K GPa", "G GPa", "g/cm3"],
        .. phases.Select(phase => new[]
        {
            $"{phase.Label}", $"{100 * phase.Fraction:0.00}%", phase.Material,
            $"{phase.BulkModulusGpa:0.00}", $"{phase.ShearModulusGpa:0.00}", $"{phase.DensityGCm3:0.00}",
        }),
    ]);
}
