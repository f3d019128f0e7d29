using System.Text.RegularExpressions;
using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>Gives the columns of one table their roles, their samples and their pressures: as the user says, or else by their headings.</summary>
internal static partial class SourceColumns
{
    /// <param name="table">The table.</param>
    /// <param name="title">A line that says what its columns hold or at what pressure, for those that do not say it themselves.</param>
    /// <param name="choices">What the user has said.</param>
    public static SourceColumn[] Of(Table table, string? title, ColumnChoices choices)
    {
        var sources = WithRowNames(WithoutBlanks([.. table.Columns.Select(SourceColumn.Of)]));
        if (title is not null && !(sources.Any(source => source.IsMeasurement) && sources.Any(source => source.IsLoad)))
        {
            bool isMeasured = sources.Any(source => source.IsMeasurement);
            sources = [.. sources.Select(source => (isMeasured ? source.IsMeasurement : source.Role is null && source.Column.IsNumeric)
                ? SourceColumn.Of(source.Column.Under(title))
                : source)];
        }
        sources = WithLabels(WithFirstShearWave(sources), isWide: !choices.NamesLoad && !sources.Any(IsPlainLoad));
        sources = InRuns(AsNamed(sources, table, choices));
        return WithVelocityUnit(Measured(sources, choices), choices);

        bool IsPlainLoad(SourceColumn source) => source.IsLoad && choices.Allows(source.Role!)
            && (source.Heading.Tag == "" || sources.Any(other => other.IsMeasurement && other.Heading.Tag == source.Heading.Tag));
    }

    // A form has columns for what was never measured.
    private static SourceColumn[] WithoutBlanks(SourceColumn[] sources) => sources.Any(source => source.IsMeasurement && source.Column.Filled.Any())
        ? [.. sources.Select(source => source.Column.Filled.Any() ? source : source with { Role = null })]
        : sources;

    // Words in a first column without a heading name the rows' state or branch, or else their sample.
    private static SourceColumn[] WithRowNames(SourceColumn[] sources)
    {
        if (sources is not [{ Column: { Stack: [], IsNumeric: false } } first, .. var rest] || !rest.Any(source => source.IsMeasurement))
            return sources;
        Heading[] words = [.. first.Column.Filled.Distinct().Select(Heading.OfTitle)];
        var role = words.All(word => word is { IsSaturated: not null, Tag: "" }) ? Role.State
            : words.All(word => word is { Branch: not null, Tag: "" }) ? Role.Branch
            : Role.Sample;
        return words.Length == 0 || rest.Any(source => source.Role == role) ? sources : [first with { Role = role }, .. rest];
    }

    // Rigs record two shear waves beside one Vp. The first serves as Vs, and the second is told of as unused.
    private static SourceColumn[] WithFirstShearWave(SourceColumn[] sources)
    {
        bool Has(Role? role, string tag) => sources.Any(source => source.Role == role && source.Heading.Tag == tag);
        bool IsFirst(SourceColumn source) => source.Role?.Dry == Role.Vs && source.Heading.Tag == "1" && !Has(source.Role, "")
            && Has(source.Role == Role.Vs ? Role.Vp : Role.Vp.Saturated, "");
        return [.. sources.Select(source => IsFirst(source) ? source with { Heading = source.Heading with { Tag = "" } } : source)];
    }

    // Groups tell samples apart only where the same thing stands more than once. Without a column of pressures, numbers are pressures.
    private static SourceColumn[] WithLabels(SourceColumn[] sources, bool isWide)
    {
        bool hasGroups =
            sources.Where(source => source.IsMeasurement).GroupBy(source => new { source.Role, source.Heading.Tag }).Any(same => same.Count() > 1);
        SourceColumn Labelled(SourceColumn source)
        {
            var (tag, group, pressure) = (source.Heading.Tag, hasGroups ? source.Heading.Group : "", source.Heading.Condition);
            string WithoutNumber(string text)
            {
                if (!isWide || pressure is not null || LoneNumber().Matches(text).LastOrDefault() is not { } number)
                    return text;
                pressure = (number.Value, "");
                return text.Remove(number.Index, number.Length).Trim();
            }
            (tag, group) = (WithoutNumber(tag), WithoutNumber(group));
            if (pressure is (var bare, "")
                && source.Heading.Units.FirstOrDefault(unit => unit is { Dimension: Dimension.Pressure, Symbol: not "GPa" }) is { } stated)
                pressure = (bare, stated.Symbol);
            bool isAside = source.IsMeasurement && (isWide != pressure is not null || (source.Heading with { Tag = tag, Group = group }).IsDerived);
            return source with
            {
                Role = isAside ? null : source.Role,
                Label = $"{group} {tag}".Trim(),
                IsTagged = tag != "",
                Pressure = isWide ? pressure : null,
            };
        }
        // Without any pressure the columns keep their roles, and it is the pressure that is asked for.
        isWide &= sources.Any(source => source.IsMeasurement && Labelled(source).Pressure is not null);
        return [.. sources.Select(Labelled)];
    }

