using System.Text.Json;

namespace DigitalRock;

/// <summary>Reads back the JSON files that we write, each of which carries a <c>format_version</c>.</summary>
internal static class StoredFile
{
    public const int FormatVersion = 1;

    /// <summary>Reads the file; <paramref name="what"/> says in messages what it should have been.</summary>
    public static T Read<T>(string path, string what)
    {
        if (!File.Exists(path))
            Staging.Settle(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return Parse<T>(path, what);
    }

    /// <summary>Reads the file as it stands, without a look at whether a killed run was about to put it there.</summary>
    public static T Parse<T>(string path, string what)
    {
        if (!File.Exists(path))
            throw new InputException($"There is no file {path}.");
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            int version = document.RootElement.GetProperty("format_version").GetInt32();
            return version <= FormatVersion
                ? document.Deserialize<T>(Json.Options)!
                : throw new InputException($"{path} has format_version {version}, "
                    + $"and DigitalRock {Product.Version} reads up to {FormatVersion}. Install a newer version.");
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            string reason = failure is JsonException ? failure.Message : "it has no format_version that is a whole number.";
            throw new InputException($"{path} is not {what}: {reason}", failure);
        }
    }
}
