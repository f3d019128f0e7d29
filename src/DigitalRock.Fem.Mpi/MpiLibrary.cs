using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace DigitalRock.Fem.Mpi;

/// <summary>
/// The few MPI calls that are needed, over all ranks. A handle is an int in MPICH, and a pointer in Open MPI and in the standard ABI of
/// MPI 5; on 64-bit machines either passes as a nint. No call returns an error, because MPI's default is to end all ranks with its own message.
/// Each I-call starts a transfer and returns its request; its buffers must stay in place until that <see cref="IsDone"/>.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    private const int Tag = 0;

    private readonly int threadSerialized;
    private readonly nint library, world, spare, bytes, longs, sum, inPlace, noStatus;
    private readonly delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int> isend, irecv;
    private readonly delegate* unmanaged<nint, void*, int, nint, nint, nint, nint*, int> iallreduce;
    private readonly delegate* unmanaged<void*, int, nint, void*, int*, int*, nint, nint, nint*, int> iallgatherv;
    private readonly delegate* unmanaged<nint*, int*, nint, int> test;

    /// <summary>Loads the first of the launcher's libraries that is installed, and starts MPI.</summary>
    public MpiLibrary(Launcher launcher)
    {
        nint loaded = 0;
        Name = launcher.Libraries.FirstOrDefault(name => NativeLibrary.TryLoad(name, out loaded) && Has(loaded, "MPI_Isend"))
            ?? throw new InputException(
                $"--mpi found no MPI library for {launcher.Name}: it tried {string.Join(", ", launcher.Libraries)}. "
                + $"Load your MPI's module, or set {Launcher.LibraryVariable} to the path of its library.");
        library = loaded;

        // The values are those of each family's mpi.h.
        bool isStandard = HasStandardAbi(), isOpenMpi = Has(library, "ompi_mpi_comm_world");
        threadSerialized = isStandard ? 2048 : 2;
        (inPlace, noStatus) = isStandard || isOpenMpi ? (1, 0) : (-1, 1);
        (world, bytes, longs, sum) = isStandard ? (0x101, 0x247, 0x258, 0x21)
            : isOpenMpi ? (Export("ompi_mpi_comm_world"), Export("ompi_mpi_byte"), Export("ompi_mpi_int64_t"), Export("ompi_mpi_op_sum"))
            : (0x44000000, 0x4c00010d, 0x4c00083a, 0x58000003);
        isend = (delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int>)Export("MPI_Isend");
        irecv = (delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int>)Export("MPI_Irecv");
        iallreduce = (delegate* unmanaged<nint, void*, int, nint, nint, nint, nint*, int>)Export("MPI_Iallreduce");
        iallgatherv = (delegate* unmanaged<void*, int, nint, void*, int*, int*, nint, nint, nint*, int>)Export("MPI_Iallgatherv");
        test = (delegate* unmanaged<nint*, int*, nint, int>)Export("MPI_Test");

        // The calls come from several threads, one at a time.
        if (MainThread.Run(Start) < threadSerialized)
        {
            Finish();
            throw new InputException($"{Name} takes calls from one thread only, and --mpi needs MPI_THREAD_SERIALIZED. "
                + $"Load an MPI that was built with threads, or set {Launcher.LibraryVariable} to the path of its library.");
        }

        int rank, count;
        nint copy = 0;
        ((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(world, &rank);
        ((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(world, &count);
        ((delegate* unmanaged<nint, nint*, int>)Export("MPI_Comm_dup"))(world, &copy);
        (Rank, Count, spare) = (rank, count, copy);
    }

    public string Name { get; }

    public int Rank { get; }

    public int Count { get; }

    public nint Isend(nint buffer, int length, int to)
    {
        nint request = 0;
        isend(buffer, length, bytes, to, Tag, world, &request);
        return request;
    }

    public nint Irecv(nint buffer, int length, int from)
    {
        nint request = 0;
        irecv(buffer, length, bytes, from, Tag, world, &request);
        return request;
    }

    /// <summary>Sums in place. A sum <paramref name="aside"/> has its own communicator, and matches no other call.</summary>
    public nint Isum(long* values, int count, bool aside = false)
    {
        nint request = 0;
        iallreduce(inPlace, values, count, longs, sum, aside ? spare : world, &request);
        return request;
    }

    /// <summary>Gives every rank the bytes of all. The lengths and starts have an entry for each rank.</summary>
    public nint Igather(void* own, void* all, int* lengths, int* starts)
    {
        nint request = 0;
        iallgatherv(own, lengths[Rank], bytes, all, lengths, starts, bytes, world, &request);
        return request;
    }

    /// <summary>Moves all transfers on, and tells whether this one has ended. If so, the request is used up.</summary>
    public bool IsDone(nint request)
    {
        int done;
        test(&request, &done, noStatus);
        return done != 0;
    }

    public void Finish() => MainThread.Run(() => ((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    public void Abort(int exitCode) => ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(world, exitCode);

    // Returns the level of thread support that is provided.
    private int Start()
    {
        int provided = 0;
        ((delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread"))(null, null, threadSerialized, &provided);
        return provided;
    }

    // A library of MPI 5 that keeps its family's own ABI has this call too, and answers −1.
    private bool HasStandardAbi()
    {
        int major = -1, minor;
        if (NativeLibrary.TryGetExport(library, "MPI_Abi_get_version", out nint getVersion))
            ((delegate* unmanaged<int*, int*, int>)getVersion)(&major, &minor);
        return major >= 1;
    }

    private static bool Has(nint library, string symbol) => NativeLibrary.TryGetExport(library, symbol, out _);

    private nint Export(string symbol) => NativeLibrary.GetExport(library, symbol);
}

/// <summary>
/// MPI must be finalized by the thread that initialized it. No caller's thread can promise to be there when the process exits,
/// so both are done on this one, which sleeps in between.
/// </summary>
internal static class MainThread
{
    private static readonly BlockingCollection<Task> Calls = [];

    static MainThread() => new Thread(Serve) { IsBackground = true, Name = "MPI" }.Start();

    /// <summary>Makes the call on this thread, and waits for it.</summary>
    public static int Run(Func<int> call)
    {
        var task = new Task<int>(call);
        Calls.Add(task);
        return task.GetAwaiter().GetResult();
    }

    private static void Serve()
    {
        foreach (var call in Calls.GetConsumingEnumerable())
            call.RunSynchronously(TaskScheduler.Default);
    }
}
