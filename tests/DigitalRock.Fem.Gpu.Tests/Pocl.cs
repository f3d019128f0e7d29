namespace DigitalRock.Fem.Gpu.Tests;

/// <summary>An OpenCL driver for the CPU, by <c>scripts/with-opencl</c>.</summary>
internal static class Pocl
{
    private const string InChild = "DIGITALROCK_UNDER_POCL";

    /// <summary>Runs the calling test again, in a process that has PoCL, and there runs its body.</summary>
    public static void Run(Action body)
    {
        if (Environment.GetEnvironmentVariable(InChild) is not null)
        {
            body();
            return;
        }
        string test = $"{TestContext.Current.TestClass.TestClassName}.{TestContext.Current.TestMethod.MethodName}";
        var run = Needs.Run(Needs.Script("with-opencl"), ["env", $"{InChild}=1", "dotnet", typeof(Pocl).Assembly.Location, "-method", test, "-failSkips", "-noColor"]);
        Assert.True(run.ExitCode == 0 && run.Output.Contains("Total: 1,", StringComparison.Ordinal), run.Output + run.Error);
    }
}
