using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Materials;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Resolution;

/// <summary>
/// For a scan without greys. Its bias is about in proportion to its voxels, so doubling them once more, at the same porosity, adds as
/// much as there is already.
/// </summary>
internal static class Extrapolation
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

    /// <param name="mesh">The segmented rock.</param>
    /// <param name="phases">Its phases.</param>
    /// <param name="options">A measured porosity, which the labels are brought to by the law of <see cref="Micropores"/>.</param>
    /// <param name="solve">Solves others, and that mesh only once however often it is asked.</param>
    /// <param name="work">Threads and ranks.</param>
    public static Correction Correct(VoxelMesh mesh, PhaseTable phases, SubvoxelOptions options, Func<VoxelMesh, Solution> solve, Work work)
    {
        var rock = Extrapolated(mesh, phases, options, solve, work);
        if (rock.Phases.Porosity >= phases.Porosity)
            return rock;

        // Round pores cost less than the law of micropores gives back for them, which would leave a rock stiffer than any can be.
        var room = Factors.Between(solve(mesh).Stiffness.Voigt, Bounds.HashinShtrikmanUpper(rock.Phases.Constituents));
        Correction Bounded(Correction each) => each with { Factors = each.Factors.RaisingAtMost(room) };
        return Bounded(rock) with { Extremes = [.. rock.Extremes.Select(Bounded)] };
    }

    private static Correction Extrapolated(VoxelMesh mesh, PhaseTable phases, SubvoxelOptions options, Func<VoxelMesh, Solution> solve, Work work)
    {
        if (options.PureGreys is not null)
            throw new InputException("--pure-greys needs a greyscale scan whose darkest class is the pore. Leave it out, or add --content grey.");
        var rock = WithPorosity(new Correction(mesh, phases) { Summary = new(SubvoxelMethod.Extrapolation, []) }, options);
        if (phases.ResolvedPorosity == 0 || phases.Mineral == default)
            return rock with { Notes = [.. rock.Notes, "The labels have no pore walls, so --subvoxel has nothing to extrapolate."] };
        if (Math.Min(mesh.Size.X, Math.Min(mesh.Size.Y, mesh.Size.Z)) < ShortestSide)
            return rock with { Warnings = [.. rock.Warnings, $"The volume is under {ShortestSide} voxels thick, too thin to extrapolate."] };

        var coarse = solve(Halved(mesh, phases, work));
        MemoryLimit.Reclaim(mesh.Size);
        var fine = solve(mesh);
        var (bulk, shear) = Factors.Between(coarse.Stiffness.Voigt, fine.Stiffness.Voigt);
        var doubling = new Factors(Math.Clamp(bulk, LeastFactor, 1), Math.Clamp(shear, LeastFactor, 1));
        Correction With(double doublings) => rock with { Factors = rock.Factors * doubling.Pow(doublings), Converged = coarse.Converged };
        double wallArea = Coarsening.WallArea(mesh.Labels, phases.SolidLabels, work), smooth = Math.Exp(-Staircase * wallArea);
        double usual = Math.Clamp(wallArea / LevellingOff, 1, MostDoublings);
        return With(usual) with
        {
            Extremes = [With(Margin * usual), With(Fewest), rock with { Factors = rock.Factors * new Factors(smooth, smooth) }],
        };
    }

    private static VoxelMesh Halved(VoxelMesh mesh, PhaseTable phases, Work work)
    {
        int depth = mesh.Size.Z / 2, count = work.Ranks?.Count ?? 1;
        if (2 * count > depth)
        {
            throw new InputException($"--subvoxel solves labels again on {depth} planes along z, which {count} ranks cannot share. "
                + $"Start at most {depth / 2}, and give each more --threads.");
        }
        var share = HeldPlanes.Share(new Axis(depth, Periodic: true), work.Ranks?.Rank ?? 0, count);
        var labels = Coarsening.Halve(mesh.Labels, phases.SolidLabels, share.First, share.End, work);
        return mesh with { Labels = labels, WholeDepth = mesh.WholeDepth / 2 };
    }

    private static Correction WithPorosity(Correction rock, SubvoxelOptions options)
    {
        var phases = rock.Phases;
        if (options.TotalPorosity is not { } total || phases.Mineral == default)
            return rock;
        double shown = options.PorosityOfWhole ?? phases.Porosity, kept = (1 - total) / (1 - shown);
        if (options.PorosityOfWhole is null && total < phases.Porosity - phases.ResolvedPorosity)
            throw SubvoxelOptions.LessThanMaterialsHold(total, phases.Porosity - phases.ResolvedPorosity);
        var pore = phases.Phases.Except(phases.Solids).MaxBy(phase => phase.Fraction);
        var corrected = phases.WithSolids(phases.Solids.Select(phase => (phase.Label, kept * phase.Fraction)), pore?.Label ?? phases.PoreLabel);
        Moduli At(double porosity) => Micropores.In(phases.Mineral, porosity, pore?.Moduli ?? default);
        return rock with
        {
            Phases = corrected,
            Factors = Factors.Between(At(phases.Porosity), At(corrected.Porosity)),
            Notes = Micropores.Notes(total - shown),
            Warnings = shown - total <= NotableShortfall ? [] :
            [
                Invariant($"The labels have a porosity of {shown:0.000}, well above the total porosity of {total}. They do not show which ")
                + "pores are false, so the moduli were only scaled. Segment the scan again, or check --total-porosity.",
            ],
        };
    }
}
