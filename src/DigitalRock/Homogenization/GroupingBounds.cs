using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Modelling;
using DigitalRock.Physics;

namespace DigitalRock.Homogenization;

/// <summary>
/// From the stiffness of grouped voxels to that of the voxels as they were given. The groups' strain field is compatible, so its energy in the
/// given moduli M is an upper bound. Their stress field is in equilibrium, so its complementary energy gives a lower one. With Mg for a
/// voxel's group, the two weigh the same strains by M and by M − (M − Mg)²/M. They are Voigt's and Reuss's means, each voxel counting as much
/// as it is loaded, and their gap is of second order in the groups' width. The answer is the middle.
/// </summary>
/// <param name="Error">How far that may be from the truth, in the sense of the tolerance; 0 if nothing was grouped.</param>
/// <param name="MissesTolerance">Whether that and the solver's error together are more than was asked for.</param>
internal readonly record struct GroupingBounds(double Error, bool MissesTolerance)
{
    // Beyond this the bounds say too little to be called an answer.
    private const double MostError = 0.1;

    // A modulus under this share of the voxels' mean is that of a rock which has fallen apart, and no error is relative to it.
    private const double Nothing = 1e-5;

    public IEnumerable<string> Warnings => MissesTolerance ? [Words] : [];

    public IEnumerable<string> Notes => Error > 0 && !MissesTolerance ? [Words] : [];

    private string Words => "The voxels have more pairs of moduli than the solver takes, and were solved in 255 groups or fewer. "
        + $"That leaves the stiffness within {Show.Percent(Error, 2)}, which the estimated error includes. "
        + "Fields, phases and the response to pore pressure are those of the groups.";

    /// <summary>Leaves half of the tolerance for the grouping.</summary>
    public static Solution SolveGroups(VoxelMesh mesh, SolverOptions options, IDevice device, Work work) =>
        Homogenizer.Solve(mesh, Tightened(options, 2) with { WithPorePressure = true }, device, work);

    /// <summary>The solution of the given voxels, from that of the model's mesh.</summary>
    public static (Solution, GroupingBounds) Apply(Solution grouped, VoxelModel model, SolverOptions options, IDevice device, Work work)
    {
        if (model is not { Mesh: var mesh, Ungrouped: { } given })
            return (grouped, default);
        var finer = Tightened(options, 10);
        int bytesKept = given.Bulk.Type.Bytes() + given.Shear.Type.Bytes() + (3 * sizeof(float) * (Voigt.Coupled(options.Boundary)[0].Length + 1));
        MemoryLimit.Require("Bounding the error of grouped moduli", Box.Whole(mesh.Size),
            size => (bytesKept * size.Count) + device.BytesNeeded(size, finer.PrecisionOn(device)));
        double[,] shifts = new double[6, 6], gaps = new double[6, 6];
        foreach (int[] coupled in Voigt.Coupled(options.Boundary))
        {
            List<VoxelField> fields = [];
            foreach (double[] strain in coupled.Select(one => Enumerable.Range(0, 6).Select(i => i == one ? 1.0 : 0).ToArray()))
            {
                var nodes = Homogenizer.Displace(mesh, strain, finer, device, work);
                if (!grouped.Converged || !nodes.Converged)
                    return (grouped with { Converged = false, EstimatedError = 1 }, default);
                fields.Add(new(mesh, nodes, strain));
            }
            var planes = new (double Shift, double Gap)[mesh.Size.Z][,];
            work.For(planes.Length, z => planes[z] = OfPlane(z, fields, given));
            foreach (var (a, i) in coupled.Index())
                foreach (var (b, j) in coupled.Index().Take(a + 1))
                {
                    shifts[i, j] = shifts[j, i] = planes.Sum(plane => plane[a, b].Shift) / mesh.Size.Count;
                    gaps[i, j] = gaps[j, i] = planes.Sum(plane => plane[a, b].Gap) / mesh.Size.Count;
                }
        }

        var stiffness = new Stiffness((i, j) => grouped.Stiffness[i, j] + shifts[i, j]);
        double largest = stiffness.ToRows().Max(row => row.Max()), nothing = Nothing * Bounds.Voigt(model.Composition.Constituents).PWaveGpa;
        var widths = new Stiffness((i, j) => gaps[i, j]);
        double gap = Modulus.Both.Select(modulus => modulus.Of(widths.Voigt) / Math.Max(modulus.Of(stiffness.Voigt), nothing))
            .Append(widths.ToRows().Max(row => row.Max()) / Math.Max(largest, nothing)).Max();

        // The fields are not quite in equilibrium, and that residual may line up with the one that the grouping leaves.
        double error = (gap / 2) + (2 * Math.Sqrt(gap * finer.Tolerance)), total = grouped.EstimatedError + error;
        return error <= MostError
            ? (grouped with { Stiffness = stiffness, EstimatedError = total }, new(error, total > options.Tolerance))
            : throw new InputException("The moduli that carry this rock's load range too widely for the solver's 255 materials: "
                + $"its stiffness could be off by {Show.Percent(error, 2)}.\nNarrow their range, or solve a part with --crop.");
    }

    // Never so far that the solve would need a wider number than it has.
    private static SolverOptions Tightened(SolverOptions options, int times) =>
        options with { Tolerance = Math.Max(options.Tolerance / times, Math.Min(options.Tolerance, SolverOptions.TightestInFloat32)) };

    // For each pair of fields, the sums of the bounds' middle less the groups' energy, and of their gap.
    private static (double Shift, double Gap)[,] OfPlane(int z, List<VoxelField> fields, ModuliMap given)
    {
        var mesh = fields[0].Mesh;
        var sums = new (double Shift, double Gap)[fields.Count, fields.Count];
        var strains = new VoxelStrain[fields.Count];
        static double Gap(double modulus, double group) => modulus > 0 ? (modulus - group) * (modulus - group) / modulus : 0;
        for (int y = 0; y < mesh.Size.Y; y++)
        {
            var (bulk, shear) = given.Row(y, z);
            for (int x = 0; x < bulk.Length; x++)
            {
                if (bulk[x] == 0)
                    continue;
                var group = mesh.Material(mesh.Labels[x, y, z]);
                double bulkGap = Gap(bulk[x], group.BulkGpa), shearGap = Gap(shear[x], group.ShearGpa);
                double bulkShift = bulk[x] - group.BulkGpa - (bulkGap / 2), shearShift = shear[x] - group.ShearGpa - (shearGap / 2);
                for (int a = 0; a < strains.Length; a++)
                {
                    strains[a] = fields[a].Within(x, y, z);
                    for (int b = 0; b <= a; b++)
                    {
                        var (perBulk, perShear) = strains[a].Product(strains[b]);
                        sums[a, b].Shift += (bulkShift * perBulk) + (shearShift * perShear);
                        sums[a, b].Gap += (bulkGap * perBulk) + (shearGap * perShear);
                    }
                }
            }
        }
        return sums;
    }
}
