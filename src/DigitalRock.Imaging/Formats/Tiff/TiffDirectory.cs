using System.Text;
using BitMiracle.LibTiff.Classic;

namespace DigitalRock.Imaging;

/// <summary>
/// The tags of one page of a TIFF or BigTIFF file. LibTiff decodes the rarer compressions for us, but it allocates whatever
/// a directory claims and walks a long stack slowly, so the directories are read and checked here.
/// </summary>
internal sealed class TiffDirectory
{
    private const int MostTags = 4096;

    // The width of each of TIFF's field types, by its number; 0 for a type that is not defined.
    private static readonly int[] FieldBytes = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

    private readonly Stream stream;
    private readonly Dictionary<TiffTag, (int Width, long Count, byte[] Slot)> fields = [];
    private readonly int word;

    private TiffDirectory(Stream stream, bool bigEndian, int word, long offset)
    {
        (this.stream, BigEndian, this.word, Offset) = (stream, bigEndian, word, offset);
        int countBytes = word == 8 ? 8 : 2, entryBytes = 4 + (2 * word);
        long count = Unsigned(Bytes(offset, countBytes));
        if (count is < 1 or > MostTags)
            throw new InvalidDataException($"a page claims {count} tags");
        ReadOnlySpan<byte> entries = Bytes(offset + countBytes, (count * entryBytes) + word);
        for (; entries.Length > word; entries = entries[entryBytes..])
        {
            int width = FieldBytes.ElementAtOrDefault((int)Unsigned(entries[2..4]));
            long values = Unsigned(entries.Slice(4, word));
            if (values < 0 || values > stream.Length)
                throw new InvalidDataException("a tag claims more values than the file holds");
            if (width > 0 && values > 0)
                fields.TryAdd((TiffTag)Unsigned(entries[..2]), (width, values, entries[(4 + word)..entryBytes].ToArray()));
        }
        NextOffset = Unsigned(entries);
    }

    public bool BigEndian { get; }

    public long Offset { get; }

    /// <summary>Where the next page's directory lies, or 0 after the last.</summary>
    public long NextOffset { get; }

    public static bool Starts(ReadOnlySpan<byte> head) => head is [0x49, 0x49, 42 or 43, 0, ..] or [0x4D, 0x4D, 0, 42 or 43, ..];

    public static TiffDirectory First(Stream stream)
    {
        byte[] head = new byte[16];
        stream.Position = 0;
        stream.ReadExactly(head);
        bool bigEndian = head[0] == 'M';
        int word = head[2] + head[3] == 43 ? 8 : 4;
        return new TiffDirectory(stream, bigEndian, word, Integers.Of(head.AsSpan(word, word), bigEndian));
    }

    public TiffDirectory? Next() => NextOffset == 0 ? null : new(stream, BigEndian, word, NextOffset);

    public bool Has(TiffTag tag) => fields.ContainsKey(tag);

    public long Number(TiffTag tag, long? absent = null) => Has(tag) || absent is null ? Numbers(tag)[0] : absent.Value;

    public long[] Numbers(TiffTag tag)
    {
        byte[] bytes = Value(tag) ?? throw new InvalidDataException($"a page has no {tag} tag");
        int width = fields[tag].Width;
        long[] numbers = new long[bytes.Length / width];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = Unsigned(bytes.AsSpan(i * width, width));
        return numbers;
    }

    public double Ratio(TiffTag tag) =>
        Value(tag) is { Length: 8 } bytes ? (double)Unsigned(bytes.AsSpan(0, 4)) / Unsigned(bytes.AsSpan(4)) : double.NaN;

    public string Text(TiffTag tag) => Encoding.UTF8.GetString(Value(tag).AsSpan()).TrimEnd('\0');

    private byte[]? Value(TiffTag tag)
    {
        if (!fields.TryGetValue(tag, out var field))
            return null;
        long length = field.Width * field.Count;
        return length <= word ? field.Slot[..(int)length] : Bytes(Unsigned(field.Slot), length);
    }

    private byte[] Bytes(long offset, long length)
    {
        if (offset < 0 || length > stream.Length - offset)
            throw new EndOfStreamException();
        if (length > Limits.HeaderBytes)
            throw new InvalidDataException($"a tag claims {length.Grouped()} bytes");
        byte[] bytes = new byte[length];
        stream.Position = offset;
        stream.ReadExactly(bytes);
        return bytes;
    }

    private long Unsigned(ReadOnlySpan<byte> bytes) => Integers.Of(bytes, BigEndian);
}
