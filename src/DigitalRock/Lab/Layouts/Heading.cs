using System.Text.RegularExpressions;
using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>What the words over a column, or those of a title, say: "Plug A Vp_sat @ 40 MPa (km/s)".</summary>
internal sealed partial record Heading
{
    private const int MostWordsOfRole = 5;

    public Role? Role { get; init; }

    /// <summary>How surely the words mean that role, from 0 for the surest.</summary>
    public int Rank { get; init; }

    /// <summary>The words of the lowest cell that say none of the rest, such as a sample's name.</summary>
    public string Tag { get; init; } = "";

    /// <summary>The same of the cells above it.</summary>
    public string Group { get; init; } = "";

    /// <summary>Null if the words name no state.</summary>
    public bool? IsSaturated { get; init; }

    public string? Branch { get; init; }

    /// <summary>The pressure at which it was measured, if that is written with its unit.</summary>
    public (string Number, string Unit)? Condition { get; init; }

    /// <summary>Every unit among the words.</summary>
    public Unit[] Units { get; init; } = [];

    /// <summary>Whether it holds something that is worked out from its role's quantity: an error, a ratio or a fit.</summary>
    public bool IsDerived => Derived().IsMatch($"{Group} {Tag}");

    public static Heading Of(Column column) => Of(column.Stack, [.. column.OwnUnits], _ => true);

    /// <summary>A title may name a velocity or a modulus, but has no other role.</summary>
    public static Heading OfTitle(string title) =>
        Of([Numeral.Plain(title)], [], role => role.IsMeasurement && role.Quantity != Quantity.Strain && role != Role.Poisson);

    public static Heading OfKey(string key) => Of([Numeral.Plain(key)], [], _ => true);

    private static Heading Of(string[] cells, string[] ownUnitTexts, Func<Role, bool> allows)
    {
        var condition = cells.Select(HeadingText.Condition).LastOrDefault(match => match is not null);
        var split =
            cells.Select(cell => cell.Length > 1 && Unit.Find(cell) is not null ? ("", [cell])
                : HeadingText.SplitUnits(HeadingText.WithoutCondition(cell)))
            .ToArray();
        static Unit[] Known(IEnumerable<string> texts) => [.. texts.Select(text => Unit.Find(text)).OfType<Unit>()];
        Unit[] own = Known(ownUnitTexts), units = [.. own, .. Known(split.SelectMany(cell => cell.Item2))];
        Word[] words = [.. split.SelectMany((cell, level) => WordPattern().Matches(cell.Item1).Select(match => new Word(level, match)))];

        bool isAtPressure = condition is not null || (cells.Length > 0 && Numeral.IsNumber(cells[^1]));
        bool IsOwn(Word word) => word.Level == cells.Length - 1;
        var found = (
            from start in Enumerable.Range(0, words.Length)
            from count in Enumerable.Range(1, Math.Min(MostWordsOfRole, words.Length - start))
            let run = words[start..(start + count)]
            let letters = string.Concat(run.Select(word => word.Letters))
            let isWhole = run.SequenceEqual(words.Where(IsOwn))
            from meaning in Role.Meanings(letters, units)
            let fits = own.Length == 0 || meaning.Role.Quantity is not { } quantity || own.Any(unit => unit.Dimension == quantity.Unit.Dimension)
            // Among other words, K may be a feldspar and (g) a panel. A whole heading in an unfit unit keeps its role, to be refused.
            let isSymbol = meaning.Role.Quantity == Quantity.Modulus && letters.Length <= 2
            let isPlain = meaning.Role.Quantity is not null && (!isSymbol || units.Length > 0 || (isAtPressure && IsOwn(run[0])))
            where allows(meaning.Role) && (isWhole || (fits && isPlain))
            orderby fits descending, isAtPressure && meaning.Role.IsMeasurement descending, IsOwn(run[^1]) descending, letters.Length descending
            select new { meaning.Role, meaning.Rank, Words = run }).FirstOrDefault();

        var role = found?.Role;
        bool? isSaturated = words.Select(word => Role.StateOf(word.Letters)).LastOrDefault(state => state is not null);
        var rest = words.Except(found?.Words ?? []).ToArray();
        // "Pressure for Vs" is the pressure of the shear waves alone.
        Role[] waves =
            [.. rest.Where(IsOwn).SelectMany(word => Role.Meanings(word.Letters, [])).Select(other => other.Role.Dry).Intersect([Role.Vp, Role.Vs])];
        bool isOfWave = role is { IsLoad: true } && waves.Length == 1;
        bool IsSpent(Word word) => !rest.Contains(word) || Role.StateOf(word.Letters) is not null || BranchOf(word) is not null
            || (role is not null && Filler().IsMatch(word.Letters)) || (isOfWave && word.Letters is "vp" or "vs")
            || (role is { IsMeasurement: true } && PressureWord().IsMatch(word.Letters));
        string Left(int level) => Separators().Replace(words.Where(word => word.Level == level && IsSpent(word)).Reverse()
            .Aggregate(split[level].Item1, (text, word) => text.Remove(word.Match.Index, word.Match.Length).Insert(word.Match.Index, " ")), " ")
                .Trim(' ', '-', '.', '*', '†', '‡');
        return new Heading
        {
            Role = isOfWave && waves[0] == Role.Vs ? Role.VsPressure : isSaturated is true && Role.ByState.Contains(role) ? role!.Saturated : role,
            Rank = found?.Rank ?? 0,
            Tag = cells.Length == 0 ? "" : Left(cells.Length - 1),
            Group = string.Join(' ', Enumerable.Range(0, Math.Max(cells.Length - 1, 0)).Select(Left).Where(text => text != "")),
            IsSaturated = role is not null && role != role.Dry ? true : isSaturated,
            Branch = rest.Select(BranchOf).LastOrDefault(branch => branch is not null),
            Condition = condition is null ? null : (condition.Groups[1].Value, condition.Groups[2].Value),
            Units = units,
        };
    }

    private static string? BranchOf(Word word) => word.Letters switch
    {
        "loading" or "up" or "increasing" or "pressurization" or "pressurisation" => "loading",
        "unloading" or "down" or "decreasing" or "depressurization" or "depressurisation" => "unloading",
        _ => null,
    };

    [GeneratedRegex(@"\p{Lu}*\p{Ll}+|\p{L}+|\d+")]
    private static partial Regex WordPattern();

    [GeneratedRegex(@"[\s_,;:=@()\[\]]+")]
    private static partial Regex Separators();

    [GeneratedRegex("^(velocity|velocities|waves?|speed|ultrasonics?|measured|dynamic|modulus|moduli|at|in|of|for)$")]
    private static partial Regex Filler();

    [GeneratedRegex("^(pressures?|stress|confining|effective|differential|peff|pc)$")]
    private static partial Regex PressureWord();

    [GeneratedRegex(@"±|\+/-|\b(v[ps]|err(ors?)?|sd|std(ev)?|sigma|uncertainty|ratio|fit(ted)?|model(l?ed)?|pred(icted)?|calc(ulated)?|theory|static"
        + @"|gassmann|anisotropy|change|delta|time|amplitude|attenuation|impedance|grain|mineral|matrix|rate)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Derived();

    private sealed record Word(int Level, Match Match)
    {
        public string Letters { get; } = Match.Value.ToLowerInvariant();
    }
}
