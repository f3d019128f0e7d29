using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>
/// Judges how far the answer, with its <see cref="RemainingEnergy"/> taken off, still is from the converged one. The load cases are solved one after
/// another, and each is judged together with those that are finished. The constants were set on volumes of every kind that the
/// tolerance benchmark draws, and it holds them against tightly converged solves of others.
/// </summary>
internal sealed class ErrorEstimate(Problem problem, Moduli mean)
{
    /// <summary>The couplings' error is taken as this many times what their last changes give.</summary>
    private const double CouplingSafety = 1.4;

    /// <summary>
    /// A slow mode belongs to the volume, and may lie in wait in any load case. So a case that has taken less than this share of
    /// the iterations that another needed must be so many times nearer its answer.
    /// </summary>
    private const double Early = 2.0 / 3, EarlySafety = 4;

    /// <summary>An energy under this share of the uniform strain's is that of a rock which has fallen apart: zero.</summary>
    private const double Nothing = 2e-6;

    /// <summary>The error below which slow modes can hide from the decrements. In a small volume one grain weighs more.</summary>
    private readonly double hidden = Math.Clamp(1e-3 * Math.Pow(2e6 / problem.Mesh.Size.Count, 2.0 / 3), 1e-3, 0.03);

    private readonly List<IReadOnlyList<Iterate>> cases = [];

    // Over the finished cases: G, its error, and the mean of C11, C22 and C33. Each case only adds to them.
    private (double Shear, double ShearError, double Normal) finished;

    /// <summary>The relative error in K or G, or in an entry against the largest, if this case stopped here.</summary>
    public double Of(IReadOnlyList<double> strain, IReadOnlyList<Iterate> iterates)
    {
        if (IsNothing(iterates))
            return 0;
        RemainingEnergy remainder = RemainingEnergy.Of(iterates, cases);
        var (energy, uncertainty) = (iterates[^1].Energy - remainder.Energy, remainder.Uncertainty);
        var totals = With(strain, energy, uncertainty);
        double inModulus = Voigt.IsDilatation(strain) ? uncertainty / energy : totals.ShearError / totals.Shear;

        // The largest entry is known only at the end. Until then it is near the voxels' mean, softened as this case is.
        double likelyEntry = 0.8 * mean.PWaveGpa * energy / iterates[0].Energy;
        double largestEntry = Math.Max(likelyEntry, Math.Max(totals.Normal, Voigt.IsNormal(strain) ? 0 : energy));

        // The energies and couplings of the normal strains share entries, where one slow mode may add to both. A shear's lie apart.
        double own = uncertainty / Voigt.Dot(strain, strain), coupling = CouplingSafety * Coupling(strain, iterates) * Math.Sqrt(uncertainty);
        double inEntries = (Voigt.IsNormal(strain) ? own + coupling : Math.Max(own, coupling)) / largestEntry;

        // A loosely held grain stores energy in proportion to its stiffness, and converges in proportion to it too.
        // So it shows in the decrements only as the square of its error.
        double error = Math.Max(inModulus, inEntries);
        bool isEarly = cases.Any(other => iterates.Count - 1 < Early * (other.Count - 1));
        return Math.Min(1, (isEarly ? EarlySafety : 1) * Math.Max(error, Math.Sqrt(error * hidden)));
    }

    /// <summary>
    /// The same for the saturated moduli. A swelling's energy is a small part of 1/M, and a fluid adds a small part of the stiffness, so a
    /// tenth of its error counts: but only once it has run half as long as the dilatation, whose slow modes it shares.
    /// </summary>
    public double OfSwelling(IReadOnlyList<double> strain, IReadOnlyList<Iterate> iterates) =>
        Of(strain, iterates) * (2 * iterates.Count > cases[0].Count ? 0.1 : 1);

