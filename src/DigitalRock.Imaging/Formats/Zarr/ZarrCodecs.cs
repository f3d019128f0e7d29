using System.Buffers.Binary;
using System.Numerics;
using System.Text.Json.Nodes;
using K4os.Compression.LZ4;
using ZstdSharp;

namespace DigitalRock.Imaging;

/// <summary>The steps that made a chunk's bytes from its elements. No chunk is unpacked beyond its size.</summary>
internal sealed class ZarrCodecs
{
    private const int ChecksumBytes = 4;

    private readonly List<string> steps = [];
    private readonly long[] shape;
    private readonly int bytes;

    // The axes in the order in which they are stored, slowest first.
    private int[] order;

    /// <summary>From a list of version 3.</summary>
    public ZarrCodecs(JsonNode list, StoredType stored, long[] shape)
    {
        (Stored, this.shape, order) = (stored, shape, [.. Enumerable.Range(0, shape.Length)]);
        bytes = checked(Hyperslab.Whole(shape).Elements * stored.Bytes) is var length and <= Limits.PlaneBytes
            ? (int)length
            : throw new UnreadableException("has chunks past the limit of 1 GiB. Save it with smaller ones.");
        foreach (var codec in list.AsArray())
        {
            string name = ((string)codec!["name"]!).Replace("numcodecs.", "");
            if (name == "transpose")
                order = [.. ZarrArray.Numbers(codec["configuration"]!["order"]).Select(axis => order.ElementAt((int)axis))];
            else if (name == "bytes")
                Stored = stored with { BigEndian = (string?)codec["configuration"]?["endian"] == "big" };
            else
                steps.Insert(0, name is "gzip" or "zlib" or "zstd" or "lz4" or "blosc" or "crc32c"
                    ? name
                    : throw Unread($"the codec {Wording.Quote(name)}"));
        }
        if (!order.Order().SequenceEqual(Enumerable.Range(0, shape.Length)))
            throw new InvalidDataException("its order of axes makes no sense");
    }

    public StoredType Stored { get; }

    /// <summary>The length of a chunk that is not compressed.</summary>
    public int PlainBytes => bytes + (ChecksumBytes * steps.Count);

    public static ZarrCodecs OfVersion2(JsonNode about, long[] shape)
    {
        var stored = about["dtype"]!.ToString() is [var end, var kind and ('u' or 'i' or 'f' or 'b'), var width and ('1' or '2' or '4' or '8')]
            ? new StoredType(kind == 'b' ? 'u' : kind, width - '0', end == '>')
            : throw StoredType.Unknown(about["dtype"]!.ToString());
        var steps = (about["filters"]?.AsArray() ?? []).Append(about["compressor"]).OfType<JsonNode>();
        var codecs = new ZarrCodecs(new JsonArray([.. steps.Select(step => new JsonObject { ["name"] = (string?)step["id"] })]), stored, shape);
        if ((string?)about["order"] == "F")
            Array.Reverse(codecs.order);
        return codecs;
    }

    public static UnreadableException Unread(string feature) =>
        new($"uses a part of Zarr that is not read: {feature}. Copy the array with zarr-python's default settings.");

    /// <summary>Unpacks a whole block into <paramref name="room"/>, and returns its length.</summary>
    public static int Unpack(string codec, ArraySegment<byte> packed, ArraySegment<byte> room)
    {
        if (codec == "lz4")
            return LZ4Codec.Decode(packed, room) is var count and >= 0 ? count : throw new InvalidDataException("its LZ4 data does not unpack");
        if (codec != "zstd")
            return (codec == "gzip" ? Codec.Gzip : Codec.Zlib).DecodeBlock(packed, room, length: 0);
        using var zstd = new Decompressor();
        return Codec.Library("Zstandard", () => zstd.Unwrap(packed, room));
    }

    public ArraySegment<byte> Undo(ArraySegment<byte> chunk, ChunkBuffers buffers)
    {
        foreach (string step in steps)
        {
            if (chunk.Count < ChecksumBytes)
                throw new EndOfStreamException();
            if (step == "crc32c")
            {
                chunk = Checked(chunk);
                continue;
            }
            // The LZ4 of numcodecs starts with the length that it unpacks to.
            var room = buffers.Next(PlainBytes);
            chunk = room[..(step == "blosc" ? Blosc.Unpack(chunk, room) : Unpack(step, step == "lz4" ? chunk[4..] : chunk, room))];
        }
        return chunk.Count != bytes ? throw new InvalidDataException("a chunk does not unpack to its size")
            : order.Order().SequenceEqual(order) ? chunk
            : InOrder(chunk, buffers.Next(bytes));
    }

    private static ArraySegment<byte> Checked(ArraySegment<byte> chunk)
    {
        uint sum = uint.MaxValue;
        foreach (byte value in chunk.AsSpan(..^ChecksumBytes))
            sum = BitOperations.Crc32C(sum, value);
        return ~sum == BinaryPrimitives.ReadUInt32LittleEndian(chunk[^ChecksumBytes..])
            ? chunk[..^ChecksumBytes]
            : throw new InvalidDataException("a checksum does not match");
    }

    private ArraySegment<byte> InOrder(ArraySegment<byte> stored, ArraySegment<byte> elements)
    {
        var (whole, position, from, width) = (Hyperslab.Whole(shape), new long[shape.Length], 0, Stored.Bytes);
        foreach (long[] at in Hyperslab.Whole([.. order.Select(axis => shape[axis])]).Positions())
        {
            for (int axis = 0; axis < at.Length; axis++)
                position[order[axis]] = at[axis];
            stored.AsSpan(width * from++, width).CopyTo(elements.AsSpan(width * (int)whole.IndexOf(position)));
        }
        return elements;
    }
}
