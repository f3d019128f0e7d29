namespace DigitalRock.Lab;

/// <summary>Tells the samples of a subtable apart.</summary>
internal static class SampleNames
{
    /// <summary>The sample of each row.</summary>
    /// <param name="subtable">The rows.</param>
    /// <param name="pressures">The pressure of each.</param>
    /// <param name="properties">Their porosities and densities, which mark a sample where no name does.</param>
    /// <param name="remarks">Is told of names that had to be made up.</param>
    public static string[] Of(Subtable subtable, double[] pressures, double[][] properties, Remarks remarks)
    {
        string[]? cells = subtable.Texts(Role.Sample);
        if (cells is not null && !subtable.IsWide)
            return subtable.Name == "" ? cells : [.. cells.Select(cell => $"{cell} {subtable.Name}")];
        string name = subtable.Name == "" ? Path.GetFileNameWithoutExtension(subtable.Table.Path) : subtable.Name;
        return subtable.IsWide ? OneForEachRow(subtable, cells, name)
            : ByProperties(subtable, pressures, properties, remarks) ?? [.. Enumerable.Repeat(name, subtable.RowCount)];
    }

    // A name that comes again in the same state is another plug or direction of that rock.
    private static string[] OneForEachRow(Subtable subtable, string[]? cells, string name)
    {
        var (states, branches) = (subtable.Texts(Role.State), subtable.Texts(Role.Branch));
        HashSet<(string, string?, string?)> seen = [];
        return
        [
            .. from row in Enumerable.Range(0, subtable.RowCount)
               let given = cells is null ? name : $"{cells[row]} {subtable.Name}".Trim()
               select seen.Add((given.ToUpperInvariant(), states?[row], branches?[row])) ? given : $"{given} (line {subtable.Line(row)})",
        ];
    }

    // A porosity that falls with pressure has each value in a range of its own. Samples share their pressures.
    private static string[]? ByProperties(Subtable subtable, double[] pressures, double[][] properties, Remarks remarks)
    {
        if (subtable.Has(Role.State) || properties.All(values => values.Any(double.IsNaN) || values.All(value => value == values[0])))
            return null;
        double[][] whole = [.. properties.Where(values => !values.Any(double.IsNaN))];
        var samples = Enumerable.Range(0, subtable.RowCount)
            .GroupBy(row => (whole[0][row], whole.ElementAtOrDefault(1)?[row], whole.ElementAtOrDefault(2)?[row])).ToArray();
        if (samples.Any(rows => rows.DistinctBy(row => pressures[row]).Count() < 3)
            || !(samples.Max(rows => rows.Min(row => pressures[row])) < samples.Min(rows => rows.Max(row => pressures[row]))))
            return null;
        remarks.Notes.Add($"No column names the samples. Porosity and density tell {samples.Length} apart, and each is named by its first line.");
        string[] names = new string[subtable.RowCount];
        foreach (var rows in samples)
        {
            foreach (int row in rows)
                names[row] = $"{subtable.Name} line {subtable.Line(rows.First())}".Trim();
        }
        return names;
    }
}
