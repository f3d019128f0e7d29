using System.Diagnostics;
using DigitalRock.Physics;

namespace DigitalRock.Models;

/// <summary>Runs a model on all its rows. One that is null or unphysical is flagged and stays null, and the rest go on.</summary>
internal static class ModelRun
{
    private const int MostBatches = 1024;

    public static ModelResult Of(ModelRequest request, Work work)
    {
        var binder = new InputBinder(request);
        var bindings = binder.Bind();
        string?[] leftOut = binder.LeftOut();
        var result = request.Model is RowModel rows
            ? OnRows(rows, bindings, binder.File, leftOut, work)
            : OnCurves((CurveModel)request.Model, bindings);

        var first = request.Model.Outputs[0].Measure;
        ResultField[] compared =
            [.. request.Compare.Select(text => new ResultField(text, first.Unit, "", binder.Column("--compare", text, first)))];
        return compared.Any(field => result.File is null || field.Numbers.Length != result.RowCount)
            ? throw new InputException(
                "--compare needs one measurement for each row of the result. Name a column of --table, and give no range.")
            : result with
            {
                Compared = compared,
                Sources = [.. binder.Sources],
                Notes = [.. binder.Notes, .. result.Notes],
                Warnings = [.. binder.Files.SelectMany(file => file.Warnings), .. result.Warnings],
            };
    }

    private static ModelResult OnRows(RowModel model, Binding[] bindings, DataFile? file, string?[] leftOut, Work work)
    {
        var (count, tableRows, inputs) = Combine(bindings, file);
        string?[] flags = file is null ? new string?[count] : [.. Spread(leftOut, 1, count)];
        Parameter[] parameters = [.. bindings.Select(binding =>
            binding is { Origin: Origin.Column, Parameter.NeedsEveryRow: true } ? binding.Parameter with { Default = null } : binding.Parameter)];
        double[][] outputs = EvaluateRows(model with { Inputs = parameters }, inputs, flags, work);
        bool IsCaution(string? flag) => model.Cautions.Any(caution => caution.Reason == flag);
        string Place(int row) => file?.Table.Where(row % tableRows) ?? $"row {row + 1}";
        string Counted(IGrouping<string?, int> rows) => count == 1 && IsCaution(rows.Key) ? $"This is extrapolated: {rows.Key}."
            : $"{rows.Count()} of {count} rows are {(IsCaution(rows.Key) ? "extrapolated and flagged" : "left null")}: {rows.Key}. "
            + $"The first is {Place(rows.First())}.";
        var byReason = flags.Index().Where(row => row.Item is not null).GroupBy(row => row.Item, row => row.Index)
            .ToLookup(rows => leftOut.Contains(rows.Key));
        var result = new ModelResult(model, count, bindings, Fields(model.Outputs, outputs))
        {
            Varying = [.. bindings.Zip(inputs).Where(input => input.First.Origin != Origin.Number)
                .Select(input => ResultField.Of(input.First.Parameter, input.Second))],
            Flags = flags,
            File = file,
            Carried = [.. (file?.Fields() ?? []).Select(field => field.Texts is null
                ? field with { Numbers = Spread(field.Numbers, 1, count) }
                : field with { Texts = Spread(field.Texts, 1, count) })],
            Notes = [.. byReason[true].Select(Counted)],
            Warnings = [.. byReason[false].Select(Counted)],
        };
        return !result.IsSingle || flags[0] is not { } reason || IsCaution(reason) ? result
            : throw new InputException($"{model.Name} has no answer: {reason}. {model.Validity}");
    }

