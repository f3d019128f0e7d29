using DigitalRock.Charts;

namespace DigitalRock.Reports;

/// <summary>One sample's moduli and velocities against pressure: measured, fitted, and predicted from a digital rock.</summary>
internal static class PressureCharts
{
    private static readonly Property[] Properties =
    [
        new("K", "Bulk modulus", "GPa", values => values?.BulkModulusGpa, _ => null),
        new("G", "Shear modulus", "GPa", values => values?.ShearModulusGpa, _ => null),
        new("Vp", "P-wave velocity", "km/s", values => values?.VpKmS, fit => fit.VpLaw),
        new("Vs", "S-wave velocity", "km/s", values => values?.VsKmS, fit => fit.VsLaw),
    ];

    public static Axis Pressure { get; } = new("Effective pressure (MPa)") { Min = 0 };

    /// <summary>A chart for each of K, G, Vp and Vs that was measured.</summary>
    public static IEnumerable<Chart> Fit(LabFit fit) =>
        from property in Properties
        let measured = Measured(fit, property, "Measured", Ink.Blue)
        where measured.Length > 0
        let digital = property.Of(fit.Comparison?.Digital)
        select new Chart($"{fit.Title} {property.Symbol}", property.Name, Pressure, property.Label, Present(
        [
            .. Models(fit, property),
            Law(fit, property),
            Line(fit.Best, property, "Digital rock with soft pores", point => point.Corrected, Ink.Orange),
            .. measured,
        ]))
        { Marks = digital is null ? [] : [Mark.AtY("Digital rock", digital.Value) with { Ink = Ink.Orange }] };

    /// <summary>The soft porosity that K implies, if the fit determines it.</summary>
    public static IEnumerable<Chart> SoftPorosity(LabFit fit)
    {
        var model = Against(fit.Best.Curve, "Shapiro's model", point => 100 * point.FittedSoftPorosity);
        Series Measured(string name, bool flagged) =>
            Against(fit.Best.Points.Where(point => point.Flag is null != flagged), name, point => 100 * point.SoftPorosity) with { Hollow = flagged };
        Series[] series = Present([model with { Kind = SeriesKind.Line }, Measured("From measured K", false), Measured("Flagged", true)]);
        if (series.Length > 0)
        {
            yield return new Chart($"{fit.Title} soft porosity from K", "Soft porosity", Pressure, "Soft porosity (%)",
                [.. series.Select(each => each with { Ink = Ink.Blue })])
            {
                Marks = [Mark.AtY("", 0) with { Ink = Ink.Grey }],
                Caption = "The cracks and contacts that are still open, from how far the rock's compressibility lies above its stiff limit.",
            };
        }
    }

    /// <summary>The charts of <see cref="Fit"/> with liquid in the pores, if that was measured as well or predicted.</summary>
    public static IEnumerable<Chart> Saturated(LabFit fit) =>
        from property in Properties
        let series = Present(
        [
            Line(fit, property, "Gassmann", point => point.Gassmann, Ink.Green),
            Line(fit, property, "Mavko–Jizba", point => point.MavkoJizba, Ink.Green) with { Dashed = true },
            Line(fit, property, "Digital, Gassmann", point => point.CorrectedGassmann, Ink.Orange),
            Line(fit, property, "Digital, Mavko–Jizba", point => point.CorrectedMavkoJizba, Ink.Orange) with { Dashed = true },
            .. fit.Saturated is { } wet ? Measured(wet, property, "Measured saturated", Ink.Green) : [],
        ])
        where series.Length > 0
        select new Chart($"{fit.Title} saturated {property.Symbol}", $"{property.Name}, saturated", Pressure, property.Label,
            [.. Measured(fit, property, "Measured dry", Ink.Grey).Take(1), .. series]);

