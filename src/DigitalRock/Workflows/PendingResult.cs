using DigitalRock.Jobs;

namespace DigitalRock.Workflows;

/// <summary>An answer whose folder has not been changed yet. It can be shown first, so that a full disk does not cost it.</summary>
/// <param name="result">The answer.</param>
/// <param name="output">Its folder, if it has one.</param>
/// <param name="write">Writes the files into the folder that it is given, and says what they are.</param>
internal sealed class PendingResult<T>(T result, OutputFolder? output, Func<T, string, string> write) : IDisposable
{
    public T Answer => result;

    /// <summary>Fills the folder, and returns the notes on that; none without a folder.</summary>
    public IReadOnlyList<string> Save() =>
        output is null ? [] : [Staging.WithFinalPaths($"Wrote {write(result, output.Staged)}"), .. output.Commit()];

    public void Dispose() => output?.Dispose();
}

internal static class PendingResult
{
    /// <summary>Opens the folder first, so that one that cannot be used is refused before any work. The work may write into it too.</summary>
    public static PendingResult<T> Of<T>(
        string? folder, OutputKind kind, Settings settings, Func<string?, T> compute, Func<T, string, string> write, params string?[] otherInputs)
    {
        var output = folder is null ? null : new OutputFolder(folder, kind, settings.Inputs.Concat(otherInputs).OfType<string>(),
            settings.Job.Overwrite);
        try
        {
            return new(compute(output?.Staged), output, write);
        }
        catch
        {
            output?.Dispose();
            throw;
        }
    }
}
