using DigitalRock.Tables;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Lab;

/// <summary>A plain table within any layout: some rows, with at most one column for each role.</summary>
internal sealed class Subtable(Block block, SourceColumn[] sources, SourceReader reader, ColumnChoices choices)
{
    /// <summary>A pore pressure up to this is none.</summary>
    public const double AtmosphereMpa = 0.11;

    // The roles that a note can fill, or a column with a few idle words in its heading.
    private static readonly Role[] Stated = [Role.PorePressure, Role.Porosity, Role.Density, Role.Density.Saturated, Role.GrainDensity];

    private static readonly Role[] Loads = [Role.EffectivePressure, Role.ConfiningPressure, Role.Pressure];

    private readonly Dictionary<Role, SourceColumn?> found = [];

    public Table Table => block.Table;

    /// <summary>Its rows in the table.</summary>
    public int[] Rows => block.Rows;

    public int RowCount => block.Rows.Length;

    /// <summary>The name of its sample, from its titles and headings; it follows that in a column of names. Empty if there is none.</summary>
    public required string Name { get; init; }

    /// <summary>What its titles or headings say, which holds where no column does.</summary>
    public string? Branch { get; init; }

    /// <summary>Null if they do not say.</summary>
    public bool? IsSaturated { get; init; }

    /// <summary>Whether its headings or its own title leave no room for doubt about that.</summary>
    public bool IsStateGiven { get; init; }

    /// <summary>What the sheet says besides the columns that have a role.</summary>
    public required Statement[] Statements { private get; init; }

    /// <summary>The same, with the pressures that give way to a surer one, and without what has been put to use.</summary>
    public IEnumerable<Statement> Unused => Statements.Where(statement =>
        !found.Values.Any(used => used is not null && used.Column == statement.Source?.Column))
        .Concat(sources.Where(source => source.IsLoad && source != Find(Load!)).SelectMany(source => Statement.Of(source, Rows)));

    /// <summary>The role of the pressure that it was measured against; null if it has none.</summary>
    public Role? Load => Loads.FirstOrDefault(IsNamed) ?? Loads.FirstOrDefault(Has);

    /// <summary>What was measured along its pressures. Subtables that differ in this are cut into branches apart.</summary>
    public required string Series { get; init; }

    /// <summary>Whether its pressure comes from its headings, so that each row is another sample.</summary>
    public bool IsWide => sources.Any(source => source.IsLoad && source.IsConstant);

    public int Line(int row) => block.Line(row);

    public bool IsNamed(Role role) => Find(role)?.IsNamed ?? false;

    public bool Allows(Role role) => choices.Allows(role);

    public bool IsFromNote(Role role) => Find(role)?.IsConstant ?? false;

    public bool Has(Role role) => Find(role) is not null;

    public string Header(Role role) => Find(role)!.Column.Header;

    public bool SaysDry(Role role) => Find(role)?.Column.Stack.Any(cell => cell.Contains("dry", StringComparison.OrdinalIgnoreCase)) ?? false;

    /// <summary>The role's text in each row, or null without any.</summary>
    public string[]? Texts(Role role) =>
        Find(role) is { } source && reader.Texts(source, Table.RowCount) is { } texts ? [.. block.Rows.Select(row => texts[row])] : null;

    /// <summary>The text in each row of an unused column.</summary>
    public string[] Texts(Column column) => SourceReader.FilledDown([.. Rows.Select(column.Text)]);

    /// <summary>The role's median as it is written, if neither the file nor the user gives its unit; otherwise NaN.</summary>
    public double BareMedian(Role role) => Find(role) is { } source && choices.UnitOf(role) is null
        && source.Column.StatedUnit(role.Quantity!, ColumnChoices.Option(role)) is null
        ? source.Column.Numbers().Where(value => value > 0).Median() : double.NaN;

