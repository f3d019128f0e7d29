using DigitalRock.Charts;
using DigitalRock.Physics;

namespace DigitalRock.Reports;

/// <summary>The top of a report: the moduli, and how far to trust them.</summary>
internal static class AnswerSection
{
    public static void AddTo(Page page, UpscaleResult result, Drawing rock)
    {
        if (!result.Converged)
        {
            page.Alarm("Not converged: do not use these numbers. "
                + $"The solver stopped with an estimated error of {Show.Percent(result.EstimatedError, 2)}, "
                + $"against a tolerance of {Show.Percent(result.Solver.Tolerance, 1)}. Run again with a higher --max-iterations.");
        }
        page.Headlines(
                Answer(result, Modulus.Bulk, result.Uncertainty?.BulkModulusGpa ?? result.ResolutionRange?.BulkModulusGpa),
                Answer(result, Modulus.Shear, result.Uncertainty?.ShearModulusGpa ?? result.ResolutionRange?.ShearModulusGpa),
                new Headline("Porosity", Show.Fixed(100 * result.Porosity, 1), "%",
                    $"density {Show.Fixed(result.DensityGCm3, 2)} g/cm³"),
                new Headline("Vp", Show.Fixed(result.VpKmS, 2), "km/s", $"Vp/Vs {Show.Fixed(result.VpKmS / result.VsKmS, 2)}"),
                new Headline("Vs", Show.Fixed(result.VsKmS, 2), "km/s", $"Poisson's ratio {Show.Fixed(result.PoissonRatio, 2)}"))
            .Lead(Meaning(result))
            .Warnings(result.Warnings)
            .Beside(left => left.Drawings(rock), right => Trust(right, result));
    }

    private static void Trust(Page page, UpscaleResult result)
    {
        page.Subsection("How far to trust it")
            .Facts(
                ("Solver", result.Converged
                    ? $"Converged, with an estimated error of {Show.Percent(result.EstimatedError, 1)}."
                    : "Did not converge."),
                result.Uncertainty is { } budget
                    ? ("Error budget", $"{BudgetSection.Summary(budget)} {budget.NotCovered}")
                    : ("Other errors", result.IsFromModuli ? null : "Not estimated, and usually far larger than the solver's: "
                        + (result.Ranks > 1 ? "run a crop with --uncertainty, without --mpi." : "run with --uncertainty.")),
                ("Resolution", SubvoxelWords.Of(result)),
                ("Against the lab", AgainstLab(result)),
                ("Isotropy", result.Anisotropy is { } anisotropy ? AnisotropySection.Verdict(anisotropy) : null),
                ("Load path", result.Connectivity is { } connectivity ? LoadPath(connectivity) : null),
                ("Assumed", result.Notes.Count > 0 ? string.Join(' ', result.Notes) : null));
    }

    private static string Meaning(UpscaleResult result) => result.Contacts is { } contacts
        ? "These are the moduli of the scanned rock with grain contacts that have "
            + (contacts.UnequalStressMpa is { } stress ? $"the stiffness of the normal stress across each, under {ContactSection.Stress(stress)}"
                : ContactSection.Share(contacts, 2) + (contacts.PressureMpa is { } pressure ? $", as at {Show.Brief(pressure)} MPa" : ""))
            + ". The scan cannot show how stiff its contacts are, so the answer is only as good as that choice."
        : result.IsFromModuli
        ? "These are the moduli of a volume in which each voxel's K and G were given."
        : result.Subvoxel is not null
        ? "These are the moduli of the rock, corrected for the gaps that a threshold closes. Cracks and grain contacts that leave no trace "
            + "in the scan are still closed, so expect a plug in the lab to be softer at low pressure."
        : "These are the moduli of the rock as the scan shows it, with every crack and grain contact finer than a voxel closed. "
            + "Expect a plug in the lab to be softer, above all at low pressure.";

    private static Headline Answer(UpscaleResult result, Modulus modulus, Interval? range) =>
        new($"{modulus.Name} {modulus.Symbol}", Show.Number(modulus.Of(result.StiffnessGpa.Voigt)), "GPa",
            range is { } known ? BudgetSection.Range(known) : $"the solid has {Show.Number(modulus.Of(result.Mineral))}");

    private static string? AgainstLab(UpscaleResult result) => result.Lab is { } lab && LabSection.Verdict(lab) is { } verdict
        ? (result.Contacts?.WeldedStiffnessGpa is null ? "" : "With welded grains, before the contacts were softened: ") + verdict
        : null;

    private static string LoadPath(Connectivity connectivity)
    {
        string broken = string.Join(" or ", "xyz".Where((_, axis) => !connectivity.SolidSpans[axis]));
        double loose = connectivity.FloatingFraction + connectivity.HingedFraction;
        string path = broken.Length == 0 ? "The solid is continuous along x, y and z. " : $"No solid crosses along {broken}. ";
        return path + (loose == 0 ? "None of it is loose." : $"{Show.Percent(loose, 2)} of it is loose, or hangs by an edge.");
    }
}
