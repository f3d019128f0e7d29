using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>A column of a lab table, and the part that it plays.</summary>
/// <param name="Column">The column; one of a single cell stands for the same value in every row.</param>
/// <param name="Heading">What its words say.</param>
/// <param name="Role">What it is read as, which the user may have chosen; null if it is not read.</param>
internal sealed record SourceColumn(Column Column, Heading Heading, Role? Role)
{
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
        return new(column, heading, heading.Role);
    }

    /// <summary>A value that a note or a heading gives for all rows.</summary>
    public static SourceColumn Constant(string path, Role role, string header, string number, string unit) =>
        new(Table.Of(path, SheetGrid.Of([[number]]), [header], [unit]).Columns[0], new Heading(), role) { IsConstant = true };
}
