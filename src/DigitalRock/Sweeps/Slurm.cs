using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace DigitalRock.Sweeps;

/// <summary>What a cluster's configuration means for an array.</summary>
/// <param name="MaxTasks">The most tasks in one array.</param>
/// <param name="SchedulesMemory">Whether jobs are given memory. Where they are not, asking for some is often refused.</param>
internal sealed partial record SlurmLimits(int MaxTasks, bool SchedulesMemory)
{
    private const int SlurmsDefault = 1001;

    /// <summary>Reads the output of <c>scontrol show config</c>.</summary>
    public static SlurmLimits Parse(string configuration)
    {
        var limits = ArrayLimit().Matches(configuration)
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        return new SlurmLimits(limits.DefaultIfEmpty(SlurmsDefault).Min(), MemoryParameter().IsMatch(configuration));
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d{1,9})", RegexOptions.IgnoreCase)]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"SelectTypeParameters\s*=.*MEMORY", RegexOptions.IgnoreCase)]
    private static partial Regex MemoryParameter();
}

/// <summary>Slurm's commands. They are started with a list of arguments, and no shell.</summary>
internal static class Slurm
{
    public static SlurmLimits Limits(CancellationToken cancellation) =>
        SlurmLimits.Parse(Call("scontrol", ["show", "config"], "", cancellation));

    /// <summary>Submits a script from a folder, with its log beside it, and returns the job's number.</summary>
    public static string Submit(
        string folder, string script, string log, IEnumerable<string> options, CancellationToken cancellation)
    {
        // Slurm would expand a % in the folder's name.
        string output = Path.Combine(folder.Replace("%", "%%", StringComparison.Ordinal), log);
        string answer = Call("sbatch", ["--parsable", $"--output={output}", .. options, script], folder, cancellation);
        // A site may print lines of its own first, and a federation adds the cluster's name.
        return answer.Trim().Split('\n')[^1].Split(';')[0];
    }

    /// <summary>Whether <c>sbatch</c> gets an option, named without its dashes: among these words, or from its variable.</summary>
    public static bool IsGiven(string option, IEnumerable<string> words)
    {
        if (option.Length == 1)
            return words.Any(word => word.StartsWith($"-{option}", StringComparison.Ordinal));
        // Any beginning of a name serves, if no other option has it. Those that matter here are told apart by their last part.
        int shortest = option.Contains('-') ? option.LastIndexOf('-') + 2 : option.Length;
        return words.Select(word => word.Split('=')[0])
            .Any(name => name.Length >= shortest + 2 && $"--{option}".StartsWith(name, StringComparison.Ordinal))
            || Environment.GetEnvironmentVariable($"SBATCH_{option.Replace('-', '_').ToUpperInvariant()}") is { Length: > 0 };
    }

    /// <summary>Whether <c>--tres-per-task</c> lists a resource, as in <c>cpu=4,gres/gpu:1</c>.</summary>
    public static bool GivesEachTask(string resource, IEnumerable<string> words) => IsGiven("tres-per-task", words)
        && words.Append(Environment.GetEnvironmentVariable("SBATCH_TRES_PER_TASK") ?? "").SelectMany(word =>
            word.Split('=', ':', ',')).Contains(resource);

    private static string Call(string program, string[] arguments, string folder, CancellationToken cancellation)
    {
        using var process = Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        using var stop = cancellation.Register(process.Kill);
        var error = process.StandardError.ReadToEndAsync(CancellationToken.None);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        // With --wait, sbatch prints the job's number and later exits with its tasks' code, so only silence means a refusal.
        return output.Length > 0 ? output : throw new InputException(
            $"{program} failed:\n{error.Result.Trim()}\nA partition, an account or a time goes in as --sbatch=--partition=NAME.");
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new InputException($"Cannot run {start.FileName}. Use --slurm where Slurm's commands are on the PATH.", failure);
        }
    }
}
