using DigitalRock.Physics;

namespace DigitalRock.Models;

/// <summary>An input of a model. Its name ends in its unit.</summary>
/// <param name="Name">The key that the user types.</param>
/// <param name="Measure">Its unit and range.</param>
/// <param name="Help">What it is.</param>
/// <param name="Default">Its value when not given: null if it must be given, and NaN if the model can do without.</param>
internal sealed record Parameter(string Name, Measure Measure, string Help, double? Default = null)
{
    /// <summary>How <c>--result</c> supplies it, if it does.</summary>
    public Func<ComputedRock, double>? FromResult { get; init; }

    /// <summary>The usual headings of a column that holds it, besides its own name.</summary>
    public string[] Headings { get; init; } = [];

    /// <summary>Whether a column that is given for it, though it is optional, must have a value in each row.</summary>
    public bool NeedsEveryRow { get; init; }

    public bool IsOptional => Default is double.NaN;

    /// <summary>The same parameter with a narrower range.</summary>
    public Parameter Within(double min, double max) => this with { Measure = Measure with { Min = min, Max = max } };
}

/// <summary>An output of a model. Unless it <paramref name="MayBeNull"/>, a row that lacks it is flagged and left null.</summary>
internal sealed record Output(string Name, Measure Measure, string Help, bool MayBeNull = false);

/// <summary>A way in which inputs that are each in range can be unphysical together.</summary>
internal sealed record Fault(string Reason, Func<Row, bool> Applies);

/// <summary>A limit that physics sets to an output, whatever the model. A row beyond it is flagged and left null.</summary>
/// <param name="Output">The output's name.</param>
/// <param name="Limit">What the limit is called.</param>
/// <param name="IsUpper">Whether the output must stay below it.</param>
/// <param name="Of">Its value for a row of inputs.</param>
internal sealed record Bound(string Output, string Limit, bool IsUpper, Func<Row, double> Of)
{
    public string Reason { get; } = $"{Output} is {(IsUpper ? "above" : "below")} {Limit}";

    /// <summary>The slack lets a model reach its bound.</summary>
    public bool Excludes(Row row, double value) =>
        Of(row) is var limit && (IsUpper ? value - limit : limit - value) > 1e-6 * (Math.Abs(limit) + 1e-3);
}

/// <summary>One value for each of a model's inputs.</summary>
internal readonly struct Row(Parameter[] parameters, double[] values)
{
    /// <summary>
    /// A parameter is known by its name, so a model may narrow the range or change the default of a shared one.
    /// </summary>
    public double this[Parameter parameter]
    {
        get
        {
            int i = 0;
            while (parameters[i].Name != parameter.Name)
                i++;
            return values[i];
        }
    }
}

/// <summary>The one declaration of a model, from which its help, its entry in the list and its reference all come.</summary>
internal abstract record Model(string Name, string Summary)
{
    public required string Source { get; init; }

    /// <summary>Where the model holds.</summary>
    public required string Validity { get; init; }

    /// <summary>Arguments that need no file.</summary>
    public required string Example { get; init; }

    /// <summary>The inputs that are one number at a time.</summary>
    public Parameter[] Inputs { get; init; } = [];

    /// <summary>What each row of the result holds.</summary>
    public required Output[] Outputs { get; init; }

    /// <summary>The outputs to draw, in groups that share an axis. If there are none, they are grouped by unit.</summary>
    public string[][] Plotted { get; init; } = [];

    /// <summary>Every key that the user may give.</summary>
    public virtual Parameter[] Parameters => Inputs;

    /// <summary>Every key that the result holds.</summary>
    public virtual Output[] Results => Outputs;
}

/// <summary>A model that turns each row of inputs into one row of outputs.</summary>
internal sealed record RowModel(string Name, string Summary) : Model(Name, Summary)
{
    public required Func<Row, double[]> Evaluate { get; init; }

    public Fault[] Faults { get; init; } = [];

    /// <summary>The ways in which a row is extrapolated. It is flagged, and keeps its values.</summary>
    public Fault[] Cautions { get; init; } = [];

    /// <summary>The bounds that the model can break, besides the range of each output's measure.</summary>
    public Bound[] Bounds { get; init; } = [];

    /// <summary>Why an output can fail to be a number.</summary>
    public string Unsolved { get; init; } = "the model is not defined for these values";
}

/// <summary>
/// A model that takes whole curves, such as a decay or a waveform, and gives single values and a curve of its own.
/// </summary>
internal sealed record CurveModel(string Name, string Summary) : Model(Name, Summary)
{
    /// <summary>The inputs that are whole columns.</summary>
    public required Parameter[] Curves { get; init; }

    /// <summary>The single values that it gives.</summary>
    public required Output[] Values { get; init; }

    public required Func<Row, CurveSet, (double[] Values, IEnumerable<double[]> Rows)> Evaluate { get; init; }

    /// <summary>Whether the first output, against which the others are drawn, spans decades.</summary>
    public bool IsLogarithmic { get; init; }

    public override Parameter[] Parameters => [.. Curves, .. Inputs];

    public override Output[] Results => [.. Values, .. Outputs];
}

/// <summary>The curves that were given to a <see cref="CurveModel"/>, with NaN for what is null or out of range.</summary>
internal sealed class CurveSet(IReadOnlyDictionary<Parameter, double[]> curves)
{
    public bool Has(Parameter curve) => curves.ContainsKey(curve);

    /// <summary>
    /// Curves side by side, a row at a time. The first must have been given; another that was not is NaN throughout.
    /// </summary>
    public double[][] Rows(params Parameter[] wanted)
    {
        int count = curves[wanted[0]].Length;
        return wanted.FirstOrDefault(curve => Has(curve) && curves[curve].Length != count) is { } odd
            ? throw new InputException(
                $"{odd.Name} has {curves[odd].Length} values, but {wanted[0].Name} has {count}. Give one for each.")
            : [.. Enumerable.Range(0, count)
                .Select(row => wanted.Select(curve => Has(curve) ? curves[curve][row] : double.NaN).ToArray())];
    }
}
