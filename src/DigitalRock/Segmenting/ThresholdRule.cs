using System.Globalization;
using DigitalRock.Imaging;
using static System.FormattableString;

namespace DigitalRock;

/// <summary>A way of choosing thresholds: Otsu's unless it gives greys, a porosity or the valley.</summary>
public sealed record ThresholdRule
{
    internal const int MostClasses = 16;

    internal ThresholdRule(int classes) => Classes = classes;

    internal int Classes { get; }

    internal IReadOnlyList<double>? Greys { get; init; }

    internal double? Porosity { get; init; }

    internal bool Valley { get; init; }

    /// <summary>Whether the histogram's shape alone decides.</summary>
    internal bool IsAutomatic => Greys is null && Porosity is null;

    /// <summary>Otsu's thresholds, between so many classes.</summary>
    public static ThresholdRule ByOtsu(int classes = 2) => Parse(null, classes);

    /// <summary>The brightest grey of each class but the last, rising.</summary>
    public static ThresholdRule AtGreys(params double[] greys) => Parse(string.Join(',', greys.Select(grey => Invariant($"{grey}"))), null);

    /// <summary>The threshold that leaves this share of the voxels as pore.</summary>
    public static ThresholdRule ForPorosity(double porosity) => Parse(Invariant($"porosity={porosity}"), null);

    /// <summary>Whether a threshold is <c>auto</c>, which is no rule: the phases are then found by their flat voxels.</summary>
    internal static bool IsAuto(string? threshold, int? classes) => (threshold?.Trim().ToUpperInvariant(), classes) switch
    {
        (null or "AUTO", null) => true,
        ("AUTO", _) => throw new InputException("--threshold auto finds how many phases there are. Leave out --classes, or use --threshold otsu."),
        _ => false,
    };

    internal static ThresholdRule Parse(string? threshold, int? classes)
    {
        var rule = new ThresholdRule(classes ?? 2);
        if (rule.Classes is < 2 or > MostClasses)
            throw new InputException($"--classes is from 2 to {MostClasses}, not {rule.Classes}.");
        string text = threshold?.Trim() ?? "otsu";
        return text.ToLowerInvariant().Split(['=', ':'], StringSplitOptions.TrimEntries) switch
        {
            ["otsu"] => rule,
            ["valley"] => rule with { Valley = true },
            ["porosity", var share] => rule with { Porosity = ParsePorosity(share) },
            _ => OfGreys(text, classes),
        };
    }

    /// <param name="histogram">The greys.</param>
    /// <param name="rock">The same without any bright phase. Two classes are pore and grain, so they are found in this.</param>
    /// <param name="spacing">The step between the greys that were stored.</param>
    internal IReadOnlyList<double> Find(Histogram histogram, Histogram? rock = null, double spacing = 0)
    {
        if (Greys is not null)
        {
            var (min, max, _) = histogram.Range;
            return Greys.All(grey => grey >= min && grey < max) ? Greys : throw new InputException(
                Invariant($"--threshold {string.Join(',', Greys.Select(grey => Invariant($"{grey}")))} leaves a class empty: ") +
                Invariant($"the values run from {min:G6} to {max:G6}. Give a threshold between them, or leave it out."));
        }
        var parted = Classes == 2 ? rock ?? histogram : histogram;
        double[] found = Valley ? new Peaks(parted, spacing).Valleys(Classes) : Otsu.Thresholds(parted, Classes);
        if (Porosity is { } porosity)
        {
            found[0] = Thresholds.Matching(histogram, porosity);
            if (Classes > 2 && found[0] >= found[1])
                throw new InputException(
                    Invariant($"A porosity of {porosity} takes in all of the second class. Lower --classes."));
        }
        return found;
    }

    private static ThresholdRule OfGreys(string text, int? classes)
    {
        double[] greys = [.. text.Split(',').Select(Number)];
        if (!greys.All(double.IsFinite))
            throw new InputException(
                $"--threshold is auto, otsu, valley, porosity=0.2, or grey values such as 90 or 90,140; not '{text}'.");
        if (greys.Length >= MostClasses || greys.Zip(greys.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw new InputException(
                $"--threshold {text} must list at most {MostClasses - 1} rising values. Write decimals with a point.");
        if (classes is not null && classes != greys.Length + 1)
            throw new InputException($"--threshold {text} makes {greys.Length + 1} classes, not {classes}. Leave out --classes.");
        return new ThresholdRule(greys.Length + 1) { Greys = greys };
    }

    private static double ParsePorosity(string text) =>
        (text.EndsWith('%') ? Number(text[..^1]) / 100 : Number(text)) is var share and > 0 and < 1
            ? share
            : throw new InputException(
                $"A porosity lies between 0 and 1, and '{text}' does not. Write porosity=0.21 or porosity=21%.");

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
}
