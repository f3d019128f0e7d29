using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;

namespace DigitalRock.Fem.Gpu.Tests;

public sealed class AssemblerTests
{
    [Fact]
    public void Kernels_compile_to_ptx_without_float64_atomics_or_local_memory() =>
        Assert.All(Compile(80), ptx => Assert.DoesNotMatch(@"\.f64|\batom\.|\bred\.|\.local|\bcall\b", ptx));

    // Pascal, Volta, Ampere and Hopper. The registers are in the test's output.
    [Theory]
    [InlineData(60)]
    [InlineData(70)]
    [InlineData(80)]
    [InlineData(90)]
    public void Kernels_assemble_without_spills(int capability)
    {
        string script = Needs.Script("with-ptxas");
        using var scratch = new Scratch();
        Assert.All(Compile(capability), ptx =>
        {
            var run = Needs.Run(script, ["ptxas", "-v", $"-arch=sm_{capability}", scratch.Write("kernel.ptx", ptx), "-o", scratch["kernel.cubin"]]);
            TestContext.Current.TestOutputHelper.WriteLine(run.Error);
            Assert.True(run.ExitCode == 0, run.Error);
            Assert.Contains(" 0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads", run.Error, StringComparison.Ordinal);
            Assert.DoesNotContain(".f64", ptx, StringComparison.Ordinal);
        });
    }

    private static string[] Compile(int capability)
    {
        using var context = Context.Create(builder => KernelSet.Configure(builder).DefaultCPU());
        using var backend = new PTXBackend(context, new CudaArchitecture(capability / 10, capability % 10), CudaInstructionSet.ISA_80, null);
        Assert.NotEmpty(KernelSet.Methods);
        return [.. KernelSet.Methods.Select(method =>
            ((PTXCompiledKernel)backend.Compile(EntryPointDescription.FromExplicitlyGroupedKernel(method), KernelSet.Limits(Threads.Side))).PTXAssembly)];
    }
}
