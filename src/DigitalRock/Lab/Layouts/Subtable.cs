using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>A plain table within any layout: some rows, with at most one column for each role.</summary>
internal sealed class Subtable(Block block, SourceColumn[] sources, SourceReader reader)
{
    public Table Table => block.Table;

    public int RowCount => block.Rows.Length;

    /// <summary>The name of its sample, from its titles and headings; it follows that in a column of names. Empty if there is none.</summary>
    public required string Name { get; init; }

    /// <summary>What its titles or headings say, which holds where no column does.</summary>
    public string? Branch { get; init; }

    public bool IsSaturated { get; init; }

    /// <summary>What was measured along its pressures. Subtables that differ in this are cut into branches apart.</summary>
    public required string Series { get; init; }

    /// <summary>Whether its pressure comes from its headings, so that each row is another sample.</summary>
    public bool IsWide => sources.Any(source => source.IsLoad && source.IsConstant);

    public int Line(int row) => block.Line(row);

    public bool IsNamed(Role role) => Find(role)?.IsNamed ?? false;

    public bool Has(Role role) => Find(role) is not null;

    public string Header(Role role) => Find(role)!.Column.Header;

    public bool SaysDry(Role role) => Find(role)?.Column.Stack.Any(cell => cell.Contains("dry", StringComparison.OrdinalIgnoreCase)) ?? false;

    /// <summary>The role's text in each row, or null without any.</summary>
    public string[]? Texts(Role role) =>
        Find(role) is { } source && reader.Texts(source, Table.RowCount) is { } texts ? [.. block.Rows.Select(row => texts[row])] : null;

    /// <summary>The role's numbers in our units; all NaN without such a column.</summary>
    public double[] Numbers(Role role)
    {
        var source = Find(role);
        double[] values = source is null ? [double.NaN] : reader.Numbers(source, Has);
        return Array.ConvertAll(block.Rows, row => values[source is null or { IsConstant: true } ? 0 : row]);
    }

    private SourceColumn? Find(Role role)
    {
        var surest = sources.Where(source => source.Role == role).GroupBy(source => (!source.IsNamed, source.IsConstant, source.Heading.Rank))
            .MinBy(rank => rank.Key)?.ToArray();
        bool IsCopy(SourceColumn other) => other.Column.UnitText == surest[0].Column.UnitText
            && block.Rows.All(row => other.Column.Text(row) == surest[0].Column.Text(row));
        if (surest is null or [_] or [{ IsConstant: true }, ..] || (role.IsLoad && surest.All(IsCopy)))
            return surest?[0];
        throw new InputException(
            $"{Table.Path}: both '{surest[0].Column.Header}' and '{surest[1].Column.Header}' could be {role.Name}. Choose by its number: "
            + $"--column {role.Name}={surest[0].Column.Index + 1} or {role.Name}={surest[1].Column.Index + 1}."
            + (role.IsLoad ? " If the other holds the pressures of Vs, add it as --column vs_pressure=NUMBER." : ""));
    }
}
