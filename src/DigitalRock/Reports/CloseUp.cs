using DigitalRock.Imaging;

namespace DigitalRock.Reports;

/// <summary>The labels' outlines drawn over the unfiltered scan, which is how the eye best judges a threshold.</summary>
internal static class CloseUp
{
    // Each slice is enlarged to about this many pixels, so that an outline is thinner than a voxel. A large one shows its middle.
    private const int Pixels = 600, LeastZoom = 2, Gap = 8;

    /// <summary>A PNG of the middle slices across z, y and x, side by side.</summary>
    public static byte[] Png(Preview scan, Preview labels, (float Black, float White) window)
    {
        (Volume Grey, Volume Labels)[] all = [(scan.Xy, labels.Xy), (scan.Xz, labels.Xz), (scan.Yz, labels.Yz)];
        var cuts = all.Where((cut, i) => i == 0 || cut.Grey.Size.Y > 1).ToArray();
        int zoom = Math.Max(Pixels / cuts.Max(cut => Math.Max(cut.Grey.Size.X, cut.Grey.Size.Y)), LeastZoom);
        Box[] views = [.. cuts.Select(cut => Box.Whole(cut.Grey.Size).Centre(Pixels / zoom))];
        int width = views.Sum(view => (zoom * view.Size.X) + Gap) - Gap, height = zoom * views.Max(view => view.Size.Y);

        byte[] picture = new byte[3 * width * height];
        Array.Fill(picture, byte.MaxValue);
        int left = 0;
        foreach (var (cut, view) in cuts.Zip(views))
        {
            float[] greys = new float[cut.Grey.Size.X];
            int LabelAt(int x, int y) =>
                cut.Labels.Plane<byte>(0)[((view.Y0 + (y / zoom)) * greys.Length) + view.X0 + (x / zoom)];
            for (int y = 0; y < zoom * view.Size.Y; y++)
            {
                GreyRows.Read(cut.Grey, view.Y0 + (y / zoom), 0, greys);
                for (int x = 0; x < zoom * view.Size.X; x++)
                {
                    int label = LabelAt(x, y), beside = LabelAt(Math.Max(x - 1, 0), y), above = LabelAt(x, Math.Max(y - 1, 0));
                    byte grey = byte.CreateSaturating(
                        255 * (greys[view.X0 + (x / zoom)] - window.Black) / (window.White - window.Black));
                    ReadOnlySpan<byte> colour = label == beside && label == above ? [grey, grey, grey]
                        : label * beside * above == 0 ? [255, 80, 0] : [0, 160, 255];
                    colour.CopyTo(picture.AsSpan(3 * ((y * width) + left + x)));
                }
            }
            left += (zoom * view.Size.X) + Gap;
        }
        return PngWriter.Rgb(width, height, picture);
    }
}
