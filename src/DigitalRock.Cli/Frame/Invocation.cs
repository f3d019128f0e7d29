using System.CommandLine;
using DigitalRock.Jobs;

namespace DigitalRock.Cli;

/// <summary>One run of a command: what the user typed, and the ways to answer.</summary>
internal sealed class Invocation(CliCommand command, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    : IDisposable
{
    private readonly ProgressDisplay progress = new(terminal);

    /// <summary>The volume or job file that was named, with the flags laid over it.</summary>
    public Job Job => field ??= command.VolumeArgument is { } argument ? JobFor(Get(argument)) : WithFlags(new Job());

    public Settings Settings => field ??= new(Job) { Usage = Usage };

    /// <summary>The keys that the command reads are those that it takes as flags.</summary>
    public Usage Usage => new(command.Name, command.KeyFlags.Keys);

    public Work Work => field ??= Job.ToWork(progress, cancellation);

    public string? Out => command.OutFlag is { } flag ? Get(flag) : Job.Out;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    public bool HasFlag(JobKey key) =>
        command.KeyFlags.TryGetValue(key, out var flag) && parsed.GetResult(flag) is { Implicit: false };

    public Job JobFor(string path) => WithFlags(JobOf(path));

    public Job WithFlags(Job job)
    {
        foreach (var (key, flag) in command.KeyFlags)
        {
            if (parsed.GetResult(flag) is { Implicit: false } given)
                job = key.Set(job, given.Tokens.Count == 0
                    ? [$"{given.IdentifierToken?.Value != key.NegatedFlag}"]
                    : [.. given.Tokens.Select(token => token.Value)]);
        }
        return job;
    }

    public void Warn(params IEnumerable<string> warnings) => Tell("warning", warnings);

    /// <summary>Says what was assumed or done, on standard error.</summary>
    public void Note(params IEnumerable<string> notes) => Tell("note", notes);

    /// <summary>Prints the result as JSON if that was asked for, and otherwise what <paramref name="text"/> writes.</summary>
    public void Print(object result, Action<TextWriter> text)
    {
        progress.Clear();
        if (Get(command.JsonFlag))
            Json.Write(terminal.Output, result);
        else
            text(terminal.Output);
    }

    public void Dispose() => progress.Clear();

    private Job JobOf(string path)
    {
        if (!JobFile.IsJob(path))
            return new Job { Volume = path };
        var (job, sweep) = JobFile.Read(path);
        if (sweep.Count > 0)
            Warn($"The [sweep] table of {path} is not used here. Run it with: digitalrock sweep {path}");
        return job;
    }

    private void Tell(string kind, IEnumerable<string> messages)
    {
        progress.Clear();
        foreach (string message in messages)
            terminal.Tell(kind, message);
    }
}
