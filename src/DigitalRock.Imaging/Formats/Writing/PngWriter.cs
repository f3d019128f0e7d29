using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace DigitalRock.Imaging;

/// <summary>Pictures as PNG. Pixels run row by row from the top left.</summary>
internal static class PngWriter
{
    /// <summary>One byte for each pixel.</summary>
    public static byte[] Grey(int width, int height, ReadOnlySpan<byte> pixels) => Encode<L8>(width, height, pixels);

    /// <summary>Three bytes for each pixel: red, green and blue.</summary>
    public static byte[] Rgb(int width, int height, ReadOnlySpan<byte> pixels, bool isQuick = false) => Encode<Rgb24>(width, height, pixels, isQuick);

    public static void Save(string path, byte[] png) => AtomicFile.Write(path, stream => stream.Write(png));

    private static byte[] Encode<T>(int width, int height, ReadOnlySpan<byte> pixels, bool isQuick = false) where T : unmanaged, IPixel<T>
    {
        // The default configuration would load every other format first.
        using var image = Image.LoadPixelData<T>(new Configuration(), pixels, width, height);
        using var png = new MemoryStream();
        var level = isQuick ? PngCompressionLevel.Level2 : PngCompressionLevel.DefaultCompression;
        image.Save(png, new PngEncoder { FilterMethod = PngFilterMethod.None, CompressionLevel = level, ChunkFilter = PngChunkFilter.ExcludeAll });
        return png.ToArray();
    }
}
