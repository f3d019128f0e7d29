using DigitalRock.Workflows;

namespace DigitalRock.Sweeps;

/// <summary>One scan for several solves. The first to ask reads it, and its memory is let go with the last.</summary>
internal sealed class SharedScan(int solves, Work work)
{
    private readonly Lock gate = new();
    private int waiting = solves;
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
