using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>How coarse a labelled scan is, and what a scanner with voxels twice as large would have made of it.</summary>
internal static class Coarsening
{
    // A Gaussian blur of 0.6 large voxels and the mean over one, in 64ths, on the six small voxels around it.
    private static readonly int[] Weights = [4, 11, 17, 17, 11, 4];

    private const int Halo = 2, Full = 64 * 64 * 64;

    /// <summary>The area of the pore walls for each voxel of volume: twice their crossings by lines along x and y.</summary>
    public static double WallArea(LabelVolume labels, LabelSet solid, Work work)
    {
        var size = labels.Size;
        long[] sums = [0, size.Z * (((size.X - 1L) * size.Y) + ((size.Y - 1L) * size.X))];
        work.For(size.Z, z =>
        {
            long crossings = size.Y > 1 ? Crossings(labels.Plane(z)[..^size.X], labels.Plane(z)[size.X..], solid) : 0;
            for (int y = 0; y < size.Y; y++)
                crossings += Crossings(labels.Row(y, z)[..^1], labels.Row(y, z)[1..], solid);
            Interlocked.Add(ref sums[0], crossings);
        });
        labels.Ranks?.Sum(sums);
        return 2.0 * sums[0] / Math.Max(sums[1], 1);
    }

    /// <summary>
    /// The labels at half the resolution and the same porosity: the solid is blurred, sampled and thresholded again. A voxel takes the
    /// label of one that it covers. What is left at the far faces is dropped.
    /// </summary>
    /// <param name="labels">This process's planes, with both pore and solid in the whole.</param>
    /// <param name="solid">The labels that are not pore.</param>
    /// <param name="first">The first of the coarse planes that this process is to get.</param>
    /// <param name="end">The one after its last.</param>
    /// <param name="work">Threads and ranks.</param>
    public static LabelVolume Halve(LabelVolume labels, LabelSet solid, int first, int end, Work work)
    {
        var (fine, size) = (labels.Size, new GridSize(labels.Size.X / 2, labels.Size.Y / 2, end - first));
        int depth = labels.Ranks.Place(fine.Z).Depth, start = Math.Max((2 * first) - Halo, 0);
        byte[][] planes = labels.Ranks.Fetch(labels.Planes, start, Math.Min((2 * end) + Halo, depth));
        byte[] Plane(int z, int offset) => planes[Math.Clamp((2 * (first + z)) + offset, 0, depth - 1) - start];

        var shares = new Volume(size, SampleType.F32);
        work.For(size.Z, z => Blur([.. Enumerable.Range(-Halo, Weights.Length).Select(k => Plane(z, k))], fine, solid, shares.Plane<float>(z)));
        long[] counts = labels.Counts();
        byte Commonest(bool isSolid) => (byte)Enumerable.Range(0, 256).Where(l => solid.Contains((byte)l) == isSolid).MaxBy(l => counts[l]);
        double porosity = (double)counts.Where((_, label) => !solid.Contains((byte)label)).Sum() / counts.Sum();
        var slab = Slab.Whole(shares) with { Ranks = labels.Ranks };
        var coarse = Thresholds.Apply(slab, [Thresholds.Matching(Histogram.Of(slab, work), porosity)], work, [Commonest(false), Commonest(true)]);
        work.For(size.Z, z => TakeLabels(Plane(z, 0), Plane(z, 1), fine.X, solid, coarse, z));
        return coarse;
    }

    [MethodImpl(Hot.Loop)]
    private static long Crossings(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to, LabelSet solid)
    {
        long crossings = 0;
        for (int i = 0; (i += from[i..].CommonPrefixLength(to[i..])) < from.Length; i++)
            crossings += solid.Contains(from[i]) == solid.Contains(to[i]) ? 0 : 1;
        return crossings;
    }

    [MethodImpl(Hot.Loop)]
    private static void Blur(byte[][] planes, GridSize fine, LabelSet solid, Span<float> shares)
    {
        int[] alongZ = new int[fine.PlaneCount], alongY = new int[fine.X];
        for (int k = 0; k < Weights.Length; k++)
        {
            for (int i = 0; i < alongZ.Length; i++)
                alongZ[i] += solid.Contains(planes[k][i]) ? Weights[k] : 0;
        }
        for (int y = 0, at = 0; y < fine.Y / 2; y++)
        {
            Array.Clear(alongY);
            for (int k = 0; k < Weights.Length; k++)
            {
                for (int x = 0, row = fine.X * Math.Clamp((2 * y) + k - Halo, 0, fine.Y - 1); x < fine.X; x++)
                    alongY[x] += Weights[k] * alongZ[row + x];
            }
            for (int x = 0; x < fine.X / 2; x++, at++)
            {
                for (int k = 0; k < Weights.Length; k++)
                    shares[at] += Weights[k] * alongY[Math.Clamp((2 * x) + k - Halo, 0, fine.X - 1)] / (float)Full;
            }
        }
    }

    // The first small voxel that lies on the large one's side of the wall favours no mineral.
    [MethodImpl(Hot.Loop)]
    private static void TakeLabels(byte[] lower, byte[] upper, int stride, LabelSet solid, LabelVolume coarse, int z)
    {
        for (int y = 0; y < coarse.Size.Y; y++)
        {
            var row = coarse.Row(y, z);
            for (int x = 0; x < row.Length; x++)
            {
                for (int corner = 7; corner >= 0; corner--)
                {
                    byte label = (corner < 4 ? lower : upper)[(((2 * y) + (corner / 2 % 2)) * stride) + (2 * x) + (corner % 2)];
                    row[x] = solid.Contains(label) == solid.Contains(row[x]) ? label : row[x];
                }
            }
        }
    }
}
