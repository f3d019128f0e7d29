using System.Text.Json.Nodes;

namespace DigitalRock.Imaging;

/// <summary>
/// One array of a Zarr store (Zarr specifications 2 and 3, and the sharding codec). Each file holds a chunk, or a shard of several
/// with an index to them.
/// </summary>
internal sealed class ZarrArray : IChunkedArray
{
    private const int IndexEntryBytes = 16;

    private readonly Source header;
    private readonly Work work;
    private readonly long[] fileShape, chunkShape;
    private readonly string keyPrefix, separator;
    private readonly byte[]? fill;
    private readonly ZarrCodecs codecs;
    private readonly ZarrCodecs? indexCodecs;
    private readonly bool isIndexFirst;

    public ZarrArray(Source header, JsonNode about, Work work)
    {
        (this.header, this.work, Dims) = (header, work, Numbers(about["shape"]));
        if ((int?)about["zarr_format"] is not (2 or 3) || about["storage_transformers"] is JsonArray { Count: > 0 })
            throw ZarrCodecs.Unread($"version {about["zarr_format"]}, or a storage transformer");
        bool isSecond = (int)about["zarr_format"]! == 2;
        fileShape = Numbers(isSecond ? about["chunks"] : about["chunk_grid"]!["configuration"]!["chunk_shape"]);
        var keys = about["chunk_key_encoding"];
        keyPrefix = isSecond || (string?)keys!["name"] == "v2" ? "" : "c";
        separator = (string?)(about["dimension_separator"] ?? keys?["configuration"]?["separator"]) ?? (keyPrefix == "" ? "." : "/");

        var shards = about["codecs"] is JsonArray and [var only] && (string?)only!["name"] == "sharding_indexed" ? only["configuration"] : null;
        chunkShape = shards is null ? fileShape : Numbers(shards["chunk_shape"]);
        if (fileShape.Length != Dims.Length || chunkShape.Length != Dims.Length || separator is not ("." or "/")
            || fileShape.Zip(chunkShape).Any(side => side.First < 1 || side.Second < 1 || side.First % side.Second != 0))
            throw new InvalidDataException("its chunks do not fit its shape");
        codecs = isSecond ? ZarrCodecs.OfVersion2(about, chunkShape)
            : new ZarrCodecs((shards ?? about)["codecs"]!, TypeOf(about["data_type"]!), chunkShape);
        if (shards is not null)
        {
            indexCodecs = new ZarrCodecs(shards["index_codecs"]!, new StoredType('u', 8), [.. InShard, 2]);
            isIndexFirst = (string?)shards["index_location"] == "start";
        }
        fill = about["fill_value"] is { } value ? Stored.Spell(FillOf(value)) : null;
    }

    public long[] Dims { get; }

    public StoredType Stored => codecs.Stored;

    private long[] InShard => [.. fileShape.Zip(chunkShape, (file, chunk) => file / chunk)];

    public static long[] Numbers(JsonNode? list) => [.. (list?.AsArray() ?? []).Select(number => (long)(int)number!)];

    /// <summary>How many of its files are not among those in its folder. One that it has no place for shows that the metadata is wrong.</summary>
    public long Absent(string[] files)
    {
        long[] grid = [.. Dims.Zip(fileShape, (side, file) => (side + file - 1) / file)];
        string[] found = Array.FindAll(files, file => file.TrimStart('c', '/', '.') is [_, ..] key && key.All("0123456789./".Contains));
        bool Belongs(string file)
        {
            long[] place = [.. file.TrimStart('c', '/', '.').Split('.', '/').Select(word => long.TryParse(word, out long at) ? at : long.MaxValue)];
            return place.Length == grid.Length && place.Zip(grid).All(axis => axis.First < axis.Second) && Key(place) == file;
        }
        if (Array.Find(found, file => !Belongs(file)) is { } stray)
            throw new InvalidDataException($"its shape and chunks leave no place for the file {stray} beside it");
        long absent = Hyperslab.Whole(grid).Elements - found.Length;
        return found.Length == 0 || (absent > 0 && fill is null)
            ? throw new InvalidDataException($"{absent.Grouped()} of its chunks are missing")
            : absent;
    }

    public long Depth(int axis) => chunkShape[axis];

    public void Read(Hyperslab region, Span<byte> into)
    {
        var (inShard, shard, index) = (InShard, "", Array.Empty<byte>());
        using var buffers = new ChunkBuffers();
        foreach (var (place, block) in region.Chunks(chunkShape))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            string key = Key([.. place.Zip(inShard, (at, count) => at / count)]);
            var file = header.Sibling(key);
            var (offset, length) = (0L, file?.Length ?? -1);
            if (file is not null && indexCodecs is not null)
            {
                long indexAt = isIndexFirst ? 0 : file.Length - indexCodecs.PlainBytes;
                if (shard != key)
                    (shard, index) = (key, Unpack(file, indexCodecs, indexAt, indexCodecs.PlainBytes, buffers).ToArray());
                var entry = index.AsSpan((int)Hyperslab.Whole(inShard).IndexOf([.. place.Zip(inShard, (at, count) => at % count)]) * IndexEntryBytes);
                (offset, length) = (Integers.Of(entry[..8], indexCodecs.Stored.BigEndian), Integers.Of(entry[8..16], indexCodecs.Stored.BigEndian));
            }
            if (length != -1)
            {
                block.CopyTo(Unpack(file!, codecs, offset, length, buffers), region, into, Stored.Bytes);
                continue;
            }
            foreach (var (_, to, count) in block.Runs(region))
                for (long at = to; at < to + count; at++)
                    fill.CopyTo(into[(int)(at * Stored.Bytes)..]);
        }
    }

    private static ArraySegment<byte> Unpack(Source file, ZarrCodecs codecs, long offset, long length, ChunkBuffers buffers) => file.Guard(() =>
    {
        if (offset < 0 || length is < 0 or > int.MaxValue || length > file.Length - offset)
            throw new EndOfStreamException();
        var packed = buffers.Next((int)length);
        using var stream = file.OpenAt(offset);
        stream.ReadExactly(packed);
        if (stream.Position == file.Length)
            (stream as ChunkStream)?.Verify();
        return codecs.Undo(packed, buffers);
    });

    private static StoredType TypeOf(JsonNode name) =>
        StoredType.Named(name.ToString().Replace("bool", "uint8")) ?? throw StoredType.Unknown(name.ToString());

    // A float may also be given by name, or by its bits.
    private static double FillOf(JsonNode value) => value.ToString() switch
    {
        "true" => 1,
        "false" => 0,
        ['0', 'x', .. var bits] => new StoredType('f', bits.Length / 2, BigEndian: true).Numbers(Convert.FromHexString(bits.PadLeft(2, '0')))[0],
        var number => HeaderFields.Real(number),
    };

    private string Key(long[] place) => (keyPrefix == "" ? "" : keyPrefix + separator) + string.Join(separator, place);
}
