using DigitalRock.Fem;
using DigitalRock.Materials;
using DigitalRock.Physics;

namespace DigitalRock.Resolution;

/// <summary>The rock to solve: a mesh, what it is made of, and the factors by which the K and G of its solve are to be multiplied.</summary>
internal sealed record Correction(VoxelMesh Mesh, PhaseTable Phases)
{
    /// <summary>Null if the rock is just its labels.</summary>
    public SubvoxelSummary? Summary { get; init; }

    public Factors Factors { get; init; } = Factors.One;

    /// <summary>The softest and the stiffest rock that the scan leaves room for.</summary>
    public IReadOnlyList<Correction> Extremes { get; init; } = [];

    /// <summary>Whether the solves converged that gave the factors.</summary>
    public bool Converged { get; init; } = true;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The mesh with the factors in its materials, so that its fields have about the corrected mean stress.</summary>
    public VoxelMesh Apply(VoxelMesh mesh) => mesh with { Materials = [.. mesh.Materials.Select(Factors.Of)] };

    public Solution Apply(Solution solved) => solved with { Stiffness = Factors.Apply(solved.Stiffness), Converged = solved.Converged && Converged };
}

/// <summary>What K and G are multiplied by.</summary>
internal readonly record struct Factors(double Bulk, double Shear)
{
    public static Factors One => new(1, 1);

    public static Factors operator *(Factors a, Factors b) => new(a.Bulk * b.Bulk, a.Shear * b.Shear);

    /// <summary>Those that take one pair of moduli to another; 1 where there is nothing to scale.</summary>
    public static Factors Between(Moduli from, Moduli to) =>
        new(from.BulkGpa > 0 ? to.BulkGpa / from.BulkGpa : 1, from.ShearGpa > 0 ? to.ShearGpa / from.ShearGpa : 1);

    public Moduli Of(Moduli moduli) => new(Bulk * moduli.BulkGpa, Shear * moduli.ShearGpa);

    /// <summary>These, raising no modulus by more than the limit does.</summary>
    public Factors RaisingAtMost(Factors limit) => new(Math.Min(Bulk, Math.Max(1, limit.Bulk)), Math.Min(Shear, Math.Max(1, limit.Shear)));

    public Factors Pow(double exponent) => new(Math.Pow(Bulk, exponent), Math.Pow(Shear, exponent));

    /// <summary>T·C·T, where T scales a strain's dilation by √Bulk and its distortion by √Shear. It keeps anisotropy and stability.</summary>
    public Stiffness Apply(Stiffness stiffness)
    {
        if (this == One)
            return stiffness;
        double dilation = Math.Sqrt(Bulk), distortion = Math.Sqrt(Shear);
        double T(int i, int j) => (i == j ? distortion : 0) + (i < 3 && j < 3 ? (dilation - distortion) / 3 : 0);
        double Entry(int i, int j) =>
            (from k in Enumerable.Range(0, 6) from l in Enumerable.Range(0, 6) select T(i, k) * stiffness[k, l] * T(l, j)).Sum();
        return new Stiffness((i, j) => Entry(Math.Min(i, j), Math.Max(i, j)));
    }
}
