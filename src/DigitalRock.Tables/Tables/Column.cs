using System.Text.RegularExpressions;

namespace DigitalRock.Tables;

/// <summary>One column of a <see cref="Table"/>.</summary>
internal sealed partial class Column
{
    /// <summary>The headings of a column that names samples, in lower case and without spaces, the surest first.</summary>
    public const string SampleHeadings =
        "sample sampleid samplename sampleno samplenumber samplelabel specimen specimenid plug plugid plugno core coreid name id rock";

    private const int RowsSampled = 200;

    private readonly Table table;

    // What the row under the heading, or else the cells, give as the unit.
    private readonly string? unitBelow;
    private double[]? numbers;

    public Column(Table table, int index, string header, string unitBelow, string[] stack)
    {
        (this.table, Index) = (table, index);
        Header = header == "" ? $"column {index + 1}" : header;
        Stack = [.. stack.Select(cell => Numeral.Plain(cell).ReplaceLineEndings(" "))];
        (Name, UnitText) = HeadingText.SplitUnit(Numeral.Plain(Header).ReplaceLineEndings(" "));
        this.unitBelow = Numeral.IsMissing(unitBelow.Trim('(', ')', '[', ']'))
            ? Numeral.UnitAfter(Filled.Take(2).FirstOrDefault(Numeral.IsMeasure, "")) : unitBelow;
        UnitText = table.IsLog ? this.unitBelow ?? UnitText : UnitText ?? this.unitBelow;
    }

    /// <summary>Its place in the table, from 0.</summary>
    public int Index { get; }

    /// <summary>The heading as it was written, with the groups above it that tell it from the others.</summary>
    public string Header { get; }

    /// <summary>The heading without its unit.</summary>
    public string Name { get; }

    /// <summary>The cells of all the rows of headings that stand over it, from the top down to its own. None is empty.</summary>
    public string[] Stack { get; }

    /// <summary>The unit that the heading, the row below it or the cells give, as written; perhaps an unknown one.</summary>
    public string? UnitText { get; }

    public bool NamesSamples => IsSampleHeading(Name);

    /// <summary>Whether most of its first cells that hold anything are numbers.</summary>
    public bool IsNumeric => Filled.Take(RowsSampled).Sum(text => Numeral.IsMeasure(text) ? 1 : -1) > 0;

    /// <summary>Its cells that hold anything.</summary>
    public IEnumerable<string> Filled => Enumerable.Range(0, table.RowCount).Select(Text).Where(text => !Numeral.IsMissing(text));

    /// <summary>The units that its own heading, the row below or the cells give, but for the pressure at which it was measured.</summary>
    public IEnumerable<string> OwnUnits => HeadingText.SplitUnits(HeadingText.WithoutCondition(Own)).Units.Append(unitBelow).OfType<string>();

    private string Own => Stack.LastOrDefault("");

    public static bool IsSampleHeading(string text) => SampleHeadings.Split(' ').Contains(HeadingText.Letters(text));

    /// <summary>The same column, with a title that says what it holds.</summary>
    public Column Under(string title) => new(table, Index, Header, unitBelow ?? "", [title, .. Stack]);

    public string Text(int row) => table.Cell(row, Index).ToString();

    /// <summary>The numbers as written, with NaN where one is missing. Any other text is an error that names its line.</summary>
    /// <param name="nullValue">A number that the user says stands for a missing one.</param>
    public double[] Numbers(double? nullValue = null)
    {
        numbers ??= [.. Enumerable.Range(0, table.RowCount).Select(row => Number(row, isStrict: true))];
        return nullValue is null ? numbers : Array.ConvertAll(numbers, value => value == nullValue ? double.NaN : value);
    }

    /// <summary>The same, with NaN for text as well.</summary>
    public double[] NumbersOrNaN() => [.. Enumerable.Range(0, table.RowCount).Select(NumberOrNaN)];

    public double NumberOrNaN(int row) => Number(row, isStrict: false);

    /// <summary>The numbers in the quantity's unit, with NaN where one is missing. A unit that is stated is converted or refused.</summary>
    /// <param name="quantity">What the column holds.</param>
    /// <param name="unit">The unit that the user gave, which overrides the file's.</param>
    /// <param name="option">How the user would give it, for messages: <c>--unit vp=UNIT</c>.</param>
    /// <param name="notes">Is told of a unit that had to be inferred.</param>
    /// <param name="nullValue">A number that the user says stands for a missing one.</param>
    public double[] Numbers(Quantity quantity, string? unit, string option, ICollection<string> notes, double? nullValue = null)
    {
        double[] values = Numbers(nullValue);
        var to = quantity.Unit;
        unit ??= StatedUnit(quantity, option);
        var from = unit is null ? Infer(quantity, values, option, notes) : Unit.Find(unit, to.Dimension);
        if (from?.Dimension != to.Dimension)
        {
            throw new InputException($"{table.Path}: '{unit}' is not a unit that column '{Header}' can have. "
                + $"Give {option} with one of {string.Join(", ", Unit.Symbols(to.Dimension))}.");
        }
        return Array.ConvertAll(values, value => from.To(to, value) is var converted && double.IsFinite(converted) ? converted : double.NaN);
    }

