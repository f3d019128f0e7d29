using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DigitalRock.Imaging;

/// <summary>Reads any sample type as floats, one row at a time.</summary>
internal static class GreyRows
{
    // Far above any grey value, yet its square is finite. Some programs mark missing data with the largest float.
    public const float Largest = 1e18f;

    /// <summary>Fills <paramref name="row"/>, with <paramref name="missing"/> for NaN, infinity and the like.</summary>
    public static void Read(Volume volume, int y, int z, Span<float> row, float missing = float.NaN) =>
        Read(volume.Planes[z], volume.Type, y * volume.Size.X, row, missing);

    /// <summary>The same from a plane's bytes, beginning at sample <paramref name="first"/>.</summary>
    public static void Read(byte[] plane, SampleType type, int first, Span<float> row, float missing = float.NaN)
    {
        switch (type)
        {
            case SampleType.U8: Convert<byte>(plane, first, row, missing); break;
            case SampleType.I8: Convert<sbyte>(plane, first, row, missing); break;
            case SampleType.U16: Convert<ushort>(plane, first, row, missing); break;
            case SampleType.I16: Convert<short>(plane, first, row, missing); break;
            case SampleType.U32: Convert<uint>(plane, first, row, missing); break;
            case SampleType.I32: Convert<int>(plane, first, row, missing); break;
            case SampleType.F32: Convert<float>(plane, first, row, missing); break;
            default: Convert<double>(plane, first, row, missing); break;
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void Convert<T>(byte[] plane, int first, Span<float> row, float missing) where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> samples = MemoryMarshal.Cast<byte, T>(plane.AsSpan())[first..];
        int x = 0;
        // The types that scanners write go a vector at a time.
        if (typeof(T) == typeof(byte) || typeof(T) == typeof(ushort) || typeof(T) == typeof(short) || typeof(T) == typeof(float))
        {
            for (; x + Vector<float>.Count <= row.Length && x + Vector<T>.Count <= samples.Length; x += Vector<float>.Count)
            {
                var greys = FirstAsFloats(new Vector<T>(samples[x..]));
                Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(greys), new(Largest)), greys, new(missing)).CopyTo(row[x..]);
            }
        }
        for (; x < row.Length; x++)
        {
            float grey = float.CreateTruncating(samples[x]);
            row[x] = Math.Abs(grey) < Largest ? grey : missing;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> FirstAsFloats<T>(Vector<T> samples) => typeof(T) == typeof(float) ? samples.As<T, float>()
        : Vector.ConvertToSingle(typeof(T) == typeof(short) ? Vector.WidenLower(samples.As<T, short>())
            : Vector.AsVectorInt32(Vector.WidenLower(
                typeof(T) == typeof(byte) ? Vector.WidenLower(samples.As<T, byte>()) : samples.As<T, ushort>())));
}
