using System.IO.Enumeration;

namespace DigitalRock.Imaging;

/// <summary>Finds the one scan among the files of a folder or a zip: a series of slices or of parts, or a file that holds a volume.</summary>
internal sealed class FileCollection
{
    private readonly ScanContext context;
    private readonly Entry[] entries;
    private readonly List<SkyScanLog> logs;
    private readonly HashSet<Entry> consulted = [];
    private readonly bool isChosen;

    private FileCollection(Entry[] all, ScanContext context)
    {
        (this.context, entries, logs) = (context, all, SkyScanLog.Among(all));
        if (context.Dataset is { } pattern && Array.FindAll(all, entry => Matches(pattern, entry.Path)) is { Length: > 0 } matches)
        {
            (entries, isChosen) = (matches, true);
            context.UseDataset();
        }
    }

    /// <summary>How surely some files are the scan. JPEGs, text and MATLAB files often lie beside one, as previews and notes.</summary>
    private enum Standing { Unlikely, Possible, Scan }

    private sealed record Candidate(string Name, IReadOnlyList<Entry> Entries, Standing Standing, Func<StoredVolume> Open);

    public static StoredVolume Open(IEnumerable<Entry> all, ScanContext context)
    {
        Entry[] entries = [.. all.OrderBy(entry => entry.Path, StringComparer.Ordinal)];
        if (entries.Any(entry => ZarrFormat.Markers.Contains(entry.Source.FileName)))
            return ZarrFormat.Open(entries, context);
        // Systems leave hidden files about, such as the "._" twin that macOS gives every file.
        var collection = new FileCollection([.. entries.Where(entry => !Path.GetFileName(entry.Path).StartsWith('.'))], context);
        var candidates = collection.Candidates();
        if (candidates.Count == 0
            && entries.Select(entry => Unsupported.Format([], entry.Source)).FirstOrDefault(way => way is not null) is { } unread)
            throw new UnreadableException($"holds {unread}");
        return collection.Read(collection.Choose(candidates));
    }

    private static bool Matches(string pattern, string path) =>
        new[] { path, Path.GetFileName(path), Path.ChangeExtension(path, null) }.Any(name => FileSystemName.MatchesSimpleExpression(pattern, name));

    private StoredVolume Read(Candidate chosen)
    {
        foreach (var entry in chosen.Entries)
            context.Uses(entry.Source);
        var volume = chosen.Open();
        string[] strays = [.. entries.Except(consulted).Where(entry => !context.HasUsed(entry.Source)).Select(entry => entry.Path)];
        if (strays.Length > 0)
            context.Note($"Read {chosen.Name}, and skipped {Wording.List(strays)}.");
        return volume;
    }

    private Candidate Choose(List<Candidate> candidates)
    {
        // The pattern of one series, such as core*.tif, may match another's files too.
        if (candidates.Find(candidate => candidate.Name == context.Options.Dataset) is { } named)
            return named;
        if (candidates.FindAll(candidate => candidate.Entries.Count > 1 && logs.Exists(log => log.Made(candidate.Entries[0]))) is [var reconstructed])
            return reconstructed;
        var standing = candidates.Select(candidate => candidate.Standing).DefaultIfEmpty().Max();
        var best = candidates.FindAll(candidate => candidate.Standing == standing);
        if (standing == Standing.Unlikely)
        {
            best = best.FindAll(candidate => candidate.Entries.Count == best.Max(other => other.Entries.Count));
            // Beside one TIFF, a PNG is its preview; and beside either, a JPEG.
            if (best.FindAll(candidate => candidate.Entries[0].Source.Extension is ".tif" or ".tiff") is [var tiff])
                return tiff;
            if (best.FindAll(candidate => FormatDetection.KindOf(candidate.Entries[0].Source) != FileKind.Jpeg) is [var lossless])
                return lossless;
        }
        return best switch
        {
            [var only] => only,
            [] when entries is [var entry] => Single(entry, Standing.Scan),
            [] when entries is [] => throw new UnreadableException("holds no files. Name the folder with the slices in it."),
            [] => throw new UnreadableException(
                $"holds no slices and no volume, only {Wording.Names(entries.Select(entry => entry.Source))}. Name a file with --dataset."),
            _ when isChosen && standing == Standing.Unlikely => new Candidate("the slices by name", entries, standing, () => Pictures("*", entries)),
            _ => throw new UnreadableException(
                $"holds several scans: {Wording.List([.. best.Select(candidate => $"'{candidate.Name}'")])}. Choose one with --dataset."),
        };
    }

