using DigitalRock.Fem;
using DigitalRock.Validation;

namespace DigitalRock.Tests;

public class ValidationTests
{
    [Fact]
    public void Every_exact_case_passes_on_the_processor()
    {
        var result = CliRun.Result("validate", "--device", "cpu");

        Assert.True(result.GetProperty("passed").GetBoolean());
        var cases = result.GetProperty("cases").EnumerateArray().ToDictionary(check => check.GetProperty("name").GetString());
        // From the dilute formula at the sphere's true porosity, which the voxels miss by 0.4%.
        Assert.Equal(34.52338, cases["cavity, Poisson 0.1: K against the dilute formula"].Value("expected"), 0.01);
        Assert.Equal(35 - 33.74733, cases["cavity, Poisson 0.4: drop in K at 96^3"].Value("expected"), 0.01);
    }

    [Fact]
    public void A_device_that_is_a_thousandth_too_stiff_fails()
    {
        var result = new ExactCases(new TooStiff(), Work.Default).Run(full: false);

        Assert.False(result.Passed);
        Assert.All(result.Cases.Where(check => check.Name.StartsWith("cavity, Poisson 0.1: drop", StringComparison.Ordinal)), check => Assert.False(check.Passed));
    }

    private sealed class TooStiff : IDevice
    {
        private readonly CpuDevice cpu = new();

        public string Name => "faulty";

        public Precision HighestPrecision => cpu.HighestPrecision;

        public long BytesNeeded(GridSize size, Precision precision = Precision.Float32) => cpu.BytesNeeded(size, precision);

        public IBackend Open(Problem problem, Work work) => cpu.Open(
            problem with { Mesh = problem.Mesh with { Materials = [.. problem.Mesh.Materials.Select(m => m with { BulkGpa = 1.001 * m.BulkGpa })] } }, work);
    }
}
