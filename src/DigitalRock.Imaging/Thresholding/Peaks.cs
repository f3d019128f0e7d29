namespace DigitalRock.Imaging;

/// <summary>The shape of a histogram, smoothed as the eye does: its peaks, and the valleys between them.</summary>
internal sealed class Peaks
{
    private const int Bars = 256;

    // A peak stands at least this share of its height above the valley that parts it from a higher one.
    private const double LeastRise = 0.15;

    private readonly double[] greys, heights;

    // The bars of the peaks, the most prominent first.
    private readonly int[] tops;

    /// <param name="histogram">The greys.</param>
    /// <param name="spacing">The step between the greys that were stored. Each leaves a peak, which a light filter does not remove.</param>
    public Peaks(Histogram histogram, double spacing = 0)
    {
        var bars = histogram.Coarse(Bars);
        double levels = bars.Length > 1 ? 0.6 * spacing / (bars[1].Grey - bars[0].Grey) : 0;
        double width = Math.Max(bars.Length / 100.0, Math.Max(levels, 0.3));
        greys = [.. bars.Select(bar => bar.Grey)];
        heights = [.. bars.Select((_, i) =>
            bars.Select((bar, k) => bar.Count * Math.Exp(-0.5 * Math.Pow((i - k) / width, 2))).Sum())];

        // It must also stand out from the scatter of counting, and hold more than a trace of the scan.
        bool IsPeak(int bar) =>
            Rise(bar) > Math.Max(LeastRise * heights[bar], Math.Max(4 * Math.Sqrt(heights[bar]), 1e-4 * histogram.Total));
        tops = [.. Enumerable.Range(0, heights.Length).Where(IsPeak).OrderByDescending(Rise)];
    }

    /// <summary>The grey values of the peaks, from dark to bright.</summary>
    public IReadOnlyList<double> Greys => [.. tops.Order().Select(bar => greys[bar])];

    /// <summary>The lowest points between the most prominent peaks, one of which is taken for each class.</summary>
    public double[] Valleys(int classes)
    {
        if (tops.Length < classes)
        {
            throw new InputException(
                $"The histogram has {Math.Max(tops.Length, 1)} of the {classes} peaks that --threshold valley needs. " +
                "Give a grey value, or a measured porosity as in --threshold porosity=0.2.");
        }
        int[] chosen = [.. tops.Take(classes).Order()];
        return [.. chosen.Zip(chosen.Skip(1), (dark, bright) =>
        {
            // The middle of a flat floor; less than one voxel is no difference.
            double floor = heights[dark..bright].Min() + 0.5;
            bool IsFloor(double height) => height <= floor;
            return (greys[Array.FindIndex(heights, dark, IsFloor)]
                + greys[Array.FindLastIndex(heights, bright - 1, IsFloor)]) / 2;
        })];
    }

    /// <summary>
    /// The height at a threshold over the lower of the greatest heights on its two sides: 0 in a gap, 1 on a slope.
    /// </summary>
    public double Overlap(double threshold)
    {
        int bar = Math.Max(Array.FindLastIndex(greys, grey => grey <= threshold), 0);
        return heights[bar] / Math.Min(heights[..(bar + 1)].Max(), heights[bar..].Max());
    }

    /// <summary>The higher of the lowest points passed on the way from a bar to higher ground on either side; 0 if there is none.</summary>
    public static double Pass(double[] heights, int bar)
    {
        double Lowest(int step)
        {
            double lowest = heights[bar];
            for (int at = bar + step; at >= 0 && at < heights.Length; at += step)
            {
                if (heights[at] > heights[bar] || (heights[at] == heights[bar] && step < 0))
                    return lowest;
                lowest = Math.Min(lowest, heights[at]);
            }
            return 0;
        }
        return Math.Max(Lowest(-1), Lowest(1));
    }

    private double Rise(int bar) => heights[bar] - Pass(heights, bar);
}
