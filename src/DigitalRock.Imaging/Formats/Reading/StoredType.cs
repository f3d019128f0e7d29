using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace DigitalRock.Imaging;

/// <summary>How a file spells one number. It covers a few types that no <see cref="Volume"/> holds, and converts them.</summary>
/// <param name="Kind">'u', 'i' or 'f', as in NumPy.</param>
/// <param name="Bytes">Its width.</param>
/// <param name="BigEndian">Whether its most significant byte comes first.</param>
internal readonly record struct StoredType(char Kind, int Bytes, bool BigEndian = false)
{
    private static readonly StoredType[] All =
        [.. "u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8".Split(' ').Select(type => new StoredType(type[0], type[1] - '0'))];

    /// <summary>The type in memory. NumPy saves labels as 64-bit integers unless told otherwise, and they narrow to 32.</summary>
    public SampleType Type => (Kind, Bytes) switch
    {
        ('u', 1) => SampleType.U8,
        ('i', 1) => SampleType.I8,
        ('u', 2) => SampleType.U16,
        ('i', 2) => SampleType.I16,
        ('u', 4) => SampleType.U32,
        ('i', 4) or ('i' or 'u', 8) => SampleType.I32,
        ('f', 2 or 4) => SampleType.F32,
        ('f', 8) => SampleType.F64,
        _ => throw Unknown(Name),
    };

    /// <summary>What <c>--dtype</c> calls it.</summary>
    public string Name => $"{Kind}{8 * Bytes}";

    /// <summary>Reads a type's name, or NumPy's name for it.</summary>
    public static StoredType Parse(string name) => Named(name)
        ?? throw new InputException($"dtype is one of {string.Join(", ", All.Select(type => type.Name))}, not '{name}'.");

    public static StoredType? Named(string name) => All.Cast<StoredType?>()
        .FirstOrDefault(type => type?.Name == name.ToLowerInvariant().Replace("uint", "u").Replace("int", "i").Replace("float", "f"));

    public static StoredType Of(SampleType type, bool bigEndian = false) => new(type.Name()[0], type.Bytes(), bigEndian);

    public static UnreadableException Unknown(string name) =>
        new($"holds values of type {Wording.Quote(name)}. Save one integer or floating-point number for each voxel.");

    /// <summary>Turns stored numbers into voxels of <see cref="Type"/>. It may overwrite <paramref name="stored"/>.</summary>
    public void Decode(Span<byte> stored, Span<byte> voxels)
    {
        if (BigEndian == BitConverter.IsLittleEndian)
            Swap(stored, Bytes);
        if (Bytes == Type.Bytes())
            stored.CopyTo(voxels);
        else if (Kind == 'f')
            Widen(MemoryMarshal.Cast<byte, Half>(stored), MemoryMarshal.Cast<byte, float>(voxels));
        else
            Narrow(MemoryMarshal.Cast<byte, long>(stored), MemoryMarshal.Cast<byte, int>(voxels));
    }

    /// <summary>The values of a few stored numbers, such as a header's.</summary>
    public double[] Numbers(ReadOnlySpan<byte> stored)
    {
        double[] numbers = new double[stored.Length / Bytes];
        for (int i = 0, unused = 64 - (8 * Bytes); i < numbers.Length; i++)
        {
            long bits = Integers.Of(stored.Slice(i * Bytes, Bytes), BigEndian);
            numbers[i] = (Kind, Bytes) switch
            {
                ('u', _) => (ulong)bits,
                ('i', _) => (bits << unused) >> unused,
                (_, 2) => (double)BitConverter.Int16BitsToHalf((short)bits),
                (_, 4) => BitConverter.Int32BitsToSingle((int)bits),
                _ => BitConverter.Int64BitsToDouble(bits),
            };
        }
        return numbers;
    }

    /// <summary>The stored bytes of one number.</summary>
    public byte[] Spell(double number)
    {
        long bits = (Kind, Bytes) switch
        {
            ('f', 2) => BitConverter.HalfToInt16Bits((Half)number),
            ('f', 4) => BitConverter.SingleToInt32Bits((float)number),
            ('f', _) => BitConverter.DoubleToInt64Bits(number),
            _ => (long)number,
        };
        var bytes = Enumerable.Range(0, Bytes).Select(place => (byte)(bits >> (8 * place)));
        return [.. BigEndian ? bytes.Reverse() : bytes];
    }

    /// <summary>Reverses the byte order of each number, in place.</summary>
    public static void Swap(Span<byte> numbers, int width)
    {
        if (width == 2)
            BinaryPrimitives.ReverseEndianness(
                MemoryMarshal.Cast<byte, short>(numbers), MemoryMarshal.Cast<byte, short>(numbers));
        else if (width == 4)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(numbers), MemoryMarshal.Cast<byte, int>(numbers));
        else if (width == 8)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, long>(numbers), MemoryMarshal.Cast<byte, long>(numbers));
    }

    private static void Widen(ReadOnlySpan<Half> from, Span<float> to)
    {
        for (int i = 0; i < from.Length; i++)
            to[i] = (float)from[i];
    }

    private void Narrow(ReadOnlySpan<long> from, Span<int> to)
    {
        if (from.ContainsAnyExceptInRange(Kind == 'u' ? 0 : int.MinValue, int.MaxValue))
            throw new UnreadableException("holds 64-bit integers that do not fit in 32 bits. Save it as floating point.");
        for (int i = 0; i < from.Length; i++)
            to[i] = (int)from[i];
    }
}

/// <summary>The unsigned integers of binary headers, of any width and in either byte order.</summary>
internal static class Integers
{
    public static long Of(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        long value = 0;
        for (int i = 0; i < bytes.Length; i++)
            value = (value << 8) | bytes[bigEndian ? i : bytes.Length - 1 - i];
        return value;
    }

    public static long Read(Stream stream, int width, bool bigEndian)
    {
        Span<byte> bytes = stackalloc byte[width];
        stream.ReadExactly(bytes);
        return Of(bytes, bigEndian);
    }
}

/// <summary>A format's words for the types of numbers, for its reader and its writer alike.</summary>
/// <param name="entries">Each is a kind and a width in bytes, then the words, as in "u2 ushort,uint16". The first word is
/// written.</param>
internal sealed class TypeNames(params string[] entries)
{
    private readonly (StoredType Stored, string[] Words)[] types =
        [.. entries.Select(entry => (new StoredType(entry[0], entry[1] - '0'), entry[3..].Split(',')))];

    public StoredType Parse(string word, bool bigEndian) =>
        Array.FindIndex(types, type => type.Words.Contains(word, StringComparer.OrdinalIgnoreCase)) is var index and >= 0
            ? types[index].Stored with { BigEndian = bigEndian }
            : throw StoredType.Unknown(word);

    public string WordFor(SampleType type) => types.First(entry => entry.Stored == StoredType.Of(type)).Words[0];
}
