namespace DigitalRock.Tables;

/// <summary>Reads a table, a log or a job file, or says why it cannot.</summary>
internal static class InputFile
{
    private const long LargestBytes = 1_000_000_000;

    public static string Text(string path) => Read(path, File.ReadAllText);

    public static byte[] Bytes(string path) => Read(path, path =>
    {
        // A spreadsheet on Windows keeps its file open for writing.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream(file.CanSeek ? (int)file.Length : 0);
        file.CopyTo(bytes);
        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    });

    /// <summary>Refuses a value in which decoding has left its mark for a byte that is not UTF-8.</summary>
    public static string RequireUtf8(string value, string where = "") => !value.Contains('\uFFFD') ? value
        : throw new InputException($"{where}'{value}' holds a byte that is not UTF-8. Save the file in UTF-8.");

    private static T Read<T>(string path, Func<string, T> read)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a file in it.");
        if (!File.Exists(path))
            throw new InputException($"{path} does not exist. Check its name and folder.");
        if (new FileInfo(path).Length > LargestBytes)
            throw new InputException($"{path} is larger than 1 GB, the limit for a table or a text. Split it.");
        try
        {
            return read(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {path}: {failure.Message}", failure);
        }
    }
}