    // A named pressure stands for the others of its heading, and a named velocity for itself at the other pressures.
    private static SourceColumn[] AsNamed(SourceColumn[] sources, Table table, ColumnChoices choices)
    {
        var named = choices.Named(table).ToDictionary(pair => pair.Key, pair => pair.Value is null ? null : sources[pair.Value.Index]);
        SourceColumn Chosen(SourceColumn source)
        {
            foreach (var (role, chosen) in named)
            {
                bool isTwin = chosen is not null && !named.ContainsValue(source) && (role.Quantity == Quantity.Pressure
                    ? source.Column.Stack.LastOrDefault() == chosen.Column.Stack.LastOrDefault() && source.Column.Stack.Length > 0
                    : chosen.Pressure is not null && source.Pressure is not null
                        && (source.Heading.Role, source.Label) == (chosen.Heading.Role, chosen.Label));
                if (source != chosen && !isTwin)
                    continue;
                bool isWet = role.IsMeasurement && source.Heading.IsSaturated is true && choices.Allows(Role.State) && Role.ByState.Contains(role)
                    && !named.ContainsKey(role.Saturated);
                return source with { Role = isWet ? role.Saturated : role, IsNamed = source == chosen || role.IsMeasurement, IsTagged = false };
            }
            return source.Role is not null && named.ContainsKey(source.Role) ? source with { Role = null } : source;
        }
        return [.. sources.Select(Chosen)];
    }

    // A run begins where a pressure, a name or a density comes again after a measurement. Pressures stand left of their velocities,
    // unless the first does not.
    private static SourceColumn[] InRuns(SourceColumn[] sources)
    {
        bool isMirrored = Array.FindIndex(sources, source => source.IsMeasurement) < Array.FindIndex(sources, source => source.IsLoad);
        List<List<SourceColumn>> runs = [[]];
        foreach (var source in isMirrored ? sources.AsEnumerable().Reverse() : sources)
        {
            bool Repeats(SourceColumn other) => other.Role == source.Role && !other.IsTagged && (source.IsLoad || other.Label == source.Label);
            if (source is { Role: not null, IsMeasurement: false, IsTagged: false } && runs[^1].Any(Repeats)
                && runs[^1].Any(other => other.IsMeasurement))
                runs.Add([]);
            runs[^1].Add(source);
        }
        int last = Math.Max(runs.FindLastIndex(run => run.Any(source => source.IsMeasurement)), 0);
        return [.. runs.SelectMany((run, i) => run.Select(source => source with { Run = Math.Min(i, last) })).OrderBy(source => source.Column.Index)];
    }

    // Takes the role from the measurements that are not to be read.
    private static SourceColumn[] Measured(SourceColumn[] sources, ColumnChoices choices)
    {
        SourceColumn[] all = [.. sources.Where(source => source.IsMeasurement)], named = [.. all.Where(source => source.IsNamed)];
        string? label = named.FirstOrDefault()?.Label;
        bool IsBesideNamed(SourceColumn source) => named.Any(other => other.Run == source.Run);
        bool Has(SourceColumn like, Role role) =>
            all.Any(other => other.Label == like.Label && other.Role == (like.Role == like.Role!.Dry ? role : role.Saturated));
        bool IsRead(SourceColumn source) => source.IsNamed || (label is null
            ? !source.IsTagged || all.All(other => other.IsTagged)
            : (source.Label == label || source.Label == "")
                && (IsBesideNamed(source) || !all.Any(other => other.Role == source.Role && IsBesideNamed(other))));
        bool IsFromVelocities(SourceColumn source) =>
            source.Role!.IsElasticConstant && !choices.NamesModulus && Has(source, Role.Vp) && Has(source, Role.Vs);
        // Young's modulus and Poisson's ratio serve only to make up a pair.
        bool IsSpare(SourceColumn source) => !source.IsNamed && (source.Role!.Dry == Role.Young || source.Role.Dry == Role.Poisson)
            && ((Has(source, Role.Bulk) && Has(source, Role.Shear))
                || Role.ByState.Count(role => role.IsElasticConstant && Has(source, role)) < 2);
        return [.. sources.Select(source => !source.IsMeasurement ? source
            : IsRead(source) && !IsFromVelocities(source) && !IsSpare(source) ? source with { Label = label ?? source.Label }
            : source with { Role = null })];
    }

    // One Vs of 2500 could be in ft/s, but a table's velocities share their unit.
    private static SourceColumn[] WithVelocityUnit(SourceColumn[] sources, ColumnChoices choices)
    {
        SourceColumn[] velocities = [.. sources.Where(source => source.Role?.Quantity?.Unit.Dimension == Dimension.Velocity)];
        string? Stated(SourceColumn source) =>
            choices.UnitOf(source.Role!) ?? source.Column.StatedUnit(source.Role!.Quantity!, ColumnChoices.Option(source.Role));
        IEnumerable<Unit> Possible(SourceColumn source) => Stated(source) is { } unit
            ? new[] { Unit.Find(unit, Dimension.Velocity) }.OfType<Unit>()
            : source.Column.Readings(source.Role!.Quantity!, source.Column.Numbers());
        return velocities.Any(source => Stated(source) is null) && velocities.Select(Possible).Aggregate(Enumerable.Intersect).ToArray() is [var only]
            ? [.. sources.Select(source => velocities.Contains(source) && Stated(source) is null ? source with { LikelyUnit = only.Symbol } : source)]
            : sources;
    }

    [GeneratedRegex(@"(?<![\p{L}\d.])\d+([.p]\d+)?(?![\p{L}\d°])")]
    private static partial Regex LoneNumber();
}