    /// <summary>Ends a load case, and gives its answer.</summary>
    public Iterate Finish(IReadOnlyList<double> strain, IReadOnlyList<Iterate> iterates)
    {
        RemainingEnergy remainder = IsNothing(iterates) ? new(iterates[^1].Energy, 0) : RemainingEnergy.Of(iterates, cases);
        double energy = iterates[^1].Energy - remainder.Energy;
        finished = With(strain, energy, remainder.Uncertainty);
        cases.Add(iterates);
        return iterates[^1] with { Energy = energy };
    }

    private static bool IsNothing(IReadOnlyList<Iterate> iterates) => iterates[^1].Energy <= Nothing * iterates[0].Energy;

    /// <summary>
    /// The couplings to the other strains are of first order: they move as the square root of the energy.
    /// This is the factor, in entries of the stiffness, as a root mean square over the last three iterations.
    /// </summary>
    private double Coupling(IReadOnlyList<double> strain, IReadOnlyList<Iterate> iterates)
    {
        // Mirror images uncouple the shears. The shear stresses of a normal strain still show how far its others may move.
        if (problem.Boundary == BoundaryCondition.Mixed && !Voigt.IsNormal(strain))
            return 0;
        double square = Voigt.Dot(strain, strain), share = strain.Max(Math.Abs) / square;
        double Factor(int k)
        {
            double[] change = [.. iterates[k].Stress.Zip(iterates[k - 1].Stress, (now, before) => now - before)];
            double along = Voigt.Dot(change, strain) / square, fall = iterates[k - 1].Energy - iterates[k].Energy;
            double across = change.Zip(strain, (stress, own) => Math.Abs(stress - (along * own))).Max();
            return fall > 0 ? Math.Pow(across * share, 2) / fall : 0;
        }
        return Math.Sqrt(Enumerable.Range(2, iterates.Count - 2).TakeLast(3).Select(Factor).DefaultIfEmpty().Average());
    }

    private (double Shear, double ShearError, double Normal) With(IReadOnlyList<double> strain, double energy, double uncertainty)
    {
        double square = Voigt.Dot(strain, strain), toShear = Voigt.ModuliPerEnergy(strain).ShearGpa;
        return (
            finished.Shear + (toShear * energy),
            finished.ShearError + (toShear * uncertainty),
            finished.Normal + (Voigt.IsNormal(strain) ? energy / square / 3 : 0));
    }
}

/// <summary>The energy that a load case would still lose if it went on: the sum of the decrements to come (Hestenes and Stiefel).</summary>
/// <param name="Energy">The likeliest value, which is taken off the answer.</param>
/// <param name="Uncertainty">How far the true one may be from that.</param>
internal readonly record struct RemainingEnergy(double Energy, double Uncertainty)
{
    /// <summary>The fewest iterations that show a trend.</summary>
    public const int FewestIterations = 3;

    /// <summary>The true remainder is 0.8 of the trend's in the median, and 0.5 to 1.5 of it four times in five.</summary>
    private const double Likely = 0.8, Spread = 1.6;

    /// <summary>How much one load case's remainder may differ from another's, in a rock that converges quickly.</summary>
    private const double AmongCases = 0.5;

    /// <summary>
    /// The remainder of a load case, given those that are finished. After three iterations the trend overstates a sandstone's remainder twice
    /// and understates a fluid's, and only a fourth tells them apart. Where no case has needed more, their fourth speaks for this one.
    /// </summary>
    public static RemainingEnergy Of(IReadOnlyList<Iterate> iterates, IReadOnlyList<IReadOnlyList<Iterate>> finished)
    {
        int k = iterates.Count - 1;
        RemainingEnergy share = k < FewestIterations ? new(0, Likely + Spread) : new(Likely, Spread);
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
        return new(Math.Min(share.Energy * trend, iterates[k].Energy / 2), share.Uncertainty * trend);
    }

    /// <summary>The remainder after the last iteration but one, as the last has shown it, over the trend at the time.</summary>
    private static RemainingEnergy Hindsight(IReadOnlyList<Iterate> iterates)
    {
        double before = Trend(iterates, iterates.Count - 2), after = Trend(iterates, iterates.Count - 1);
        return new((iterates[^2].Energy - iterates[^1].Energy + (Likely * after)) / before, Spread * after / before);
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
