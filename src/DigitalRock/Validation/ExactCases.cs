using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Validation;

/// <summary>Solves volumes whose stiffness is known from theory.</summary>
internal sealed class ExactCases(IDevice device, Work work)
{
    // Where the mesh holds the exact field, only the solver's error is left.
    private const double SolverTolerance = 1e-5, Exact = 1e-4;

    private const double HostBulkGpa = CavitySolve.HostBulkGpa;

    // Coarser cavities are only plotted.
    private const int CoarsestJudged = 48, PublishedSide = 200;

    private static readonly Moduli Stiff = new(37, 44), Soft = new(21, 7);
    private static readonly GridSize Uneven = new(15, 10, 25);

    /// <summary>Runs every case; <paramref name="full"/> adds the cavity at its published size, 200³.</summary>
    public ValidationResult Run(bool full)
    {
        int[] sides = [16, 24, 32, CoarsestJudged, 96, .. full ? [PublishedSide] : (int[])[]];
        double[] poissonRatios = [0.1, 0.16, 0.2, 0.3, 0.4];
        List<CavitySolve> cavities = [];
        List<ValidationCase> cases = [];
        foreach (var (done, ratio) in poissonRatios.Index())
        {
            work.Report("validate", (double)done / (poissonRatios.Length + 1));
            cavities.AddRange(sides.Select(side => Cavity(ratio, side)));
            cases.AddRange(Judged([.. cavities.Where(cavity => cavity.PoissonRatio == ratio && cavity.Side >= CoarsestJudged)]));
        }
        cases.AddRange([.. BlurredCavity(), .. Uniform(), .. Laminates(), .. EqualShear(), .. Grains()]);
        return new ValidationResult(device.Name, cases, cavities);
    }

    private CavitySolve Cavity(double poissonRatio, int side)
    {
        var labels = Synthetic.Cavity(GridSize.Cube(side), CavitySolve.RadiusOverSide * side);
        // Sliding faces are planes of symmetry, so one octant gives the same K for an eighth of the work.
        if (side != PublishedSide)
            labels = labels.Crop(Box.Whole(GridSize.Cube(side / 2)));
        var host = Moduli.FromPoissonRatio(HostBulkGpa, poissonRatio);
        return new(poissonRatio, side, Share(labels, 0), Solve(labels, BoundaryCondition.Mixed, default, host).Voigt.BulkGpa);
    }

    // The cavity lowers K by 1.4 to 3.6%, so a test of K to 1% would pass a poor solver, and the drop is judged instead.
    // The staircase surface costs an error of order 1/radius.
    private static IEnumerable<ValidationCase> Judged(CavitySolve[] ofOneHost)
    {
        var (poissonRatio, _, porosity, bulk) = ofOneHost[^1];
        string name = Invariant($"cavity, Poisson {poissonRatio}");
        var drops = ofOneHost.Select(cavity => new ValidationCase($"{name}: drop in K at {cavity.Side}^3",
            HostBulkGpa - CavitySolve.TheoryGpa(poissonRatio, cavity.Porosity), HostBulkGpa - cavity.BulkModulusGpa, 0.25 / cavity.RadiusVoxels));
        double dilute = HostBulkGpa / (1 + (porosity * 1.5 * (1 - poissonRatio) / (1 - (2 * poissonRatio))));
        return Refined(name, [.. drops], [.. ofOneHost.Select(cavity => cavity.Side)])
            .Append(new($"{name}: K against the dilute formula", dilute, bulk, 0.01));
    }

    // The same as a scanner shows it. A law for partial volumes that suits gaps and micropores must not make a resolved pore larger.
    private IEnumerable<ValidationCase> BlurredCavity()
    {
        const int side = 32, bin = 2, radius = 8;
        var sphere = Synthetic.Cavity(GridSize.Cube(2 * bin * side), bin * radius).Crop(Box.Whole(GridSize.Cube(bin * side)));
        var scan = new Scanner(bin, Noise: 0).Scan(sphere, seed: 1, work);
        var quiet = work with { Progress = null };
        var thresholded = scan.Filter(new() { Kind = FilterKind.None }, quiet).Segment(ThresholdRule.ForPorosity(Share(sphere, 0)), quiet).ToModel();
        var corrected = scan.ToModel(work: quiet);

        var host = thresholded.Composition.Mineral;
        double drop = host.BulkGpa - Bounds.HashinShtrikmanUpper(new(Share(sphere, 0), default), new(Share(sphere, 1), host)).BulkGpa;
        double Drop(VoxelMesh mesh) => host.BulkGpa - Solve(mesh.Labels, BoundaryCondition.Mixed, [.. mesh.Materials]).Voigt.BulkGpa;
        yield return new("blurred cavity: drop in K, thresholded", drop, Drop(thresholded.Mesh), 0.25 / radius);
        yield return new("blurred cavity: drop in K, subvoxel", drop, Drop(corrected.Mesh), 0.05);
        yield return new("blurred cavity: porosity, subvoxel", Share(sphere, 0), corrected.Porosity, 0.02);
    }

    private IEnumerable<ValidationCase> Uniform() =>
        from boundary in Enum.GetValues<BoundaryCondition>()
        let solved = Solve(LabelVolume.From(Uneven, (_, _, _) => 0), boundary, Stiff)
        select WorstEntry($"uniform solid, {Json.Name($"{boundary}")}", Stiffness.Isotropic(Stiff), solved);