    // The model's own bounds, and those that hold for every modulus, velocity, density and share.
    private static (Bound Bound, int Output)[] BoundsOf(RowModel model) =>
    [
        .. from bound in model.Bounds.Concat(model.Outputs.Where(output => output.Measure.Unit is "GPa" or "km/s" or "g/cm3" or "fraction")
               .SelectMany(output => new Bound[]
               {
                   new(output.Name, FormattableString.Invariant($"{output.Measure.Min}"), IsUpper: false, _ => output.Measure.Min),
                   new(output.Name, FormattableString.Invariant($"{output.Measure.Max}"), IsUpper: true, _ => output.Measure.Max),
               }))
           select (bound, Array.FindIndex(model.Outputs, output => output.Name == bound.Output)),
    ];

    // Fills in the flag of each row that has none yet.
    private static double[][] EvaluateRows(RowModel model, double[][] inputs, string?[] flags, Work work)
    {
        int count = flags.Length;
        var bounds = BoundsOf(model);
        double[][] outputs = [.. model.Outputs.Select(_ => new double[count])];
        var reasons = model.Inputs.Select(
            input => (Null: $"{input.Name} is null", Outside: $"{input.Name} is outside {input.Measure.Range}")).ToArray();

        int batches = Math.Min(MostBatches, count), done = 0;
        var clock = Stopwatch.StartNew();
        work.For(batches, batch =>
        {
            double[] values = new double[inputs.Length];
            for (int row = (int)((long)count * batch / batches); row < (long)count * (batch + 1) / batches; row++)
            {
                for (int i = 0; i < inputs.Length; i++)
                {
                    double value = values[i] = inputs[i][inputs[i].Length == 1 ? 0 : row];
                    if (double.IsNaN(value) ? !model.Inputs[i].IsOptional : !model.Inputs[i].Measure.Allows(value))
                        flags[row] ??= double.IsNaN(value) ? reasons[i].Null : reasons[i].Outside;
                }
                double[]? results = null;
                flags[row] ??= Evaluate(model, bounds, new Row(model.Inputs, values), out results);
                for (int i = 0; i < outputs.Length; i++)
                    outputs[i][row] = flags[row] is null && double.IsFinite(results![i]) ? results[i] : double.NaN;
                for (int i = 0; i < model.Cautions.Length; i++)
                    flags[row] ??= model.Cautions[i].Applies(new Row(model.Inputs, values)) ? model.Cautions[i].Reason : null;
            }
            // Most runs end before progress is worth a line.
            if (Interlocked.Increment(ref done) is var finished && clock.Elapsed.TotalSeconds > 2)
                work.Report(model.Name, (double)finished / batches);
        });
        return outputs;
    }

    // Gives the reason why the row has no result, if it has none.
    private static string? Evaluate(RowModel model, (Bound Bound, int Output)[] bounds, Row row, out double[]? results)
    {
        results = null;
        foreach (var fault in model.Faults)
        {
            if (fault.Applies(row))
                return fault.Reason;
        }
        results = model.Evaluate(row);
        for (int i = 0; i < results.Length; i++)
        {
            if (!double.IsFinite(results[i]) && !model.Outputs[i].MayBeNull)
                return model.Unsolved;
        }
        foreach (var (bound, output) in bounds)
        {
            if (bound.Excludes(row, results[output]))
                return bound.Reason;
        }
        return null;
    }

    // Columns go side by side, and each range or list multiplies the rows. The table's rows vary fastest, then the first range.
    private static (int Count, int TableRows, double[][] Inputs) Combine(Binding[] bindings, DataFile? file)
    {
        var columns = bindings.Where(binding => binding.Origin == Origin.Column).ToArray();
        if (file is not null && columns.Length == 0)
            throw new InputException(
                $"No input is a column of {file.Table.Path}. Give key=COLUMN with one of {file.Table.Headings}.");
        int tableRows = file?.Table.RowCount ?? columns.FirstOrDefault()?.Values.Length ?? 1;
        if (columns.FirstOrDefault(column => column.Values.Length != tableRows) is { } odd)
            throw new InputException(
                $"{odd.Parameter.Name} has {odd.Values.Length} rows, and another column {tableRows}. Take all from one table.");
        double count = bindings.Where(binding => binding.Origin == Origin.Sequence)
            .Aggregate((double)tableRows, (rows, binding) => rows * binding.Values.Length);
        if (count > InputBinder.MostRows)
            throw new InputException(
                $"The values combine to {count:N0} rows, and the limit is {InputBinder.MostRows:N0}. Take larger steps.");

        int repeats = tableRows;
        double[][] inputs = new double[bindings.Length][];
        foreach (var (i, (_, origin, values)) in bindings.Index())
        {
            inputs[i] = origin == Origin.Number ? values : Spread(values, origin == Origin.Column ? 1 : repeats, (int)count);
            repeats *= origin == Origin.Sequence ? values.Length : 1;
        }
        return ((int)count, tableRows, inputs);
    }

