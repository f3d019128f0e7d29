using System.Runtime.InteropServices;

namespace DigitalRock.Imaging;

/// <summary>Smaller copies of a scan.</summary>
internal static class Shrinking
{
    /// <summary>The voxels of a box; the volume itself if that is all of it.</summary>
    public static Volume Crop(this Volume volume, Box box)
    {
        if (box.Size == volume.Size)
            return volume;
        var crop = new Volume(box.Size, volume.Type) { VoxelSize = volume.VoxelSize };
        for (int z = box.Z0; z < box.Z1; z++)
            Pixels.Crop(volume.Planes[z], volume.Size, box, volume.Type, crop.Planes[z - box.Z0]);
        return crop;
    }

    /// <summary>
    /// Merges each cube of <paramref name="side"/>³ voxels into one: greys into their mean, labels into the commonest.
    /// What is left at the far faces is dropped. A rank's volume and its own planes must both begin at a multiple of the side.
    /// </summary>
    public static Slab Bin(this Slab slab, int side, bool labels, Work work)
    {
        var from = slab.Volume;
        var size = new GridSize(from.Size.X / side, from.Size.Y / side, from.Size.Z / side);
        if (size.Count == 0)
            throw new InputException(
                $"--bin {side} leaves nothing of a {from.Size} volume. It can be at most the shortest side.");
        var binned = new Volume(size, SampleType.F32)
        {
            VoxelSize = from.VoxelSize is { } voxel ? new VoxelSize(voxel.XUm * side, voxel.YUm * side, voxel.ZUm * side) : null,
        };
        work.For(size.Z, z =>
        {
            float[][] rows = [.. Enumerable.Range(0, side * side).Select(_ => new float[from.Size.X])];
            float[] cube = new float[side * side * side];
            for (int y = 0; y < size.Y; y++)
            {
                for (int n = 0; n < rows.Length; n++)
                    GreyRows.Read(from, (y * side) + (n % side), (z * side) + (n / side), rows[n]);
                var row = binned.Plane<float>(z)[(y * size.X)..];
                for (int x = 0; x < size.X; x++)
                {
                    for (int n = 0; n < rows.Length; n++)
                        rows[n].AsSpan(x * side, side).CopyTo(cube.AsSpan(n * side));
                    row[x] = labels ? Commonest(cube) : Mean(cube);
                }
            }
        });
        return new Slab(binned, slab.First / side, slab.End / side, slab.Ranks);
    }

    // Of the voxels that are not NaN.
    private static float Mean(float[] cube)
    {
        double sum = 0, count = 0;
        foreach (float grey in cube)
            (sum, count) = float.IsNaN(grey) ? (sum, count) : (sum + grey, count + 1);
        return (float)(sum / count);
    }

    // A tie goes to the label met first, which favours neither pore nor solid.
    private static float Commonest(float[] cube)
    {
        var bits = MemoryMarshal.Cast<float, int>(cube.AsSpan());
        int winner = 0, most = 0;
        for (int i = 0; most < bits.Length - i; i++)
        {
            if (bits[i..].Count(bits[i]) is var count && count > most)
                (winner, most) = (i, count);
        }
        return cube[winner];
    }
}
