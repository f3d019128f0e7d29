using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Modelling;
using DigitalRock.Physics;
using DigitalRock.Resolution;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Uncertainty;

/// <summary>The errors that cannot be found by solving, and are assumed.</summary>
/// <param name="ThresholdError">How far a threshold may be off, as a share of the contrast.</param>
/// <param name="MineralError">The relative error of the materials' moduli.</param>
internal sealed record BudgetOptions(double ThresholdError, double MineralError);

/// <summary>How a rock came from its scan, so that it can be made again with one thing changed.</summary>
/// <param name="Models">Those of the scan.</param>
/// <param name="Materials">What the labels are made of.</param>
/// <param name="Known">What else is known of the rock.</param>
internal sealed record BudgetScan(RockModels Models, LabelMaterials Materials, SubvoxelOptions Known);

/// <summary>Finds each term of the error budget, by making the model again with one thing changed.</summary>
/// <param name="assumed">The errors that are assumed.</param>
/// <param name="rock">The converged rock whose errors are wanted. No solve here needs more memory, beyond a 96³ one for a small volume.</param>
/// <param name="scan">Where it came from.</param>
/// <param name="work">Threads, progress and cancellation.</param>
internal sealed class ErrorSources(BudgetOptions assumed, Homogenized rock, BudgetScan scan, Work work)
{
    // A part thinner than eight voxels is all boundary.
    private const int ShortestToHalve = 16;
    private const int SmallestRefined = 48, LargestRefined = 100;
    private const double UsualSolves = 5;

    // The faces' effect and the scatter among octants are percents, so their solves need not be as near as the answer.
    private const double Rougher = 5;

    private static readonly Moduli Unconverged = new(double.NaN, double.NaN);

    private readonly Moduli answer = rock.StiffnessGpa.Voigt;
    private readonly VoxelMesh mesh = rock.Model.Mesh;
    private readonly SolverOptions solver = rock.Solver.Options with { WithDerivatives = false };
    private readonly Dictionary<BoundaryCondition, Moduli[]> octants = [];
    private double voxelsSolved;

    private bool CanHalve => mesh.Size.ShortestSide() >= ShortestToHalve;

    public ErrorBudget Budget()
    {
        ErrorTerm[] terms = [Solver(), Boundary(), Threshold(), Resolution(), Sampling(), Minerals()];
        work.Report("uncertainty", 1);
        return ErrorBudget.Sum(answer, terms, hasContacts: rock.Contacts is not null);
    }

    private ErrorTerm Solver() =>
        Either("solver", "The solver's own estimate of the error that it left.", m => rock.EstimatedError * m.Of(answer));

    // The faces' effect falls as 1/size, so octants have twice the whole's, and 2·whole − octants has none. That holds only for a
    // volume of many grains; how far two conditions then still disagree shows how well it holds.
    private ErrorTerm Boundary()
    {
        var (sliding, held) = (Whole(BoundaryCondition.Mixed), Whole(BoundaryCondition.Fixed));
        string found = $"K and G are {Pair(sliding)} GPa under the mixed boundary condition, and {Pair(held)} under the fixed one (KUBC).";
        var term = CanHalve
            ? Spanning("boundary", found + " Both were extrapolated, from the volume and its octants, to an unbounded rock.",
                Endless(sliding, BoundaryCondition.Mixed), Endless(held, BoundaryCondition.Fixed))
            : Spanning("boundary", found, sliding, held);
        return term with { IsBias = true };

        Moduli Whole(BoundaryCondition faces) => faces == solver.Boundary ? answer : SolveRoughly(mesh, faces);

        Moduli Endless(Moduli whole, BoundaryCondition faces) =>
            Each(m => Math.Max(0, (2 * m.Of(whole)) - Octants(faces).Average(m.Of)));
    }

