using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Modelling;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Resolution;

/// <summary>
/// For a scan without greys. Its bias is about in proportion to its voxels, so doubling them once more, at the same porosity, adds as
/// much as there is already.
/// </summary>
internal static class LabelExtrapolation
{
    // Halved once more, a thinner volume is all boundary.
    private const int ShortestSide = 8;

    // With more pore wall than this in a voxel, many gaps have closed already, and the bias is that many times what the doubling shows.
    private const double LevellingOff = 0.11, MostDoublings = 2.5;

    // Nearly every rock of docs/validation.md needs more than the first of these in doublings, and less than the second times the usual ones.
    private const double Fewest = 0.3, Margin = 2.6;

    // Round pores have no gaps to close, so a doubling may show nothing. Their staircase still raises the moduli, by under this times the wall area.
    private const double Staircase = 0.5;

    // A doubling that more than doubles a modulus has joined a frame that was apart, which says nothing of finer voxels.
    private const double LeastFactor = 0.5;

    private const double NotableShortfall = 0.02;

    /// <param name="segmented">The labels as they are.</param>
    /// <param name="options">A measured porosity, which they are brought to by the law of <see cref="Micropores"/>.</param>
    /// <param name="solve">Solves any voxels, and the same ones only once however often it is asked.</param>
    /// <param name="work">Threads and cancellation.</param>
    public static VoxelModel Correct(VoxelModel segmented, SubvoxelOptions options, Func<VoxelMesh, Solution> solve, Work work)
    {
        if (options.PureGreys is not null)
            throw new InputException("--pure-greys needs a greyscale scan with pores and solid. Leave it out, or add --content grey.");
        var (mesh, phases) = (segmented.Mesh, segmented.Composition);
        var rock = WithPorosity(segmented with { Correction = new(SubvoxelMethod.Extrapolation, []) }, options, solve);
        if (phases.ResolvedPorosity == 0 || phases.Mineral == default)
            return rock with { Notes = [.. rock.Notes, "The labels have no pore walls, so --subvoxel has nothing to extrapolate."] };
        if (Math.Min(mesh.Size.X, Math.Min(mesh.Size.Y, mesh.Size.Z)) < ShortestSide)
            return rock with { Warnings = [.. rock.Warnings, $"The volume is under {ShortestSide} voxels thick, too thin to extrapolate."] };

        var coarse = solve(mesh.Halved(phases.SolidLabels, work));
        MemoryLimit.Reclaim(mesh.Size);
        var (bulk, shear) = Factors.Between(coarse.Stiffness.Voigt, solve(mesh).Stiffness.Voigt);
        var doubling = new Factors(Math.Clamp(bulk, LeastFactor, 1), Math.Clamp(shear, LeastFactor, 1));
        double wallArea = Coarsening.WallArea(mesh.Labels, phases.SolidLabels, work), smooth = Math.Exp(-Staircase * wallArea);
        double usual = Math.Clamp(wallArea / LevellingOff, 1, MostDoublings);
        Factors[] extremes = [doubling.Pow((Margin - 1) * usual), doubling.Pow(Fewest - usual), doubling.Pow(-usual) * new Factors(smooth, smooth)];
        return rock with
        {
            Correction = rock.Correction! with
            {
                Factors = rock.Correction.Factors * doubling.Pow(usual),
                Converged = coarse.Converged,
                Extremes = corrected => [.. extremes.Select(factors => factors.Of(corrected))],
            },
        };
    }

    private static VoxelModel WithPorosity(VoxelModel rock, SubvoxelOptions options, Func<VoxelMesh, Solution> solve)
    {
        var phases = rock.Composition;
        if (options.TotalPorosity is not { } total || phases.Mineral == default)
            return rock;
        double shown = options.Whole?.Porosity ?? phases.Porosity, kept = (1 - total) / (1 - shown);
        if (options.Whole is null && total < phases.Porosity - phases.ResolvedPorosity)
            throw SubvoxelOptions.LessThanMaterialsHold(total, phases.Porosity - phases.ResolvedPorosity);
        var pore = phases.Phases.Except(phases.Solids).MaxBy(phase => phase.Fraction);
        var corrected = phases.WithSolids(phases.Solids.Select(phase => (phase.Label, kept * phase.Fraction)), pore?.Label ?? phases.PoreLabel);
        Moduli At(double porosity) => Micropores.InGaps(phases.Mineral, porosity, pore?.Moduli ?? default);
        var factors = Factors.Between(At(phases.Porosity), At(corrected.Porosity));

        // Round pores cost less than the law of micropores gives back for them, which would leave a rock stiffer than any can be.
        if (corrected.Porosity < phases.Porosity)
            factors = factors.RaisingAtMost(Factors.Between(solve(rock.Mesh).Stiffness.Voigt, Bounds.HashinShtrikmanUpper(corrected.Constituents)));
        string[] shortfall = shown - total <= NotableShortfall ? [] :
        [
            Invariant($"The labels have a porosity of {shown:0.000}, well above the total porosity of {total}. They do not show which ")
            + "pores are false, so the moduli were only scaled. Segment the scan again, or check --total-porosity.",
        ];
        return rock with
        {
            Composition = corrected,
            Correction = rock.Correction! with { Factors = factors },
            Notes = Micropores.Notes(total - shown),
            Warnings = [.. rock.Warnings, .. shortfall],
        };
    }
}
