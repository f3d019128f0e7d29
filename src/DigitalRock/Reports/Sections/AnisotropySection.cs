using DigitalRock.Charts;
using DigitalRock.Physics;

namespace DigitalRock.Reports;

/// <summary>The rock by direction, dry and saturated: in the report, and as the table that the command line prints.</summary>
internal static class AnisotropySection
{
    // Velocities that vary by less than the first are well told by K and G. Under the second, a stereonet would show the solver's error.
    private const double Notable = 0.04, Visible = 0.003;

    public static void AddTo(Page page, UpscaleResult result)
    {
        if (result.Anisotropy is not { } dry)
            return;
        string[][] table = Table(result);
        page.Section("Anisotropy").Text(Verdict(dry)).Table(table)
            .Note("The axis and Thomsen's parameters are those of the nearest transversely isotropic tensor, and the misfit is the share of "
                + "the tensor's norm that it leaves out. Velocities are those of plane waves, from the whole tensor.");
        if (Math.Max(dry.VpVariation, dry.SplittingMax) < Visible)
            return;
        page.Plots(Stereonets("", "", result.StiffnessGpa, result.DensityGCm3, dry));
        if (result.Saturated is { Anisotropy: { } anisotropy } wet)
            page.Plots(Stereonets("-saturated", ", saturated", wet.StiffnessGpa, wet.DensityGCm3, anisotropy));
    }

    public static string Verdict(AnisotropyResult anisotropy) =>
        $"Vp varies by {Percent(anisotropy.VpVariation)} with direction, and shear waves split by up to {Percent(anisotropy.SplittingMax)}, so "
        + (Math.Max(anisotropy.VpVariation, anisotropy.SplittingMax) < Notable ? "K and G describe the rock well."
            : "use the tensor rather than K and G.");

    /// <summary>A header and the rows, with a column for the saturated rock if there is one.</summary>
    public static string[][] Table(UpscaleResult result)
    {
        AnisotropyResult[] rocks = [.. new[] { result.Anisotropy, result.Saturated?.Anisotropy }.OfType<AnisotropyResult>()];
        string[] Row(string name, Func<AnisotropyResult, string> cell) => [name, .. rocks.Select(cell)];
        return
        [
            rocks.Length > 1 ? ["By direction", "Dry", "Saturated"] : ["By direction", ""],
            Row("Vp (km/s)", rock => $"{Show.Fixed(rock.VpMinKmS, 3)} to {Show.Fixed(rock.VpMaxKmS, 3)}"),
            Row("Shear-wave splitting", rock => $"up to {Percent(rock.SplittingMax)}"),
            Row("Symmetry axis (x, y, z)", rock => string.Join(", ", rock.SymmetryAxis.Select(part => Show.Fixed(part, 3)))),
            Row("Its angle from z", rock => $"{Show.Fixed(rock.TiltDeg, 1)}°"),
            Row("Thomsen's ε, δ, γ", rock =>
                $"{Show.Fixed(rock.Thomsen.Epsilon, 3)}, {Show.Fixed(rock.Thomsen.Delta, 3)}, {Show.Fixed(rock.Thomsen.Gamma, 3)}"),
            Row("Misfit of transverse isotropy", rock => Percent(rock.Misfit)),
        ];
    }

    private static string Percent(double share) => $"{Show.Fixed(100 * share, 1)}%";

    private static Stereonet[] Stereonets(string suffix, string state, Stiffness stiffness, double density, AnisotropyResult anisotropy)
    {
        var axis = (anisotropy.SymmetryAxis[2], Math.Atan2(anisotropy.SymmetryAxis[1], anisotropy.SymmetryAxis[0]));
        Stereonet Of(string name, string title, string label, Func<Direction, double> value) =>
            new(name + suffix, title + state, label, (cosine, azimuth) => value(Direction.Of(cosine, azimuth)), axis)
            {
                Caption = "The upper hemisphere in equal area, with z at the centre. The ring marks the symmetry axis.",
            };
        return
        [
            Of("stereonet-vp", "Vp by direction", "Vp (km/s)", direction => stiffness.Velocities(density, direction).Vp),
            Of("stereonet-splitting", "Shear-wave splitting", "Splitting (%)", direction => 100 * stiffness.Splitting(direction)),
        ];
    }
}