    private IEnumerable<ValidationCase> Laminates() =>
        from axis in Enumerable.Range(0, 3)
        from boundary in new[] { BoundaryCondition.Mixed, BoundaryCondition.Periodic }
        let solved = Solve(Synthetic.Laminate(Uneven, axis, 3, 2), boundary, default, Stiff, Soft)
        select WorstEntry($"laminate across {"xyz"[axis]}, {Json.Name($"{boundary}")}",
            Backus(axis, new(0.6, Stiff), new(0.4, Soft)), solved);

    // With one shear modulus throughout, 1/(K + 4G/3) is the mean of the phases' whatever their shape (Hill 1963).
    private IEnumerable<ValidationCase> EqualShear()
    {
        Moduli inclusion = new(5, 20), host = new(60, 20);
        int[] sides = [16, 32];
        var drops = new List<ValidationCase>();
        foreach (int side in sides)
        {
            var labels = Synthetic.Cavity(GridSize.Cube(side), 0.4 * side);
            double share = Share(labels, 0), bulk = Solve(labels, BoundaryCondition.Periodic, inclusion, host).Voigt.BulkGpa;
            double pWave = 1 / ((share / inclusion.PWaveGpa) + ((1 - share) / host.PWaveGpa));
            drops.Add(new($"equal shear moduli: drop in K at {side}^3", host.PWaveGpa - pWave, host.BulkGpa - bulk, 0.5 / side));
        }
        foreach (var check in Refined("equal shear moduli", drops, sides))
            yield return check;
    }

    private IEnumerable<ValidationCase> Grains()
    {
        var size = new GridSize(19, 16, 13);
        var labels = Synthetic.Grains(size, porosity: 0.3, grainDiameter: 8, seed: 1, work with { Progress = null });
        var mirrored = LabelVolume.From(new GridSize(2 * size.X, 2 * size.Y, 2 * size.Z),
            (x, y, z) => labels[Fold(x, size.X), Fold(y, size.Y), Fold(z, size.Z)]);
        var sliding = Solve(labels, BoundaryCondition.Mixed, Soft, Stiff);
        yield return WorstEntry("grains, mixed against mirrored periodic",
            Solve(mirrored, BoundaryCondition.Periodic, Soft, Stiff), sliding);

        Constituent[] parts = [new(Share(labels, 0), Soft), new(Share(labels, 1), Stiff)];
        var held = Solve(labels, BoundaryCondition.Fixed, Soft, Stiff).Voigt;
        Moduli mixed = sliding.Voigt, reuss = Bounds.Reuss(parts), voigt = Bounds.Voigt(parts);
        foreach (var (symbol, of) in new (string, Func<Moduli, double>)[] { ("K", m => m.BulkGpa), ("G", m => m.ShearGpa) })
        {
            yield return new($"grains: {symbol} mixed above Reuss", of(reuss), of(mixed), 0, Relation.AtLeast);
            yield return new($"grains: {symbol} mixed below fixed", of(held), of(mixed), 0, Relation.AtMost);
            yield return new($"grains: {symbol} fixed below Voigt", of(voigt), of(held), 0, Relation.AtMost);
        }

        static int Fold(int index, int side) => Math.Min(index, (2 * side) - 1 - index);
    }

    // The cases of ever finer grids, and that each one's error is below the last.
    private static IEnumerable<ValidationCase> Refined(string name, List<ValidationCase> cases, int[] sides) => cases.Concat(
        from i in Enumerable.Range(1, cases.Count - 1)
        select new ValidationCase($"{name}: error shrinks from {sides[i - 1]}^3 to {sides[i]}^3", Math.Abs(cases[i - 1].Error),
            Math.Abs(cases[i].Error), 0, Relation.AtMost));

    // Of the nine entries that an orthotropic stiffness has.
    private static ValidationCase WorstEntry(string name, Stiffness expected, Stiffness computed) => (
        from i in Enumerable.Range(0, 6)
        from j in Enumerable.Range(i, i < 3 ? 3 - i : 1)
        select new ValidationCase($"{name}: worst entry", expected[i, j], computed[i, j], Exact))
            .MaxBy(check => Math.Abs(check.Error))!;

    // Backus (1962), for layers across an axis. Row 3 + axis is the shear in their plane.
    private static Stiffness Backus(int axis, params Constituent[] layers)
    {
        double Mean(Func<Moduli, double> of) => layers.Sum(layer => layer.Fraction * of(layer.Moduli));
        double across = 1 / Mean(m => 1 / m.PWaveGpa), ratio = Mean(m => m.LameGpa / m.PWaveGpa), shear = Mean(m => m.ShearGpa);
        double inPlane = Mean(m => 2 * m.ShearGpa * m.LameGpa / m.PWaveGpa) + (ratio * ratio * across);
        return new Stiffness((i, j) =>
            i >= 3 || j >= 3 ? (i != j ? 0 : i == 3 + axis ? shear : 1 / Mean(m => 1 / m.ShearGpa))
            : i == axis || j == axis ? (i == j ? across : ratio * across)
            : inPlane + (i == j ? 2 * shear : 0));
    }

    private static double Share(LabelVolume labels, int label) => (double)labels.Counts()[label] / labels.Size.Count;

    private Stiffness Solve(LabelVolume labels, BoundaryCondition boundary, params Moduli[] materials)
    {
        var options = new SolverOptions { Boundary = boundary, Tolerance = SolverTolerance };
        var solution = Homogenizer.Solve(new VoxelMesh(labels, materials), options, device, work with { Progress = null });
        return solution.Converged ? solution.Stiffness : new Stiffness((_, _) => double.NaN);
    }
}
