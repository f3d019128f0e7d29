using DigitalRock.Charts;
using DigitalRock.Contacts;
using DigitalRock.Imaging;
using DigitalRock.Jobs;

namespace DigitalRock.Workflows;

/// <summary>The files that each command keeps in a folder.</summary>
internal static class Outputs
{
    public const string FailureName = "failure.json", StudyName = "study.json", ValidationName = "validation.json", TableName = "results.csv";

    private const string ResultName = UpscaleResult.FileName, Report = Page.FileName;

    private static readonly string[] LabNames = ["lab-fits.csv", "lab-points.csv"];

    public static OutputKind Lab { get; } = new("lab", [ResultName, Report, .. LabNames]);

    public static OutputKind Study { get; } = new("study", StudyName, TableName, Report);

    public static OutputKind Validate { get; } = new("validate", ValidationName, Report);

    public static OutputKind Inspect { get; } = new("inspect", "inspection.json", "inspection.html", "slice.png");

    public static OutputKind Pores { get; } = new("pores", "pores.json", "pores.html", "pores.csv", "grains.csv");

    /// <summary>A sweep resumes wherever its runs are, even in a copy that lacks the record.</summary>
    public static OutputKind Sweep(string folder) => new("sweep", TableName, Report)
    {
        SetsAside = Directory.Exists(folder) && Directory.EnumerateDirectories(folder, "run-*").Any()
            && !File.Exists(Path.Combine(folder, StudyName)),
    };

    /// <summary>A run of <c>upscale</c>, alone or in a sweep.</summary>
    public static OutputKind Upscale(Settings? settings = null) => new("upscale",
    [
        ResultName, Report, .. settings?.Fields is null ? [] : (string[])["fields.vti"], .. settings?.Lab is null ? [] : LabNames,
        .. settings?.Contacts.Fits == true ? [ContactCalibration.FileName] : (string[])[],
    ]);

    /// <summary>The place for a volume that the user has named, with any files that go beside it.</summary>
    public static OutputFolder Volume(string command, string path, Scan? input, bool overwrite, params IEnumerable<string> companions) =>
        OutputFolder.ForFile(command, path, input?.Files ?? [], overwrite, [.. VolumeWriter.Companions(path), .. companions]);
}
