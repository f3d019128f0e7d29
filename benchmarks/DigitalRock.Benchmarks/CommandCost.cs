using System.Diagnostics;

namespace DigitalRock.Benchmarks;

/// <summary>The time and the peak memory of one command over those of another, by turns, each in a process of its own under GNU time.</summary>
internal static class CommandCost
{
    public static void Run(int rounds, string[] command, string[] baseline)
    {
        var pairs = Enumerable.Range(0, rounds).Select(_ => (Baseline: Measure(baseline), Command: Measure(command))).ToArray();
        foreach (var (name, i) in new[] { ("seconds", 0), ("peak kB", 1) })
        {
            double[] ratios = [.. pairs.Select(pair => pair.Command[i] / pair.Baseline[i])];
            Console.WriteLine($"{name}  baseline {Trial.Median(pairs.Select(pair => pair.Baseline[i])),10:0.00}"
                + $"  ratio {Trial.Median(ratios):0.00} ({ratios.Min():0.00} to {ratios.Max():0.00})");
        }
    }

    private static double[] Measure(string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo("time", ["-f", "%e %M", .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.BeginOutputReadLine();
        string[] lines = process.StandardError.ReadToEnd().TrimEnd().Split('\n');
        process.WaitForExit();
        return process.ExitCode == 0
            ? Array.ConvertAll(lines[^1].Split(' '), double.Parse)
            : throw new InvalidOperationException(string.Join('\n', lines));
    }
}
