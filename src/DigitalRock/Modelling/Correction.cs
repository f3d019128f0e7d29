using DigitalRock.Fem;
using DigitalRock.Physics;

namespace DigitalRock.Modelling;

/// <summary>The two ways to what a threshold loses.</summary>
internal enum SubvoxelMethod
{
    /// <summary>Each voxel has a share of solid, from its grey.</summary>
    PartialVolumes,

    /// <summary>The labels are solved at two resolutions.</summary>
    Extrapolation,
}

/// <summary>How a model was corrected for the scan's resolution.</summary>
/// <param name="Method">Which way.</param>
/// <param name="PureGreys">The grey of each phase, as <c>--pure-greys</c> would give them; none for labels.</param>
internal sealed record Correction(SubvoxelMethod Method, IReadOnlyList<double> PureGreys)
{
    /// <summary>What the K and G of a solve are multiplied by.</summary>
    internal Factors Factors { get; init; } = Factors.One;

    /// <summary>Whether the solves converged that gave the factors.</summary>
    internal bool Converged { get; init; } = true;

    /// <summary>From the corrected moduli, the softest and the stiffest that the scan leaves room for; none where nothing was corrected.</summary>
    internal Func<Moduli, Moduli[]> Extremes { get; init; } = _ => [];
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
        var factors = this;
        double Entry(int i, int j) =>
            (from k in Enumerable.Range(0, 6) from l in Enumerable.Range(0, 6) select factors.T(i, k) * stiffness[k, l] * factors.T(l, j)).Sum();
        return new Stiffness((i, j) => Entry(Math.Min(i, j), Math.Max(i, j)));
    }

    public Solution Apply(Solution solution) =>
        solution with { Stiffness = Apply(solution.Stiffness), Swelling = solution.Swelling is { } swelling ? Apply(swelling) : null };

    /// <summary>A swelling is a dilatation, so its stress and its energy change as those of one do.</summary>
    private SwellingResponse Apply(SwellingResponse swelling)
    {
        var factors = this;
        double Stress(int i) => Math.Sqrt(factors.Bulk) * swelling.Stress.Select((stress, j) => factors.T(i, j) * stress).Sum();
        return new([.. Enumerable.Range(0, 6).Select(Stress)], Bulk * swelling.EnergyPerGpa);
    }

    private double T(int i, int j) => (i == j ? Math.Sqrt(Shear) : 0) + (i < 3 && j < 3 ? (Math.Sqrt(Bulk) - Math.Sqrt(Shear)) / 3 : 0);
}
