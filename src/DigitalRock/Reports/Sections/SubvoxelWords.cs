using DigitalRock.Modelling;

namespace DigitalRock.Reports;

/// <summary>What the page and the terminal say of a correction for resolution.</summary>
internal static class SubvoxelWords
{
    /// <summary>How the moduli were corrected, how well, and from what; null if they were not.</summary>
    public static string? Of(UpscaleResult result)
    {
        if (result.Subvoxel is not { } correction)
            return null;
        bool fromGreys = correction.Method == SubvoxelMethod.PartialVolumes;
        string method = fromGreys
            ? $"Each voxel has a share of solid, between the pure greys {Greys(correction.PureGreys)}."
            : result.ResolutionRange is null ? "The labels could not be extrapolated."
            : "The labels were solved at two resolutions, and extrapolated.";
        string range = result.ResolutionRange is not var (bulk, shear) ? ""
            : $" The resolution leaves K from {BudgetSection.Range(bulk)} and G from {BudgetSection.Range(shear)} GPa"
                + (fromGreys ? ", in nine of ten scans like this one." : ".");
        string segmented = result.Segmented is not { } plain ? ""
            : $" As segmented, the scan has K {Show.Number(plain.BulkModulusGpa)} and G {Show.Number(plain.ShearModulusGpa)} GPa "
                + $"at a porosity of {Show.Fixed(100 * plain.Porosity, 1)}%.";
        return method + range + segmented;
    }

    /// <summary>What the flat voxels of a scan showed.</summary>
    public static string Of(GreySummary found) =>
        "The flat voxels show " + (found.PureGreys.Count == 1 ? "one phase, at grey" : $"{found.PureGreys.Count} phases, at the greys")
        + $" {Greys(found.PureGreys)}, with noise of {Show.Number(found.Noise, 2)}"
        + (found.BlurVoxels > 0 ? $" and a blur of {Show.Number(found.BlurVoxels, 2)} voxels." : ".")
        + (found.Corrected.Count > 0 ? $" Taken out: {string.Join("; ", found.Corrected)}." : "");

    private static string Greys(IEnumerable<double> greys) => Imaging.Wording.List([.. greys.Select(grey => Show.Number(grey, 4))]);
}
