namespace DigitalRock.Imaging;

/// <summary>A segmented scan: one byte for each voxel names its phase.</summary>
internal sealed class LabelVolume(GridSize size)
{
    private readonly byte[][] planes = [.. Enumerable.Range(0, size.Z).Select(_ => new byte[size.PlaneCount])];

    public GridSize Size => size;

    public VoxelSize? VoxelSize { get; init; }

    /// <summary>Whether nobody has chosen label 0 as the pore, as whoever gives a threshold does.</summary>
    public bool PoreIsAssumed { get; set; }

    /// <summary>The processes that hold the other planes of the scan; null if these are all.</summary>
    public IRanks? Ranks { get; init; }

    public IReadOnlyList<byte[]> Planes => planes;

    public ref byte this[int x, int y, int z] => ref planes[z][(y * size.X) + x];

    public static LabelVolume From(GridSize size, Func<int, int, int, int> labelAt)
    {
        var labels = new LabelVolume(size);
        for (int z = 0; z < size.Z; z++)
            for (int y = 0; y < size.Y; y++)
                for (int x = 0; x < size.X; x++)
                    labels[x, y, z] = (byte)labelAt(x, y, z);
        return labels;
    }

    /// <summary>The same voxels, not copied, as 8-bit samples.</summary>
    public Volume AsVolume() => new(size, SampleType.U8, planes) { VoxelSize = VoxelSize };

    public Span<byte> Plane(int z) => planes[z];

    public Span<byte> Row(int y, int z) => planes[z].AsSpan(y * size.X, size.X);

    /// <summary>How many voxels of the whole scan carry each of the 256 labels.</summary>
    public long[] Counts()
    {
        long[] counts = new long[256];
        foreach (byte[] plane in planes)
        {
            // Labels come in long runs, which the vectorised search crosses quickly.
            for (ReadOnlySpan<byte> rest = plane; !rest.IsEmpty;)
            {
                int run = rest.IndexOfAnyExcept(rest[0]) is var end and > 0 ? end : rest.Length;
                counts[rest[0]] += run;
                rest = rest[run..];
            }
        }
        Ranks?.Sum(counts);
        return counts;
    }

    public LabelVolume Crop(Box box)
    {
        var crop = new LabelVolume(box.Size) { VoxelSize = VoxelSize };
        for (int z = box.Z0; z < box.Z1; z++)
            for (int y = box.Y0; y < box.Y1; y++)
                Row(y, z)[box.X0..box.X1].CopyTo(crop.Row(y - box.Y0, z - box.Z0));
        return crop;
    }
}
