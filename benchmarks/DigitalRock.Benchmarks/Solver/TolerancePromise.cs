using DigitalRock.Fem;

namespace DigitalRock.Benchmarks;

/// <summary>Holds the tolerance against tighter solves. None of these seeds set a constant of the estimate.</summary>
internal static class TolerancePromise
{
    private static readonly Dictionary<string, Group> Groups = new()
    {
        ["small"] = new(FirstSeed: 2000, OfEachKind: 3, Smallest: 28, [1e-2, 3e-3, 1e-3, 1e-4], Reference: 9e-6),
        ["tight"] = new(FirstSeed: 2100, OfEachKind: 2, Smallest: 20, [1e-4, 1e-5, 1e-6], Reference: 1e-7),
        ["stiff"] = new(FirstSeed: 2200, OfEachKind: 8, Smallest: 116, [1e-2, 3e-3, 1e-3], Reference: 2e-4)
        {
            Kinds = ["Sandstone", "Fractured sandstone", "Calcite", "Clay-filled", "Grain pack", "Grey voxels"],
        },
        ["soft"] = new(FirstSeed: 2300, OfEachKind: 1, Smallest: 96, [1e-2, 3e-3, 1e-3], Reference: 2e-4)
        {
            Kinds = ["Foam", "Cracks", "Contacts", "Clay and pyrite", "Fluid-filled"],
        },
    };

    /// <summary>Runs the named groups of volumes, or else all.</summary>
    public static bool Holds(string berea, string bentheimer, string[] groups)
    {
        var specimens = new Specimens(Trial.Of(berea).Mesh.Labels, Trial.Of(bentheimer).Mesh.Labels);
        Console.WriteLine("| Volumes | Reference | `--tol` | True over requested error: median | Worst | Of |\n|---|---|---|---|---|---|");
        return !Array.ConvertAll(groups is [] ? [.. Groups.Keys] : groups, name => Holds(Groups[name], specimens)).Contains(false);
    }

    private static bool Holds(Group group, Specimens specimens)
    {
        // Half width is meant for volumes too large to solve tightly by the dozen, so it is forced on these.
        var settings = group.Tolerances.Select(tolerance => (Name: $"{tolerance:0e0}", Tolerance: tolerance, Device: new CpuDevice())).ToList();
        if (group.Smallest > 64)
            settings.Add(("1e-3, starting in bfloat16", 1e-3, new CpuDevice { HalfWidthAbove = 0 }));
        List<(string Kind, double[] Ratios)> rows = [];
        foreach (int seed in Enumerable.Range(group.FirstSeed, group.OfEachKind * group.Kinds.Count))
        {
            string kind = group.Kinds[(seed - group.FirstSeed) / group.OfEachKind];
            var trial = new Trial(specimens.Draw(kind, group.Smallest, seed)) { Threads = Environment.ProcessorCount }
                .With((BoundaryCondition)(seed % 3));
            Solution exact = trial.To(group.Reference).Solve().Solution;
            Solution[] found = [.. settings.Select(setting => (trial with { Device = setting.Device }).To(setting.Tolerance).Solve().Solution)];
            rows.Add((kind, [.. found.Zip(settings, (solution, setting) =>
                solution.Converged ? solution.ErrorAgainst(exact.Stiffness) / setting.Tolerance : 0)]));
            Console.Error.WriteLine($"{kind} {trial.Mesh.Size} {trial.Options.Boundary}: "
                + string.Join(", ", found.Zip(rows[^1].Ratios, (s, ratio) => s.Converged ? $"{ratio:F2} in {s.Iterations.Sum()}" : "not converged"))
                + (exact.Converged ? "" : $" (the reference reached only {exact.EstimatedError:G2})"));
        }
        foreach (var (i, setting) in settings.Index())
        {
            var worst = rows.MaxBy(row => row.Ratios[i]);
            Console.WriteLine($"| {rows.Count}, of {group.Smallest} to {4 * group.Smallest / 3} a side | {group.Reference:0e0} | {setting.Name} "
                + $"| {Trial.Median(rows.Select(row => row.Ratios[i])):F2} | {worst.Ratios[i]:F2} | {worst.Kind} |");
        }
        return rows.All(row => row.Ratios.Max() <= 1);
    }

    private sealed record Group(int FirstSeed, int OfEachKind, int Smallest, double[] Tolerances, double Reference)
    {
        public IReadOnlyList<string> Kinds { get; init; } = Specimens.Kinds;
    }
}
