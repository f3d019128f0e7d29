namespace DigitalRock.Imaging;

/// <summary>A phase of a greyscale scan.</summary>
/// <param name="Grey">The grey that it has without blur or noise.</param>
/// <param name="Share">About how much of the scan it fills.</param>
/// <param name="IsUniform">Whether its grey varies by noise alone, as that of a mineral or a fluid does and that of micropores does not.</param>
internal sealed record GreyPhase(double Grey, double Share, bool IsUniform = true)
{
    /// <summary>Whether it lies only in narrow pores. Most of it is then blurred into the solid, and is missing from its share.</summary>
    public bool IsThin { get; init; }
}

/// <summary>The phases of a scan: the peaks in the histogram of its flat voxels, and those too small to be flat anywhere.</summary>
internal sealed class GreyPhases
{
    // A peak is twice as high as the pass to any higher one, and holds this share of the flat voxels, and this many.
    private const double Prominence = 2, LeastShare = 0.003, FewestVoxels = 25;

    // Solids that differ by less than this share of the contrast are one.
    private const float Distinct = 0.08f;

    // Noise takes no voxel this many times its scatter from its phase, and a fringe none this many times its usual height.
    private const float NoiseReach = 6, FringeReach = 4;

    // A peak this many times as wide as the noise is of no one material.
    private const float Broad = 1.35f;

    // Noise reaches as far up as down, so a tail this many times as long as the other is of pores.
    private const float Lopsided = 1.3f;

    // Pores whose greys rise by less than this share of the contrast around their deepest voxels are flat there.
    private const float Level = 0.06f;

    // A pure grey is wanted to this share of the contrast.
    private const float Exact = 0.0015f;

    // The deepest voxels of the pores are this share of all that are dark.
    private const double DeepestShare = 0.01;

    private readonly Survey survey;

    public GreyPhases(Survey survey)
    {
        this.survey = survey;
        var peaks = Peaks(survey.Flat.Select(probe => probe.Grey), survey.FlatSpread / 2);
        float commonest = peaks.MaxBy(peak => peak.Count).Grey;

        // Micropores widen a peak, so the noise is that of the narrowest solid.
        Scatter = Math.Max(survey.FlatSpread / 4,
            peaks.Where(peak => peak.Grey == commonest || (peak.Grey > commonest && peak.Count > 0.1 * survey.Flat.Length)).Min(peak => Sides(peak.Grey, peaks).Min()));
        bool IsUniform(float peak) => peak == commonest ? Sides(peak, peaks).Min() < Broad * Scatter : Sides(peak, peaks).Average() < Broad * Scatter;
        Noise = FlatNear(commonest).Scatter(probe => probe.Raw - commonest);

        // The darkest peak is the pore, unless voxels lie deeper than noise and fringes can take them: then no pore is flat.
        var deepest = Deepest(commonest, margin: 0);
        float deep = deepest.Average(probe => probe.Grey);
        float solid = peaks.Count > 1 && commonest == peaks[0].Grey ? peaks[1].Grey : commonest;
        var edges = Edges(peaks[0].Grey < solid ? peaks[0].Grey : deep, solid);
        float Excess(Probe edge) => edge.Brightest - peaks.Where(peak => peak.Grey >= solid).MinBy(peak => Math.Abs(peak.Grey - edge.Brightest)).Grey;
        Fringe = Math.Max(edges.Median(Excess), 0);
        float below = peaks[0].Grey - deep, above = survey.Probes.Quantile(probe => probe.Grey, 0.999) - commonest;
        bool isDeeper = peaks.Count == 1 ? below > Math.Min(NoiseReach * Scatter, Lopsided * above)
            : below > (NoiseReach * Scatter) + (FringeReach * Fringe) + (0.3f * (commonest - peaks[0].Grey));
        float dark = isDeeper ? deep : peaks[0].Grey;
        float main = peaks.Where(peak => peak.Grey > dark).DefaultIfEmpty(peaks[0]).MaxBy(peak => peak.Count * (IsUniform(peak.Grey) ? 1 : 0.1)).Grey;
        float contrast = main - dark;

        Steepest = Edges(dark, main).Where(probe => probe.Brightest < main + (2 * Fringe) + Scatter).Median(probe => probe.Spread);
        float slope = (deepest.Average(probe => probe.Around) - deep) / (main - deep);
        bool poreIsFlat = !isDeeper && Core(dark).Length >= FewestVoxels && (slope < Level || Fringe > Level * contrast);
        PoreSlope = poreIsFlat || contrast == 0 ? 0 : Math.Max(slope, 0.01f);
        List<GreyPhase> phases = [new(poreIsFlat || contrast == 0 ? PureGrey(dark, contrast) : Deepest(commonest, margin: 1.5f * Scatter).Average(probe => probe.Raw), 0)];
        var solids = peaks.Where(peak => peak.Grey > dark + (2 * Distinct * contrast) && peak.Count >= LeastShare * survey.Flat.Length).ToList();
        solids.RemoveAll(peak => peaks.Exists(other => other.Count > peak.Count && Math.Abs(other.Grey - peak.Grey) < Distinct * contrast));
        phases.AddRange(solids.Select(peak => new GreyPhase(PureGrey(peak.Grey, contrast), 0, IsUniform(peak.Grey))));
        if (solids is [var first, ..] && first.Grey == main && ThinPhase(dark, main) is { } thin)
            phases.Insert(1, new(thin, 0) { IsThin = true });

        // Grains of a dense mineral are often too small to be flat.
        DenseFrom = (float)phases[^1].Grey + (FringeReach * Fringe) + Math.Max(0.35f * contrast, 1.5f * NoiseReach * Scatter);
        var dense = Array.FindAll(survey.Probes, probe => probe.Grey > DenseFrom);
        if (dense.Length >= Math.Max(1e-4 * survey.Probes.Length, 8))
            phases.Add(new(dense.Quantile(probe => probe.Raw, 0.9), 0));
        else
            DenseFrom = float.PositiveInfinity;

        Main = phases.IndexOf(phases.MinBy(phase => Math.Abs(phase.Grey - main))!);
        All = WithShares(phases, Main);
    }

