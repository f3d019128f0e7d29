namespace DigitalRock.Physics;

/// <summary>One dry rock that a trend is fitted to, and how much it counts.</summary>
internal readonly record struct TrendPoint(double Porosity, Moduli Moduli, double Weight = 1);

/// <summary>Fits every <see cref="TrendShape"/> to some rocks.</summary>
internal static class TrendFit
{
    // With less, the porosities cannot tell one curve from another.
    private const int FewestPorosities = 3;
    private const double NarrowestRange = 0.03, SamePorosity = 0.002;

    // A second parameter always fits a little better, so it must take a tenth off the misfit to be preferred.
    private const double GainOfAParameter = 0.9;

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
            .OrderBy(curve => curve.Misfit / Math.Pow(GainOfAParameter, curve.Shape.Parameters.Length)),
    ];

    private static ModulusFit Fit(TrendShape shape, Modulus modulus, IReadOnlyList<TrendPoint> points, Moduli mineral)
    {
        // A part that has all but fallen apart must not decide the fit, so no miss is relative to less than a quarter of the mean.
        double weights = points.Sum(point => point.Weight), least = points.Sum(point => point.Weight * modulus.Of(point.Moduli)) / weights / 4;
        double Misfit(double[] parameters) => Math.Sqrt(points.Sum(point =>
        {
            double solved = modulus.Of(point.Moduli);
            return point.Weight * Math.Pow((shape.At(modulus, mineral, point.Porosity, parameters) - solved) / Math.Max(solved, least), 2);
        }) / weights);

        // Each parameter is sought with the best of those after it.
        double[] Completed(double[] first) => first.Length == shape.Parameters.Length ? first : Completed(
        [
            .. first,
            Minima.Positive(shape.Parameters[first.Length].Min, shape.Parameters[first.Length].Max, next => Misfit(Completed([.. first, next]))).At,
        ]);
        double[] best = Completed([]);
        return new(shape.Parameters.Zip(best, (parameter, value) => (parameter.Name, value)).ToDictionary(), Misfit(best));
    }
}
