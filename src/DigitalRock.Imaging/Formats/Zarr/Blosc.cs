using System.Buffers.Binary;

namespace DigitalRock.Imaging;

/// <summary>
/// The container of Blosc 1, Zarr 2's default (c-blosc, "Chunk Format"). It cuts a chunk into blocks, groups the bytes or the bits of
/// each by significance, and hands them to another codec.
/// </summary>
internal static class Blosc
{
    private const int HeaderBytes = 16, ByteShuffle = 1, Plain = 2, BitShuffle = 4, Unsplit = 16;

    /// <summary>Unpacks a chunk into <paramref name="room"/>, and returns its length.</summary>
    public static int Unpack(ArraySegment<byte> chunk, ArraySegment<byte> room)
    {
        ArraySegment<byte> Bytes(long at, int count) =>
            at >= 0 && count >= 0 && at + count <= chunk.Count ? chunk.Slice((int)at, count) : throw new EndOfStreamException();
        int Number(long at) => BinaryPrimitives.ReadInt32LittleEndian(Bytes(at, 4));
        var (length, blockBytes, flags, width) = (Number(4), Number(8), chunk[2], chunk[3]);
        if (chunk[0] > 2 || length < 1 || length > room.Count || blockBytes < 1 || width < 1)
            throw new InvalidDataException("its Blosc header makes no sense");
        if ((flags & Plain) != 0)
        {
            Bytes(HeaderBytes, length).CopyTo(room);
            return length;
        }

        string codec = (flags >> 5) switch { 1 => "lz4", 3 => "zlib", 4 => "zstd", _ => throw ZarrCodecs.Unread("Blosc with BloscLZ or Snappy") };
        using var buffers = new ChunkBuffers();
        for (int block = 0, done = 0; done < length; block++, done += blockBytes)
        {
            // Each byte of the elements may have a stream of its own. One that would not shrink is stored as it is.
            var grouped = buffers.Next(Math.Min(blockBytes, length - done));
            int streams = (flags & Unsplit) == 0 && width <= 16 && blockBytes / width >= 128 && grouped.Count == blockBytes ? width : 1;
            long at = Number(HeaderBytes + (4L * block));
            for (int stream = 0, count = grouped.Count / streams; stream < streams; stream++, at += 4 + Number(at))
            {
                ArraySegment<byte> packed = Bytes(at + 4, Number(at)), part = grouped.Slice(stream * count, count);
                if (packed.Count == count)
                    packed.CopyTo(part);
                else if (ZarrCodecs.Unpack(codec, packed, part) != count)
                    throw new InvalidDataException("a block of its compressed data ends early");
            }
            Unshuffle(grouped, room.AsSpan(done, grouped.Count), width, flags);
        }
        return length;
    }

    // What is left over after the last whole element is not shuffled, nor are bits unless the elements come in eights.
    private static void Unshuffle(ReadOnlySpan<byte> grouped, Span<byte> elements, int width, int flags)
    {
        grouped.CopyTo(elements);
        int count = grouped.Length / width;
        for (int part = 0; part < width; part++)
        {
            var plane = grouped.Slice(part * count, count);
            for (int i = 0; (flags & ByteShuffle) != 0 && width > 1 && i < count; i++)
                elements[(i * width) + part] = plane[i];
            for (int i = 0; (flags & BitShuffle) != 0 && count % 8 == 0 && i < count; i += 8)
            {
                ulong eight = 0;
                for (int bit = 0; bit < 8; bit++)
                    eight |= Spread(plane[((bit * count) + i) / 8]) << bit;
                for (int k = 0; k < 8; k++)
                    elements[((i + k) * width) + part] = (byte)(eight >> (8 * k));
            }
        }
    }

    // Bit k goes to the lowest bit of byte k: each byte keeps its own bit of a copy, and an addition carries that to the top.
    private static ulong Spread(byte bits) => ((((bits * 0x0101010101010101UL) & 0x8040201008040201) + 0x7F7F7F7F7F7F7F7F) >> 7) & 0x0101010101010101;
}