    /// <summary>From dark to bright. A scan without pores may have only one.</summary>
    public IReadOnlyList<GreyPhase> All { get; }

    /// <summary>Which is the commonest, the darkest aside.</summary>
    public int Main { get; }

    /// <summary>From the darkest phase to the main one.</summary>
    public float Contrast => (float)(All[Main].Grey - All[0].Grey);

    /// <summary>The standard deviation of the greys within a phase.</summary>
    public float Noise { get; }

    /// <summary>The same under the survey's blur.</summary>
    public float Scatter { get; }

    /// <inheritdoc cref="Survey.FlatSpread"/>
    public float FlatSpread => survey.FlatSpread;

    /// <summary>How far the greys usually overshoot beside an edge, as phase contrast makes them.</summary>
    public float Fringe { get; }

    /// <summary>How far above its phase noise and fringes may take a blurred voxel.</summary>
    public float Overshoot => (4 * Scatter) + (FringeReach * Fringe);

    /// <summary>The <see cref="Probe.Spread"/> on the sharpest edges.</summary>
    public float Steepest { get; }

    /// <summary>
    /// 0 where pores are flat inside. Otherwise the grey of the pore is that of the deepest voxels, and this is the share of the contrast
    /// by which the greys rise within two voxels of those. It is also about how far that grey may be off.
    /// </summary>
    public float PoreSlope { get; }

    /// <summary>How much flat voxels may vary, as a share of what an edge does. An edge is not taken to be more blurred than scans usually are.</summary>
    public float Unevenness => Contrast > 0 ? FlatSpread / Math.Max(Steepest, 0.15f * Contrast) : 0;

    /// <summary>Whether even the flattest voxels are so like edges that no grain shows its pure grey.</summary>
    public bool IsAllEdges => Unevenness > (PoreSlope > 0 ? 0.33f : 0.4f);

    /// <summary>How much of the pore space is blurred into the solid: 0 for wide pores, and 1 for those far smaller than a voxel.</summary>
    public float Mixing
    {
        get
        {
            float dark = (float)All[0].Grey, per = 1 / Contrast;
            double pore = 1e-9, mixed = 0;
            foreach (var probe in survey.Probes)
            {
                // The solid's own noise is no pore.
                float share = Math.Clamp((probe.Grey - dark) * per, 0, 1);
                (pore, mixed) = share < 0.85f ? (pore + 1 - share, mixed + (share * (1 - share))) : (pore, mixed);
            }
            return (float)(mixed / pore);
        }
    }

