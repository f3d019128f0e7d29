namespace DigitalRock.Imaging;

/// <summary>A gzipped file as the file inside it.</summary>
internal static class Gzip
{
    public static bool Starts(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, 8, < 0x20, ..];

    public static Source Open(Source packed, ScanContext context)
    {
        string name = packed.Extension == ".gz" ? packed.Name[..^3] : packed.Name;
        return packed.Decode(0, Length(packed, name, context), Codec.Gzip) with { Extension = Path.GetExtension(name) };
    }

    // The last four bytes hold the length, but modulo 4 GiB and only of the last part if there are several. They are believed
    // where they fit a raw layout, which reading then verifies. Otherwise the length is counted.
    private static long Length(Source packed, string name, ScanContext context)
    {
        long stated = Integers.Of(packed.Peek(4, packed.Length - 4), bigEndian: false), length = 0;
        var size = FileKinds.IsRaw(Path.GetExtension(name)) ? RawFormat.StatedSize(name, context.Options) : null;
        if (size is not null && RawFormat.Fits(name, stated, context.Options))
            return stated;

        // The widest voxels, behind a header that the user may have forgotten.
        double most = size is { } claimed
            ? (context.Options.HeaderBytes ?? 0) + (1 << 16) + ((double)sizeof(double) * claimed.Count)
            : double.MaxValue;
        foreach (var chunk in packed.Chunks(0, Codec.Gzip))
        {
            if ((length += chunk.Length) > most)
                throw new UnreadableException($"expands to far more than {size} voxels of any type. Check --size.");
        }
        return length;
    }
}
