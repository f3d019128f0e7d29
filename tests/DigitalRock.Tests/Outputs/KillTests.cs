using System.Diagnostics;

namespace DigitalRock.Tests;

public sealed class KillTests : IDisposable
{
    private const int Kills = 2;

    private readonly Scratch scratch = new();

    private string Out => scratch["out"];

    public void Dispose() => scratch.Dispose();

    // The first options make the old run, and the second the new one.
    [Theory]
    [InlineData("upscale SCAN --crop :24,:24,:24 --out OUT", "--lab LAB --fields", "--solid calcite --fields --field-load xy")]
    [InlineData("lab LAB --out OUT", "--fluid brine", "--lab-density 2.4")]
    [InlineData("inspect SCAN --out OUT", "--threshold 100", "--crop :30,:30,:30")]
    [InlineData("pores SCAN --shapes-only --out OUT", "--crop :48,:48,:48", "--crop :40,:40,:40")]
    [InlineData("study subvolumes SCAN --crop :16,:16,:16 --out OUT", "--solid clay", "--solid calcite")]
    [InlineData("sweep JOB --out OUT", "--solid clay", "--solid calcite")]
    [InlineData("model velocities shear_modulus_gpa=15 density_g_cm3=2 --out OUT", "bulk_modulus_gpa=10:20:1", "bulk_modulus_gpa=30")]
    [InlineData("segment SCAN --out OUT/labels.mhd", "--threshold 100", "--crop :30,:30,:30")]
    [InlineData("convert SCAN OUT/scan.nhdr", "--crop :9,:,:", "--crop :,:30,:")]
    [InlineData("mesh SCAN --out OUT/rock.vtu", "--crop :20,:20,:20", "--crop :30,:30,:30")]
    [InlineData("generate grains --out OUT/pack.tif", "--size 16", "--size 40")]
    public void A_command_that_is_killed_while_it_writes_leaves_the_old_run_or_the_new_one(string command, string first, string second)
    {
        string job = scratch.Write("job.toml", $"volume = '{scratch.Pack()}'\nsweep.bc = ['mixed', 'fixed']");
        string[] Words(string options) => [.. $"{command} {options}".Split(' ').Select(word => word.Replace("OUT", Out) switch
        {
            "SCAN" => TestRocks.Sample("synthetic-sandstone.tif"),
            "LAB" => TestRocks.Sample("synthetic-lab.csv"),
            "JOB" => job,
            var other => other,
        })];
        CliRun.Result(Words(first));
        var old = Seen();
        Snapshot.Copy(Out, scratch["old"]);
        CliRun.Result(Words(second));
        var fresh = Seen();
        Assert.NotEqual(old, fresh);

        var random = new Random(command.Length);
        for (int kill = 0; kill < Kills; kill++)
        {
            Directory.Delete(Out, recursive: true);
            Snapshot.Copy(scratch["old"], Out);
            KillAfterWriting(Words(second), files: random.Next(1, fresh.Count + 1), TimeSpan.FromMilliseconds(3 * random.NextDouble()));

            var found = Seen();
            Assert.True(found.IsSubsetOf(old) || found.IsSubsetOf(fresh), $"A mix: {string.Join(", ", found)}");
            Staging.Settle(Out);
            Assert.True(Seen().SetEquals(old) || Seen().SetEquals(fresh), $"A part: {string.Join(", ", Seen())}");

            CliRun.Result(Words(second));
            Assert.Superset(fresh, Seen());
        }
    }

    // The runs of a sweep are each whole by themselves, and those of earlier sweeps stay.
    private SortedSet<string> Seen() => new(Snapshot.Of(Out).Where(entry => !entry.StartsWith("run-", StringComparison.Ordinal)), StringComparer.Ordinal);

    private void KillAfterWriting(string[] arguments, int files, TimeSpan delay)
    {
        HashSet<string> names = [];
        using var process = Process.Start(new ProcessStartInfo("dotnet", [CliRun.Program, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        while (!process.HasExited && names.Count < files)
        {
            Thread.Sleep(1);
            names.UnionWith(Staged());
        }
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < delay;)
            Thread.Yield();
        process.Kill();
        process.WaitForExit();
    }

    private string[] Staged()
    {
        try
        {
            return [.. Directory.GetDirectories(Path.Combine(Out, FolderRecord.Home)).SelectMany(staging =>
                Directory.GetFiles(Path.Combine(staging, "files"), "*", SearchOption.AllDirectories))];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }
}
