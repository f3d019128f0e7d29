using DigitalRock.Physics;
using DigitalRock.Reports;

namespace DigitalRock.Cli;

/// <summary>A result as a terminal shows it: the input, the evidence, and the answer last, where the eye rests.</summary>
internal static class UpscaleText
{
    public static void WriteUpscale(this TextWriter text, UpscaleResult result)
    {
        string voxel = result.VoxelSizeUm is { } edge ? $" of {edge:G5} µm" : "";
        text.WriteLine($"{UpscaleReport.NameOf(result.ScanPath)}: {string.Join('x', result.Size)} voxels{voxel}, "
            + (result.IsFromModuli ? $"with given K and G, in {result.Phases.Count} phases" : $"{Segmentation(result)}\n"));
        if (result.Segmentation.Greys is { } greys)
            text.WriteLine($"{SubvoxelWords.Of(greys)}\n");
        if (!result.IsFromModuli)
            text.WritePhases(result.Phases);

        text.WriteLine($"\nStiffness in GPa, {Json.Name(result.Solver.Boundary.ToString())} boundaries (order 11, 22, 33, 23, 13, 12)");
        foreach (double[] row in result.StiffnessGpa.ToRows())
            text.WriteLine(string.Concat(row.Select(entry => $"{Math.Round(entry, 3) + 0.0,9:0.000}")));

        text.WriteLine();
        WriteModuli(text, result);
        if (result.Sensitivity is { } materials)
        {
            text.WriteLine();
            text.WriteTable(SensitivitySection.Table(materials));
        }
        if (AnisotropySection.Table(result) is [_, [_, _, ..], ..] directions)
        {
            text.WriteLine();
            text.WriteTable(directions);
        }
        if (result.Poroelastic is { } constants)
        {
            text.WriteLine();
            text.WriteTable(PoroelasticSection.Facts(constants).Select(fact => new[] { fact.Name, fact.Value }));
        }
        if (SubvoxelWords.Of(result) is { } correction)
            text.WriteLine($"\n{correction}");
        text.WriteContacts(result.Contacts);
        if (result.Uncertainty is { } budget)
        {
            text.WriteLine();
            text.WriteTable([["Error budget", "K", "G"], .. BudgetSection.Rows(budget, result.StiffnessGpa.Voigt)]);
            text.WriteLine($"{BudgetSection.Summary(budget)}\n{budget.NotCovered}");
        }
        if (result.Lab is { } lab)
        {
            text.WriteLine();
            text.WriteLab(lab);
        }
        text.WriteLine($"\n{Solve(result)}");
        text.WriteLine($"{(result.Converged ? "" : "NOT CONVERGED, do not use: ")}K = {result.BulkModulusGpa:0.00} GPa, "
            + $"G = {result.ShearModulusGpa:0.00} GPa at porosity {result.Porosity:0.0000}");
    }

    private static string Segmentation(UpscaleResult result) => result.Thresholds.Count == 0
        ? (result.Segmentation.Content == VoxelContent.Grey ? "greys" : "already labelled")
        : $"filter {Json.Name(result.Segmentation.Filter.ToString())}, "
            + $"threshold {string.Join(", ", result.Thresholds.Select(grey => $"{grey:G6}"))}";

    private static void WriteModuli(TextWriter text, UpscaleResult result)
    {
        List<string[]> rows =
        [
            ["", "K GPa", "G GPa", "Vp km/s", "Vs km/s", "g/cm3"],
            Row("Computed (Voigt average)", result.StiffnessGpa.Voigt, result.DensityGCm3),
            Row("  Hill average", result.Hill),
            Row("  Reuss average", result.Reuss),
            Row("Hashin-Shtrikman upper bound", result.Bounds.HashinShtrikmanUpper),
        ];
        if (result.Bounds.HashinShtrikmanLower != default)
            rows.Add(Row("Hashin-Shtrikman lower bound", result.Bounds.HashinShtrikmanLower));
        if (result.Segmented is { } plain)
            rows.Add(Row("Segmented, as with --no-subvoxel", plain.StiffnessGpa.Voigt, plain.DensityGCm3));
        if (result.Saturated is { } saturated)
            rows.Add(Row($"With {saturated.Fluid} (low frequency)", saturated.StiffnessGpa.Voigt, saturated.DensityGCm3));
        text.WriteTable(rows);
    }

    private static string[] Row(string name, Moduli moduli, double density = 0) =>
    [
        name, $"{moduli.BulkGpa:0.000}", $"{moduli.ShearGpa:0.000}",
        .. density > 0 ? new[] { $"{moduli.VpKmS(density):0.000}", $"{moduli.VsKmS(density):0.000}", $"{density:0.000}" } : [],
    ];

    private static string Solve(UpscaleResult result) =>
        $"{(result.Converged ? "Solved" : "Stopped")} on {result.Device}{(result.Ranks > 1 ? $", by {result.Ranks} ranks," : "")} "
        + $"in {result.Seconds.Solve:0.0#} s, after {string.Join(", ", result.Iterations)} iterations, "
        + $"with an estimated solver error of {100 * result.EstimatedError:G2}%";
}
