using DigitalRock.Fem;
using DigitalRock.Fem.Gpu;
using DigitalRock.Imaging;

namespace DigitalRock.Hardware;

/// <summary>
/// The GPU that <c>--device auto</c> chose for one run. The CPU takes over if the rock turns out to need float64, if the GPU's memory
/// turns out not to be free, or if it fails.
/// </summary>
internal sealed class AutoDevice(GpuDevice gpu) : IDevice
{
    private readonly CpuDevice cpu = new();
    private bool isOnGpu;

    public GpuDevice Gpu => gpu;

    /// <summary>Why the CPU has taken a solve, or null if it has not.</summary>
    public string? WhyCpu { get; private set; }

    public string Name => WhyCpu is null ? gpu.Name : cpu.Name;

    public Precision HighestPrecision => cpu.HighestPrecision;

    public long BytesNeeded(GridSize size, Precision precision = Precision.Float32) => With(precision).BytesNeeded(size, precision);

    public IBackend Open(Problem problem, Work work)
    {
        isOnGpu = false;
        if (With(problem.Precision) is CpuDevice)
        {
            WhyCpu = "so soft a rock needs float64 for this --tol";
            return cpu.Open(problem, work);
        }
        try
        {
            IBackend backend = gpu.Open(problem, work);
            isOnGpu = true;
            return backend;
        }
        catch (InputException) when (cpu.BytesNeeded(problem.Mesh.Size, problem.Precision) < MemoryLimit.Bytes / 2)
        {
            WhyCpu = gpu.Fault ?? "it did not give the memory that it had free";
            return cpu.Open(problem, work);
        }
    }

    public bool Recovers(Exception failure) => isOnGpu && gpu.RetiresAfter(failure);

    private IDevice With(Precision precision) => precision == gpu.HighestPrecision ? gpu : cpu;
}
