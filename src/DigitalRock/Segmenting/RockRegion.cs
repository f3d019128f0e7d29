using DigitalRock.Imaging;

namespace DigitalRock.Segmenting;

/// <summary>Coarse slices of a scan through the middle of its specimen's box, to show where that lies.</summary>
/// <param name="Slices">The slices.</param>
/// <param name="Size">The voxels that they span.</param>
/// <param name="Box">The box, counted from their corner.</param>
/// <param name="IsUsed">Whether the scan was cut to it.</param>
internal sealed record Overview(Preview Slices, GridSize Size, Box Box, bool IsUsed);

/// <summary>The part of a scan that is worked on: the user's crop, or the largest box inside the specimen that it shows.</summary>
/// <param name="Box">The part, counted in the whole scan.</param>
internal sealed record RockRegion(Box Box)
{
    // A box that fills less of each side than this is not hoped for, so a scan far too large is refused before it is read.
    private const double SmallestUsual = 0.55;

    // Enough to tell labels from greys.
    private const int SampleSide = 96;

    /// <summary>The box as a crop, if the scan is cut to it.</summary>
    public string? PlugCrop { get; private init; }

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>Null if the rock fills the scan.</summary>
    public Overview? Overview { get; private init; }

    /// <summary>The voxels of the box, if they were read on the way.</summary>
    private Volume? Voxels { get; init; }

    public static RockRegion In(Volume volume, FilterOptions options, Work work) => In(volume, Box.Whole(volume.Size), volume.Size, options, work);

    /// <summary>Looks through a scan on disk, in bounded memory. Ranks share the reading, and all get the same region.</summary>
    /// <param name="scan">The scan.</param>
    /// <param name="options">What it holds, and whether it may be cut.</param>
    /// <param name="require">Refuses a box that is too large for the work to come.</param>
    /// <param name="work">The threads, ranks and cancellation.</param>
    public static RockRegion In(Scan scan, FilterOptions options, Action<Box> require, Work work)
    {
        var crop = scan.Crop;
        try
        {
            require(crop);
        }
        catch (InputException) when (options.MayCut && Fits(crop.Middle(SmallestUsual)))
        {
            // The specimen may fit where the scan does not.
        }
        var region = options.IsPart ? new RockRegion(crop)
            : work.Ranks is null && crop.Size.Count * scan.Type.Bytes() < MemoryLimit.Bytes / 16 ? In(scan.Read(work), crop, scan.Size, options, work)
            : In(scan, Survey(scan, work), options, work);
        require(region.Box);
        return region;

        bool Fits(Box box)
        {
            try
            {
                require(box);
                return true;
            }
            catch (InputException)
            {
                return false;
            }
        }
    }

    /// <summary>The region of a scan whose crop has been taken into <paramref name="coarse"/>.</summary>
    public static RockRegion In(Scan scan, CoarseScan coarse, FilterOptions options, Work work) =>
        Choose(coarse, scan.Crop, scan.Size, box => scan.Read(box, work with { Progress = null }), options, work);

    /// <summary>The voxels of the box. A scan is needed unless the region was found in a volume.</summary>
    public Volume Read(Scan? scan, Work work) => Voxels ?? scan!.Read(Box, work);

    private static RockRegion In(Volume volume, Box crop, GridSize whole, FilterOptions options, Work work)
    {
        var region = options.IsPart
            ? new RockRegion(crop)
            : Choose(CoarseScan.Of(volume, work), crop, whole, box => volume.Crop(box.Within(crop)), options, work);
        return region with { Voxels = volume.Crop(region.Box.Within(crop)) };
    }

    private static CoarseScan Survey(Scan scan, Work work)
    {
        var (crop, coarse, rank, count) = (scan.Crop, new CoarseScan(scan.Crop.Size), work.Ranks?.Rank ?? 0, work.Ranks?.Count ?? 1);
        int first = (int)((long)crop.Size.Z * rank / count), end = (int)((long)crop.Size.Z * (rank + 1) / count), z = first;
        foreach (byte[] slice in first < end ? scan.Planes(crop with { Z0 = crop.Z0 + first, Z1 = crop.Z0 + end }, work) : [])
            coarse.Add(z++, slice, scan.Type);
        if (work.Ranks is { } ranks)
            coarse.Share(ranks, first, end);
        return coarse;
    }

