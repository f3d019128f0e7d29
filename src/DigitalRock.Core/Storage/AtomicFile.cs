using System.Text;

namespace DigitalRock;

/// <summary>Writes a file whole or not at all: it takes its final name by a rename, once it is on disk.</summary>
internal static class AtomicFile
{
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void Write(string path, Action<Stream> write)
    {
        string temporary = TemporaryIn(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(temporary)!);
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
                write(stream);
            using (var handle = File.OpenHandle(temporary, FileMode.Open, FileAccess.Write))
                RandomAccess.FlushToDisk(handle);
            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string reason = failure.Message.Replace($" : '{temporary}'", ".", StringComparison.Ordinal)
                .Replace(temporary, path, StringComparison.Ordinal);
            throw new IOException(Staging.WithFinalPaths($"Cannot write {path}: {reason}"), failure);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>Makes the folder, or refuses it, before any work is done whose result would go there.</summary>
    public static void RequireWritable(string folder)
    {
        string probe = TemporaryIn(folder);
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(probe, 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string reason = File.Exists(folder) ? "it is a file."
                : failure is UnauthorizedAccessException ? "permission is denied."
                : failure.Message.Replace(probe, folder, StringComparison.Ordinal);
            throw new InputException($"Cannot write in {folder}: {reason} Choose a folder that can be written.", failure);
        }
    }

    private static string TemporaryIn(string folder) => Path.GetFullPath(Path.Combine(folder, $".{Guid.NewGuid():N}.partial"));
}
