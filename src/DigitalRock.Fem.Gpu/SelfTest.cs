using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Fem.Gpu;

/// <summary>
/// Drivers compile the kernels anew, and may get them wrong. So no device solves a user's rock before it has followed the CPU here.
/// </summary>
internal static class SelfTest
{
    /// <summary>Rounding leaves about a hundredth of this.</summary>
    public const double Tolerance = 2e-5;

    private const int Steps = 2;

    /// <summary>Odd, and wide enough for several groups on two levels, so that every kernel and every branch runs.</summary>
    private static readonly GridSize Size = new(35, 17, 9);

    public static bool Passes(Func<Problem, IBackend> open) =>
        Difference(open, Speckles(Size), new LoadCase([1, 2, -4, 0, 0, 0], BoundaryCondition.Mixed)) < Tolerance;

    /// <summary>Pore and two minerals, scattered without symmetry.</summary>
    public static VoxelMesh Speckles(GridSize size) => new(
        LabelVolume.From(size, (x, y, z) => (int)((uint)(((x + 1) * 73856093) ^ (y * 19349663) ^ (z * 83492791)) % 101 % 4)),
        [default, new Moduli(37, 44), new Moduli(37, 44), new Moduli(21, 7)]);

    /// <summary>How far the first iterates and each label's energy are from the CPU's, over the first energy. It may be NaN.</summary>
    public static double Difference(Func<Problem, IBackend> open, VoxelMesh mesh, LoadCase load)
    {
        var problem = new Problem(mesh, load.Boundary, Precision.Float32, KeepDisplacement: true);
        double[] Path(IBackend backend)
        {
            using (backend)
            {
                var solver = new ConjugateGradients(backend, problem, load);
                for (int step = 0; step < Steps; step++)
                    solver.Step();
                var byLabel = mesh.Materials.Zip(backend.Energies(load), (moduli, energy) => energy.With(moduli) / mesh.Size.Count);
                return [.. solver.Iterates.SelectMany(iterate => iterate.Stress.Prepend(iterate.Energy)), .. byLabel];
            }
        }

        double[] expected = Path(new CpuDevice().Open(problem, Work.Default));
        return Path(open(problem)).Zip(expected, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max) / expected[0];
    }
}
