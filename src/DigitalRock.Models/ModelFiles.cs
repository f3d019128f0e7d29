using System.Globalization;
using DigitalRock.Logs;
using DigitalRock.Tables;

namespace DigitalRock.Models;

/// <summary>Writes a model's result as CSV, JSON, LAS or a plot.</summary>
internal static class ModelFiles
{
    private const string FlagName = "flag";

    private static readonly Dictionary<string, Action<ModelResult, string>> Writers = new(StringComparer.OrdinalIgnoreCase)
    {
        [".csv"] = WriteCsv,
        [".json"] = (result, path) => Json.Write(path, ToJson(result)),
        [".las"] = WriteLas,
        [".svg"] = (result, path) => AtomicFile.WriteText(path, ModelPlot.Of(result).ToSvg()),
    };

    /// <summary>The files that a target stands for: itself, or in a folder every form that the result can take.</summary>
    public static string[] Paths(ModelResult result, string target)
    {
        string? Obstacle(string extension) => extension.ToLowerInvariant() switch
        {
            ".las" when result.Depth?.Numbers.All(double.IsFinite) != true =>
                "A LAS file needs one row for each depth. Give --table with a log or a table with a column 'Depth', and no "
                    + "range; or write .csv.",
            ".svg" when result.IsSingle =>
                "There is one row, and so nothing to plot. Give a range, such as porosity=0:0.3:0.01, or a column.",
            _ => Writers.ContainsKey(extension)
                ? null
                : $"{target} cannot be written. End it in {string.Join(", ", Writers.Keys)}, or name a folder.",
        };
        return Directory.Exists(target) || !Path.HasExtension(target)
            ? [.. Writers.Keys.Where(extension => Obstacle(extension) is null)
                .Select(extension => Path.Combine(target, result.Model.Name + extension))]
            : Obstacle(Path.GetExtension(target)) is { } obstacle ? throw new InputException(obstacle) : [target];
    }

    /// <summary>What those files cannot hold.</summary>
    public static IEnumerable<string> Losses(ModelResult result, string[] paths) =>
        from path in paths
        where Path.GetExtension(path).Equals(".las", StringComparison.OrdinalIgnoreCase)
        let texts = result.Carried.Where(field => field.Texts is not null).Select(field => $"'{field.Name}'").ToArray()
        where texts.Length > 0
        select texts is [var only] ? $"Column {only} holds text, so it is left out of {path}. A .csv file keeps it."
            : $"{texts.Length} columns hold text, so they are left out of {path}: {string.Join(", ", texts)}. A .csv file keeps them.";

    public static void Write(ModelResult result, string path) => Writers[Path.GetExtension(path)](result, path);

    /// <summary>Each output under its own name: a number if every input was one, and otherwise an array.</summary>
    public static Dictionary<string, object?> ToJson(ModelResult result)
    {
        object? Values(ResultField field) => result.IsSingle ? field[0] : field.Texts ?? (object)field.Numbers;
        Dictionary<string, object?> inputs =
            result.Constants.ToDictionary(constant => constant.Parameter.Name, constant => (object?)constant.Value);
        foreach (var field in result.Varying)
            inputs[field.Name] = field.Numbers;

        Dictionary<string, object?> json =
            new() { ["format_version"] = StoredFile.FormatVersion, ["model"] = result.Model.Name, ["rows"] = result.RowCount };
        foreach (var (output, value) in result.Values)
            json[output.Name] = value;
        foreach (var field in Results(result))
            json[field.Name] = Values(field);
        foreach (var (key, detail) in result.Details)
            json[key] = detail;
        json["inputs"] = inputs;
        if (Labels(result).ToArray() is [_, ..] labels)
            json["labels"] = Distinct(labels, [], Heading).ToDictionary(field => field.Name, Values);
        (json["warnings"], json["notes"], json["version"]) = (result.Warnings, result.Notes, Product.Version);
        return json;
    }

