using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>
/// Judges how far the answer, with its <see cref="RemainingEnergy"/> taken off, still is from the converged one. The load cases are solved one after
/// another, and each is judged together with those that are finished. The constants were set on volumes of every kind that the
/// tolerance benchmark draws, and it holds them against tightly converged solves of others.
/// </summary>
internal sealed class ErrorEstimate(Problem problem, Moduli mean)
{
    /// <summary>The couplings' error is taken as this many times what their last changes give; more once only slow modes are left.</summary>
    private const double CouplingSafety = 1.4, LateCouplingSafety = 1.75;

    /// <summary>An energy under this share of the uniform strain's is that of a rock which has fallen apart: zero.</summary>
    private const double Nothing = 2e-6;

    private readonly LooseGrains looseGrains = new(problem.Mesh.Size);
    private readonly List<IReadOnlyList<Iterate>> cases = [];

    // Over the finished cases: G, its error, and the mean of C11, C22 and C33. Each case only adds to them.
    private (double Shear, double ShearError, double Normal) finished;

    /// <summary>The relative error in K or G, or in an entry against the largest, if this case stopped here.</summary>
    public double Of(IReadOnlyList<double> strain, IReadOnlyList<Iterate> iterates)
    {
        if (IsNothing(iterates))
            return 0;
        RemainingEnergy remainder = RemainingEnergy.Of(iterates, cases);
        double energy = iterates[^1].Energy - remainder.Energy, uncertainty = remainder.Uncertainty;
        var totals = With(strain, energy, uncertainty);
        double inModulus = Voigt.IsDilatation(strain) ? uncertainty / energy : totals.ShearError / totals.Shear;

        // The largest entry is known only at the end. Until then it is near the voxels' mean, softened as this case is.
        double likelyEntry = 0.8 * mean.PWaveGpa * energy / iterates[0].Energy;
        double largestEntry = Math.Max(likelyEntry, Math.Max(totals.Normal, Voigt.IsNormal(strain) ? 0 : energy));

        // The energies and couplings of the normal strains share entries, where one slow mode may add to both. A shear's lie apart.
        double own = uncertainty / Voigt.Dot(strain, strain);
        double coupling = (RemainingEnergy.IsLate(iterates) ? LateCouplingSafety : CouplingSafety) * Coupling(strain, iterates)
            * Math.Sqrt(uncertainty + RemainingEnergy.ForeseenFall(iterates));
        double inEntries = (Voigt.IsNormal(strain) ? own + coupling : Math.Max(own, coupling)) / largestEntry;

        double error = Math.Max(inModulus, inEntries);
        return Math.Min(1, Math.Max(error, looseGrains.MayHide(error, iterates)));
    }

    /// <summary>
    /// The iterates, with the one that a half-done iteration is about to give; null if that cannot be told. Its fall is r·z times the step
    /// length, and that changes from one iteration to the next as it did in the other load cases. Its stress is still that of the one before.
    /// </summary>
    public IReadOnlyList<Iterate>? Foresee(IReadOnlyList<Iterate> iterates, double square)
    {
        int next = iterates.Count;
        double? growth = cases.Where(other => next >= RemainingEnergy.FewestIterations && other.Count > next && other[next - 1].StepLength > 0)
            .Average(other => other[next].StepLength / other[next - 1].StepLength);
        return square * iterates[^1].StepLength * growth is { } fall && fall < iterates[^1].Energy / 10
            ? [.. iterates, new(iterates[^1].Energy - fall, iterates[^1].Stress)]
            : null;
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
        looseGrains.Learn(iterates);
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
            double along = Voigt.Dot(change, strain) / square, fall = RemainingEnergy.FallIn(iterates, k);
            double across = change.Zip(strain, (stress, own) => Math.Abs(stress - (along * own))).Max();
            return fall > 0 ? Math.Pow(across * share, 2) / fall : 0;
        }
        return Math.Sqrt(Enumerable.Range(2, iterates.Count - 2).Where(k => iterates[k].StepLength is not null).TakeLast(3)
            .Select(Factor).DefaultIfEmpty().Average());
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
