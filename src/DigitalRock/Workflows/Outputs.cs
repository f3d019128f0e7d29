using System.Text.RegularExpressions;
using DigitalRock.Charts;
using DigitalRock.Contacts;
using DigitalRock.Jobs;

namespace DigitalRock.Workflows;

/// <summary>
/// The files that each command keeps in a folder. Version 1.0.0 left no record of them, and a copy may lack it, so each command also
/// knows its files by what they hold.
/// </summary>
internal static partial class Outputs
{
    public const string FailureName = "failure.json", StudyName = "study.json", TableName = "results.csv";

    private const string ResultName = UpscaleResult.FileName, Report = Page.FileName, FieldsName = "fields.vti";

    private static readonly string[] LabNames = ["lab-fits.csv", "lab-points.csv", "lab-strain.csv"];

    public static OutputKind Lab { get; } = new("lab", [ResultName, Report, .. LabNames[..2]], folder =>
        [.. PageIn(folder, Report, "<title>Moduli under pressure"), .. With(folder, ResultName, "\n  \"fits\":", LabNames)]);

    public static OutputKind Study { get; } = new("study", [StudyName, TableName, Report], folder =>
        [.. PageIn(folder, Report, "<pre>digitalrock study "), .. With(folder, StudyName, "\"findings\":", TableName)]);

    public static OutputKind Sweep { get; } = new("sweep", [TableName, Report], folder =>
        [.. PageIn(folder, Report, "<title>Sweep of "), .. With(folder, TableName, "status,porosity,bulk_modulus_gpa,")]);

    public static OutputKind Inspect { get; } = new("inspect", ["inspection.json", "inspection.html", "slice.png"], folder =>
        [.. PageIn(folder, "inspection.html", ""), .. With(folder, "inspection.json", "\"full_size\":", "slice.png", "labels.png")]);

    public static OutputKind Pores { get; } = new("pores", ["pores.json", "pores.html", "pores.csv", "grains.csv"], folder =>
        [.. PageIn(folder, "pores.html", ""), .. With(folder, "pores.json", "\"pore_summary\":", "pores.csv", "grains.csv")]);

    /// <summary>A run of <c>upscale</c>, alone or in a sweep.</summary>
    public static OutputKind Upscale(Settings? settings = null) => new("upscale",
        [
            ResultName, Report, .. settings?.Fields is null ? [] : (string[])[FieldsName], .. settings?.Lab is null ? [] : LabNames[..2],
            .. settings?.Contacts.Fits == true ? [ContactCalibration.FileName] : (string[])[],
        ],
        folder =>
        [
            .. PageIn(folder, Report, "<title>Elastic moduli of "),
            .. With(folder, ResultName, "\"contacts\": \"fit", ContactCalibration.FileName).SkipLast(1),
            .. With(folder, ResultName, $"\"file\": \"{FieldsName}\"", FieldsName).SkipLast(1),
            .. With(folder, ResultName, "\n  \"lab\": {", LabNames).SkipLast(1),
            .. With(folder, ResultName, "\n  \"stiffness_gpa\":"), .. With(folder, FailureName, "\"format_version\":"),
        ]);

    public static OutputKind Model(string name, IEnumerable<string> paths) => new($"model {name}", [.. paths.Select(path => Path.GetFileName(path))],
        folder => With(folder, $"{name}.json", $"\"model\": \"{name}\"", $"{name}.csv", $"{name}.las", $"{name}.svg"));

    /// <summary>Whether a file is a result of <c>lab</c>, which has the name of one of <c>upscale</c>.</summary>
    public static bool IsLabResult(string path) => TextOf(path).Contains("\n  \"fits\":", StringComparison.Ordinal);

    public static bool IsOurPage(string path) => TextOf(path).Contains("<footer>Made with DigitalRock ", StringComparison.Ordinal);

    // A file that holds the sign, after those that go with it.
    private static string[] With(string folder, string name, string sign, params string[] others) =>
        TextOf(Path.Combine(folder, name)).Contains(sign, StringComparison.Ordinal) ? [.. others, name] : [];

    // A page of ours that holds the sign, after the plots that it offers for download.
    private static string[] PageIn(string folder, string name, string sign) =>
        Path.Combine(folder, name) is var path && IsOurPage(path) && TextOf(path) is var html && html.Contains(sign, StringComparison.Ordinal)
            ? [.. from link in Download().Matches(html)
                  from extension in (string[])["svg", "csv"]
                  select $"{OutputFolder.Plots}/{link.Groups[1].Value}.{extension}", name]
            : [];

    private static string TextOf(string path) => new FileInfo(path) is { Exists: true, Length: < 500_000_000 } ? File.ReadAllText(path) : "";

    [GeneratedRegex("<a download=\"([^\"]+)\\.csv\"")]
    private static partial Regex Download();
}
