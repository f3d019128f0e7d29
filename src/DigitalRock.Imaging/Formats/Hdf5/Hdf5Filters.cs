using System.Runtime.InteropServices;
using PureHDF.Filters;
using static DigitalRock.Imaging.Hdf5Cursor;

namespace DigitalRock.Imaging;

/// <summary>The filter pipeline of a dataset (IV.A.2.l). No chunk is unpacked far beyond its size.</summary>
internal sealed class Hdf5Filters
{
    private const int Deflate = 1, Shuffle = 2, Fletcher32 = 3, ScaleOffset = 6, Lzf = 32000;

    // Filters that were applied before the compression, such as a checksum, add a little to a chunk.
    private const int Slack = 256;

    private readonly List<(long Id, uint[] Parameters)> pipeline = [];
    private readonly int chunkBytes;

    public Hdf5Filters(Hdf5Dataset dataset, Hdf5ChunkIndex index)
    {
        chunkBytes = index.ChunkBytes;
        if (dataset.Header.Find(Hdf5Message.Filters) is not { } message)
            return;
        var (isOld, count) = (message.Number(1) == 1, message.Number(1));
        for (message.Skip(isOld ? 6 : 0); pipeline.Count < count;)
        {
            long id = message.Number(2), nameBytes = isOld || id > byte.MaxValue ? message.Number(2) : 0, values = message.Skip(2).Number(2);
            string name = message.Text(nameBytes);
            uint[] parameters = [.. Many(values, () => message.Number(4)).Select(value => (uint)value)];
            message.Skip(isOld ? 4 * (values % 2) : 0);
            if (id is not (Deflate or Shuffle or Fletcher32 or ScaleOffset or Lzf))
                throw Hdf5File.Unread($"the filter {NameOf(id, name)}");
            if (id == ScaleOffset && dataset.Stored.BigEndian)
                throw Hdf5File.Unread("the scale-offset filter on big-endian values");
            // The library trusts these sizes, with pointers.
            if ((id == Shuffle && parameters.FirstOrDefault() != dataset.Stored.Bytes)
                || (id == ScaleOffset && !(parameters is [_, _, var elements, _, var width, ..] && (long)elements * width == chunkBytes)))
                throw Hdf5File.Damage("filter pipeline");
            pipeline.Add((id, parameters));
        }
    }

    public ArraySegment<byte> Undo(ArraySegment<byte> bytes, long skipped, ChunkBuffers buffers)
    {
        for (int step = pipeline.Count - 1; step >= 0; step--)
        {
            if (((skipped >> step) & 1) != 0)
                continue;
            var (id, parameters) = pipeline[step];
            ArraySegment<byte> Room() => buffers.Next((int)Math.Min(chunkBytes + Slack, (long)bytes.Count * Limits.DeflateRatio));
            bytes = id switch
            {
                Deflate => Inflate(bytes, Room()),
                Lzf => Expand(bytes, Room()),
                Shuffle => Library(new ShuffleFilter(), bytes, parameters),
                Fletcher32 => Library(new Fletcher32Filter(), bytes, parameters),
                _ => Library(new ScaleOffsetFilter(), bytes, parameters),
            };
        }
        return bytes.Count == chunkBytes ? bytes : throw new InvalidDataException("a chunk does not unpack to its size");
    }

    private static string NameOf(long id, string stated) => id switch
    {
        4 => "SZIP",
        5 => "N-bit",
        307 => "bzip2",
        32001 or 32026 => "Blosc",
        32004 => "LZ4",
        32008 => "Bitshuffle",
        32013 => "ZFP",
        32015 => "Zstandard",
        _ => $"{id} {Wording.Quote(stated)}",
    };

    private ArraySegment<byte> Inflate(ArraySegment<byte> packed, ArraySegment<byte> room)
    {
        using var unpacked = new MemoryStream(room.Array!, 0, room.Count);
        Codec.Zlib.Copy(new MemoryStream(packed.Array!, packed.Offset, packed.Count), unpacked, chunkBytes, Slack);
        return room[..(int)unpacked.Position];
    }

    // LZF, which h5py brings along. A byte below 32 counts plain bytes; any other holds the length and the distance of a repeat.
    private static ArraySegment<byte> Expand(ArraySegment<byte> packed, ArraySegment<byte> room)
    {
        Span<byte> from = packed, to = room;
        int read = 0, written = 0;
        while (read < from.Length)
        {
            int control = from[read++], length = control < 32 ? control + 1 : (control >> 5) + 2;
            if (from.Length - read < (control < 32 ? length : length == 9 ? 2 : 1))
                break;
            length += control >= 32 && length == 9 ? from[read++] : 0;
            int distance = control < 32 ? 0 : ((control & 31) << 8) + from[read++] + 1;
            if (distance > written || length > to.Length - written)
                throw new InvalidDataException("its LZF data does not unpack");
            for (int end = written + length; written < end; written++)
                to[written] = distance == 0 ? from[read++] : to[written - distance];
        }
        return room[..written];
    }

    private ArraySegment<byte> Library(IH5Filter filter, ArraySegment<byte> bytes, uint[] parameters)
    {
        var result = Codec.Library(filter.Name, () => filter.Filter(new FilterInfo(H5FilterFlags.Decompress, parameters, chunkBytes, bytes)));
        return MemoryMarshal.TryGetArray<byte>(result, out var array) ? array : result.ToArray();
    }
}
