using DigitalRock.Imaging;
using DigitalRock.Materials;
using DigitalRock.Physics;
using static System.FormattableString;

namespace DigitalRock.Modelling;

/// <summary>A rock that is given as the K and G of each voxel, in GPa.</summary>
internal sealed record ModuliMap(Volume Bulk, Volume Shear)
{
    private const float StiffestGpa = 1000;
    private const double DensestGCm3 = 25;

    public GridSize Size => Bulk.Size;

    public static InputException OnOtherGrids(GridSize bulk, GridSize shear) =>
        new($"K is given on {bulk} voxels, and G on {shear}. Give both on the same grid.");

    /// <summary>The moduli of a row of voxels.</summary>
    public (float[] Bulk, float[] Shear) Row(int y, int z)
    {
        float[] bulk = new float[Size.X], shear = new float[Size.X];
        GreyRows.Read(Bulk, y, z, bulk);
        GreyRows.Read(Shear, y, z, shear);
        return (bulk, shear);
    }

    /// <summary>Each pair of moduli gets a label. If there are too many for that, near ones share theirs.</summary>
    public VoxelModel ToModel(double? densityGCm3, Work work)
    {
        if (Shear.Size != Size)
            throw OnOtherGrids(Size, Shear.Size);
        if (densityGCm3 is not (null or (> 0 and <= DensestGCm3)))
            throw new InputException(Invariant($"A bulk density is positive and in g/cm³, such as 2.2; not {densityGCm3}."));
        var groups = ModuliGroups.Of(this, CheckedLargest(work), work);
        long[] counts = groups.Labels.Counts();

        // The solver needs no density, so one that is given is shared out as the usual ones are.
        static double Usual(Moduli moduli) => Material.Parse(Invariant($"K={moduli.BulkGpa},G={moduli.ShearGpa}")).DensityGCm3;
        double scale = densityGCm3 * Size.Count / groups.Moduli.Index().Sum(group => counts[group.Index + 1] * Usual(group.Item)) ?? 1;
        var materials = groups.Moduli.Select(each => Material.From(each.BulkGpa, each.ShearGpa, Show.Rounded(scale * Usual(each), 9)));
        var phases = new PhaseTable(LabelMaterials.AfterPore(materials), counts);
        return new(phases.Mesh(groups.Labels), phases)
        {
            Ungrouped = groups.AreExact ? null : this,
            IsFromModuli = true,
            Warnings = [.. Bulk.Warnings.Union(Shear.Warnings)],
            Notes =
            [
                "Every voxel that resists shear is taken for solid without pores, in the porosity and in the response to pore pressure.",
                .. densityGCm3 is null ? ["The velocities assume that it is as dense as quartz. Give another --bulk-density."] : (string[])[],
            ],
        };
    }

    // The largest modulus, once every voxel is known to hold a material.
    private float CheckedLargest(Work work)
    {
        float largest = 0;
        for (int z = 0; z < Size.Z; z++)
        {
            work.Report("moduli", (double)z / Size.Z);
            for (int y = 0; y < Size.Y; y++)
            {
                var (bulk, shear) = Row(y, z);
                for (int x = 0; x < Size.X; x++)
                {
                    if (Fault(bulk[x], shear[x]) is { } fault)
                        throw new InputException(Invariant($"The voxel at x = {x}, y = {y}, z = {z} has K = {bulk[x]} and G = {shear[x]}. {fault}"));
                    largest = Math.Max(largest, Math.Max(bulk[x], shear[x]));
                }
            }
        }
        return largest > 0 ? largest : throw new InputException("Every voxel has K = G = 0, so there is no rock to solve. Check both volumes.");
    }

    private static string? Fault(float bulk, float shear) => (bulk, shear) switch
    {
        ( > StiffestGpa, _) or (_, > StiffestGpa) => "That is too stiff for GPa: divide Pa by 1e9, or MPa by 1000.",
        (0, > 0) => "What resists shear needs a positive K. A pore has K = G = 0.",
        ( >= 0, >= 0) => null,
        _ => "Moduli are finite and not negative. A pore has K = G = 0.",
    };
}
