using System.Diagnostics;
using DigitalRock.Export;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Segmenting;

namespace DigitalRock.Workflows;

/// <summary>What a result says of its input, once the voxels are gone.</summary>
internal sealed record ScanFacts(string Sha256, IReadOnlyList<string> Notes, StageSeconds Seconds)
{
    public static ScanFacts Of(Scan scan, Work work)
    {
        string hash = Cluster.Distinct(work.IsFirst ? [scan.Hash(work)] : [], work)[0];
        return new(hash.Split(':') is ["sha256", var digest] ? digest : hash, Cluster.Distinct(scan.Notes, work), new());
    }
}

/// <summary>
/// Gives the scan that another run has read already, or else calls <paramref name="read"/> and keeps it for the others.
/// </summary>
internal delegate LoadedScan ScanSharing(Func<Work, LoadedScan> read);

/// <summary>A scan that has been read for a solve. It depends on the scan's and the filter's keys alone, so runs can share it.</summary>
internal sealed record LoadedScan(RockScan Rock, ScanFacts Facts)
{
    /// <summary>Reads the job's scan, unless it could not be solved on the device.</summary>
    public static LoadedScan Of(Settings settings, Work work, ScanSharing? sharing)
    {
        using var scan = settings.OpenScan(work);
        scan.RequireSolvable();
        Cluster.RequireOneScan(scan, work);
        if (sharing is null)
            return Read(settings, scan, Require, work);

        // The run that read it may have had other needs.
        var shared = sharing(readWork => Read(settings, scan, Require, readWork));
        Require(shared.Rock.Summary.PlugCrop is { } cut ? Box.Parse(cut, scan.Size) : scan.Crop);
        return shared;

        void Require(Box box)
        {
            Cluster.RequireRoom(settings, box, scan.Type, work);
            FieldStage.Check(settings.Fields, settings.Filter.Binned(box.Size).Count);
        }
    }

    private static LoadedScan Read(Settings settings, Scan scan, Action<Box> require, Work work)
    {
        var clock = Stopwatch.StartNew();
        var rock = ScanToModel.Read(settings, scan, require, work);
        var facts = ScanFacts.Of(scan, work);
        double load = clock.Elapsed.TotalSeconds;

        ScanToModel.Prepare(settings, rock, work);
        return new(rock, facts with { Seconds = new() { Load = load, Filter = clock.Elapsed.TotalSeconds - load } });
    }
}
