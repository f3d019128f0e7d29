using System.Globalization;
using System.Text.RegularExpressions;

namespace DigitalRock.Imaging;

internal sealed record RawLayout(GridSize Size, StoredType Stored);

/// <summary>Voxels with no header. Their layout comes from the options, then the file's name, then its length.</summary>
internal static partial class RawFormat
{
    public const string Name = "raw";

    private static readonly StoredType[] UsualTypes = [new('u', 1), new('u', 2), new('f', 4), new('f', 8)];

    public static StoredVolume Open(Source source, ScanContext context) => Open(source.FileName, source.Length, context.Options, context,
        layout => FlatVoxels.At(source, context.Options.HeaderBytes ?? 0, Name, layout.Size, layout.Stored));

    /// <param name="name">A name that may tell of the layout.</param>
    /// <param name="length">The bytes of the voxels and of the header.</param>
    /// <param name="options">What is known of the layout.</param>
    /// <param name="context">Told of what was assumed.</param>
    /// <param name="open">Opens the voxels in a layout.</param>
    public static StoredVolume Open(string name, long length, ScanOptions options, ScanContext context, Func<RawLayout, StoredVolume> open)
    {
        var (size, stored, volume, smoothness) = Try(options);
        bool isSized = StatedSize(name, options) is not null;
        // Eight-byte voxels also make a cube of bytes, and integers are as long as floats.
        bool isOpen = options.Dtype is null && (TypeIn(name) is null ? !isSized || stored.Bytes >= 4 : !NamesKind(name) && stored.Bytes >= 4);
        if (isOpen && WideNumbers.In(smoothness.Sample, isSized ? [stored.Bytes] : [8, 4]) is { } found && found != stored with { BigEndian = false })
        {
            (size, stored, volume, smoothness) =
                Try(options with { Dtype = found with { BigEndian = false }, BigEndian = options.BigEndian ?? stored.BigEndian != found.BigEndian });
        }

        // 1024×1024×128 bytes, and 512×512×256 16-bit voxels, are as long as a cube of 512.
        StoredType[] widths = stored.Bytes == 8 ? [stored] : [.. UsualTypes.Prepend(stored).DistinctBy(other => other.Bytes)];
        if (!isSized && smoothness.Rival(SquareSliced(size.Count * stored.Bytes, widths)) is { } rival)
        {
            throw new UnreadableException($"is as long as {size} {stored.Name}, but the image is far smoother in another layout. " +
                $"Give its size: try --size {rival.Size} --dtype {rival.Stored.Name}.");
        }
        if (context.Options.Size is null || (context.Options.Dtype is null && stored.Name != "u8"))
        {
            string order = stored.Bytes == 1 ? "" : stored.BigEndian ? ", big-endian" : ", little-endian";
            string clue = options.Size is null && isSized ? "name and length"
                : options == context.Options && stored.Bytes < 4 ? "length" : "length and content";
            context.Note($"{name} was read as {size} {stored.Name}{order}, going by its {clue}. --size and --dtype set another layout.");
        }
        smoothness.Check(context, $"try --endian {(stored.BigEndian ? "little" : "big")}",
            other => $"try --dtype {other.Name()}", better => $"try --size {better}");
        return volume;

        (GridSize, StoredType, StoredVolume, ImageSmoothness) Try(ScanOptions known)
        {
            var (size, type) = Layout(name, length, known);
            Limits.Size([size.X, size.Y, size.Z], Math.Max(type.Bytes, type.Type.Bytes()));
            type = type with { BigEndian = known.BigEndian ?? BigEndianInName().IsMatch(name) };
            var volume = open(new RawLayout(size, type));
            return (size, type, volume, new ImageSmoothness(volume));
        }
    }

    /// <summary>The types that the options or a name allow, likeliest first.</summary>
    public static StoredType[] Types(string name, ScanOptions options) => (options.Dtype ?? TypeIn(name)) is { } stated ? [stated] : UsualTypes;

    /// <summary>The size that the user or the name states.</summary>
    public static GridSize? StatedSize(string path, ScanOptions options) => options.Size ?? SizeIn(Path.GetFileName(path));

    public static bool Fits(string path, long length, ScanOptions options)
    {
        try
        {
            Layout(path, length, options);
            return true;
        }
        catch (UnreadableException)
        {
            return false;
        }
    }

    // The one layout that fills a file of this length.
    private static RawLayout Layout(string path, long length, ScanOptions options)
    {
        long bytes = length - (options.HeaderBytes ?? 0);
        if (bytes <= 0)
            throw new UnreadableException($"holds only {length.Grouped()} bytes. Give a smaller --header.");
        var named = TypeIn(Path.GetFileName(path));
        StoredType[] types = options.Dtype is { } given ? [given] : named is { } hint ? [hint, .. UsualTypes] : UsualTypes;

        if (StatedSize(path, options) is { } size)
        {
            Limits.Size([size.X, size.Y, size.Z], 1);
            // A name that says "16bit" is not overruled by the length: half of such a file would pass for 8-bit data.
            StoredType[] allowed = options.Dtype is null && named is not null && options.Size is null ? [named.Value] : types;
            return Array.FindAll(allowed, type => size.Count * type.Bytes == bytes) is [var fitting, ..]
                ? new RawLayout(size, fitting)
                : throw new UnreadableException(Mismatch(size, types[0], bytes, options));
        }
        foreach (var type in named is null ? types : types[..1])
        {
            if (CubeOf(bytes, type) is { } cube)
                return new RawLayout(cube, type);
        }
        throw new UnreadableException($"has no header that is known, and its {bytes.Grouped()} bytes are no cube of voxels. " +
            $"If it is raw data, give --size XxYxZ and --dtype. {Candidates(bytes, types)}".TrimEnd());
    }

