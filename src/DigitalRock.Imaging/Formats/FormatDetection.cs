namespace DigitalRock.Imaging;

/// <summary>
/// Finds the reader for a path. What a file starts with counts before its name, except that raw data may start with anything.
/// </summary>
internal static class FormatDetection
{
    private const int HeadBytes = 1024, MostWrappers = 2;

    private static readonly string[] DicomExtensions = [".dcm", ".dicom", ".ima"];

    public static StoredVolume Open(string path, ScanContext context)
    {
        // A folder has no bytes; as a source it only lends its name to messages.
        var named = new Source(path, path, 0, () => Stream.Null, _ => null);
        if (Directory.Exists(path))
            return named.Guard(() => FileCollection.Open(EntriesOf(path, context.Work), context));
        return File.Exists(path)
            ? OpenDescribed(named.Guard(() => Source.OfFile(path, context.Work.Cancellation)), context)
            : throw new InputException($"There is no file or folder {path}. Check the path.");
    }

    public static StoredVolume Open(Source source, ScanContext context) => source.GuardVolume(() => Read(source, context));

    /// <summary>A user who names rock.raw means rock.mhd, if that describes it and the options do not.</summary>
    public static StoredVolume OpenDescribed(Source source, ScanContext context)
    {
        if (context.Options is { Size: null, Dtype: null, BigEndian: null, HeaderBytes: null } && HeaderOf(source) is { } header)
        {
            context.Note($"{source.FileName} was read as {header.FileName} describes it.");
            source = header;
        }
        context.Uses(source);
        return Open(source, context);
    }

    /// <inheritdoc cref="ScanContext.OpenIfKnown"/>
    public static StoredVolume? OpenIfKnown(Source data, ScanContext context) =>
        Gzip.Starts(data.Peek(HeadBytes)) && data is { Extension: ".gz", Wrappers: < MostWrappers }
            ? OpenIfKnown(Gzip.Open(data, context), context)
            : SelfContained(data.Peek(HeadBytes))?.Invoke(data, context);

    /// <summary>The header that lies beside a raw file and describes it.</summary>
    public static Source? HeaderOf(Source data)
    {
        string name = data.PlainName;
        if (!FileKinds.IsRaw(Path.GetExtension(name)))
            return null;
        Source? Beside(string extension) => data.Sibling(Path.ChangeExtension(name, extension))
            ?? data.Sibling(Path.ChangeExtension(name, extension.ToUpperInvariant())) ?? data.Sibling(name + extension);
        return Path.GetExtension(name).ToLowerInvariant() switch
        {
            _ when (Beside(".mhd") ?? Beside(".nhdr") ?? Beside(".vgi")) is { } header && DataFiles.Names(header, data.FileName) => header,
            ".vol" when name == data.FileName => Beside(".vgi") ?? Beside(".pcr"),
            ".img" when Beside(".hdr") is { } header => NiftiFormat.Starts(header.Guard(() => header.Peek(HeadBytes)), ".hdr") ? header : null,
            ".img" => Beside(".hdr.gz"),
            _ => null,
        };
    }

    public static FileKind KindOf(Source source) => Path.GetExtension(source.PlainName).ToLowerInvariant() switch
    {
        var extension when FileKinds.Of(extension) is var named and not FileKind.Other => named,
        _ when source.FileName == "DICOMDIR" || source.Length == 0 && !DicomExtensions.Contains(source.Extension) => FileKind.Other,
        var extension when DicomExtensions.Contains(extension) || DicomFile.Starts(source.Guard(() => source.Peek(HeadBytes))) => FileKind.Dicom,
        ".txt" or ".csv" or ".dat" or ".asc" when source.Guard(() => TextFormat.Holds(source)) => FileKind.Text,
        _ => FileKind.Other,
    };

