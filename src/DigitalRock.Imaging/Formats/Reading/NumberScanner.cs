using System.Globalization;
using System.Text;

namespace DigitalRock.Imaging;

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
