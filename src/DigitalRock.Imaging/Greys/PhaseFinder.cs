namespace DigitalRock.Imaging;

/// <summary>
/// Finds the phases of a scan: the peaks of its flat voxels, and three kinds that may be flat nowhere, namely narrow pores, a fluid in
/// those, and small grains of a dense mineral. Its limits only tell signal from noise; <c>law-errors</c> judges what comes of them.
/// </summary>
internal sealed class PhaseFinder(Survey survey)
{
    // A solid holds at least this share of the flat voxels, and differs from the others by this share of the contrast.
    private const float LeastShare = 0.003f, Distinct = 0.08f;

    // Noise takes no voxel this many times its scatter from its phase.
    private const float NoiseReach = 6;

    // Pores whose greys rise by less than this share of the contrast around their deepest voxels are flat there.
    private const float Level = 0.06f;

    private readonly FlatHistogram flat = new(survey);

    private List<Peak> Peaks => flat.Peaks;

    private float Scatter => flat.Scatter;

    public GreyPhases Find()
    {
        // The darkest peak is the pore, unless voxels lie deeper than noise and fringes can take them.
        var deepest = Deepest(margin: 0);
        float bottom = deepest.Average(probe => probe.Grey), fringe = FringeHeight(bottom);
        bool isDeeper = LiesBelowThePeaks(bottom, fringe);
        float pore = isDeeper ? bottom : Peaks[0].Grey, main = MainSolid(pore), contrast = main - pore;
        float steepest = Edges(pore, main).Where(probe => probe.Brightest < main + (2 * fringe) + Scatter).Median(probe => probe.Spread);

        // Where no pore is flat, the deepest voxels stand for it.
        float slope = (deepest.Average(probe => probe.Around) - bottom) / (main - bottom);
        bool isFlat = contrast == 0
            || (!isDeeper && flat.Core(pore).Length >= FlatHistogram.FewestVoxels && (slope < Level || fringe > Level * contrast));
        List<GreyPhase> phases = [new(isFlat ? flat.PureGrey(pore, contrast) : Deepest(margin: 1.5f * Scatter).Average(probe => probe.Raw))];

        var solids = Solids(pore, contrast);
        if (solids is [var first, ..] && first == main && ThinPhase(pore, main, steepest) is { } thin)
            phases.Add(new(thin) { IsThin = true });
        phases.AddRange(solids.Select(peak => new GreyPhase(flat.PureGrey(peak, contrast)) { IsUniform = flat.IsUniform(peak) }));

        float denseFrom = (float)phases[^1].Grey + (GreyPhases.FringeReach * fringe) + Math.Max(0.35f * contrast, 1.5f * NoiseReach * Scatter);
        var dense = Array.FindAll(survey.Probes, probe => probe.Grey > denseFrom);
        if (dense.Length >= Math.Max(1e-4 * survey.Probes.Length, 8))
            phases.Add(new(dense.Quantile(probe => probe.Raw, 0.9)));
        else
            denseFrom = float.PositiveInfinity;
        return new GreyPhases(survey, flat.Noise, Scatter, fringe, steepest, isFlat ? 0 : Math.Max(slope, 0.01f), denseFrom).With(phases, main);
    }

    // The deepest hundredth of the dark voxels. They are picked by their surroundings, so that their own noise does not pick them.
    private Probe[] Deepest(float margin)
    {
        float half = (survey.Probes.Min(probe => probe.Grey) + flat.Commonest) / 2;
        double share = Math.Max(0.01 * survey.Probes.Count(probe => probe.Grey < half), 12) / survey.Probes.Length;
        float limit = survey.Probes.Quantile(probe => probe.Around, Math.Min(share, 1)) + margin;
        return Array.FindAll(survey.Probes, probe => probe.Around <= limit);
    }

    // Noise reaches as far up as down, so beside a lone peak a tail that is much longer than the other is of pores.
    private bool LiesBelowThePeaks(float bottom, float fringe) => Peaks[0].Grey - bottom > (Peaks.Count == 1
        ? Math.Min(NoiseReach * Scatter, 1.3f * (survey.Probes.Quantile(probe => probe.Grey, 0.999) - flat.Commonest))
        : (NoiseReach * Scatter) + (GreyPhases.FringeReach * fringe) + (0.3f * (flat.Commonest - Peaks[0].Grey)));

    // By how much the solid beside an edge is brighter than any mineral that it could be.
    private float FringeHeight(float bottom)
    {
        float solid = Peaks.Count > 1 && flat.Commonest == Peaks[0].Grey ? Peaks[1].Grey : flat.Commonest;
        float[] minerals = [.. Peaks.Select(peak => peak.Grey).Where(grey => grey >= solid)];
        var edges = Edges(Peaks[0].Grey < solid ? Peaks[0].Grey : bottom, solid);
        return Math.Max(edges.Median(edge => edge.Brightest - minerals[GreyPhases.Nearest(minerals, edge.Brightest)]), 0);
    }

    // A microporous matrix may be commoner than the mineral that it is made of.
    private float MainSolid(float pore) =>
        Peaks.Where(peak => peak.Grey > pore).DefaultIfEmpty(Peaks[0]).MaxBy(peak => peak.Count * (flat.IsUniform(peak.Grey) ? 1 : 0.1)).Grey;

    private float[] Solids(float pore, float contrast) =>
    [
        .. from peak in Peaks
           where peak.Grey > pore + (2 * Distinct * contrast) && peak.Count >= LeastShare * survey.Flat.Length
           where !Peaks.Exists(other => other.Count > peak.Count && Math.Abs(other.Grey - peak.Grey) < Distinct * contrast)
           select peak.Grey,
    ];

    // The steeper half of the voxels that lie midway between two greys.
    private Probe[] Edges(float pore, float solid)
    {
        var midway = Array.FindAll(survey.Probes, probe => Math.Abs(probe.Grey - ((pore + solid) / 2)) < 0.15f * (solid - pore));
        float usual = midway.Median(probe => probe.Spread);
        return Array.FindAll(midway, probe => probe.Spread >= usual);
    }

    // The bottoms of narrow pores have every grey between pore and solid. If they are full of something, they pile up on a floor with
    // a gap below it, and a blur hardly brightens those on the floor, as it would an open slit.
    private float? ThinPhase(float pore, float solid, float steepest)
    {
        float contrast = solid - pore, step = Math.Max(Scatter, 0.01f * contrast), gap = pore + (0.2f * contrast);
        var bottoms = Array.FindAll(survey.Probes,
            probe => probe.Grey >= gap && probe.Grey < solid - (NoiseReach * Scatter) && probe.Slope.Length() < 0.4f * steepest);
        Probe[] Between(float from, float to) => Array.FindAll(bottoms, probe => probe.Grey >= from && probe.Grey < to);
        for (float floor = pore + (0.3f * contrast); floor < pore + (0.7f * contrast); floor += step)
        {
            var pile = Between(floor, floor + (4 * step));
            bool hasGap = floor - (8 * step) > pore + (0.35f * contrast)
                && Between(gap, floor - (2 * step)).Length < 0.3 * pile.Length
                && Between(gap, floor - (8 * step)).Length < 0.01 * Between(floor, floor + (12 * step)).Length;
            if (hasGap && pile.Length >= Math.Max(FlatHistogram.FewestVoxels, 3e-4 * survey.Probes.Length)
                && pile.Average(probe => probe.Grey - probe.Raw) < 0.2f * (solid - floor))
                return pile.Average(probe => probe.Raw);
        }
        return null;
    }
}
