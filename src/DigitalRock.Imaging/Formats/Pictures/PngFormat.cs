using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Metadata;
using SixLabors.ImageSharp.PixelFormats;

namespace DigitalRock.Imaging;

/// <summary>One PNG slice, decoded by ImageSharp.</summary>
internal static class PngFormat
{
    public static ReadOnlySpan<byte> Signature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    public static StoredVolume Open(Source source, ScanContext context)
    {
        using var stream = source.Open();
        var picture = Codec.Library("PNG", () => new PngDecoder().Identify(Configuration.Default, stream, default));
        var (about, png) = (picture.Metadata, picture.Metadata.GetPngMetadata());
        var (bits, type) = ((int)png.BitDepth.GetValueOrDefault(), png.BitDepth == PngBitDepth.Bit16 ? SampleType.U16 : SampleType.U8);
        int channels = png.ColorType switch { PngColorType.GrayscaleWithAlpha => 2, PngColorType.Rgb => 3, PngColorType.RgbWithAlpha => 4, _ => 1 };
        var size = Limits.Size([picture.Width, picture.Height], 4 * type.Bytes());
        if (size.Count * bits / 8 / Limits.DeflateRatio > source.Length)
            throw new InvalidDataException($"it claims {size.X}x{size.Y} pixels, more than its length can hold");
        return new StoredVolume("PNG", size, type, box => [Pixels.Crop(Decode(source.ReadAll()), size, box, type)])
        {
            VoxelSize = about.ResolutionUnits == PixelResolutionUnit.PixelsPerMeter
                ? Spacing.OfPicture(1e6 / about.HorizontalResolution, 1e6 / about.VerticalResolution)
                : null,
        };

        byte[] Decode(byte[] file)
        {
            // Each row has a byte for its filter. Interlacing nearly doubles the rows.
            long needed = size.Y * (1 + (((size.X * channels * bits) + 7L) / 8));
            using var packed = Prepare(file, png.ColorType == PngColorType.Palette, context);
            if (Codec.Zlib.Copy(packed, Stream.Null, needed, slack: (4L * size.Y) + 16) < needed)
                throw new EndOfStreamException();
            byte[] pixels = Codec.Library("PNG", () => (channels > 2, bits == 16) switch
            {
                (false, false) => Load<L8>(file),
                (false, true) => Load<L16>(file),
                (true, false) => Load<Rgb24>(file),
                _ => Load<Rgb48>(file),
            });
            if (channels > 2)
                context.Colours.ToGrey(pixels, channels: 3, type.Bytes());
            // The library stretches greys of few bits to 0–255.
            for (int i = 0; bits < 8 && png.ColorType == PngColorType.Grayscale && i < pixels.Length; i++)
                pixels[i] >>= 8 - bits;
            return pixels;
        }
    }

    // Returns the packed pixels, which the library holds neither to their checksum nor to their length.
    // It also gives colours, never indices, so it is left a palette of the voxels' values.
    private static MemoryStream Prepare(Span<byte> file, bool isIndexed, ScanContext context)
    {
        var packed = new MemoryStream(file.Length);
        for (var rest = file[Signature.Length..]; !rest.StartsWith("\0\0\0\0IEND"u8);)
        {
            int length = rest.Length >= 12 && BinaryPrimitives.ReadUInt32BigEndian(rest) is var stated && stated <= rest.Length - 12
                ? (int)stated
                : throw new EndOfStreamException();
            Span<byte> chunk = rest.Slice(4, length + 4), checksum = rest[(length + 8)..];
            if (Crc32.HashToUInt32(chunk) != BinaryPrimitives.ReadUInt32BigEndian(checksum))
                throw new InvalidDataException("a checksum does not match");
            if (chunk.StartsWith("IDAT"u8))
                packed.Write(chunk[4..]);
            if (chunk.StartsWith("PLTE"u8) && isIndexed)
            {
                var colours = chunk[4..^(length % 3)].ToArray().Chunk(3).Select(rgb => (rgb[0], rgb[1], rgb[2]));
                byte[] values = Pixels.PaletteValues([.. colours], context);
                for (int i = 0; i < length; i++)
                    chunk[4 + i] = values[(byte)(i / 3)];
                BinaryPrimitives.WriteUInt32BigEndian(checksum, Crc32.HashToUInt32(chunk));
            }
            rest = checksum[4..];
        }
        packed.Position = 0;
        return packed;
    }

    private static byte[] Load<T>(byte[] file) where T : unmanaged, IPixel<T>
    {
        using var image = Image.Load<T>(file, new PngDecoder());
        byte[] pixels = new byte[image.Width * image.Height * Unsafe.SizeOf<T>()];
        image.CopyPixelDataTo(pixels);
        return pixels;
    }
}
