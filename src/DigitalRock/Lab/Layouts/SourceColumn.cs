using DigitalRock.Tables;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Lab;

/// <summary>A column of a lab table, and the part that it plays.</summary>
/// <param name="Column">The column; one of a single cell stands for the same value in every row.</param>
/// <param name="Heading">What its words say.</param>
/// <param name="Role">What it is read as, which the user may have chosen; null if it is not read.</param>
internal sealed record SourceColumn(Column Column, Heading Heading, Role? Role)
{
    /// <summary>A density up to this is a liquid's, not a rock's.</summary>
    public const double DensestFluidGCm3 = 1.3;

    /// <summary>Whether <c>--column</c> gave it its role.</summary>
    public bool IsNamed { get; init; }

    /// <summary>The sample that it belongs to, among several side by side.</summary>
    public string Label { get; init; } = "";

    /// <summary>Whether the label comes from its own heading, where it may as well mark another quantity: "Grain density", "Vs1".</summary>
    public bool IsTagged { get; init; }

    /// <summary>The run of columns that it stands in. Each run has its own pressures.</summary>
    public int Run { get; init; }

    /// <summary>The pressure that its heading gives, in a table with no column of them; the unit may be empty.</summary>
    public (string Number, string Unit)? Pressure { get; init; }

    /// <summary>The unit that is taken for a velocity that names none.</summary>
    public string? LikelyUnit { get; init; }

    public bool IsConstant { get; private init; }

    public bool IsMeasurement => Role is { IsMeasurement: true };

    public bool IsLoad => Role is { IsLoad: true };

    /// <summary>A column in the role that its heading gives it.</summary>
    public static SourceColumn Of(Column column)
    {
        var heading = Heading.Of(column);
        var source = new SourceColumn(column, heading, heading.Role);
        // "Brine density" may be that of the rock with brine in it, or of the brine.
        bool isLiquid = heading.Role == Role.Density.Saturated && !column.Header.Contains("sat", StringComparison.OrdinalIgnoreCase)
            && source.Values(Quantity.Density).Where(double.IsFinite).Median() is < DensestFluidGCm3 or (> 100 and < 1000 * DensestFluidGCm3);
        return isLiquid ? new(column, heading with { Role = null }, null) : source;
    }

    /// <summary>A value that a note or a heading gives for all rows.</summary>
    public static SourceColumn Constant(string path, Role? role, string header, string number, string unit)
    {
        var column = Table.Of(path, SheetGrid.Of([[number]]), [header], [unit]).Columns[0];
        return (role is null ? Of(column) : new(column, new Heading(), role)) with { IsConstant = true };
    }

    /// <summary>Whether another holds the same values, as two gauges of one pressure do.</summary>
    public bool Agrees(SourceColumn other, Quantity quantity) => (Values(quantity), other.Values(quantity)) is var (these, those)
        && these.Length == those.Length && these.Zip(those)
        .All(pair => pair.First.Equals(pair.Second) || Math.Abs((pair.First / pair.Second) - 1) < 0.02);

    /// <summary>A look at its numbers that refuses nothing: as they stand if it names no unit, and none if it names that of something else.</summary>
    public double[] Values(Quantity quantity)
    {
        var unit = Column.UnitText is null ? quantity.Unit : Unit.Find(Column.UnitText, quantity.Unit.Dimension);
        return unit?.Dimension != quantity.Unit.Dimension || !Column.IsNumeric ? []
            : Array.ConvertAll(Column.NumbersOrNaN(), value => unit.To(quantity.Unit, value));
    }
}
