namespace DigitalRock.Imaging;

/// <summary>Where the elements of a dataset are kept. Many threads may read at once.</summary>
internal interface IHdf5Storage
{
    /// <summary>Whether every element was written.</summary>
    bool IsComplete { get; }

    /// <summary>How many layers across an axis are best read together.</summary>
    long Depth(int axis);

    /// <summary>Copies the stored bytes of a region, and leaves alone those of elements that were never written.</summary>
    void Read(Hyperslab region, Span<byte> into);
}

/// <summary>A dataset of numbers, in any layout (IV.A.2.i).</summary>
internal sealed class Hdf5Dataset : IChunkedArray
{
    private const int Compact = 0, Contiguous = 1, Chunked = 2, Virtual = 3;

    private readonly byte[] fill;

    /// <param name="header">Its object.</param>
    /// <param name="context">Learns of the files that hold it.</param>
    /// <param name="isSource">Whether it supplies a virtual dataset.</param>
    public Hdf5Dataset(Hdf5Object header, ScanContext context, bool isSource = false)
    {
        (Header, (Dims, MaxDims)) = (header, header.Space);
        Stored = Hdf5Type.Parse(header.Required(Hdf5Message.Datatype)) is { Number: { } number, IsUsual: true }
            ? number
            : throw Hdf5File.Unread("values that are not plain integers or IEEE floats");
        if (Dims.Length == 0 || Dims.Any(side => side is < 1 or > int.MaxValue))
            throw new UnreadableException($"has a dataset of {string.Join('x', Dims)} values. Save one 3D volume.");
        context.Uses(header.File.Source);
        fill = FillValue() is { } value && value.Left == Stored.Bytes ? value.Bytes(value.Left).ToArray() : new byte[Stored.Bytes];

        var layout = header.Required(Hdf5Message.Layout);
        long version = layout.Number(1), rank = version < 3 ? layout.Number(1) : 0, kind = layout.Number(1);
        // The first two versions have one form for all layouts: an address, then a size along each axis.
        layout.Skip(version < 3 ? 5 : 0);
        Storage = kind switch
        {
            _ when version is < 1 or > 5 => throw Hdf5File.Unread($"a layout of version {version}"),
            Compact => Hdf5Contiguous.InHeader(this, layout.Bytes(version < 3 ? layout.Skip(4 * rank).Number(4) : layout.Number(2))),
            Contiguous when header.Find(Hdf5Message.ExternalFiles) is { } list => Hdf5Contiguous.External(this, list, context),
            Contiguous => Hdf5Contiguous.At(this, layout.Address()),
            Chunked => new Hdf5Chunks(this, Hdf5ChunkIndex.Parse(this, layout, version), context.Work),
            Virtual when isSource => throw Hdf5File.Unread("a virtual dataset that is made of virtual datasets"),
            Virtual => new Hdf5Virtual(this, layout, context),
            _ => throw Hdf5File.Damage("layout"),
        };
    }

    public Hdf5Object Header { get; }

    public long[] Dims { get; }

    /// <summary>The size to which it may grow; negative where that has no limit.</summary>
    public long[] MaxDims { get; }

    public StoredType Stored { get; }

    public IHdf5Storage Storage { get; }

    public long Depth(int axis) => Storage.Depth(axis);

    public void Read(Hyperslab region, Span<byte> into)
    {
        for (int at = 0; !Storage.IsComplete && at < into.Length; at += fill.Length)
            fill.CopyTo(into[at..]);
        Storage.Read(region, into);
    }

    // IV.A.2.e and f
    private Hdf5Cursor? FillValue()
    {
        if (Header.Find(Hdf5Message.FillValue) is not { } message)
            return Header.Find(Hdf5Message.OldFillValue) is { } old ? old.Take(old.Number(4)) : null;
        bool isDefined = message.Number(1) < 3 ? message.Skip(2).Number(1) != 0 : (message.Number(1) & 0x20) != 0;
        return isDefined ? message.Take(message.Number(4)) : null;
    }
}

/// <summary>Elements in chunks, of which only those that a region touches are read and unpacked.</summary>
internal sealed class Hdf5Chunks(Hdf5Dataset dataset, Hdf5ChunkIndex index, Work work) : IHdf5Storage
{
    private readonly Hdf5Filters filters = new(dataset, index);

    public bool IsComplete { get; } = index.Chunks.Count == index.Grid.Elements;

    public long Depth(int axis) => index.Shape[axis];

    public void Read(Hyperslab region, Span<byte> into)
    {
        var file = dataset.Header.File;
        using var stream = file.Source.Open();
        using var buffers = new ChunkBuffers();
        foreach (var (place, block) in region.Chunks(index.Shape))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (!index.Chunks.TryGetValue(index.Grid.IndexOf(place), out var chunk))
                continue;
            bool isPlain = index.HasPlainEdges && block.Overlap(Hyperslab.Whole(dataset.Dims))!.Elements < block.Elements;
            var bytes = buffers.Next((int)chunk.Length);
            stream.Position = file.Start + chunk.Address;
            stream.ReadExactly(bytes);
            block.CopyTo(filters.Undo(bytes, isPlain ? ~0 : chunk.SkippedFilters, buffers), region, into, dataset.Stored.Bytes);
        }
    }
}
