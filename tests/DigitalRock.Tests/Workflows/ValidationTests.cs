using System.Globalization;
using DigitalRock.Fem;
using DigitalRock.Validation;

namespace DigitalRock.Tests;

public class ValidationTests
{
    [Fact]
    public void Every_exact_case_passes_on_the_processor()
    {
        using var scratch = new Scratch();
        var result = CliRun.Result("validate", "--device", "cpu", "--out", scratch.Folder);

        Assert.True(result.GetProperty("passed").GetBoolean());
        var cases = result.GetProperty("cases").EnumerateArray().ToDictionary(check => check.GetProperty("name").GetString());
        // From the dilute formula at the sphere's true porosity, which the voxels miss by 0.4%.
        Assert.Equal(34.52338, cases["cavity, Poisson 0.1: K against the dilute formula"].Value("expected"), 0.01);
        Assert.Equal(35 - 33.74733, cases["cavity, Poisson 0.4: drop in K at 96^3"].Value("expected"), 0.01);

        // Mackenzie's hollow sphere in a host with G = 7.5 GPa, and the 32 voxels of a sphere whose radius is 2.
        double porosity = Math.PI / 384, theory = 35 * (1 - porosity) / (1 + (porosity * 3 * 35 / (4 * 7.5)));
        double[] Last(string plot, string series) => [.. File.ReadLines(scratch[$"plots/{plot}.csv"]).Last(line => line.Contains(series))
            .Split(',')[1..3].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        Assert.Equal([0.4, theory], Last("cavity-bulk-modulus", "Theory"), (expected, actual) => Math.Abs(actual - expected) < 1e-3);
        Assert.Equal(100 * ((Last("cavity-bulk-modulus", "24³")[1] / theory) - 1), Last("cavity-porosity-error", "ν = 0.4")[1], 1e-3);
        Assert.Equal((32 / (16.0 * 16 * 16) / porosity) - 1, result.GetProperty("cavities")[0].Value("porosity_error"), 1e-9);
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
