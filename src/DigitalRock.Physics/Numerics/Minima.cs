using MathNet.Numerics;

namespace DigitalRock.Physics;

/// <summary>Finds the least misfit in one unknown.</summary>
internal static class Minima
{
    private const int Steps = 12;
    private const double Accuracy = 2e-5;

    /// <summary>
    /// The positive value between two ends, or at one of them, with the least misfit. A misfit has no slope wherever its model has
    /// collapsed, so a grid is narrowed around its best point.
    /// </summary>
    public static (double At, double Misfit) Positive(double low, double high, Func<double, double> misfit)
    {
        (double At, double Misfit) Best(IEnumerable<double> values) =>
            values.Select(value => Math.Clamp(value, low, high)).Select(value => (value, misfit(value))).MinBy(tried => tried.Item2);
        var best = Best([low, .. Generate.LogSpaced(Steps + 1, Math.Log10(low), Math.Log10(high))[1..^1], high]);
        for (double step = Math.Log(high / low) / Steps / 2; step > Accuracy; step /= 2)
        {
            if (Best([best.At * Math.Exp(-step), best.At * Math.Exp(step)]) is var near && near.Misfit < best.Misfit)
                best = near;
        }
        return best;
    }
}