    /// <summary>The unit that the file states for this column as a quantity, as written; perhaps an unknown or an unfit one.</summary>
    public string? StatedUnit(Quantity quantity, string option)
    {
        var dimension = quantity.Unit.Dimension;
        bool Fits(string? unit) => unit is not null && Unit.Find(unit, dimension)?.Dimension == dimension;
        // The pressure at which a modulus was measured is not its unit.
        string Bare(string cell) => quantity.Symbol == Quantity.Pressure.Symbol ? cell : HeadingText.WithoutCondition(cell);
        IEnumerable<string?> UnitsIn(string cell) => [HeadingText.SplitUnit(Bare(cell), dimension).Unit, .. HeadingText.SplitUnits(Bare(cell)).Units];

        string? inHeading = UnitsIn(Own).FirstOrDefault(Fits);
        if (unitBelow is not null && (inHeading is null || table.IsLog))
            return unitBelow;
        if (unitBelow is not null && Unit.Find(unitBelow, dimension) != Unit.Find(inHeading!, dimension))
            throw new InputException($"{table.Path}: column '{Header}' is said to be in {inHeading} and in {unitBelow}. Choose with {option}.");
        var groups = Stack.SkipLast(1).Reverse()
            .Where(group => quantity != Quantity.Modulus || !group.Contains("pressure", StringComparison.OrdinalIgnoreCase));
        return inHeading ?? UnitsIn(Own).FirstOrDefault(unit => unit is not null)
            ?? groups.SelectMany(group => UnitsIn(group).Append(group)).FirstOrDefault(unit => Fits(unit) && unit!.Length > 1)
            ?? groups.SelectMany(UnitsIn).FirstOrDefault(unit => unit is not null && Unit.Find(unit) is null)
            ?? Stack.Reverse().Select(HeadingText.UnknownUnit).FirstOrDefault(unit => unit is not null);
    }

    /// <summary>The usual units in which its median would be physical; all of them if it has no numbers.</summary>
    public Unit[] Readings(Quantity quantity, double[] values)
    {
        double[] sizes = [.. values.Select(Math.Abs).Where(size => size > 0).Order()];
        // A column called Vs holds no slowness, though 1200 would be physical as either.
        bool isVelocity = Stack.Any(cell => cell is ['V' or 'v', ..] || cell.Contains("velocity", StringComparison.OrdinalIgnoreCase));
        var readings = sizes.Length == 0 ? quantity.Usual.Select(Unit.Of) : quantity.Readings(sizes[sizes.Length / 2]);
        return [.. readings.Where(unit => !(isVelocity && unit.IsSlowness))];
    }

    private Unit Infer(Quantity quantity, double[] values, string option, ICollection<string> notes)
    {
        if (!values.Any(value => Math.Abs(value) > 0))
            return quantity.Unit;
        if (quantity.Usual.Length == 0)
        {
            notes.Add($"Column '{Header}' names no unit, and was read as {quantity.Symbol}. If it is not, give {option}.");
            return quantity.Unit;
        }
        var readings = Readings(quantity, values);
        if (readings is not [var only])
        {
            string symbols = string.Join(" or ", readings.Select(unit => unit.Symbol));
            string doubt = readings.Length == 0 ? "fit no usual one" : $"could be in {symbols}";
            throw new InputException($"{table.Path}: column '{Header}' names no unit, and its values {doubt}. "
                + $"Head it '{Name} ({(readings.FirstOrDefault() ?? quantity.Unit).Symbol})', for example, or give {option}.");
        }
        notes.Add($"Column '{Header}' names no unit, and was read as {only.Symbol}: no other unit makes its values physical.");
        return only;
    }

    private double Number(int row, bool isStrict)
    {
        var cell = table.Cell(row, Index);
        string? unit = unitBelow ?? UnitText;
        bool isPlain = Numeral.TryPlain(cell, out double value);
        var text = isPlain ? cell
            : Numeral.Bare(unit is not null && cell.EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? cell[..^unit.Length].TrimEnd() : cell);
        if (!isPlain && !Numeral.TryParse(text, out value))
        {
            if (Ambient().IsMatch(text) && UnitText is not null && Unit.Find(UnitText) is { Dimension: Dimension.Pressure })
                return 0;
            return !isStrict || Numeral.IsMissing(text) ? double.NaN : throw new InputException(
                $"{table.Where(row)}: '{cell}' in column '{Header}' is not a number. Correct it, or leave the cell empty.");
        }
        if (Numeral.DoubtfulMark(text) is { } mark)
        {
            bool isDecimal = table.IsDecimalMark(mark) ?? (isStrict ? throw new InputException(
                $"{table.Where(row)}: the comma of '{cell}' in column '{Header}' may mark decimals or thousands. "
                + "Save the numbers with a decimal point and no thousands separator.") : false);
            value = isDecimal ? value : Math.Round(1000 * value);
        }
        return !table.IsLog && Numeral.IsUsualNull(value) ? double.NaN : value;
    }

    [GeneratedRegex(@"^(ambient|amb|atm|atmos|atmospheric|room|bench ?(top)?|unconfined)\.?( (p|pressure|conditions?))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Ambient();
}
