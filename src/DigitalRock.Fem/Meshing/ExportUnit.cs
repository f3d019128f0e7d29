using System.Numerics;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>The unit of length in exported files: micrometres, or voxels where their size is not known.</summary>
internal readonly record struct ExportUnit(string Name, double PerVoxel)
{
    public static ExportUnit Of(LabelVolume labels) =>
        labels.VoxelSize is { } voxel ? new("micrometres", voxel.XUm) : new("voxels", 1);

    public Vector3 Scale(Vector3 voxels) => voxels * (float)PerVoxel;
}
