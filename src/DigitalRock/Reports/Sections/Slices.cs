using DigitalRock.Imaging;
using DigitalRock.Pictures;

namespace DigitalRock.Reports;

/// <summary>
/// Pictures of volumes that are one voxel thick. A large one is sampled, so that the page stays small enough to mail.
/// </summary>
internal static class Slices
{
    private const int MostPixels = 512, OutlinedPixels = 360;

    // Hot voxels would otherwise set the contrast.
    private const double Saturated = 0.002;

    /// <summary>The grey values to show as black and as white.</summary>
    public static (float Black, float White) Window(Volume slice)
    {
        float[] sorted = [.. Sample(slice).Values.Where(float.IsFinite).DefaultIfEmpty()];
        Array.Sort(sorted);
        int tail = (int)(Saturated * sorted.Length);
        return (sorted[tail], sorted[^(tail + 1)]);
    }

    public static byte[] Grey(Volume slice, (float Black, float White) window)
    {
        var (width, height, values) = Sample(slice);
        return PngWriter.Grey(width, height, Array.ConvertAll(values, grey => Shade(grey, window)));
    }

    /// <summary>A coarse slice of a scan of this size, enlarged, with a box drawn on it. It has two of the scan's axes.</summary>
    public static byte[] Outlined(Volume slice, (float Black, float White) window, GridSize scan, Box box, int across, int down)
    {
        const int line = 2;
        double scale = (double)OutlinedPixels / Math.Max(scan[across], scan[down]);
        int Pixel(int voxel) => (int)Math.Round(scale * voxel);
        var (width, height) = (Math.Max(Pixel(scan[across]), 1), Math.Max(Pixel(scan[down]), 1));
        var (left, right, top, bottom) =
            (Pixel(box.Along(across).From), Pixel(box.Along(across).To), Pixel(box.Along(down).From), Pixel(box.Along(down).To));
        byte[] pixels = new byte[3 * width * height];
        for (int i = 0; i < width * height; i++)
        {
            int x = i % width, y = i / width, depth = Math.Min(Math.Min(x - left, right - 1 - x), Math.Min(y - top, bottom - 1 - y));
            byte grey = Shade(slice.Plane<float>(0)[(y * slice.Size.Y / height * slice.Size.X) + (x * slice.Size.X / width)], window);
            ReadOnlySpan<byte> colour = depth is >= 0 and < line ? [255, 110, 0] : [grey, grey, grey];
            colour.CopyTo(pixels.AsSpan(3 * i));
        }
        return PngWriter.Rgb(width, height, pixels);
    }

    public static byte[] Labels(Volume slice, IReadOnlyList<PhaseResult> phases)
    {
        var (width, height, labels) = Sample(slice);
        var palette = Hues.Palette(phases);
        byte[] pixels = new byte[3 * labels.Length];
        for (int i = 0; i < pixels.Length; i++)
            pixels[i] = (byte)palette[(int)labels[i / 3]][i % 3];
        return PngWriter.Rgb(width, height, pixels);
    }

    private static byte Shade(float grey, (float Black, float White) window) =>
        grey > window.Black ? (byte)(255 * Math.Min(1, (grey - window.Black) / (window.White - window.Black))) : (byte)0;

    private static (int Width, int Height, float[] Values) Sample(Volume slice)
    {
        var size = slice.Size;
        int stride = ((Math.Max(size.X, size.Y) - 1) / MostPixels) + 1;
        int width = ((size.X - 1) / stride) + 1, height = ((size.Y - 1) / stride) + 1;
        float[] row = new float[size.X], values = new float[width * height];
        for (int y = 0; y < height; y++)
        {
            GreyRows.Read(slice, y * stride, 0, row);
            for (int x = 0; x < width; x++)
                values[(y * width) + x] = row[x * stride];
        }
        return (width, height, values);
    }
}
