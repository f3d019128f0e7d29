using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using CsCheck;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Fem.Tests;

public unsafe class KernelTests
{
    public static TheoryData<int> Widths => [.. Rocks.Widths];

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_kernel_equals_the_Gauss_integrated_matrix_at_every_width(int bits)
    {
        var (single, @double) = bits switch
        {
            512 => (WorstMiss<Lanes512<float>>(), WorstMiss<Lanes512<double>>()),
            256 => (WorstMiss<Lanes256<float>>(), WorstMiss<Lanes256<double>>()),
            _ => (WorstMiss<Lanes128<float>>(), WorstMiss<Lanes128<double>>()),
        };
        Assert.InRange(single, 0, 1e-5);
        Assert.InRange(@double, 0, 1e-13);
    }

    /// <summary>Past its limit the JIT leaves calls in the loop, says nothing, and the solver runs at half its speed.</summary>
    [Fact]
    public void The_JIT_inlines_the_whole_kernel()
    {
        using InliningEvents even = new("EvenModes"), odd = new("OddModes");
        _ = CpuDevice.Widths[0] switch { 512 => Compile<Lanes512<float>>(), 256 => Compile<Lanes256<float>>(), _ => Compile<Lanes128<float>>() };

        foreach (var jit in new[] { even, odd })
        {
            Assert.True(jit.Compiled.Wait(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken));
            Assert.Empty(jit.Refused);
            Assert.Contains("ShearAlongX", jit.Inlined);
        }

        // The largest form, which sums the stress. Nothing else stores rows as this type, so it is compiled now.
        static double Compile<TLanes>() where TLanes : unmanaged, ILanes<TLanes> => WorstMiss<TLanes, (TLanes, byte), WithStress>();
    }

    [Fact]
    public void No_mixture_of_materials_takes_the_smoothers_spectrum_past_one()
    {
        var material = Gen.Select(Gen.Double[-1, 1], Gen.Double[-4, 0.5], (k, g) => new Moduli(Math.Pow(10, k), Math.Pow(10, k + g)));
        Gen.Select(material.Array[3], Gen.Int[0, 12].Array[36], Gen.Enum<BoundaryCondition>()).Always(c =>
        {
            var labels = LabelVolume.From(new GridSize(4, 3, 3), (x, y, z) => Math.Min(3, c.Item2[x + (4 * y) + (12 * z)]));
            using var twin = new PlainBackend(new Problem(new VoxelMesh(labels, [default, .. c.Item1]), c.Item3, Precision.Float64));
            Assert.InRange(twin.SpectralRadius(), 0.2, 1 + 1e-9);
        }, 15);
    }

    [Fact]
    public void The_smoother_scale_is_the_largest_eigenvalue_of_the_element()
    {
        foreach (Moduli material in new Moduli[] { new(37, 44), new(2.25, 0), new(1, 40), new(100, 3) })
        {
            var matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfArray(GaussElement.Matrix(material));
            var scale = Element.LargestEigenvalue(Lanes128<double>.Of(material.LameGpa / 16), Lanes128<double>.Of(material.ShearGpa / 16));
            Assert.Equal(matrix.L2Norm(), Lanes128<double>.Sum(scale) / 2, 1e-9);
        }
    }

    private static double WorstMiss<TLanes>() where TLanes : unmanaged, ILanes<TLanes> => WorstMiss<TLanes, TLanes, ForcesOnly>();

    /// <summary>Every column of the matrix, with the cell first, inside and last in its lane.</summary>
    private static double WorstMiss<TLanes, TStored, TSums>() where TLanes : unmanaged, ILanes<TLanes> where TStored : unmanaged where TSums : struct
    {
        const int segment = 3, length = 3 * (segment + 1);
        var material = new Moduli(37, 21);
        double[,] expected = GaussElement.Matrix(material);
        double worst = 0;
        using var arena = new Arena();
        for (int cell = 0; cell < segment; cell++)
        {
            for (int column = 0; column < 24; column++)
            {
                int lane = column % TLanes.Count;
                int At(int dof) => (((dof / 6 * length) + (3 * (cell + (dof / 3 & 1))) + (dof % 3)) * TLanes.Count) + lane;
                TLanes* displacements = arena.Allocate<TLanes>(4 * length), forces = arena.Allocate<TLanes>(4 * length);
                var row = new CellRow<TLanes>
                {
                    One = TLanes.Of(1),
                    Near = displacements,
                    AcrossY = displacements + length,
                    AcrossZ = displacements + (2 * length),
                    Far = displacements + (3 * length),
                    Coefficients = arena.Allocate<TLanes>(2 * segment),
                    Force = forces,
                    CarryZ = forces + (2 * length),
                    CarryX = arena.Allocate<TLanes>(CellRow<TLanes>.CarriesX),
                    CarryY = arena.Allocate<TLanes>(CellRow<TLanes>.CarriesY * (segment + 1)),
                    Stress = arena.Allocate<TLanes>(6),
                };
                Scalars<TLanes>.Write(displacements, At(column), 1);
                Scalars<TLanes>.Write(row.Coefficients + (2 * cell), lane, material.LameGpa / 16);
                Scalars<TLanes>.Write(row.Coefficients + (2 * cell) + 1, lane, material.ShearGpa / 16);
                ElementRow<TLanes, TStored>.Apply<TSums>(&row, segment);

                // A row of pore after it brings out the forces across y.
                row.Coefficients = arena.Allocate<TLanes>(2 * segment);
                row.Force += length;
                row.CarryZ += length;
                ElementRow<TLanes, TStored>.Apply<TSums>(&row, segment);
                for (int dof = 0; dof < 24; dof++)
                    worst = Math.Max(worst, Math.Abs(Scalars<TLanes>.Read(forces, At(dof)) - expected[dof, column]));
            }
        }
        return worst;
    }

    /// <summary>What the runtime reports of inlining into one method, of the class that stores rows as a tuple.</summary>
    private sealed class InliningEvents(string method) : EventListener
    {
        private const EventKeywords Jit = (EventKeywords)0x10, JitTracing = (EventKeywords)0x1000;

        public ConcurrentBag<string> Inlined { get; } = [];

        public ConcurrentBag<string> Refused { get; } = [];

        public ManualResetEventSlim Compiled { get; } = new();

        protected override void OnEventSourceCreated(EventSource source)
        {
            if (source.Name == "Microsoft-Windows-DotNETRuntime")
                EnableEvents(source, EventLevel.Verbose, Jit | JitTracing);
        }

        protected override void OnEventWritten(EventWrittenEventArgs report)
        {
            string Field(string name) => report.PayloadNames?.IndexOf(name) is int index and >= 0 ? report.Payload[index] as string : null;
            bool IsOurs(string prefix) =>
                Field($"{prefix}Name") == method && Field($"{prefix}Namespace").Contains("ValueTuple", StringComparison.Ordinal);
            if (IsOurs("MethodBeingCompiled") && Field("InlineeName") is not null && Field("FailReason") is { } reason)
                Refused.Add($"{Field("InlineeName")}: {reason}");
            else if (IsOurs("MethodBeingCompiled"))
                Inlined.Add(Field("InlineeName"));
            else if (IsOurs("Method") && report.EventName.StartsWith("MethodLoad", StringComparison.Ordinal))
                Compiled.Set();
        }
    }
}
