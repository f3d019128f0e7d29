using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Fem.Tests;

/// <summary>Small meshes, and the short way to solve and compare them.</summary>
internal static class Rocks
{
    public static readonly Moduli Quartz = new(37, 44), Clay = new(12, 6);

    public static readonly Work OneThread = new() { Threads = 1 };

    /// <summary>The processor's vector widths, and 512 bits, which the runtime emulates if it must.</summary>
    public static readonly int[] Widths = [.. CpuDevice.Widths.Append(512).Distinct()];

    /// <summary>A processor that starts as many threads as it is asked for, however few its cores.</summary>
    public static readonly CpuDevice ManyCores = new() { StartThreads = work => new SolverThreadPool(work.Threads, work.Cancellation) };

    /// <summary>Voxels drawn at random from pore and some solids.</summary>
    public static VoxelMesh Speckled(GridSize size, int seed, int solids = 2)
    {
        var random = new Random(seed);
        return new VoxelMesh(
            LabelVolume.From(size, (_, _, _) => random.Next(8) == 0 ? 0 : 1 + random.Next(solids)),
            [default, .. Enumerable.Range(0, solids).Select(i => new Moduli(37 - (3 * (i % 12)), 44.0 / (1 + i)))]);
    }

    public static VoxelMesh Sandstone(GridSize size, int seed = 1, Moduli pore = default) =>
        new(Synthetic.Grains(size, porosity: 0.2, grainDiameter: 10, seed), [pore, Quartz]);

    public static Solution Solve(this VoxelMesh mesh, BoundaryCondition boundary, double tolerance = 1e-3, Work work = null) =>
        Homogenizer.Solve(mesh, new SolverOptions { Boundary = boundary, Tolerance = tolerance }, new CpuDevice(), work ?? OneThread);
}
