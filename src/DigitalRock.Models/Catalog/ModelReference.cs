using System.Globalization;

namespace DigitalRock.Models;

/// <summary>The models' declarations in words, for the help and for the reference page.</summary>
internal static class ModelReference
{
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

    /// <summary>The text of docs/models.md.</summary>
    public static string Page() => string.Join('\n',
    [
        "# The models",
        "",
        "The reference for `digitalrock model NAME key=value…`. [Using the models](using-models.md) explains ranges, tables, logs and outputs,",
        "and [the checks](model-checks.md) compare the models with their papers. A name ends in its unit, and shares run from 0 to 1.",
        "This page is written from the declarations in `src/DigitalRock.Models/Catalog` by `digitalrock model list --out "
            + "docs/models.md`.",
        "",
        "| Subject | Models |",
        "|---|---|",
        .. ModelCatalog.Subjects.Select(subject =>
            $"| {subject.Title} | {string.Join(", ", subject.Models.Select(model => $"[{model.Name}](#{model.Name})"))} |"),
        .. ModelCatalog.Subjects.SelectMany(subject => subject.Models.SelectMany(Section).Prepend($"\n## {subject.Title}")),
        "",
    ]);

    private static string[] Section(Model model) =>
    [
        $"\n### {model.Name}\n",
        $"{model.Summary}. {model.Validity}\n",
        $"Source: {model.Source}.\n",
        $"```sh\ndigitalrock model {model.Name} {model.Example}\n```\n",
        "| | Key | Meaning |",
        "|---|---|---|",
        .. model.Parameters.Select(parameter => $"| in | `{parameter.Name}` | {Describe(model, parameter)} |"),
        .. model.Results.Select(output => $"| out | `{output.Name}` | {Describe(model, output)} |"),
    ];
}
