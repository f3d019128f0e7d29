using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace DigitalRock.Physics;

/// <summary>Fits <see cref="SoftPorosityModel"/> to K and G together, with one exponent, and judges whether the data support it.</summary>
internal sealed class SoftPorosityFit
{
    private const double Confidence = 0.975;

    // Moduli that change by less than this are constant to any instrument.
    private const double LeastChange = 1e-4;

    // Velocities repeat to about half a percent, so a smaller misfit than this demands nothing more of the model.
    private const double LeastMisfit = 0.005, FalseAlarms = 0.005;
    private const int MostRowsForTwo = 500;

    private readonly DecayFit fit;
    private readonly double[] pressures;

    private SoftPorosityFit(DecayFit fit, double[] pressures) => (this.fit, this.pressures) = (fit, pressures);

    public SoftPorosityModel Model => ModelOf(fit.Curves);

    public double Freedom => fit.Freedom;

    /// <summary>The root mean square of the relative residuals in K and G.</summary>
    public double Misfit => Math.Sqrt(fit.SumOfSquares / (2 * pressures.Length));

    /// <summary>Why the values at zero pressure are not known; null if they are.</summary>
    public string? FarFromZero => TrustedPressures.ToZero(pressures.Min(), Model.ClosingPressureMpa);

    /// <summary>Why the values with the soft pores closed are not known; null if they are.</summary>
    public string? FarFromLimit =>
        TrustedPressures.ToLimit(pressures.Max() - pressures.Min(), Math.Max(Model.ClosingPressureMpa, Model.Second.ClosingPressureMpa));

    /// <summary>The fit, or the reason why there is none.</summary>
    public static (SoftPorosityFit? Fit, string? Failure) Of(double[] pressuresMpa, Moduli[] moduli, bool linearTerm)
    {
        int terms = Terms(linearTerm), pressures = pressuresMpa.Distinct().Count();
        if (pressures < terms + 3)
            return (null, $"it needs moduli at {terms + 3} pressures or more, and there are {pressures}");
        var fit = new DecayFit(pressuresMpa, Compliances(moduli), terms);
        string? failure = FailureOf(fit, pressuresMpa, moduli);
        return (failure is null ? new SoftPorosityFit(fit, pressuresMpa) : null, failure);
    }

    /// <summary>
    /// The fit with two closing pressures, if the data demand it: it halves the squared residuals and passes an F test, and each set of pores
    /// adds compliance and closes within the measured range.
    /// </summary>
    public static SoftPorosityFit? WithTwoClosingPressures(double[] pressuresMpa, Moduli[] moduli, bool linearTerm)
    {
        const int added = 3;
        // The rows of a rig's record are not independent, and this search is slow on all of them.
        int terms = Terms(linearTerm), stride = (moduli.Length + MostRowsForTwo - 1) / MostRowsForTwo;
        (pressuresMpa, moduli) = ([.. pressuresMpa.Where((_, i) => i % stride == 0)], [.. moduli.Where((_, i) => i % stride == 0)]);
        if (pressuresMpa.Distinct().Count() < terms + 5)
            return null;
        var one = new SoftPorosityFit(new DecayFit(pressuresMpa, Compliances(moduli), terms), pressuresMpa);
        if (one.Misfit < LeastMisfit)
            return null;
        var two = new SoftPorosityFit(new DecayFit(pressuresMpa, Compliances(moduli), terms, decays: 2), pressuresMpa);
        double ratio = ((one.fit.SumOfSquares / two.fit.SumOfSquares) - 1) * two.fit.SpareValues / added;
        bool isDemanded = ratio > FisherSnedecor.InvCDF(added, two.fit.SpareValues, 1 - FalseAlarms)
            && two.fit.SumOfSquares < one.fit.SumOfSquares / 2 && !two.fit.IsAtLimit && two.FarFromLimit is null
            && two.fit.Curves.All(curve => curve is { Constant: > 0, Amplitude: > 0, SecondAmplitude: > 0 });
        bool Stands(Func<SoftPorosityModel, double> parameter) => two.Estimate(parameter) is var (value, error) && value > error;
        return isDemanded && Stands(model => model.ClosingPressureMpa) && Stands(model => model.Second.ClosingPressureMpa) ? two : null;
    }

    /// <summary>The indices of the measurements that the others contradict, and of those that only the model cannot follow.</summary>
    public static (int[] Outliers, int[] Misfits) OutliersAmong(double[] pressuresMpa, Moduli[] moduli, bool linearTerm) =>
        Outliers.Among(pressuresMpa, Compliances(moduli), Terms(linearTerm));

    /// <summary>A parameter of the model, and its standard error.</summary>
    public (double Value, double Error) Estimate(Func<SoftPorosityModel, double> parameter) =>
        fit.Estimate(curves => parameter(ModelOf(curves)));

    private static string? FailureOf(DecayFit fit, double[] pressures, Moduli[] moduli)
    {
        double critical = StudentT.InvCDF(0, 1, fit.SpareValues, Confidence);
        double low = pressures.Min(), high = pressures.Max();
        var rise = fit.Estimate(curves => curves.Sum(curve => (curve.At(low) / curve.At(high)) - 1));
        if (!(rise.Value > LeastChange) || rise.Value < critical * rise.Error)
            return "the moduli do not rise with pressure";

        double line = StraightLineSquares(pressures, moduli, m => m.BulkGpa)
            + StraightLineSquares(pressures, moduli, m => m.ShearGpa);
        bool beatsLine = line - fit.SumOfSquares > critical * critical * fit.SumOfSquares / fit.SpareValues;
        bool hasLimit = fit.Curves.All(curve => curve.Constant > 0) && fit.Curves.Any(curve => curve.Amplitude > 0);
        var length = fit.Estimate(curves => curves[0].Length);
        bool bendsInRange = length.Value + (critical * length.Error) < high - low;
        if (!(beatsLine || bendsInRange) || !hasLimit || (fit.IsAtLimit && length.Value > high - low))
            return "the moduli show no curvature towards a limit, beyond their scatter; measure over a wider range of pressure";
        return !fit.IsAtLimit && length.Value > length.Error
            ? null
            : "too few pressures lie where the moduli bend; measure at more of the low ones";
    }

    private static int Terms(bool linearTerm) => linearTerm ? 2 : 1;

    private static double[][] Compliances(Moduli[] moduli) =>
        [[.. moduli.Select(m => 1 / m.BulkGpa)], [.. moduli.Select(m => 1 / m.ShearGpa)]];

    private static SoftPorosityModel ModelOf(Decay[] curves) =>
        new(new Moduli(1 / curves[0].Constant, 1 / curves[1].Constant), curves[0].Amplitude, curves[1].Amplitude, curves[0].Length)
        {
            BulkSlopePerGpaMpa = curves[0].Slope,
            ShearSlopePerGpaMpa = curves[1].Slope,
            Second = new(curves[0].SecondAmplitude, curves[1].SecondAmplitude, curves[0].SecondLength),
        };

    // A modulus that rises in a straight line has a curved reciprocal, which an exponential would take for closing pores.
    private static double StraightLineSquares(double[] pressures, Moduli[] moduli, Func<Moduli, double> modulus)
    {
        double[] values = [.. moduli.Select(modulus)];
        var line = Fit.LineFunc(pressures, values);
        return pressures.Zip(values, (pressure, value) => Math.Pow((line(pressure) / value) - 1, 2)).Sum();
    }
}
