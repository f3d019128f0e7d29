using BenchmarkDotNet.Attributes;
using DigitalRock.Fem;
using DigitalRock.Imaging;

namespace DigitalRock.Benchmarks;

/// <summary>The element kernel on a row that stays in cache, for each voxel.</summary>
public unsafe class KernelBenchmarks : IDisposable
{
    internal const int Cells = 256;

    private readonly Arena arena = new();
    private readonly void* row512, row256, row128;

    public KernelBenchmarks()
    {
        row512 = NewRow<Lanes512<float>>();
        row256 = NewRow<Lanes256<float>>();
        row128 = NewRow<Lanes128<float>>();
    }

    public static IEnumerable<int> Widths => CpuDevice.Widths;

    [ParamsSource(nameof(Widths))]
    public int Bits { get; set; }

    [Benchmark(OperationsPerInvoke = Cells)]
    public void Kernel()
    {
        if (Bits == 512)
            Apply<Lanes512<float>>(row512);
        else if (Bits == 256)
            Apply<Lanes256<float>>(row256);
        else
            Apply<Lanes128<float>>(row128);
    }

    public void Dispose()
    {
        arena.Dispose();
        GC.SuppressFinalize(this);
    }

    private static void Apply<TLanes>(void* row) where TLanes : unmanaged, ILanes<TLanes> =>
        ElementRow<TLanes, TLanes>.Apply<ForcesOnly>((CellRow<TLanes>*)row, Cells / TLanes.Count);

    private CellRow<TLanes>* NewRow<TLanes>() where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes* Rows(int components) => arena.Allocate<TLanes>(components * ((Cells / TLanes.Count) + 1));
        var row = arena.Allocate<CellRow<TLanes>>(1);
        *row = new CellRow<TLanes>
        {
            One = TLanes.Of(1),
            Near = Rows(3),
            AcrossY = Rows(3),
            AcrossZ = Rows(3),
            Far = Rows(3),
            Coefficients = Rows(2),
            Force = Rows(3),
            CarryX = arena.Allocate<TLanes>(CellRow<TLanes>.CarriesX),
            CarryY = Rows(CellRow<TLanes>.CarriesY),
            CarryZ = Rows(3),
        };
        row->AheadRow = row->AheadOtherRow = row->AheadOwn = row->AheadComponent = row->Near;
        return row;
    }
}

/// <summary>One multigrid cycle with its update of the search direction, on a grain pack and one thread, for each voxel.</summary>
public class CycleBenchmarks : IDisposable
{
    internal const int Side = 200;

    private readonly Problem problem = new(
        Trial.Of(Synthetic.Grains(GridSize.Cube(Side), 0.2, 30, seed: 1)).Mesh, BoundaryCondition.Mixed, Precision.Float32);

    private readonly IBackend backend;

    public CycleBenchmarks()
    {
        backend = new CpuDevice().Open(problem, new Work { Threads = 1 });
        backend.Begin(new LoadCase(Homogenizer.Strains[0], problem.Boundary));
    }

    // A tiny step does all the work of a real one, and keeps the fields as they are.
    [Benchmark(OperationsPerInvoke = Side * Side * Side)]
    public void Cycle()
    {
        Multigrid.Precondition(backend, problem.Levels.Count);
        backend.UpdateDirection(beta: 0.1);
        backend.Advance(alpha: 1e-9);
    }

    public void Dispose()
    {
        backend.Dispose();
        GC.SuppressFinalize(this);
    }
}
