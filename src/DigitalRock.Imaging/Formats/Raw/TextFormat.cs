using System.Text;
using System.Text.RegularExpressions;

namespace DigitalRock.Imaging;

/// <summary>
/// Voxels written out as numbers, x fastest, with no header or a few lines of title. Their size comes from the options or the name,
/// then from a first row that states it, then from empty lines between the slices, then from their count if that is a cube.
/// </summary>
internal static partial class TextFormat
{
    private const string Name = "text";
    private const int HeadBytes = 4096, MostTitleLines = 16;

    private sealed record Dialect(long Offset, bool HasDecimalComma, bool IsDigits)
    {
        public NumberScanner Scan(Stream text) => new(text, HasDecimalComma, IsDigits);
    }

    /// <summary>Whether a file starts with rows of numbers. Raw labels may have the codes of digits and blanks, but they come in runs.</summary>
    public static bool Holds(Source source) => DialectOf(source) is not null
        && !(FileKinds.IsRaw(source.Extension) && RunOfSeparators().IsMatch(Encoding.UTF8.GetString(source.Peek(HeadBytes))));

    /// <summary>Whether a file starts with lines of words.</summary>
    public static bool IsProse(ReadOnlySpan<byte> head) =>
        IsPrintable(head) && head.Contains((byte)'\n') && head.ContainsAny(" ,="u8) && head.IndexOfAnyInRange((byte)'a', (byte)'z') >= 0;

    public static StoredVolume Open(Source source, ScanContext context)
    {
        var (dialect, census) = Count(source, context);
        var stated = RawFormat.StatedSize(source.FileName, context.Options);
        var own = census.FirstRow is [>= 1 and var x, >= 1 and var y, >= 1 and var z] && x * y * z == census.Count - 3
            ? Limits.Size([(long)x, (long)y, (long)z], 1)
            : (GridSize?)null;
        long count = census.Count - (own is null ? 0 : 3);
        var cube = GridSize.Cube((int)Math.Round(Math.Cbrt(count)));
        var known = stated ?? own ?? (census is { Row: > 1, Block: > 1 } && census.Block * census.Row < count
            ? Limits.Size([census.Row, census.Block, count / census.Row / census.Block], 1)
            : null);
        var size = known ?? cube;
        if (size.Count != count)
        {
            throw new UnreadableException($"holds {count.Grouped()} numbers, " +
                (known is null ? "which are no cube of voxels. " : $"but {size} needs {size.Count.Grouped()}. ") + WayOut(census, count));
        }

        var volume = Voxels(source, dialect, size, context.Options.Type ?? census.Type, skipped: census.Count - count);
        var smoothness = new ImageSmoothness(volume);
        if (known is null && smoothness.Rival(RawFormat.SquareSliced(count * volume.Type.Bytes(), [StoredType.Of(volume.Type)])) is { } rival)
        {
            throw new UnreadableException($"holds as many numbers as {size}, but the image is far smoother in another layout. " +
                $"Give its size: try --size {rival.Size}.");
        }
        if (context.Options.Size is null)
            context.Note($"{source.FileName} was read as {size} numbers, x fastest. --size sets another layout.");
        return volume;
    }

    /// <summary>Files with one slice each, as rows of numbers. All get the type that holds every one.</summary>
    public static StoredVolume OpenSlices(IReadOnlyList<Source> files, ScanContext context)
    {
        var counted = new (Dialect Dialect, TextCensus Census)[files.Count];
        context.Work.For(files.Count, i => counted[i] = files[i].Guard(() => Count(files[i], context)));
        var type = context.Options.Type ?? TextCensus.TypeOf([.. counted.Select(file => file.Census)]);
        return ScanParts.Slices(files, [.. files.Zip(counted, (file, text) => file.GuardVolume(() =>
        {
            var (row, rows) = (text.Census.Row, text.Census.Count / Math.Max(1, text.Census.Row));
            return Math.Min(row, rows) > 4 && rows <= 8 * row
                ? Voxels(file, text.Dialect, Limits.Size([row, rows], 8), type, skipped: 0)
                : throw new UnreadableException("does not hold a slice, as rows of equal length. If it is a scan of its own, name it alone.");
        }))]);
    }