    private static T[] Spread<T>(T[] values, int repeats, int count) =>
        values.Length == count ? values : [.. Enumerable.Range(0, count).Select(row => values[row / repeats % values.Length])];

    private static ModelResult OnCurves(CurveModel model, Binding[] bindings)
    {
        Binding[] curves =
            [.. bindings[..model.Curves.Length].Where(curve => curve is not { Origin: Origin.Number, Values: [double.NaN] })];
        var numbers = bindings[model.Curves.Length..];
        if (numbers.FirstOrDefault(binding => binding.Origin != Origin.Number) is { } several)
            throw new InputException($"{model.Name} takes one number for {several.Parameter.Name}. Run it once for each.");

        var kept = curves.ToDictionary(curve => curve.Parameter,
            curve => curve.Values.Select(value => curve.Parameter.Measure.Allows(value) ? value : double.NaN).ToArray());
        var (values, found) =
            model.Evaluate(new Row(model.Inputs, [.. numbers.Select(binding => binding.Values[0])]), new CurveSet(kept));
        double[][] rows = [.. found];
        return new(model, rows.Length, bindings,
            Fields(model.Outputs, [.. model.Outputs.Select((_, i) => rows.Select(row => row[i]).ToArray())]))
        {
            Values = [.. model.Values.Zip(values)],
            Warnings = [.. kept.Select(curve => (curve.Key, Lost: curve.Value.Count(double.IsNaN))).Where(curve => curve.Lost > 0)
                .Select(curve => $"{curve.Key.Name} is null or out of range in {curve.Lost} of its rows, which were left out.")],
        };
    }

    private static ResultField[] Fields(Output[] outputs, double[][] values) =>
        [.. outputs.Zip(values, (output, numbers) => new ResultField(output.Name, output.Measure.Unit, output.Help, numbers))];
}

/// <summary>What a user asks of <c>digitalrock model</c>.</summary>
/// <param name="Model">The model.</param>
/// <param name="Assignments">Its inputs, each as <c>key=value</c>.</param>
internal sealed record ModelRequest(Model Model, IReadOnlyList<string> Assignments)
{
    /// <summary>The table or log whose columns the values may name.</summary>
    public string? Table { get; init; }

    public string? Sheet { get; init; }

    /// <summary>A number that stands for null in the files.</summary>
    public double? Null { get; init; }

    /// <summary>The rock of an <c>upscale</c> run, for the dry frame, and the file that it was read from.</summary>
    public (ComputedRock Rock, string Path)? Result { get; init; }

    /// <summary>Columns of measurements to draw beside the first output, in its unit.</summary>
    public IReadOnlyList<string> Compare { get; init; } = [];

    /// <summary>What a row of the table must meet to be computed, each as <c>COLUMN=MIN:MAX</c>.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>The name of a key, which may be typed in any letter case and with - for _.</summary>
    public static string KeyOf(string typed) => typed.Trim().Replace('-', '_').ToLowerInvariant();

    public bool Gives(Parameter input) => Assignments.Any(assignment => KeyOf(assignment.Split('=')[0]) == input.Name);
}
