using System.Globalization;
using DigitalRock.Segmenting;
using static System.FormattableString;

namespace DigitalRock.Resolution;

/// <summary>Which scans are corrected for their resolution.</summary>
internal enum Correcting
{
    /// <summary>None: the labels are solved as they are.</summary>
    Never,

    /// <summary>Greys, in one solve.</summary>
    Greys,

    /// <summary>Labels too, and the plain answer is given beside the corrected one.</summary>
    Always,
}

/// <summary>Whether to correct for the resolution, and what is known of the rock beyond its scan.</summary>
/// <param name="TotalPorosity">Its measured porosity, with the pores that the scan does not resolve.</param>
/// <param name="PureGreys">The grey of each class without partial volumes, from the pore's up; found in the scan if null.</param>
internal sealed record SubvoxelOptions(double? TotalPorosity = null, IReadOnlyList<double>? PureGreys = null)
{
    public Correcting When { get; init; }

    /// <summary>Where the voxels are a part of a larger scan, what was found in that. The measured porosity is that of the whole.</summary>
    public WholeScan? Whole { get; init; }

    public static InputException LessThanMaterialsHold(double total, double held) =>
        new(Invariant($"--total-porosity {total} is less than the {held:0.###} that the porous materials hold. Check both."));

    public static SubvoxelOptions Parse(double? totalPorosity, string? pureGreys)
    {
        if (totalPorosity is <= 0 or >= 1)
        {
            throw new InputException(Invariant($"--total-porosity lies between 0 and 1, and {totalPorosity} does not.")
                + (totalPorosity is >= 1 and < 100 ? Invariant($" Write {totalPorosity}% as {totalPorosity / 100:G6}.") : ""));
        }
        double[]? greys = pureGreys?.Split(',')
            .Select(text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double grey) ? grey : double.NaN).ToArray();
        return greys is null || (greys.Length > 1 && greys.All(double.IsFinite) && greys.Zip(greys[1..]).All(pair => pair.First < pair.Second))
            ? new(totalPorosity, greys)
            : throw new InputException($"--pure-greys lists the grey of the pore and of each mineral, rising, as in 40,180; not '{pureGreys}'.");
    }
}
