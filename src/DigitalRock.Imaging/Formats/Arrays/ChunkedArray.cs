using System.Buffers;

namespace DigitalRock.Imaging;

/// <summary>An array of any rank that is stored in blocks, as in HDF5 and Zarr. Many threads may read at once.</summary>
internal interface IChunkedArray
{
    long[] Dims { get; }

    /// <summary>How many layers across an axis are best read together.</summary>
    long Depth(int axis);

    /// <summary>The stored bytes of a region.</summary>
    void Read(Hyperslab region, Span<byte> into);
}

internal static class ChunkedArray
{
    /// <summary>The planes of a box, where <paramref name="order"/> says which of the array's axes are x, y and z.</summary>
    public static IEnumerable<byte[]> Planes(this IChunkedArray array, StoredType stored, int[] order, Box box)
    {
        // Slabs end where chunks do, so that no chunk is unpacked twice unless a layer of them is too large to hold.
        int storedBytes = box.Size.PlaneCount * stored.Bytes, deepest = Math.Max(1, Limits.SlabBytes / storedBytes);
        int layer = order.Length == 3 ? (int)array.Depth(order[2]) : 1;
        byte[] plane = new byte[box.Size.PlaneCount * stored.Type.Bytes()];
        byte[] slab = new byte[storedBytes * Math.Min(Math.Min(deepest, layer), box.Size.Z)];
        for (int z = box.Z0, depth; z < box.Z1; z += depth)
        {
            depth = Math.Min(Math.Min(deepest, layer - (z % layer)), box.Z1 - z);
            long[] starts = new long[array.Dims.Length], counts = [.. starts.Select(_ => 1L)];
            foreach (var (axis, start, count) in order.Zip([box.X0, box.Y0, z], [box.Size.X, box.Size.Y, depth]))
                (starts[axis], counts[axis]) = (start, count);
            array.Read(new Hyperslab(starts, counts), slab.AsSpan(0, depth * storedBytes));
            for (int i = 0; i < depth; i++)
            {
                stored.Decode(slab.AsSpan(i * storedBytes, storedBytes), plane);
                yield return plane;
            }
        }
    }
}

/// <summary>Two pooled arrays that take turns as a codec's input and output.</summary>
internal sealed class ChunkBuffers : IDisposable
{
    private byte[] current = [], other = [];

    public ArraySegment<byte> Next(int length)
    {
        (current, other) = (other, current);
        if (current.Length < length)
        {
            ArrayPool<byte>.Shared.Return(current);
            current = ArrayPool<byte>.Shared.Rent(length);
        }
        return new ArraySegment<byte>(current, 0, length);
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(current);
        ArrayPool<byte>.Shared.Return(other);
    }
}
