using MathNet.Numerics.LinearAlgebra;

namespace DigitalRock.Physics;

/// <summary>
/// Parts a porosity measured under pressure into a stiff line and a soft exponential, φ = c₀ + c₁P + a·exp(−P/P_c). The line is drawn
/// through the highest pressures alone, less what the exponential still holds there; the exponential is fitted to what the line leaves.
/// </summary>
internal sealed class PorosityFit
{
    private readonly Vector<double> pressures, porosities;

    // Both are linear in the porosities: the first gives c₀ and c₁ of the line, and the second what that line leaves.
    private readonly Matrix<double> toLine, lessLine;

    /// <param name="pressuresMpa">Five or more for a soft porosity, distinct and rising.</param>
    /// <param name="porosities">The total porosity at each.</param>
    /// <param name="firstStiff">The index from which they give the line.</param>
    public PorosityFit(double[] pressuresMpa, double[] porosities, int firstStiff)
    {
        int count = pressuresMpa.Length;
        (pressures, this.porosities) = (Vector<double>.Build.Dense(pressuresMpa), Vector<double>.Build.Dense(porosities));
        var line = Matrix<double>.Build.Dense(count, 2, (i, term) => term == 0 ? 1 : pressuresMpa[i]);
        toLine = LeftInverse(line.MapIndexed((i, _, value) => i < firstStiff ? 0 : value));
        lessLine = Matrix<double>.Build.DenseIdentity(count) - (line * toLine);

        double[] grid = DecayFit.LogLengths(pressuresMpa);
        int best = Enumerable.Range(0, grid.Length).MinBy(i => Solve(grid[i]).Residuals.L2Norm());
        double root = Roots.Between(grid[Math.Max(best - 1, 0)], grid[Math.Min(best + 1, grid.Length - 1)], Descent);
        var (closing, soft, shape, _) = Solve(double.IsNaN(root) ? grid[best] : root);

        // To first order, a and P_c move with the porosities by the gain, and the line by the rest, which they leave.
        var gain = LeftInverse(lessLine * shape) * lessLine;
        var rest = Matrix<double>.Build.DenseIdentity(count) - (shape * gain);
        Freedom = count - 4;
        Scatter = Freedom > 0 ? LeastResiduals(line, closing).L2Norm() / Math.Sqrt(Freedom) : double.NaN;
        SoftPorosity = (soft, Scatter * gain.Row(0).L2Norm());
        ClosingPressureMpa = (closing, Scatter * gain.Row(1).L2Norm());

        Failure = FailureOf(isAtLimit: double.IsNaN(root), pressuresMpa[firstStiff]);
        var stiff = toLine * (Failure is null ? this.porosities - (soft * shape.Column(0)) : this.porosities);
        StiffPorosity = (stiff[0], Scatter * (Failure is null ? toLine * rest : toLine).Row(0).L2Norm());
        StiffSlopePerMpa = stiff[1];
    }

    /// <summary>Why there is no soft porosity; null if there is. Without one, the line goes through the porosities as they are.</summary>
    public string? Failure { get; }

    /// <summary>a, and its standard error.</summary>
    public (double Value, double Error) SoftPorosity { get; }

    public (double Value, double Error) ClosingPressureMpa { get; }

    /// <summary>c₀, the line at zero pressure.</summary>
    public (double Value, double Error) StiffPorosity { get; }

    public double StiffSlopePerMpa { get; }

    /// <summary>The standard deviation of one porosity; NaN if there are too few to tell.</summary>
    public double Scatter { get; }

    public int Freedom { get; }

    /// <summary>Whether zero pressure is further from the measured range than that is wide, so that no value there is known.</summary>
    public bool IsFarFromZero => pressures[0] > pressures.Maximum() - pressures[0];

    public double StiffAt(double pressureMpa) => StiffPorosity.Value + (StiffSlopePerMpa * pressureMpa);