    private static string Mismatch(GridSize size, StoredType type, long bytes, ScanOptions options)
    {
        long needed = size.Count * type.Bytes, planeBytes = (long)size.X * size.Y * type.Bytes;
        List<string> ways = [.. UsualTypes.Where(other => size.Count * other.Bytes == bytes)
            .Select(other => $"It fits {size} as {8 * other.Bytes}-bit data: try --dtype {other.Name}.")];
        if (bytes % planeBytes == 0)
            ways.Add($"It holds {bytes / planeBytes} such slices: try --size {size.X}x{size.Y}x{bytes / planeBytes}.");
        foreach (var other in options.Dtype is null ? UsualTypes : [type])
        {
            if (bytes - (size.Count * other.Bytes) is > 0 and <= 1 << 16 and var spare && spare < size.Count)
                ways.Add($"If a header comes first, try --header {spare + (options.HeaderBytes ?? 0)} --dtype {other.Name}.");
        }
        ways.Add(Candidates(bytes, UsualTypes));
        if (bytes < needed)
            ways.Add("Or the file was cut short.");
        string after = options.HeaderBytes > 0 ? " after its header" : "";
        return $"holds {bytes.Grouped()} bytes{after}, but {size} {type.Name} needs {needed.Grouped()}.\n" +
            string.Join(' ', ways.Where(way => way.Length > 0));
    }

    private static string Candidates(long bytes, StoredType[] types)
    {
        const int mostOffered = 6;
        string[] fits = [.. SquareSliced(bytes, types).Take(mostOffered).Select(layout => $"{layout.Size} {layout.Stored.Name}")];
        return fits.Length == 0 ? "" : $"Sizes that fit: {string.Join(", ", fits)}.";
    }

    /// <summary>Scans have square slices far more often than not. These are such layouts of a length, nearest to a cube first.</summary>
    public static IEnumerable<RawLayout> SquareSliced(long bytes, StoredType[] types)
    {
        const int mostElongated = 20;
        return from type in types.Distinct()
               where (type.Bytes < 8 || types.Length == 1) && bytes % type.Bytes == 0
               let count = bytes / type.Bytes
               from side in Enumerable.Range(2, (int)Math.Cbrt((double)count * mostElongated))
               where count % ((long)side * side) == 0
               let depth = count / side / side
               where depth <= mostElongated * side
               orderby Math.Abs(Math.Log((double)depth / side))
               select new RawLayout(new GridSize(side, side, (int)depth), type);
    }

    // No count is a cube at two of the widths 1, 2 and 4; eight-byte voxels are tried last, as they also make a cube of bytes.
    private static GridSize? CubeOf(long bytes, StoredType type) =>
        GridSize.Cube((int)Math.Round(Math.Cbrt((double)bytes / type.Bytes))) is var cube && cube.Count * type.Bytes == bytes
            ? cube
            : null;

    private static GridSize? SizeIn(string name) => SizeInName().Matches(name) is [.., var match]
        ? new GridSize(Number(match, 1), Number(match, 2), Number(match, 3))
        : null;

    private static StoredType? TypeIn(string name)
    {
        if (TypeInName().Match(name) is not { Success: true } match)
            return null;
        int bits = int.Parse(match.Groups["bits"].Value, CultureInfo.InvariantCulture);
        char kind = match.Groups["kind"].Value is [var letter, ..] ? char.ToUpperInvariant(letter) : bits < 32 ? 'U' : 'F';
        return StoredType.Named($"{(kind == 'S' ? 'I' : kind)}{bits}");
    }

    private static bool NamesKind(string name) => TypeInName().Match(name).Groups["kind"].Success;

    private static int Number(Match match, int group) => int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex("(?<![0-9])([0-9]{1,6})[xX×]([0-9]{1,6})[xX×]([0-9]{1,6})(?![0-9])")]
    private static partial Regex SizeInName();

    [GeneratedRegex("(?<![a-z0-9])(?:(?<kind>u|i|f|uint|int|float|signed[-_]?)(?<bits>8|16|32|64)(?![0-9])" +
        "|(?<bits>8|16|32|64)[-_]?bit)", RegexOptions.IgnoreCase)]
    private static partial Regex TypeInName();

    [GeneratedRegex(@"[-_.](be|big[-_]?endian)([-_.]|$)|(bit|16|32)be[-_.]", RegexOptions.IgnoreCase)]
    private static partial Regex BigEndianInName();
}
