using System.Reflection;
using System.Runtime.CompilerServices;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;

namespace DigitalRock.Fem.Gpu;

/// <summary>Every kernel, compiled for one accelerator.</summary>
internal sealed class KernelSet
{
    private readonly Dictionary<MethodInfo, Kernel> kernels;

    public KernelSet(Accelerator accelerator, int groupSide)
    {
        (Accelerator, GroupSide) = (accelerator, groupSide);
        kernels = Methods.ToDictionary(method => method, method => accelerator.LoadKernel(
            WithLocalFences(accelerator.CompileKernel(EntryPointDescription.FromExplicitlyGroupedKernel(method), Limits(method, groupSide)))));
    }

    public static IReadOnlyList<MethodInfo> Methods { get; } =
        [.. new[] { typeof(SetupKernels), typeof(CycleKernels), typeof(ConjugateGradientKernels), typeof(EnergyKernels) }
            .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))];

    public Accelerator Accelerator { get; }

    public int GroupSide { get; }

    /// <summary>
    /// Kernels keep their structures in registers only if every call is inlined. Above O1, ILGPU moves each value to where it is used,
    /// which puts what was worked out before a march back into its loop.
    /// </summary>
    public static Context.Builder Configure(Context.Builder builder) =>
        builder.Optimize(OptimizationLevel.O1).Inlining(InliningMode.Aggressive).DebugSymbols(DebugSymbolsMode.Disabled);

    /// <summary>
    /// Tells the assembler that two groups are to fit on a multiprocessor, so that one computes while the other waits. The small levels
    /// have only one.
    /// </summary>
    public static KernelSpecialization Limits(MethodInfo kernel, int groupSide) =>
        new(groupSide * groupSide, kernel.Name == nameof(CycleKernels.SmallLevels) ? 1 : 2);

    /// <summary>Queues a kernel, given its method and the arguments of that method.</summary>
    public void Launch(AcceleratorStream stream, KernelConfig config, Delegate kernel, params object[] arguments) =>
        kernels[kernel.Method].Launch(stream, config, arguments);

    // ILGPU's barrier in OpenCL fences global memory alone, which leaves a driver free to reorder shared memory around it.
    private static CompiledKernel WithLocalFences(CompiledKernel kernel) => kernel is CLCompiledKernel openCl
        ? new CLCompiledKernel(kernel.Context, (SeparateViewEntryPoint)EntryPointOf(kernel), kernel.Info,
            openCl.Source.Replace("CLK_GLOBAL_MEM_FENCE", "CLK_GLOBAL_MEM_FENCE | CLK_LOCAL_MEM_FENCE", StringComparison.Ordinal), openCl.CVersion)
        : kernel;

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_EntryPoint")]
    private static extern EntryPoint EntryPointOf(CompiledKernel kernel);
}
