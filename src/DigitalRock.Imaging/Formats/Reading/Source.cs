namespace DigitalRock.Imaging;

/// <summary>
/// Named bytes of known length, which can be opened many times: a file, an entry of a zip, or what either decodes to.
/// </summary>
/// <param name="Name">What messages call it.</param>
/// <param name="File">The file on disk that holds it.</param>
/// <param name="Length">Its length. Decoded bytes are held to this claim as they are read.</param>
/// <param name="Open">Opens a stream that can seek.</param>
/// <param name="Sibling">Finds what a header inside it refers to by a relative path, or null.</param>
internal sealed record Source(string Name, string File, long Length, Func<Stream> Open, Func<string, Source?> Sibling)
{
    private const int LargestInMemory = 64 << 20;

    /// <summary>Whether the bytes are decoded as they are read, so that a seek costs as much as reading up to there.</summary>
    public bool IsDecoded { get; private init; }

    public string FileName => Path.GetFileName(Name);

    /// <summary>The file's name without any ".gz".</summary>
    public string PlainName => FileName.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? FileName[..^3] : FileName;

    /// <summary>How many zips, gzips and other encodings lie between the file and these bytes.</summary>
    public int Wrappers { get; private init; }

    /// <summary>The extension in lower case: that of the name, unless a gzip has been taken off.</summary>
    public string Extension
    {
        get => (field ?? Path.GetExtension(Name)).ToLowerInvariant();
        init;
    }

    /// <summary>Stops decoding, which may run for minutes between two planes of a crop.</summary>
    private CancellationToken Cancellation { get; init; }

    public static Source OfFile(string path, CancellationToken cancellation = default)
    {
        var file = new FileInfo(path);
        long length = (file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!).Length;
        return new Source(path, path, length, OpenFile, Beside) { Cancellation = cancellation };

        Stream OpenFile() => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

        Source? Beside(string name)
        {
            string other = Path.Combine(Path.GetDirectoryName(path) ?? "", name);
            return System.IO.File.Exists(other) ? OfFile(other, cancellation) : null;
        }
    }

    /// <summary>The file that a header names. One that has moved to another computer may still hold a full path, or backslashes.</summary>
    public Source? Referenced(string path) => path.Contains('\0') ? null : Sibling(path) ?? Sibling(path.Split('/', '\\')[^1]);

    public Stream OpenAt(long offset)
    {
        if (offset < 0 || offset > Length)
            throw new EndOfStreamException();
        var stream = Open();
        stream.Position = offset;
        return stream;
    }

    /// <summary>Up to <paramref name="count"/> bytes from <paramref name="offset"/>.</summary>
    public byte[] Peek(int count, long offset = 0)
    {
        using var stream = OpenAt(offset);
        byte[] bytes = new byte[Math.Min(count, Length - offset)];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>What this source decodes to from an offset on, once it is clear that so few bytes could hold so many.</summary>
    public Source Decode(long offset, long length, Codec codec)
    {
        if (length / codec.GreatestRatio > Length - offset)
        {
            throw new InvalidDataException($"it claims {length.Grouped()} bytes of voxels, " +
                $"more than its {Math.Max(0, Length - offset).Grouped()} bytes of {codec.Name} data can hold");
        }
        return Decoded(length, () => Chunks(offset, codec));
    }

    public Source Decoded(long length, Func<IEnumerable<ReadOnlyMemory<byte>>> chunks) => this with
    {
        Length = length,
        Open = () => new ChunkStream(chunks, length, Cancellation),
        IsDecoded = true,
        Wrappers = Wrappers + 1,
    };

    public IEnumerable<ReadOnlyMemory<byte>> Chunks(long offset, Codec codec)
    {
        using var stream = OpenAt(offset);
        foreach (var chunk in codec.Decode(stream))
        {
            Cancellation.ThrowIfCancellationRequested();
            yield return chunk;
        }
        (stream as ChunkStream)?.Verify();
    }

    /// <summary>
    /// The same bytes with cheap seeks, for formats that jump about. Large ones are unpacked to a temporary file.
    /// </summary>
    public Source Unpacked(ScanContext context)
    {
        if (!IsDecoded)
            return this;
        if (Length <= LargestInMemory)
            return this with { Open = OpenFromMemory(), IsDecoded = false };

        string path = Path.Combine(Path.GetTempPath(), $"digitalrock-{Guid.NewGuid():N}");
        if (Length > new DriveInfo(Path.GetTempPath()).AvailableFreeSpace)
            throw new UnreadableException($"unpacks to {Length.Grouped()} bytes, more than the temporary folder has free. " +
                "Unpack it elsewhere.");
        var copy =
            context.Own(new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0, FileOptions.DeleteOnClose));
        foreach (var chunk in Chunks(0, Codec.None))
        {
            context.Work.Report("unpack", (double)copy.Position / Length);
            copy.Write(chunk.Span);
        }
        return this with { Open = OfFile(path, Cancellation).Open, IsDecoded = false };
    }

    public byte[] ReadAll()
    {
        if (Length > Math.Min(Array.MaxLength, MemoryLimit.Bytes / 2))
            throw new UnreadableException($"holds {Length.Grouped()} bytes, too many for one slice. Save it as TIFF.");
        using var stream = Open();
        byte[] bytes = new byte[Length];
        stream.ReadExactly(bytes);
        (stream as ChunkStream)?.Verify();
        return bytes;
    }

    /// <summary>Runs a step of reading, and turns its failure into a message that names this source.</summary>
    public T Guard<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (Explain(failure) is { } message)
        {
            throw new InputException($"{Name} {message}", failure);
        }
    }

    /// <summary>Opens a volume so that failures name this source, both now and when its planes are read.</summary>
    public StoredVolume GuardVolume(Func<StoredVolume> open)
    {
        var volume = Guard(open);
        return volume with { Planes = Guarded };

        IEnumerable<byte[]> Guarded(Box box)
        {
            using var planes = Guard(() => volume.Planes(box).GetEnumerator());
            while (Guard(planes.MoveNext))
                yield return planes.Current;
        }
    }

    // Threads that read at the same time share one copy, yet the thousand slices of a zip do not all stay in memory.
    private Func<Stream> OpenFromMemory()
    {
        var copy = new WeakReference<byte[]?>(null);
        return () =>
        {
            lock (copy)
            {
                if (!copy.TryGetTarget(out byte[]? bytes))
                    copy.SetTarget(bytes = ReadAll());
                return new MemoryStream(bytes, writable: false);
            }
        };
    }

    private static string? Explain(Exception failure) => failure switch
    {
        UnreadableException => failure.Message,
        EndOfStreamException => "is truncated: it ends before its data does. Copy or export it again.",
        OverflowException => "is damaged: a number in its header is out of range. Copy or export it again.",
        InvalidDataException => $"is damaged: {failure.Message.TrimEnd('.')}. Copy or export it again.",
        IOException or UnauthorizedAccessException => $"cannot be read: {failure.Message}",
        _ => null,
    };
}

/// <summary>A file of a folder or a zip, with its path inside it.</summary>
internal sealed record Entry(string Path, Source Source);