    /// <summary>The role's numbers in our units; all NaN without such a column.</summary>
    /// <param name="role">The role.</param>
    /// <param name="likelyUnit">The unit, where the other columns have settled it.</param>
    public double[] Numbers(Role role, string? likelyUnit = null)
    {
        var source = Find(role);
        double[] values = source is null ? [double.NaN] : reader.Numbers(source, Has, likelyUnit);
        return Array.ConvertAll(block.Rows, row => values[source is null or { IsConstant: true } ? 0 : row]);
    }

    /// <summary>The errors that the table states for those numbers, relative to them; NaN where it states none.</summary>
    public double[] RelativeErrors(Role role) =>
        Find(role) is { IsConstant: false } source ? StatedErrors.Relative(Table, source.Column, Rows) : Array.ConvertAll(Rows, _ => double.NaN);

    private SourceColumn? Find(Role role) => found.TryGetValue(role, out var known) ? known : found[role] = Surest(role) ?? PlainlyStated(role);

    private SourceColumn? PlainlyStated(Role role)
    {
        if (!choices.Allows(role))
            return null;
        if (role == Role.State)
            return Statements.Select(statement => statement.Source).FirstOrDefault(GivesStates) is { } states ? states with { Role = role } : null;
        Statement[] plain = [.. Statements.Where(statement =>
            Stated.Contains(role) && statement.PlainRole == role && statement.Source!.Column.IsNumeric)];
        // A column goes before a note, and among several blocks the nearest note goes before the others.
        plain = plain.Any(statement => statement.Number is not null) ? [.. plain.Where(statement => statement.Number is not null)]
            : block.Opening.Length > 0 ? [.. plain.TakeLast(1)] : plain;
        if (plain.FirstOrDefault(other => !other.Source!.Agrees(plain[0].Source!, role.Quantity!)) is { } second)
        {
            throw new InputException($"{Table.Path}: {Remarks.Printable($"{plain[0].Place} and {second.Place}")} differ, "
                + $"and both could be {role.Name}. "
                + (second.Number is null ? "Keep one, or give each row its own in a column." : $"Choose with --column {role.Name}=NUMBER."));
        }
        bool isNothing = role == Role.PorePressure && plain.All(statement => statement.Values(role.Quantity!) is [<= AtmosphereMpa]);
        return plain.Length == 0 || isNothing ? null : plain[0].Source! with { Role = role };
    }

    // A column gives the state, whatever its heading, if all its cells do.
    private bool GivesStates(SourceColumn? source) => source is { IsConstant: false } && source.Column.Text(Rows[0]) != ""
        && (!source.Column.IsNumeric || SaturationWords.IsTopic(source.Column.Header))
        && Texts(source.Column).Distinct().All(cell => SaturationWords.Of($"{source.Column.Header}: {cell}") != StatedSaturation.None
            && SaturationWords.Of($"{source.Column.Header} {cell}").IsSaturated() is { } said
            && SaturationWords.Of(cell, isOfState: true).IsSaturated() == said);

    private SourceColumn? Surest(Role role)
    {
        // Any two pore pressures must agree, however they are headed.
        var surest = sources.Where(source => source.Role == role)
            .GroupBy(source => source.IsNamed ? -1 : role == Role.PorePressure ? 0 : source.Heading.Rank).MinBy(rank => rank.Key)?.ToArray();
        bool IsCopy(SourceColumn other) => other.Agrees(surest[0], role.Quantity!);
        if (surest is null or [_] || (role.Quantity == Quantity.Pressure && surest.All(IsCopy)))
            return surest?[0];
        throw new InputException(
            $"{Table.Path}: both '{surest[0].Column.Header}' and '{surest[1].Column.Header}' could be {role.Name}. Choose by its number: "
            + $"--column {role.Name}={surest[0].Column.Index + 1} or {role.Name}={surest[1].Column.Index + 1}."
            + (role.IsLoad ? " If the other holds the pressures of Vs, add it as --column vs_pressure=NUMBER." : ""));
    }
}
