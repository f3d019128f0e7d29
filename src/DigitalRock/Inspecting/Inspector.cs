using DigitalRock.Hardware;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Materials;
using DigitalRock.Pictures;
using DigitalRock.Reports;
using DigitalRock.Segmenting;
using DigitalRock.Workflows;

namespace DigitalRock.Inspecting;

/// <summary>Looks a scan over in bounded memory, and segments it as a solve would.</summary>
internal static class Inspector
{
    private const int HistogramBars = 64;
    private const string NotCubes = "The voxels are not cubes, so a solve needs --resample.";

    public static Inspection Inspect(Settings settings, Work work, long? budget = null)
    {
        using var scan = settings.OpenScan(work);
        long room = budget ?? ScanSummary.UsualBudget;
        var seen = ScanSummary.Of(scan, room, work);
        var facts = new Inspection(seen.CrossSection)
        {
            Format = scan.Format,
            Size = scan.Crop.Size,
            FullSize = scan.Size,
            Dtype = scan.Type.Name(),
            VoxelSize = scan.VoxelSize,
            Min = seen.Statistics.Min,
            Max = seen.Statistics.Max,
            Mean = seen.Statistics.Mean,
            NotFinite = scan.Crop.Size.Count - seen.Statistics.Finite,
            MemoryLimitBytes = MemoryLimit.Bytes,
            Notes = scan.Notes,
            Warnings = scan.VoxelSize is { IsCubic: false } ? [.. scan.Warnings, NotCubes] : scan.Warnings,
        };
        facts = WithMemory(facts, settings, scan.Crop, scan.Type);
        try
        {
            var region = RockRegion.In(scan, seen.Coarse, settings.Filter, work);
            var sample = ScanSummary.Sample(region.Box, scan.Type, room);
            facts = WithMemory(facts, settings, region.Box, scan.Type) with { SampleCrop = sample == region.Box ? null : $"{sample}" };
            var rock = new RockScan(settings.Filter, region, Slab.Whole(seen.Read(sample, scan, work)), work);
            return Describe(facts, settings, Segmenter.Segment(rock, settings.Threshold, work), region, seen, work);
        }
        catch (InputException refusal)
        {
            // A scan that cannot be segmented is just the one whose facts are wanted.
            return facts with { Warnings = [.. facts.Warnings, refusal.Message] };
        }
    }

    private static Inspection WithMemory(Inspection facts, Settings settings, Box box, SampleType type)
    {
        var cpu = Devices.Open(Devices.Cpu);
        long SolveBytes(GridSize size) => RunMemory.BaseBytes + RunMemory.Bytes(settings, size, type, cpu);
        return facts with
        {
            SolveMemoryBytes = SolveBytes(box.Size),
            CropThatFits = SolveBytes(box.Size) > MemoryLimit.Bytes ? $"{MemoryLimit.CropThatFits(box, SolveBytes, MemoryLimit.Bytes)}" : null,
        };
    }

    private static Inspection Describe(Inspection facts, Settings settings, Segmentation segmented, RockRegion region, ScanSummary seen, Work work)
    {
        var (labels, histogram, summary, warnings) = (segmented.Labels, segmented.Scan.Histogram, segmented.Summary, segmented.Warnings);

        // Stored labels were all counted on the way.
        long[]? counted = summary is { Content: VoxelContent.Labels, Thresholds.Count: 0, PlugCrop: null } && settings.Filter.Bin == 1
            ? seen.Statistics.LabelCounts
            : null;
        var phases = new PhaseTable(settings.Materials, counted ?? labels.Counts());
        if (facts.SampleCrop is not null)
        {
            warnings = [.. warnings.Select(warning => region.Warnings.Contains(warning) ? warning : $"In the middle of the scan: {warning}")];
            string sampled = counted is null ? "histogram, porosity and connectivity" : "histogram and connectivity";
            facts = facts with
            {
                Notes =
                    [.. facts.Notes, $"The scan is large, so its {sampled} are those of its middle, --crop {facts.SampleCrop}."],
            };
        }
        return facts with
        {
            Segmentation = summary,
            Histogram = [.. histogram.Coarse(HistogramBars).Select(bar => new HistogramBar(bar.Grey, bar.Count))],
            Porosity = phases.Porosity,
            Phases = phases.Phases,
            Connectivity = Connectivity.Of(labels, phases.SolidLabels, work),
            Views = new(() => ScanViews.Of(segmented.Scan.Rock, segmented) with { CutAway = RockPicture.Of(labels, phases.Phases, work) }),
            Warnings = [.. facts.Warnings, .. warnings, .. phases.PoreWarnings()],
        };
    }
}
