using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace DigitalRock.Fem;

/// <summary>The threads of one solve.</summary>
internal interface IThreadPool : IDisposable
{
    int Size { get; }

    /// <summary>Runs job(worker, item) for items 0 to count − 1, on no more workers than there are items. A failure surfaces unwrapped.</summary>
    void Run(int count, Action<int, int> job);

    /// <summary>Runs light work on each of some planes of a level; on this thread alone, if the level is small.</summary>
    sealed void ForPlanes(LevelGrid grid, IndexRange planes, Action<int> job)
    {
        int count = Math.Max(0, planes.Length), parts = grid.Nodes > 10_000 ? count : Math.Min(1, count);
        Run(parts, (_, part) =>
        {
            for (int plane = part; plane < count; plane += parts)
                job(planes.First + plane);
        });
    }
}

/// <summary>
/// Workers that last for a whole solve; the caller is worker 0. On many cores a sweep takes less time than it takes to wake a thread,
/// so they spin for a moment before they sleep. Each has the same items every time, and so finds them in its own cache and NUMA node.
/// One that has finished takes items that the others have not begun, so that a slow or busy core holds nobody up.
/// </summary>
internal sealed class SolverThreadPool(int size, CancellationToken cancellation) : IThreadPool
{
    private static readonly TimeSpan SpinTime = TimeSpan.FromMicroseconds(300);

    private readonly object signal = new();
    private readonly List<Thread> threads = [];
    private volatile Batch? current;
    private volatile bool disposed;
    private int sleepers;

    public int Size => size;

    public void Run(int count, Action<int, int> job)
    {
        var batch = new Batch(count, Math.Min(size, count), job);
        while (threads.Count + 1 < batch.Workers)
        {
            int worker = threads.Count + 1;
            threads.Add(new Thread(() => Serve(worker)) { IsBackground = true, Name = "Solver" });
            threads[^1].Start();
        }
        if (batch.Workers > 1)
        {
            current = batch;
            WakeAll();
        }
        Share(batch, worker: 0);
        Await(() => Volatile.Read(ref batch.Unfinished) == 0);
        batch.Failure?.Throw();
    }

    public void Dispose()
    {
        disposed = true;
        WakeAll();
        threads.ForEach(thread => thread.Join());
    }

    private void Serve(int worker)
    {
        for (Batch? served = null; !disposed;)
        {
            Await(() => current != served || disposed);
            if ((served = current) is not null)
                Share(served, worker);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Share(Batch batch, int worker)
    {
        if (worker >= batch.Workers)
            return;
        int count = batch.Taken.Length, first = count * worker / batch.Workers, end = count * (worker + 1) / batch.Workers, finished = 0;
        for (int item = first; item < end; item++)
            finished += Try(batch, worker, item);

        // Backwards, so as to take what its owner would reach last.
        for (int back = 1; back <= count - (end - first); back++)
            finished += Try(batch, worker, (first - back + count) % count);
        if (finished > 0 && Interlocked.Add(ref batch.Unfinished, -finished) == 0 && worker > 0)
            WakeAll();
    }

    /// <summary>Does an item unless another worker has taken it. Returns how many it did.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Try(Batch batch, int worker, int item)
    {
        if (batch.Taken[item] || Interlocked.Exchange(ref batch.Taken[item], true))
            return 0;
        try
        {
            cancellation.ThrowIfCancellationRequested();
            batch.Job(worker, item);
        }
        catch (Exception failure)
        {
            batch.Failure ??= ExceptionDispatchInfo.Capture(failure);
        }
        return 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Await(Func<bool> condition)
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < SpinTime; Thread.SpinWait(1))
        {
            if (condition())
                return;
        }
        lock (signal)
        {
            Interlocked.Increment(ref sleepers);
            while (!condition())
                Monitor.Wait(signal);
            sleepers--;
        }
    }

    // The barrier here and the increment in Await see to it that either the sleeper sees the change, or this sees the sleeper.
    private void WakeAll()
    {
        Interlocked.MemoryBarrier();
        if (Volatile.Read(ref sleepers) == 0)
            return;
        lock (signal)
            Monitor.PulseAll(signal);
    }

    private sealed class Batch(int count, int workers, Action<int, int> job)
    {
        public readonly bool[] Taken = new bool[count];
        public readonly int Workers = workers;
        public readonly Action<int, int> Job = job;
        public int Unfinished = count;
        public ExceptionDispatchInfo? Failure;
    }
}
