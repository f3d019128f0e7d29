using DigitalRock.Imaging;
using ILGPU.Runtime;

namespace DigitalRock.Fem.Gpu;

/// <summary>A CUDA or OpenCL device. On first use it compiles the kernels and proves them against the CPU, once for the process.</summary>
internal sealed class GpuDevice : IDevice
{
    // The devices of one driver share a compiler.
    private static readonly Lock Compiling = new();

    private readonly Lazy<(KernelSet? Kernels, FreeMemory? Free, string? Fault)> started;
    private volatile string? breakdown;

    public GpuDevice(Func<Accelerator> open) => started = new(() => Start(open));

    public required string Name { get; init; }

    public required string Description { get; init; }

    public required long MemoryBytes { get; init; }

    /// <summary>Whether its memory is the host's, so that a solve on it counts against the memory of this process.</summary>
    public bool IsIntegrated { get; init; }

    /// <summary>Whether <c>--device auto</c> may take it.</summary>
    public required bool IsAutomatic { get; init; }

    /// <summary>Why ILGPU cannot serve it, or null.</summary>
    public required string? Unsupported { get; init; }

    /// <summary><see cref="Fault"/>, as far as it is known without starting it.</summary>
    public string? KnownFault => started.IsValueCreated ? Fault : Unsupported;

    /// <summary>Why it cannot be used, or null. This starts it.</summary>
    public string? Fault => breakdown ?? started.Value.Fault;

    public Precision HighestPrecision => Precision.Float32;

    public long BytesNeeded(GridSize size, Precision precision = Precision.Float32) => BytesNeeded(size, keepDisplacement: false);

    public static long BytesNeeded(GridSize size, bool keepDisplacement) =>
        new GpuLayout(LevelGrid.Hierarchy(size, BoundaryCondition.Mixed), Threads.Side).Bytes(keepDisplacement);

    /// <summary>As many of these bytes as other programs have left on it. This starts it. Of the host's memory, a third stays the run's.</summary>
    public long Room(long wanted) => IsIntegrated
        ? Math.Min(Math.Min(wanted, MemoryBytes), MemoryLimit.Bytes / 3 * 2)
        : started.Value.Free?.UpTo(Math.Min(wanted, MemoryBytes)) ?? 0;

    /// <summary>Why it cannot solve a mesh of this size, or null. One that is plainly too small is not started.</summary>
    public string? WhyNot(GridSize size, bool keepDisplacement = false)
    {
        long needed = BytesNeeded(size, keepDisplacement);
        string Short(string state, long bytes) => $"the solve needs {MemoryLimit.Describe(needed)}, and it has {MemoryLimit.Describe(bytes)} {state}";
        return needed > MemoryBytes ? Short("in all", MemoryBytes)
            : Fault ?? (Room(needed) is var free && free < needed ? Short("free", free) : null);
    }

    public IBackend Open(Problem problem, Work work)
    {
        KernelSet kernels = Fault is null ? started.Value.Kernels! : throw Refusal();
        try
        {
            return new GpuBackend(kernels, problem, work);
        }
        catch (Exception failure) when (failure.GetBaseException() is AcceleratorException cause)
        {
            long needed = new GpuLayout(problem.Levels, Threads.Side).Bytes(problem.KeepDisplacement);
            throw new InputException($"{Name} could not set up a solve in {MemoryLimit.Describe(needed)} of its " +
                $"{MemoryLimit.Describe(MemoryBytes)} ({cause.Message}). Free its memory, solve a part with --crop, or use --device cpu.");
        }
    }

    public bool Recovers(Exception failure) => RetiresAfter(failure) ? throw new IOException(Refusal().Message, failure) : false;

    /// <summary>Whether a failure in mid-solve is the device's. If so it serves no more, since a driver stays broken until the process ends.</summary>
    public bool RetiresAfter(Exception failure)
    {
        if (failure.GetBaseException() is not ((AcceleratorException or NotFiniteNumberException) and var cause))
            return false;
        breakdown ??= $"it failed in the middle of a solve ({cause.Message})";
        return true;
    }

    public InputException Refusal() => new($"{Name} ({Description}) cannot be used: {Fault}. --device cpu always works.");

    private (KernelSet?, FreeMemory?, string?) Start(Func<Accelerator> open)
    {
        if (Unsupported is not null)
            return (null, null, Unsupported);
        try
        {
            Accelerator accelerator = open();
            KernelSet kernels;
            lock (Compiling)
                kernels = new KernelSet(accelerator, Threads.Side);
            return SelfTest.Passes(problem => new GpuBackend(kernels, problem, Work.Default))
                ? (kernels, new FreeMemory(accelerator), null)
                : (null, null, "it gave a wrong answer to a small test problem");
        }
        catch (Exception failure)
        {
            // Whatever a driver does wrong, the CPU must still be able to take the job.
            return (null, null, $"its driver failed ({failure.GetBaseException().Message})");
        }
    }
}