    /// <summary>The grey above which a voxel holds a dense mineral that has no flat voxels; infinite if there is none.</summary>
    public float DenseFrom { get; }

    /// <summary>
    /// The scanner's blur, as the standard deviation of a Gaussian in voxels. An edge under a blur σ has the slope 1/(σ√2π), and so a
    /// spread of 1/(σ√6π); the survey's own blur, its differences and the voxel add 1 + 1/3 + 1/12 to σ².
    /// </summary>
    public double Blur => Steepest > 0 ? Math.Sqrt(Math.Max((Math.Pow(Contrast / Steepest, 2) / (6 * Math.PI)) - (17.0 / 12), 0)) : 0;

    /// <summary>Phases of these greys, in place of those that were found.</summary>
    public IReadOnlyList<GreyPhase> WithShares(IEnumerable<double> greys) =>
        greys.Select(grey => new GreyPhase(grey, 0)).ToList() is var phases ? WithShares(phases, NearestIndex(phases, (float)All[Main].Grey)) : [];

    /// <summary>The peaks of a histogram that is smoothed to this width, each with the voxels that lie nearer to it than to another.</summary>
    public static List<(float Grey, int Count)> Peaks(IEnumerable<float> values, float width)
    {
        const int steps = 3, reach = 3 * steps;
        float[] greys = [.. values];
        float low = greys.Min(), bin = Math.Max(width / steps, Math.Max((greys.Max() - low) / 4096, float.Epsilon));
        double[] counts = new double[(int)((greys.Max() - low) / bin) + 2], heights = new double[counts.Length];
        foreach (float grey in greys)
            counts[(int)(((grey - low) / bin) + 0.5f)]++;
        for (int i = 0; i < counts.Length; i++)
        {
            for (int k = Math.Max(i - reach, 0); counts[i] > 0 && k <= Math.Min(i + reach, counts.Length - 1); k++)
                heights[k] += counts[i] * Math.Exp(-0.5 * (k - i) * (k - i) / (steps * steps));
        }

        // The lowest point on the way to higher ground; 0 if there is none that way.
        double Pass(int top, int way)
        {
            double lowest = heights[top];
            for (int i = top + way; i >= 0 && i < heights.Length; i += way)
            {
                if (heights[i] > heights[top] || (heights[i] == heights[top] && way < 0))
                    return lowest;
                lowest = Math.Min(lowest, heights[i]);
            }
            return 0;
        }
        double least = Math.Min(FewestVoxels / 2, heights.Max());
        int[] tops = [.. Enumerable.Range(0, heights.Length).Where(i => heights[i] >= least + (Prominence * Math.Max(Pass(i, -1), Pass(i, 1))))];
        int Valley(int k) => k == 0 ? 0 : k == tops.Length ? counts.Length : Enumerable.Range(tops[k - 1], tops[k] - tops[k - 1]).MinBy(i => heights[i]);
        return [.. tops.Select((top, k) => (low + (top * bin), (int)counts[Valley(k)..Valley(k + 1)].Sum()))];
    }

    private static int NearestIndex(List<GreyPhase> phases, float grey)
    {
        int index = 0;
        while (index + 1 < phases.Count && 2 * grey > phases[index].Grey + phases[index + 1].Grey)
            index++;
        return index;
    }

    // Partial volumes widen a peak on the side of its neighbours, so the narrower side tells the noise.
    private float[] Sides(float peak, List<(float Grey, int Count)> peaks)
    {
        float from = (peaks.FindLast(other => other.Grey < peak) is { Count: > 0 } below ? below.Grey + peak : float.NegativeInfinity) / 2;
        float to = (peaks.Find(other => other.Grey > peak) is { Count: > 0 } above ? above.Grey + peak : float.PositiveInfinity) / 2;
        float Side(float low, float high) => survey.Flat.Where(probe => probe.Grey >= low && probe.Grey <= high).Scatter(probe => probe.Grey - peak);
        return [Side(from, peak), Side(peak, to)];
    }

    private IEnumerable<Probe> FlatNear(float grey) => survey.Flat.Where(probe => Math.Abs(probe.Grey - grey) <= 3 * Scatter);

