using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>Finds the effective stiffness of a mesh from six load cases, and its response to pore pressure from a seventh.</summary>
internal static class Homogenizer
{
    /// <summary>
    /// A dilatation and five shears, orthogonal as tensors. The energy of the first gives K and those of the others give G,
    /// so both have errors of second order; and an isotropic rock couples none of them. Halves and whole numbers keep ε·x exact.
    /// </summary>
    public static readonly double[][] Strains =
    [
        [1, 1, 1, 0, 0, 0], [1, -1, 0, 0, 0, 0], [1, 1, -2, 0, 0, 0],
        [0, 0, 0, 1, 0, 0], [0, 0, 0, 0, 1, 0], [0, 0, 0, 0, 0, 1],
    ];

    /// <summary>Starts in the narrowest storage that may serve, and turns to a wider one if rounding would spoil the answer.</summary>
    public static Solution Solve(VoxelMesh mesh, SolverOptions options, IDevice device, Work work)
    {
        SolvedCase[] kept = [];
        for (Precision precision = options.FirstPrecisionOn(device, mesh.Size); ;)
        {
            var problem = new Problem(mesh, options.Boundary, precision, KeepDisplacement: options.WithDerivatives);
            var (solution, sound) = Restarting(device, () => TrySolve(problem, options, device, [.. kept], work));
            if (solution is not null)
                return solution;

            // Half width is judged in each load case by itself, so those that it has finished stand.
            kept = precision == Precision.Bfloat16 ? [.. sound] : [];
            precision = precision < device.HighestPrecision ? Wider(problem, device, work) : throw options.Unreachable(device);
        }
    }

    /// <summary>The displacement under one mean strain. Its error, in the root mean square of the strain, is about the tolerance's root.</summary>
    public static Displacements Displace(VoxelMesh mesh, IReadOnlyList<double> strain, SolverOptions options, IDevice device, Work work)
    {
        var load = new LoadCase(strain, options.Boundary);
        Displacements In(Problem problem) => Restarting(device, () =>
        {
            using IBackend backend = device.Open(problem, work);
            var estimate = new ErrorEstimate(problem, backend.Mean);
            var (iterates, errors) = Converge(backend, problem, load, options, estimate, done => work.Report("fields", done));
            return problem.Precision < device.HighestPrecision && new Rounding(problem.Precision, options.Tolerance).HasDrifted(iterates) ? null
                : new Displacements(backend, mesh.Size, load) { MeanStressGpa = iterates[^1].Stress, Converged = errors[^1] <= options.Tolerance };
        }) ?? In(problem with { Precision = Wider(problem, device, work) });
        return In(new(mesh, options.Boundary, options.PrecisionOn(device), KeepDisplacement: true));
    }

    // The next precision, unless the problem would not fit in the memory then.
    private static Precision Wider(Problem problem, IDevice device, Work work)
    {
        var precision = problem.Precision + 1;
        long Kept(GridSize size) => problem.KeepDisplacement ? precision.BytesToKeepDisplacement(size) : 0;
        long OnThisNode(GridSize size) => (device.BytesNeeded(size, precision) + Kept(size)) / (work.Ranks?.Count ?? 1) * (work.Ranks?.OnNode ?? 1);
        MemoryLimit.Require($"Solving so soft a rock, in {precision.ToString().ToLowerInvariant()},", Box.Whole(problem.Mesh.Size), OnThisNode);
        return precision;
    }

    private static T Restarting<T>(IDevice device, Func<T> solve)
    {
        try
        {
            return solve();
        }
        catch (Exception failure)
        {
            if (!device.Recovers(failure))
                throw;
        }
        return solve();
    }

