using System.Text.Json.Serialization;
using DigitalRock.Charts;
using DigitalRock.Physics;
using DigitalRock.Sweeps;
using DigitalRock.Workflows;

namespace DigitalRock;

/// <summary>What <c>study trend</c> found, and the runs that it rests on: <c>study.json</c>.</summary>
public sealed record TrendResult
{
    internal const string StudyName = "trend";

    /// <summary>The version of this layout.</summary>
    public int FormatVersion { get; init; } = StoredFile.FormatVersion;

    /// <summary>The name of the study.</summary>
    public string Study { get; init; } = StudyName;

    /// <summary>What was found, in words; or why nothing was.</summary>
    public required string Summary { get; init; }

    /// <summary>The fitted curves; null where the porosities are too few or too close together.</summary>
    [JsonPropertyName("findings")]
    public PorosityTrend? Trend { get; init; }

    /// <summary>Each scan, followed by its parts.</summary>
    public IReadOnlyList<SolvedPart> Runs { get; init; } = [];

    /// <summary>Each dry sample of <see cref="Job.Lab"/>, compared with the trend at its own porosity.</summary>
    public IReadOnlyList<LabFit> Lab { get; init; } = [];

    /// <summary>What may make the trend wrong.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What was assumed for want of an option.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The job of the first scan, which gave the folder.</summary>
    public Job Job { get; init; } = new();

    /// <summary>The job of each scan, with full paths and no folder.</summary>
    public IReadOnlyList<Job> Jobs { get; init; } = [];

    /// <summary>The version of DigitalRock that made it.</summary>
    public string Version { get; init; } = Product.Version;

    /// <summary>The first scans, for the report. Not stored.</summary>
    internal IReadOnlyList<Drawing> CutAways { get; init; } = [];

    /// <summary>Reads a <c>study.json</c>, or the one in a folder.</summary>
    /// <exception cref="InputException">The file is missing, is not that of a trend, or comes from a newer version.</exception>
    public static TrendResult Load(string path)
    {
        const string what = "a result of study trend";
        string file = PathIn(path), advice = "Make one with: digitalrock study trend SCAN… --out DIR";
        if (!File.Exists(file) && Directory.Exists(path))
            Staging.Settle(path);
        if (!File.Exists(file) || StoredFile.Read<AnyStudy>(file, what).Study != StudyName)
            throw new InputException($"{path} is not {what}. {advice}");
        var result = StoredFile.Read<TrendResult>(file, what);
        return result.Trend is null or { Curves: [{ IsWhole: true }, ..], Mineral: { BulkGpa: > 0, ShearGpa: > 0 }, SoftPores: not null }
            ? result
            : throw new InputException($"The trend in {file} is damaged. Run its study again, which reuses the solves.");
    }

    /// <summary>The text of <c>study.json</c>.</summary>
    public string ToJson() => Json.Serialize(this);

    /// <summary>The trend of a stored study, which must have found one, and its file.</summary>
    internal static (PorosityTrend Trend, string Path) TrendIn(string path) => Load(path) is var result && result.Trend is { } trend
        ? (trend, PathIn(path))
        : throw new InputException($"The study in {path} fitted no curve. {result.Summary}");

    private static string PathIn(string path) => Directory.Exists(path) ? Path.Combine(path, Outputs.StudyName) : path;

    private sealed record AnyStudy(string? Study);
}

/// <summary>A scan or one of its parts. One that failed or did not converge has an error in place of moduli.</summary>
/// <param name="Scan">The scan's path.</param>
/// <param name="Crop">The voxels that were solved.</param>
/// <param name="Weight">Its share of the scan's voxels: 1 for the scan itself.</param>
public sealed record SolvedPart(string Scan, string? Crop, double Weight)
{
    /// <summary>Its porosity.</summary>
    public double? Porosity { get; init; }

    /// <summary>Its dry K.</summary>
    public double? BulkModulusGpa { get; init; }

    /// <summary>Its dry G.</summary>
    public double? ShearModulusGpa { get; init; }

    /// <summary>Why it is left out of the fit.</summary>
    public string? Error { get; init; }

    /// <summary>The folder of its result, within the study's.</summary>
    public string? Folder { get; init; }

    [JsonInclude]
    internal RunStatus Status { get; init; }

    internal TrendPoint? Point => Error is null ? new(Porosity!.Value, new(BulkModulusGpa!.Value, ShearModulusGpa!.Value), Weight) : null;
}
