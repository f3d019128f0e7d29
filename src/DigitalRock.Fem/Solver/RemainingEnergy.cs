namespace DigitalRock.Fem;

/// <summary>The energy that a load case would still lose if it went on: the sum of the decrements to come (Hestenes and Stiefel).</summary>
/// <param name="Energy">The likeliest value, which is taken off the answer.</param>
/// <param name="Uncertainty">How far the true one may be from that.</param>
internal readonly record struct RemainingEnergy(double Energy, double Uncertainty)
{
    /// <summary>The fewest iterations that show a trend.</summary>
    public const int FewestIterations = 3;

    /// <summary>The true remainder is 0.8 of the trend's in the median, and 0.5 to 1.5 of it four times in five.</summary>
    private const double Likely = 0.8, Spread = 1.6;

    /// <summary>After so many iterations only slow modes are left. They are found in bursts, so the trend is trusted less.</summary>
    private const double Late = 4, LateSpread = 2.4;

    /// <summary>How far a foreseen step length may be off.</summary>
    private const double StepSpread = 0.15;

    /// <summary>How much one load case's remainder may differ from another's, in a rock that converges quickly.</summary>
    private const double AmongCases = 0.5;

    /// <summary>
    /// The remainder of a load case, given those that are finished. After three iterations the trend overstates a sandstone's remainder twice
    /// and understates a fluid's, and only a fourth tells them apart. Where no case has needed more, their fourth speaks for this one.
    /// </summary>
    public static RemainingEnergy Of(IReadOnlyList<Iterate> iterates, IReadOnlyList<IReadOnlyList<Iterate>> finished)
    {
        int k = iterates.Count - 1;
        RemainingEnergy share = k < FewestIterations ? new(0, Likely + Spread) : new(Likely, IsLate(iterates) ? LateSpread : Spread);
        if (k == FewestIterations && finished.All(other => other.Count - 1 <= k + 1))
        {
            RemainingEnergy[] seen = [.. finished.Where(other => other.Count - 1 > k && Trend(other, k) > 0).Select(Hindsight)];
            double mean = seen.Sum(remainder => remainder.Energy) / Math.Max(1, seen.Length);
            double uncertainty = (AmongCases * mean)
                + seen.Select(remainder => Math.Abs(remainder.Energy - mean) + remainder.Uncertainty).DefaultIfEmpty(Spread).Max();
            share = uncertainty < Spread ? new(mean, uncertainty) : share;
        }

        // Far from the answer the trend means little, and must not take the energy below zero.
        double trend = Trend(iterates, k);
        return new(Math.Min(share.Energy * trend, iterates[k].Energy / 2), (share.Uncertainty * trend) + (StepSpread * ForeseenFall(iterates)));
    }

    public static bool IsLate(IReadOnlyList<Iterate> iterates) => iterates.Count - 1 > Late;

    /// <summary>The most that the trend left room for after an earlier iteration.</summary>
    public static double MostAfter(IReadOnlyList<Iterate> iterates, int k) => (Likely + Spread) * Trend(iterates, k);

    /// <summary>The energy that iteration k took off.</summary>
    public static double FallIn(IReadOnlyList<Iterate> iterates, int k) => iterates[k - 1].Energy - iterates[k].Energy;

    /// <summary>The last fall, if its iteration was left half done; else 0.</summary>
    public static double ForeseenFall(IReadOnlyList<Iterate> iterates) => iterates[^1].StepLength is null ? FallIn(iterates, iterates.Count - 1) : 0;

    /// <summary>The remainder after the last iteration but one, as the last has shown it, over the trend at the time.</summary>
    private static RemainingEnergy Hindsight(IReadOnlyList<Iterate> iterates)
    {
        double before = Trend(iterates, iterates.Count - 2), after = Trend(iterates, iterates.Count - 1);
        return new((FallIn(iterates, iterates.Count - 1) + (Likely * after)) / before, Spread * after / before);
    }

    /// <summary>
    /// The remainder after k iterations is slower than geometric, so it is taken as k⁻ᵖ, with p from the falls over their last two thirds.
    /// </summary>
    private static double Trend(IReadOnlyList<Iterate> iterates, int k)
    {
        int window = Math.Max(1, k / 3);
        double Fall(int end) => Math.Max(0, iterates[end - window].Energy - iterates[end].Energy);
        double late = Fall(k);
        if (k == 1 || late == 0)
            return late;
        double middle = k - (0.5 * window), earlier = k - (1.5 * window);
        double p = Math.Max(1, (Math.Log(Fall(k - window) / late) / Math.Log(middle / earlier)) - 1);
        return late / window * Math.Pow(middle / k, p + 1) * k / p;
    }
}
