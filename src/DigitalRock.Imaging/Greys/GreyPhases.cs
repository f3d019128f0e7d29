using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>A phase of a greyscale scan.</summary>
/// <param name="Grey">The grey that it has without blur or noise.</param>
internal sealed record GreyPhase(double Grey)
{
    /// <summary>About how much of the scan it fills.</summary>
    public double Share { get; init; }

    /// <summary>Whether its grey varies by noise alone, as that of a mineral or a fluid does and that of micropores does not.</summary>
    public bool IsUniform { get; init; } = true;

    /// <summary>Whether it lies only in narrow pores. Most of it is then blurred into the solid, and is missing from its share.</summary>
    public bool IsThin { get; init; }
}

/// <summary>The phases of a scan, and how clearly it shows them, as the <see cref="PhaseFinder"/> finds them. All is in greys.</summary>
/// <param name="Survey">The voxels that were looked at.</param>
/// <param name="Noise">The standard deviation of the greys within a phase.</param>
/// <param name="Scatter">The same under the survey's blur.</param>
/// <param name="Fringe">How far the greys usually overshoot beside an edge, as phase contrast makes them.</param>
/// <param name="Steepest">The <see cref="Probe.Spread"/> on a sharp edge between pore and the main solid.</param>
/// <param name="PoreSlope">
/// 0 where pores are flat inside. Otherwise the grey of the pore is that of the deepest voxels, and this is the share of the contrast by
/// which the greys rise within two voxels of those. It is also about how far that grey may be off.
/// </param>
/// <param name="DenseFrom">The grey above which a voxel holds a dense mineral that has no flat voxels; infinite if there is none.</param>
internal sealed record GreyPhases(Survey Survey, float Noise, float Scatter, float Fringe, float Steepest, float PoreSlope, float DenseFrom)
{
    /// <summary>No fringe is this many times as high as the usual one.</summary>
    public const float FringeReach = 4;

    /// <summary>From dark to bright. A scan without pores may have only one.</summary>
    public IReadOnlyList<GreyPhase> All { get; private init; } = [];

    /// <summary>Which is the commonest, the darkest aside.</summary>
    public int Main { get; private init; }

    /// <summary>From the darkest phase to the main one.</summary>
    public float Contrast => (float)(All[Main].Grey - All[0].Grey);

    /// <summary>How far above its phase noise and fringes may take a blurred voxel.</summary>
    public float Overshoot => (4 * Scatter) + (FringeReach * Fringe);

    /// <summary>How much flat voxels may vary, as a share of what an edge does. An edge counts as no more blurred than is usual.</summary>
    public float Unevenness => Contrast > 0 ? Survey.FlatSpread / Math.Max(Steepest, 0.15f * Contrast) : 0;

    /// <summary>Whether even the flattest voxels are so like edges that no grain shows its pure grey.</summary>
    public bool IsAllEdges => Unevenness > (PoreSlope > 0 ? 0.33f : 0.4f);

    /// <summary>
    /// The scanner's blur, as the standard deviation of a Gaussian in voxels. An edge under a blur σ has the slope 1/(σ√2π), and so a
    /// spread of 1/(σ√6π); the survey's own blur, its differences and the voxel add 1 + 1/3 + 1/12 to σ².
    /// </summary>
    public double Blur => Steepest > 0 ? Math.Sqrt(Math.Max((Math.Pow(Contrast / Steepest, 2) / (6 * Math.PI)) - (17.0 / 12), 0)) : 0;

    /// <summary>How much of the pore space is blurred into the solid: 0 for wide pores, and 1 for those far smaller than a voxel.</summary>
    public float Mixing()
    {
        float dark = (float)All[0].Grey, per = 1 / Contrast;
        double pore = 1e-9, mixed = 0;
        foreach (var probe in Survey.Probes)
        {
            // The solid's own noise is no pore.
            float share = Math.Clamp((probe.Grey - dark) * per, 0, 1);
            (pore, mixed) = share < 0.85f ? (pore + 1 - share, mixed + (share * (1 - share))) : (pore, mixed);
        }
        return (float)(mixed / pore);
    }

    /// <summary>The same scan with these phases, each with its share. The main one is that nearest to the given grey.</summary>
    public GreyPhases With(IReadOnlyList<GreyPhase> phases, float mainGrey)
    {
        float[] greys = [.. phases.Select(phase => (float)phase.Grey)];
        var (main, counts) = (Nearest(greys, mainGrey), new int[greys.Length]);
        float pore = greys[0], solid = greys[main];
        foreach (var probe in Survey.Probes)
        {
            // An edge steeper than any beside a phase is of pore and solid, however like that phase its grey is.
            int nearest = Nearest(greys, probe.Grey);
            float step = Math.Max(solid - greys[nearest], greys[nearest] - pore), away = 2 * Math.Abs(probe.Grey - greys[nearest]) / step;
            bool isEdge = nearest > 0 && nearest < main
                && probe.Spread > Steepest * step / (solid - pore) * float.Lerp(0.7f, 1, Math.Min(away, 1));
            counts[!isEdge ? nearest : 2 * probe.Grey < pore + solid ? 0 : main]++;
        }
        return this with { All = [.. phases.Select((phase, i) => phase with { Share = (double)counts[i] / Survey.Probes.Length })], Main = main };
    }

    /// <summary>Which of some rising greys is nearest to this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Nearest(float[] greys, float grey)
    {
        int index = 0;
        for (int next = 1; next < greys.Length; next++)
            index += 2 * grey > greys[next - 1] + greys[next] ? 1 : 0;
        return index;
    }
}
