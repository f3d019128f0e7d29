using DigitalRock.Charts;
using DigitalRock.Physics;
using DigitalRock.Reports;
using DigitalRock.Uncertainty;
using MathNet.Numerics.LinearRegression;

namespace DigitalRock.Studies;

/// <summary>How much the porosity and the moduli depend on the threshold.</summary>
/// <param name="greys">The values to try for the first threshold; none for five around the job's own.</param>
internal sealed class ThresholdStudy(IReadOnlyList<double> greys) : Study
{
    private static readonly double[] SharesOfContrast = [-0.2, -0.1, 0, 0.1, 0.2];

    public override string Name => "threshold";

    public override string Title => "Sensitivity to the threshold";

    public override IEnumerable<string> Flags => greys.Count == 0 ? [] : [$"--thresholds {Baseline.Greys(greys)}"];

    protected override Job Adapted(Job job) => job with { Subvoxel = job.Subvoxel ?? false };

    protected override IReadOnlyList<Job> Plan(Baseline baseline)
    {
        var own = baseline.Summary.Thresholds;
        if (baseline.Summary.Content != VoxelContent.Grey)
            throw new InputException(
                "The scan is already labelled, so it has no threshold to vary. Give the greyscale scan, or add --content grey.");
        if (own.Count == 0)
            throw new InputException("The scan shows one phase, so it has no threshold to vary. Give one to start from with --threshold.");
        var tried = greys.Count > 0
            ? greys.Order().Select(grey => (double[])[grey, .. own.Skip(1)])
            : SharesOfContrast.Select(share => ThresholdShift.By(share, own, baseline.Histogram));
        Job[] jobs = [.. tried.Select(Baseline.Greys).Distinct().Select(text => baseline.Job with { Threshold = text })];
        foreach (var job in jobs)
            _ = job.ToThresholdRule()!.Find(baseline.Histogram); // Refuses a grey that the scan does not have, before any solve.
        return jobs.Length >= 2
            ? jobs
            : throw new InputException("A study needs two different thresholds or more, as in --thresholds 90,100,110.");
    }

    protected override Conclusion Conclude(Baseline baseline, IReadOnlyList<UpscaleResult> runs)
    {
        var (porosity, bulk, shear) = Scatter.Of(runs);
        double Slope(Modulus modulus) => porosity.Min == porosity.Max ? double.NaN
            : SimpleRegression.Fit([.. runs.Select(run => run.Porosity)], Values(runs, modulus)).B;
        var (bulkSlope, shearSlope) = (Slope(Modulus.Bulk), Slope(Modulus.Shear));

        string summary = $"Thresholds from {Show.Brief(runs[0].Thresholds[0])} to {Show.Brief(runs[^1].Thresholds[0])} give "
            + $"porosities from {porosity.Range(100)}%, K from {bulk.Range()} GPa and G from {shear.Range()} GPa.";
        if (baseline.Job is { Subvoxel: true, Whole.Ends: not null })
            summary += " With --subvoxel, thresholds only tell the minerals apart: leave it out to see what they do to the segmented scan.";
        else if (!double.IsNaN(bulkSlope))
        {
            summary += $" Each further percent of porosity changes K by {Show.Number(bulkSlope / 100, 2)} GPa "
                + $"and G by {Show.Number(shearSlope / 100, 2)} GPa.";
        }
        return new Conclusion(summary,
            new
            {
                Threshold = baseline.Summary.Thresholds[0],
                Porosity = porosity,
                BulkModulusGpa = bulk,
                ShearModulusGpa = shear,
                BulkSlopeGpa = bulkSlope,
                ShearSlopeGpa = shearSlope,
            },
            [
                new("Bulk modulus K", bulk.Range(), "GPa"),
                new("Shear modulus G", shear.Range(), "GPa"),
                new("Porosity", porosity.Range(100), "%"),
            ],
            [.. Charts(baseline, runs)]);
    }

    private static double[] Values(IReadOnlyList<UpscaleResult> runs, Modulus modulus) =>
        [.. runs.Select(run => modulus.Of(run.StiffnessGpa.Voigt))];

    private static IEnumerable<Chart> Charts(Baseline baseline, IReadOnlyList<UpscaleResult> runs)
    {
        double[] tried = [.. runs.Select(run => run.Thresholds[0])], porosities = [.. runs.Select(run => 100 * run.Porosity)];
        double own = baseline.Summary.Thresholds[0];
        Mark[] marks = [Mark.AtX($"The job's threshold, {Show.Brief(own)}", own)];
        Series[] Moduli(double[] x) =>
            [.. Modulus.Both.Select(modulus => Series.Line(modulus.Symbol, x, Values(runs, modulus)) with { Dotted = true })];
        Series[] porosity = [Series.Line("Porosity", tried, porosities) with { Dotted = true }];

        yield return new("moduli against threshold", "Moduli", "Threshold", "K and G (GPa)", Moduli(tried)) { Marks = marks };
        yield return new("porosity against threshold", "Porosity", "Threshold", "Porosity (%)", porosity) { Marks = marks };
        yield return new("moduli against porosity", "Moduli against porosity", "Porosity (%)", "K and G (GPa)", Moduli(porosities))
        {
            Caption = "If the plug's porosity was measured, read its moduli here, or run with --threshold porosity=P.",
        };
        var histogram = ScanSection.HistogramChart(baseline.Histogram, tried);
        yield return histogram with { Marks = [.. histogram.Marks.Select(mark => mark with { Name = "Thresholds tried" })] };
    }
}
