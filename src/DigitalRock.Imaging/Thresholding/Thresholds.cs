using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>From grey values to labels.</summary>
internal static class Thresholds
{
    /// <summary>Labels each voxel with the number of thresholds that it exceeds, so 0 is the darkest class, and NaN.</summary>
    public static LabelVolume Apply(Slab slab, IReadOnlyList<double> thresholds, Work work, byte[]? labelOfClass = null)
    {
        var labels = slab.NewLabels();
        float[] limits = [.. thresholds.Select(AtMost)];
        byte[] names = labelOfClass ?? [.. Enumerable.Range(0, limits.Length + 1).Select(label => (byte)label)];
        work.ForSlabs(slab.Size.Z, (first, end) =>
        {
            float[] row = new float[slab.Size.X];
            for (int z = first; z < end; z++)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                for (int y = 0; y < slab.Size.Y; y++)
                {
                    slab.Read(y, z, row);
                    Classify(row, limits, names, labels.Row(y, z));
                }
            }
        });
        return labels;
    }

    /// <summary>
    /// Turns each voxel's mineral, from 0, into its label, from 1, where it exceeds that mineral's threshold, and into 0 elsewhere.
    /// </summary>
    public static void ApplyWithin(LabelVolume minerals, Slab slab, float[] thresholds, Work work) =>
        work.For(slab.Size.Z, [MethodImpl(Hot.Loop)] (z) =>
    {
        float[] row = new float[slab.Size.X];
        for (int y = 0; y < slab.Size.Y; y++)
        {
            slab.Read(y, z, row);
            var labels = minerals.Row(y, z);
            for (int x = 0; x < row.Length; x++)
                labels[x] = (byte)(row[x] > thresholds[labels[x]] ? labels[x] + 1 : 0);
        }
    });

    /// <summary>The threshold that brings the darkest class, with the NaN voxels, nearest to this share of the scan.</summary>
    public static double Matching(Histogram histogram, double porosity)
    {
        double share = ((porosity * (histogram.Total + histogram.Missing)) - histogram.Missing) / histogram.Total;
        double above = histogram.Quantile(share), below = above - histogram.BinWidth;
        return histogram.ShareUpTo(above) - share <= share - histogram.ShareUpTo(below) ? above : below;
    }

    private static float AtMost(double threshold) =>
        (float)threshold > threshold ? MathF.BitDecrement((float)threshold) : (float)threshold;

    [MethodImpl(Hot.Loop)]
    private static void Classify(float[] row, float[] limits, byte[] names, Span<byte> labels)
    {
        for (int x = 0; x < labels.Length; x++)
        {
            int exceeded = 0;
            foreach (float limit in limits)
                exceeded += row[x] > limit ? 1 : 0;
            labels[x] = names[exceeded];
        }
    }
}
