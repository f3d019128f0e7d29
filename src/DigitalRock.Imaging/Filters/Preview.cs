namespace DigitalRock.Imaging;

/// <summary>The three middle slices of a volume, which stand in for it once its memory has gone to the solver.</summary>
/// <param name="Xy">The slice across z, as a volume one voxel thick.</param>
/// <param name="Xz">The slice across y, with z as its second axis.</param>
/// <param name="Yz">The slice across x, with y and z as its axes.</param>
internal sealed record Preview(Volume Xy, Volume Xz, Volume Yz)
{
    public static Preview Of(LabelVolume labels) => Of(Slab.Of(labels));

    /// <summary>Slices of floats, each a function of a voxel of these and the same voxel of the others.</summary>
    public Preview With(Preview others, Func<float, float, float> combine)
    {
        Volume Combined(Volume one, Volume other) => Slab.Whole(one).Changed(Work.Default, (row, y, z) =>
        {
            float[] second = new float[row.Length];
            GreyRows.Read(other, y, z, second);
            for (int x = 0; x < row.Length; x++)
                row[x] = combine(row[x], second[x]);
        }).Volume;
        return new(Combined(Xy, others.Xy), Combined(Xz, others.Xz), Combined(Yz, others.Yz));
    }

    public static Preview Of(Slab slab)
    {
        var (size, type, ranks) = (slab.Size, slab.Volume.Type, slab.Ranks);
        Span<byte> Plane(int z) => slab.Volume.Plane<byte>(slab.First + z);
        int bytes = type.Bytes(), row = size.X * bytes;
        Volume Slice(int width, int height) => new(new GridSize(width, height, 1), type);
        var (xy, xz, yz) = (Slice(size.X, size.Y), Slice(size.X, size.Z), Slice(size.Y, size.Z));
        var (first, depth) = ranks.Place(size.Z);
        var middle = (depth / 2) - first is var at and >= 0 && at < size.Z ? Plane(at) : [];
        (ranks is null ? middle : ranks.Gather<byte>(middle)).CopyTo(xy.Plane<byte>(0));
        for (int z = 0; z < size.Z; z++)
        {
            var voxels = Plane(z);
            voxels.Slice(size.Y / 2 * row, row).CopyTo(xz.Plane<byte>(0)[(z * row)..]);
            for (int y = 0; y < size.Y; y++)
                voxels.Slice((y * row) + (size.X / 2 * bytes), bytes).CopyTo(yz.Plane<byte>(0)[(((z * size.Y) + y) * bytes)..]);
        }
        return new Preview(xy, ranks.Stack(xz), ranks.Stack(yz));
    }
}