    private List<Candidate> Candidates()
    {
        var kinds = entries.ToLookup(entry => FormatDetection.KindOf(entry.Source));
        bool hasHeader = entries.Any(entry => entry.Source.Extension is ".mhd" or ".nhdr");
        return
        [
            .. from kind in kinds
               where kind.Key is not (FileKind.Other or FileKind.Dicom) && !(kind.Key == FileKind.Raw && hasHeader)
               from series in SliceSeries.Among(kind)
               from candidate in Candidates(kind.Key, series)
               select candidate,
            .. kinds[FileKind.Dicom].GroupBy(entry => entry.Path[..(entry.Path.LastIndexOf('/') + 1)]).Select(folder => folder.ToArray() switch
            {
                [var only] => Single(only, Standing.Possible),
                var members => new Candidate($"{folder.Key}*{Path.GetExtension(members[0].Path)}", members, Standing.Scan,
                    () => DicomFormat.OpenSeries(Sources(members), context)),
            }),
        ];
    }

    private IEnumerable<Candidate> Candidates(FileKind kind, SliceSeries series)
    {
        var (members, pattern) = (series.Entries, series.Pattern);
        bool isLong = members.Count >= SliceSeries.Fewest;
        var standing = kind is FileKind.Jpeg or FileKind.Text or FileKind.Possible ? Standing.Possible : Standing.Scan;
        IEnumerable<Candidate> Each(Func<Entry, bool> isScan) => members.Select(entry => Single(entry, isScan(entry) ? standing : Standing.Unlikely));
        IEnumerable<Candidate> All(Func<StoredVolume> open, bool isScan = true) =>
            [new Candidate(pattern, members, isScan ? standing : Standing.Unlikely, () => InOrder(series, open))];
        switch (kind)
        {
            case FileKind.Picture or FileKind.Jpeg:
                int stacks = isLong ? members.Count : members.Count(entry => TiffFormat.IsStack(entry.Source));
                return members.Count == 1 || (stacks > 0 && stacks < members.Count)
                    ? Each(entry => TiffFormat.IsStack(entry.Source))
                    : All(() => Pictures(pattern, members), isScan: stacks > 0);
            case FileKind.Raw when isLong && !IsWholeVolume(members[0].Source):
                return All(() => RawSlices.Open(pattern, Sources(members), context));
            case FileKind.Text when isLong:
                return All(() => TextFormat.OpenSlices(Sources(members), context));
            // The arrays of an npz are numbered too, but are no parts.
            case FileKind.Volume or FileKind.Possible when members.Count > 1 && !members[0].Path.StartsWith("arr_", StringComparison.Ordinal):
                return All(() => ScanParts.Join(pattern, Sources(members),
                    [.. members.Select(entry => FormatDetection.Open(entry.Source, context))], context));
            default:
                return Each(entry => kind != FileKind.Text && !NpyFormat.IsTooFlat(entry.Source));
        }
    }

    private bool IsWholeVolume(Source raw) => FormatDetection.HeaderOf(raw) is not null
        || (RawFormat.StatedSize(raw.Name, context.Options) is { Z: > 1 } && RawFormat.Fits(raw.Name, raw.Length, context.Options));

    // NumPy's users know the arrays of an npz by their keys.
    private Candidate Single(Entry entry, Standing standing) => new(entry.Source.Extension == ".npy" ? entry.Path[..^4] : entry.Path,
        [entry], standing, () => FormatDetection.OpenDescribed(entry.Source, context));

    private StoredVolume InOrder(SliceSeries series, Func<StoredVolume> open)
    {
        var volume = open();
        // Blocks state their own places.
        if (volume.Part is null && series.CheckNumbers() is var step && step > 1 && volume.Size.Z == series.Entries.Count
            && SkyScanLog.Of(series.Entries[0], logs) is not { Step: > 1 } && context.Options.SliceSpacingUm is null)
        {
            throw new UnreadableException($"has slices that are numbered in steps of {step}, so those between them may have been left out. " +
                "Give their true distance with --slice-spacing, and --voxel-size if they state none.");
        }
        return volume.Part is var (first, total) && volume.Size.Z < total && !isChosen
            ? throw new UnreadableException($"holds only slices {first} to {first + volume.Size.Z - 1} of the {total} that its blocks count. " +
                $"Copy the folder again, or take these with --dataset '{series.Pattern}'.")
            : volume;
    }

    private StoredVolume Pictures(string pattern, IReadOnlyList<Entry> members)
    {
        var slices = new StoredVolume[members.Count];
        context.Work.For(members.Count, i => slices[i] = FormatDetection.Open(members[i].Source, context));
        var stack = ScanParts.Join(pattern, Sources(members), slices, context);
        if (SkyScanLog.Of(members[0], logs) is { } log)
        {
            consulted.Add(log.Entry);
            if (log.Sections > 0 && log.Sections != stack.Size.Z && !isChosen)
            {
                throw new UnreadableException($"holds {stack.Size.Z} slices, but {log.Entry.Source.FileName} counts {log.Sections}. " +
                    $"Copy the folder again, or take these with --dataset '{pattern}'.");
            }
            return log.Apply(stack, context);
        }
        if (stack.VoxelSize is { IsCubic: true } voxel && stack.Size.Z == members.Count)
            Spacing.NoteAssumedDepth(voxel, context);
        return stack;
    }

    private static Source[] Sources(IEnumerable<Entry> members) => [.. members.Select(entry => entry.Source)];
}