    private static IEnumerable<Entry> EntriesOf(string folder, Work work)
    {
        bool isZarr = ZarrFormat.Markers.Any(marker => File.Exists(Path.Combine(folder, marker)));
        return Directory.EnumerateFiles(folder, "*", isZarr ? SearchOption.AllDirectories : SearchOption.TopDirectoryOnly).Select(file =>
            new Entry(Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/'), Source.OfFile(file, work.Cancellation)));
    }

    private static StoredVolume Read(Source source, ScanContext context)
    {
        if (source.Length == 0)
            throw new UnreadableException("is empty. Copy or export it again.");
        ReadOnlySpan<byte> head = source.Peek(HeadBytes);
        var text = head.StartsWith("\uFEFF"u8) ? head[3..] : head;
        var options = context.Options;
        bool isRaw = FileKinds.IsRaw(source.Extension);
        if (!isRaw && (Gzip.Starts(head) || Zip.Starts(head)) && source.Wrappers >= MostWrappers)
            throw new UnreadableException($"is packed more than {MostWrappers} times over. Unpack it first.");
        if (!isRaw && Gzip.Starts(head))
            return Read(Gzip.Open(source, context), context);
        if (!isRaw && Zip.Starts(head))
            return FileCollection.Open(context.Own(new Zip(source.Unpacked(context))).Entries, context);

        bool isDescribed = options is { Size: not null, Dtype: not null } && RawFormat.Fits(source.Name, source.Length, options);
        return head switch
        {
            _ when options.HeaderBytes is not null => RawFormat.Open(source, context),
            _ when isRaw => !isDescribed && TextFormat.Holds(source) ? TextFormat.Open(source, context) : RawFormat.Open(source, context),
            _ when SelfContained(head) is { } open => open(source, context),
            _ when head.StartsWith(Hdf5File.Signature) => Hdf5Format.Open(source, context),
            _ when NiftiFormat.Starts(head, source.Extension) => NiftiFormat.Open(source, context),
            _ when text.StartsWith("NRRD000"u8) => NrrdFormat.Open(source, context),
            _ when text.StartsWith("# vtk DataFile"u8) => VtkFormat.Open(source, context),
            _ when text.IndexOf("<VTKFile"u8) >= 0 => VtiFormat.Open(source, context),
            _ when source.Extension is ".mha" or ".mhd" => MetaImageFormat.Open(source, context),
            _ when source.Extension is ".vgi" => VgiFormat.Open(source, context),
            _ when source.Extension is ".pcr" => PcrFormat.Open(source, context),
            _ when DicomExtensions.Contains(source.Extension) => DicomFormat.Open(source, context),
            _ when Hdf5File.Find(source) is not null => Hdf5Format.Open(source, context),
            _ when !isDescribed && Unsupported.Format(head, source) is { } format => throw new UnreadableException($"is {format}"),
            _ when source.Extension is ".mat" && head[..Math.Min(4, head.Length)].Contains((byte)0) => MatFormat.Open(source, context),
            _ when KindOf(source) is not (FileKind.Other or FileKind.Text) || source.Extension is ".zip" or ".gz" or ".hdr" =>
                throw new UnreadableException($"does not start as a {source.Extension} file does. If it is raw data, give --header 0 and --size."),
            _ when !isDescribed && TextFormat.Holds(source) => TextFormat.Open(source, context),
            _ when !isDescribed && TextFormat.IsProse(head) => throw new UnreadableException(
                "is text, but neither rows of numbers nor a header that is known. Name the scan itself, or the folder of its slices."),
            _ => RawFormat.Open(source, context),
        };
    }

    // The readers of formats that are known by their first bytes, and that name no other files.
    private static Func<Source, ScanContext, StoredVolume>? SelfContained(ReadOnlySpan<byte> head) => head switch
    {
        _ when DicomFile.Starts(head) => DicomFormat.Open,
        _ when TiffDirectory.Starts(head) => TiffFormat.Open,
        _ when head.StartsWith(PngFormat.Signature) => PngFormat.Open,
        _ when BmpFormat.Starts(head) => BmpFormat.Open,
        _ when JpegFormat.Starts(head) => JpegFormat.Open,
        _ when head.StartsWith(NpyFormat.Signature) => NpyFormat.Open,
        _ when ClassicNetCdfFormat.Starts(head) => ClassicNetCdfFormat.Open,
        _ when MatFile.Starts(head) => MatFormat.Open,
        _ when head.TrimStart("\uFEFF"u8) is var text && (text.StartsWith("# AmiraMesh"u8) || text.StartsWith("# Avizo"u8)) => AmiraFormat.Open,
        _ => null,
    };
}
