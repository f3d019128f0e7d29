using System.Diagnostics;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Validation;

/// <summary>One solve on a device and on the CPU.</summary>
/// <param name="Bc">The boundary condition.</param>
/// <param name="Difference">The largest difference in an entry of the stiffness, relative to the largest entry.</param>
/// <param name="Iterations">The device's, for each load case.</param>
/// <param name="CpuIterations">The CPU's.</param>
/// <param name="Seconds">The device's time, with the upload of the labels but not the compilation.</param>
/// <param name="CpuSeconds">The CPU's time.</param>
/// <param name="Passed">Whether both converged, to within the tolerance of each other, and within one iteration.</param>
internal sealed record Race(
    BoundaryCondition Bc, double Difference, int[] Iterations, int[] CpuIterations, double Seconds, double CpuSeconds, bool Passed)
{
    public static Race Run(VoxelMesh mesh, SolverOptions options, IDevice device, Work work)
    {
        var ((found, seconds), (expected, cpuSeconds)) = (Time(mesh, options, device, work), Time(mesh, options, new CpuDevice(), work));
        double difference = Entries(found).Zip(Entries(expected), (a, b) => Math.Abs(a - b)).Aggregate(Math.Max) / Entries(expected).Max();
        bool passed = found.Converged && expected.Converged && difference <= options.Tolerance
            && found.Iterations.Zip(expected.Iterations).All(pair => Math.Abs(pair.First - pair.Second) <= 1);
        return new Race(options.Boundary, difference, found.Iterations, expected.Iterations, seconds, cpuSeconds, passed);
    }

    public static (Solution Solution, double Seconds) Time(VoxelMesh mesh, SolverOptions options, IDevice device, Work work)
    {
        var clock = Stopwatch.StartNew();
        return (Homogenizer.Solve(mesh, options, device, work), clock.Elapsed.TotalSeconds);
    }

    public static IEnumerable<double> Entries(Solution solution) => solution.Stiffness.ToRows().SelectMany(row => row);
}

/// <summary>One solve on some threads of the CPU.</summary>
/// <param name="Threads">How many.</param>
/// <param name="Seconds">Its time.</param>
/// <param name="SpeedUp">The time on one thread over that.</param>
/// <param name="Passed">Whether it converged, to the very digits that one thread gives.</param>
internal sealed record ThreadTiming(int Threads, double Seconds, double SpeedUp, bool Passed)
{
    /// <summary>On 1, 2, 4 and so on, and on all the threads of the work.</summary>
    public static ThreadTiming[] Run(VoxelMesh mesh, Work work)
    {
        var solves = Enumerable.Range(0, 31).Select(doublings => Math.Min(1 << doublings, work.Threads)).Distinct()
            .Select(threads => (Threads: threads, Run: Race.Time(mesh, new SolverOptions(), new CpuDevice(), work with { Threads = threads })))
            .ToArray();
        var one = solves[0].Run;
        return [.. solves.Select(each => new ThreadTiming(each.Threads, each.Run.Seconds, one.Seconds / each.Run.Seconds,
            each.Run.Solution.Converged && Race.Entries(each.Run.Solution).SequenceEqual(Race.Entries(one.Solution))))];
    }
}

/// <summary>What the owner of a node wants to know of it: whether it is right, and how fast.</summary>
/// <param name="Device">The name of its GPU, or else of the CPU.</param>
/// <param name="Cases">The exact cases, solved on that.</param>
/// <param name="Races">A grain pack on the GPU, under each boundary condition; none without one.</param>
/// <param name="Threads">The same pack on more and more threads of the CPU.</param>
internal sealed record DeviceCheck(string Device, IReadOnlyList<ValidationCase> Cases, IReadOnlyList<Race> Races, IReadOnlyList<ThreadTiming> Threads)
{
    public bool Passed => Cases.All(check => check.Passed) && Races.All(race => race.Passed) && Threads.All(timing => timing.Passed);

    /// <summary>Quartz grains with the porosity of a sandstone.</summary>
    public static VoxelMesh Rock(GridSize size, Work work) =>
        new(Synthetic.Grains(size, porosity: 0.2, grainDiameter: 24, seed: 1, work), [default, new Moduli(37, 44)]);

    public static DeviceCheck Run(IDevice device, VoxelMesh rock, Work work)
    {
        var cases = new ExactCases(device, work).Run(full: false).Cases;
        // A first solve compiles the CPU's kernels for this size, and so is not timed.
        Homogenizer.Solve(rock, new SolverOptions { MaxIterations = 1 }, new CpuDevice(), work);
        BoundaryCondition[] raced = device is CpuDevice ? [] : Enum.GetValues<BoundaryCondition>();
        Race[] races = [.. raced.Select(boundary => Race.Run(rock, new SolverOptions { Boundary = boundary }, device, work))];
        return new(device.Name, cases, races, ThreadTiming.Run(rock, work));
    }
}
