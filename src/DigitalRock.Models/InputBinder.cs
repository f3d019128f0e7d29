using System.Globalization;
using DigitalRock.Materials;
using DigitalRock.Physics;
using DigitalRock.Tables;

namespace DigitalRock.Models;

/// <summary>Where a parameter's values came from.</summary>
internal enum Origin { Number, Sequence, Column }

/// <summary>A parameter with its values, in its own unit.</summary>
internal sealed record Binding(Parameter Parameter, Origin Origin, double[] Values);

/// <summary>
/// Finds each parameter's values: as typed, else from a named material, the upscale result, a column of its name or its default, in that order.
/// </summary>
internal sealed class InputBinder
{
    public const int MostRows = 10_000_000;

    private readonly ModelRequest request;
    private readonly Dictionary<string, DataFile> files = [];
    private readonly Dictionary<string, string> typed = [];
    private readonly Dictionary<MaterialKey, Material> materials = [];
    private readonly ComputedRock? rock;

    public InputBinder(ModelRequest request)
    {
        this.request = request;
        File = request.Table is null ? null : Open(request.Table);
        foreach (string assignment in request.Assignments)
            Take(assignment);
        rock = request.Result is var (computed, path) ? DryRock(computed, path) : null;
    }

    /// <summary>The request's table, if it has one.</summary>
    public DataFile? File { get; }

    public IEnumerable<DataFile> Files => files.Values;

    /// <summary>The paths of all that was read.</summary>
    public IEnumerable<string> Sources => request.Result is var (_, path) ? [.. files.Keys, path] : files.Keys;

    public List<string> Notes { get; } = [];

    private Model Model => request.Model;

    /// <summary>The model's parameters, in its own order.</summary>
    public Binding[] Bind()
    {
        var found = Model.Parameters.Select(parameter => (parameter.Name, Binding: Find(parameter))).ToArray();
        string[] missing = [.. found.Where(entry => entry.Binding is null).Select(entry => entry.Name)];
        string columns = File is null ? "" : $", or key=COLUMN with one of {File.Table.Headings}";
        string byName = string.Concat(MaterialKey.Of(Model).Where(key => missing.Any(key.Holds))
            .Select(key => $" {key.Name}=MATERIAL gives {string.Join(", ", key.Inputs(Model))}."));
        return missing.Length == 0 ? [.. found.Select(entry => entry.Binding!)] : throw new InputException(
            $"{Model.Name} needs {string.Join(", ", missing)}. Give each as key=value{columns}.{byName}\n"
            + $"For example: digitalrock model {Model.Name} {Model.Example}");
    }

    /// <summary>For each row of the table, why <see cref="ModelRequest.Where"/> leaves it out, if it does.</summary>
    public string?[] LeftOut()
    {
        if (request.Where.Count > 0 && (File is null || Model is CurveModel))
            throw new InputException("--where chooses rows of --table, for a model that takes them one at a time. Give a table, or leave it out.");
        string?[] reasons = new string?[File?.Table.RowCount ?? 0];
        foreach (string[] condition in request.Where.Select(text => text.Split('=', 2)))
        {
            var range = TypedRange.Parse(condition is [_, var limits] ? limits : $"{condition[0]}=", "--where", "COLUMN=MIN:MAX, such as GR=0:40");
            var column = File!.Table.Require(condition[0]);
            string reason = $"{column.Name} is not from {range}";
            foreach (var (row, value) in column.Numbers(File.Null).Index())
                reasons[row] ??= range.Holds(value) ? null : reason;
        }
        return reasons;
    }

    /// <summary>The column that <c>COLUMN[:UNIT][@FILE]</c> names. COLUMN is a heading, or # and a number from 1.</summary>
    public double[] Column(string key, string text, Measure measure)
    {
        bool isHeading = File?.Table.Columns.Any(column => column.Header == text) == true;
        string[] place = isHeading ? [text] : text.Split('@', 2), named = isHeading ? [text] : place[0].Split(':', 2);
        var file = place is [_, var path] ? Open(path) : File ?? throw new InputException(
            $"{key}={text} is not a number, a range (0:0.3:0.05) or a list (1,2,5). If it names a column, give --table FILE.");
        var column = file.Table.Require(named[0] is ['#', .. var number] && int.TryParse(number, out _) ? number : named[0]);
        return file.Numbers(column, named.ElementAtOrDefault(1), key, measure, Notes);
    }

