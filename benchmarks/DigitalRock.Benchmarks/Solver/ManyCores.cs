using System.Diagnostics;
using DigitalRock.Fem;

namespace DigitalRock.Benchmarks;

/// <summary>
/// A model of a solve on more cores than there are. The solver cuts its tiles for that many threads, one core does them in turn, and
/// their times give the critical path. It knows nothing of shared caches, memory bandwidth or NUMA.
/// </summary>
internal static class ManyCores
{
    public static void Run(Trial trial, int rounds)
    {
        double barrier = Barrier();
        int[] counts = [1, 2, 8, 16, 32, 64];
        trial.Solve();
        var runs = Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(counts, threads => Record(trial, threads))).ToArray();
        double Path(int i) => CriticalPath([.. runs.Select(run => run[i])], counts[i], barrier);
        Console.WriteLine($"{trial.Mesh.Size}: {Path(0):F2} s on one thread. Two threads meet in {1e6 * barrier:F1} µs.");
        Console.WriteLine("| Threads | Modelled speed-up |\n|---|---|");
        foreach (var (i, threads) in counts.Index().Skip(1))
            Console.WriteLine($"| {threads} | {Path(0) / Path(i):F1} |");
    }

    /// <summary>Every run has the same sweeps, so each time is taken as its least over the runs, which leaves out interruptions.</summary>
    private static double CriticalPath(List<TimedSweep>[] runs, int threads, double barrier) => runs[0].Index().Sum(sweep =>
    {
        double[] workers = new double[threads];
        for (int item = 0; item < sweep.Item.Items.Length; item++)
            workers[Array.IndexOf(workers, workers.Min())] += runs.Min(run => run[sweep.Index].Items[item]);

        // Workers meet on one cache line, one after another.
        int others = Math.Max(0, Math.Min(threads, sweep.Item.Items.Length) - 1);
        return runs.Min(run => run[sweep.Index].SerialBefore) + workers.Max() + (others * barrier);
    });

    private static List<TimedSweep> Record(Trial trial, int threads)
    {
        var pool = new TimedPool(threads);
        (trial with { Device = new CpuDevice { StartThreads = _ => pool } }).Solve();
        pool.Run(0, (_, _) => { });
        return pool.Sweeps;
    }

    /// <summary>The seconds that a second thread adds to a sweep whose two items each take a few microseconds.</summary>
    private static double Barrier()
    {
        using var pool = new SolverThreadPool(2, CancellationToken.None);
        double Typical(int items) => Trial.Median(Enumerable.Range(0, 20_000).Select(_ =>
        {
            long start = Stopwatch.GetTimestamp();
            pool.Run(items, (_, _) => Thread.SpinWait(200));
            return Seconds(start);
        }));
        return Math.Max(0, Typical(2) - Typical(1));
    }

    private static double Seconds(long since) => (double)(Stopwatch.GetTimestamp() - since) / Stopwatch.Frequency;

    private sealed record TimedSweep(double SerialBefore, double[] Items);

    private sealed class TimedPool(int size) : IThreadPool
    {
        private long mark = Stopwatch.GetTimestamp();

        public int Size => size;

        public List<TimedSweep> Sweeps { get; } = [];

        public void Run(int count, Action<int, int> job)
        {
            Sweeps.Add(new TimedSweep(Seconds(mark), new double[count]));
            for (int item = 0; item < count; item++)
            {
                long start = Stopwatch.GetTimestamp();
                job(item * Math.Min(size, count) / count, item);
                Sweeps[^1].Items[item] = Seconds(start);
            }
            mark = Stopwatch.GetTimestamp();
        }

        public void Dispose()
        {
        }
    }
}
