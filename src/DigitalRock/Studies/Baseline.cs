using System.Globalization;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Materials;
using DigitalRock.Resolution;
using DigitalRock.Segmenting;

namespace DigitalRock.Studies;

/// <summary>
/// One look at the whole scan before a study. It fixes the filter, the thresholds and the pure greys, which every part would
/// otherwise choose for itself, so that the parts differ only as the rock does.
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

    public static Baseline Of(Job job, Work work)
    {
        var settings = new Settings(job);
        using var scan = settings.OpenScan(work);
        scan.RequireSolvable();
        var rock = RockRegion.In(scan, settings.Filter, require: _ => { }, work);
        var (region, size) = (rock.Box, rock.Box.Size);
        long room = Math.Min(MostVoxels, MemoryLimit.Bytes / 2 / Segmenter.BytesNeeded(GridSize.Cube(1), scan.Type));
        int planes = (int)Math.Clamp(room / size.PlaneCount, 1, size.Z), first = region.Z0 + ((size.Z - planes) / 2);

        var middle = planes == size.Z ? rock.Read(scan, work) : scan.Read(region with { Z0 = first, Z1 = first + planes }, work);
        var filtered = Segmenter.Filter(settings.Filter, rock, Slab.Whole(middle), work);
        var (labels, histogram, summary, warnings) = Segmenter.Segment(settings.Threshold, filtered, work);
        var phases = PhaseTable.Of(settings.Materials, labels);
        var mesh = phases.Mesh(labels); // Refuses labels that have no pore, once and not for every run.
        job = job with { PorosityOfWhole = phases.Porosity };
        if (job.Subvoxel && PartialVolumes.Of(filtered, summary.Thresholds, settings.Materials, settings.Subvoxel, work) is { } shares)
        {
            job = job with { PureGreys = Greys(shares.PureGreys), TotalPorosity = null };
            warnings = [.. warnings, .. shares.Correct(mesh, phases).Warnings];
        }
        string[] partial = planes < size.Z
            ? [$"The scan is large, so its filter and thresholds were chosen from its middle {planes} slices."]
            : [];
        return new Baseline(Fix(job, summary, histogram) with { Crop = region.ToString() }, region, summary, histogram,
            [.. scan.Warnings, .. warnings, .. partial]);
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
            Content = summary.Content,
            Plug = PlugHandling.Keep,
            Filter = summary.Filter,
            FilterStrength = summary.FilterStrength,
            Noise = summary.Noise,
            Threshold = thresholds.Count > 0 ? Greys(thresholds) : null,
            Classes = null,
            // The whole has shown that label 0 can be the pore, though a part may lie in a vug.
            Phase = summary.Thresholds is [] && new LabelMaterials(job.Solid, job.Phase).ZeroIsPoreByDefault ? [.. job.Phase, "0:pore"] : job.Phase,
            ThresholdsAreSettled = thresholds.Count > 0,
        };
    }
}
