using System.Globalization;

namespace DigitalRock.Models;

/// <summary>The models' declarations in words, for the help and for the reference page.</summary>
internal static class ModelReference
{
    private static IEnumerable<(string Name, string Text)> Keys => ModelCatalog.All.SelectMany(model => Inputs(model).Concat(Outputs(model)));

    // The most frequent wording of each key, if several models have it.
    private static Dictionary<string, string> Shared => field ??= Keys
        .CountBy(entry => entry).Where(same => same.Value > 2).OrderByDescending(same => same.Value).Select(same => same.Key)
        .DistinctBy(entry => entry.Name).ToDictionary();

    /// <summary>What a parameter is, with its range and its default.</summary>
    public static string Describe(Model model, Parameter parameter)
    {
        string[] facts =
        [
            model is CurveModel curves && curves.Curves.Contains(parameter) ? "a whole curve" : "",
            parameter.Measure.Range,
            parameter.IsOptional ? "optional" : parameter.Default is { } usual
                ? $"default {usual.ToString(CultureInfo.InvariantCulture)}"
                : "",
            parameter.FromResult is null ? "" : "or from --result",
        ];
        return $"{parameter.Help} ({string.Join("; ", facts.Where(fact => fact != ""))})".Replace(
            " ()", "", StringComparison.Ordinal);
    }

    public static string Describe(Model model, Output output) =>
        output.Help + (model is CurveModel && model.Outputs.Contains(output) ? " (a curve)" : "");

    /// <summary>What a key for a material stands for.</summary>
    public static string Describe(Model model, MaterialKey key) => $"A material, for {string.Join(", ", key.Inputs(model))}";

    /// <summary>The text of docs/models.md.</summary>
    public static string Page() => string.Join('\n',
    [
        "# The models",
        "",
        "The reference for `digitalrock model NAME key=value…`. [Using the models](using-models.md) explains ranges, tables, logs and outputs,",
        "and [the checks](model-checks.md) compare the models with their papers. A name ends in its unit, and shares run from 0 to 1.",
        "The keys under \"By name\" take a [material](materials.md), as in `fluid=brine`, in place of its moduli and density.",
        "This page is written from the declarations in `src/DigitalRock.Models/Catalog` by `digitalrock model list --out "
            + "docs/models.md --overwrite`.",
        "",
        "| Subject | Models |",
        "|---|---|",
        .. ModelCatalog.Subjects.Select(subject =>
            $"| {subject.Title} | {string.Join(", ", subject.Models.Select(model => $"[{model.Name}](#{model.Name})"))} |"),
        "\n## Common keys\n",
        "Where a model lists one of these by its name alone, it has this meaning and range.\n",
        .. Keys.Where(IsShared).Distinct().Select(key => $"- {key.Text}"),
        .. ModelCatalog.Subjects.SelectMany(subject => subject.Models.SelectMany(Section).Prepend($"\n## {subject.Title}")),
        "",
    ]);

    private static string[] Section(Model model) =>
    [
        $"\n### {model.Name}\n",
        $"{model.Summary}. {model.Validity} Source: {model.Source}.\n",
        $"```sh\ndigitalrock model {model.Name} {model.Example}\n```\n",
        $"- In:{List(Inputs(model))}",
        .. MaterialKey.Of(model).Select(key => $"`{key.Name}`").ToArray() is [_, ..] named
            ? [$"- By name: {string.Join(", ", named)}"] : (string[])[],
        $"- Out:{List(Outputs(model))}",
    ];

    private static IEnumerable<(string Name, string Text)> Inputs(Model model) =>
        model.Parameters.Select(parameter => (parameter.Name, $"`{parameter.Name}` {Describe(model, parameter)}"));

    private static IEnumerable<(string Name, string Text)> Outputs(Model model) =>
        model.Results.Select(output => (output.Name, $"`{output.Name}` {Describe(model, output)}"));

    private static string List(IEnumerable<(string Name, string Text)> keys) => string.Join(',', keys.Where(IsShared).Select(key => $" `{key.Name}`"))
        + string.Concat(keys.Where(key => !IsShared(key)).Select(key => $"\n  - {key.Text}"));

    private static bool IsShared((string Name, string Text) key) => Shared.GetValueOrDefault(key.Name) == key.Text;
}