    // Far enough from any wall for neither blur nor fringe to reach them.
    private Probe[] Core(float grey) => [.. FlatNear(grey).Where(probe => Math.Abs(probe.Around - probe.Grey) <= Scatter)];

    // The flatter a voxel, the less of another phase has been blurred into it. So no more are taken than will average out the noise.
    private float PureGrey(float peak, float contrast)
    {
        var core = Core(peak);
        double enough = 100 + Math.Pow(Noise / ((Exact * contrast) + 1e-9), 2);
        float limit = core.Quantile(probe => probe.Spread, Math.Clamp(enough / Math.Max(core.Length, 1), 0.15, 1));
        return core.Length == 0 ? peak : (float)core.Where(probe => probe.Spread <= limit).Average(probe => (double)probe.Raw);
    }

    // They are picked by their surroundings, so that their own noise does not pick them, and with a margin for the noise of those.
    private Probe[] Deepest(float commonest, float margin)
    {
        float half = (survey.Probes.Min(probe => probe.Grey) + commonest) / 2;
        double share = Math.Max(DeepestShare * survey.Probes.Count(probe => probe.Grey < half), 12) / survey.Probes.Length;
        float limit = survey.Probes.Quantile(probe => probe.Around, Math.Min(share, 1));
        return Array.FindAll(survey.Probes, probe => probe.Around <= limit + margin);
    }

    // The steeper half of the voxels that lie midway between two greys.
    private Probe[] Edges(float dark, float solid)
    {
        var midway = Array.FindAll(survey.Probes, probe => Math.Abs(probe.Grey - ((dark + solid) / 2)) < 0.15f * (solid - dark));
        float usual = midway.Median(probe => probe.Spread);
        return Array.FindAll(midway, probe => probe.Spread >= usual);
    }

    // The bottoms of narrow pores have every grey between pore and solid. If they are full of something, none is darker than that, and
    // a blur hardly brightens the darkest, as it would an open slit.
    private float? ThinPhase(float pore, float solid)
    {
        var bottoms = Array.FindAll(survey.Probes, probe => probe.Slope.Length() < 0.4f * Steepest && probe.Grey < solid - (NoiseReach * Scatter));
        Probe[] Between(float from, float to) => Array.FindAll(bottoms, probe => probe.Grey >= from && probe.Grey < to);
        float step = Math.Max(Scatter, 0.01f * (solid - pore));
        for (float floor = pore + (0.3f * (solid - pore)); floor < pore + (0.7f * (solid - pore)); floor += step)
        {
            var above = Between(floor, floor + (4 * step));
            if (floor - (8 * step) > pore + (0.35f * (solid - pore)) && above.Length >= Math.Max(FewestVoxels, 3e-4 * survey.Probes.Length)
                && Between(pore + (0.2f * (solid - pore)), floor - (2 * step)).Length < 0.3 * above.Length
                && Between(pore + (0.2f * (solid - pore)), floor - (8 * step)).Length < 0.01 * Between(floor, floor + (12 * step)).Length
                && above.Average(probe => probe.Grey - probe.Raw) < 0.2f * (solid - floor))
                return above.Average(probe => probe.Raw);
        }
        return null;
    }

    // A steep edge is half pore and half solid, whatever phase its grey resembles.
    private GreyPhase[] WithShares(List<GreyPhase> phases, int main)
    {
        int[] counts = new int[phases.Count];
        float middle = (float)(phases[0].Grey + phases[main].Grey) / 2, contrast = (float)(phases[main].Grey - phases[0].Grey);
        foreach (var probe in survey.Probes)
        {
            int nearest = NearestIndex(phases, probe.Grey);
            float step = (float)Math.Max(phases[main].Grey - phases[nearest].Grey, phases[nearest].Grey - phases[0].Grey) / contrast;
            float depth = 2 * Math.Abs(probe.Grey - (float)phases[nearest].Grey) / (step * contrast);
            bool isEdge = nearest > 0 && nearest < main && probe.Spread > Steepest * step * float.Lerp(0.7f, 1, Math.Min(depth, 1));
            counts[!isEdge ? nearest : probe.Grey < middle ? 0 : main]++;
        }
        return [.. phases.Select((phase, i) => phase with { Share = (double)counts[i] / survey.Probes.Length })];
    }
}
