using CsCheck;
using DigitalRock.Imaging;
using DigitalRock.Physics;
using static DigitalRock.BoundaryCondition;

namespace DigitalRock.Fem.Tests;

public class HomogenizerTests
{
    [Theory]
    [InlineData(Mixed)]
    [InlineData(Periodic)]
    [InlineData(Fixed)]
    public void A_uniform_solid_keeps_its_stiffness(BoundaryCondition boundary)
    {
        Solution solution = new VoxelMesh(new LabelVolume(new GridSize(13, 1, 6)), [Rocks.Quartz]).Solve(boundary);
        Assert.True(solution.Converged);
        Assert.InRange(solution.ErrorAgainst(Stiffness.Isotropic(Rocks.Quartz)), 0, 1e-6);
    }

    [Fact]
    public void Mixed_boundaries_equal_periodic_on_the_mirrored_volume()
    {
        var mesh = Rocks.Sandstone(new GridSize(13, 10, 11));
        static int Fold(int i, int length) => i < length ? i : (2 * length) - 1 - i;
        var mirrored = LabelVolume.From(new GridSize(26, 20, 22), (x, y, z) => mesh.Labels[Fold(x, 13), Fold(y, 10), Fold(z, 11)]);
        Stiffness expected = (mesh with { Labels = mirrored }).Solve(Periodic, 1e-7).Stiffness;
        Assert.InRange(mesh.Solve(Mixed, 1e-7).ErrorAgainst(expected), 0, 2e-7);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_laminate_has_the_Backus_moduli_in_the_right_slots(int axis)
    {
        var labels = LabelVolume.From(new GridSize(10, 15, 5), (x, y, z) => new[] { x, y, z }[axis] % 5 < 2 ? 0 : 1);
        Stiffness c = new VoxelMesh(labels, [Rocks.Clay, Rocks.Quartz]).Solve(Periodic, 1e-6).Stiffness;
        static double Mean(Func<Moduli, double> of) => (0.4 * of(Rocks.Clay)) + (0.6 * of(Rocks.Quartz));
        Assert.Equal(1 / Mean(m => 1 / m.PWaveGpa), c[axis, axis], 1e-4);
        Assert.Equal(Mean(m => m.LameGpa / m.PWaveGpa) * c[axis, axis], c[axis, (axis + 1) % 3], 1e-4);
        for (int shear = 0; shear < 3; shear++)
            Assert.Equal(shear == axis ? Mean(m => m.ShearGpa) : 1 / Mean(m => 1 / m.ShearGpa), c[3 + shear, 3 + shear], 1e-4);
    }

    [Fact]
    public void Turning_the_volume_turns_its_stiffness()
    {
        var mesh = Rocks.Speckled(new GridSize(7, 18, 5), seed: 3);
        var turned = LabelVolume.From(new GridSize(18, 5, 7), (x, y, z) => mesh.Labels[z, x, y]);
        Stiffness before = mesh.Solve(Fixed, 1e-6).Stiffness;
        static int Was(int i) => (i / 3 * 3) + ((i + 1) % 3);
        Assert.InRange((mesh with { Labels = turned }).Solve(Fixed, 1e-6).ErrorAgainst(new Stiffness((i, j) => before[Was(i), Was(j)])), 0, 2e-6);
    }

    [Fact]
    public void The_true_error_is_within_the_tolerance()
    {
        Moduli[] pores = [default, Rocks.Clay, new(0.037, 0.044)];
        Gen.Select(Gen.Int[9, 24].Array[3], Gen.Enum<BoundaryCondition>(), Gen.Int[0, 2].Select(i => pores[i])).Always(c =>
        {
            var mesh = Rocks.Sandstone(new GridSize(c.Item1[0], c.Item1[1], c.Item1[2]), c.Item1.Sum(), c.Item3);
            Stiffness converged = mesh.Solve(c.Item2, 1e-7).Stiffness;
            foreach (double tolerance in new[] { 1e-2, 1e-3, 1e-5 })
                Assert.InRange(mesh.Solve(c.Item2, tolerance).ErrorAgainst(converged), 0, tolerance);
        }, 12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Too_few_iterations_are_not_called_converged(int limit)
    {
        var options = new SolverOptions { MaxIterations = limit };
        Solution solution = Homogenizer.Solve(Rocks.Sandstone(GridSize.Cube(20)), options, new CpuDevice(), Rocks.OneThread);
        Assert.False(solution.Converged);
        Assert.All(solution.Iterations, count => Assert.Equal(limit, count));
    }

    [Fact]
    public void A_rock_too_soft_for_float32_is_still_solved_to_the_tolerance()
    {
        // Quartz cubes in a matrix thirty thousand times softer.
        var labels = LabelVolume.From(GridSize.Cube(8), (x, y, z) => x < 6 && y < 6 && z < 6 ? 1 : 0);
        var mesh = new VoxelMesh(labels, [new Moduli(1.2e-3, 1.5e-3), Rocks.Quartz]);
        var device = new Watched(new CpuDevice());
        Solution solution = Homogenizer.Solve(mesh, new SolverOptions { Boundary = Periodic, Tolerance = 1e-4 }, device, Rocks.OneThread);
        Assert.Equal([Precision.Float32, Precision.Float64], device.Opened);
        Assert.InRange(solution.ErrorAgainst(mesh.Solve(Periodic, 1e-7).Stiffness), 0, 1e-4);
    }

    /// <summary>The falls of energy shrink quickly for four iterations, and the grain's own mode shows only in the seventh.</summary>
    [Fact]
    public void One_stiff_grain_in_a_soft_matrix_does_not_hide_its_slow_mode()
    {
        static double Term(int i) => Math.Pow((i - 40.5) / 36, 8);
        var labels = LabelVolume.From(GridSize.Cube(82), (x, y, z) => Term(x) + Term(y) + Term(z) < 1 ? 1 : 0);
        var mesh = new VoxelMesh(labels, [new Moduli(0.037, 0.044), Rocks.Quartz]);
        Assert.InRange(mesh.Solve(Mixed).ErrorAgainst(mesh.Solve(Mixed, 2e-5).Stiffness), 0, 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_ball_on_two_thin_necks_is_solved_to_tight_tolerances(int seed)
    {
        var pack = Rocks.Sandstone(GridSize.Cube(40), seed);
        var labels = LabelVolume.From(pack.Size, (x, y, z) =>
            Math.Abs(new System.Numerics.Vector3(x - 19, y - 20, z - 21).Length() - 12) >= 1 ? pack.Labels[x, y, z]
            : y == 20 && ((x == 19 && z < 21) || (z == 21 && x > 19)) ? 1 : 0);
        var mesh = pack with { Labels = labels };
        Stiffness converged = mesh.Solve(Periodic, 1e-7).Stiffness;
        Assert.All([1e-3, 1e-4, 2e-5], tolerance => Assert.InRange(mesh.Solve(Periodic, tolerance).ErrorAgainst(converged), 0, tolerance));
    }

    [Fact]
    public void A_last_iteration_that_is_left_half_done_foresees_its_fall_of_energy()
    {
        var problem = new Problem(Rocks.Sandstone(GridSize.Cube(40)), Periodic, Precision.Float32);
        using IBackend backend = new CpuDevice().Open(problem, Rocks.OneThread);
        var estimate = new ErrorEstimate(problem, backend.Mean);
        foreach (double[] strain in Homogenizer.Strains[3..])
        {
            var solver = new ConjugateGradients(backend, problem, new LoadCase(strain, Periodic));
            solver.Step();
            solver.Step();
            var foreseen = estimate.Foresee(solver.Iterates, solver.Precondition());
            solver.Advance();
            Assert.Equal(strain == Homogenizer.Strains[3], foreseen is null);
            if (foreseen is [.., var before, var after])
                Assert.Equal(1, (before.Energy - after.Energy) / (before.Energy - solver.Iterates[^1].Energy), 0.15);
            estimate.Finish(strain, solver.Iterates);
        }
    }

    /// <summary>Left to run on, float32 finds the translation of a periodic cell, and converges again on a lower energy.</summary>
    [Fact]
    public void The_tightest_tolerance_of_float32_holds_on_periodic_cells()
    {
        foreach (int seed in Enumerable.Range(1, 6))
        {
            var mesh = new VoxelMesh(Synthetic.Grains(new GridSize(23, 20, 21), 0.4, 10, seed), [new Moduli(1.5, 1.4), new Moduli(147, 132)]);
            Assert.InRange(mesh.Solve(Periodic, 1e-5).ErrorAgainst(mesh.Solve(Periodic, 1e-6).Stiffness), 0, 1e-5);
        }
    }

    /// <summary>Whether and when it drifts depends on rounding, and so on the vector width. What the two guards let pass does not.</summary>
    [Fact]
    public void Float32_is_stopped_at_its_answer_and_no_drift_beyond_the_tolerance_goes_unseen()
    {
        const double tolerance = 1e-5;
        var rounding = new Rounding(Precision.Float32, tolerance);
        foreach (int seed in new[] { 1, 4, 6 })
        {
            var problem = new Problem(Rocks.Sandstone(new GridSize(23, 20, 21), seed), Periodic, Precision.Float32);
            double exact = 9 * problem.Mesh.Solve(Periodic, 1e-7).Stiffness.Voigt.BulkGpa;
            foreach (int bits in CpuDevice.Widths)
            {
                using IBackend backend = new CpuDevice { VectorBits = bits }.Open(problem, Rocks.OneThread);
                var solver = new ConjugateGradients(backend, problem, new LoadCase(Homogenizer.Strains[0], Periodic));
                while (!rounding.IsExhausted(solver.Iterates) && solver.Iterates.Count < 40)
                    solver.Step();
                Assert.True(rounding.IsExhausted(solver.Iterates));
                Assert.Equal(1, solver.Iterates[^1].Energy / exact, tolerance / 4);
                for (; !rounding.HasDrifted(solver.Iterates) && solver.Iterates.Count < 150; solver.Step())
                    Assert.Equal(1, solver.Iterates[^1].Energy / exact, tolerance);
            }
        }
    }

    [Theory]
    [InlineData(1e-6, false)]
    [InlineData(1e-5, true)]
    public void A_fall_of_energy_after_a_lull_is_drift_where_it_would_spoil_the_tolerance(double fall, bool isDrift)
    {
        var converging = Enumerable.Range(0, 12).Select(k => new Iterate(1 + Math.Pow(10, -k), []));
        Assert.Equal(isDrift, new Rounding(Precision.Float32, 1e-5).HasDrifted([.. converging, new Iterate(1 - fall, [])]));
    }

    [Fact]
    public void A_slow_and_steady_fall_of_energy_is_neither_drift_nor_the_end()
    {
        Iterate[] iterates = [.. Enumerable.Range(1, 200).Select(k => new Iterate(1 + (1.0 / k), []))];
        var rounding = new Rounding(Precision.Float32, 1e-5);
        Assert.False(rounding.HasDrifted(iterates) || rounding.IsExhausted(iterates));
    }

    [Fact]
    public void One_shear_far_softer_than_the_rest_needs_no_float64()
    {
        var labels = LabelVolume.From(GridSize.Cube(8), (_, _, z) => z < 2 ? 0 : 1);
        var layers = new VoxelMesh(labels, [new Moduli(20, 0.01), Rocks.Quartz]);
        var device = new Watched(new CpuDevice());
        Stiffness c = Homogenizer.Solve(layers, new SolverOptions { Boundary = Periodic }, device, Rocks.OneThread).Stiffness;
        Assert.Equal([Precision.Float32], device.Opened);
        Assert.Equal(1, c[3, 3] * ((0.25 / 0.01) + (0.75 / 44)), 0.01);
    }

    [Theory]
    [InlineData(0.15, 1e-3, "Bfloat16")]
    [InlineData(0.15, 1e-4, "Float32")]
    [InlineData(0.5, 1e-3, "Bfloat16 Float32")]
    public void Half_width_gives_way_where_the_rock_or_the_tolerance_needs_more(double porosity, double tolerance, string precisions)
    {
        var mesh = new VoxelMesh(Synthetic.Grains(GridSize.Cube(32), porosity, grainDiameter: 10, seed: 2), [default, Rocks.Quartz]);
        var device = new Watched(new CpuDevice { HalfWidthAbove = 0 });
        Solution solution = Homogenizer.Solve(mesh, new SolverOptions { Tolerance = tolerance }, device, Rocks.OneThread);
        Assert.Equal(precisions, string.Join(' ', device.Opened));
        Assert.InRange(solution.ErrorAgainst(mesh.Solve(Mixed, 5e-5).Stiffness), 0, tolerance);
    }

    [Fact]
    public void Load_cases_that_half_width_has_finished_stand_when_a_soft_shear_needs_more()
    {
        var pack = Rocks.Sandstone(GridSize.Cube(24));
        var labels = LabelVolume.From(pack.Size, (x, y, z) => z < 3 ? 2 : pack.Labels[x, y, z]);
        var mesh = new VoxelMesh(labels, [default, Rocks.Quartz, new Moduli(5, 0.2)]);
        var device = new Watched(new CpuDevice { HalfWidthAbove = 0 });
        Solution solution = Homogenizer.Solve(mesh, new SolverOptions(), device, Rocks.OneThread), inFloat32 = mesh.Solve(Mixed);
        Assert.Equal([Precision.Bfloat16, Precision.Float32], device.Opened);
        Assert.NotEqual(inFloat32.ErrorHistories[0], solution.ErrorHistories[0]);
        Assert.InRange(solution.ErrorAgainst(mesh.Solve(Mixed, 2e-5).Stiffness), 0, 1e-3);
    }

    [Fact]
    public void Half_width_converges_as_float32_does_in_a_long_periodic_cell()
    {
        VoxelMesh mesh = Rocks.Sandstone(new GridSize(640, 48, 48));
        double EnergyIn(Precision precision)
        {
            var problem = new Problem(mesh, Periodic, precision);
            using IBackend backend = new CpuDevice().Open(problem, Work.Default);
            var solver = new ConjugateGradients(backend, problem, new LoadCase(Homogenizer.Strains[3], Periodic));
            for (int i = 0; i < 4; i++)
                solver.Step();
            return solver.Iterates[^1].Energy;
        }
        Assert.Equal(1, EnergyIn(Precision.Bfloat16) / EnergyIn(Precision.Float32), 1e-4);
    }

    [Fact]
    public void Half_width_does_not_take_a_very_soft_rock_for_one_that_has_fallen_apart()
    {
        var labels = LabelVolume.From(GridSize.Cube(16), (x, y, z) => x < 12 && y < 12 && z < 12 ? 1 : 0);
        var mesh = new VoxelMesh(labels, [new Moduli(1.2e-4, 1.5e-4), Rocks.Quartz]);
        var solution = Homogenizer.Solve(mesh, new SolverOptions { Boundary = Periodic }, new CpuDevice { HalfWidthAbove = 0 }, Rocks.OneThread);
        Assert.InRange(solution.ErrorAgainst(mesh.Solve(Periodic, 1e-6).Stiffness), 0, 1e-3);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(2.5)]
    public void The_remaining_energy_of_a_power_law_is_within_its_uncertainty_and_nearer_than_none(double power)
    {
        Iterate[] iterates = [.. Enumerable.Range(0, 30).Select(k => new Iterate(1 + Math.Pow(k + 0.5, -power), []))];
        for (int k = RemainingEnergy.FewestIterations; k < iterates.Length; k++)
        {
            var (remainder, left) = (RemainingEnergy.Of(iterates[..(k + 1)], []), iterates[k].Energy - 1);
            Assert.InRange(Math.Abs(remainder.Energy - left), 0, Math.Min(remainder.Uncertainty, left / 2));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Pore_alone_or_a_floating_grain_has_no_stiffness(int grain)
    {
        var labels = LabelVolume.From(GridSize.Cube(9), (x, y, z) => x is > 2 and < 7 && y is > 1 and < 6 && z is > 3 and < 8 ? grain : 0);
        Solution solution = new VoxelMesh(labels, [default, Rocks.Quartz]).Solve(Mixed);
        Assert.True(solution.Converged);
        Assert.All(solution.Stiffness.ToRows().SelectMany(row => row), entry => Assert.Equal(0, entry));
    }

    [Fact]
    public void A_tolerance_that_rounding_forbids_is_refused() =>
        Assert.Contains("--tol", Assert.Throws<InputException>(() => Rocks.Speckled(GridSize.Cube(2), 1).Solve(Mixed, 1e-12)).Message);

    [Fact]
    public void Layers_in_series_stretch_in_inverse_proportion_to_their_P_wave_moduli()
    {
        var mesh = new VoxelMesh(LabelVolume.From(new GridSize(3, 4, 10), (_, _, z) => z < 5 ? 0 : 1), [Rocks.Clay, Rocks.Quartz]);
        var field = Homogenizer.Displace(mesh, [0, 0, 0.01, 0, 0, 0], new SolverOptions { Tolerance = 1e-7 }, new CpuDevice(), Rocks.OneThread);
        Assert.Equal(0.1, field[2, 3, 4, 10], 1e-7);
        Assert.Equal(0.1 * Rocks.Quartz.PWaveGpa / (Rocks.Quartz.PWaveGpa + Rocks.Clay.PWaveGpa), field[2, 1, 2, 5], 1e-6);
    }

    [Fact]
    public void Fields_that_drift_start_again_in_float64_unless_that_would_not_fit()
    {
        var random = new Random(1);
        bool[] isGrain = [.. Enumerable.Range(0, 1000).Select(_ => random.Next(8) == 0)];
        var slurry = new VoxelMesh(
            LabelVolume.From(GridSize.Cube(10), (x, y, z) => isGrain[x + (10 * y) + (100 * z)] ? 1 : 0), [new Moduli(37e-7, 44e-7), Rocks.Quartz]);
        void On(IDevice device) =>
            Homogenizer.Displace(slurry, [1, 0, 0, 0, 0, 0], new SolverOptions { Boundary = Periodic, Tolerance = 1e-4 }, device, Rocks.OneThread);
        var roomy = new Watched(new CpuDevice());

        On(roomy);

        Assert.Equal([Precision.Float32, Precision.Float64], roomy.Opened);
        Assert.Contains("in float64", Assert.Throws<InputException>(() => On(new Watched(new CpuDevice(), moreBytes: 1L << 50))).Message);
    }

    [Fact]
    public void Interpolation_reproduces_a_straight_line_on_every_level_of_every_size()
    {
        for (int cells = 1; cells < 300; cells++)
        {
            double[] places = [.. Enumerable.Range(0, cells + 1).Select(node => (double)node)];
            for (var axis = new GridAxis(cells, Periodic: false); axis.Cells > 1; axis = axis.Coarser)
            {
                double[] coarse = [.. Enumerable.Range(0, axis.Coarser.Nodes).Select(node => places[axis.NodeUnder(node)]), 0];
                foreach (var (node, (parent, share)) in Enumerable.Range(0, axis.Nodes).Select(axis.Parent).Index())
                    Assert.Equal(places[node], ((1 - share) * coarse[parent]) + (share * coarse[parent + 1]), 1e-9);
                places = coarse;
            }
        }
    }

    private sealed class Watched(IDevice device, long moreBytes = 0) : IDevice
    {
        public List<Precision> Opened { get; } = [];

        public string Name => device.Name;

        public Precision HighestPrecision => device.HighestPrecision;

        public Precision LowestPrecision(GridSize size) => device.LowestPrecision(size);

        public long BytesNeeded(GridSize size, Precision precision = Precision.Float32) => device.BytesNeeded(size, precision) + moreBytes;

        public IBackend Open(Problem problem, Work work)
        {
            Opened.Add(problem.Precision);
            return device.Open(problem, work);
        }
    }
}