    /// <summary>Two charts in all, for a table with many samples.</summary>
    public static IEnumerable<Chart> Brief(LabFit fit) =>
        from pair in Properties.Chunk(2)
        let series = Present([.. pair.Zip([Ink.Blue, Ink.Orange], [Ink.Sky, Ink.Gold]).SelectMany(each => (Series[])
        [
            Line(fit.Best, each.First, $"{each.First.Symbol} fitted", point => point.Fitted, each.Second) with { InLegend = false },
            .. Measured(fit, each.First, each.First.Symbol, each.Second),
            .. fit.Saturated is { } wet ? Measured(wet, each.First, $"{each.First.Symbol} saturated", each.Third) : [],
        ])])
        where series.Length > 0
        let what = pair[0].Unit == "GPa" ? "Moduli" : "Velocities"
        select new Chart($"{fit.Title} {what}", what, Pressure, $"{pair[0].Symbol} and {pair[1].Label}", series);

    public static IEnumerable<Chart> Residuals(LabFit fit)
    {
        Series[] Of(LabFit model, string which)
        {
            Series Each(string name, Ink ink, Func<LabPoint, double?> residual) =>
                Against(model.Points.Where(point => !point.Excluded), name + which, point => 100 * residual(point)) with
                {
                    Ink = ink,
                    Hollow = !ReferenceEquals(model, fit.Best),
                };
            return [Each("K", Ink.Blue, point => point.BulkResidual), Each("G", Ink.Orange, point => point.ShearResidual)];
        }
        Series[] all = fit.TwoClosingPressures is { } two ? [.. Of(fit, ", one closing pressure"), .. Of(two, ", two")] : Of(fit, "");
        if (Present(all) is { Length: > 0 } series)
        {
            yield return new Chart($"{fit.Title} residuals", "Residuals", Pressure, "Measured less fitted (%)", series)
            {
                Marks = [Mark.AtY("", 0) with { Ink = Ink.Grey }],
                Caption = "Scatter is noise; a trend means that the model lacks something.",
            };
        }
    }

    public static Series[] Present(Series[] all) => [.. all.Where(series => series.Y.Any(double.IsFinite))];

    /// <summary>One value of each point against its pressure.</summary>
    public static Series Against(IEnumerable<LabPoint> points, string name, Func<LabPoint, double?> value) =>
        Series.Points(name, points.Select(point => point.PressureMpa), points.Select(point => value(point) ?? double.NaN));

    private static Series[] Models(LabFit fit, Property property) => fit.TwoClosingPressures is { } two
        ?
        [
            Line(fit, property, "One closing pressure", point => point.Fitted, Ink.Sky),
            Line(two, property, "Two closing pressures", point => point.Fitted, Ink.Blue),
        ]
        : [Line(fit, property, "Shapiro's model", point => point.Fitted, Ink.Blue)];

    private static Series[] Measured(LabFit fit, Property property, string name, Ink ink)
    {
        var byFlag = fit.Points.ToLookup(point => point.Flag is not null);
        Series Of(string label, bool flagged) =>
            Against(byFlag[flagged], label, point => property.Of(point.Measured)) with { Ink = ink, Hollow = flagged };
        return Present([Of(name, flagged: false), Of($"{name}, flagged", flagged: true)]);
    }

    private static Series Line(LabFit fit, Property property, string name, Func<LabPoint, ElasticValues?> values, Ink ink)
    {
        // Without a fit there is no curve, but there may still be a prediction at each measured pressure.
        var points = (fit.Curve.Count > 0 ? fit.Curve : fit.Points).OrderBy(point => point.PressureMpa);
        var series = Against(points, name, point => property.Of(values(point)));
        return series with { Kind = SeriesKind.Line, Ink = ink, Dotted = fit.Curve.Count == 0 };
    }

    private static Series Law(LabFit fit, Property property)
    {
        var (from, to) = (fit.Points.Min(point => point.PressureMpa), fit.Points.Max(point => point.PressureMpa));
        var law = Series.Curve("Empirical law", from, to, pressure => property.Law(fit)?.VelocityKmS(pressure) ?? double.NaN);
        return law with { Ink = Ink.Black, Dashed = true };
    }

    private sealed record Property(
        string Symbol, string Name, string Unit, Func<ElasticValues?, double?> Of, Func<LabFit, VelocityLaw?> Law)
    {
        public string Label => $"{Symbol} ({Unit})";
    }
}
