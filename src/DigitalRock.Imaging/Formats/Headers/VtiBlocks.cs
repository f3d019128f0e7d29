using System.Buffers;
using System.Buffers.Text;

namespace DigitalRock.Imaging;

/// <summary>
/// A binary array of a VTK XML file. A plain one is its length, then its bytes. A compressed one is the number of its blocks,
/// the size of each and of the last, and their compressed sizes; then the blocks.
/// </summary>
internal sealed class VtiBlocks(HeaderFields file, bool isBase64)
{
    private readonly int wordBytes = file["header_type"] == "UInt64" ? 8 : 4;
    private readonly bool bigEndian = file["byte_order"] == "BigEndian";

    public StoredVolume Open(Source source, long offset, string format, GridSize size, StoredType stored)
    {
        string compressor = file["compressor"] ?? "";
        if (compressor is not ("" or "vtkZLibDataCompressor"))
            throw new UnreadableException($"is compressed by {Wording.Quote(compressor)}, which is not read. " +
                "Save it with ZLib or no compression.");
        long length = size.Count * stored.Bytes;
        if (!isBase64 && compressor == "")
        {
            using var stream = source.OpenAt(offset);
            CheckLength(Word(stream), length);
            return FlatVoxels.At(source, offset + wordBytes, format, size, stored);
        }
        var codec = compressor == ""
            ? new Codec("base64", 1, stream => Plain(Bytes(stream), length))
            : new Codec("compressed", Limits.DeflateRatio, stream => Inflate(Bytes(stream), length, source.Length));
        return FlatVoxels.Encoded(source, offset, codec, format, size, stored);
    }

    private Stream Bytes(Stream stream) => isBase64 ? new ChunkStream(() => Base64Text.Decode(stream), long.MaxValue) : stream;

    private IEnumerable<ReadOnlyMemory<byte>> Plain(Stream stream, long length)
    {
        CheckLength(Word(stream), length);
        byte[] chunk = new byte[Codec.ChunkBytes];
        for (; length > 0; length -= chunk.Length)
        {
            int count = (int)Math.Min(length, chunk.Length);
            stream.ReadExactly(chunk, 0, count);
            yield return chunk.AsMemory(0, count);
        }
    }

    private IEnumerable<ReadOnlyMemory<byte>> Inflate(Stream stream, long length, long fileLength)
    {
        var (count, blockBytes, lastBytes) = (Word(stream), Word(stream), Word(stream));
        lastBytes = lastBytes == 0 ? blockBytes : lastBytes;
        if (count < 1 || count > fileLength / wordBytes || blockBytes is < 1 or > Limits.PlaneBytes || lastBytes < 1
            || lastBytes > blockBytes)
            throw new InvalidDataException("its table of compressed blocks makes no sense");
        CheckLength(checked(((count - 1) * blockBytes) + lastBytes), length);
        long[] sizes = new long[count];
        for (int i = 0; i < count; i++)
            sizes[i] = Word(stream) is var size and > 0 && size <= Math.Min(fileLength, Array.MaxLength)
                ? size
                : throw new EndOfStreamException();

        byte[] packed = new byte[sizes.Max()], block = new byte[Math.Min(blockBytes, length)];
        for (int i = 0; i < count; i++)
        {
            var decoded = new ArraySegment<byte>(block, 0, (int)(i == count - 1 ? lastBytes : blockBytes));
            stream.ReadExactly(packed, 0, (int)sizes[i]);
            Codec.Zlib.DecodeBlock(new(packed, 0, (int)sizes[i]), decoded, decoded.Count);
            yield return decoded;
        }
    }

    private static void CheckLength(long stated, long needed)
    {
        if (stated != needed)
            throw new InvalidDataException($"its array holds {stated.Grouped()} bytes, but its extent needs {needed.Grouped()}");
    }

    private long Word(Stream stream) => Integers.Read(stream, wordBytes, bigEndian);
}

/// <summary>Base64 inside XML. It ends at the next tag, and may be several padded runs with nothing between them.</summary>
internal static class Base64Text
{
    public static IEnumerable<ReadOnlyMemory<byte>> Decode(Stream stream)
    {
        byte[] text = new byte[Codec.ChunkBytes], bytes = new byte[Codec.ChunkBytes];
        int held = 0;
        for (bool ended = false; !ended;)
        {
            int read = stream.Read(text, held, text.Length - held), tag = text.AsSpan(held, read).IndexOf((byte)'<');
            ended = read == 0 || tag >= 0;
            for (int at = held, end = held + (tag >= 0 ? tag : read); at < end; at++)
            {
                if (text[at] > ' ')
                    text[held++] = text[at];
            }

            int done = 0;
            for (int whole = held / 4 * 4; done < whole;)
            {
                int padding = text.AsSpan(done..whole).IndexOf((byte)'=');
                int run = padding < 0 ? whole - done : ((padding / 4) + 1) * 4;
                if (Base64.DecodeFromUtf8(text.AsSpan(done, run), bytes, out _, out int written) != OperationStatus.Done)
                    throw new InvalidDataException("its base64 text does not decode");
                done += run;
                yield return bytes.AsMemory(0, written);
            }
            Array.Copy(text, done, text, 0, held -= done);
        }
    }
}
