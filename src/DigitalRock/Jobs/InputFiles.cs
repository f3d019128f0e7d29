using System.Security.Cryptography;
using System.Text.Json;
using DigitalRock.Contacts;
using DigitalRock.Modelling;

namespace DigitalRock.Jobs;

/// <summary>The files that a run reads besides its scan, such as the lab table.</summary>
internal static class InputFiles
{
    /// <summary>Each file, by the name of its key. A folder stands for the calibration in it.</summary>
    public static Dictionary<string, string> Of(Job job) => (
        from key in JobKey.All
        where key.About is { IsPath: true, Group: not (JobGroup.None or JobGroup.Output) }
        from path in key.Texts(job)
        select (key.Name, Directory.Exists(path) ? Path.Combine(path, ContactCalibration.FileName) : path)).ToDictionary();

    public static string Sha256(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}

/// <summary>What a stored result says of its job and its inputs. Only a result of <c>upscale</c> has a stiffness.</summary>
internal sealed record EarlierRun(string? InputSha256, IReadOnlyDictionary<string, string>? OtherInputsSha256)
{
    public required Job Job { get; init; }

    public required JsonElement StiffnessGpa { get; init; }

    public string Version { get; init; } = "";

    public Correction? Subvoxel { get; init; }

    /// <summary>The job of a result, which must not overwrite that result.</summary>
    public static Job JobIn(string path)
    {
        var run = StoredFile.Read<EarlierRun>(path, "a result of upscale");
        return run.Job with { Out = null, Repeats = run };
    }

    /// <summary>A warning for each input that a job takes from the same place, and that holds something else now.</summary>
    public IEnumerable<string> Changes(Job now, string scanSha256, IReadOnlyDictionary<string, string>? otherSha256)
    {
        // A small crop of a huge scan has a digest of its own voxels, which another crop does not share.
        bool comparable = now.Crop == Job.Crop || !$"{InputSha256}{scanSha256}".Contains(':');
        if (now.Volume == Job.Volume && comparable && InputSha256 is { Length: > 0 } && InputSha256 != scanSha256)
            yield return Changed(now.Volume, InputSha256, scanSha256);
        if (Subvoxel is { Method: SubvoxelMethod.PartialVolumes } && Version.StartsWith("1.", StringComparison.Ordinal))
            yield return $"Version {Version} corrected the greys by a less exact law, so this run repeats only its segmented moduli to the digit.";
        var before = InputFiles.Of(Job);
        foreach (var (key, path) in InputFiles.Of(now).Intersect(before))
        {
            if (OtherInputsSha256?.GetValueOrDefault(key) is { } stored && otherSha256?[key] is { } found && stored != found)
                yield return Changed(path, stored, found);
        }
    }

    private static string Changed(string? path, string stored, string found) =>
        $"{path} has changed since the stored result was made, so this run does not repeat it. "
            + $"Its SHA-256 hash was {stored}, and is {found}.";
}
