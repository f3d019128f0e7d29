using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>
/// How many voxels have each grey value. A bin holds what lies above the grey of the bin before, up to and including its own,
/// just as a class holds its threshold. Whole numbers get a bin each where there is room.
/// </summary>
internal sealed class Histogram
{
    private const int MostBins = 1 << 16;

    // Hot voxels and dense specks are rarer than this; the rest is the bulk of the scan.
    private const double Tail = 1e-4;

    private readonly double origin;
    private readonly long[] counts;

    private Histogram(Slab slab, GreyRange range, double low, double high, Work work)
    {
        // A power of two, so that the edges of the bins are exact.
        double finest = range.Whole ? 1 : Math.Max(Math.Max(Math.Abs(low), Math.Abs(high)) / (1 << 23), 1e-30);
        BinWidth = Math.Pow(2, Math.Ceiling(Math.Log2(Math.Max((high - low) / MostBins, finest))));
        double perBin = 1 / BinWidth, first = Math.Ceiling(low * perBin), last = Math.Ceiling(high * perBin) - first;
        int missing = (int)last + 1;
        long[] all = slab.Count(missing + 1, work, [MethodImpl(Hot.Loop)] (row, _, bins) =>
        {
            foreach (float grey in row)
                bins[float.IsNaN(grey) ? missing : (int)double.ClampNative(Math.Ceiling(grey * perBin) - first, 0, last)]++;
        });
        (Range, origin, counts, Missing) = (range, first * BinWidth, all[..missing], all[missing]);
        Total = counts.Sum();
    }

    private Histogram(Histogram whole, int bins)
    {
        (origin, BinWidth, counts, Missing) = (whole.origin, whole.BinWidth, whole.counts[..bins], whole.Missing);
        (Range, Total) = (whole.Range with { Max = Math.Min(whole.Range.Max, (float)Grey(bins - 1)) }, counts.Sum());
    }

    public GreyRange Range { get; }

    public double BinWidth { get; }

    public ReadOnlySpan<long> Counts => counts;

    /// <summary>The voxels in the bins.</summary>
    public long Total { get; }

    /// <summary>The voxels that are NaN, which are in no bin.</summary>
    public long Missing { get; }

    /// <inheritdoc cref="StoredLabels.Distinct"/>
    public double[]? Distinct { get; private set; }

    /// <summary>The first and last bins once the rare extremes are set aside.</summary>
    public (int First, int Last) Bulk => (BinAt(Tail), BinAt(1 - Tail));

    /// <summary>The bins that hold any voxel.</summary>
    public int[] Occupied => [.. Enumerable.Range(0, counts.Length).Where(bin => counts[bin] > 0)];

    public static Histogram Of(Slab slab, Work work)
    {
        var range = GreyRange.Of(slab, work);
        if (range.IsEmpty)
            throw new InputException("Every voxel is NaN or infinite. Check --dtype and --endian, and that the crop holds rock.");
        var histogram = new Histogram(slab, range, range.Min, range.Max, work);

        // A few wild values can squeeze the bulk into a handful of bins. They then go into the end bins of a finer histogram.
        while (histogram.Bulk is var (first, last) && last - first < 256 && histogram.counts.Length > MostBins / 2)
        {
            var finer = new Histogram(slab, range, histogram.Grey(first - 1), histogram.Grey(last + 1), work);
            if (finer.BinWidth == histogram.BinWidth)
                break;
            histogram = finer;
        }
        histogram.Distinct = StoredLabels.Distinct(slab, work);
        return histogram;
    }

    public double Grey(int bin) => origin + (bin * BinWidth);

    /// <summary>The histogram without the voxels above a grey value.</summary>
    public Histogram UpTo(double grey) => new(this, (int)Math.Clamp(Math.Floor((grey - origin) / BinWidth) + 1, 1, counts.Length));

    /// <summary>The usual step between the greys that occur. It is wider than a bin if they were stretched from a few.</summary>
    public double Spacing()
    {
        int[] bins = Occupied, steps = [.. bins.Skip(1).Zip(bins, (above, below) => above - below).Order()];
        return BinWidth * (steps.Length > 0 ? steps[steps.Length / 2] : 1);
    }

    /// <summary>The grey value that this share of the voxels does not exceed.</summary>
    public double Quantile(double share) => Grey(BinAt(share));

    /// <summary>The share of the voxels at or below a grey value.</summary>
    public double ShareUpTo(double grey) => (double)counts.Where((_, bin) => Grey(bin) <= grey).Sum() / Total;

    /// <summary>The standard deviation of the bulk.</summary>
    public double Spread()
    {
        var (first, last) = Bulk;
        double count = 0, sum = 0, squares = 0;
        for (int bin = first; bin <= last; bin++)
        {
            double offset = bin - first;
            count += counts[bin];
            sum += counts[bin] * offset;
            squares += counts[bin] * offset * offset;
        }
        return BinWidth * Math.Sqrt(Math.Max((squares / count) - (sum / count * (sum / count)), 0));
    }

    /// <summary>The bulk in at most <paramref name="bars"/> wider bins: the grey at the middle of each, and its voxels.</summary>
    public (double Grey, long Count)[] Coarse(int bars)
    {
        var (first, last) = Bulk;
        int merged = ((last - first) / bars) + 1;
        return [.. counts[first..(last + 1)].Chunk(merged)
            .Select((bar, i) => (Grey(first + (i * merged)) + ((merged - 1) * BinWidth / 2), bar.Sum()))];
    }

    private int BinAt(double share)
    {
        int bin = 0;
        for (long seen = counts[0]; seen < share * Total && bin < counts.Length - 1; seen += counts[bin])
            bin++;
        return bin;
    }
}