    /// <summary>The table's columns that tell its rows apart: depth, and those of text.</summary>
    public static IEnumerable<ResultField> Labels(ModelResult result) =>
        result.Carried.Where((field, i) => i == result.File!.DepthColumn
            || (field.Texts is not null && !field.Name.EndsWith(FlagName, StringComparison.Ordinal)));

    /// <summary>The outputs, and the flag.</summary>
    public static IEnumerable<ResultField> Results(ModelResult result) =>
        result.Flags is null ? result.Outputs : [.. result.Outputs, new ResultField(FlagName, "", "", []) { Texts = result.Flags }];

    private static void WriteCsv(ModelResult result, string path)
    {
        // One row of numbers means little without its inputs, and a curve little without the values fitted to it.
        var repeated = result.IsSingle ? result.Constants.Select(constant => (constant.Parameter.Name, constant.Value))
            : result.Values.Select(value => (value.Output.Name, value.Value));
        ResultField[] own = [.. result.Typed, .. repeated.Select(
            value => new ResultField(value.Name, "", "", [.. Enumerable.Repeat(value.Value, result.RowCount)])), .. Results(result)];
        ResultField[] fields = [.. Distinct(result.Carried, own, Heading), .. own];
        Csv.Write(path, fields.Select(field => field.Name),
            Enumerable.Range(0, result.RowCount).Select(row => fields.Select(field => field[row])));
    }

    private static void WriteLas(ModelResult result, string path)
    {
        string[] reasons = [.. result.Flags!.OfType<string>().Distinct()];
        ResultField[] own =
        [
            .. result.Typed.Concat(result.Outputs).Select(field => field with
            {
                Name = field.Name.ToUpperInvariant(),
                Numbers = [.. field.Numbers.Select(
                    value => double.Parse(value.ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))],
            }),
            new("FLAG", "", "Why the row is null or extrapolated, as ~Other lists; else 0",
                [.. result.Flags!.Select(flag => Array.IndexOf(reasons, flag) + 1.0)]),
        ];
        var carried = result.Carried.Where(field => field.Texts is null).OrderBy(field => !ReferenceEquals(field, result.Depth));
        var header = result.File!.Log?.Header ?? LasHeader.Empty;
        string[] remarks =
        [
            $"DigitalRock {Product.Version}, model {result.Model.Name}, with "
                + string.Join(' ', result.Constants.Select(
                    constant => FormattableString.Invariant($"{constant.Parameter.Name}={constant.Value}"))),
            .. reasons.Select((reason, i) => $"FLAG {i + 1} of {result.Model.Name}: {reason}"),
        ];
        LasWriter.Write(path, header with { Other = [.. header.Other, .. remarks] },
            [.. Distinct(carried, own, Mnemonic).Concat(own)
                .Select(field => (new LasItem(field.Name.Replace("input_", "INPUT_", StringComparison.Ordinal),
                    LasUnit(field.Unit), "", field.Help), field.Numbers))]);

        string Mnemonic(ResultField field) => result.File.Log is not null ? field.Name
            : result.File.Table.Columns.First(column => column.Header == field.Name).Name.ToUpperInvariant().Replace(' ', '_');
    }

    private static string LasUnit(string unit) => unit == Measure.Fraction.Unit ? "v/v" : unit;

    private static string Heading(ResultField field) =>
        field.Stem != field.Name || field.Name.Contains(field.Unit, StringComparison.Ordinal)
            ? field.Name
            : $"{field.Name} ({field.Unit})";

    // A column of the table gives way to a result of the same name, and is kept as input_NAME.
    private static IEnumerable<ResultField> Distinct(IEnumerable<ResultField> carried, ResultField[] own, Func<ResultField, string> naming)
    {
        HashSet<string> taken = new(own.Select(field => field.Name), StringComparer.OrdinalIgnoreCase);
        foreach (var field in carried)
        {
            string name = naming(field), prefix = "";
            while (own.Any(other => other.Name.Equals(prefix + field.Name, StringComparison.OrdinalIgnoreCase))
                || !taken.Add(prefix + name))
                prefix += "input_";
            yield return field with { Name = prefix + name };
        }
    }
}
