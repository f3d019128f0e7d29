using System.Runtime.CompilerServices;
using DigitalRock.Fem;
using DigitalRock.Imaging;

namespace DigitalRock.Anisotropy;

/// <summary>
/// Whether bedding, cracks or flat pores lie oblique to the axes, which the mirrors of mixed boundaries would hide. In a plane of two axes,
/// the voxels' stiffness then changes more often along one diagonal than along the other.
/// </summary>
/// <param name="Skew">The difference between the diagonals over their sum, in the plane where it is greatest: tan θ, for layers tilted by θ.</param>
/// <param name="IsTilted">Whether in some plane that is large enough to matter, and more than chance.</param>
internal sealed record Fabric(double Skew, bool IsTilted)
{
    // That of layers which are tilted by 2.3°.
    private const double LeastSkew = 0.04;

    private const int Side = 4, Blocks = Side * Side * Side, Planes = 3, Stiffest = 1000;

    // Of a larger volume, rows with about so many voxels in all are looked at.
    private const long Sample = 1 << 18;

    /// <summary>The boundary condition where none is asked for. Periodic faces give all 21 entries of the stiffness.</summary>
    internal BoundaryCondition Boundary => IsTilted ? BoundaryCondition.Periodic : BoundaryCondition.Mixed;

    /// <summary>Every rank must call it. The sums are whole numbers, so all ways of sharing a volume agree.</summary>
    public static Fabric Of(VoxelMesh mesh)
    {
        double stiffest = 0;
        for (int label = 0; label < 256; label++)
            stiffest = Math.Max(stiffest, mesh.Material(label).PWaveGpa);
        int[] levels = new int[256];
        for (int label = 0; label < 256 && stiffest > 0; label++)
            levels[label] = (int)(Stiffest * mesh.Material(label).PWaveGpa / stiffest);
        long[] sums = Diagonals(mesh.Labels, levels, mesh.Labels.Ranks.Place(mesh.Labels.Size.Z).First, mesh.Size);
        mesh.Labels.Ranks?.Sum(sums);

        var fabric = new Fabric(0, false);
        for (int plane = 0; plane < Planes; plane++)
        {
            double difference = 0, total = 0, scatter = 0;
            for (int at = 2 * plane; at < sums.Length - 1; at += 2 * Planes)
                (difference, total) = (difference + sums[at] - sums[at + 1], total + sums[at] + sums[at + 1]);
            double skew = difference / Math.Max(total, 1);
            for (int at = 2 * plane; at < sums.Length - 1; at += 2 * Planes)
                scatter += Math.Pow(sums[at] - sums[at + 1] - (skew * (sums[at] + sums[at + 1])), 2);
            double walls = Math.Cbrt(mesh.Size.Count) * total / (2.0 * Stiffest * Stiffest * sums[^1]);
            bool isTilted = Math.Abs(skew) > LeastSkew && Math.Abs(difference) > Significant(walls) * Math.Sqrt(scatter);
            fabric = new(Math.Max(fabric.Skew, Math.Abs(skew)), fabric.IsTilted || isTilted);
        }
        return fabric;
    }

    public IEnumerable<string> Notes(BoundaryCondition boundary) => IsTilted && boundary == BoundaryCondition.Periodic
        ? ["The scan's fabric is tilted against its axes, so it was solved with periodic boundaries, which give the whole tensor. "
            + "Mixed ones would make C15 and its kin zero."]
        : [];

    public IEnumerable<string> Warnings(BoundaryCondition boundary) => IsTilted && boundary == BoundaryCondition.Mixed
        ? ["The scan's fabric is tilted against its axes, and mixed boundaries make C15 and its kin zero, so the anisotropy "
            + "is too weak and its axis wrong. Leave out --bc, or use --bc periodic."]
        : [];

    // In standard errors, from the scatter among blocks. Where a line through the volume meets few walls, one grain fills many blocks,
    // and its own tilt would pass for the rock's.
    private static double Significant(double walls) => 6 + (30 / (walls * walls));

    // For each block and plane, the squared changes along either diagonal; and last, the voxels that were looked at. Ranks' slabs begin
    // on even planes, so pairs of planes do too.
    [MethodImpl(Hot.Loop)]
    private static long[] Diagonals(LabelVolume labels, int[] levels, int firstPlane, GridSize whole)
    {
        long[] sums = new long[(2 * Planes * Blocks) + 1];
        ulong every = (ulong)Math.Max(1, whole.Count / 2 / Sample);
        for (int z = 0; z + 1 < labels.Size.Z; z += 2)
            for (int y = 0; y + 1 < whole.Y; y++)
            {
                // Rows are drawn by a hash, since a stride could fall in step with a lattice.
                ulong hash = (ulong)((((long)firstPlane + z) * whole.Y) + y) * 0x9E3779B97F4A7C15;
                if (((hash ^ (hash >> 29)) * 0xBF58476D1CE4E5B9 >> 32) % every != 0)
                    continue;
                ReadOnlySpan<byte> row = labels.Row(y, z), beside = labels.Row(y + 1, z), above = labels.Row(y, z + 1),
                    far = labels.Row(y + 1, z + 1);
                int block = Side * ((Side * y / whole.Y) + (Side * (Side * (firstPlane + z) / whole.Z)));
                sums[^1] += row.Length - 1;
                for (int x = 0; x + 1 < row.Length; x++)
                {
                    int at = 2 * Planes * (block + (Side * x / whole.X));
                    sums[at] += Change(levels, row[x], far[x]);
                    sums[at + 1] += Change(levels, beside[x], above[x]);
                    sums[at + 2] += Change(levels, row[x], above[x + 1]);
                    sums[at + 3] += Change(levels, row[x + 1], above[x]);
                    sums[at + 4] += Change(levels, row[x], beside[x + 1]);
                    sums[at + 5] += Change(levels, row[x + 1], beside[x]);
                }
            }
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Change(int[] levels, byte from, byte to) => (levels[to] - levels[from]) * (levels[to] - levels[from]);
}
