using System.Text.RegularExpressions;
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

    // A march's loop has the longest jump back, and is counted with every branch taken. The counts are in the test's output.
    [Fact]
    public void A_plane_of_each_march_keeps_to_its_count_of_instructions()
    {
        Dictionary<string, int> most = new() { ["Smooth"] = 470, ["UpdateDirection"] = 318, ["Begin"] = 260 };
        string script = Needs.Script("with-ptxas");
        using var scratch = new Scratch();
        var ptx = KernelSet.Methods.Zip(Compile(90)).ToDictionary(kernel => kernel.First.Name, kernel => kernel.Second);
        Assert.All(most, kernel =>
        {
            scratch.Write("kernel.ptx", ptx[kernel.Key]);
            string code = Needs.Run(script, ["sh", "-c", "ptxas -arch=sm_90 kernel.ptx -o cubin && nvdisasm -c cubin"], scratch.Folder).Output;
            int count = Regex.Matches(code, @"^(?=(\.L_\w+):((?s).*BRA [^\n]*\(\1\)))", RegexOptions.Multiline)
                .Max(loop => Regex.Count(loop.Groups[2].Value, @"/\*[0-9a-f]{4}\*/"));
            TestContext.Current.TestOutputHelper.WriteLine($"{kernel.Key}: {count} instructions a plane");
            Assert.InRange(count, 150, kernel.Value);
        });
    }

    private static string[] Compile(int capability)
    {
        using var context = Context.Create(builder => KernelSet.Configure(builder).DefaultCPU());
        using var backend = new PTXBackend(context, new CudaArchitecture(capability / 10, capability % 10), CudaInstructionSet.ISA_80, null);
        Assert.NotEmpty(KernelSet.Methods);
        return [.. KernelSet.Methods.Select(method =>
            ((PTXCompiledKernel)backend.Compile(EntryPointDescription.FromExplicitlyGroupedKernel(method), KernelSet.Limits(method, Threads.Side))).PTXAssembly)];
    }
}
