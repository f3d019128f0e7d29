using StbImageSharp;

namespace DigitalRock.Imaging;

/// <summary>One JPEG slice. StbImageSharp decodes it, but trusts its size and fills in for what is cut off, so both are checked first.</summary>
internal static class JpegFormat
{
    private const int Jfif = 0xE0, Scan = 0xDA;

    // A block of 64 pixels takes at least one bit.
    private const int GreatestRatio = 512;

    public static bool Starts(ReadOnlySpan<byte> head) => head is [0xFF, 0xD8, 0xFF, >= 0xC0 and < 0xFF, ..];

    public static StoredVolume Open(Source source, ScanContext context)
    {
        using var stream = source.OpenAt(2);
        long Number(int width) => Integers.Read(stream, width, bigEndian: true);
        var (size, voxel) = ((GridSize?)null, (VoxelSize?)null);
        for (long marker = 0, next = 2; marker != Scan; stream.Position = next)
        {
            marker = Number(1) == 0xFF ? Number(1) : throw new InvalidDataException("its JPEG markers make no sense");
            next = marker == 0xFF ? next + 1 : stream.Position + Math.Max(2, Number(2));
            // The density is in dots an inch or a centimetre, if it has a unit.
            if (marker == Jfif && Number(7) >> 24 == 0x4A464946 && Number(1) is var unit and (1 or 2) && (unit == 1 ? 25_400.0 : 1e4) is var um)
                voxel = Spacing.OfPicture(um / Number(2), um / Number(2));
            if (marker is < 0xC0 or > 0xCF or 0xC4 or 0xC8 or 0xCC)
                continue;
            if (marker > 0xC2 || Number(1) != 8)
                throw new UnreadableException("is a lossless, arithmetic or 12-bit JPEG, which is not read. Save it as TIFF or PNG.");
            long height = Number(2);
            size ??= Limits.Size([Number(2), height], 4);
        }
        if (size is not { } slice || slice.Count / GreatestRatio > source.Length)
            throw new InvalidDataException("it claims no pixels, or more than its length can hold");
        long dataAt = stream.Position;
        context.Warn("JPEG alters grey values and smears labels. Use a lossless copy if there is one.");
        return new StoredVolume("JPEG", slice, SampleType.U8,
            box => [Pixels.Crop(Decode(source.ReadAll(), dataAt, slice, context), slice, box, SampleType.U8)])
        {
            VoxelSize = voxel,
        };
    }

    private static byte[] Decode(byte[] jpeg, long dataAt, GridSize size, ScanContext context)
    {
        if (jpeg.AsSpan().LastIndexOf([(byte)0xFF, (byte)0xD9]) < dataAt)
            throw new EndOfStreamException();
        var image = Codec.Library("JPEG", () => ImageResult.FromMemory(jpeg));
        if ((image.Width, image.Height) != (size.X, size.Y))
            throw new InvalidDataException("it states two sizes");
        if (image.Data.Length / size.PlaneCount is var channels and > 1)
            context.Colours.ToGrey(image.Data, channels, sampleBytes: 1);
        return image.Data;
    }
}
