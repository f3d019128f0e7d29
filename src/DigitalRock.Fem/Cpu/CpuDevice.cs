using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>This machine's processor.</summary>
internal sealed record CpuDevice : IDevice
{
    private static readonly Lazy<Task> Compiling = new(() => Task.Run(() => Homogenizer.Solve(
        new VoxelMesh(LabelVolume.From(GridSize.Cube(6), (x, y, z) => Math.Sign(x + y + z)), [default, new Moduli(1, 1)]),
        new SolverOptions { MaxIterations = RemainingEnergy.FewestIterations }, new CpuDevice(), new Work { Threads = 1 })));

    /// <summary>The vector widths that the processor has, widest first.</summary>
    public static IReadOnlyList<int> Widths { get; } =
        Avx512F.IsSupported && Vector512.IsHardwareAccelerated ? [512, 256, 128] : Avx2.IsSupported ? [256, 128] : [128];

    public int VectorBits { get; init; } = Widths[0];

    /// <summary>The processes that share the solve. With them, a mesh holds only this rank's <see cref="SlabPlanes.Share"/> of the planes.</summary>
    public IRanks? Ranks { get; init; }

    /// <summary>Starts the threads of a solve. More of them than there are cores would only cut the tiles smaller.</summary>
    public Func<Work, IThreadPool> StartThreads { get; init; } =
        work => new SolverThreadPool(Math.Min(work.Threads, Environment.ProcessorCount), work.Cancellation);

    /// <summary>Volumes with more voxels than this may be stored in half width. Smaller ones have little time or memory to gain.</summary>
    public long HalfWidthAbove { get; init; } = GridSize.Cube(100).Count;

    public string Name => "cpu";

    public Precision HighestPrecision => Precision.Float64;

    // Rounding leaves a net load, which moves a volume by its length over its cross-section: too far, in a needle or a sheet.
    public Precision LowestPrecision(GridSize size) =>
        size.Count > HalfWidthAbove && size.Count >= 16 * Math.Pow(Math.Max(size.X, Math.Max(size.Y, size.Z)), 2)
            ? Precision.Bfloat16
            : Precision.Float32;

    // On the finest level r, q, D⁻¹ and a byte for the material; on the others b, x twice, D⁻¹, l and m.
    public long BytesNeeded(GridSize size, Precision precision = Precision.Float32)
    {
        int number = precision.Bytes();
        var layout = default(RowLayout);
        long bytes = 0;
        foreach (var (depth, grid) in LevelGrid.Hierarchy(size, BoundaryCondition.Mixed).Index())
        {
            layout = depth == 0 ? RowLayout.Finest(grid.X, VectorBits / 8 / Math.Max(number, sizeof(float))) : layout.Coarser(grid.X);
            bytes += (long)layout.NodeVectors * layout.Lanes * grid.Y.Nodes * grid.Z.Nodes * (depth == 0 ? (7 * number) + 1 : 12 * number);
        }
        return bytes;
    }

    /// <summary>Has another core compile the solver while the scan is being read, by solving a few voxels.</summary>
    public static void CompileAhead() => _ = Compiling.Value;

    public IBackend Open(Problem problem, Work work) => VectorBits switch
    {
        512 => Open<Lanes512<float>, Lanes512<double>, HalfWidth512>(problem, StartThreads(work)),
        256 => Open<Lanes256<float>, Lanes256<double>, HalfWidth256>(problem, StartThreads(work)),
        _ => Open<Lanes128<float>, Lanes128<double>, HalfWidth128>(problem, StartThreads(work)),
    };

    private IBackend Open<TFloats, TDoubles, THalves>(Problem problem, IThreadPool pool)
        where TFloats : unmanaged, ILanes<TFloats>
        where TDoubles : unmanaged, ILanes<TDoubles>
        where THalves : unmanaged, IStored<THalves, TFloats> => problem.Precision switch
        {
            Precision.Bfloat16 => new CpuBackend<TFloats, THalves>(problem, Ranks, pool),
            Precision.Float32 => new CpuBackend<TFloats, FullWidth<TFloats>>(problem, Ranks, pool),
            _ => new CpuBackend<TDoubles, FullWidth<TDoubles>>(problem, Ranks, pool),
        };
}
