using System.Runtime.InteropServices;
using DigitalRock.Imaging;

namespace DigitalRock;

/// <summary>A scan in its own sample type. It is held plane by plane, so that it may exceed 2³¹ voxels.</summary>
public sealed class Volume
{
    private readonly byte[][] planes;

    internal Volume(GridSize size, SampleType type, byte[][]? planes = null) => (Size, Type, this.planes) =
        (size, type, planes ?? [.. Enumerable.Range(0, size.Z).Select(_ => new byte[checked(size.PlaneCount * type.Bytes())])]);

    /// <summary>The voxels along each axis.</summary>
    public GridSize Size { get; }

    /// <summary>Signs that its file was misread. They pass on to all that is made of it.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>What was assumed in reading its file.</summary>
    public IReadOnlyList<string> Notes { get; internal set; } = [];

    internal SampleType Type { get; }

    internal VoxelSize? VoxelSize { get; init; }

    /// <summary>The bytes of each plane, in order of z.</summary>
    internal IReadOnlyList<byte[]> Planes => planes;

    /// <summary>A copy of voxels in memory: greys or labels, with x running fastest and z slowest.</summary>
    /// <typeparam name="T">An integer of 8 to 32 bits, <see cref="float"/>, <see cref="double"/>, or <see cref="bool"/> for labels 0 and 1.</typeparam>
    /// <exception cref="InputException">The voxels are of another type, or their count is not that of the size.</exception>
    public static Volume From<T>(ReadOnlySpan<T> voxels, GridSize size, double? voxelSizeUm = null) where T : unmanaged
    {
        using var culture = new InvariantCulture();
        if (size is not ( > 0, > 0, > 0) || (double)size.X * size.Y * size.Z != voxels.Length)
            throw new InputException($"{Show.Count(voxels.Length)} voxels do not fill a size of {size}. Give the counts along x, y and z.");
        if (voxelSizeUm is not (null or (> 0 and < double.PositiveInfinity)))
            throw new InputException($"A voxel size is a positive number of micrometres, not {voxelSizeUm}.");
        var volume = new Volume(size, SampleTypes.Of<T>()) { VoxelSize = voxelSizeUm is { } edge ? new(edge, edge, edge) : null };
        for (int z = 0; z < size.Z; z++)
            voxels.Slice(z * size.PlaneCount, size.PlaneCount).CopyTo(volume.Plane<T>(z));
        return volume;
    }

    /// <summary>The samples of plane z, x fastest, in the machine's byte order. With T = byte, its bytes.</summary>
    internal Span<T> Plane<T>(int z) where T : unmanaged => MemoryMarshal.Cast<byte, T>(planes[z].AsSpan());
}
