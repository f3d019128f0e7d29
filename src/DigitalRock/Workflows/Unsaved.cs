namespace DigitalRock.Workflows;

/// <summary>An answer whose folder has not been changed yet. It can be shown first, so that a full disk does not cost it.</summary>
/// <param name="result">The answer.</param>
/// <param name="output">Its folder, if it has one.</param>
/// <param name="write">Writes the files, the result last, and says what they are.</param>
internal sealed class Unsaved<T>(T result, OutputFolder? output, Func<T, string, string> write) : IDisposable
{
    public T Answer => result;

    /// <summary>Fills the folder, and returns the notes on that; none without a folder.</summary>
    public IReadOnlyList<string> Save() => output is null ? [] : [$"Wrote {write(result, output.Folder)}", .. output.Commit()];

    public void Dispose() => output?.Dispose();
}

internal static class Unsaved
{
    /// <summary>Opens the folder first, so that one that cannot be used is refused before any work.</summary>
    public static Unsaved<T> Of<T>(string? folder, OutputKind kind, IEnumerable<string> inputs, Func<T> compute, Func<T, string, string> write)
    {
        var output = folder is null ? null : new OutputFolder(folder, kind, inputs);
        try
        {
            return new(compute(), output, write);
        }
        catch
        {
            output?.Dispose();
            throw;
        }
    }
}
