using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>What <c>--column</c> and <c>--unit</c> say.</summary>
internal sealed class ColumnChoices(IEnumerable<string> columnOptions, IEnumerable<string> unitOptions)
{
    private readonly Dictionary<Role, string> columns = Pairs(columnOptions, "--column", "ROLE=HEADING");
    private readonly Dictionary<Role, string> units = Pairs(unitOptions, "--unit", "ROLE=UNIT");
    private readonly HashSet<Role> asked = [];

    /// <summary>Once the table has been read: the roles whose unit was given, and served no column.</summary>
    public IEnumerable<Role> IdleUnits => units.Keys.Except(asked);

    public bool NamesLoad => columns.Keys.Any(role => role.IsLoad && Allows(role));

    public bool NamesModulus => columns.Keys.Any(role => role.IsElasticConstant && Allows(role));

    public static string Option(Role role) => $"--unit {role.Name}=UNIT";

    /// <summary>Whether a role is not turned off by <c>ROLE=none</c>.</summary>
    public bool Allows(Role role) => !"none".Equals(columns.GetValueOrDefault(role), StringComparison.OrdinalIgnoreCase);

    /// <summary>The column of each role that the user spoke of; null if it is turned off, or not in this table.</summary>
    public Dictionary<Role, Column?> Named(Table table) =>
        columns.ToDictionary(pair => pair.Key, pair => Allows(pair.Key) ? table.Named(pair.Value) : null);

    /// <summary>Refuses a table that lacks a column which the user named.</summary>
    public void Check(Table table)
    {
        foreach (var (_, name) in columns.Where(pair => Allows(pair.Key)))
            table.Require(name);
    }

    /// <summary>The unit that was given for a role itself.</summary>
    public string? UnitOf(Role role)
    {
        asked.Add(role);
        return units.GetValueOrDefault(role);
    }

    private static Dictionary<Role, string> Pairs(IEnumerable<string> options, string flag, string form)
    {
        Dictionary<Role, string> pairs = [];
        foreach (string option in options)
        {
            if (option.Split('=', 2, StringSplitOptions.TrimEntries) is not [var typed, { Length: > 0 } value])
                throw new InputException($"{flag} takes {form}, not '{option}'.");
            pairs[Role.Named(typed, flag)] = value;
        }
        return pairs;
    }
}
