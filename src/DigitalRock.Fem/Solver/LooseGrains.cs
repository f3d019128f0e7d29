namespace DigitalRock.Fem;

/// <summary>
/// The error that loosely held grains may hide from the trend. Such a grain stores energy in proportion to the stiffness that holds it,
/// and converges in proportion to that too. So an excess e of its energy shows in an iteration's fall only as e²/(f·E₀), where f is
/// about its share of the volume, and E₀ the energy of the uniform strain. The shares are assumed at first, and then learnt from what
/// the iterations find. A slow mode belongs to the volume, so each load case learns from the others.
/// </summary>
internal sealed class LooseGrains(GridSize size)
{
    /// <summary>The share that is assumed in a large volume, and the most that ever is.</summary>
    private const double LeastShare = 6e-4, MostShare = 0.03;

    /// <summary>Grains that are still hidden may be so many times as large as any that was found.</summary>
    private const double BeyondFound = 2;

    /// <summary>Up to so many iterations a single fall is not trusted, and the whole estimate stands in for it.</summary>
    private const int Unsettled = 6;

    /// <summary>A case that has taken less than this share of the iterations that another needed must leave so many times less room.</summary>
    private const double Early = 2.0 / 3, EarlySafety = 4;

    // Under 128³, one grain weighs more.
    private double share = LeastShare * Math.Pow(Math.Max(1, 2e6 / size.Count), 1.3);
    private int mostIterations;

    /// <summary>The relative error that may be hidden in a load case, beside the one that its trend shows.</summary>
    public double MayHide(double shown, IReadOnlyList<Iterate> iterates)
    {
        int k = iterates.Count - 1;
        double energy = iterates[k].Energy;
        double fall = k <= Unsettled ? shown : Math.Min(shown, Math.Max(0, RemainingEnergy.FallIn(iterates, k)) / energy);
        double hidden = Math.Sqrt(Math.Min(Math.Max(share, ShareFound(iterates)), MostShare) * fall * iterates[0].Energy / energy);
        return (k < Early * mostIterations ? EarlySafety : 1) * hidden;
    }

    /// <summary>Takes in a finished load case.</summary>
    public void Learn(IReadOnlyList<Iterate> iterates) =>
        (share, mostIterations) = (Math.Max(share, ShareFound(iterates)), Math.Max(mostIterations, iterates.Count - 1));

    // Wherever the energy has since fallen by more than the trend allowed, that much was hidden.
    private static double ShareFound(IReadOnlyList<Iterate> iterates)
    {
        double largest = 0;
        for (int k = RemainingEnergy.FewestIterations; k < iterates.Count - 1; k++)
        {
            double since = iterates[k].Energy - iterates[^1].Energy, fall = RemainingEnergy.FallIn(iterates, k);
            if (fall > 0 && since > RemainingEnergy.MostAfter(iterates, k))
                largest = Math.Max(largest, since * since / (fall * iterates[0].Energy));
        }
        return BeyondFound * largest;
    }
}
