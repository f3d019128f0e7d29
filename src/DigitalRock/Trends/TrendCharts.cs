using DigitalRock.Charts;
using DigitalRock.Physics;
using DigitalRock.Reports;
using MathNet.Numerics.LinearRegression;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Trends;

/// <summary>A trend against its runs and against the lab.</summary>
internal static class TrendCharts
{
    // The main paper draws its line through 50 to 70 MPa of 15 to 70.
    private const double HighShare = 0.37;

    private static readonly Ink[] Inks = [Ink.Blue, Ink.Orange, Ink.Green, Ink.Purple, Ink.Sky, Ink.Gold];

    /// <summary>The runs, and the curves between the bounds if there are any.</summary>
    public static Chart Curves(Modulus modulus, PorosityTrend? trend, IReadOnlyList<SolvedPart> runs)
    {
        TrendPoint[] points = [.. runs.Select(run => run.Point).OfType<TrendPoint>()];
        double most = Math.Clamp(1.2 * points.Select(point => point.Porosity).DefaultIfEmpty().Max(), 0.01, 1);
        double[] steps = Series.Steps(0, most);
        Series[] curves = trend is null ? [] :
        [
            Series.Band("Hashin–Shtrikman bounds", steps, new double[steps.Length],
                steps.Select(porosity => modulus.Of(TrendShape.UpperBound(trend.Mineral, porosity)))) with { Ink = Ink.Grey },
            .. trend.Curves.Select((curve, rank) => Series.Curve(curve.Shape.Title + (rank == 0 ? " (best)" : ""), 0, most,
                porosity => curve.At(modulus, trend.Mineral, porosity)) with { Ink = Inks[rank], Dashed = rank > 0 }),
        ];
        var solved = points.GroupBy(point => point.Share < 1).OrderBy(kind => !kind.Key).Select(kind => Series.Points(
            kind.Key ? "Parts" : "Scans", kind.Select(point => point.Porosity), kind.Select(point => modulus.Of(point.Moduli))) with
        {
            Ink = Ink.Black,
            Hollow = kind.Key,
        });
        return AgainstPorosity($"{modulus.Symbol} against porosity", modulus, new("Porosity") { Min = 0, Max = most }, [.. curves, .. solved]) with
        {
            Caption = trend is null ? null : "Any dry, isotropic rock of this mineral lies in the grey area; the lower bound is zero.",
        };
    }

    /// <summary>The trend and the samples at the lowest and the highest pressure of the lab.</summary>
    public static Chart UnderPressure(Modulus modulus, PorosityTrend trend, IReadOnlyList<LabFit> samples)
    {
        var measured = (from sample in samples from point in sample.Points where point.IsFitted select (sample.Porosity, Point: point)).ToArray();
        double[] pressures = [.. measured.Select(each => each.Point.PressureMpa).Order()];
        pressures = [.. new[] { pressures[^1], pressures.FirstOrDefault(pressure => !(pressure < trend.MinPressureMpa), pressures[^1]) }.Distinct()];
        Series Curve(string name, double? pressure) =>
            Series.Curve(name, trend.MinPorosity, trend.MaxPorosity, porosity => modulus.Of(trend.DryModuli(porosity, pressure)));
        IEnumerable<Series> At(double pressure, Ink ink)
        {
            var near = measured.Where(each => Math.Abs(each.Point.PressureMpa - pressure) <= 0.05 * pressure).ToArray();
            string at = $"at {Show.Number(pressure, 2)} MPa";
            if (trend.MinPressureMpa is not null)
                yield return Curve($"Trend {at}", pressure) with { Ink = ink };
            var moduli = near.Select(each => modulus.Of(each.Point.Measured!.Moduli));
            yield return Series.Points($"Lab {at}", near.Select(each => each.Porosity ?? double.NaN), moduli) with { Ink = ink };
        }
        return AgainstPorosity($"{modulus.Symbol} against porosity under pressure", modulus, "Porosity",
            [Curve("Trend as scanned", null) with { Ink = Ink.Black, Dashed = true }, .. pressures.Zip(Inks, At).SelectMany(series => series)]) with
        {
            Caption = trend.MinPressureMpa is null ? null : "Under pressure, the trend has the compliance of the lab's soft pores added to its own.",
        };
    }

    /// <summary>One sample against pressure, with its errors, its high-pressure line, and the trend at its porosity.</summary>
    public static Chart Sample(Modulus modulus, LabFit sample)
    {
        LabPoint[] points = [.. sample.Points.Where(point => point.IsFitted).OrderBy(point => point.PressureMpa)];
        Series Of(string name, IEnumerable<LabPoint> some, Func<LabPoint, ElasticValues?> values) =>
            PressureCharts.Against(some, name, point => values(point) is { } known ? modulus.Of(known.Moduli) : null);
        var measured = Of("Measured", points, point => point.Measured) with { Ink = Ink.Blue };

        // Where the table states no errors, the scatter about Shapiro's model stands in.
        double scatter = measured.Y.Zip(Of("", points, point => point.Fitted).Y, (value, fitted) => (value / fitted) - 1).RootMeanSquare()
            * Math.Sqrt(points.Length / (sample.StandardErrors.DegreesOfFreedom ?? double.NaN));
        double[] stated = [.. points.Select(point => modulus.Of(point.ErrorsGpa))];
        bool isStated = stated.Any(double.IsFinite);
        double scanned = sample.Comparison is { } found ? modulus.Of(found.Digital.Moduli) : double.NaN;
        Series[] series =
        [
            HighPressureLine(measured) with { Ink = Ink.Blue, Dashed = true },
            Of("Trend with soft pores", sample.Curve, point => point.Corrected) with { Kind = SeriesKind.Line, Ink = Ink.Orange },
            Series.Line("Trend as scanned", [0, measured.X[^1]], [scanned, scanned]) with { Ink = Ink.Black },
            measured.WithErrors(isStated ? stated : [.. measured.Y.Select(value => scatter * value)]),
        ];
        return new($"{sample.Sample} {modulus.Symbol}", modulus.Name, PressureCharts.Pressure, modulus.Label, PressureCharts.Present(series))
        {
            Caption = isStated ? "The bars follow from the errors that the table states."
                : double.IsFinite(scatter) ? $"For want of stated errors, the bars are the scatter about Shapiro's model, {Show.Percent(scatter, 2)}."
                : "The table states no errors.",
        };
    }

    // Through the highest pressures, two at least, and drawn down to zero.
    private static Series HighPressureLine(Series measured)
    {
        double[] pressures = [.. measured.X.Distinct()];
        double from = pressures.Length < 3 ? double.NaN : Math.Min(pressures[^2], double.Lerp(pressures[^1], pressures[0], HighShare));
        var high = measured.X.Zip(measured.Y).Where(point => point.First >= from).ToArray();
        var (intercept, slope) = high.Length == 0 ? (double.NaN, 0)
            : SimpleRegression.Fit(high);
        return Series.Curve("High-pressure line", 0, pressures[^1], pressure => intercept + (slope * pressure));
    }

    private static Chart AgainstPorosity(string name, Modulus modulus, Axis porosity, Series[] series) =>
        new(name, modulus.Name, porosity, new Axis(modulus.Label) { Min = 0 }, series);
}