    private void Take(string assignment)
    {
        if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, [_, ..] value])
            throw new InputException(
                $"'{assignment}' is not key=value. Write no blanks round the =, and give a file with --table.");
        MaterialKey[] named = [.. MaterialKey.Of(Model)];
        string[] names = [.. Model.Parameters.Select(parameter => parameter.Name), .. named.Select(material => material.Name)];
        string name = ModelRequest.KeyOf(key);
        if (!names.Contains(name))
            throw new InputException($"{Model.Name} has no key '{key}'.{Spelling.Hint(key, names)} See digitalrock model {Model.Name} --help.");

        // fluid_gpa=brine is fluid=brine, unless a column has that name.
        bool isMaterial = Minerals.All.Any(known => known.Name.Equals(value, StringComparison.OrdinalIgnoreCase)) && File?.Table.Find(value) is null;
        if (named.FirstOrDefault(material => material.Name == name || (isMaterial && material.Holds(name))) is { } holder)
        {
            var material = holder.Parse(value);
            if (!materials.TryAdd(holder, material) && materials[holder] != material)
                throw new InputException($"{holder.Name} is given as {materials[holder].Name} and as {value}. Keep one.");
        }
        else if (!typed.TryAdd(name, value))
            throw new InputException($"{name} is given twice. For several values, write {name}={typed[name]},{value}.");
    }

    private DataFile Open(string path) =>
        files.TryGetValue(path, out var file)
            ? file
            : files[path] = DataFile.Read(path, path == request.Table ? request.Sheet : null, request.Null);

    private ComputedRock DryRock(ComputedRock result, string path)
    {
        if (!Model.Parameters.Any(parameter => parameter.FromResult is not null))
            throw new InputException($"{Model.Name} takes nothing from a result of upscale. Leave out --result.");
        if (!result.Converged)
            throw new InputException($"The solve in {path} did not converge. Run it again with a higher --max-iterations.");
        return result.Fluid is null ? result : throw new InputException(
            $"The rock in {path} holds {result.Fluid}, so it is not a dry frame. Run upscale with that label as pore.");
    }

    private Binding? Find(Parameter parameter)
    {
        if (typed.TryGetValue(parameter.Name, out string? text))
            return Typed(parameter, text);
        if (materials.FirstOrDefault(entry => entry.Key.Holds(parameter.Name)) is ({ } key, var material))
        {
            if (material.DensityIsAssumed && key.Density.Contains(parameter.Name))
                Notes.Add(FormattableString.Invariant($"'{material.Name}' lacks a density, so {parameter.Name} is {material.DensityGCm3:0.###}."));
            return Number(parameter, key.Value(parameter.Name, material));
        }
        if (rock is not null && parameter.FromResult is { } take)
        {
            Notes.Add(FormattableString.Invariant($"{parameter.Name} = {take(rock):G6}, from {request.Result?.Path}."));
            return Number(parameter, take(rock));
        }
        if (Namesake(parameter) is { } column)
        {
            if (column.Header != parameter.Name || parameter.Default is not (null or double.NaN))
                Notes.Add($"{parameter.Name} is column '{column.Header}'.");
            return new(parameter, Origin.Column, File!.Numbers(column, null, parameter.Name, parameter.Measure, Notes));
        }
        if (parameter.Default is not null && File?.Table.Columns.FirstOrDefault(other => IsNamedLike(other, parameter)) is { } idle)
            Notes.Add($"Column '{idle.Header}' is not used. If it holds {parameter.Name}, give '{parameter.Name}={idle.Name}'.");
        return parameter.Default is { } usual ? new(parameter, Origin.Number, [usual]) : null;
    }

    private static bool IsNamedLike(Column column, Parameter parameter) =>
        HeadingText.Letters(column.Name) == HeadingText.Letters(parameter.Name[..^parameter.Measure.Suffix.Length]);

    // "Vp (m/s)" serves for vp_km_s, but a default gives way only to a column of the full name.
    private Column? Namesake(Parameter parameter)
    {
        if (File is null || (Model is CurveModel model && !model.Curves.Contains(parameter)))
            return null;
        string stem = parameter.Name[..^parameter.Measure.Suffix.Length];
        return File.Table.Find(parameter.Name) ?? (parameter.Default is null ? File.Table.Find(stem) : null)
            ?? parameter.Headings.Select(File.Table.Find).OfType<Column>().FirstOrDefault();
    }

    private Binding Typed(Parameter parameter, string text)
    {
        // As a list, 0,15 would give a row for 0 and flag the other.
        if (Parse(text.Split(',')) is [0, var decimals] && !text.Contains('.') && !parameter.Measure.Allows(decimals))
            throw new InputException($"{parameter.Name}={text} reads as a list of two numbers. Write one with a decimal point.");
        if (Parse(text.Split(',')) is { } list)
            return list is [var only] ? Number(parameter, only) : new(parameter, Origin.Sequence, list);
        return Parse(text.Split(':')) switch
        {
            [var first, var last, var step] =>
                new(parameter, Origin.Sequence, Range(first, last, step, $"{parameter.Name}={text}")),
            not null => throw new InputException($"{parameter.Name}={text} is not a whole range. Write FIRST:LAST:STEP."),
            null => new(parameter, Origin.Column, Column(parameter.Name, text, parameter.Measure)),
        };
    }

    private static double[]? Parse(string[] texts)
    {
        double[] numbers = [.. texts.Select(text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN)];
        return numbers.All(double.IsFinite) ? numbers : null;
    }

    private static double[] Range(double first, double last, double step, string typed)
    {
        double steps = Math.Floor(((last - first) / step) + 1e-9);
        if (!(steps is >= 0 and < MostRows) || Math.Max(Math.Abs(first), Math.Abs(last)) > 1e15 || Math.Abs(step) > 1e15)
            throw new InputException($"{typed} does not reach its end in 0 to {MostRows:N0} steps. Write FIRST:LAST:STEP.");
        // In decimal, 0.1 + 2 × 0.1 is 0.3.
        return [.. Enumerable.Range(0, (int)steps + 1).Select(i => (double)((decimal)first + (i * (decimal)step)))];
    }

    private static Binding Number(Parameter parameter, double value)
    {
        var measure = parameter.Measure;
        if (measure.Allows(value))
            return new(parameter, Origin.Number, [value]);
        var readings = value > measure.Max ? measure.Quantity?.Readings(value) ?? [] : [];
        string advice = readings.Select(unit => (unit.Symbol, Value: unit.To(measure.Quantity!.Unit, value)))
            .Where(reading => measure.Allows(reading.Value))
            .Select(reading => FormattableString.Invariant($"If that is in {reading.Symbol}, give {reading.Value:G6}."))
            .FirstOrDefault("Give a value in that range.");
        throw new InputException(FormattableString.Invariant(
            $"{parameter.Name}={value} is outside {$"{measure.Range} {measure.Unit}".TrimEnd()}. {advice}"));
    }
}
