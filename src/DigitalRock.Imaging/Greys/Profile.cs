namespace DigitalRock.Imaging;

/// <summary>How the greys depart from their phase's along one coordinate, such as the slice or the distance from the axis.</summary>
internal sealed record Profile(float[] Departures)
{
    // By chance, the correlation of two halves is about 1/√bins, or twice that where neighbouring bins are alike.
    public const double BeyondChance = 4;

    // Drift of less than this share of the contrast leaves the solid one phase.
    private const float Wide = 0.08f;

    /// <summary>
    /// The mean departure in each bin, drawn towards zero as far as noise may have made it. An artefact is the same in both halves of
    /// the scan, and the rock is not, so this is null unless they agree.
    /// </summary>
    public static Profile? Fit(IEnumerable<(int Bin, bool Half, float Departure)> voxels, int bins, GreyPhases phases, double agreement)
    {
        var (sums, counts) = (new double[2, bins], new double[2, bins]);
        foreach (var (bin, half, departure) in voxels)
        {
            sums[half ? 1 : 0, bin] += departure;
            counts[half ? 1 : 0, bin]++;
        }
        int[] shared = [.. Enumerable.Range(0, bins).Where(bin => counts[0, bin] > 0 && counts[1, bin] > 0)];
        if (shared.Length == 0)
            return null;

        double Mean(Func<int, double> of) => shared.Sum(bin => Weight(bin) * of(bin)) / shared.Sum(Weight);
        double Weight(int bin) => Math.Min(counts[0, bin], counts[1, bin]);
        double[] levels = [Mean(bin => sums[0, bin] / counts[0, bin]), Mean(bin => sums[1, bin] / counts[1, bin])];
        double Of(int half, int bin) => (sums[half, bin] / counts[half, bin]) - levels[half];
        double signal = Mean(bin => Of(0, bin) * Of(1, bin));
        double correlation = signal / Math.Sqrt(Mean(bin => Math.Pow(Of(0, bin), 2)) * Mean(bin => Math.Pow(Of(1, bin), 2)));
        if (!(signal > Math.Pow(Artefact.Negligible * phases.Contrast, 2) && correlation * Math.Sqrt(shared.Length) > agreement))
            return null;

        double doubt = 2 * phases.Noise * phases.Noise / signal;
        return new([.. Enumerable.Range(0, bins).Select(bin => (float)(
            (sums[0, bin] + sums[1, bin] - (levels.Average() * (counts[0, bin] + counts[1, bin])))
                / (counts[0, bin] + counts[1, bin] + doubt + 1e-9)))]);
    }

    /// <summary>Drift that turns back and forth, roughly: the sum of the slopes in flat voxels, which needs no phases.</summary>
    public static Artefact? Wandering(GreyPhases phases)
    {
        var (size, bins) = (phases.Survey.Size, Math.Min(phases.Survey.Size.Z, 40));
        var slopes = phases.Survey.Flatter(1.3f).Where(probe => probe.Grey > phases.All[0].Grey + (0.3 * phases.Contrast))
            .Select(probe => (probe.Z * bins / size.Z, 2 * probe.X < size.X, probe.Slope.Z * size.Z));
        if (Fit(slopes, bins, phases, BeyondChance) is not { } profile)
            return null;
        float sum = 0;
        float[] levels = [.. Enumerable.Range(0, size.Z).Select(z => sum += profile.At(z * bins / size.Z) / size.Z)];
        float mean = levels.Average();
        return levels.Max() - levels.Min() < Wide * phases.Contrast ? null
            : Artefact.Of("drift", phases, (row, _, _, z) => row.Fill(levels[Math.Clamp(z, 0, size.Z - 1)] - mean));
    }

    /// <summary>What is left along z once shading is out: drift that is no quadratic, and slices that are a little off.</summary>
    public static Artefact? AlongZ(GreyPhases phases, bool isExpected)
    {
        var (survey, significance) = (phases.Survey, isExpected ? 1 : BeyondChance);
        Profile? Of(IEnumerable<Probe> voxels, Func<Probe, float> departure) =>
            Fit(voxels.Select(probe => (probe.Z, 2 * probe.X < survey.Size.X, departure(probe))), survey.Size.Z, phases, significance);
        float main = (float)phases.All[phases.Main].Grey;

        // Drift may have split the main phase into several, so its voxels are taken widely.
        var solid = survey.NearlyFlat.Where(probe => Math.Abs(probe.Grey - main) < Math.Max(0.15f * phases.Contrast, 4 * phases.Scatter));
        var inSolid = Of(solid, probe => probe.Raw - main);
        var drift = Artefact.Of("drift", phases, (row, _, _, z) => row.Fill(inSolid?.At(z) ?? 0));
        var inPore = Of(Artefact.Pores(phases), probe => probe.Raw - (drift.Follows * drift.InSolid(probe)) - (float)phases.All[0].Grey);
        return (inSolid ?? inPore) is null ? null : drift with { InPore = inPore };
    }

    public float At(int bin) => Departures[Math.Clamp(bin, 0, Departures.Length - 1)];
}
