namespace DigitalRock.Imaging;

/// <summary>The log that Bruker's SkyScan software leaves beside its slices, under the name with which theirs begin.</summary>
internal sealed record SkyScanLog(Entry Entry, double PixelUm, double Step, double Width, long Sections, bool IsReconstruction)
{
    private const int LongestLog = 1 << 20;

    private string Stem => Entry.Path[..^".log".Length];

    public static List<SkyScanLog> Among(IEnumerable<Entry> entries) =>
        [.. entries.Where(entry => entry.Source is { Extension: ".log", Length: < LongestLog }).Select(Read).OfType<SkyScanLog>()];

    /// <summary>The log of a series: the one that is named most like it, or else the only one in its folder.</summary>
    public static SkyScanLog? Of(Entry slice, List<SkyScanLog> logs) =>
        logs.Where(log => slice.Path.StartsWith(log.Stem, StringComparison.OrdinalIgnoreCase)).MaxBy(log => log.Stem.Length)
        ?? (logs.FindAll(log => Path.GetDirectoryName(log.Entry.Path) == Path.GetDirectoryName(slice.Path)) is [var only] ? only : null);

    /// <summary>Whether a file is one of the slices that this log's reconstruction made, rather than a projection.</summary>
    public bool Made(Entry file) => IsReconstruction && Stem.EndsWith("_rec", StringComparison.OrdinalIgnoreCase)
        && file.Path.StartsWith(Stem, StringComparison.OrdinalIgnoreCase) && char.IsAsciiDigit(file.Path.ElementAtOrDefault(Stem.Length));

    public StoredVolume Apply(StoredVolume slices, ScanContext context)
    {
        var voxel = Spacing.ToVoxelSize([PixelUm, PixelUm, PixelUm * Step], ["um"], context);
        if (context.Options.VoxelSizeUm is not null)
            return slices with { VoxelSize = voxel };
        if (Width > 0 && Width != slices.Size.X)
        {
            throw new UnreadableException($"holds slices {slices.Size.X} wide, but {Entry.Source.FileName} is of slices {(long)Width} wide. " +
                $"Give --voxel-size: that of the log, {voxel}, if they were cropped, and otherwise the true one with --slice-spacing.");
        }
        context.Note($"Voxels measure {voxel}, as {Entry.Source.FileName} says.");
        return slices with { VoxelSize = voxel };
    }

    // The reconstruction's pixel may be larger than the camera's. Other programs' logs are passed over.
    private static SkyScanLog? Read(Entry entry)
    {
        try
        {
            var log = new IniFile(entry.Source);
            double Number(string key, double absent) => log[key] is { } word ? HeaderFields.Real(word) : absent;
            double pixel = Number("Pixel Size (um)", Number("Image Pixel Size (um)", 0));
            double step = Math.Max(1, Number("Section to Section Step", 1) / Math.Max(1, Number("Undersampling factor", 1)));
            return double.IsNormal(pixel)
                ? new SkyScanLog(entry, pixel, step, Number("Result Image Width (pixels)", 0), (long)Number("Sections Count", 0),
                    log.Sections("reconstruction").Length > 0)
                : null;
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
