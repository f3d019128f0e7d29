using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>The greys of pore and grain in a histogram, and what lies above and between them.</summary>
internal sealed class GreyLevels
{
    // Less of a bright phase than this is not worth a word, unless it moves the threshold by this share of the contrast.
    private const double NotableShare = 0.005, NotableShift = 0.02;

    // Above this share of the scan, the brighter class is the grains.
    private const double MostBright = 0.35;

    public GreyLevels(Histogram histogram)
    {
        Rock = histogram;
        if (histogram.Occupied.Length < 2)
            return;
        var (plain, rock) = (Otsu.Thresholds(histogram, 2)[0], BelowMinorities(histogram) ?? histogram);
        double ceiling = 0, threshold = plain;
        for (int round = 0; round < 3 && rock.Occupied.Length > 1; round++)
        {
            threshold = Otsu.Thresholds(rock, 2)[0];
            double dark = rock.ShareUpTo(threshold);
            (Pore, Grain) = (rock.Quantile(dark / 4), rock.Quantile((1 + dark) / 2));
            ceiling = Grain + Math.Max((Grain - Pore) / 2, 6 * (rock.Quantile((3 + dark) / 4) - Grain));
            rock = histogram.UpTo(ceiling);
        }

        // The bright phase ends half way down its blurred edge.
        double below = histogram.ShareUpTo(ceiling), edge = Math.Max(ceiling, (Grain + histogram.Quantile((3 + below) / 4)) / 2);
        if (below < 1 && (1 - histogram.ShareUpTo(edge) > NotableShare || Math.Abs(plain - threshold) > NotableShift * (Grain - Pore)))
            (Rock, BrightFrom) = (rock, edge);
    }

    /// <summary>The histogram without any bright phase, which would draw a threshold up.</summary>
    public Histogram Rock { get; }

    public double Pore { get; }

    public double Grain { get; }

    /// <summary>The grey above which voxels are far brighter than the grains; null if next to none are.</summary>
    public double? BrightFrom { get; }

    /// <summary>The middle third between pore and grain.</summary>
    public (double From, double To) HalfGrey => (Pore + ((Grain - Pore) / 3), Grain - ((Grain - Pore) / 3));

    /// <summary>
    /// Of the voxels in a band of greys, the share whose four neighbours two voxels away in the slice are in it too. Along edges,
    /// which are thin, there are next to none.
    /// </summary>
    public static double InPatches(Slab slab, double from, double to, Work work)
    {
        const int reach = 2, rowStep = 3;
        long[] counts = new long[2];
        work.For(slab.Size.Z, [MethodImpl(Hot.Loop)] (z) =>
        {
            float[] above = new float[slab.Size.X], row = new float[slab.Size.X], below = new float[slab.Size.X];
            bool InBand(float grey) => grey > from && grey <= to;
            int all = 0, inPatches = 0;
            for (int y = reach; y < slab.Size.Y - reach; y += rowStep)
            {
                slab.Read(y - reach, z, above);
                slab.Read(y, z, row);
                slab.Read(y + reach, z, below);
                for (int x = reach; x < row.Length - reach; x++)
                {
                    if (!InBand(row[x]))
                        continue;
                    all++;
                    inPatches += InBand(above[x]) && InBand(below[x]) && InBand(row[x - reach]) && InBand(row[x + reach]) ? 1 : 0;
                }
            }
            Interlocked.Add(ref counts[0], all);
            Interlocked.Add(ref counts[1], inPatches);
        });
        slab.Ranks?.Sum(counts);
        return (double)counts[1] / Math.Max(counts[0], 1);
    }

    // Where Otsu's threshold parts a bright minority from the rest, what lies below it is either grains with their pores, or the pores
    // of a foam. Only the first reaches much further to the dark side than noise does.
    private static Histogram? BelowMinorities(Histogram histogram)
    {
        if (histogram.Occupied.Length < 2 || Otsu.Thresholds(histogram, 2)[0] is var threshold && histogram.ShareUpTo(threshold) < 1 - MostBright)
            return null;
        var lower = histogram.UpTo(threshold);
        double median = lower.Quantile(0.5), quartile = Math.Max(lower.Quantile(0.75) - median, lower.Spacing() / 2);

        // Of noise alone, a half percent lies 3.8 quartiles below the median.
        return median - lower.Quantile(0.005) > 5 * quartile ? BelowMinorities(lower) ?? lower : null;
    }
}