    private static (Dialect, TextCensus) Count(Source source, ScanContext context)
    {
        var dialect = DialectOf(source) ?? throw new InvalidDataException("it holds no numbers");
        using var stream = source.OpenAt(dialect.Offset);
        return (dialect, new TextCensus(dialect.Scan(stream), context.Work.Cancellation));
    }

    private static StoredVolume Voxels(Source source, Dialect dialect, GridSize size, SampleType type, long skipped) =>
        TextNumbers.At(source, dialect.Offset, Name, Limits.Size([size.X, size.Y, size.Z], type.Bytes()), type, text =>
        {
            var scanner = dialect.Scan(text);
            for (int i = 0; i < skipped; i++)
                scanner.Next();
            return scanner;
        });

    private static string WayOut(TextCensus census, long count)
    {
        if (census.Row == 4)
            return "If each row is x, y, z and a value, save the values alone, x fastest. Give --size XxYxZ.";
        string[] fits = [.. RawFormat.SquareSliced(count, [new('u', 1)]).Take(4).Select(layout => $"{layout.Size}")];
        return "Give --size XxYxZ." + (census.Row > 1 ? $" It has {count / census.Row} rows of {census.Row}." : "") +
            (fits.Length > 0 ? $" Sizes that fit: {string.Join(", ", fits)}." : "");
    }

    private static Dialect? DialectOf(Source source)
    {
        byte[] head = source.Peek(HeadBytes);
        int start = head.AsSpan().StartsWith("\uFEFF"u8) ? 3 : 0;
        if (!IsPrintable(head) || !head.Any(letter => NumberScanner.Separates(letter)))
            return null;
        // In Latin-1 each byte is one letter. The last word may be cut short.
        string[] lines = System.Text.Encoding.Latin1.GetString(head.AsSpan(start)).TrimEnd('-', '+', 'e', 'E', 'n', 'N', 'a').Split('\n');
        int titles = Array.FindLastIndex(lines, line => !Row().IsMatch(line)) + 1;
        string body = Comment().Replace(string.Join('\n', lines[titles..]), "");
        if (titles > MostTitleLines || body.Count(char.IsAsciiDigit) < 8)
            return null;
        return new Dialect(start + lines[..titles].Sum(line => line.Length + 1),
            CommaInNumber().IsMatch(body) && OtherSeparator().IsMatch(body) && !body.Contains('.') && !CommaAsSeparator().IsMatch(body),
            Digits().IsMatch(body));
    }

    private static bool IsPrintable(ReadOnlySpan<byte> head) => head.IndexOfAnyInRange((byte)0, (byte)8) < 0
        && head.IndexOfAnyInRange((byte)14, (byte)31) < 0 && !head.ContainsAny((byte)11, (byte)12, byte.MaxValue);

    [GeneratedRegex("""^[\s,;:|\[\]"]*(([-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|nan)([\s,;:|\[\]"]+|$))*([#%].*)?$""",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Row();

    [GeneratedRegex("[#%].*")]
    private static partial Regex Comment();

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex CommaInNumber();

    [GeneratedRegex(@"[0-9][ \t;|]+[-0-9]")]
    private static partial Regex OtherSeparator();

    [GeneratedRegex(",[0-9]*,|,[^0-9]")]
    private static partial Regex CommaAsSeparator();

    // No voxel's value has so many digits.
    [GeneratedRegex(@"^\s*[0-9]{12,}\s[0-9\s]*$")]
    private static partial Regex Digits();

    [GeneratedRegex(@"([^0-9])\1\1")]
    private static partial Regex RunOfSeparators();
}
