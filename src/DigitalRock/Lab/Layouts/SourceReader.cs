using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>Reads each column once, however many subtables share it, and keeps account of those that were read and those that were not.</summary>
internal sealed class SourceReader(ColumnChoices choices, Remarks remarks)
{
    private readonly Dictionary<Use, double[]> numbers = [];
    private readonly Dictionary<Use, string[]?> texts = [];

    /// <summary>For each role that has been read, the heading of its column, or of its first few.</summary>
    public SortedDictionary<string, string> Used => new(
        numbers.Keys.Concat(texts.Keys).GroupBy(read => read.Role.Name, read => read.Column.Header).ToDictionary(role => role.Key, Remarks.Some),
        StringComparer.Ordinal);

    /// <summary>An empty cell repeats the one above, as if merged.</summary>
    public static string[] FilledDown(string[] cells)
    {
        string last = "";
        return Array.ConvertAll(cells, cell => last = Remarks.Printable(cell) is not "" and var text ? text : last);
    }

    /// <summary>The text in each row, or null without any.</summary>
    public string[]? Texts(SourceColumn source, int rows)
    {
        if (texts.TryGetValue(new(source.Column, source.Role!), out string[]? known))
            return known;
        string[] read = FilledDown([.. Enumerable.Range(0, rows).Select(source.Column.Text)]);
        return texts[new(source.Column, source.Role!)] = read.All(text => text == "") ? null : read;
    }

    /// <summary>The numbers in our units.</summary>
    /// <param name="source">The column.</param>
    /// <param name="isPresent">Whether a column beside it has a role.</param>
    /// <param name="likelyUnit">The unit, where the other columns have settled it.</param>
    public double[] Numbers(SourceColumn source, Func<Role, bool> isPresent, string? likelyUnit = null)
    {
        var (column, role) = (source.Column, source.Role!);
        if (numbers.TryGetValue(new(column, role), out double[]? known))
            return known;
        // One --unit pressure=psi serves the confining and pore pressures too, and vp's serves the saturated vp.
        var general = role.Quantity == Quantity.Pressure ? Role.Pressure : role.Dry;
        string? unit = choices.UnitOf(role)
            ?? (column.UnitText is null || (!isPresent(general) && !source.IsConstant) ? choices.UnitOf(general) : null);
        if (unit is null && source.LikelyUnit is { } likely)
            remarks.Notes.Add($"The velocities that name no unit were read as {likely}: no other unit makes them all physical.");
        if (role.Quantity == Quantity.PoissonRatio)
            unit ??= column.UnitText ?? role.Quantity.Symbol;
        if (source.IsConstant && !source.IsLoad)
            remarks.Notes.Add($"The {role.Name.Replace('_', ' ')} is taken from the note '{column.Header}'.");
        return numbers[new(column, role)] =
            column.Numbers(role.Quantity!, unit ?? likelyUnit ?? source.LikelyUnit, ColumnChoices.Option(role), remarks.Notes);
    }

    /// <summary>Tells of the columns that look like a pressure, a velocity, a modulus or a strain, and have not been read.</summary>
    public void NoteUnread(IEnumerable<SourceColumn> sources)
    {
        var read = numbers.Keys.Concat(texts.Keys).Select(key => key.Column).ToHashSet();
        static bool LooksMeasured(Heading heading) => heading.Role is { IsMeasurement: true } || heading.Role?.Quantity == Quantity.Pressure
            || heading.Units.Any(unit => unit.Dimension is Dimension.Pressure or Dimension.Velocity
            || unit.Symbol.EndsWith("strain", StringComparison.Ordinal));
        SourceColumn[] unread = [.. sources.Where(source => !read.Contains(source.Column) && LooksMeasured(source.Heading) && source.Column.IsNumeric
            && !StatedErrors.AreIn(source.Column) && (source.Heading.Role is not { } role || choices.Allows(role)))];
        static string List(IEnumerable<SourceColumn> some) =>
            string.Join(", ", some.Select(source => $"'{source.Column.Header}' ({source.Column.Index + 1})").Distinct());
        if (unread.Length > 0)
            remarks.Notes.Add($"These columns are not used: {Remarks.Printable(List(unread.Take(60)))}. --column ROLE=NUMBER gives one a role.");
    }

    private sealed record Use(Column Column, Role Role);
}
