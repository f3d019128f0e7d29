using System.Globalization;

namespace DigitalRock.Tests;

/// <summary>The faults that need no privileges. <c>scripts/check-faults</c> provokes the rest on the real program.</summary>
public sealed class FaultTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_German_program_gets_the_same_files_and_keeps_its_culture()
    {
        var sample = Job.Load(Path.Combine(Needs.Repository, "volumes", "synthetic-sandstone.toml"));
        var job = sample with { Crop = "0:32,0:32,0:32", Fluid = "brine", Contacts = "0.25", Out = scratch["Läufe für März"] };

        Assert.Equal(FilesIn(CultureInfo.InvariantCulture), FilesIn(new CultureInfo("de-DE")));
        Assert.Equal("0,5", $"{0.5}");

        SortedSet<string> FilesIn(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            Upscale.Run(job);
            return Snapshot.Of(job.Out);
        }
    }

    [Fact]
    public void Files_written_together_all_stay_as_they_were_if_one_fails()
    {
        string report = scratch.Write("report.html", "old"), table = scratch.Write("table.csv", "old");

        var failure = Assert.Throws<IOException>(() =>
        {
            using var output = new OutputFolder(scratch.Folder, new("test", "result.json"), [], overwrite: true);
            AtomicFile.WriteText(output.StagedAs(report), "new");
            AtomicFile.Write(output.StagedAs("result.json"), _ => throw new IOException("No space left on device"));
        });

        Assert.Equal($"Cannot write {scratch["result.json"]}: No space left on device", failure.Message);
        Assert.Equal([report, table], Directory.GetFileSystemEntries(scratch.Folder).Order());
        Assert.Equal("old", File.ReadAllText(report));
    }
}
