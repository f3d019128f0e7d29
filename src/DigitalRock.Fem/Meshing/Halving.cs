using DigitalRock.Imaging;

namespace DigitalRock.Fem;

internal static class Halving
{
    /// <summary>What a scanner with voxels twice as large would have made of a mesh, at the same porosity.</summary>
    public static VoxelMesh Halved(this VoxelMesh mesh, LabelSet solid, Work work)
    {
        int depth = mesh.Size.Z / 2, count = mesh.Labels.Ranks?.Count ?? 1;
        if (2 * count > depth)
        {
            throw new InputException($"--subvoxel solves labels again on {depth} planes along z, which {count} ranks cannot share. "
                + $"Start at most {depth / 2}, and give each more --threads.");
        }
        var share = SlabPlanes.Share(new GridAxis(depth, Periodic: true), mesh.Labels.Ranks?.Rank ?? 0, count);
        return VoxelMesh.Of(Coarsening.Halve(mesh.Labels, solid, share.First, share.End, work), mesh.Materials);
    }
}
