using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DigitalRock;

/// <summary>
/// Which files of a folder one command wrote, each by its relative path and with a fingerprint that shows later edits. Every command
/// that writes pays for it, so it does without the serializer, which takes a tenth of a second to start.
/// </summary>
internal sealed record FolderRecord(string Command, Dictionary<string, string> Files)
{
    /// <summary>The hidden folder that holds the records, and the files of runs that have not ended.</summary>
    public const string Home = ".digitalrock";

    /// <summary>Null if it is missing or damaged.</summary>
    public static FolderRecord? Read(string path)
    {
        try
        {
            return File.Exists(path) && JsonNode.Parse(File.ReadAllText(path)) is { } record && record["files"] is JsonObject files
                ? new FolderRecord($"{record["command"]}", files.ToDictionary(file => file.Key, file => $"{file.Value}"))
                : null;
        }
        catch (Exception damage) when (damage is JsonException or InvalidOperationException or ArgumentException or FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>The command that wrote a file of a folder, if any did.</summary>
    public static string? WriterOf(string folder, string name) => Path.Combine(folder, Home) is var home && Directory.Exists(home)
        ? Directory.GetFiles(home, "*.json").Select(Read).FirstOrDefault(record => record?.Files.ContainsKey(name) == true)?.Command
        : null;

    /// <summary>The length, and a digest of the first megabytes: fields of gigabytes are not edited by hand.</summary>
    public static string Fingerprint(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        byte[] start = new byte[Math.Min(file.Length, 16 << 20)];
        file.ReadExactly(start);
        return $"{file.Length}:{Convert.ToHexStringLower(SHA256.HashData(start))[..16]}";
    }

    /// <summary>Whether a name that was read from a file stays inside the folder.</summary>
    public static bool IsInside(string? name) => name is { Length: > 0 } && !Path.IsPathRooted(name) && !name.Split('/', '\\').Contains("..");

    public void Write(string path) => AtomicFile.WriteText(path, new JsonObject
    {
        ["format_version"] = StoredFile.FormatVersion,
        ["command"] = Command,
        ["files"] = new JsonObject(Files.Select(file => KeyValuePair.Create(file.Key, (JsonNode?)file.Value))),
    }.ToJsonString());
}
