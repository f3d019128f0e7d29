using DigitalRock.Charts;

namespace DigitalRock.Reports;

/// <summary>Each material's share of the load: in the report, and as the table that the command line prints.</summary>
internal static class SensitivitySection
{
    public static void AddTo(Page page, UpscaleResult result)
    {
        if (result.Sensitivity is not { } materials)
            return;
        page.Section("Shares of the load").Table(Table(materials))
            .Note("A share is of the strain energy, under compression for K and under shear for G. The rock's modulus rises by so many "
                + "percent if both of the material's rise by one. The derivatives are of the rock's K and G by the material's, Km and Gm.");
    }

    public static string[][] Table(IEnumerable<PhaseSensitivity> materials) =>
    [
        ["Material", "Volume", "Load in K", "Load in G", "dK/dKm", "dK/dGm", "dG/dKm", "dG/dGm"],
        .. materials.Select(each => (string[])
        [
            each.Material,
            .. new[] { each.Fraction, each.Bulk.LoadShare, each.Shear.LoadShare }.Select(share => $"{Show.Fixed(100 * share, 1)}%"),
            .. new[] { each.Bulk.ByBulk, each.Bulk.ByShear, each.Shear.ByBulk, each.Shear.ByShear }.Select(slope => Show.Fixed(slope, 3)),
        ]),
    ];
}
