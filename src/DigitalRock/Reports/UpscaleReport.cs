using DigitalRock.Charts;

namespace DigitalRock.Reports;

/// <summary>The page for one scan: the answer first, then the evidence.</summary>
internal static class UpscaleReport
{
    /// <summary>Writes the page and its plots, and returns the page's path.</summary>
    public static string Write(string folder, UpscaleResult result, ScanViews views)
    {
        var page = new Page($"Elastic moduli of {NameOf(result.ScanPath)}", Describe(result));
        AnswerSection.AddTo(page, result, result.Fields?.Pictures?.CutAway ?? views.CutAway!);
        ScanSection.AddTo(page, views, result.Segmentation, result.Segmented?.Phases ?? result.Phases, result.VoxelSizeUm);
        StiffnessSection.AddTo(page, result);
        SensitivitySection.AddTo(page, result);
        AnisotropySection.AddTo(page, result);
        PoroelasticSection.AddTo(page, result);
        if (result.Uncertainty is { } budget)
            BudgetSection.AddTo(page, budget, result.StiffnessGpa.Voigt);
        if (result.Lab is { } lab)
            LabSection.AddTo(page, lab);
        if (result is { Lab: not null, Contacts.WeldedStiffnessGpa: not null })
            page.Note("The digital rock in this comparison has welded grains. The rock with soft contacts follows.");
        ContactSection.AddTo(page, result);
        FieldSection.AddTo(page, result);
        RunSection.AddTo(page, result);
        return page.Write(folder);
    }

    public static string NameOf(string? path) => Path.GetFileName(Path.TrimEndingDirectorySeparator(path ?? "a volume"));

    private static string Describe(UpscaleResult result) =>
        $"{string.Join(" × ", result.Size)} voxels{(result.VoxelSizeUm is { } edge ? $" of {Show.Brief(edge)} µm" : "")}, "
            + "solved by finite elements";
}
