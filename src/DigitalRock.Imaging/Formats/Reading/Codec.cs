using System.Buffers;
using System.IO.Compression;

namespace DigitalRock.Imaging;

/// <summary>A way in which bytes are encoded.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="GreatestRatio">The most bytes that one encoded byte can stand for.</param>
/// <param name="Decode">Yields the decoded bytes, chunk by chunk. The next chunk may reuse the memory.</param>
internal sealed record Codec(string Name, int GreatestRatio, Func<Stream, IEnumerable<ReadOnlyMemory<byte>>> Decode)
{
    public const int ChunkBytes = 1 << 16;

    public static Codec None { get; } = new("plain", 1, Drain);

    public static Codec Gzip { get; } = Of(Limits.DeflateRatio, packed => new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true));

    public static Codec Zlib { get; } = Of(Limits.DeflateRatio, packed => new ZLibStream(packed, CompressionMode.Decompress, leaveOpen: true));

    public static InvalidDataException Overrun(long claimed) =>
        new($"its data expands beyond the {claimed.Grouped()} bytes that it claims");

    /// <summary>
    /// Decodes all of a stream into another, and returns its length. It stops once it passes its claim by more than <paramref name="slack"/>.
    /// </summary>
    public long Copy(Stream encoded, Stream decoded, long claimed, long slack = 0)
    {
        long length = 0;
        foreach (var chunk in Decode(encoded))
            decoded.Write((length += chunk.Length) <= claimed + slack ? chunk.Span : throw Overrun(claimed));
        return length;
    }

    /// <summary>
    /// Decodes a block that must give <paramref name="length"/> bytes, and may be padded to all of <paramref name="into"/>.
    /// </summary>
    public int DecodeBlock(ArraySegment<byte> encoded, ArraySegment<byte> into, int length)
    {
        using var decoded = new MemoryStream(into.Array!, into.Offset, into.Count);
        long count = Copy(new MemoryStream(encoded.Array!, encoded.Offset, encoded.Count), decoded, into.Count);
        return count >= length ? (int)count : throw new InvalidDataException("a block of its compressed data ends early");
    }

    /// <summary>Runs a library's decoder, which meets damage with whatever exception it runs into.</summary>
    public static T Library<T>(string format, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception failure) when (failure is not (OutOfMemoryException or OperationCanceledException))
        {
            throw new InvalidDataException($"its {format} data does not decode", failure);
        }
    }

    /// <summary>The chunks of a stream that decompresses.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Unpack(Func<Stream> open)
    {
        using var stream = open();
        using var chunks = Drain(stream).GetEnumerator();
        while (Next())
            yield return chunks.Current;

        bool Next()
        {
            try
            {
                return chunks.MoveNext();
            }
            catch (Exception failure) when (failure is InvalidDataException or IOException and not EndOfStreamException)
            {
                // The runtime blames "an unsupported compression method" for every fault, a wrong checksum included.
                throw new InvalidDataException("its compressed data does not unpack", failure);
            }
        }
    }

    private static Codec Of(int greatestRatio, Func<Stream, Stream> unpack) =>
        new("compressed", greatestRatio, packed => Unpack(() => unpack(packed)));

    private static IEnumerable<ReadOnlyMemory<byte>> Drain(Stream stream)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(ChunkBytes);
        while (stream.Read(buffer.Memory.Span) is var count and > 0)
            yield return buffer.Memory[..count];
    }
}