    private static RockRegion Choose(CoarseScan coarse, Box crop, GridSize whole, Func<Box, Volume> read, FilterOptions options, Work work)
    {
        // The search takes the pores for the darker phase, which labels need not be.
        var specimen = Specimen.In(coarse, work, mayBeInverted: () =>
            (!options.NamesPore || options.Solids.Contains(0)) && HoldsLabels(read(crop.Centre(SampleSide)), options, work));
        var (all, box) = (new RockRegion(crop), (work.Ranks?.Gather(specimen.Box)[0] ?? specimen.Box).Moved(crop.X0, crop.Y0, crop.Z0));
        if (box == crop)
        {
            return options.Plug == PlugHandling.Box
                ? all with { Warnings = ["The rock fills the scan, so --plug box cut nothing. Use --crop instead."] }
                : all;
        }

        bool isEmpty = box.Size.Count == 0;
        string? keeping = options.Plug switch
        {
            PlugHandling.Keep => "Replace --plug keep by --plug box",
            PlugHandling.Auto when read((isEmpty ? crop : box).Centre(SampleSide)) is var middle
                && IsOwnStructure(specimen, middle, crop.Size.Z, options, work) && HoldsLabels(middle, options, work) => "Add --plug box",
            PlugHandling.Auto when !isEmpty && CropPrevails(crop, whole, box) => "Add --plug box",
            _ => null,
        };
        string found = Describe(specimen, crop);
        if (isEmpty)
        {
            string fault = $"{found}, and too little rock is left inside to take a box of it.";
            return keeping is null
                ? throw new InputException($"{fault} Give the rock's own box with --crop, or take all of the scan with --plug keep.")
                : all with { Warnings = [$"{fault} All of the scan is being counted as pore or rock."] };
        }

        string text = $"{box.X0}:{box.X1},{box.Y0}:{box.Y1}," + (box.Size.Z == whole.Z ? ":" : $"{box.Z0}:{box.Z1}");
        var overview = new Overview(SlicesThrough(specimen.Box, coarse), crop.Size, specimen.Box, IsUsed: keeping is null);
        if (keeping is not null)
        {
            string warning = $"{found}, and all of it is being counted as pore or rock. "
                + $"{keeping} to use the largest box inside the rock, --crop {text}.";
            return all with { Overview = overview, Warnings = [warning] };
        }
        string[] cut = options.Plug == PlugHandling.Box
            ? []
            : [$"{found}. Only the largest box inside the rock is used, as with --crop {text}. With --plug keep, all of the scan is."];
        return !specimen.HasForeignRim ? new RockRegion(box) { PlugCrop = text, Overview = overview, Warnings = cut }
            : throw new InputException($"{found}, but the faces of the largest box inside hold far less grain than its middle, so air or some " +
                $"of the holder may be left in it. Look at it with inspect --plug keep --out DIR, and give a box with --crop; that one is {text}.");
    }

    // Labels may be drawn as well as scanned. An open plane across the volume, a body of one label, or a solid around it that is given a
    // material or goes on inside, as a matrix does, is then a part of what is to be solved. Until the pore is named, the lesser label may be it.
    private static bool IsOwnStructure(Specimen specimen, Volume middle, int depth, FilterOptions options, Work work)
    {
        if (!specimen.IsSurrounded && (specimen.BlankSlices.Count != depth - specimen.Box.Size.Z || 2 * specimen.Box.Size.Z < depth))
            return true;
        float outer = specimen.OuterGrey;
        long[] counts = Slab.Whole(middle).Count(2, work, (row, _, count) =>
            (count[0], count[1]) = (count[0] + row.Count(outer), count[1] + row.Length - row.Count(row[0])));
        var (inside, changes) = (counts[0], counts[1]);
        if (changes < 0.001 * middle.Size.Count)
            return true;
        bool isPore = StoredLabels.Fits(outer) && !options.Solids.Contains((byte)outer);
        return !isPore && (options.Named.Contains((int)outer) || (inside > 0 && (options.NamesPhases || 2 * inside > middle.Size.Count)));
    }

    // A crop is the user's own choice of rock along the axes that it narrows, unless it still shows the specimen from side to side.
    private static bool CropPrevails(Box crop, GridSize whole, Box box)
    {
        int[] axes = [0, 1, 2];
        return axes.Any(axis => crop.Size[axis] < whole[axis] && box.Along(axis) != crop.Along(axis))
            && axes.Count(axis => box.Along(axis).From > crop.Along(axis).From && box.Along(axis).To < crop.Along(axis).To) < 2;
    }

    private static bool HoldsLabels(Volume sample, FilterOptions options, Work work) => options.Content == VoxelContent.Auto
        ? StoredLabels.AreIn(Slab.Whole(sample), Histogram.Of(Slab.Whole(sample), work), work)
        : options.Content == VoxelContent.Labels;

    private static string Describe(Specimen specimen, Box crop)
    {
        string[] slices = [.. specimen.BlankSlices.Select(z => $"{crop.Z0 + z}")];
        string blank = slices.Length == 1 ? $"a blank slice at z = {slices[0]}" : $"{slices.Length} blank slices, at z = {Wording.List(slices)}";
        return !specimen.IsSurrounded
            ? $"The scan has {blank}"
            : "The scan shows a plug or chip with air, a holder or a mask around it" + (slices.Length > 0 ? $", and has {blank}" : "");
    }

    private static Preview SlicesThrough(Box box, CoarseScan coarse)
    {
        var cells = coarse.Cells(0, coarse.Scan.Z);
        Volume Across(int axis) => cells.Slice(axis, (box.Along(axis).From + box.Along(axis).To) / 2);
        return new Preview(Across(2), Across(1), Across(0));
    }
}
