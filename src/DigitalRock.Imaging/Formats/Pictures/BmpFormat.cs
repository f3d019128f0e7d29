namespace DigitalRock.Imaging;

/// <summary>
/// One uncompressed Windows bitmap, as SkyScan's software writes its slices. Behind the header it is plain rows, which ImageSharp
/// takes twice as long over, and fills in where they are cut off.
/// </summary>
internal static class BmpFormat
{
    private const int FileHeaderBytes = 14, InfoBytes = 40, LongestInfoBytes = 124, PaletteBytes = 4 * 256;

    public static bool Starts(ReadOnlySpan<byte> head) => head.StartsWith("BM"u8) && head.Length > FileHeaderBytes
        && head[FileHeaderBytes..] is [InfoBytes or 52 or 56 or 108 or LongestInfoBytes, 0, 0, 0, ..];

    public static StoredVolume Open(Source source, ScanContext context)
    {
        const int plain = 0, bitFields = 3;
        byte[] head = source.Peek(FileHeaderBytes + LongestInfoBytes + PaletteBytes);
        int Number(int at, int width = 4) => at + width <= head.Length
            ? (int)Integers.Of(head.AsSpan(at, width), bigEndian: false)
            : throw new EndOfStreamException();
        var (offset, height, bits, compression) = (Number(10), Number(22), Number(28, 2), Number(30));
        if (bits is not (1 or 4 or 8 or 24 or 32)
            || (compression != plain && (compression, bits, Number(54)) != (bitFields, 32, 0xFF0000)))
            throw new UnreadableException("is a compressed or 16-bit BMP, which is not read. " +
                "Save it as an uncompressed 8-bit BMP, PNG or TIFF.");
        var size = Limits.Size([Number(18), Math.Abs((long)height)], 4);
        int rowBytes = ((size.X * bits) + 31) / 32 * 4, paletteAt = FileHeaderBytes + Number(14);
        if (offset < paletteAt || offset + ((long)rowBytes * size.Y) > source.Length)
            throw new EndOfStreamException();
        var palette = head[paletteAt..].Take(offset - paletteAt).Chunk(4).Where(bgr => bgr.Length == 4);
        byte[]? values = bits > 8
            ? null
            : Pixels.PaletteValues([.. palette.Take(1 << bits).Select(bgr => (bgr[2], bgr[1], bgr[0]))], context);
        return new StoredVolume("BMP", size, SampleType.U8, box => [Read(box)])
        {
            VoxelSize = Spacing.OfPicture(1e6 / Number(38), 1e6 / Number(42)),
        };

        byte[] Read(Box box)
        {
            byte[] file = source.ReadAll(), plane = new byte[box.Size.PlaneCount];
            for (int y = box.Y0; y < box.Y1; y++)
            {
                // Rows run upward, unless the height is negative.
                var row = file.AsSpan(offset + (rowBytes * (height < 0 ? y : size.Y - 1 - y)), rowBytes);
                var voxels = plane.AsSpan((y - box.Y0) * box.Size.X, box.Size.X);
                if (bits > 8)
                    context.Colours.ToGrey(row[..(size.X * bits / 8)], bits / 8, sampleBytes: 1, isBlueFirst: true);
                if (bits < 8)
                    Pixels.Unpack(row, bits, box.X0, voxels);
                else
                    row[box.X0..box.X1].CopyTo(voxels);
            }
            Pixels.Map(plane, values);
            return plane;
        }
    }
}
