using CsCheck;
using DigitalRock.Imaging;

namespace DigitalRock.Fem.Tests;

public class SweepTests
{
    private const int Threads = 6;

    [Fact]
    public void Fused_sweeps_equal_their_plain_twins_at_any_small_size() =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 7], Gen.Int[1, 7], Gen.Enum<BoundaryCondition>(), Gen.Int[0, 5], Gen.Int[1, 11])
            .Always(c => AssertTwins(new GridSize(c.Item1, c.Item2, c.Item3), c.Item4, c.Item5, solids: c.Item6), 40);

    [Theory]
    [InlineData(15)]
    [InlineData(16)]
    [InlineData(32)]
    [InlineData(127)]
    [InlineData(255)]
    public void Any_number_of_materials_is_looked_up(int solids) => AssertTwins(new GridSize(40, 5, 5), BoundaryCondition.Mixed, loadCase: 2, solids);

    [Theory]
    [InlineData(66, 37, 1, BoundaryCondition.Periodic)]
    [InlineData(67, 39, 1, BoundaryCondition.Mixed)]
    [InlineData(17, 35, 13, BoundaryCondition.Periodic)]
    [InlineData(13, 9, 51, BoundaryCondition.Periodic)]
    [InlineData(11, 9, 49, BoundaryCondition.Fixed)]
    public void Fused_sweeps_equal_their_plain_twins_across_the_seams_of_tiles(int x, int y, int z, BoundaryCondition boundary)
    {
        LevelGrid grid = LevelGrid.Hierarchy(new GridSize(x, y, z), boundary)[0];
        Assert.True(new Tiling(grid, 0, new IndexRange(0, grid.Z.Nodes), RowLayout.Finest(grid.X, 8), 32, Threads).Tiles.Length > 1);
        AssertTwins(new GridSize(x, y, z), boundary, loadCase: 4, solids: 2);
    }

    [Theory]
    [InlineData(BoundaryCondition.Mixed, false)]
    [InlineData(BoundaryCondition.Periodic, false)]
    [InlineData(BoundaryCondition.Periodic, true)]
    public void Any_number_of_threads_gives_the_same_digits(BoundaryCondition boundary, bool halfWidth)
    {
        var problem = new Problem(Rocks.Sandstone(new GridSize(29, 51, 45)), boundary, halfWidth ? Precision.Bfloat16 : Precision.Float32, true);
        double[] TraceOn(int threads) => Trace(Rocks.ManyCores.Open(problem, new Work { Threads = threads }), problem, loadCase: 4);
        double[] one = TraceOn(1);
        Assert.All([2, 3, 5, 32, 64], threads => Assert.Equal(one, TraceOn(threads)));
    }

    [Fact]
    public void A_thread_pool_does_each_item_once_on_no_more_workers_than_items_and_outlives_a_failure()
    {
        using var pool = new SolverThreadPool(5, CancellationToken.None);
        for (int round = 0; round < 300; round++)
        {
            int[] done = new int[round % 13];
            pool.Run(done.Length, (worker, item) => Interlocked.Add(ref done[item], worker < done.Length ? 1 : 100));
            Assert.All(done, count => Assert.Equal(1, count));
            if (round % 50 == 0)
                Assert.Throws<DivideByZeroException>(() => pool.Run(9, (_, item) => Thread.Sleep(item == 7 ? throw new DivideByZeroException() : 1)));
        }
    }

    [Theory]
    [InlineData(BoundaryCondition.Periodic, 23, 2)]
    [InlineData(BoundaryCondition.Periodic, 37, 3)]
    [InlineData(BoundaryCondition.Periodic, 9, 4)]
    [InlineData(BoundaryCondition.Mixed, 41, 3)]
    [InlineData(BoundaryCondition.Mixed, 7, 3)]
    [InlineData(BoundaryCondition.Fixed, 26, 5)]
    public void Ranks_that_hold_a_slab_each_agree_with_one_process(BoundaryCondition boundary, int depth, int count)
    {
        var whole = Rocks.Speckled(new GridSize(9, 10, depth), seed: depth);
        var options = new SolverOptions { Boundary = boundary, WithDerivatives = true };
        Solution SolveSlab(IRanks ranks) =>
            Homogenizer.Solve(SlabOf(whole, boundary, ranks), options, new CpuDevice { Ranks = ranks }, Rocks.OneThread);

        Solution expected = Homogenizer.Solve(whole, options, new CpuDevice(), Rocks.OneThread);
        double Slope(Solution solution) => solution.Derivatives.Change(label => new(label, 1)).PWaveGpa;
        foreach (Solution solution in ThreadRanks.Run(count, SolveSlab))
        {
            Assert.Equal(expected.Iterations, solution.Iterations);
            Assert.InRange(solution.ErrorAgainst(expected.Stiffness), 0, 1e-7);
            Assert.Equal(Slope(expected), Slope(solution), 1e-5);
        }
    }

    [Fact]
    public void Ranks_remove_the_same_translation_from_a_periodic_cell_in_half_width()
    {
        var whole = new Problem(Rocks.Sandstone(new GridSize(20, 18, 37)), BoundaryCondition.Periodic, Precision.Bfloat16);
        double[] TraceSlab(IRanks ranks)
        {
            var problem = whole with { Mesh = SlabOf(whole.Mesh, whole.Boundary, ranks) };
            return Trace(new CpuDevice { Ranks = ranks }.Open(problem, Rocks.OneThread), problem, loadCase: 3);
        }

        double[] expected = Trace(new CpuDevice().Open(whole, Rocks.OneThread), whole, loadCase: 3);
        Assert.All(ThreadRanks.Run(3, TraceSlab), trace => Assert.All(expected.Zip(trace), pair => Assert.Equal(pair.First, pair.Second, 1e-5)));
    }

    private static VoxelMesh SlabOf(VoxelMesh whole, BoundaryCondition boundary, IRanks ranks)
    {
        IndexRange share = SlabPlanes.Share(LevelGrid.Hierarchy(whole.Size, boundary)[0].Z, ranks.Rank, ranks.Count);
        var box = Box.Whole(whole.Size) with { Z0 = share.First, Z1 = Math.Min(share.End, whole.Size.Z) };
        return whole with { Labels = whole.Labels.Crop(box), WholeDepth = whole.Size.Z };
    }

    private static void AssertTwins(GridSize size, BoundaryCondition boundary, int loadCase, int solids)
    {
        var problem = new Problem(Rocks.Speckled(size, size.X + size.Y, solids), boundary, Precision.Float64, KeepDisplacement: true);
        double[] plain = Trace(new PlainBackend(problem), problem, loadCase);
        Dictionary<Precision, double> tolerances = new() { [Precision.Float64] = 1e-7, [Precision.Float32] = 2e-3 };

        // A needle is never stored in half width.
        if (size.Y * size.Z > 8)
            tolerances[Precision.Bfloat16] = plain.Max() / 100;
        foreach (int bits in Rocks.Widths)
        {
            foreach (var (precision, tolerance) in tolerances)
            {
                var device = Rocks.ManyCores with { VectorBits = bits };
                var backend = device.Open(problem with { Precision = precision }, new Work { Threads = Threads });
                Assert.All(plain.Zip(Trace(backend, problem, loadCase)), pair => Assert.Equal(pair.First, pair.Second, tolerance));
            }
        }
    }

    /// <summary>The stress and energy of the first iterates; and, if the displacement is kept, a row of it and the energies of the solids.</summary>
    private static double[] Trace(IBackend backend, Problem problem, int loadCase)
    {
        using (backend)
        {
            var load = new LoadCase(Homogenizer.Strains[loadCase], problem.Boundary);
            var solver = new ConjugateGradients(backend, problem, load);
            for (int i = 0; i < 3; i++)
                solver.Step();
            double[] sums = [.. solver.Iterates.SelectMany(iterate => iterate.Stress.Append(iterate.Energy))];
            if (!problem.KeepDisplacement)
                return sums;
            GridSize size = problem.Mesh.Size;
            float[] row = new float[size.X + 1];
            backend.ReadDisplacement(loadCase % 3, size.Y / 2, size.Z, row);
            var energies = backend.Energies(load)[1..problem.Mesh.Materials.Count].SelectMany(energy => new[] { energy.PerBulk, energy.PerShear });
            return [.. sums, .. row.Select(u => u / 100.0), .. energies.Select(energy => 10 * energy / size.Count)];
        }
    }
}
