using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>The grey that each class would have without blur or noise: the commonest one where the scan is flat.</summary>
/// <param name="Greys">From the pore's up.</param>
/// <param name="Scatter">The standard deviation of the smoothed greys within a pure mineral.</param>
/// <param name="PoreIsSeen">Whether enough pores are wide enough to be flat inside. If not, the pore's grey is too bright.</param>
internal sealed record PureGreys(IReadOnlyList<double> Greys, double Scatter, bool PoreIsSeen)
{
    // Voxels are counted by their smoothed grey and by the variance around them, which has four steps to the octave from 2⁻²².
    private const int Bins = 1024, Steps = 80, DroppedBits = 21, FirstStep = (127 - 22) * 4;

    // The flattest quarter of the scan counts as flat. A class with less than a trace of such voxels offers its own flattest.
    private const double FlatShare = 0.25, Trace = 0.02, FewestVoxels = 50;

    // Microporous patches are flat too, and a threshold may put them in either class. So the pore is sought in this lowest part of
    // the contrast, and the brightest mineral at the brightest peak that has this share of the height of the tallest.
    private const double DarkEnd = 0.35, LeastHeight = 0.3;

    /// <summary>Finds them for the classes that <paramref name="thresholds"/> part. A class without voxels gets its threshold.</summary>
    public static PureGreys Find(SmoothedGreys scan, IReadOnlyList<double> thresholds, Work work)
    {
        long[][] counts = [.. Count(scan, work).Chunk(Steps)];
        int flat = StepAt(counts, FlatShare * Voxels(counts));
        double smoothing = Math.Max(1, Bins * SmoothedGreys.NoiseLeft * Math.Sqrt(Variance(flat)));
        int[] edges = [0, .. thresholds.Select(grey => Math.Clamp((int)(Bins * scan.Scaled(grey)) + 1, 0, Bins)), Bins];

        (double Bin, double Width, long Flat) Peak(int first, int end, bool brightest)
        {
            var own = counts[first..end];
            int limit = Math.Max(flat, StepAt(own, Math.Max(Trace * Voxels(own), FewestVoxels)));
            var (bin, width) = Summit([.. own.Select(steps => (double)steps[..(limit + 1)].Sum())], smoothing, brightest);
            return (first + bin, width, own.Sum(steps => steps[..(flat + 1)].Sum()));
        }

        var minerals = Enumerable.Range(1, thresholds.Count).Select(k => Peak(edges[k], edges[k + 1], k == thresholds.Count)).ToArray();
        long seen = 0;
        double darkest = Array.FindIndex(counts, steps => (seen += steps.Sum()) > 1e-4 * Voxels(counts));
        var pore = Peak(0, Math.Clamp((int)(darkest + (DarkEnd * (minerals[0].Bin - darkest))) + 1, 0, edges[1]), brightest: false);
        double Grey(double bin) => scan.Grey((bin + 0.5) / Bins);
        return new([Grey(pore.Bin), .. minerals.Select(mineral => Grey(mineral.Bin))],
            Grey(minerals.MaxBy(mineral => mineral.Flat).Width) - Grey(0), pore.Flat >= FewestVoxels);
    }

    private static long[] Count(SmoothedGreys scan, Work work) =>
        scan.Count(Bins * Steps, withSquares: true, work, [MethodImpl(Hot.Loop)] (_, planes, squares, counts) =>
        {
            var layout = scan.Layout;
            for (int y = 0; y < layout.Size.Y; y++)
            {
                Span<float> means = layout.Row(planes[SmoothedGreys.Reach], y), meanSquares = layout.Row(squares, y);
                for (int x = 0; x < means.Length; x++)
                {
                    int step = (BitConverter.SingleToInt32Bits(meanSquares[x] - (means[x] * means[x])) >> DroppedBits) - FirstStep;
                    counts[(Math.Clamp((int)(Bins * means[x]), 0, Bins - 1) * Steps) + Math.Clamp(step, 0, Steps - 1)]++;
                }
            }
        });

    private static double Variance(int step) => BitConverter.Int32BitsToSingle((FirstStep + step) << DroppedBits);

    private static long Voxels(long[][] counts) => counts.Sum(steps => steps.Sum());

    // The step of variance up to which there are this many voxels.
    private static int StepAt(long[][] counts, double voxels)
    {
        int step = 0;
        for (long seen = 0; step < Steps - 1 && (seen += counts.Sum(steps => steps[step])) < voxels;)
            step++;
        return step;
    }

    // Where a histogram peaks, and its standard deviation there. That is taken on the bright side, which partial volumes leave alone.
    private static (double Bin, double Width) Summit(double[] counts, double smoothing, bool brightest)
    {
        if (counts.Sum() == 0)
            return (brightest ? 0 : (counts.Length - 1) / 2.0, 0);
        int reach = (int)(4 * smoothing) + 1;
        double[] bell = [.. Enumerable.Range(0, reach + 1).Select(k => Math.Exp(-0.5 * k * k / (smoothing * smoothing)))];
        double Height(int bin)
        {
            double sum = 0;
            for (int k = Math.Max(bin - reach, 0); k <= Math.Min(bin + reach, counts.Length - 1); k++)
                sum += counts[k] * bell[Math.Abs(k - bin)];
            return sum;
        }

        double[] heights = [.. Enumerable.Range(0, counts.Length).Select(Height)];
        double least = heights.Max() * (brightest ? LeastHeight : 1);
        int top = Array.FindLastIndex(heights, height => height >= least);
        while (top > 0 && heights[top - 1] > heights[top])
            top--;
        double below = Height(top - 1), above = Height(top + 1), summit = top + ((above - below) / (2 * ((2 * heights[top]) - above - below)));
        int edge = top;
        while (Height(edge + 1) > heights[top] / 2)
            edge++;
        double halfWidth = edge + ((Height(edge) - (heights[top] / 2)) / (Height(edge) - Height(edge + 1))) - summit;
        return (summit, Math.Sqrt(Math.Max((halfWidth * halfWidth / Math.Log(4)) - (smoothing * smoothing), 0)));
    }
}
