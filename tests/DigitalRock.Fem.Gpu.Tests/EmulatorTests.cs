using DigitalRock.Imaging;
using DigitalRock.Physics;
using ILGPU;
using ILGPU.Runtime.CPU;

namespace DigitalRock.Fem.Gpu.Tests;

/// <summary>The kernels on ILGPU's CPU accelerator, which needs only the SDK. Each of its threads is a real one, so groups are small.</summary>
public sealed class EmulatorTests(Emulator emulator) : IClassFixture<Emulator>
{
    [Theory]
    [InlineData(9, 3, 5, BoundaryCondition.Mixed, 4)]
    [InlineData(3, 7, 2, BoundaryCondition.Periodic, 2)]
    [InlineData(2, 3, 5, BoundaryCondition.Fixed, 0)]
    [InlineData(1, 1, 3, BoundaryCondition.Periodic, 3)]
    public void Iterates_follow_the_cpu(int x, int y, int z, BoundaryCondition boundary, int loadCase) =>
        Agreement.AssertIterates(emulator, new GridSize(x, y, z), boundary, loadCase);

    [Fact]
    public void Displacements_follow_the_cpu() => Agreement.AssertDisplacements(emulator, new GridSize(3, 2, 4), BoundaryCondition.Periodic);

    [Fact]
    public void Energies_follow_the_cpu() => Agreement.AssertEnergies(emulator, SelfTest.Speckles(new GridSize(5, 4, 3)), BoundaryCondition.Mixed);

    [Fact]
    public void Pore_pressure_follows_the_cpu()
    {
        var labels = LabelVolume.From(new GridSize(3, 3, 2), (x, y, z) => ((x * y) + x + z) % 4);
        var mesh = new VoxelMesh(labels, [default, new(37, 44), new(12, 6), new(12, 6)]) { MineralsGpa = [0, 37, 12, 37] };
        var problem = new Problem(mesh, BoundaryCondition.Mixed, Precision.Float32);
        double[] Answer(IDevice device)
        {
            using var backend = device.Open(problem, Work.Default);
            var solver = new ConjugateGradients(backend, problem, new(Homogenizer.Strains[0], problem.Boundary) { Swelling = Swelling.Of(mesh) });
            solver.Step();
            return [solver.Iterates[^1].Energy, .. solver.Iterates[^1].Stress];
        }
        Assert.All(Answer(new CpuDevice()).Zip(Answer(emulator)), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
    }

    [Fact]
    public void Layers_shear_as_the_harmonic_mean_across_and_the_arithmetic_mean_along()
    {
        var mesh = new VoxelMesh(LabelVolume.From(new GridSize(2, 1, 1), (x, _, _) => x), [new Moduli(37, 40), new Moduli(21, 10)]);
        var stiffness = Homogenizer.Solve(mesh, new SolverOptions { Boundary = BoundaryCondition.Periodic }, emulator, Work.Default).Stiffness;
        Assert.Equal(25, stiffness[3, 3], 1e-3);
        Assert.Equal(16, stiffness[4, 4], 1e-3);
        Assert.Equal(16, stiffness[5, 5], 1e-3);
    }
}

public sealed class Emulator : IDevice, IDisposable
{
    private const int GroupSide = 6;

    private readonly Context context = Context.Create(builder => KernelSet.Configure(builder).CPU(new CPUDevice(GroupSide * GroupSide, 1, 1)));
    private readonly KernelSet kernels;

    public Emulator() => kernels = new KernelSet(context.CreateCPUAccelerator(0, CPUAcceleratorMode.Parallel), GroupSide);

    string IDevice.Name => "emulator";

    Precision IDevice.HighestPrecision => Precision.Float32;

    long IDevice.BytesNeeded(GridSize size, Precision precision) => throw new NotSupportedException();

    IBackend IDevice.Open(Problem problem, Work work) => new GpuBackend(kernels, problem, work);

    public void Dispose()
    {
        kernels.Accelerator.Dispose();
        context.Dispose();
    }
}
