using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>
/// A scan's greys under the kernel (¼, ½, ¼) along each axis. Unlike an edge-preserving filter it is linear, so a voxel's grey stays in
/// proportion to its solid. The planes are computed as they are read, and run from 0 to 1 over the bulk of the histogram.
/// </summary>
internal sealed class SmoothedGreys
{
    /// <summary>How far from a voxel a reader may look.</summary>
    public const int Reach = 2;

    /// <summary>The share of white noise that the kernel leaves.</summary>
    public const double NoiseLeft = 0.23;

    private static readonly float[] Kernel = [0.5f, 0.25f];

    private readonly Slab slab;
    private readonly float origin, span, standIn;

    /// <param name="raw">The greys before any filter. A halo is fetched from the other ranks.</param>
    /// <param name="histogram">That of the whole scan.</param>
    public SmoothedGreys(Slab raw, Histogram histogram)
    {
        slab = raw.Ranks is null ? raw : WithHalo(raw);
        var (first, last) = histogram.Bulk;
        double margin = (histogram.Grey(last) - histogram.Grey(first) + histogram.BinWidth) / 8;
        (origin, span, standIn) = ((float)(histogram.Grey(first) - margin), (float)(10 * margin), (float)histogram.Quantile(0.01));
    }

    public GridSize Size => slab.Size;

    public VoxelSize? VoxelSize => slab.Volume.VoxelSize;

    /// <summary>Where the voxels of a plane lie.</summary>
    public PlaneLayout Layout => new(slab.Volume.Size, Reach);

    public double Scaled(double grey) => (grey - origin) / span;

    public double Grey(double scaled) => origin + (scaled * span);

    /// <summary>
    /// Lets <paramref name="count"/> add each plane to counts for the whole scan. It gets the plane's z, the smoothed planes within
    /// <see cref="Reach"/> of it, and the plane of smoothed squares, which is empty unless <paramref name="withSquares"/>.
    /// </summary>
    public long[] Count(int length, bool withSquares, Work work, Action<int, float[][], float[], long[]> count)
    {
        long[] total = new long[length];
        // Each thread keeps a dozen planes, so a thin slab gets few threads.
        (work with { Threads = Math.Clamp(Size.Z / 16, 1, work.Threads) }).ForSlabs(Size.Z, (first, end) =>
        {
            long[] counts = new long[length];
            var means = Convolution.Of(Greys(squared: false), Kernel).Keep(Reach);
            var squares = withSquares ? Convolution.Of(Greys(squared: true), Kernel) : null;
            for (int z = first; z < end; z++)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                count(z, means.Around(slab.First + z, Reach), squares?[slab.First + z] ?? [], counts);
            }
            for (int i = 0; i < length; i++)
                Interlocked.Add(ref total[i], counts[i]);
        });
        slab.Ranks?.Sum(total);
        return total;
    }

    private static Slab WithHalo(Slab raw)
    {
        var (start, depth) = raw.Ranks.Place(raw.Size.Z);
        int first = Math.Max(start - Reach - 1, 0), end = Math.Min(start + raw.Size.Z + Reach + 1, depth);
        var held = new Volume(raw.Size with { Z = end - first }, raw.Volume.Type) { VoxelSize = raw.Volume.VoxelSize };
        foreach (var (z, plane) in raw.Ranks.Fetch([.. raw.Volume.Planes.Take(raw.First..raw.End)], first, end).Index())
            plane.CopyTo(held.Plane<byte>(z));
        return new Slab(held, start - first, start - first + raw.Size.Z, raw.Ranks);
    }

    private PlaneStream Greys(bool squared) => new(Layout, [MethodImpl(Hot.Loop)] (z, plane) =>
    {
        float scale = 1 / span;
        for (int y = 0; y < Size.Y; y++)
        {
            var row = Layout.Row(plane, y);
            GreyRows.Read(slab.Volume, y, z, row, standIn);
            foreach (ref float grey in row)
            {
                // A hot voxel counts for no more than a bright one.
                float scaled = float.ClampNative((grey - origin) * scale, -1, 2);
                grey = squared ? scaled * scaled : scaled;
            }
        }
    });
}