    private ErrorTerm Threshold()
    {
        if (scan.Models.Shares is { } shares)
            return PoreGrey(shares);
        if (scan.Models.Labels is not { Scan: { Rock.IsGrey: true } greys, Summary.Thresholds: var own })
            return new ErrorTerm("threshold", "Not estimated: the scan came labelled. Give the greyscale scan to see it.");
        double[] Moved(double share) => ThresholdShift.By(share, own, greys.Histogram);
        double[][] moved = [Moved(-assumed.ThresholdError), Moved(assumed.ThresholdError)];
        Moduli With(double[] thresholds) => Solve(VoxelModel.Of(greys.Label(thresholds, work), scan.Materials));
        return Spanning("threshold",
            $"Solved again with the threshold at {Greys(moved[0])} and at {Greys(moved[1])}: "
            + $"{Show.Brief(100 * assumed.ThresholdError)}% of the contrast either way (--threshold-error).",
            [.. moved.Select(With)]);

        static string Greys(double[] thresholds) => string.Join("/", thresholds.Select(Show.Brief));
    }

    // Partial volumes need no threshold. What they can have wrong is the grey of the pore, which sets the porosity.
    private ErrorTerm PoreGrey(PartialVolumes shares)
    {
        if (scan.Known.TotalPorosity is not null)
            return Spanning("threshold", "None: no threshold enters, and the total porosity that sets the pure greys is taken as exact.");
        var (ends, share) = (shares.Ends, assumed.ThresholdError / 2);
        float pore = ends.Pores[0], step = (float)share * ends.Contrast;
        var firstOrder = new FirstOrder(rock, scan.Models.Rock.Mesh, work);
        Moduli With(float change) => firstOrder.With(
            shares.Between(ends with { Pores = [.. ends.Pores.Select(grey => grey + change)] }, work).ToModel(BearingLaw.Fitted, work).Mesh);
        return Spanning("threshold",
            $"No threshold enters. From the strain energies, with the grey of pure pore at {Show.Brief(pore - step)} "
            + $"and at {Show.Brief(pore + step)}: "
            + $"{Show.Brief(100 * share)}% of the contrast either way (half of --threshold-error).",
            With(-step), With(step));
    }

    // The rock lies between the softest and the stiffest reading of its scan, whichever reading was reported.
    private ErrorTerm Resolution()
    {
        var corrected = rock.Model.Correction is null ? Corrected() : rock.Model;
        var correction = corrected.Correction!;
        var moduli = !correction.Converged ? Unconverged
            : rock.Model.Correction is not null ? answer
            : corrected.Mesh == scan.Models.Rock.Mesh ? correction.Factors.Of(answer)
            : Solve(corrected);
        string method = correction.Method == SubvoxelMethod.PartialVolumes
            ? "The range about the corrected moduli that held the truth in nine out of ten simulated scans like this one."
            : "Solved again on voxels twice as large, and extrapolated to none as little and as far as any rock that was tested needs. "
                + "The term also spans what the steps in the pores' walls can add.";
        return correction.Extremes(moduli) is [_, ..] extremes ? Spanning("resolution", method, extremes) with { IsBias = true } : Refinement();
    }

    private VoxelModel Corrected()
    {
        VoxelModel? fromGreys;
        try
        {
            fromGreys = RockModels.Of(
                scan.Models.Labels!.Scan.Rock, scan.Models.Labels, scan.Materials, scan.Known with { When = Correcting.Greys }, work).FromGreys;
        }
        catch (InputException) when (scan.Known is { TotalPorosity: null, PureGreys: null })
        {
            // What the greys cannot tell, the user's threshold has settled.
            fromGreys = null;
        }
        return fromGreys ?? LabelExtrapolation.Correct(scan.Models.Rock, scan.Known, rock.Solver.Solve, work);
    }

