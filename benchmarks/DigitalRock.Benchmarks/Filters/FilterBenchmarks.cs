using BenchmarkDotNet.Attributes;
using DigitalRock.Imaging;

namespace DigitalRock.Benchmarks;

/// <summary>Each filter with the statistics around it, and the segmentation, on one thread. Times are for one voxel.</summary>
[MemoryDiagnoser]
public class FilterBenchmarks
{
    private const int Side = 128, Voxels = Side * Side * Side;

    private static readonly Work OneThread = new() { Threads = 1 };
    private static readonly Volume Rock =
        Synthetic.Scan(Synthetic.Grains(GridSize.Cube(Side), 0.2, 24, 1), 0.7, 0.3, 1, SampleType.U16);

    [ParamsAllValues]
    public FilterKind Filter { get; set; }

    [Benchmark(OperationsPerInvoke = Voxels)]
    public object FilterAndSegment() => Rock.Filter(new() { Kind = Filter }, OneThread).Segment(ThresholdRule.ByOtsu(), OneThread);
}