    public double SoftAt(double pressureMpa) => SoftPorosity.Value * Math.Exp(-pressureMpa / ClosingPressureMpa.Value);

    private static Matrix<double> LeftInverse(Matrix<double> design) => design.TransposeThisAndMultiply(design).Inverse() * design.Transpose();

    // What no choice of the four parameters takes up is independent of their errors, as Student's t requires. The fit's own residuals are not.
    private Vector<double> LeastResiduals(Matrix<double> line, double closing)
    {
        var open = (-pressures / closing).PointwiseExp();
        var basis = line.Append(Matrix<double>.Build.DenseOfColumnVectors(open, open.PointwiseMultiply(pressures))).QR().Q;
        return porosities - (basis * basis.TransposeThisAndMultiply(porosities));
    }

    private string? FailureOf(bool isAtLimit, double stiffFromMpa)
    {
        double first = pressures[0];
        if (Freedom < 1)
            return "it needs 5 pressures or more";
        if (IsFarFromZero)
            return "it would be extrapolated to zero pressure over more than the whole measured range; measure at lower pressures";
        // Even a linear strain leaves a trace of curvature in the porosity, which must not pass for soft pores.
        var left = lessLine * porosities;
        if (!(left[0] > Math.Max(2 * Scatter * lessLine.Row(0).L2Norm(), 0.01 * (porosities.Maximum() - porosities.Minimum()))))
            return "the porosity shows none that closes with pressure";
        return TrustedPressures.ToLimit(stiffFromMpa - first, ClosingPressureMpa.Value)
            ?? TrustedPressures.ToZero(first, ClosingPressureMpa.Value)
            ?? (!isAtLimit && SoftPorosity.Value > 2 * SoftPorosity.Error ? null : "too few pressures lie where the porosity bends, for its scatter");
    }

    // The shape's columns are the exponential's derivatives along a and along P_c.
    private (double Closing, double Soft, Matrix<double> Shape, Vector<double> Residuals) Solve(double logClosing)
    {
        double closing = Math.Exp(logClosing);
        var open = (-pressures / closing).PointwiseExp();
        var (measured, modelled) = (lessLine * porosities, lessLine * open);
        double soft = measured * modelled / (modelled * modelled);
        var shape = Matrix<double>.Build.DenseOfColumnVectors(open, soft / (closing * closing) * open.PointwiseMultiply(pressures));
        return (closing, soft, shape, measured - (soft * modelled));
    }

    private double Descent(double logClosing)
    {
        var (closing, _, shape, residuals) = Solve(logClosing);
        var along = lessLine * shape.Column(1);
        return residuals * along / (along * along) / closing is var step && double.IsFinite(step) ? step : 0;
    }
}

/// <summary>The porosity of a dry, jacketed sample from its strain under hydrostatic pressure.</summary>
public static class StrainPorosity
{
    /// <summary>φ = 1 − ((1 − φ₀) − P/K_grain)/(1 + ε). The grains carry P/(1 − φ₀), so (1 − φ₀) does not multiply their term.</summary>
    /// <param name="initialPorosity">φ₀, at zero pressure.</param>
    /// <param name="volumetricStrain">ε, negative in compression; three times the axial strain of an isotropic rock.</param>
    /// <param name="pressureMpa">The confining pressure P.</param>
    /// <param name="grainGpa">Bulk modulus of the grains.</param>
    public static double Total(double initialPorosity, double volumetricStrain, double pressureMpa, double grainGpa) =>
        1 - ((1 - initialPorosity - (pressureMpa / (1000 * grainGpa))) / (1 + volumetricStrain));

    /// <summary>The volumetric strain at which <see cref="Total"/> gives a porosity.</summary>
    internal static double Strain(double initialPorosity, double porosity, double pressureMpa, double grainGpa) =>
        ((1 - initialPorosity - (pressureMpa / (1000 * grainGpa))) / (1 - porosity)) - 1;
}
