namespace DigitalRock.Physics;

/// <summary>One dry rock that a trend is fitted to: a whole scan, or a share of one.</summary>
internal readonly record struct TrendPoint(double Porosity, Moduli Moduli, double Share = 1);

/// <summary>Fits every <see cref="TrendShape"/> to some rocks.</summary>
internal static class TrendFit
{
    // With less, the porosities cannot tell one curve from another.
    public const double NarrowestRange = 0.03;
    private const int FewestPorosities = 3;
    private const double SamePorosity = 0.002;

    // Parts add no rock to their scan, scatter more, and are stiffened by their faces, so they move a curve's parameters only by this much
    // of their share. In its misfit they count in full: they are what tells the curves apart beyond the porosities of the whole scans.
    private const double PullOfParts = 0.125;

    /// <summary>Why these rocks give no trend; null if they give one.</summary>
    public static string? Obstacle(IReadOnlyList<TrendPoint> points)
    {
        double[] porosities = [.. points.Where(point => point.Moduli.ShearGpa > 0).Select(point => point.Porosity).Order()];
        int distinct = 0;
        for (double last = -1; porosities.FirstOrDefault(porosity => porosity >= last + SamePorosity, -1) is var next and >= 0; last = next)
            distinct++;
        return distinct < FewestPorosities ? $"it needs {FewestPorosities} different porosities that bear a load, and these runs have {distinct}"
            : porosities[^1] - porosities[0] < NarrowestRange
            ? $"the porosities run only from {Show.Fixed(porosities[0], 3)} to {Show.Fixed(porosities[^1], 3)}, "
                + $"and must span {Show.Short(NarrowestRange)}"
            : null;
    }

    /// <summary>The curves, the best first.</summary>
    public static TrendCurve[] Curves(IReadOnlyList<TrendPoint> points, Moduli mineral) =>
    [
        .. TrendShape.All
            .Select(shape => new TrendCurve(shape.Name, Fit(shape, Modulus.Bulk, points, mineral), Fit(shape, Modulus.Shear, points, mineral)))
            .OrderBy(curve => curve.Misfit),
    ];

    private static ModulusFit Fit(TrendShape shape, Modulus modulus, IReadOnlyList<TrendPoint> points, Moduli mineral)
    {
        // A part that has all but fallen apart must not decide the fit, so no miss is relative to less than a quarter of the mean.
        double least = points.Sum(point => point.Share * modulus.Of(point.Moduli)) / points.Sum(point => point.Share) / 4;
        double Misfit(double[] parameters, double ofParts)
        {
            double squares = 0, weights = 0;
            foreach (var (porosity, moduli, share) in points)
            {
                double solved = modulus.Of(moduli), weight = share < 1 ? ofParts * share : 1;
                squares += weight * Math.Pow((shape.At(modulus, mineral, porosity, parameters) - solved) / Math.Max(solved, least), 2);
                weights += weight;
            }
            return Math.Sqrt(squares / weights);
        }

        // Each parameter is sought with the best of those after it.
        double[] Completed(double[] first)
        {
            if (first.Length == shape.Parameters.Length)
                return first;
            var (_, min, max) = shape.Parameters[first.Length];
            return Completed([.. first, Minima.Positive(min, max, next => Misfit(Completed([.. first, next]), PullOfParts)).At]);
        }
        double[] best = Completed([]);
        return new(shape.Parameters.Zip(best, (parameter, value) => (parameter.Name, value)).ToDictionary(), Misfit(best, ofParts: 1));
    }
}
