using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>The kernel of <see cref="IBackend.Energies"/>.</summary>
internal static class EnergyKernels
{
    /// <summary>
    /// Adds the energies of some voxels to the two sums of their labels, of which each group has its own. A thread evaluates one voxel,
    /// and then collects one label's from the whole group, so no two threads add to one place.
    /// </summary>
    public static void SumByLabel(Fields fields, GpuLevel level, VectorField u, MeanStrain strain, long first, long end, ArrayView<float> sums)
    {
        var tile = SharedTile.Allocate();
        for (long start = first + ((long)Threads.GroupIndex * Threads.PerGroup); start < end; start += Threads.Count)
        {
            long voxel = start + Threads.InGroup;
            tile.Write(0, 0, 0, voxel < end ? OfVoxel(fields, level, u, strain, voxel) : default);
            Group.Barrier();
            for (int label = Threads.InGroup; label < LabelEnergy.Labels; label += Threads.PerGroup)
            {
                float bulk = 0, shear = 0;
                for (int y = 0; y < Group.DimY; y++)
                {
                    for (int x = 0; x < Group.DimX; x++)
                    {
                        Vec each = tile.ReadAt(x, y);
                        bulk += each.Z == label ? each.X : 0;
                        shear += each.Z == label ? each.Y : 0;
                    }
                }
                int at = 2 * ((Threads.GroupIndex * LabelEnergy.Labels) + label);
                sums[at] += bulk;
                sums[at + 1] += shear;
            }
            Group.Barrier();
        }
    }

    // Its two energies, and its label.
    private static Vec OfVoxel(Fields fields, GpuLevel level, VectorField u, MeanStrain strain, long voxel)
    {
        GpuLevel.Locate(voxel, level.X.Cells, level.Y.Cells, out int x, out int y, out int z);
        int x1 = level.X.Wrap(x + 1), y1 = level.Y.Wrap(y + 1), z1 = level.Z.Wrap(z + 1);
        Modes<Vec> modes = Element.ModesOf(
            u.Read(level.At(x, y, z)), u.Read(level.At(x1, y, z)), u.Read(level.At(x, y1, z)), u.Read(level.At(x1, y1, z)),
            u.Read(level.At(x, y, z1)), u.Read(level.At(x1, y, z1)), u.Read(level.At(x, y1, z1)), u.Read(level.At(x1, y1, z1)));
        modes.X += (float)Element.LinearMode * strain.AlongX;
        modes.Y += (float)Element.LinearMode * strain.AlongY;
        modes.Z += (float)Element.LinearMode * strain.AlongZ;
        Element.Energies(modes.U(), modes.V(), modes.W(), out Real perBulk, out Real perShear);
        return new(perBulk.Value, perShear.Value, fields.Labels[voxel]);
    }
}
