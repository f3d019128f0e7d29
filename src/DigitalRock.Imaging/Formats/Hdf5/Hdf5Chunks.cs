namespace DigitalRock.Imaging;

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
