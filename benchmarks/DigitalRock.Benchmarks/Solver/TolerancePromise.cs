using DigitalRock.Fem;

namespace DigitalRock.Benchmarks;

/// <summary>Holds the tolerance against tighter solves. None of these seeds set a constant of the estimate.</summary>
internal static class TolerancePromise
{
    private static readonly Dictionary<string, Group> Groups = new()
    {
        ["small"] = new(FirstSeed: 3000, OfEachKind: 6, Smallest: 28, [1e-2, 3e-3, 1e-3, 1e-4], Reference: 2e-6),
        ["tight"] = new(FirstSeed: 3100, OfEachKind: 3, Smallest: 20, [1e-4, 1e-5, 1e-6], Reference: 3e-8),
        ["medium"] = new(FirstSeed: 3400, OfEachKind: 3, Smallest: 54, [1e-3, 3e-4, 1e-4, 2e-5], Reference: 1e-6),
        ["stiff"] = new(FirstSeed: 3200, OfEachKind: 3, Smallest: 116, [1e-2, 3e-3, 1e-3, 1e-4], Reference: 1e-5)
        {
            Kinds = ["Sandstone", "Fractured sandstone", "Calcite", "Clay-filled", "Grain pack", "Grey voxels", "Loose grains"],
        },
        ["soft"] = new(FirstSeed: 3300, OfEachKind: 1, Smallest: 96, [1e-2, 3e-3, 1e-3], Reference: 1e-4)
        {
            Kinds = ["Foam", "Cracks", "Contacts", "Clay and pyrite", "Fluid-filled", "Unit cell"],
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
        List<(string Kind, double[] Ratios)> rows = [];
        foreach (int seed in Enumerable.Range(group.FirstSeed, group.OfEachKind * group.Kinds.Count))
        {
            string kind = group.Kinds[(seed - group.FirstSeed) / group.OfEachKind];
            var trial = new Trial(specimens.Draw(kind, group.Smallest, seed)) { Threads = Environment.ProcessorCount }
                .With((BoundaryCondition)(seed % 3));
            Solution exact = trial.To(group.Reference).Solve().Solution;
            Solution[] found = [.. group.Tolerances.Select(tolerance => trial.To(tolerance).Solve().Solution)];
            rows.Add((kind, [.. found.Zip(group.Tolerances, (solution, tolerance) =>
                solution.Converged ? solution.ErrorAgainst(exact.Stiffness) / tolerance : 0)]));
            Console.Error.WriteLine($"{kind} {trial.Mesh.Size} {trial.Options.Boundary}: "
                + string.Join(", ", found.Zip(rows[^1].Ratios, (s, ratio) => s.Converged ? $"{ratio:F2} in {s.Iterations.Sum()}" : "not converged"))
                + (exact.Converged ? "" : $" (the reference reached only {exact.EstimatedError:G2})"));
        }
        foreach (var (i, tolerance) in group.Tolerances.Index())
        {
            var worst = rows.MaxBy(row => row.Ratios[i]);
            Console.WriteLine($"| {rows.Count}, of {group.Smallest} to {4 * group.Smallest / 3} a side | {group.Reference:0e0} | {tolerance:0e0} "
                + $"| {Trial.Median(rows.Select(row => row.Ratios[i])):F2} | {worst.Ratios[i]:F2} | {worst.Kind} |");
        }
        return rows.All(row => row.Ratios.Max() <= 1);
    }

    private sealed record Group(int FirstSeed, int OfEachKind, int Smallest, double[] Tolerances, double Reference)
    {
        public IReadOnlyList<string> Kinds { get; init; } = Specimens.Kinds;
    }
}
