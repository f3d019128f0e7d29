using DigitalRock.Workflows;

namespace DigitalRock.Sweeps;

/// <summary>One scan for several runs. The first to ask reads it, and its memory is let go with the last.</summary>
internal sealed class SharedScan(int runs, Work work)
{
    private readonly Lock gate = new();
    private int waiting = runs;
    private LoadedScan? scan;

    public LoadedScan Take(Func<Work, LoadedScan> read)
    {
        lock (gate)
        {
            var taken = scan ?? read(work);
            scan = --waiting > 0 ? taken : null;
            return taken;
        }
    }
}
