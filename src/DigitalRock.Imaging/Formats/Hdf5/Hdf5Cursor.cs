using System.Numerics;
using System.Text;

namespace DigitalRock.Imaging;

/// <summary>Reads the fields of an HDF5 structure in turn. They are little-endian.</summary>
internal sealed class Hdf5Cursor(Hdf5File file, ReadOnlyMemory<byte> bytes)
{
    /// <summary>An address at which nothing was written, and a dimension without limit.</summary>
    public const long Undefined = -1;

    public Hdf5File File => file;

    public int Position { get; private set; }

    public int Left => bytes.Length - Position;

    /// <summary>The fewest bytes that hold a number.</summary>
    public static int WidthOf(long number) => (BitOperations.Log2((ulong)number) / 8) + 1;

    public ReadOnlyMemory<byte> Bytes(long count) => count >= 0 && count <= Left
        ? bytes[Position..(Position += (int)count)]
        : throw new InvalidDataException("one of its HDF5 structures ends before its fields do");

    public Hdf5Cursor Take(long count) => new(file, Bytes(count));

    /// <summary>What is left, to be read without moving this cursor.</summary>
    public Hdf5Cursor Rest() => new(file, bytes[Position..]);

    public Hdf5Cursor Skip(long count)
    {
        Bytes(count);
        return this;
    }

    public Hdf5Cursor Expect(string signature) =>
        Ascii.Equals(Bytes(signature.Length).Span, signature) ? this : throw Hdf5File.Damage($"block {signature}");

    public long Number(int width) => Integers.Of(Bytes(width).Span, bigEndian: false);

    public long Address() => Extent(file.AddressBytes);

    public long Length() => Extent(file.LengthBytes);

    /// <summary>A number that is <see cref="Undefined"/> if all its bits are set, and otherwise too small to overflow a sum.</summary>
    public long Extent(int width) => Bytes(width).Span is var number && !number.ContainsAnyExcept(byte.MaxValue) ? Undefined
        : Integers.Of(number, bigEndian: false) is var value and >= 0 and < 1L << 56 ? value
        : throw Hdf5File.Damage("address or length");

    public static long[] Many(long count, Func<long> read) => count is >= 0 and <= ushort.MaxValue
        ? [.. Enumerable.Range(0, (int)count).Select(_ => read())]
        : throw Hdf5File.Damage("count");

    /// <summary>Text in a field of so many bytes, which may be padded with zeros.</summary>
    public string Text(long count) => Encoding.UTF8.GetString(Bytes(count).Span).Split('\0')[0];

    /// <summary>Text that ends in a zero.</summary>
    public string Text() => Text(bytes.Span[Position..].IndexOf((byte)0) + 1);

    /// <summary>Holds all before the cursor against the checksum at it.</summary>
    public void Verify()
    {
        if (Lookup3(bytes.Span[..Position]) != Number(4))
            throw new InvalidDataException("a checksum does not match");
    }

    // Bob Jenkins's hash. Three words take in twelve bytes at a time, and each step stirs one of them by a rotation of another.
    private static uint Lookup3(ReadOnlySpan<byte> data)
    {
        Span<uint> words = stackalloc uint[3];
        words.Fill(0xDEADBEEF + (uint)data.Length);
        for (; ; data = data[12..])
        {
            for (int i = 0; i < Math.Min(12, data.Length); i++)
                words[i / 4] += (uint)data[i] << (8 * (i % 4));
            if (data.Length <= 12)
                break;
            ReadOnlySpan<int> mixing = [4, 6, 8, 16, 19, 4];
            for (int step = 0; step < mixing.Length; step++)
            {
                ref uint stirred = ref words[step % 3], by = ref words[(step + 2) % 3];
                stirred = (stirred - by) ^ uint.RotateLeft(by, mixing[step]);
                by += words[(step + 1) % 3];
            }
        }
        ReadOnlySpan<int> finishing = [14, 11, 25, 16, 4, 14, 24];
        for (int step = 0; step < finishing.Length; step++)
        {
            ref uint stirred = ref words[(step + 2) % 3], by = ref words[(step + 1) % 3];
            stirred = (stirred ^ by) - uint.RotateLeft(by, finishing[step]);
        }
        return words[2];
    }
}
