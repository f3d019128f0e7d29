namespace DigitalRock;

/// <summary>What one command keeps in an output folder.</summary>
/// <param name="Command">Its name, for the record and for messages.</param>
/// <param name="Names">The files that a run will write, plots aside, so that a clash shows before any work. The first marks the run as done.</param>
internal sealed record OutputKind(string Command, params IReadOnlyList<string> Names)
{
    /// <summary>Whether the user named the first file rather than its folder. The command then keeps a record for each such file.</summary>
    public bool IsNamedFile { get; init; }

    /// <summary>Whether files of those names are set aside, and not refused, if there is no record at all.</summary>
    public bool SetsAside { get; init; }
}

/// <summary>
/// The one owner of an output folder. A run writes into <see cref="Staged"/>. <see cref="Commit"/> then puts those files in the place of
/// all that the same command wrote there before, and touches nothing else.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    /// <summary>Commands share these subfolders, so a plot or picture whose name is taken gets the command's name in front.</summary>
    public const string Plots = "plots", Pictures = "pictures";

    private readonly string folder, recordName;
    private readonly OutputKind kind;
    private readonly HashSet<string> inputs;
    private readonly bool overwrite;
    private readonly Staging staging;

    /// <summary>
    /// Refuses a folder that cannot be written, or in which a run would replace an input, or unasked what is not the command's own.
    /// </summary>
    public OutputFolder(string folder, OutputKind kind, IEnumerable<string> inputs, bool overwrite = false)
    {
        (this.folder, this.kind, this.inputs, this.overwrite) = (folder, kind, [.. inputs.Select(RealPath)], overwrite);
        recordName = $"{FolderRecord.Home}/{(kind.IsNamedFile ? kind.Names[0] : kind.Command.Replace(' ', '-'))}.json";
        AtomicFile.RequireWritable(folder is "" ? "." : folder);
        Staging.Settle(folder);
        var own = Own();
        foreach (string name in kind.Names)
            RequireFree(name, own);
        staging = new Staging(folder);
        staging.TidyOthers();
    }

    /// <summary>The folder to write into.</summary>
    public string Staged => staging.Files;

    /// <summary>For a file that the user has named, and any that go with it.</summary>
    public static OutputFolder ForFile(string command, string path, IEnumerable<string> inputs, bool overwrite,
        params IEnumerable<string> companions) =>
        new(Path.GetDirectoryName(path) ?? "",
            new(command, [.. companions.Prepend(path).Select(file => Path.GetFileName(file))]) { IsNamedFile = true }, inputs, overwrite);

    /// <summary>Where to write a file that is to get this path.</summary>
    public string StagedAs(string path) => Path.Combine(Staged, Path.GetFileName(path));

    /// <summary>
    /// Takes the old files away, the one that marks a run first, and then gives the new ones their names, that one last. So the folder
    /// never holds files of two runs, and where the mark stands, the rest is there too.
    /// </summary>
    /// <param name="most">For tests: stops after so many renames, as a kill would.</param>
    /// <returns>A note for each file that had been edited, and was therefore kept under another name.</returns>
    public IReadOnlyList<string> Commit(int most = int.MaxValue)
    {
        Staging.Settle(folder);
        using var held = Staging.LockFolder(folder);
        var own = Own();
        var fresh = Directory.GetFiles(Staged, "*", SearchOption.AllDirectories).Select(file => Relative(Staged, file))
            .OrderBy(name => name == kind.Names[0]).ToDictionary(name => NameFor(name, own), name => Path.Combine(Staged, name));
        var record = fresh.ToDictionary(file => file.Key, file => FolderRecord.Fingerprint(file.Value));
        List<Rename> moves = [];
        List<string> notes = [];
        void Remove(string name) => moves.Add(new(name, $"{staging.Name}/{moves.Count}"));
        foreach (string name in own.Keys.Union(fresh.Keys.Where(name => File.Exists(In(name)))).OrderBy(name => name != kind.Names[0]))
        {
            bool edited = own.TryGetValue(name, out string? fingerprint) && fingerprint != FolderRecord.Fingerprint(In(name));
            if (edited && fresh.ContainsKey(name))
            {
                moves.Add(new(name, SpareName(name)));
                notes.Add($"{In(name)} is not known to be as {kind.Command} wrote it, and is kept as {moves[^1].To}.");
            }
            else if (inputs.Contains(RealPath(In(name))))
            {
                record[name] = fingerprint!;
            }
            else if (!edited)
            {
                Remove(name);
            }
        }

        string freshRecord = Path.Combine(staging.Path, "record");
        new FolderRecord(kind.Command, record).Write(freshRecord);
        if (File.Exists(In(recordName)))
            Remove(recordName);
        moves.AddRange(fresh.Prepend(new(recordName, freshRecord)).Select(file => new Rename(Relative(In("."), file.Value), file.Key)));
        staging.Commit(moves, most);
        return notes;
    }

    public void Dispose() => staging.Dispose();

    // Through any link, in the file's name or in a folder above it.
    private static string RealPath(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var file = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(path)));
        return file.LinkTarget is not null && Path.Exists(path) ? RealPath(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName) : file.FullName;
    }

    private static string Relative(string folder, string path) => Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');

    // The command's files that are there, with their fingerprints as they were written. Another file may have been put under a name
    // that the user chose.
    private Dictionary<string, string> Own()
    {
        var files = FolderRecord.Read(In(recordName)) is { } record ? record.Command == kind.Command ? record.Files : []
            : kind.Names.Where(name => kind.SetsAside && FolderRecord.WriterOf(folder, name) is null).ToDictionary(name => name, _ => "");
        return files.Where(file => FolderRecord.IsInside(file.Key) && File.Exists(In(file.Key))
            && (!kind.IsNamedFile || file.Value == FolderRecord.Fingerprint(In(file.Key)))).ToDictionary();
    }

    private string NameFor(string name, Dictionary<string, string> own)
    {
        if (name.Split('/') is [(Plots or Pictures) and var shared, var file] && Path.Exists(In(name)) && !own.ContainsKey(name))
            name = $"{shared}/{kind.Command}-{file}";
        RequireFree(name, own);
        return name;
    }

    private void RequireFree(string name, Dictionary<string, string> own)
    {
        string path = In(name), elsewhere = kind.IsNamedFile ? "Choose another name" : "Give another --out";
        if (Path.GetDirectoryName(path) is var parent && File.Exists(parent))
            throw new InputException($"{parent} is a file, where a folder is needed. {elsewhere}, or move that file.");
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder, where a file is to be written. {elsewhere}.");
        if (!File.Exists(path))
            return;
        if (inputs.Contains(RealPath(path)))
            throw new InputException($"{path} is an input of this run, which would overwrite it. {elsewhere}.");
        if (overwrite || own.ContainsKey(name))
            return;
        string whose = FolderRecord.WriterOf(folder, name) is { } other && other != kind.Command
            ? $"comes from another command, {other}"
            : $"is your own, or comes from another command than {kind.Command}";
        throw new InputException($"{path} {whose}, and would be replaced. {elsewhere}, or add --overwrite.");
    }

    private string SpareName(string name) => Enumerable.Range(1, int.MaxValue)
        .Select(copy => Path.ChangeExtension(name, $"edited{(copy > 1 ? $"-{copy}" : "")}{Path.GetExtension(name)}"))
        .First(spare => !Path.Exists(In(spare)));

    private string In(string name) => Path.Combine(folder, name);
}
