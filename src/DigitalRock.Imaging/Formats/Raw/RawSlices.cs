using System.Globalization;
using System.Text.RegularExpressions;

namespace DigitalRock.Imaging;

/// <summary>A series of raw files that are the slices of one scan or, if its size is given, any runs of its slices.</summary>
internal static partial class RawSlices
{
    private const int SampleBytes = 2 << 20, ShortestSide = 8, MostOblong = 8;

    public static StoredVolume Open(string pattern, IReadOnlyList<Source> packed, ScanContext context)
    {
        Source[] files = [.. packed.Select(file => file.Extension == ".gz" ? file.Guard(() => Gzip.Open(file, context)) : file)];
        var options = context.Options;
        long header = options.HeaderBytes ?? 0, usual = files.CountBy(file => file.Length).MaxBy(length => length.Value).Key;
        var size = RawFormat.StatedSize(pattern, options);
        // A size that is one slice deep is that of each file.
        size = size is { Z: 1 } slice ? slice with { Z = files.Length } : size;
        if ((size?.Z ?? files.Length) == files.Length && Array.Find(files, file => file.Length != usual) is { } odd)
        {
            throw new InputException($"{odd.Name} holds {odd.Length.Grouped()} bytes, but the other slices {usual.Grouped()}. " +
                "Copy it again, or move it away if it is no slice.");
        }
        options = size is null ? Infer(pattern, files, usual - header, options) : options with { Size = size };
        return RawFormat.Open(pattern, files.Sum(file => file.Length - header) + header, options, context, layout =>
        {
            long planeBytes = (long)layout.Size.PlaneCount * layout.Stored.Bytes;
            return SliceStack.Join(files, [.. files.Select(file => file.GuardVolume(() =>
                Math.DivRem(file.Length - header, planeBytes) is ( > 0 and var depth, 0)
                    ? FlatVoxels.At(file, header, RawFormat.Name, layout.Size with { Z = (int)depth }, layout.Stored)
                    : throw new UnreadableException($"holds no whole slices of {layout.Size} {layout.Stored.Name}. Check --size and --dtype.")))]);
        });
    }

    // The size of a slice is in the name, or is the one in which each row is like the next.
    private static ScanOptions Infer(string pattern, Source[] files, long bytes, ScanOptions options)
    {
        if (SizeInName().Matches(pattern) is [.., var match])
            return options with { Size = new GridSize(Number(match.Groups[1]), Number(match.Groups[2]), files.Length) };

        var unknown = new UnreadableException(
            $"holds {files.Length} raw files of {(bytes + (options.HeaderBytes ?? 0)).Grouped()} bytes, {pattern}, " +
            $"and they do not show their layout. If they are slices, give --size XxYx{files.Length} and --dtype; " +
            "if each is a scan, choose one with --dataset.");
        if (bytes is < 1 or > Limits.SlabBytes)
            throw unknown;
        int count = (int)Math.Clamp(SampleBytes / bytes, 1, files.Length);
        byte[] sample = [.. files.Skip((files.Length - count) / 2).Take(count)
            .SelectMany(file => file.Guard(() => file.Peek((int)bytes, options.HeaderBytes ?? 0)))];
        var types = RawFormat.Types(pattern, options);
        // 16-bit labels such as 0 and 65535 are as smooth in bytes, which then come in pairs.
        if (types.Length > 1)
        {
            types = WideNumbers.In(sample, [8, 4]) is { } wide ? [wide with { BigEndian = false }]
                : types[(Enumerable.Range(0, sample.Length / 2).All(i => sample[2 * i] == sample[(2 * i) + 1]) ? 1 : 0)..^1];
        }

        // For ImageSmoothness, eight-byte integers are doubles: both count as their bits.
        SampleType View(StoredType type) => type.Bytes switch { 8 => SampleType.F64, 2 => SampleType.U16, _ => type.Type };
        if (options.BigEndian == true && types is [var only])
            StoredType.Swap(sample, only.Bytes);
        var readings = from type in types
                       where bytes % type.Bytes == 0
                       from row in Enumerable.Range(ShortestSide, (int)Math.Min(Limits.Side, bytes / type.Bytes / ShortestSide))
                       where bytes / type.Bytes % row == 0
                       select (View(type), row);
        if (ImageSmoothness.Rows(sample, readings) is not var (found, x)
            || bytes / found.Bytes() / x is var y && Math.Max(x, y) > MostOblong * Math.Min(x, y))
            throw unknown;
        return options with { Size = new GridSize(x, (int)y, files.Length) };
    }

    private static int Number(Group digits) => Math.Max(1, int.Parse(digits.Value, CultureInfo.InvariantCulture));

    [GeneratedRegex("(?<![0-9])([0-9]{1,6})[xX×]([0-9]{1,6})(?![0-9])")]
    private static partial Regex SizeInName();
}
