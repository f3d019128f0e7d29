using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DigitalRock.Imaging;

/// <summary>Volumes that were segmented before they reached us.</summary>
internal static class StoredLabels
{
    public const int Most = 256;

    // No scanner gives so few greys.
    private const int Few = 16;

    // The means of 4 × 4 × 4 voxels.
    private const int MostAveraged = 65;

    /// <summary>
    /// Whether the values are labels: they are few, or they are whole numbers that lie in flat patches with sudden steps between
    /// them. Greys, even without noise, change over several voxels, and so do labels that were averaged.
    /// </summary>
    public static bool AreIn(Slab slab, Histogram histogram, Work work)
    {
        // Unless each bin is one value, a few bins may be many greys beside a distant mask.
        bool few = histogram.Occupied.Length <= Few;
        if (AreAveraged(slab, histogram, work))
            return false;
        if (few && histogram is { Range.Whole: true, BinWidth: 1 })
            return true;
        if (!few && !histogram.Range.Whole)
            return false;

        // Voxels by how many of their two neighbours along x differ from them.
        long[] voxels = slab.Count(3, work, [MethodImpl(Hot.Loop)] (row, _, counts) =>
        {
            for (int x = 1; x < row.Length - 1; x++)
                counts[(row[x - 1].Equals(row[x]) ? 0 : 1) + (row[x + 1].Equals(row[x]) ? 0 : 1)]++;
        });
        return few ? voxels[1] >= voxels[2] : voxels[0] > voxels[1] + voxels[2] && voxels[1] > 4 * voxels[2];
    }

    /// <summary>
    /// Whether this is a binary image whose voxels were merged into their mean: a few evenly spaced values, of which those between
    /// the extremes lie on slopes and seldom in patches.
    /// </summary>
    public static bool AreAveraged(Slab slab, Histogram histogram, Work work)
    {
        int[] bins = histogram.Occupied;
        var (min, max, _) = histogram.Range;
        double step = (bins[^1] - bins[0]) / (bins.Length - 1.0);
        if (bins.Length is < 5 or > MostAveraged || bins.Skip(1).Zip(bins).Any(pair => Math.Abs(pair.First - pair.Second - step) > 0.3 * step))
            return false;

        // Voxels between the extremes: all of them, those in a patch, and those on a slope.
        long[] between = slab.Count(3, work, [MethodImpl(Hot.Loop)] (row, _, counts) =>
        {
            for (int x = 1; x < row.Length - 1; x++)
            {
                if (row[x] > min && row[x] < max)
                {
                    counts[0]++;
                    counts[1] += row[x - 1] == row[x] && row[x + 1] == row[x] ? 1 : 0;
                    counts[2] += (row[x] - row[x - 1]) * (row[x + 1] - row[x]) > 0 ? 1 : 0;
                }
            }
        });
        return 2 * (histogram.Counts[bins[0]] + histogram.Counts[bins[^1]]) > histogram.Total
            && 4 * between[1] < between[0] && 3 * between[2] > between[0];
    }

    /// <summary>The stored values in rising order.</summary>
    public static double[] Values(Histogram histogram) => histogram.Distinct ?? [.. histogram.Occupied.Select(histogram.Grey)];

    /// <summary>
    /// The exact values of a type so wide that a bin, or a float, may stand for several; null for another type. The search ends once
    /// there are too many for labels.
    /// </summary>
    public static double[]? Distinct(Slab slab, Work work)
    {
        if (slab.Volume.Type.Bytes() <= 2)
            return null;
        HashSet<double> values = [];
        for (int z = 0; z < slab.Size.Z && values.Count <= Most; z++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            Runs(slab, z, (value, _, _) => double.IsNaN(value) || !values.Add(value) || values.Count <= Most);
        }
        return [.. (slab.Ranks?.Gather<double>([.. values]) ?? [.. values]).Distinct().Order()];
    }

    /// <summary>Whether a stored value can be its own label.</summary>
    public static bool Fits(double value) => value is >= 0 and < Most && double.IsInteger(value);

    /// <summary>The labels: the stored values if all fit, and otherwise 0, 1, … in their order. NaN joins the lowest.</summary>
    public static LabelVolume Read(Slab slab, double[] values, Work work)
    {
        if (values.Length > Most)
        {
            throw new InputException($"The volume holds more than the {Most} different labels that can be phases. " +
                "If they number the grains, merge them with --threshold 0; if they are grey values, add --content grey.");
        }
        byte[] names = [.. values.All(Fits) ? values.Select(value => (byte)value) : values.Select((_, label) => (byte)label)];
        var labels = slab.Volume.Type.Bytes() <= 2
            ? Thresholds.Apply(slab, values[..^1], work, names)
            : new LabelVolume(slab.Size) { VoxelSize = slab.Volume.VoxelSize };
        work.For(slab.Volume.Type.Bytes() <= 2 ? 0 : slab.Size.Z, z => Runs(slab, z, (value, first, count) =>
        {
            labels.Plane(z).Slice(first, count).Fill(names[Math.Max(Array.BinarySearch(values, value), 0)]);
            return true;
        }));
        labels.PoreIsAssumed = true;
        return labels;
    }

    // Visits each run of one value in a plane, with its start and its length, until told to stop.
    private static void Runs(Slab slab, int z, Func<double, int, int, bool> visit)
    {
        byte[] plane = slab.Volume.Planes[slab.First + z];
        switch (slab.Volume.Type)
        {
            case SampleType.U32: Runs<uint, uint>(plane, visit); break;
            case SampleType.I32: Runs<int, uint>(plane, visit); break;
            case SampleType.F32: Runs<float, uint>(plane, visit); break;
            default: Runs<double, ulong>(plane, visit); break;
        }
    }

    private static void Runs<T, TBits>(byte[] plane, Func<double, int, int, bool> visit)
        where T : unmanaged, INumberBase<T> where TBits : unmanaged, IEquatable<TBits>
    {
        var bits = MemoryMarshal.Cast<byte, TBits>(plane.AsSpan());
        for (int first = 0, count; first < bits.Length; first += count)
        {
            count = bits[first..].IndexOfAnyExcept(bits[first]) is var end and > 0 ? end : bits.Length - first;
            double value = double.CreateTruncating(Unsafe.BitCast<TBits, T>(bits[first]));
            if (!visit(Math.Abs(value) < GreyRows.Largest ? value : double.NaN, first, count))
                return;
        }
    }
}
