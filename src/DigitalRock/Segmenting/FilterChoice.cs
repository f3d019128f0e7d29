using DigitalRock.Imaging;
using static System.FormattableString;

namespace DigitalRock.Segmenting;

/// <summary>From the options and a scan's noise to a filter.</summary>
internal static class FilterChoice
{
    // Noise counts up to this many times the spread of the rock's own greys. That bounds every halo before a voxel is read.
    private const double Noisiest = 2;

    public static FilterKind Kind(FilterOptions options) => options.Kind ?? FilterKind.Diffusion;

    /// <summary>Refuses options that cannot work, before long work. A strength is judged once the filter is named.</summary>
    public static void Check(FilterOptions options) => _ = options.Bin >= 1
        ? Halo(options.Kind is null ? options with { Strength = null } : options)
        : throw new InputException($"--bin is at least 1, not {options.Bin}.");

    /// <summary>The widest halo that the options' filter can have, whatever the noise.</summary>
    public static int Halo(FilterOptions options) =>
        Create(Kind(options), Given(options) ?? Strength(Kind(options), Noisiest), new NoiseLevel(1))?.Halo ?? 0;

    /// <summary>The given strength, or else the one for this noise in a scan whose greys have this standard deviation.</summary>
    public static double Strength(FilterOptions options, NoiseLevel noise, double spread)
    {
        double rock = Math.Sqrt(Math.Max((spread * spread) - (noise.Sigma * noise.Sigma), 0));
        return Given(options) ?? Strength(Kind(options), noise.Sigma > 0 ? Math.Min(noise.Sigma * noise.Coarseness / rock, Noisiest) : 0);
    }

    /// <summary>The filter, or null where it would change nothing.</summary>
    public static Filter? Create(FilterKind kind, double strength, NoiseLevel noise) => strength == 0 ? null : kind switch
    {
        // An edge is about one and a half times the difference that noise leaves between neighbours after the light blur.
        FilterKind.Diffusion when noise.Sigma > 0 =>
            new DiffusionFilter((int)strength, Edge: 0.3 * noise.Sigma * noise.Coarseness * noise.Coarseness),
        FilterKind.Nlm when noise.Sigma > 0 => new NonLocalMeansFilter(noise.Sigma, Tolerance: strength * noise.Sigma),
        FilterKind.Eps => new EdgePreservingFilter((int)strength),
        FilterKind.Median => new MedianFilter((int)strength),
        FilterKind.Gaussian => new GaussianFilter(strength),
        _ => null,
    };

    // These rules follow the strengths that misclassify the fewest voxels of synthetic rocks.
    private static double Strength(FilterKind kind, double noisiness) => kind switch
    {
        FilterKind.Diffusion => Math.Ceiling(4.5 * noisiness),
        FilterKind.Nlm => 0.6,
        FilterKind.Eps => 1,
        FilterKind.Median => noisiness < 1.9 ? 1 : 2,
        FilterKind.Gaussian => Math.Round(0.3 + (0.35 * noisiness), 2),
        _ => 0,
    };

    private static double? Given(FilterOptions options)
    {
        var (most, whole, meaning) = Kind(options) switch
        {
            FilterKind.Diffusion => (100, true, "a whole number of steps"),
            FilterKind.Eps or FilterKind.Median => (3, true, "a radius in whole voxels"),
            FilterKind.Nlm => (100, false, "a multiple of the noise"),
            FilterKind.Gaussian => (20, false, "a standard deviation in voxels"),
            _ => (0, false, ""),
        };
        if (options.Strength is not { } strength || Kind(options) == FilterKind.None)
            return null;
        return strength >= 0 && strength <= most && (!whole || double.IsInteger(strength))
            ? strength
            : throw new InputException(
                Invariant($"--filter-strength {strength} does not suit {Json.Name(Kind(options).ToString())}, ") +
                $"where it is {meaning} from 0 to {most}. Leave it out to take it from the noise.");
    }
}
