using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace DigitalRock.Imaging;

/// <summary>Voxels written out as decimal numbers.</summary>
internal static class TextNumbers
{
    /// <param name="source">The file.</param>
    /// <param name="offset">Where the first number starts.</param>
    /// <param name="format">The format's name.</param>
    /// <param name="size">How many numbers are read. What follows them is left alone.</param>
    /// <param name="type">The type that must hold each number.</param>
    /// <param name="scale">A factor after which each number is rounded, for bytes that are written as fractions.</param>
    public static StoredVolume At(Source source, long offset, string format, GridSize size, SampleType type, double? scale = null) =>
        At(source, offset, format, size, type, stream => new NumberScanner(stream), scale);

    public static StoredVolume At(
        Source source, long offset, string format, GridSize size, SampleType type, Func<Stream, NumberScanner> scan, double? scale = null)
    {
        var codec = new Codec("text", type.Bytes(), stream => Parse(scan(stream), size.Count, type, scale));
        return FlatVoxels.Encoded(source, offset, codec, format, size, StoredType.Of(type));
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Parse(NumberScanner text, long count, SampleType type, double? scale)
    {
        byte[] chunk = new byte[Codec.ChunkBytes];
        int width = type.Bytes();
        while (count > 0)
        {
            int filled = 0;
            for (; filled < chunk.Length && count > 0; filled += width, count--)
            {
                double value = text.Next() ?? throw new EndOfStreamException();
                Store(scale is { } factor ? Math.Round(value * factor) : value, type, chunk.AsSpan(filled));
            }
            yield return chunk.AsMemory(0, filled);
        }
    }

    private static void Store(double value, SampleType type, Span<byte> into)
    {
        switch (type)
        {
            case SampleType.U8: StoreExactly<byte>(value, into); break;
            case SampleType.I8: StoreExactly<sbyte>(value, into); break;
            case SampleType.U16: StoreExactly<ushort>(value, into); break;
            case SampleType.I16: StoreExactly<short>(value, into); break;
            case SampleType.U32: StoreExactly<uint>(value, into); break;
            case SampleType.I32: StoreExactly<int>(value, into); break;
            case SampleType.F32: MemoryMarshal.Write(into, (float)value); break;
            default: MemoryMarshal.Write(into, value); break;
        }
    }

    private static void StoreExactly<T>(double value, Span<byte> into) where T : unmanaged, IBinaryInteger<T>
    {
        var stored = T.CreateSaturating(value);
        if (double.CreateChecked(stored) != value)
            throw new InvalidDataException(FormattableString.Invariant($"it has the value {value}, which its type cannot hold"));
        MemoryMarshal.Write(into, stored);
    }
}

/// <summary>Reads decimal numbers with any separator between them. Comments start with # or %.</summary>
/// <param name="text">Where they stand.</param>
/// <param name="hasDecimalComma">Whether a comma is part of a number, not a separator.</param>
/// <param name="isDigits">Whether each digit is a number of its own.</param>
internal sealed class NumberScanner(Stream text, bool hasDecimalComma = false, bool isDigits = false)
{
    private const int LongestNumber = 64, LongestExactInteger = 15;

    private readonly byte[] buffer = new byte[Codec.ChunkBytes], word = new byte[LongestNumber];
    private int at, end;

    /// <summary>How many line ends came before the last number.</summary>
    public int Breaks { get; private set; }

    public static bool Separates(int letter) => letter is ' ' or '\t' or '\r' or '\n' or ',' or ';' or ':' or '|' or '[' or ']' or '"' or '<';

    /// <summary>The next number, or null at the end.</summary>
    public double? Next()
    {
        int letter, length = 0;
        bool isComment = false, isInteger = true;
        long integer = 0;
        for (Breaks = 0; (letter = Peek()) >= 0 && ((isComment |= letter is '#' or '%') || Separates(letter)); at++)
            (Breaks, isComment) = letter == '\n' ? (Breaks + 1, false) : (Breaks, isComment);
        for (; letter >= 0 && (!Separates(letter) || (letter == ',' && hasDecimalComma)) && length < (isDigits ? 1 : word.Length); letter = Peek())
        {
            (word[length++], at) = ((byte)(letter == ',' ? '.' : letter), at + 1);
            (isInteger, integer) = (isInteger && letter is >= '0' and <= '9', (10 * integer) + letter - '0');
        }
        return length == 0 ? null : isInteger && length <= LongestExactInteger ? integer : Parse(word.AsSpan(0, length));
    }

    private static double Parse(ReadOnlySpan<byte> word) =>
        word.Length < LongestNumber && double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new InvalidDataException($"it has {Wording.Quote(Encoding.UTF8.GetString(word))} in place of a voxel's value");

    private int Peek()
    {
        if (at == end)
            (at, end) = (0, text.Read(buffer));
        return at < end ? buffer[at] : -1;
    }
}
