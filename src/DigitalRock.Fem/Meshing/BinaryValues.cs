using System.Runtime.InteropServices;

namespace DigitalRock.Fem;

internal static class BinaryValues
{
    /// <summary>Writes values as they lie in memory, which is little-endian on every machine that we run on.</summary>
    public static void WriteValues<T>(this Stream stream, params ReadOnlySpan<T> values) where T : unmanaged
    {
        // In pieces, since a span of bytes ends at 2 GB.
        for (int count; !values.IsEmpty; values = values[count..])
            stream.Write(MemoryMarshal.AsBytes(values[..(count = Math.Min(values.Length, 1 << 20))]));
    }
}
