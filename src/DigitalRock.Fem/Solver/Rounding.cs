namespace DigitalRock.Fem;

/// <summary>
/// Tells when rounding would use more than a quarter of the tolerance. An energy is found as its fall from that of the uniform strain,
/// so the error is a share of that fall, and weighs more the softer the rock is than its minerals.
/// </summary>
internal readonly record struct Rounding(Precision Precision, double Tolerance)
{
    /// <summary>Judges K or G against the mean of the voxels'. Zero is the answer for a rock that has fallen apart, and is exact.</summary>
    public bool Spoils(double uniform, double found) => found != 0 && Exceeds(Precision == Precision.Float64 ? 1e-15 : 5e-7, uniform, found);

    /// <summary>
    /// Whether a load case has converged as far as float32 can see. It is then within any tolerance that float32 is given, and must stop:
    /// measured falls turn and grow again from about 3e-13.
    /// </summary>
    public bool IsExhausted(IReadOnlyList<Iterate> iterates) =>
        Precision == Precision.Float32 && iterates.Count > RemainingEnergy.FewestIterations
        && Fall(iterates, iterates.Count - 1) < 1e-11 * iterates[0].Energy;

    /// <summary>
    /// Judges a load case as it runs. A rounded load no longer balances on a loose grain or a periodic cell, and once the iterations
    /// find that motion, the energy falls without bound.
    /// </summary>
    public bool HasDrifted(IReadOnlyList<Iterate> iterates)
    {
        var (k, energy) = (iterates.Count - 1, iterates[^1].Energy);

        // Half width drifts from the start. This envelope holds for foams, packs, cracks and fluids.
        if (Precision == Precision.Bfloat16)
            return Exceeds(5e-5 * Math.Max(1, Math.Pow(k / 10.0, 3)), iterates[0].Energy, energy);
        if (Precision == Precision.Float64 || k < 2)
            return false;

        // Even a fluid's remaining energy is under a thousand times its latest fall. More than that after a lull is for float64 to confirm.
        int lull = Enumerable.Range(2, k - 1).MinBy(end => Fall(iterates, end));
        return iterates[lull].Energy - energy > Math.Max(3e3 * Fall(iterates, lull), Tolerance / 4 * Math.Abs(energy));
    }

    /// <summary>Over two iterations, since one alone may happen to be small.</summary>
    private static double Fall(IReadOnlyList<Iterate> iterates, int end) => iterates[end - 2].Energy - iterates[end].Energy;

    private bool Exceeds(double share, double uniform, double found) => share * (uniform - found) > Tolerance / 4 * found;
}
