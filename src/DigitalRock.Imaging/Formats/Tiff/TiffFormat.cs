using BitMiracle.LibTiff.Classic;

namespace DigitalRock.Imaging;

/// <summary>TIFF and BigTIFF stacks, with one page for each slice.</summary>
internal static class TiffFormat
{
    public static StoredVolume Open(Source source, ScanContext context)
    {
        using var stream = source.Open();
        var tags = TiffDirectory.First(stream);
        var description = new TiffDescription(tags);
        var first = Page(tags, source, description, context);
        string format = description.IsOme ? "OME-TIFF" : description.IsImageJ ? "ImageJ TIFF" : "TIFF";

        // ImageJ puts all the planes behind the first directory, and above 4 GB it writes no other.
        long images = description.Images,
            stackEnd = first.Offsets[0] + (Math.Min(images, Limits.Side) * first.Size.Y * first.RowBytes);
        bool isOneRun = images > 1 && first.IsFlat && tags.Offset < first.Offsets[0]
            && (tags.NextOffset == 0 || tags.NextOffset >= stackEnd);
        var volume = isOneRun
            ? FlatVoxels.At(source, first.Offsets[0], format, Limits.Size([first.Size.X, first.Size.Y, images], 1), first.Stored)
            : PageByPage(source.Unpacked(context), format, description, context);
        description.NoteScale(context);
        return volume with { VoxelSize = description.VoxelSize(volume.Size, context), WhiteIsZero = first.Photometric == Photometric.MINISWHITE };
    }

    /// <summary>Whether a file is a TIFF of several pages. A stray that is damaged is not.</summary>
    public static bool IsStack(Source source)
    {
        try
        {
            using var stream = source.Open();
            return TiffDirectory.Starts(source.Peek(4)) && TiffDirectory.First(stream) is var tags
                && (tags.NextOffset != 0 || new TiffDescription(tags).Images > 1);
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException or UnreadableException)
        {
            return false;
        }
    }

    private static StoredVolume PageByPage(Source source, string format, TiffDescription description, ScanContext context)
    {
        const long reducedCopy = 1;
        using var stream = source.Open();
        List<TiffPage> pages = [];
        HashSet<long> seen = [];
        for (var tags = TiffDirectory.First(stream); tags is not null; tags = tags.Next())
        {
            if (!seen.Add(tags.Offset))
                throw new InvalidDataException("its pages form a loop");
            if (seen.Count > Limits.Side)
                throw new UnreadableException($"has more pages than the limit of {Limits.Side}. Save a part of it.");
            if ((tags.Number(TiffTag.SUBFILETYPE, 0) & reducedCopy) != 0 && (pages.Count > 0 || tags.NextOffset != 0))
                context.Note("Thumbnail pages were skipped.");
            else
                pages.Add(Page(tags, source, description, context));
        }

        var (size, type) = (pages[0].Size, pages[0].Stored.Type);
        if (pages.FindIndex(page => page.Size != size || page.Stored.Type != type) is var odd and >= 0)
        {
            throw new UnreadableException($"has pages that differ: page 1 is {size.X}x{size.Y} {type.Name()}, " +
                $"but page {odd + 1} is {pages[odd].Size.X}x{pages[odd].Size.Y} {pages[odd].Stored.Type.Name()}. Save the slices alone.");
        }
        Pixels.RequireOnePolarity(pages.Select((page, z) => ($"page {z + 1}", page.Photometric == Photometric.MINISWHITE)));
        if (description.HoldsSeveralImages && pages.Count > 1)
            throw new UnreadableException("holds several images. Save the one that is the scan as a file of its own.");
        // A slice cut from a stack may keep the stack's description, so one page is let through.
        if (pages.Count > 1 && description.Images > pages.Count)
            throw new UnreadableException($"has {pages.Count} pages, but its description counts {description.Images}. " +
                "Copy it again; or, if it is meant to be a part of a stack, save it anew.");
        return new StoredVolume(format, size with { Z = pages.Count }, type, Planes);

        IEnumerable<byte[]> Planes(Box box)
        {
            using var reader = new TiffPageReader(source, context.Colours);
            byte[] plane = new byte[box.Size.PlaneCount * type.Bytes()];
            for (int z = box.Z0; z < box.Z1; z++)
            {
                reader.Read(pages[z], box, plane);
                yield return plane;
            }
        }
    }

    private static TiffPage Page(TiffDirectory tags, Source source, TiffDescription description, ScanContext context)
    {
        var page = new TiffPage(tags, source.Length);
        if (page.Photometric == Photometric.MINISWHITE)
            context.Note("The TIFF is tagged to show 0 as white. Its stored values were used, without inverting them.");
        if (page.Compression == Compression.JPEG)
            context.Warn("The TIFF is compressed with JPEG, which alters grey values and smears labels. " +
                "Use a lossless copy if there is one.");

        // ImageJ's palette is only the lookup table on display.
        if (page.Photometric == Photometric.PALETTE && page.Bits <= 8 && !description.IsImageJ && tags.Has(TiffTag.COLORMAP))
        {
            long[] map = tags.Numbers(TiffTag.COLORMAP);
            int count = map.Length / 3, shift = map.Max() > byte.MaxValue ? 8 : 0;
            byte Level(int at) => (byte)(map[at] >> shift);
            page.Palette = Pixels.PaletteValues(
                [.. Enumerable.Range(0, count).Select(i => (Level(i), Level(count + i), Level((2 * count) + i)))], context);
        }
        return page;
    }
}
