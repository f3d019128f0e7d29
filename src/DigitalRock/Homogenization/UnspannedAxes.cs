using DigitalRock.Fem;
using DigitalRock.Materials;
using DigitalRock.Physics;

namespace DigitalRock.Homogenization;

/// <summary>
/// Where no solid spans an axis, no mean stress acts across it. The solver finds that only to within its tolerance.
/// </summary>
internal static class UnspannedAxes
{
    // The two axes of each row of a stiffness.
    private static readonly (int First, int Second)[] AxesOfRow = [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)];

    /// <summary>The stiffness with exact zeros across the gaps, and the reason for them.</summary>
    public static (Stiffness Stiffness, string[] Warnings) Apply(
        Stiffness solved, SolverOptions options, PhaseTable phases, Connectivity connectivity)
    {
        int[] gaps = [.. Enumerable.Range(0, 3).Where(axis => !connectivity.SolidSpans[axis])];
        if (gaps.Length == 0)
            return (solved, []);

        // Held faces, fluid, and voxels that touch at an edge do carry load across a gap, and then the entry stands.
        double noise = Math.Max(2 * options.Tolerance, 1e-6) * Bounds.Voigt(phases.Constituents).PWaveGpa;
        bool mayCarry = options.Boundary == BoundaryCondition.Fixed || phases.HasFluid;
        bool Crosses(int row) => gaps.Contains(AxesOfRow[row].First) || gaps.Contains(AxesOfRow[row].Second);
        bool IsZero(int row) => Crosses(row) && solved[row, row] <= (mayCarry ? 0 : noise);

        string fact = phases.Mineral == default
            ? "The volume is all pore space"
            : $"No solid path crosses the volume along {string.Join(" or ", gaps.Select(axis => "xyz"[axis]))}";
        string effect = gaps.All(IsZero) ? "so its stiffness there is zero"
            : phases.HasFluid ? "so only the fluid carries load there"
            : options.Boundary == BoundaryCondition.Fixed ? "so its stiffness there comes from the fixed faces alone"
            : "so its stiffness there comes only from voxels that touch at an edge or a corner, and is no property of the rock";
        var stiffness = new Stiffness((i, j) => IsZero(i) || IsZero(j) ? 0 : solved[i, j]);
        return (stiffness, [$"{fact}, {effect}. Check the threshold and which label is the pore."]);
    }
}