    // Solves the load cases that are not among those given. There is no solution if rounding stops it.
    private static (Solution? Solution, List<SolvedCase> Sound) TrySolve(
        Problem problem, SolverOptions options, IDevice device, List<SolvedCase> cases, Work work)
    {
        var swelling = options.WithPorePressure && problem.Mesh.MineralsGpa is not null ? Swelling.Of(problem.Mesh) : null;
        List<LoadCase> loads = [.. Strains.Select(strain => new LoadCase(strain, options.Boundary))];
        if (swelling is not null)
            loads.Add(loads[0] with { Swelling = swelling });
        void Report(double done) => work.Report("solve", (cases.Count + done) / loads.Count);

        Report(0);
        using IBackend backend = device.Open(problem, work);
        var estimate = new ErrorEstimate(problem, backend.Mean);
        var rounding = new Rounding(problem.Precision, options.Tolerance);
        foreach (var (earlier, load) in cases.Zip(loads))
            estimate.Finish(load.Strain, earlier.Iterates);
        foreach (LoadCase load in loads[cases.Count..])
        {
            var (iterates, errors) = Converge(backend, problem, load, options, estimate, Report);
            Iterate answer = estimate.Finish(load.Strain, iterates);
            if (rounding.HasDrifted(iterates) || (Voigt.IsDilatation(load.Strain) && rounding.Spoils(iterates[0].Energy, answer.Energy)))
                return (null, cases);
            cases.Add(new(iterates, errors, answer, options.WithDerivatives && load.Swelling is null ? backend.Energies(load) : null));
        }

        // The tolerance speaks of G, and not of each shear. Where K and G stand clear of rounding, so does the largest entry.
        Stiffness stiffness = Assemble(cases, options.Boundary);
        if (cases[1..Strains.Length].Any(shear => shear.Answer.Energy > 0) && rounding.Spoils(backend.Mean.ShearGpa, stiffness.Voigt.ShearGpa))
            return (null, cases);
        double error = cases.Max(solved => solved.Errors[^1]);
        var solution = new Solution(stiffness, error <= options.Tolerance, error, [.. cases.Select(solved => solved.Errors)])
        {
            Swelling = swelling?.Response(cases[^1].Answer, options.Boundary),
            Derivatives = options.WithDerivatives ? new(problem.Mesh, [.. Strains.Zip(cases, (strain, solved) => (strain, solved.Energies!))]) : null,
        };
        return (solution, cases);
    }

    private static (IReadOnlyList<Iterate> Iterates, List<double> Errors) Converge(
        IBackend backend, Problem problem, LoadCase load, SolverOptions options, ErrorEstimate estimate, Action<double> report)
    {
        var solver = new ConjugateGradients(backend, problem, load);
        var rounding = new Rounding(problem.Precision, options.Tolerance);
        List<double> errors = [];
        while (errors.Count < options.MaxIterations && (errors.Count < RemainingEnergy.FewestIterations || errors[^1] > options.Tolerance))
        {
            // The second half of the last iteration would only tell its step length. Where that can be foreseen, only a displacement needs it.
            double square = solver.Precondition();
            if (load.Swelling is null && estimate.Foresee(solver.Iterates, square) is { } foreseen
                && estimate.Of(load.Strain, foreseen) is var left && left <= options.Tolerance)
            {
                if (problem.KeepDisplacement)
                    solver.Advance();
                return (foreseen, [.. errors, left]);
            }
            solver.Advance();
            double error = load.Swelling is null ? estimate.Of(load.Strain, solver.Iterates) : estimate.OfSwelling(load.Strain, solver.Iterates);
            errors.Add(Math.Min(error, rounding.IsExhausted(solver.Iterates) ? options.Tolerance : 1));
            if (double.IsNaN(errors[^1]) || double.IsNaN(solver.Iterates[^1].Energy))
                throw new NotFiniteNumberException("The solver's sums are no longer numbers");
            if (rounding.HasDrifted(solver.Iterates))
                break;
            report(Math.Min(1, Math.Log(errors.Min()) / Math.Log(options.Tolerance)));
        }
        return (solver.Iterates, errors);
    }

    private static Stiffness Assemble(List<SolvedCase> solved, BoundaryCondition boundary)
    {
        Iterate[] results = [.. solved.Select(each => each.Answer)];
        int[] iterations = [.. solved.Select(each => each.Iterates.Count(iterate => iterate.StepLength is not null))];

        // εa·C·εb. A strain that costs no energy couples to none, and the mirror images of mixed boundaries uncouple every shear.
        double Coupling(int a, int b) =>
            a == b ? results[a].Energy
            : results[a].Energy == 0 || results[b].Energy == 0 || (boundary == BoundaryCondition.Mixed && Math.Max(a, b) >= 3) ? 0
            : (Vote(a, b) + Vote(b, a)) / 2;

        // Either case's stress gives the coupling. After as many iterations they err alike, so the one that went further is believed.
        double Vote(int a, int b) => (1 + Math.Sign(iterations[a] - iterations[b])) * Voigt.Dot(results[a].Stress, Strains[b]);

        // The strains are orthogonal, so the unit strain i holds this share of strain a.
        static double Share(int i, int a) => Strains[a][i] / Voigt.Dot(Strains[a], Strains[a]);
        var cases = Enumerable.Range(0, Strains.Length);
        double Entry(int i, int j) => cases.Sum(a => Share(i, a) * cases.Sum(b => Coupling(a, b) * Share(j, b)));
        return new Stiffness((i, j) => Entry(Math.Min(i, j), Math.Max(i, j)));
    }

    /// <summary>A finished load case: its iterates, the estimated error after each, its answer, and any energies by label.</summary>
    private sealed record SolvedCase(IReadOnlyList<Iterate> Iterates, List<double> Errors, Iterate Answer, LabelEnergy[]? Energies);
}
