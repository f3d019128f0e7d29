using System.Diagnostics;

namespace DigitalRock.Benchmarks;

/// <summary>The time and the peak memory of <c>upscale --subvoxel</c> over those of a plain run, each in a process of its own.</summary>
internal static class SubvoxelCost
{
    /// <param name="rounds">How many pairs of runs to take the median of.</param>
    /// <param name="command">The program and its arguments for the plain run. GNU time measures it.</param>
    public static void Run(int rounds, string[] command)
    {
        var pairs = Enumerable.Range(0, rounds).Select(_ => (Plain: Measure(command), Corrected: Measure([.. command, "--subvoxel"]))).ToArray();
        foreach (var (name, i) in new[] { ("seconds", 0), ("peak kB", 1) })
        {
            double[] ratios = [.. pairs.Select(pair => pair.Corrected[i] / pair.Plain[i])];
            Console.WriteLine($"{name}  plain {Trial.Median(pairs.Select(pair => pair.Plain[i])),10:0.0}"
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
