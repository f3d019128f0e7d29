using MathNet.Numerics.Statistics;

namespace DigitalRock.Models;

/// <summary>How predicted velocities miss measured ones, as predicted over measured, less one. Null for a wave that was not measured.</summary>
/// <param name="Rows">The rows that have a prediction, no flag, and either velocity.</param>
/// <param name="VpBias">The mean miss of Vp.</param>
/// <param name="VpRms">Its root mean square.</param>
/// <param name="VsBias">The mean miss of Vs.</param>
/// <param name="VsRms">Its root mean square.</param>
internal sealed record SonicMisfit(int Rows, double VpBias, double VpRms, double VsBias, double VsRms);

/// <summary>The velocities that were measured at the rows of a run of <see cref="TrendModel"/>.</summary>
internal sealed class Sonic(ModelResult result)
{
    /// <summary>Vp and Vs, with NaN for what is missing or unphysical.</summary>
    public double[][] Waves { get; } = [.. new[] { TrendModel.LoggedVp, TrendModel.LoggedVs }.Select(wave =>
        result.ValuesOf(wave).Select(speed => speed > 0 && Measure.Vp.Allows(speed) ? speed : double.NaN).ToArray())];

    /// <summary>The rows at which a prediction can be judged.</summary>
    public int[] Rows => field ??=
        [.. Enumerable.Range(0, result.RowCount).Where(row => result.Flags![row] is null && Waves.Any(wave => double.IsFinite(wave[row])))];

    /// <summary>The misses of Vp and of Vs, given the outputs of each row.</summary>
    public double[][] Misses(int[] rows, Func<int, double[]> outputs)
    {
        double[][] predicted = Array.ConvertAll(rows, outputs.Invoke);
        return [.. Waves.Select((wave, i) => rows.Select((row, at) => (predicted[at][i] / wave[row]) - 1).Where(double.IsFinite).ToArray())];
    }

    /// <summary>Null without rows.</summary>
    public SonicMisfit? Misfit(int[] rows, ModelResult prediction) =>
        rows.Length > 0 && Misses(rows, row => [prediction.Outputs[0].Numbers[row], prediction.Outputs[1].Numbers[row]]) is [var vp, var vs]
            ? new(rows.Length, vp.Mean(), vp.RootMeanSquare(), vs.Mean(), vs.RootMeanSquare())
            : null;
}
