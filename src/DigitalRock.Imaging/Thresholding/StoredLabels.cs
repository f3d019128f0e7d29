using System.Runtime.CompilerServices;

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
    public static double[] Values(Histogram histogram) => [.. histogram.Occupied.Select(histogram.Grey)];

    /// <summary>Whether a stored value can be its own label.</summary>
    public static bool Fits(double value) => value is >= 0 and < Most && double.IsInteger(value);

    /// <summary>The labels: the stored values if all fit, and otherwise 0, 1, … in their order. NaN joins the lowest.</summary>
    public static LabelVolume Read(Slab slab, double[] values, Work work)
    {
        if (values.Length > Most)
        {
            throw new InputException($"The volume holds {values.Length} different labels, and at most {Most} can be phases. " +
                "If they number the grains, merge them with --threshold 0; if they are grey values, add --content grey.");
        }
        return Thresholds.Apply(slab, values[..^1], work, values.All(Fits) ? [.. values.Select(value => (byte)value)] : null);
    }
}
