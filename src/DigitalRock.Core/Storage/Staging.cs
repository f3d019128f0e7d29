using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DigitalRock;

/// <summary>One rename within an output folder, by relative paths.</summary>
internal sealed record Rename(string From, string To);

/// <summary>
/// Where a run's files wait, inside its output folder, until all are on disk. Once the list of renames stands beside them the run
/// counts as written: if it is then killed, whoever opens the folder next makes the renames that are left.
/// </summary>
internal sealed partial class Staging : IDisposable
{
    private const string LockName = "lock", JournalName = "moves.json";

    private readonly string folder;
    private readonly IDisposable claim;

    public Staging(string folder)
    {
        this.folder = folder;
        Directory.CreateDirectory(Files);
        claim = FileLock.Take(In(Path, LockName));
    }

    /// <summary>Relative to the folder.</summary>
    public string Name { get; } = $"{FolderRecord.Home}/{Guid.NewGuid():N}";

    public string Path => In(folder, Name);

    /// <summary>The folder that is filled in place of the output folder.</summary>
    public string Files => System.IO.Path.Combine(folder, FolderRecord.Home, System.IO.Path.GetFileName(Name), "files");

    /// <summary>A message in which each waiting file has the path that it will get.</summary>
    public static string WithFinalPaths(string message) => Detour().Replace(message, "");

    /// <summary>Finishes the renames of runs that were killed among them.</summary>
    public static void Settle(string folder)
    {
        foreach (string stage in AllIn(folder).Where(stage => File.Exists(In(stage, JournalName))))
        {
            using var held = LockFolder(folder);
            if (File.Exists(In(stage, JournalName)))
                Replay(folder, stage, StoredFile.Parse<Journal>(In(stage, JournalName), "a list of renames").Moves, int.MaxValue);
        }
    }

    /// <summary>Only one process at a time plans and makes renames in a folder.</summary>
    public static IDisposable LockFolder(string folder) => FileLock.Take(In(folder, $"{FolderRecord.Home}/{LockName}"));

    /// <summary>Deletes what killed runs left. Where locks are granted to everyone, they cannot be told from live ones, and stay.</summary>
    public void TidyOthers()
    {
        using var twice = FileLock.TryTake(In(Path, LockName));
        foreach (string stage in twice is null ? AllIn(folder) : [])
        {
            if (File.Exists(In(stage, LockName)) && !File.Exists(In(stage, JournalName)))
                Forgiving(() => Delete(stage, FileLock.TryTake(In(stage, LockName))));
        }
    }

    /// <summary>Records the renames and makes them, or the first <paramref name="most"/>, as a run that is killed does.</summary>
    public void Commit(IReadOnlyList<Rename> moves, int most = int.MaxValue)
    {
        var list = new JsonArray([.. moves.Select(move => new JsonObject { ["from"] = move.From, ["to"] = move.To })]);
        AtomicFile.WriteText(In(Path, JournalName),
            new JsonObject { ["format_version"] = StoredFile.FormatVersion, ["moves"] = list }.ToJsonString());
        Replay(folder, Path, moves, most);
    }

    public void Dispose()
    {
        if (File.Exists(In(Path, JournalName)))
        {
            claim.Dispose();
            return;
        }
        Forgiving(() => Delete(Path, claim));
        // This fails unless the folder has never held a run.
        Forgiving(() => Directory.Delete(In(folder, FolderRecord.Home)));
    }

    // A rename that has been made has no source left, or else a new file in its place and the old one at its target.
    private static void Replay(string folder, string stage, IReadOnlyList<Rename> moves, int most)
    {
        foreach (var move in moves.Where(move => FolderRecord.IsInside(move.From) && FolderRecord.IsInside(move.To)).Take(most))
        {
            var (from, to) = (In(folder, move.From), In(folder, move.To));
            if (File.Exists(from) && !File.Exists(to))
            {
                Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(to))!);
                File.Move(from, to, overwrite: true);
            }
        }
        if (most >= moves.Count)
            File.Delete(In(stage, JournalName));
    }

    private static void Delete(string stage, IDisposable? claim)
    {
        claim?.Dispose();
        if (claim is not null)
            Directory.Delete(stage, recursive: true);
    }

    // Another process may be tidying too, and what is left does no harm.
    private static void Forgiving(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
        }
    }

    private static string[] AllIn(string folder) =>
        In(folder, FolderRecord.Home) is var home && Directory.Exists(home)
            ? Array.FindAll(Directory.GetDirectories(home), stage => new DirectoryInfo(stage).LinkTarget is null)
            : [];

    private static string In(string folder, string name) => System.IO.Path.Combine(folder, name);

    [GeneratedRegex(@"\.digitalrock.[0-9a-f]{32}.files.")]
    private static partial Regex Detour();

    private sealed record Journal(int FormatVersion, IReadOnlyList<Rename> Moves);
}
