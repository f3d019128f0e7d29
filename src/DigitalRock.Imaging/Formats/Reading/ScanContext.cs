namespace DigitalRock.Imaging;

/// <summary>
/// What the readers share while a scan is open: the user's options, what to tell the user, and what to clean up.
/// </summary>
internal sealed class ScanContext(ScanOptions options, Work work, Func<Source, ScanContext, StoredVolume?> openIfKnown) : IDisposable
{
    private readonly Lock gate = new();
    private readonly List<IDisposable> owned = [];
    private readonly List<string> notes = [], warnings = [], files = [];
    private readonly HashSet<string> usedNames = [];
    private bool datasetUsed, datasetIsArray;

    public ScanOptions Options => options;

    public Work Work => work;

    public Colours Colours { get; } = new();

    public IReadOnlyList<string> Notes => Colours.Legend is { } legend ? [.. notes, legend] : notes;

    public IReadOnlyList<string> Warnings => warnings;

    public string? Misreading { get; private set; }

    /// <summary>The files on disk that the scan comes from.</summary>
    public IReadOnlyList<string> Files => files;

    /// <summary>The user's <c>--dataset</c>, until a container has used it.</summary>
    public string? Dataset => datasetUsed ? null : options.Dataset;

    /// <summary>The voxels of a file that a header takes for raw data, if it is a picture or a volume that needs no header.</summary>
    public StoredVolume? OpenIfKnown(Source data) => openIfKnown(data, this);

    public void UseDataset() => datasetUsed = true;

    public void Note(string text) => AddOnce(notes, text);

    public void Warn(string text) => AddOnce(warnings, text);

    /// <summary>Warns that the voxels are probably misread. They may then be looked at and converted, but not solved.</summary>
    public void WarnOfMisreading(string text)
    {
        Misreading ??= text;
        Warn(text);
    }

    public void Uses(Source source)
    {
        if (usedNames.Add(source.Name) && !(files is [.., var last] && last == source.File))
            files.Add(source.File);
    }

    public bool HasUsed(Source source) => usedNames.Contains(source.Name);

    public T Own<T>(T resource) where T : IDisposable
    {
        lock (gate)
            owned.Add(resource);
        return resource;
    }

    /// <summary>The index of the array that the user named, or of the only one.</summary>
    public int Choose(IReadOnlyList<string> names)
    {
        string listed = Wording.List(names);
        if (names.Count == 0)
            throw new UnreadableException("holds no array of voxels. Save a 3D array of numbers.");
        // The blocks of a scan all take the same array.
        if ((datasetIsArray ? options.Dataset : Dataset) is not { } wanted)
            return names.Count == 1
                ? 0
                : throw new UnreadableException($"holds several volumes: {listed}. Choose one with --dataset.");
        (datasetUsed, datasetIsArray) = (true, true);
        int index = names.Select(name => name.TrimStart('/')).ToList().IndexOf(wanted.TrimStart('/'));
        return index >= 0 ? index : throw new UnreadableException($"has no volume named '{wanted}'. --dataset can be {listed}.");
    }

    /// <summary>The array that the user named, or the only volume. Flat arrays are tables and previews, unless there is nothing else.</summary>
    public T Choose<T>(IReadOnlyList<T> arrays, Func<T, string> name, Func<T, long[]> sides)
    {
        int Depth(T array) => sides(array).Count(side => side > 1) > 2 ? 2 : sides(array).Length > 2 ? 1 : 0;
        if (Dataset is null && !datasetIsArray && arrays.Count > 0 && arrays.Max(Depth) is var deepest)
            arrays = [.. arrays.Where(array => Depth(array) == deepest)];
        return arrays[Choose([.. arrays.Select(name)])];
    }

    public void Dispose() => owned.ForEach(resource => resource.Dispose());

    private void AddOnce(List<string> list, string item)
    {
        lock (gate)
        {
            if (!list.Contains(item))
                list.Add(item);
        }
    }
}
