using System.Text;
using System.Text.RegularExpressions;

namespace DigitalRock.Imaging;

/// <summary>
/// Where a MetaImage or NRRD header says that its voxels are: behind it, in another file, or in a file for each slice.
/// </summary>
internal static partial class DataFiles
{
    /// <param name="header">The header's file.</param>
    /// <param name="reader">Stands behind the header, where voxels or a list of files may follow.</param>
    /// <param name="name">A file, "LIST", or a pattern such as "s%03d.raw 0 99 1"; null for voxels behind the header.</param>
    /// <param name="size">The size of the whole volume.</param>
    /// <param name="context">Learns of the files.</param>
    /// <param name="open">Opens voxels of some size at an offset in a file.</param>
    public static StoredVolume Open(
        Source header, HeaderReader reader, string? name, GridSize size, ScanContext context,
        Func<Source, long, GridSize, StoredVolume> open)
    {
        if (name is null)
            return open(header, reader.Position, size);
        string[] names = HeaderFields.Words(name) is ["LIST", ..]
            ? [.. reader.Lines().Where(line => line.Length > 0)]
            : Expand(name, size.Z);
        if (names.Length != 1 && names.Length != size.Z)
            throw new UnreadableException($"names {names.Length} data files for {size.Z} slices. " +
                "Save it with one file, or one for each slice.");

        Source[] files = [.. names.Select(file => header.Referenced(file) ?? throw Missing(file))];
        Array.ForEach(files, context.Uses);
        return files is [var only]
            ? only.GuardVolume(() => open(only, 0, size))
            : SliceStack.Join(files, [.. files.Select(file => file.GuardVolume(() => open(file, 0, size with { Z = 1 })))]);
    }

    /// <summary>
    /// Uncompressed voxels after <paramref name="skip"/> more bytes, or at the very end of the file if that is −1. Some programs let a header
    /// name a TIFF or the like, which is then read as what it is.
    /// </summary>
    public static StoredVolume Plain(
        Source data, long offset, long skip, string format, GridSize size, StoredType stored, ScanContext context)
    {
        const int strayLineEnd = 2;
        long spare = data.Length - offset - (size.Count * stored.Bytes);
        if ((offset, skip) == (0, 0) && spare != 0 && context.OpenIfKnown(data) is { } image)
        {
            return image.Size == size ? image : throw new UnreadableException($"is {image.Format} of {image.Size} voxels, " +
                $"but the header that names it says {size}. Name this file itself, or correct the header.");
        }
        // Padding is less than what one more voxel along any side would take.
        if (skip >= 0 && spare - skip > strayLineEnd && spare - skip >= size.Count / Math.Max(size.X, Math.Max(size.Y, size.Z)) * stored.Bytes)
        {
            throw new UnreadableException($"holds {(spare - skip).Grouped()} bytes more than {size} {stored.Type.Name()} needs. " +
                "Correct the size or the type in its header; --crop takes a part of it.");
        }
        return FlatVoxels.At(data, offset + (skip < 0 ? Math.Max(spare, 0) : skip), format, size, stored);
    }

    public static bool Names(Source header, string data) =>
        header.Length > 0 && Encoding.UTF8.GetString(header.Guard(() => header.Peek(Codec.ChunkBytes))).Split('\n')
            .Any(line => line.Split('=', ':', '/', '\\')[^1].Trim() == Path.GetFileName(data));

    /// <summary>The file that a scanner's header names. An only file may have been renamed together with its header.</summary>
    public static Source Named(Source header, string? name, string extension, bool isOnly, ScanContext context)
    {
        string twin = Path.ChangeExtension(header.FileName, extension);
        var data = header.Referenced(name?.Trim('"') ?? twin) ?? (isOnly ? header.Sibling(twin) : null) ?? throw Missing(name ?? twin);
        context.Uses(data);
        return data;
    }

    public static UnreadableException Missing(string name) => new($"keeps its voxels in {Wording.Quote(name)}, " +
        (name.Contains('\uFFFD') ? "a name that is not written in UTF-8. Save the header as UTF-8." : "which is missing. Put that file beside it."));

    private static string[] Expand(string name, int slices)
    {
        if (Pattern().Match(name) is not { Success: true } match)
            return [name];
        long Number(string group, long absent) =>
            match.Groups[group].Success ? HeaderFields.Integer(match.Groups[group].Value) : absent;
        long first = Number("first", 1), step = Number("step", 1);
        string Numbered(int slice) => $"{first + (slice * step)}".PadLeft((int)Number("width", 0), '0');
        return [.. Enumerable.Range(0, slices)
            .Select(slice => match.Groups["before"].Value + Numbered(slice) + match.Groups["after"].Value)];
    }

    [GeneratedRegex(@"^(?<before>[^%]*)%0?(?<width>[1-9])?d(?<after>\S*)(\s+(?<first>\d+)(\s+\d+(\s+(?<step>-?\d+))?(\s+\d)?)?)?$")]
    private static partial Regex Pattern();
}
