using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>
/// Judges how far the answer, with its <see cref="Tail"/> taken off, still is from the converged one. The load cases are solved one after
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
        Tail tail = Tail.Of(iterates, cases);
        var (energy, doubt) = (iterates[^1].Energy - tail.Energy, tail.Doubt);
        var totals = With(strain, energy, doubt);
        double inModulus = Voigt.IsDilatation(strain) ? doubt / energy : totals.ShearError / totals.Shear;

        // The largest entry is known only at the end. Until then it is near the voxels' mean, softened as this case is.
        double likelyEntry = 0.8 * mean.PWaveGpa * energy / iterates[0].Energy;
        double largestEntry = Math.Max(likelyEntry, Math.Max(totals.Normal, Voigt.IsNormal(strain) ? 0 : energy));

        // The energies and couplings of the normal strains share entries, where one slow mode may add to both. A shear's lie apart.
        double own = doubt / Voigt.Dot(strain, strain), coupling = CouplingSafety * Coupling(strain, iterates) * Math.Sqrt(doubt);
        double inEntries = (Voigt.IsNormal(strain) ? own + coupling : Math.Max(own, coupling)) / largestEntry;

        // A loosely held grain stores energy in proportion to its stiffness, and converges in proportion to it too.
        // So it shows in the decrements only as the square of its error.
        double error = Math.Max(inModulus, inEntries);
        bool isEarly = cases.Any(other => iterates.Count - 1 < Early * (other.Count - 1));
        return Math.Min(1, (isEarly ? EarlySafety : 1) * Math.Max(error, Math.Sqrt(error * hidden)));
    }

    /// <summary>Ends a load case, and gives its answer.</summary>
    public Iterate Finish(IReadOnlyList<double> strain, IReadOnlyList<Iterate> iterates)
    {
        Tail tail = IsNothing(iterates) ? new(iterates[^1].Energy, 0) : Tail.Of(iterates, cases);
        double energy = iterates[^1].Energy - tail.Energy;
        finished = With(strain, energy, tail.Doubt);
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

    private (double Shear, double ShearError, double Normal) With(IReadOnlyList<double> strain, double energy, double doubt)
    {
        // Each of the five shears gives a fifth of G, as its energy over 2 ε:ε.
        double square = Voigt.Dot(strain, strain);
        double toShear = Voigt.IsDilatation(strain) ? 0 : 0.2 / (Voigt.IsNormal(strain) ? 2 * square : square);
        return (
            finished.Shear + (toShear * energy),
            finished.ShearError + (toShear * doubt),
            finished.Normal + (Voigt.IsNormal(strain) ? energy / square / 3 : 0));
    }
}
