using DigitalRock.Charts;

namespace DigitalRock.Validation;

/// <summary>The page of <c>validate</c>: the spherical cavity against theory, and every case.</summary>
internal static class ValidationReport
{
    /// <summary>Writes the page and its plots, and returns the page's path.</summary>
    public static string Write(string folder, ValidationResult result)
    {
        var page = new Page("The solver against exact solutions", $"{result.Cases.Count} cases on {result.Device}");
        return (result.Passed ? page.Lead(Verdict(result)) : page.Alarm(Verdict(result)))
            .Section("A spherical cavity")
            .Text($"A dry sphere, with a radius of an eighth of the side, lies in a cube with K = {CavitySolve.HostBulkGpa} GPa. "
                + "Theory is the upper Hashin–Shtrikman bound, which is exact for a hollow sphere.")
            .Plots(AgainstPoissonRatio(result.Cavities), AgainstPorosity(result.Cavities))
            .Section("All cases").Table(Table(result))
            .Write(folder);
    }

    public static string Verdict(ValidationResult result) => result.Passed
        ? $"All {result.Cases.Count} cases passed on {result.Device}."
        : $"{result.Cases.Count(check => !check.Passed)} of {result.Cases.Count} cases FAILED on {result.Device}. Do not trust its results.";

    public static string[][] Table(ValidationResult result) =>
    [
        ["Case", "Expected", "Computed", "Off by", "Passes", ""],
        .. result.Cases.Select(check => (string[])
        [
            check.Name, $"{check.Expected:0.00000}", $"{check.Computed:0.00000}", $"{100 * check.Error:+0.000;-0.000;0.000}%",
            check.Relation switch
            {
                Relation.AtMost => "if below",
                Relation.AtLeast => "if above",
                _ => $"within {100 * check.Tolerance:0.##}%",
            },
            check.Passed ? "ok" : "FAILED",
        ]),
    ];

    private static Chart AgainstPoissonRatio(IReadOnlyList<CavitySolve> cavities) => new(
        "cavity-bulk-modulus", "Bulk modulus", "Poisson's ratio of the host", "K (GPa)",
        [
            Series.Curve("Theory", cavities.Min(each => each.PoissonRatio), cavities.Max(each => each.PoissonRatio),
                ratio => CavitySolve.TheoryGpa(ratio, CavitySolve.SpherePorosity)) with { Ink = Ink.Black },
            .. cavities.GroupBy(each => each.Side).Select(mesh =>
                Series.Points($"{mesh.Key}³ voxels", mesh.Select(each => each.PoissonRatio), mesh.Select(each => each.BulkModulusGpa))),
        ])
    { Caption = "The same sphere on ever finer meshes. The error is largest where the host is nearly incompressible." };

    private static Chart AgainstPorosity(IReadOnlyList<CavitySolve> cavities)
    {
        var hosts =
            from host in cavities.OrderBy(each => each.PorosityError).GroupBy(each => each.PoissonRatio)
            orderby host.Key
            select Series.Line($"ν = {Show.Short(host.Key)}",
                host.Select(each => 100 * each.PorosityError), host.Select(each => 100 * each.BulkError));
        return new("cavity-porosity-error", "Error in K against error in porosity", "Error in the mesh's porosity (%)", "Error in K (%)",
            [.. hosts.Select(host => host with { Dotted = true })])
        {
            Marks = [Mark.AtY("", 0) with { Ink = Ink.Grey }],
            Caption = "A point for each mesh, and a line for each Poisson's ratio. Both errors are relative to the true sphere.",
        };
    }
}