    // Where there are no gaps to close, the elements' own error is left. They are too stiff at re-entrant corners, by an error that
    // falls about as fast as their size. Halving them therefore removes half of it.
    private ErrorTerm Refinement()
    {
        int side = Math.Clamp((int)Math.Cbrt(mesh.Size.Count / 8.0), SmallestRefined, LargestRefined);
        var coarse = mesh.Labels.Crop(Box.Whole(mesh.Size).Centre(side));
        var doubled = new GridSize(2 * coarse.Size.X, 2 * coarse.Size.Y, 2 * coarse.Size.Z);
        var fine = LabelVolume.From(doubled, (x, y, z) => coarse[x / 2, y / 2, z / 2]);
        var options = coarse.Size == mesh.Size ? solver : solver with { Boundary = BoundaryCondition.Mixed };
        var (before, after) = (Solve(mesh with { Labels = coarse }, options), Solve(mesh with { Labels = fine }, options));
        if (Modulus.Both.Any(m => m.Of(before) <= 0.01 * m.Of(answer)))
            return new ErrorTerm("resolution", "Not estimated: the middle of the volume carries almost no load.");
        var refined = Each(m => m.Of(answer) * Math.Max(0, (2 * m.Of(after) / m.Of(before)) - 1));
        string method = $"The middle {coarse.Size} voxels were each cut into eight elements, and the change extrapolated.";
        return Spanning("resolution", method, refined) with { IsBias = true };
    }

    private ErrorTerm Sampling()
    {
        if (!CanHalve)
            return new ErrorTerm("sampling", $"Not estimated: the volume is under {ShortestToHalve} voxels thick.");
        var parts = Octants(solver.Boundary == BoundaryCondition.Fixed ? solver.Boundary : BoundaryCondition.Mixed);
        return Either("sampling", "The standard error of the mean of the volume's octants. It does not see longer-range variation.",
            m => parts.Select(m.Of).StandardDeviation() / Math.Sqrt(parts.Length));
    }

    // The stiffness rises with every modulus of every phase, and in proportion if all rise alike, so this needs no solve.
    private ErrorTerm Minerals() => Either("minerals",
        $"Assumed: the materials' moduli are known to {Show.Brief(100 * assumed.MineralError)}% (--mineral-error).",
        m => assumed.MineralError * m.Of(answer));

    private Moduli[] Octants(BoundaryCondition faces)
    {
        var parts = Parts.Octants(Box.Whole(mesh.Size)).Select(box => mesh with { Labels = mesh.Labels.Crop(box) });
        return octants.GetValueOrDefault(faces) ?? (octants[faces] = [.. parts.Select(part => SolveRoughly(part, faces))]);
    }

    private Moduli Solve(VoxelModel welded) => Solve((rock.Contacts?.PutInto(welded, work) ?? welded).Mesh, solver);

    private Moduli SolveRoughly(VoxelMesh changed, BoundaryCondition faces) => Solve(changed, solver.Loosened(Rougher) with { Boundary = faces });

    // NaN if it does not converge, which voids the term.
    private Moduli Solve(VoxelMesh changed, SolverOptions options)
    {
        work.Report("uncertainty", Math.Min(0.99, voxelsSolved / (UsualSolves * mesh.Size.Count)));
        voxelsSolved += changed.Size.Count;
        var solution = Homogenizer.Solve(changed, options, rock.Solver.Device, work with { Progress = null });
        return solution.Converged ? (rock.Model.Correction?.Factors ?? Factors.One).Of(solution.Stiffness.Voigt) : Unconverged;
    }

    private ErrorTerm Either(string source, string method, Func<Modulus, double> change) =>
        Spanning(source, method, Each(m => m.Of(answer) - change(m)), Each(m => m.Of(answer) + change(m)));

    private ErrorTerm Spanning(string source, string method, params Moduli[] others)
    {
        if (others.Any(other => double.IsNaN(other.PWaveGpa)))
            return new ErrorTerm(source, "Not estimated: a further solve did not converge. Raise --max-iterations.");
        Interval Change(Modulus m) =>
            new(others.Append(answer).Min(m.Of) - m.Of(answer), others.Append(answer).Max(m.Of) - m.Of(answer));
        return new ErrorTerm(source, method) { BulkChangeGpa = Change(Modulus.Bulk), ShearChangeGpa = Change(Modulus.Shear) };
    }

    private static Moduli Each(Func<Modulus, double> value) => new(value(Modulus.Bulk), value(Modulus.Shear));

    private static string Pair(Moduli moduli) => $"{Show.Number(moduli.BulkGpa)} and {Show.Number(moduli.ShearGpa)}";
}
