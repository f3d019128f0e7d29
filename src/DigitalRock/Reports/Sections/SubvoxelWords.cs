using DigitalRock.Resolution;

namespace DigitalRock.Reports;

/// <summary>What the page and the terminal say of a correction for resolution.</summary>
internal static class SubvoxelWords
{
    /// <summary>How the moduli were corrected, and from what; null if they were not.</summary>
    public static string? Of(UpscaleResult result)
    {
        if (result is not { Subvoxel: { } subvoxel, Segmented: { } plain })
            return null;
        string greys = string.Join(" and ", subvoxel.PureGreys.Select(grey => Show.Number(grey, 5)));
        string method = subvoxel.Method == SubvoxelMethod.PartialVolumes
            ? $"Each voxel has a share of solid, between the pure greys {greys}."
            : "The labels were solved at two resolutions, and extrapolated.";
        return $"{method} As segmented, the scan has K {Show.Number(plain.BulkModulusGpa)} and G {Show.Number(plain.ShearModulusGpa)} GPa "
            + $"at a porosity of {Show.Fixed(100 * plain.Porosity, 1)}%.";
    }
}
