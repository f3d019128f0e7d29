using System.Diagnostics;
using DigitalRock.Export;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Reports;
using DigitalRock.Resolution;
using DigitalRock.Segmenting;

namespace DigitalRock.Workflows;

/// <summary>What a result says of its input, once the voxels are gone.</summary>
internal sealed record ScanFacts(string Sha256, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings, StageSeconds Seconds);

/// <summary>
/// Gives the scan that another run has read already, or else calls <paramref name="read"/> and keeps it for the others.
/// </summary>
internal delegate LoadedScan ScanSharing(Func<Work, LoadedScan> read);

/// <summary>
/// A scan that has been read and filtered. It depends on the scan's and the filter's keys alone, so runs can share it.
/// </summary>
internal sealed record LoadedScan(FilteredScan Filtered, ScanFacts Facts)
{
    /// <summary>Reads and filters the job's scan, unless it could not be solved on the device.</summary>
    public static LoadedScan Of(Settings settings, Work work, ScanSharing? sharing)
    {
        using var scan = settings.OpenScan(work);
        scan.RequireSolvable();
        Cluster.RequireOneScan(scan, work.Ranks);
        if (sharing is null)
            return Read(settings, scan, Require, work);

        // The run that read it may have had other needs.
        var shared = sharing(readWork => Read(settings, scan, Require, readWork));
        Require(shared.Filtered.Summary.PlugCrop is { } cut ? Box.Parse(cut, scan.Size) : scan.Crop);
        return shared;

        void Require(Box box)
        {
            if (work.Ranks is null)
                RunMemory.Require(settings, box, scan.Type);
            else
                Cluster.Require(settings, box, scan.Type, work.Ranks);
            FieldStage.Check(settings.Fields, settings.Filter.Binned(box.Size).Count);
        }
    }

    private static LoadedScan Read(Settings settings, Scan scan, Action<Box> require, Work work)
    {
        var clock = Stopwatch.StartNew();
        var region = RockRegion.In(scan, settings.Filter, require, work);
        var slab = Cluster.ReadSlab(settings, scan, region, work);
        string hash = Cluster.Distinct(work.IsFirst ? [scan.Hash(work)] : [], work.Ranks)[0];
        string sha256 = hash.Split(':') is ["sha256", var digest] ? digest : hash;
        double load = clock.Elapsed.TotalSeconds;

        var filtered = Segmenter.Filter(settings.Filter, region, slab, work);
        var seconds = new StageSeconds { Load = load, Filter = clock.Elapsed.TotalSeconds - load };
        var (notes, warnings) = (Cluster.Distinct(scan.Notes, work.Ranks), Cluster.Distinct(scan.Warnings, work.Ranks));
        return new LoadedScan(filtered, new ScanFacts(sha256, notes, warnings, seconds));
    }
}

/// <summary>The labels of a scan, and no more of its greys than a report shows.</summary>
internal sealed record SegmentedScan(Segmentation Labels, ScanViews Views, ScanFacts Facts)
{
    /// <summary>The share of solid in each voxel, if it is needed and the greys give it.</summary>
    public PartialVolumes? Shares { get; init; }

    /// <summary>The scan is fetched in here, so that nothing on the caller's stack keeps it alive.</summary>
    public static SegmentedScan Of(Settings settings, Func<LoadedScan> load, Work work)
    {
        var (filtered, facts) = load();
        var clock = Stopwatch.StartNew();
        var segmented = filtered.Segment(settings.Threshold, work);
        var (labels, histogram, summary, warnings) = segmented;
        var shares = settings.ReadsPartialVolumes
            ? PartialVolumes.Of(filtered, summary.Thresholds, settings.Materials, settings.Subvoxel, work)
            : null;
        var smoothed = summary.Filter == FilterKind.None ? null : Preview.Of(filtered.Slab);
        var views = summary.Thresholds.Count == 0
            ? new ScanViews(Preview.Of(labels, work.Ranks))
            : new ScanViews(Preview.Of(labels, work.Ranks), filtered.Unfiltered, smoothed, histogram);
        views = views with { Overview = filtered.Overview, Solid = settings.Subvoxel.IsOn ? shares?.Slices(work.Ranks) : null };

        // Only an error budget thresholds the greys again.
        segmented = segmented with { Warnings = [.. facts.Warnings, .. warnings], Greys = settings.Budget is null ? null : segmented.Greys };
        var seconds = facts.Seconds with { Segment = clock.Elapsed.TotalSeconds };
        return new SegmentedScan(segmented, views, facts with { Seconds = seconds }) { Shares = shares };
    }
}
