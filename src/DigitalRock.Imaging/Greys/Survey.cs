using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Imaging;

/// <summary>One voxel of a scan, and how the greys run around it.</summary>
/// <param name="X">Its column.</param>
/// <param name="Y">Its row.</param>
/// <param name="Z">Its slice in the whole scan.</param>
/// <param name="Raw">Its own grey.</param>
/// <param name="Grey">Its grey under a blur of one voxel, as all that follow are.</param>
/// <param name="Around">The mean of the six voxels that lie two away.</param>
/// <param name="Brightest">The greatest of those six.</param>
/// <param name="Spread">The root mean square of its differences from its six neighbours.</param>
/// <param name="Slope">The gradient.</param>
internal readonly record struct Probe(int X, int Y, int Z, float Raw, float Grey, float Around, float Brightest, float Spread, Vector3 Slope);

/// <summary>
/// An even sample of a scan's voxels. All statistics of the greys come from it, so they take little time, and have the
/// same digits however it is shared among threads and ranks.
/// </summary>
internal sealed class Survey
{
    /// <summary>How far the blur reaches.</summary>
    public const int BlurRadius = 3;

    // One voxel in so many is probed, but about no fewer and no more than these.
    private const int OneIn = 128, FewestProbes = 80_000, MostProbes = 1_000_000;

    // The flattest tenth of a scan varies by noise alone, and noise makes hardly any voxel vary this many times as much.
    private const float Flattest = 0.1f, NoiseReach = 1.8f;

    // Of the range of greys. It stands for the noise in a scan that has none.
    private const float LeastSpread = 0.002f;

    public Survey(Slab slab, float darkest, Work work)
    {
        var (start, depth) = slab.Place();
        Size = slab.Size with { Z = depth };

        // A step that shares no factor with the rows visits every column.
        int step = (int)Math.Min((Size.Count / Math.Clamp(Size.Count / OneIn, FewestProbes, MostProbes)) + 1, Size.PlaneCount);
        while (BigInteger.GreatestCommonDivisor(step, Size.X) > 1)
            step++;
        var planes = new Probe[slab.Size.Z][];
        slab.Stream(BlurRadius + 2, BlurRadius, darkest, work, greys =>
        {
            var blurred = Blurred(greys.Keep(BlurRadius + 1)).Keep(2);
            return (z, inStream) => planes[z] = ProbesIn(blurred.Around(inStream, 2), greys[inStream], greys.Layout, start + z, step);
        });
        Probes = slab.Gather<Probe>([.. planes.SelectMany(plane => plane)]);

        // Pores that are clipped to black have no noise.
        float range = Probes.Max(probe => probe.Grey) - Probes.Min(probe => probe.Grey);
        FlatSpread = Math.Max(NoiseReach * Probes.Where(probe => probe.Raw > darkest).Quantile(probe => probe.Spread, Flattest), LeastSpread * range);
        (Flat, NearlyFlat) = (Flatter(1), Flatter(1.5f));
    }

    /// <summary>That of the whole scan.</summary>
    public GridSize Size { get; }

    public Probe[] Probes { get; }

    /// <summary>The most <see cref="Probe.Spread"/> that noise explains.</summary>
    public float FlatSpread { get; }

    /// <summary>The voxels inside one phase. The others are mixtures along edges, which are what misleads a histogram.</summary>
    public Probe[] Flat { get; }

    /// <summary>Those, and the voxels that an artefact may have kept from being flat.</summary>
    public Probe[] NearlyFlat { get; }

    public static PlaneStream Blurred(PlaneStream greys) => greys.Blurred(sigma: 1, BlurRadius);

    /// <summary>The <see cref="Probe.Spread"/> at a place in the middle one of three planes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SpreadAt(float[] below, float[] here, float[] above, int at, int stride)
    {
        float grey = here[at], a = here[at - 1] - grey, b = here[at + 1] - grey, c = here[at - stride] - grey;
        float d = here[at + stride] - grey, e = below[at] - grey, f = above[at] - grey;
        return MathF.Sqrt(((a * a) + (b * b) + (c * c) + (d * d) + (e * e) + (f * f)) / 6);
    }

    /// <summary>The voxels that vary at most so many times as much as flat ones may.</summary>
    public Probe[] Flatter(float times) => [.. Probes.Where(probe => probe.Spread <= times * FlatSpread)];

    [MethodImpl(Hot.Loop)]
    private static Probe[] ProbesIn(float[][] blurred, float[] raw, PlaneLayout layout, int z, int step)
    {
        var (probes, here, stride) = (new List<Probe>(), blurred[2], layout.Stride);
        for (int voxel = (int)(z * 7919L % step); voxel < layout.Size.PlaneCount; voxel += step)
        {
            var (y, x) = Math.DivRem(voxel, layout.Size.X);
            int at = layout.First + (y * stride) + x;
            ReadOnlySpan<float> around =
                [here[at - 2], here[at + 2], here[at - (2 * stride)], here[at + (2 * stride)], blurred[0][at], blurred[4][at]];
            float sum = 0, brightest = float.MinValue;
            foreach (float grey in around)
                (sum, brightest) = (sum + grey, float.MaxNative(brightest, grey));
            probes.Add(new(x, y, z, raw[at], here[at], sum / 6, brightest, SpreadAt(blurred[1], here, blurred[3], at, stride),
                new Vector3(here[at + 1] - here[at - 1], here[at + stride] - here[at - stride], blurred[3][at] - blurred[1][at]) / 2));
        }
        return [.. probes];
    }
}

internal static class Quantiles
{
    /// <summary>The value that this share of the items does not exceed; 0 if there are none.</summary>
    public static float Quantile<T>(this IEnumerable<T> items, Func<T, float> value, double share) =>
        items.Select(value).ToArray() is { Length: > 0 } values ? ArrayStatistics.QuantileInplace(values, share) : 0;

    public static float Median<T>(this IEnumerable<T> items, Func<T, float> value) => items.Quantile(value, 0.5);

    /// <summary>The standard deviation of normal errors about zero, from their median size, which outliers hardly move.</summary>
    public static float Scatter<T>(this IEnumerable<T> items, Func<T, float> error) => 1.4826f * items.Median(item => Math.Abs(error(item)));
}
