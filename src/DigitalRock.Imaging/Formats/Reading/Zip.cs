using System.Collections.Concurrent;
using System.IO.Compression;
using System.IO.Hashing;

namespace DigitalRock.Imaging;

/// <summary>The files of a zip, read in place.</summary>
internal sealed class Zip : IDisposable
{
    private readonly Source source;
    private readonly ILookup<string, Source> byPath;

    // An archive reads one entry at a time and is slow to open, so each thread borrows one.
    private readonly ConcurrentBag<ZipArchive> idle = [];

    public Zip(Source source)
    {
        this.source = source;
        var archive = Borrow();
        idle.Add(archive);
        Entries = [.. archive.Entries.Select(ToEntry).Where(entry => !entry.Path.EndsWith('/'))];
        byPath = Entries.ToLookup(entry => Rooted(entry.Path), entry => entry.Source);
    }

    public IReadOnlyList<Entry> Entries { get; }

    public static bool Starts(ReadOnlySpan<byte> head) => head is [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..];

    public void Dispose()
    {
        while (idle.TryTake(out var archive))
            archive.Dispose();
    }

    private static string Rooted(string path) => Path.GetFullPath("/" + Wording.Printable(path));

    private Entry ToEntry(ZipArchiveEntry entry, int index)
    {
        // Deflate64, which Windows uses for large files, packs a run of 64 KB into a few bytes.
        const int greatestRatio = 1 << 15;
        string path = Wording.Printable(entry.FullName).Replace('\\', '/'), folder = path[..(path.LastIndexOf('/') + 1)];
        if (entry.IsEncrypted)
            throw new UnreadableException("is protected by a password. Unpack it first.");
        if (entry.Length < 0 || entry.Length / greatestRatio > Math.Min(entry.CompressedLength, source.Length))
            throw new InvalidDataException($"{path} claims more bytes than the zip can hold");
        return new Entry(path, source.Decoded(entry.Length, () => Chunks(index)) with
        {
            Name = $"{source.Name}/{path}",
            Extension = Path.GetExtension(path),
            Sibling = name => byPath[Rooted(folder + name)].FirstOrDefault(),
        });
    }

    private IEnumerable<ReadOnlyMemory<byte>> Chunks(int index)
    {
        var archive = Borrow();
        try
        {
            // The runtime does not hold an entry against its checksum.
            var entry = archive.Entries[index];
            var checksum = new Crc32();
            foreach (var chunk in Codec.Unpack(entry.Open))
            {
                checksum.Append(chunk.Span);
                yield return chunk;
            }
            if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
                throw new InvalidDataException("its checksum does not match");
        }
        finally
        {
            idle.Add(archive);
        }
    }

    private ZipArchive Borrow()
    {
        if (idle.TryTake(out var archive))
            return archive;
        var stream = source.Open();
        try
        {
            return new ZipArchive(stream, ZipArchiveMode.Read);
        }
        catch (InvalidDataException failure)
        {
            stream.Dispose();
            throw new InvalidDataException("the list of files at the end of the zip is missing", failure);
        }
    }
}
