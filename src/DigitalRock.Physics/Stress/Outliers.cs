using MathNet.Numerics.Distributions;

namespace DigitalRock.Physics;

/// <summary>Finds the points of compliance against pressure that one exponential cannot explain, and tells mistakes from misfits.</summary>
internal static class Outliers
{
    // However precise the other points are, a value this close to the curve shows the model's limits, not a mistake.
    private const double LeastMiss = 0.05;

    // Velocities repeat to about half a percent, so a few points that fit better than this do so by chance. That excuses
    // a point only if it keeps the order of the others: no rock softens under more pressure.
    private const double LeastScatter = 0.01;
    private const double FalseAlarms = 0.005;
    private const int MostOutliers = 10;
    private const int FewPoints = 24, FewestForKinks = 7;

    /// <summary>
    /// The indices of the points that are far from the curve through the others. An outlier also makes a kink among its neighbours;
    /// a misfit does not, and shows the model's limits.
    /// </summary>
    public static (int[] Outliers, int[] Misfits) Among(double[] x, double[][] series, int terms)
    {
        List<int> far = [.. FarFromCurve(x, series, terms).Union(LoneKinks(x, series))], outliers = [];
        double Kink(int point) => KinkWithout(x, series, point, outliers);
        // An outlier bends the lines through its neighbours too, so they are judged again without it.
        while (outliers.Count < x.Length / 4 && far.Where(point => Kink(point) > 2 * LeastScatter).ToArray() is [_, ..] kinked)
        {
            outliers.Add(kinked.MaxBy(Kink));
            far.Remove(outliers[^1]);
        }
        return ([.. outliers], [.. far.Order()]);
    }

    private static double KinkWithout(double[] x, double[][] series, int point, IEnumerable<int> removed) =>
        series.Max(y => Kinks.Size(x, y, point, Enumerable.Range(0, x.Length).Except([point, .. removed])));

    // Where one exponential misses all of a few points, a mistake is lost among its residuals. It still makes the only kink.
    private static IEnumerable<int> LoneKinks(double[] x, double[][] series) => x.Length > FewPoints || x.Distinct().Count() < FewestForKinks ? [] :
        from point in Enumerable.Range(0, x.Length)
        let kink = KinkWithout(x, series, point, [])
        where kink > 2 * LeastMiss
            && Enumerable.Range(0, x.Length).All(other => other == point || KinkWithout(x, series, other, [point]) < kink / 5)
        select point;

    // The worst point is taken out, again and again, up to half of them; all down to the last whose removal passes an F test are
    // far from the curve, so that two cannot hide each other.
    private static List<int> FarFromCurve(double[] x, double[][] series, int terms)
    {
        int fewest = terms + 3;
        DecayFit Fit(int[] kept) =>
            new([.. kept.Select(i => x[i])], [.. series.Select(y => kept.Select(i => y[i]).ToArray())], terms);
        bool Enough(int[] kept) => kept.DistinctBy(i => x[i]).Count() >= fewest;

        int[] kept = [.. Enumerable.Range(0, x.Length)];
        if (x.Length <= fewest || !Enough(kept))
            return [];
        var fit = Fit(kept);
        List<int> removed = [];
        int found = 0;
        while (removed.Count < Math.Min(x.Length / 2, MostOutliers) && fit.SumOfSquares > LeastMiss * LeastMiss)
        {
            var trials = (
                from suspect in Suspects(fit, kept.Length)
                let others = kept.Where(i => i != kept[suspect]).ToArray()
                where Enough(others)
                select (Point: kept[suspect], Others: others, Fit: Fit(others))).ToArray();
            if (trials.Length == 0)
                break;
            var best = trials.MinBy(trial => trial.Fit.SumOfSquares);
            double gain = fit.SumOfSquares - best.Fit.SumOfSquares;
            double least = series.Any(y => BreaksOrder(x, y, best.Point, best.Others)) ? 0 : LeastScatter * LeastScatter;
            double ratio = gain / series.Length / Math.Max(best.Fit.SumOfSquares / best.Fit.SpareValues, least);
            removed.Add(best.Point);
            if (gain > LeastMiss * LeastMiss && Chance(ratio, series.Length, best.Fit.SpareValues) < FalseAlarms / kept.Length)
                found = removed.Count;
            (kept, fit) = (best.Others, best.Fit);
        }
        return [.. removed.Take(found)];
    }

    // A gross error pulls the curve of a few points onto itself, so each of those is tried; of many points, only the worst.
    private static IEnumerable<int> Suspects(DecayFit fit, int count) => count <= FewPoints
        ? Enumerable.Range(0, count)
        : Enumerable.Range(0, count).Where(i => Math.Sqrt(fit.SquaresAt(i)) > LeastMiss / 2).OrderByDescending(fit.SquaresAt).Take(3);

    private static bool BreaksOrder(double[] x, double[] compliance, int point, int[] others) =>
        others.Any(other => Math.Sign(x[point] - x[other]) * ((compliance[point] / compliance[other]) - 1) > 2 * LeastScatter);

    private static double Chance(double ratio, int removedValues, int spareValues) =>
        double.IsFinite(ratio) ? 1 - FisherSnedecor.CDF(removedValues, spareValues, ratio) : 0;
}

/// <summary>
/// What the neighbouring rows allow a compliance to be, with no model: whatever its cracks, a rock stiffens along a curve without kinks.
/// </summary>
internal static class Kinks
{
    // A modulus rises no faster than in proportion to the pressure, which sets no limit at zero. This does.
    private const double MostRise = 10;

    /// <summary>The share by which a point lies outside what the others allow; zero if it lies inside.</summary>
    public static double Size(double[] x, double[] compliance, int point, IEnumerable<int> others)
    {
        double at = x[point];
        (double X, double Y)[] rows = [.. others.GroupBy(i => x[i], i => compliance[i]).Select(same => (same.Key, same.Average())).Order()];
        (double X, double Y)[] below = [.. rows.Where(row => row.X <= at).TakeLast(2).Reverse()], above = [.. rows.Where(row => row.X > at).Take(2)];
        double Line((double X, double Y) a, (double X, double Y) b) => double.Lerp(a.Y, b.Y, (at - a.X) / (b.X - a.X));
        double[] onward = [.. new[] { below, above }.Where(side => side.Length == 2).Select(side => Line(side[0], side[1]))];
        double[] Around(double chord) => [Math.Min(chord, onward.Max()), Math.Max(chord, onward.Min())];

        // A curve that bends one way lies between the chord of its neighbours and the nearer of the lines that run on from each side.
        double[] ends = (below, above) switch
        {
            ([var same, ..], _) when same.X == at => [same.Y],
            ([], [var next, ..]) => [next.Y, next.Y * Math.Min(MostRise, next.X / at)],
            ([var last, ..], []) => [last.Y, .. onward],
            _ => Around(Line(below[0], above[0])),
        };
        return Math.Max(0, Math.Max((compliance[point] / ends.Max()) - 1, (ends.Min() / compliance[point]) - 1));
    }
}
