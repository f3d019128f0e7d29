using DigitalRock.Charts;

namespace DigitalRock.Reports;

/// <summary>How the solver converged, and how to repeat the run.</summary>
internal static class RunSection
{
    private static readonly string[] LoadCases = ["dilatation", "xx − yy", "xx + yy − 2zz", "yz", "xz", "xy", "pore pressure"];

    public static void AddTo(Page page, UpscaleResult result)
    {
        var seconds = result.Seconds;
        page.Section("The run")
            .Beside(left => left.Plots(Convergence(result)), right => right.Facts(
                ("Boundaries", Faces(result.Solver.Boundary)),
                ("Seconds", $"load {Show.Fixed(seconds.Load, 2)}, filter {Show.Fixed(seconds.Filter, 2)}, "
                    + $"segment {Show.Fixed(seconds.Segment, 2)}, solve {Show.Fixed(seconds.Solve, 2)}"),
                ("Device", result.Device + (result.Ranks > 1 ? $", {result.Ranks} ranks" : "")),
                ("Version", result.Version),
                ("Scan's SHA-256", result.InputSha256)))
            .Subsection("To repeat it")
            .Code(result.Command);
    }

    private static string Faces(BoundaryCondition condition) => condition switch
    {
        BoundaryCondition.Mixed => "mixed: the faces stay flat and may slide",
        BoundaryCondition.Periodic => "periodic: opposite faces move alike",
        _ => "fixed: the faces follow the applied strain, which gives an upper bound",
    };

    private static Chart Convergence(UpscaleResult result)
    {
        var histories = result.ErrorHistories.Zip(LoadCases, (errors, strain) =>
            Series.Line(strain, errors.Select((_, i) => i + 1.0), errors) with { Dotted = errors.Count < 30 });
        Axis iteration = new("Iteration") { Whole = true }, error = new("Estimated error") { Log = true };
        return new Chart("convergence", "Convergence of the load cases", iteration, error, [.. histories])
        {
            Marks = [Mark.AtY("Tolerance", result.Solver.Tolerance)],
            Caption = "The error left in the moduli, relative to their size.",
        };
    }
}
