using DigitalRock.Physics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Point = (double Normal, double Shear);

namespace DigitalRock.Contacts;

/// <summary>
/// One modulus, for any softness. Contacts in series would add a share f·s to its compliance, f being their share of the voxels; the load
/// finds ways round them, so they add f·s·exp(g). That g is smooth in the point ln(1 + s) of both softnesses. It is interpolated there
/// by kriging, from each solve's value and slopes, which also tells how well it is known. The constants set only how soon the search ends.
/// </summary>
internal sealed class ContactSurface
{
    // Before any solve: how g falls, and how far its level, its slopes and its bends may be off.
    private const double Fall = 0.2, Level = 1, Slope = 0.3, Bend = 0.1, BendLength = 2;

    // The least relative error of a modulus that differs from one solve to the next, the share of the solver's estimate that usually
    // does, and the relative error of a derivative.
    private const double Noise = 1e-4, OfEstimate = 0.15, SlopeNoise = 0.02;

    // A slope is the difference of g over this.
    private const double Step = 1e-3;

    private readonly Func<Moduli, double> modulus;
    private readonly double welded, voxelFraction, normalWeight;
    private readonly Observation[] known;
    private readonly Cholesky<double>? covariance;
    private readonly Vector<double>? weights;

    public ContactSurface(IReadOnlyList<ContactSolve> solves, Func<Moduli, double> modulus, double voxelFraction, double normalWeight)
    {
        (this.modulus, this.voxelFraction, this.normalWeight) = (modulus, voxelFraction, normalWeight);
        welded = modulus(solves.First(solve => solve.Both == default).Moduli);
        known = [.. solves.SelectMany(Observations).Where(seen => double.IsFinite(seen.Value))];
        if (known.Length == 0)
            return;
        covariance = CreateMatrix.Dense(known.Length, known.Length,
            (i, j) => known[i].Of(a => known[j].Of(b => Covariance(a, b))) + (i == j ? Math.Pow(known[i].Noise, 2) : 0)).Cholesky();
        weights = covariance.Solve(CreateVector.Dense(known.Length, i => known[i].Value));
    }

    public double At(Softness softness) => welded / (1 + Added(softness.Logarithms));

    public double Error(Softness softness)
    {
        Point point = softness.Logarithms;
        double explained = covariance is null ? 0 : Likeness(point) * covariance.Solve(Likeness(point));
        return Math.Sqrt(Math.Max(Covariance(point, point) - explained, 0)) * Added(point) / (1 + Added(point));
    }

    private static double Covariance(Point a, Point b) =>
        (Level * Level) + (Slope * Slope * ((a.Normal * b.Normal) + (a.Shear * b.Shear)))
        + (Bend * Bend * Math.Exp(-Math.Pow(double.Hypot(a.Normal - b.Normal, a.Shear - b.Shear) / BendLength, 2) / 2));

    private IEnumerable<Observation> Observations(ContactSolve solve)
    {
        Point at = solve.Both.Logarithms;
        double value = modulus(solve.Moduli), added = (welded / value) - 1;
        double byNormal = solve.ByNormal is { } normal ? modulus(normal) : double.NaN;
        double byShear = solve.ByShear is { } shear ? modulus(shear) : double.NaN;
        Point Moved(double alongNormal, double alongShear) => (at.Normal + alongNormal, at.Shear + alongShear);
        double G(double alongNormal, double alongShear) =>
            Math.Log(((welded / (value + (alongNormal * byNormal) + (alongShear * byShear))) - 1) / Expected(Moved(alongNormal, alongShear)));

        // Welded grains add nothing, so their slope gives g itself.
        if (solve.Both == default)
            yield return new(at, null, G(Step, Step), SlopeNoise);
        if (added <= Noise)
            yield break;
        double g = Math.Log(added / Expected(at)), noise = Math.Max(Noise, OfEstimate * solve.EstimatedError) * (1 + added) / added;
        yield return new(at, null, g, noise);
        yield return new(Moved(Step, 0), at, G(Step, 0) - g, Step * (SlopeNoise + noise) / Math.Min(1, Mean(at)));
        yield return new(Moved(0, Step), at, G(0, Step) - g, Step * (SlopeNoise + noise) / Math.Min(1, Mean(at)));
    }

    private Vector<double> Likeness(Point point) => CreateVector.Dense(known.Length, i => known[i].Of(other => Covariance(other, point)));

    private double Added(Point point) => Expected(point) * (weights is null ? 1 : Math.Exp(weights * Likeness(point)));

    private double Expected(Point point) => voxelFraction * (Math.Exp(Mean(point)) - 1) * Math.Exp(-Fall * Mean(point));

    private double Mean(Point point) => double.Lerp(point.Shear, point.Normal, normalWeight);

    /// <summary>What is known of g: its value at a point, less that at another if there is one.</summary>
    private readonly record struct Observation(Point At, Point? Less, double Value, double Noise)
    {
        public double Of(Func<Point, double> function) => function(At) - (Less is { } other ? function(other) : 0);
    }
}
