using DigitalRock.Charts;

namespace DigitalRock.Reports;

/// <summary>Biot's constants with their definitions: in the report, and as the table that the command line prints.</summary>
internal static class PoroelasticSection
{
    public static void AddTo(Page page, UpscaleResult result)
    {
        if (result.Poroelastic is not { } constants)
            return;
        page.Section("Pore pressure")
            .Facts(Facts(constants).Select(fact => (fact.Name, (string?)$"{fact.Value}: {fact.Definition}")))
            .Note("All pores share one pressure, those that the scan shows as sealed too. " + (result.Iterations.Count > 6
                ? "The minerals differ, so pore pressure was solved as a seventh load case."
                : "With one mineral, these follow from the stiffness."));
    }

    public static IEnumerable<(string Name, string Value, string Definition)> Facts(PoroelasticResult constants)
    {
        yield return ("Biot's coefficient", Show.Fixed(constants.BiotCoefficient, 3), "α, the mean of the tensor's diagonal");
        yield return ("Biot's tensor", string.Join(", ", constants.BiotTensor.Select(entry => Show.Fixed(entry, 3))),
            "α in σ = C:ε − αp, for xx, yy, zz, yz, xz, xy");
        if (constants.PoreCompressibilityPerGpa is { } compressibility)
            yield return ("Pore compressibility", $"{Show.Number(compressibility)} /GPa",
                "Zimmerman's Cpc, under confining pressure at constant pore pressure");
        if (constants.UnjacketedBulkModulusGpa is { } bulk)
            yield return ("Unjacketed bulk modulus", $"{Show.Number(bulk)} GPa", "Ks in α = 1 − K/Ks, as pore and confining pressure rise together");
        if (constants.UnjacketedPoreModulusGpa is { } pore)
            yield return ("Unjacketed pore modulus", $"{Show.Number(pore)} GPa", "Brown and Korringa's Kφ, of the pore volume under that load");
        if (constants.BiotModulusGpa is { } modulus)
            yield return ("Biot's modulus", $"{Show.Number(modulus)} GPa",
                "M, the pore pressure for each unit of fluid that is forced in at no strain");
        if (constants.SkemptonB is { } skempton)
            yield return ("Skempton's B", Show.Fixed(skempton, 3), "the rise in pore pressure over that in confining pressure, undrained");
    }
}
