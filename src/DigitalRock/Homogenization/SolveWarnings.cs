using DigitalRock.Fem;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Homogenization;

/// <summary>Reasons to doubt a solve, or to read its K and G with care.</summary>
internal static class SolveWarnings
{
    // Loose solid below this share is usual in any segmented scan, and only the result's connectivity tells of it.
    private const double NotableLooseShare = 0.02;

    // Sandstones and carbonates stay within a few percent, even in small crops.
    private const double NotableAnisotropy = 0.2;

    public static IEnumerable<string> Unconverged(SolverOptions options, Solution solution)
    {
        if (!solution.Converged)
        {
            string cause = solution.EstimatedError <= options.Tolerance
                ? "the solve at twice the voxel size, which the extrapolation needs, missed"
                : Invariant($"after {solution.Iterations.Max()} iterations the estimated error is {solution.EstimatedError:G2}, above");
            yield return Invariant($"NOT CONVERGED: {cause} the tolerance of {options.Tolerance}. ")
                + "Do not use these moduli. Raise --max-iterations, or loosen --tol.";
        }
    }

    public static IEnumerable<string> Anisotropy(Stiffness stiffness)
    {
        var (voigt, reuss) = (stiffness.Voigt, stiffness.Reuss);
        if (Modulus.Both.Any(modulus => modulus.Of(reuss) < (1 - NotableAnisotropy) * modulus.Of(voigt)))
        {
            string[] directions = ["along x", "along y", "along z", "in yz shear", "in xz shear", "in xy shear"];
            int softest = Enumerable.Range(0, 6).MinBy(i => stiffness[i, i] / (i < 3 ? voigt.PWaveGpa : voigt.ShearGpa));
            yield return $"The volume is strongly anisotropic, as a fracture or layers make it, and softest {directions[softest]}. "
                + $"K and G are Voigt averages, {Show.Number(voigt.BulkGpa)} and {Show.Number(voigt.ShearGpa)} GPa; "
                + $"the Reuss averages are {Show.Number(reuss.BulkGpa)} and {Show.Number(reuss.ShearGpa)}. "
                + "Use the stiffness tensor, or --crop a uniform part.";
        }
    }

    public static IEnumerable<string> LooseSolid(Connectivity connectivity)
    {
        if (connectivity.SolidSpans.Contains(true)
            && connectivity.FloatingFraction + connectivity.HingedFraction > NotableLooseShare)
        {
            yield return Invariant($"Of the solid, {100 * connectivity.FloatingFraction:0.#}% floats free of the frame and ")
                + Invariant($"{100 * connectivity.HingedFraction:0.#}% hangs on it only by edges or corners. ")
                + "It adds mass but little stiffness. Check the threshold, and whether the scan resolves the grain contacts.";
        }
    }

    public static IEnumerable<string> Thin(GridSize size) => Enumerable.Range(0, 3).Where(axis => size[axis] == 1).Select(axis =>
        $"The volume is one voxel thick along {"xyz"[axis]}, so its pores are taken for endless channels. A rock needs a 3D scan.");
}
