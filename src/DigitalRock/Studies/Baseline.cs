using System.Globalization;
using DigitalRock.Anisotropy;
using DigitalRock.Charts;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Reports;
using DigitalRock.Resolution;
using DigitalRock.Segmenting;
using DigitalRock.Workflows;

namespace DigitalRock.Studies;

/// <summary>
/// One look at the whole scan before a study. It fixes the filter, the thresholds, the artefacts, the phases and the boundary condition,
/// which every part would otherwise choose for itself, so that the parts differ only as the rock does.
/// </summary>
/// <param name="Job">The job with those choices made.</param>
/// <param name="Region">The rock: the job's crop, or the largest box inside its specimen.</param>
/// <param name="Summary">How the scan was segmented.</param>
/// <param name="Histogram">Its histogram.</param>
/// <param name="Warnings">What the user should know of that.</param>
internal sealed record Baseline(Job Job, Box Region, SegmentationSummary Summary, Histogram Histogram,
    IReadOnlyList<string> Warnings)
{
    // A larger scan is judged by its middle slices, so that one too large for the memory can still be studied in parts.
    private const long MostVoxels = 1 << 28;

    /// <summary>That of the rock, corrected if the job's is.</summary>
    public double Porosity { get; private init; }

    /// <summary>Null unless a report will show it.</summary>
    public Drawing? CutAway { get; private init; }

    /// <summary>The job for the whole region, which takes over what the law made of it, if that was kept.</summary>
    public Job JobOfWhole => Job with { Whole = Job.Whole! with { Bearing = Bearing } };

    private LabelVolume? Bearing { get; init; }

    /// <param name="job">The scan and its options.</param>
    /// <param name="withPicture">Whether to draw the <see cref="CutAway"/>.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <param name="bytesToKeep">The memory that may be held for <see cref="JobOfWhole"/>.</param>
    public static Baseline Of(Job job, bool withPicture, Work work, long bytesToKeep = 0)
    {
        var settings = new Settings(job);
        using var scan = settings.OpenScan(work);
        scan.RequireSolvable();
        var rock = RockRegion.In(scan, settings.Filter, require: _ => { }, work);
        var (region, size) = (rock.Box, rock.Box.Size);
        long room = Math.Min(MostVoxels, MemoryLimit.Bytes / 2 / Segmenter.BytesNeeded(GridSize.Cube(1), scan.Type));
        int planes = (int)Math.Clamp(room / size.PlaneCount, 1, size.Z), first = region.Z0 + ((size.Z - planes) / 2);

        var middle = planes == size.Z ? rock.Read(scan, work) : scan.Read(region with { Z0 = first, Z1 = first + planes }, work);
        var voxels = new RockScan(settings.Filter, rock, Slab.Whole(middle), work, scan.Warnings);
        var labels = ScanToModel.Labels(settings, voxels, work);
        var models = RockModels.Of(voxels, labels, settings.Materials, settings.Subvoxel, work);
        var (summary, histogram) = (models.Labels?.Summary ?? voxels.Summary, models.Labels?.Scan.Histogram ?? voxels.Histogram);
        var whole = new WholeScan(region with { Z0 = first, Z1 = first + planes }, (models.Segmented ?? models.Rock).Porosity)
        {
            Reading = (models.Shares?.Scan ?? models.Labels!.Scan.Levelled)?.Reading,
            Ends = models.Shares?.Ends,
            Compactness = models.Shares?.Compactness ?? 1,
            Thresholds = summary.Greys is null ? null : summary.Thresholds,
        };
        string[] partial = planes < size.Z
            ? [$"The scan is large, so its filter and thresholds were chosen from its middle {planes} slices."]
            : [];
        job = job with { Content = summary.Content, Plug = PlugHandling.Keep, Crop = region.ToString(), Whole = whole };
        job = job with { Bc = job.Bc ?? Fabric.Of(models.Rock.Mesh).Boundary };
        return new Baseline(labels is null ? job : Fix(job, summary, histogram), region, summary, histogram, [.. models.Rock.Warnings, .. partial])
        {
            Porosity = models.Rock.Porosity,
            Bearing = planes == size.Z && size.Count <= bytesToKeep ? models.FromGreys?.Mesh.Labels : null,
            CutAway = withPicture ? ScanViews.CutAwayOf(models, work) : null,
        };
    }

    public static string Greys(IEnumerable<double> thresholds) =>
        string.Join(',', thresholds.Select(grey => grey.ToString(CultureInfo.InvariantCulture)));

    private static Job Fix(Job job, SegmentationSummary summary, Histogram histogram)
    {
        // Labels beyond a byte are numbered in order, which a part that lacks one of them would do differently.
        double[] stored = summary.Thresholds is [] ? StoredLabels.Values(histogram) : [];
        var thresholds = stored.All(StoredLabels.Fits) ? summary.Thresholds : [.. stored.Zip(stored.Skip(1), (lower, upper) => (lower + upper) / 2)];
        return job with
        {
            Filter = summary.Filter,
            FilterStrength = summary.FilterStrength,
            Noise = summary.Noise,
            Threshold = summary.Greys is not null ? "auto" : thresholds.Count > 0 ? Greys(thresholds) : null,
            Classes = null,

            // The whole has shown that label 0 can be the pore, though a part may lie in a vug.
            Phase = (summary.Thresholds is [] || summary.Greys is not null) && new LabelMaterials(job.Solid, job.Phase).ZeroIsPoreByDefault
                ? [.. job.Phase, "0:pore"] : job.Phase,

            // A threshold alone would ask for the labels as they are.
            Subvoxel = job.Corrects == Correcting.Greys && job.Whole?.Ends is not null ? true : job.Subvoxel,
        };
    }
}
