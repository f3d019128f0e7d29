using DigitalRock.Physics;

namespace DigitalRock.Trends;

/// <summary>What the runs of a study give: a trend and the reasons to doubt it, or else why there is none.</summary>
internal sealed class TrendFindings
{
    // Scans whose solids differ by more are not one kind of rock, and one curve that misses by more does not describe them.
    private const double SameMineral = 0.05, PoorMisfit = 0.1;

    private readonly (TrendPoint Point, UpscaleResult Result)[] runs;
    private readonly UpscaleResult[] wholes;

    public TrendFindings(IReadOnlyList<(SolvedPart Part, UpscaleResult? Result)> solved)
    {
        runs = [.. from run in solved where run.Part.Error is null select (run.Part.Point!.Value, run.Result!)];
        wholes = [.. from run in runs where run.Point.Share == 1 select run.Result];
        string? obstacle = TrendFit.Obstacle([.. runs.Select(run => run.Point)]);
        Trend = obstacle is null ? Fit() : null;
        Summary = Trend is not null ? Describe(Trend) : $"There is no trend: {obstacle}. " + (2 * runs.Length < solved.Count
            ? "Most runs failed: mend what they report."
            : "Add scans of other porosities, or cut smaller parts with --side.");
    }

    public PorosityTrend? Trend { get; }

    public string Summary { get; }

    public IEnumerable<string> Notes => runs.SelectMany(run => run.Result.Notes);

    public IEnumerable<string> Warnings()
    {
        if (Trend is not { } trend)
        {
            yield return Summary;
            yield break;
        }
        if (trend.Curves[0].Misfit > PoorMisfit)
        {
            yield return $"Even the best curve misses the runs by {Show.Percent(trend.Curves[0].Misfit, 2)}. "
                + "The scans may be of different kinds of rock, or the parts too small: raise --side.";
        }
        if (wholes.All(scan => wholes.All(other => scan.Porosity - other.Porosity < TrendFit.NarrowestRange)))
        {
            yield return $"No two whole scans differ by {Show.Short(TrendFit.NarrowestRange)} in porosity, so the slope of the trend "
                + "rests on their parts, and need not be that from one plug to another. Add a tighter or a more porous scan.";
        }
        if (wholes.DistinctBy(scan => scan.Subvoxel is null).Count() > 1)
        {
            yield return "Some scans are corrected for their resolution and the labelled ones are not, which leaves those stiffer. "
                + "--subvoxel puts them on one footing, as does --no-subvoxel.";
        }
        if (wholes.Any(scan => Modulus.Both.Any(modulus => Math.Abs((modulus.Of(scan.Mineral) / modulus.Of(trend.Mineral)) - 1) > SameMineral)))
        {
            yield return $"The solids of the scans differ, and the trend takes their mean: K {Show.Number(trend.Mineral.BulkGpa)}, "
                + $"G {Show.Number(trend.Mineral.ShearGpa)} GPa. Make a trend for each kind of rock.";
        }
    }

    private PorosityTrend Fit()
    {
        // The mean over the solid of all that was solved. It is rounded so that one mineral keeps its own digits.
        double solid = runs.Sum(run => run.Point.Share * (1 - run.Point.Porosity));
        double OfSolid(Func<UpscaleResult, double> perVolume) => Show.Rounded(runs.Sum(run => run.Point.Share * perVolume(run.Result)) / solid, 12);
        var mineral = new Moduli(OfSolid(run => (1 - run.Porosity) * run.Mineral.BulkGpa), OfSolid(run => (1 - run.Porosity) * run.Mineral.ShearGpa));
        double[] bearing = [.. runs.Where(run => run.Point.Moduli.ShearGpa > 0).Select(run => run.Point.Porosity)];
        return new(TrendFit.Curves([.. runs.Select(run => run.Point)], mineral), mineral, OfSolid(run => run.DensityGCm3),
            bearing.Min(), bearing.Max());
    }

    private string Describe(PorosityTrend trend)
    {
        static string Fits(TrendCurve curve) => $"the {curve.Shape.Title.ToLowerInvariant()} curve, to {Show.Percent(curve.Misfit, 2)}";
        return $"Over {wholes.Length} {(wholes.Length == 1 ? "scan" : "scans")} and {runs.Length - wholes.Length} parts the porosity runs from "
            + $"{Show.Fixed(100 * trend.MinPorosity, 1)} to {Show.Fixed(100 * trend.MaxPorosity, 1)}%. "
            + $"K and G are fitted best by {Fits(trend.Curves[0])}, and next by {Fits(trend.Curves[1])}.";
    }
}
