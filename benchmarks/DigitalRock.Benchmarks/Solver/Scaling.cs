using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Benchmarks;

/// <summary>How the cost of a voxel changes with threads, boundaries, sizes and materials. Each pair alternates in one run.</summary>
internal static class Scaling
{
    public static void Run(string berea, int rounds)
    {
        Trial whole = Trial.Of(berea, Box.Whole(GridSize.Cube(400)));
        Trial small = whole.Corner(128), middle = whole.Corner(200), large = whole.Corner(256);
        Moduli quartz = Trial.Quartz;
        (string Name, Trial Base, Trial Other)[] pairs =
        [
            ("Two threads against one, 256³", large, large with { Threads = 2 }),
            ("64 threads against two, 256³", large with { Threads = 2 }, large with { Threads = 64 }),
            ("Bfloat16 against float32, 256³", large with { Device = new CpuDevice { HalfWidthAbove = long.MaxValue } }, large),
            ("`mixed` against `periodic`, 200³", middle, middle.With(BoundaryCondition.Mixed)),
            ("`fixed` against `periodic`, 200³", middle, middle.With(BoundaryCondition.Fixed)),
            ("199³ against 200³", middle, whole.Corner(199)),
            ("251³ against 256³", large, whole.Corner(251)),
            ("400³ against 185³", whole.Corner(185), whole),
            ("Poisson ratio 0.45, 128³", small, small.With(default, Moduli.FromPoissonRatio(quartz.BulkGpa, 0.45))),
            ("Pores 1000 times softer than quartz, 128³", small, small.With(new Moduli(quartz.BulkGpa / 1000, quartz.ShearGpa / 1000), quartz)),
            ("Pores of water, 128³", small, small.With(new Moduli(2.25, 0), quartz)),
            ("A loose pack at 38% porosity, 128³", small, Trial.Of(Synthetic.Grains(GridSize.Cube(128), 0.38, 24, seed: 1))),
            ("Contacts of 0.01, 128³", small, new Trial(new ContactMesh(small.Mesh, Work.Default).Softened(0.01))),
            ("A foam at 70% porosity, 128³", small, Trial.Of(Specimens.Foam(GridSize.Cube(128), 0.7, sigma: 2, seed: 1))),
        ];
        small.Solve();
        Console.WriteLine("| Pair | Iterations in all | ns a voxel | Ratio: median (range) |\n|---|---|---|---|");
        foreach (var (name, first, second) in pairs)
        {
            var runs = Enumerable.Range(0, rounds).Select(_ => (Base: Cost(first), Other: Cost(second))).ToArray();
            double[] ratios = [.. runs.Select(run => run.Other.Nanoseconds / run.Base.Nanoseconds)];
            Console.WriteLine($"| {name} | {runs[0].Other.Iterations} against {runs[0].Base.Iterations} "
                + $"| {Trial.Median(runs.Select(run => run.Other.Nanoseconds)):F0} "
                + $"against {Trial.Median(runs.Select(run => run.Base.Nanoseconds)):F0} "
                + $"| {Trial.Median(ratios):F2} ({ratios.Min():F2} to {ratios.Max():F2}) |");
        }
    }

    private static (int Iterations, double Nanoseconds) Cost(Trial trial) => trial.Solve() is ({ Converged: true } solution, var seconds)
        ? (solution.Iterations.Sum(), 1e9 * seconds / trial.Mesh.Size.Count)
        : throw new InvalidOperationException("A solve did not converge.");
}
