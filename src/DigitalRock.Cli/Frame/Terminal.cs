using System.Diagnostics;

namespace DigitalRock.Cli;

/// <summary>Where a command's text goes: results to one stream, progress and warnings to the other.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive = false)
{
    /// <summary>Whether another program reads <see cref="Error"/>, and shows the progress in its own way.</summary>
    public bool IsSupervised { get; init; }

    /// <summary>Writes "error: …" or the like, with further lines indented under the first.</summary>
    public void Tell(string kind, string message) =>
        Error.WriteLine($"{kind}: {message.ReplaceLineEndings(Environment.NewLine + new string(' ', kind.Length + 2))}");
}

/// <summary>A bar on a terminal; in a log, a line when a stage begins and one now and then while it lasts.</summary>
internal sealed class ProgressDisplay(Terminal terminal) : IProgress<ProgressReport>
{
    private const int BarWidth = 30;

    private readonly Lock gate = new();
    private readonly TimeSpan interval = TimeSpan.FromSeconds(terminal.IsInteractive || terminal.IsSupervised ? 0.1 : 15);
    private readonly HashSet<string> begun = [];
    private long shownAt;
    private int shownWidth;

    public void Report(ProgressReport value)
    {
        lock (gate)
        {
            bool begins = begun.Add(value.Stage);
            if (!begins && Stopwatch.GetElapsedTime(shownAt) < interval)
                return;
            shownAt = Stopwatch.GetTimestamp();
            int percent = Math.Clamp((int)(100 * value.Fraction), 0, 100);
            if (terminal.IsSupervised)
                terminal.Tell("progress", FormattableString.Invariant($"{value.Stage} {percent / 100.0}"));
            else if (terminal.IsInteractive)
                Overwrite($"{value.Stage,-10} [{new string('#', percent * BarWidth / 100).PadRight(BarWidth, '.')}] {percent,3}%");
            else
                terminal.Error.WriteLine(begins ? $"{value.Stage} ..." : $"{value.Stage} {percent}%");
        }
    }

    /// <summary>Wipes the bar, so that other text starts on a clean line.</summary>
    public void Clear()
    {
        lock (gate)
        {
            if (shownWidth > 0)
                Overwrite("");
        }
    }

    private void Overwrite(string line)
    {
        terminal.Error.Write($"\r{line.PadRight(shownWidth)}\r");
        shownWidth = line.Length;
    }
}
