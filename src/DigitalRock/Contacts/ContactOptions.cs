using System.Globalization;

namespace DigitalRock.Contacts;

/// <summary>How stiff the grain contacts are: given, fitted to the lab, or as an earlier fit found. By default grains are welded.</summary>
internal sealed record ContactOptions
{
    /// <summary>The share of the grain's moduli that voxels on contacts get.</summary>
    public double? Ratio { get; init; }

    public FitTarget Target { get; init; }

    public bool Fits => Target != FitTarget.None;

    public bool IsCalibrated => Fits || From is not null;

    /// <summary>A saved calibration, or its folder.</summary>
    public string? From { get; init; }

    public double? AtPressureMpa { get; init; }

    /// <summary>The principal stresses along x, y and z; null under a pressure.</summary>
    public IReadOnlyList<double>? StressMpa { get; init; }

    /// <summary>The pressure that is asked for, or the mean of the stresses.</summary>
    public double? MeanPressureMpa => StressMpa is null ? AtPressureMpa : Math.Clamp(StressMpa.Average(), StressMpa.Min(), StressMpa.Max());

    public bool IsWelded => Ratio is null && !IsCalibrated;

    /// <summary>The ratio, if there are contacts, for a command that does not solve and so cannot calibrate.</summary>
    public double? GivenRatio => IsCalibrated
        ? throw new InputException("Only upscale calibrates contacts. Give the ratio that it printed, as in --contacts 0.2.")
        : Ratio;

    /// <summary>Reads the text of <c>--stress</c>.</summary>
    public static double[] ParseStress(string text)
    {
        double[] stress = [.. text.Split(',')
            .Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double mpa) ? mpa : double.NaN)];
        return stress.Length != 3 || !stress.All(double.IsFinite)
            ? throw new InputException($"stress is the three principal stresses along x, y and z in MPa, such as 10,10,30; not '{text}'.")
            : stress.Min() < 0
            ? throw new InputException($"A stress of {Show.Short(stress.Min())} MPa is tension, which opens contacts, and no calibration under "
                + "pressure tells how far. Compression is positive, as in --stress 10,10,30.")
            : stress;
    }

    /// <summary>Reads the text of <c>--contacts</c>.</summary>
    public static ContactOptions Parse(string? text) =>
        text is null ? new()
        : text.Equals("fit", StringComparison.OrdinalIgnoreCase) ? new() { Target = FitTarget.Vp }
        : text.Replace('_', '-').Equals("fit-both", StringComparison.OrdinalIgnoreCase) ? new() { Target = FitTarget.Both }
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double ratio) && ratio is >= Softness.LeastRatio and <= 1
            ? new() { Ratio = ratio }
            : throw new InputException(
            $"contacts is a ratio from {Show.Short(Softness.LeastRatio)} to 1, such as 0.2, or fit, or fit-both; not '{text}'."
                + (text.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? " Give a saved calibration to --contacts-from." : ""));
}
