namespace DigitalRock.Lab;

/// <summary>The readings of a whole file, from all its subtables.</summary>
internal static class LabTable
{
    /// <summary>The readings of the samples that the user asks for, and the heading of the column that was read for each role.</summary>
    public static (Reading[] Readings, IReadOnlyDictionary<string, string> Columns) Read(LabOptions options, Remarks remarks)
    {
        var densities = new Densities(options, remarks);
        var choices = new ColumnChoices(options.Column, options.Unit);
        var layout = new LabLayout(options.Table, options.Sheet, choices, remarks);
        Reading[] all = [.. layout.Subtables.SelectMany(subtable => new SubtableReadings(subtable, options, remarks).Read())];
        remarks.Warnings.AddRange(LackingRoles(layout.Subtables)
            .Select(role => $"No column is plainly {role.Name}, which Shapiro's model needs. If there is one, give --column {role.Name}=HEADING."));
        remarks.Warnings.AddRange(choices.IdleUnits.Select(role => $"--unit {role.Name} has no effect: no column is read in that role."));
        var columns = layout.Account();
        return (Usable(densities.Completed(Chosen(all, options)), options.Table, remarks), columns);
    }

    // Of each state, the other half of a pair of velocities or of moduli, if neither pair is whole.
    private static IEnumerable<Role> LackingRoles(Subtable[] subtables) =>
        from isSaturated in (bool[])[false, true]
        let pairs = new Role[][] { [Role.Vp, Role.Vs], [Role.Bulk, Role.Shear] }
            .Select(pair => pair.Select(role => isSaturated ? role.Saturated : role).Where(role => !subtables.Any(subtable => subtable.Has(role)))
            .ToArray())
        where pairs.All(lacking => lacking.Length > 0)
        from lacking in pairs.Where(lacking => lacking.Length == 1).Take(1)
        select lacking[0];

    private static IEnumerable<Reading> Chosen(Reading[] readings, LabOptions options)
    {
        var names = readings.Select(reading => reading.Sample).Distinct().ToArray();
        if (options.Sample.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
            throw new InputException($"{options.Table} has no sample '{unknown}'.{Spelling.Hint(unknown, names)} It has {Remarks.Some(names)}.");
        return readings.Where(reading => options.Sample.Count == 0 || options.Sample.Contains(reading.Sample, StringComparer.OrdinalIgnoreCase));
    }

    private static Reading[] Usable(IEnumerable<Reading> readings, string path, Remarks remarks)
    {
        var byPressure = readings.ToLookup(reading => !double.IsNaN(reading.PressureMpa));
        if (!byPressure[true].Any())
            throw new InputException($"{path} has no row with both a pressure and a measurement.");
        string[] lacking = [.. byPressure[false].Select(reading => $"line {reading.Line}")];
        if (lacking.Length > 0)
            remarks.Warnings.Add($"Rows without a pressure are left out: {Remarks.Some(lacking)}.");
        return [.. byPressure[true]];
    }
}
