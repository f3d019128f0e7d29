using DigitalRock.Charts;

namespace DigitalRock.Models;

/// <summary>What a model gave. All its fields have one value for each row.</summary>
internal sealed record ModelResult(Model Model, int RowCount, IReadOnlyList<Binding> Bindings, IReadOnlyList<ResultField> Outputs)
{
    /// <summary>The inputs that differ from row to row.</summary>
    public IReadOnlyList<ResultField> Varying { get; init; } = [];

    /// <summary>The single values of a <see cref="CurveModel"/>.</summary>
    public IReadOnlyList<(Output Output, double Value)> Values { get; init; } = [];

    /// <summary>For each row of a <see cref="RowModel"/>, why it is null or extrapolated; null if it is neither.</summary>
    public string?[]? Flags { get; init; }

    /// <summary>The table that the rows came from.</summary>
    public DataFile? File { get; init; }

    /// <summary>That table's own columns.</summary>
    public IReadOnlyList<ResultField> Carried { get; init; } = [];

    /// <summary>Measurements to draw beside the first output.</summary>
    public IReadOnlyList<ResultField> Compared { get; init; } = [];

    /// <summary>What else its JSON holds, by key.</summary>
    public IReadOnlyDictionary<string, object?> Details { get; init; } = new Dictionary<string, object?>();

    /// <summary>Its picture, if that is not the usual one.</summary>
    public Plot? Plot { get; init; }

    /// <summary>The paths of the files that were read.</summary>
    public IReadOnlyList<string> Sources { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Whether every input was one number, so that every output is.</summary>
    public bool IsSingle => Model is RowModel && Varying.Count == 0;

    /// <summary>The depth of each row, if the rows are those of a log and no range multiplies them.</summary>
    public ResultField? Depth => File is { DepthColumn: >= 0 and var i } && RowCount == File.Table.RowCount && Carried[i].Texts is null
        ? Carried[i]
        : null;

    /// <summary>The inputs that are one number throughout.</summary>
    public IEnumerable<(Parameter Parameter, double Value)> Constants =>
        Bindings.Where(binding => binding is { Origin: Origin.Number, Values: [not double.NaN] })
            .Select(binding => (binding.Parameter, binding.Values[0]));

    /// <summary>The varying inputs that were typed, and so are not among the table's own columns.</summary>
    public IEnumerable<ResultField> Typed => Varying.Where(input => File is null
        || Bindings.Any(binding => binding.Parameter.Name == input.Name && binding.Origin == Origin.Sequence));

    /// <summary>An input of a <see cref="RowModel"/>, at each row.</summary>
    public IEnumerable<double> ValuesOf(Parameter input) => Enumerable.Range(0, RowCount).Select(row => Value(input, row));

    public double[] ValuesOf(Output output) => Outputs.First(field => field.Name == output.Name).Numbers;

    /// <summary>All its inputs at one row.</summary>
    public Row InputsAt(int row) => new(Model.Inputs, [.. Model.Inputs.Select(input => Value(input, row))]);

    private double Value(Parameter input, int row) => Varying.FirstOrDefault(field => field.Name == input.Name)?.Numbers[row]
        ?? Bindings.First(binding => binding.Parameter.Name == input.Name).Values[0];
}

/// <summary>A column of a result: numbers, with NaN for null, or else text.</summary>
/// <param name="Name">Its heading, or its mnemonic in a log.</param>
/// <param name="Unit">Its unit, or nothing.</param>
/// <param name="Help">What it is.</param>
/// <param name="Numbers">Its values; empty if it holds text.</param>
internal sealed record ResultField(string Name, string Unit, string Help, double[] Numbers)
{
    public string?[]? Texts { get; init; }

    public static ResultField Of(Parameter input, double[] numbers) => new(input.Name, input.Measure.Unit, input.Help, numbers);

    /// <summary>The name without the unit that it may end in.</summary>
    public string Stem =>
        Name.EndsWith($"_{Unit.Replace('/', '_')}", StringComparison.OrdinalIgnoreCase) ? Name[..^(Unit.Length + 1)] : Name;

    public object? this[int row] => Texts is null ? Numbers[row] : Texts[row];
}
