using System.Runtime.ExceptionServices;

namespace DigitalRock;

/// <summary>What every long stage is handed: its threads, where its progress goes, and how it is stopped.</summary>
public sealed record Work
{
    internal static Work Default { get; } = new();

    /// <summary>One for each processor, unless it is set. No result depends on it.</summary>
    public int Threads
    {
        get;
        init => field = value >= 1 ? value : throw new InputException($"Work needs at least one thread, not {value}.");
    } = Environment.ProcessorCount;

    /// <summary>Told how far each stage has come, from any thread.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The processes that share the work, if any. Volumes then hold only this process's slab.</summary>
    internal IRanks? Ranks { get; init; }

    /// <summary>Whether this process is the one that prints and writes.</summary>
    internal bool IsFirst => Ranks is null or { Rank: 0 };

    /// <summary>Reports progress, and stops here if the user has cancelled.</summary>
    internal void Report(string stage, double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new ProgressReport(stage, fraction));
    }

    /// <summary>Runs <paramref name="body"/> for 0 to count − 1 on the threads. A failure surfaces unwrapped.</summary>
    internal void For(int count, Action<int> body)
    {
        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation }, body);
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }

    /// <summary>Cuts 0 to count − 1 into one contiguous slab for each thread, and runs body(first, end) on each.</summary>
    internal void ForSlabs(int count, Action<int, int> body)
    {
        int slabs = Math.Min(Threads, count);
        For(slabs, slab => body((int)((long)count * slab / slabs), (int)((long)count * (slab + 1) / slabs)));
    }
}

/// <summary>How far a long piece of work has come.</summary>
/// <param name="Stage">What is being done, such as <c>filter</c> or <c>solve</c>.</param>
/// <param name="Fraction">The finished share of that stage, from 0 to 1.</param>
public readonly record struct ProgressReport(string Stage, double Fraction);
