using MathNet.Numerics.Interpolation;

namespace DigitalRock.Lab;

/// <summary>Brings Vp and Vs, or K and G, into the same readings where each was measured at pressures of its own.</summary>
internal static class WavePairing
{
    private const int FewestShared = 4;

    private static readonly Pair[] Pairs =
    [
        new("Vp", "Vs", reading => reading.VpKmS, reading => reading.VsKmS, (reading, vs) => reading with { VsKmS = vs }),
        new("K", "G", reading => reading.GivenModuli.BulkGpa, reading => reading.GivenModuli.ShearGpa,
            (reading, shear) => reading with { GivenModuli = reading.GivenModuli with { ShearGpa = shear } }),
    ];

    /// <summary>The readings of one branch, with those of the second wave joined to those of the first.</summary>
    public static Reading[] Joined(Reading[] readings, Remarks remarks) => Pairs.Aggregate(readings, (all, pair) => Joined(all, pair, remarks));

    private static Reading[] Joined(Reading[] readings, Pair pair, Remarks remarks)
    {
        bool IsFirst(Reading reading) => !double.IsNaN(pair.First(reading));
        bool IsSecond(Reading reading) => !double.IsNaN(pair.Second(reading));
        if (readings.Any(reading => IsFirst(reading) && IsSecond(reading)) || !readings.Any(IsFirst) || !readings.Any(IsSecond))
            return readings;

        var second =
            readings.Where(IsSecond).GroupBy(reading => reading.PressureMpa).ToDictionary(same => same.Key, same => same.Average(pair.Second));
        double[] first = [.. readings.Where(IsFirst).Select(reading => reading.PressureMpa).Distinct()],
            known = [.. second.Keys.Where(at => at >= 0).Order()];
        int shared = first.Count(second.ContainsKey);
        // Velocities are nearly straight against the root of the pressure, and this spline does not overshoot.
        var spline = shared == first.Length || shared >= Math.Max(FewestShared, first.Length / 2) || known.Length < 3 ? null
            : CubicSpline.InterpolatePchipSorted([.. known.Select(Math.Sqrt)], [.. known.Select(at => second[at])]);
        if (spline is not null)
            remarks.Notes.Add($"{pair.SecondName} was measured at other pressures than {pair.FirstName}, and is interpolated to those.");
        double SecondAt(double at) =>
            second.TryGetValue(at, out double value) ? value : spline is not null && at > known[0] && at < known[^1]
                ? spline.Interpolate(Math.Sqrt(at))
                : double.NaN;
        bool IsSpent(Reading reading) => IsSecond(reading)
            && (first.Contains(reading.PressureMpa)
            || (spline is not null && reading.PressureMpa > first.Min() && reading.PressureMpa < first.Max()));
        return
        [
            .. readings.Select(reading => IsFirst(reading) ? pair.With(reading, SecondAt(reading.PressureMpa))
                : IsSpent(reading) ? pair.With(reading, double.NaN) : reading).Where(reading => reading.IsMeasured),
        ];
    }

    private sealed record Pair(
        string FirstName, string SecondName, Func<Reading, double> First, Func<Reading, double> Second, Func<Reading, double, Reading> With);
}
