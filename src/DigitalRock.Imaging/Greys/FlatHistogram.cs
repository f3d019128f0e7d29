namespace DigitalRock.Imaging;

/// <summary>A peak of a histogram, and the voxels between the valleys on either side of it.</summary>
internal readonly record struct Peak(float Grey, int Count);

/// <summary>The histogram of a scan's flat voxels. Without the edges, each phase is a narrow peak.</summary>
internal sealed class FlatHistogram
{
    /// <summary>Fewer voxels than this tell nothing.</summary>
    public const int FewestVoxels = 25;

    // A peak is this many times as high as the pass to any higher one.
    private const double Prominence = 2;

    // A peak this many times as wide as the noise is of no one material.
    private const float Broad = 1.35f;

    // A pure grey is wanted to this share of the contrast.
    private const float Exact = 0.0015f;

    private readonly Probe[] flat;

    public FlatHistogram(Survey survey)
    {
        flat = survey.Flat;
        Peaks = PeaksOf(flat.Select(probe => probe.Grey), survey.FlatSpread / 2);
        Commonest = Peaks.MaxBy(peak => peak.Count).Grey;

        // Micropores widen a peak, so the noise is that of the narrowest solid.
        var solids = Peaks.Where(peak => peak.Grey == Commonest || (peak.Grey > Commonest && peak.Count > 0.1 * flat.Length));
        Scatter = Math.Max(solids.Min(peak => Widths(peak.Grey).Min()), survey.FlatSpread / 4);
        Noise = Near(Commonest).Scatter(probe => probe.Raw - Commonest);
    }

    /// <summary>From dark to bright.</summary>
    public List<Peak> Peaks { get; }

    public float Commonest { get; }

    /// <summary>The standard deviation of the greys within a phase.</summary>
    public float Noise { get; }

    /// <summary>The same under the survey's blur.</summary>
    public float Scatter { get; }

    /// <summary>The peaks of a histogram that is smoothed to this width.</summary>
    public static List<Peak> PeaksOf(IEnumerable<float> values, float width)
    {
        const int steps = 3, reach = 3 * steps;
        float[] greys = [.. values];
        float low = greys.Min(), range = greys.Max() - low, bin = Math.Max(width / steps, Math.Max(range / 4096, float.Epsilon));
        double[] counts = new double[(int)(range / bin) + 2], heights = new double[counts.Length];
        foreach (float grey in greys)
            counts[(int)(((grey - low) / bin) + 0.5f)]++;
        for (int i = 0; i < counts.Length; i++)
        {
            for (int k = Math.Max(i - reach, 0); counts[i] > 0 && k <= Math.Min(i + reach, counts.Length - 1); k++)
                heights[k] += counts[i] * Math.Exp(-0.5 * (k - i) * (k - i) / (steps * steps));
        }

        double least = Math.Min(FewestVoxels / 2.0, heights.Max());
        int[] tops = [.. Enumerable.Range(0, heights.Length).Where(i => heights[i] >= least + (Prominence * Imaging.Peaks.Pass(heights, i)))];
        int[] valleys = [0, .. tops.Zip(tops[1..], (from, to) => Enumerable.Range(from, to - from).MinBy(i => heights[i])), counts.Length];
        return [.. tops.Select((top, k) => new Peak(low + (top * bin), (int)counts[valleys[k]..valleys[k + 1]].Sum()))];
    }

    /// <summary>Whether a peak is as narrow as the noise. Partial volumes widen the commonest on one side, which does not count.</summary>
    public bool IsUniform(float peak) => (peak == Commonest ? Widths(peak).Min() : Widths(peak).Average()) < Broad * Scatter;

    /// <summary>The voxels of a peak that lie far enough from any wall for neither blur nor fringe to reach them.</summary>
    public Probe[] Core(float peak) => [.. Near(peak).Where(probe => Math.Abs(probe.Around - probe.Grey) <= Scatter)];

    /// <summary>The flatter a voxel, the less of another phase is blurred into it. So no more are taken than average out the noise.</summary>
    public float PureGrey(float peak, float contrast)
    {
        var core = Core(peak);
        double enough = 100 + Math.Pow(Noise / ((Exact * contrast) + 1e-9), 2);
        float limit = core.Quantile(probe => probe.Spread, Math.Clamp(enough / Math.Max(core.Length, 1), 0.15, 1));
        return core.Length == 0 ? peak : (float)core.Where(probe => probe.Spread <= limit).Average(probe => (double)probe.Raw);
    }

    private IEnumerable<Probe> Near(float peak) => flat.Where(probe => Math.Abs(probe.Grey - peak) <= 3 * Scatter);

    // The standard deviation on the dark side of a peak and on the bright, each as far as midway to the next.
    private float[] Widths(float peak)
    {
        float below = Peaks.Select(other => other.Grey).LastOrDefault(grey => grey < peak, float.NegativeInfinity);
        float above = Peaks.Select(other => other.Grey).FirstOrDefault(grey => grey > peak, float.PositiveInfinity);
        float Width(float low, float high) => flat.Where(probe => probe.Grey >= low && probe.Grey <= high).Scatter(probe => probe.Grey - peak);
        return [Width((below + peak) / 2, peak), Width(peak, (peak + above) / 2)];
    }
}
