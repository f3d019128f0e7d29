using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Physics;

/// <summary>
/// The cracks that make a shale sensitive to stress (Pervukhina, Gurevich, Golodoniuc and Dewhurst 2011). They do not interact,
/// their normals are spread as 1 + η cos²θ about the bedding's, and their area falls as exp(−P/P_c). Tested up to about 60 MPa.
/// </summary>
/// <param name="AmplitudePerGpa">
/// s_n·B_T: crack area per volume at zero stress, over 1 + η/3, times a crack's tangential compliance.
/// </param>
/// <param name="ComplianceRatio">B, a crack's normal over its tangential compliance, from 0 to 2.</param>
/// <param name="Alignment">η: 0 for random cracks, large for cracks along the bedding.</param>
/// <param name="ClosingPressureMpa">P_c.</param>
public readonly record struct ShaleCracks(
    double AmplitudePerGpa, double ComplianceRatio, double Alignment, double ClosingPressureMpa)
{
    /// <summary>What the cracks add to the compliance of the closed rock.</summary>
    /// <param name="pressureMpa">Effective pressure.</param>
    /// <param name="axialStressMpa">
    /// Further stress normal to the bedding. Its effect is linearised, so it must be well below P_c.
    /// </param>
    public TransverseCompliance ExcessCompliance(double pressureMpa, double axialStressMpa = 0)
    {
        double b = ComplianceRatio, eta = Alignment, open = AmplitudePerGpa * Math.Exp(-pressureMpa / ClosingPressureMpa);
        double p = open / 105, q = -axialStressMpa / ClosingPressureMpa * open / 315;
        double Term(double one, double ofEta, double ofB, double ofBoth) => one + (ofEta * eta) + (ofB * b) + (ofBoth * b * eta);
        return new(
            (p * Term(14, 4, 21, 3)) + (q * Term(12, 6, 9, 3)),
            (p * Term(14, 6, 21, 15)) + (q * Term(18, 10, 45, 35)),
            (p * Term(-7, -3, 7, 3)) + (q * Term(-9, -5, 9, 5)),
            (p * Term(42, 16, 28, 12)) + (q * Term(48, 34, 36, 20)),
            (p * Term(42, 10, 28, 4)) + (q * Term(30, 14, 12, 4)));
    }
}

/// <summary>The <see cref="ShaleCracks"/> that best explain compliances measured under several pressures.</summary>
/// <param name="Cracks">The four fitted parameters.</param>
/// <param name="Closed">
/// The compliance with all cracks shut. It is NaN for an entry that was never measured: only its change is known.
/// </param>
/// <param name="MisfitPerGpa">The root-mean-square residual.</param>
/// <param name="ScalarMisfitPerGpa">The same with B held at 1, to show what the fourth parameter gains.</param>
public sealed record ShaleCrackFit(
    ShaleCracks Cracks, TransverseCompliance Closed, double MisfitPerGpa, double ScalarMisfitPerGpa)
{
    // The search stays within these, P_c being measured in spans of the pressures. Near an end, the data do not fix P_c.
    private const double LeastClosing = 0.01, MostClosing = 20, MostAlignment = 1000;

    /// <summary>
    /// Fits by Levenberg–Marquardt, first with B = 1 and then with B free up to 2. From only three compliances, B and η can trade
    /// against each other where B is small.
    /// </summary>
    /// <param name="measurements">Effective pressures with their compliances; an entry that was not measured is NaN.</param>
    /// <exception cref="InputException">The measurements cannot determine the parameters.</exception>
    public static ShaleCrackFit FromCompliances(IEnumerable<(double PressureMpa, TransverseCompliance Compliance)> measurements)
    {
        MeasuredCompliance[] points = [.. measurements
            .SelectMany(m => m.Compliance.ToArray().Select((value, entry) => new MeasuredCompliance(m.PressureMpa, entry, value)))
            .Where(point => double.IsFinite(point.PressureMpa + point.Value))];
        int[] pressures = [.. points.DistinctBy(point => (point.Entry, point.PressureMpa)).CountBy(point => point.Entry)
            .Select(entry => entry.Value)];
        if (pressures.Count(count => count > 1) < 3 || pressures.Max() < 4)
            throw new InputException(
                "The crack parameters cannot be determined. Give at least three compliances, at four pressures or more.");

        double first = points.Min(point => point.PressureMpa), span = points.Max(point => point.PressureMpa) - first;
        var change = Centred(points, point => point.Value);

        // The closed compliances and the amplitude enter linearly. η, P_c and B are searched as sines, to stay in range.
        (ShaleCracks Cracks, Vector<double> Residuals) Try(IList<double> x)
        {
            static double Within(double angle) => (1 + Math.Sin(angle)) / 2;
            double aligned = Within(x[0]) * MostAlignment / (3 + MostAlignment);
            double closing = span * LeastClosing * Math.Pow(MostClosing / LeastClosing, Within(x[1]));
            var unit = new ShaleCracks(1, x.Count > 2 ? 2 * Within(x[2]) : 1, 3 * aligned / (1 - aligned), closing);
            var shape = Centred(points, point => unit.ExcessCompliance(point.PressureMpa - first).ToArray()[point.Entry]);
            double scale = shape * change / (shape * shape);
            return (unit with { AmplitudePerGpa = scale * Math.Exp(first / closing) }, change - (scale * shape));
        }
        double[] Minimise(params double[] start)
        {
            var objective =
                ObjectiveFunction.NonlinearModel((x, _) => Try(x).Residuals / change.L2Norm(), 0 * change, 0 * change);
            return [.. new LevenbergMarquardtMinimizer(maximumIterations: 300).FindMinimum(objective, start).MinimizingPoint];
        }
        double Misfit(double[] x) => Try(x).Residuals.L2Norm() / Math.Sqrt(points.Length);

        if (change.L2Norm() > 1e-12)
        {
            // A sine is flat at its ends, so a scalar fit that ends there cannot be the only start.
            double[] scalar = Minimise(0, 0), best = new[] { Minimise([.. scalar, 0]), Minimise(0, 0, 0) }.MinBy(Misfit)!;
            var cracks = Try(best).Cracks;
            double Closed(int entry) => points.Where(point => point.Entry == entry)
                .Select(point => point.Value - cracks.ExcessCompliance(point.PressureMpa).ToArray()[entry]).Mean();
            if (cracks.AmplitudePerGpa > 0 && cracks.ClosingPressureMpa / span is > 2 * LeastClosing and < MostClosing / 2)
                return new(cracks, new(Closed(0), Closed(1), Closed(2), Closed(3), Closed(4)), Misfit(best), Misfit(scalar));
        }
        throw new InputException(
            "The compliances do not fall and level off with pressure, so the crack parameters cannot be determined. "
            + "Measure over a wider range of pressures.");
    }

    // Each value less the mean of its own entry, which takes out the closed compliance.
    private static Vector<double> Centred(MeasuredCompliance[] points, Func<MeasuredCompliance, double> value)
    {
        var means = points.GroupBy(point => point.Entry, value).ToDictionary(entry => entry.Key, entry => entry.Average());
        return CreateVector.DenseOfEnumerable(points.Select(point => value(point) - means[point.Entry]));
    }

    private readonly record struct MeasuredCompliance(double PressureMpa, int Entry, double Value);
}
