namespace DigitalRock.Lab;

/// <summary>Tells the samples of a subtable apart.</summary>
internal static class SampleNames
{
    private const int FewestPressures = 3;

    private static readonly string[] Origins = ["depth", "well"];
    private static readonly Role[] Measures = [Role.Vp, Role.Vp.Saturated, Role.Bulk, Role.Young, Role.Vs];

    /// <summary>The sample of each row.</summary>
    /// <param name="subtable">The rows.</param>
    /// <param name="pressures">The pressure of each.</param>
    /// <param name="properties">Their porosities and densities, which mark a sample where no name does.</param>
    /// <param name="remarks">Is told of names that had to be made up.</param>
    public static string[] Of(Subtable subtable, double[] pressures, double[][] properties, Remarks remarks)
    {
        string[]? cells = subtable.Texts(Role.Sample);
        string name = subtable.Name == "" ? Path.GetFileNameWithoutExtension(subtable.Table.Path) : subtable.Name;
        if (subtable.IsWide)
            return OneForEachRow(subtable, cells, name);
        string[] names = cells?.Select(cell => $"{cell} {subtable.Name}".Trim()).ToArray()
            ?? [.. Enumerable.Repeat(subtable.Name, subtable.RowCount)];
        if (subtable.Allows(Role.Sample))
        {
            PartByProperties(names, subtable, pressures, properties, remarks);
            if (Measures.FirstOrDefault(subtable.Has) is { } measure)
                PartByUnusedColumns(names, subtable, pressures, subtable.Numbers(measure), remarks);
        }
        return Array.ConvertAll(names, given => given == "" && cells is null ? name : given);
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
    private static void PartByProperties(string[] names, Subtable subtable, double[] pressures, double[][] properties, Remarks remarks)
    {
        // A density changes with the state. A value that stands once serves the rows below it.
        double[][] whole = [.. properties.Take(subtable.Has(Role.State) ? 1 : 3).Where(values => !double.IsNaN(values[0])).Select(values =>
        {
            double last = 0;
            return Array.ConvertAll(values, value => last = double.IsNaN(value) ? last : value);
        })];
        foreach (int[] rows in whole.Length == 0 ? [] : RowsByName(names))
        {
            int[][] samples = [.. rows.GroupBy(row => string.Join(' ', whole.Select(values => values[row]))).Select(same => same.ToArray())];
            if (samples.Length == 1 || samples.Any(some => some.DistinctBy(row => pressures[row]).Count() < FewestPressures)
                || !(samples.Max(some => some.Min(row => pressures[row])) < samples.Min(some => some.Max(row => pressures[row]))))
                continue;
            remarks.Notes.Add($"Porosity and density tell {samples.Length} samples apart where no name does, and each is named by its first line.");
            foreach (int[] some in samples)
                Array.ForEach(some, row => names[row] = $"{names[row]} line {subtable.Line(some[0])}".Trim());
        }
    }

    // Any column names samples if it parts the rows into series that share their pressures, and differ there. One that says where
    // the rock came from need only part them.
    private static void PartByUnusedColumns(string[] names, Subtable subtable, double[] pressures, double[] measured, Remarks remarks)
    {
        var (states, branches) = (subtable.Texts(Role.State), subtable.Texts(Role.Branch));
        foreach (var source in subtable.Unused.Where(statement => statement.Number is not null).Select(statement => statement.Source!).ToArray())
        {
            string[] cells = subtable.Texts(source.Column);
            bool isOrigin = Origins.Any(word => source.Column.Name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
            foreach (int[] rows in RowsByName(names))
            {
                var tests = rows.Where(row => measured[row] > 0 && pressures[row] >= 0)
                    .GroupBy(row => new { State = states?[row], Branch = branches?[row] });
                if (!tests.Any(test => AreSeveralCurves([.. test.GroupBy(row => cells[row]).Select(same => same.ToArray())], isOrigin)))
                    continue;
                remarks.Notes.Add($"Column '{source.Column.Header}' parts the rows into curves of their own, and each is taken as a sample.");
                foreach (int row in rows)
                    names[row] = $"{names[row]} {Remarks.Printable(source.Column.Name)} {cells[row]}".Trim();
            }
        }

        bool AreSeveralCurves(int[][] series, bool isOrigin)
        {
            var curves = series.Select(rows =>
                rows.GroupBy(row => pressures[row]).ToDictionary(same => same.Key, same => same.Average(row => measured[row])))
                .ToArray();
            if (curves.Any(curve => curve.Count < FewestPressures))
                return false;
            if (isOrigin)
                return curves.Length > 1;
            // Series that follow one another may be the cycles of one sample, which close at the highest pressure.
            bool areInTurn = series.Zip(series.Skip(1)).All(pair => pair.First[^1] < pair.Second[0]);
            return curves.Skip(1).Any(curve => curve.Keys.Where(curves[0].ContainsKey).Order().ToArray() is { Length: >= FewestPressures } shared
                && (areInTurn ? shared[^1..] : shared).Average(at => Math.Abs((curve[at] / curves[0][at]) - 1)) > (areInTurn ? 0.02 : 0.002));
        }
    }

    private static int[][] RowsByName(string[] names) =>
        [.. Enumerable.Range(0, names.Length).GroupBy(row => names[row]).Select(rows => rows.ToArray())];
}
