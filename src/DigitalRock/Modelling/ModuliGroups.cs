using System.Globalization;
using System.Runtime.InteropServices;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Modelling;

/// <summary>The voxels of a <see cref="ModuliMap"/>, sorted into as many materials as the solver takes.</summary>
/// <param name="Labels">0 for a pore, and otherwise the number of the voxel's group.</param>
/// <param name="Moduli">Those of group 1, 2 and so on, from soft to stiff.</param>
/// <param name="AreExact">Whether every voxel has the moduli of its group.</param>
internal sealed record ModuliGroups(LabelVolume Labels, IReadOnlyList<Moduli> Moduli, bool AreExact)
{
    private const int Most = byte.MaxValue;

    // Before voxels are grouped they are counted in bins under 1% wide: by the exponent of a float and seven bits more.
    private const uint Binned = 0xFFFF0000;

    // Moduli under this share of the largest stand for zero, and would use up the groups. Their effect still counts in the error.
    private const float Token = 1e-6f;

    public static ModuliGroups Of(ModuliMap map, float largestGpa, Work work)
    {
        var key = new BinKey(uint.MaxValue, 0);
        var exact = Count(map, key, Most, work);
        var groups = exact?.Select(bin => new BinGroup([bin]))
            ?? Split(Count(map, key = new(Binned, Token * largestGpa), int.MaxValue, work)!);
        BinGroup[] sorted = [.. groups.OrderBy(group => group.Moduli.PWaveGpa)];
        var labelOf = sorted.Index().SelectMany(group => group.Item.Bins.Select(bin => (bin.Key, (byte)(group.Index + 1)))).ToDictionary();

        var labels = new LabelVolume(map.Size) { VoxelSize = map.Bulk.VoxelSize ?? map.Shear.VoxelSize };
        work.For(map.Size.Z, z =>
        {
            for (int y = 0; y < map.Size.Y; y++)
            {
                var (bulk, shear) = map.Row(y, z);
                for (int x = 0; x < bulk.Length; x++)
                    labels[x, y, z] = labelOf.GetValueOrDefault(key.Of(bulk[x], shear[x]));
            }
        });
        return new(labels, [.. sorted.Select(group => group.Moduli)], exact is not null);
    }

    // Null if there are more bins than the limit. Pores have none.
    private static Bin[]? Count(ModuliMap map, BinKey keys, int limit, Work work)
    {
        Dictionary<(uint, uint), Bin> bins = [];
        for (int z = 0; z < map.Size.Z; z++)
        {
            work.Report("group", (double)z / map.Size.Z);
            for (int y = 0; y < map.Size.Y; y++)
            {
                var (bulk, shear) = map.Row(y, z);
                for (int x = 0; x < bulk.Length; x++)
                {
                    if (keys.Of(bulk[x], shear[x]) is not (0, 0) and var key)
                    {
                        ref var bin = ref CollectionsMarshal.GetValueRefOrAddDefault(bins, key, out _);
                        bin = new(key, bin.Voxels + 1, bin.BulkSum + bulk[x], key.Shear == 0 ? 0 : bin.ShearSum + shear[x]);
                    }
                }
                if (bins.Count > limit)
                    return null;
            }
        }
        return [.. bins.Values];
    }

    // The group with the most error is halved, again and again. Fluids and solids are never in one.
    private static List<BinGroup> Split(Bin[] bins)
    {
        List<BinGroup> groups = [.. bins.GroupBy(bin => bin.ShearSum > 0).Select(kind => new BinGroup([.. kind]))];
        while (groups.Count < Most && groups.MaxBy(group => group.Gap) is { Gap: > 0 } widest)
        {
            groups.Remove(widest);
            groups.AddRange(widest.Halves());
        }
        return groups;
    }

    private readonly record struct BinKey(uint Mask, float ZeroGpa)
    {
        // A solid that fades away must not turn into a fluid because its G gets there first.
        public (uint Bulk, uint Shear) Of(float bulk, float shear) => Math.Max(bulk, shear) <= ZeroGpa ? default
            : (Bits(bulk), shear <= Math.Min(ZeroGpa, bulk / 1000) ? 0 : Bits(shear));

        private uint Bits(float gpa) => BitConverter.SingleToUInt32Bits(gpa) & Mask;
    }

    private readonly record struct Bin((uint, uint) Key, long Voxels, double BulkSum, double ShearSum);

    private sealed record BinGroup(Bin[] Bins)
    {
        private readonly Spread bulk = Spread.Of(Bins, bin => bin.BulkSum / bin.Voxels), shear = Spread.Of(Bins, bin => bin.ShearSum / bin.Voxels);

        public Moduli Moduli => new(AsTyped(bulk.Middle), AsTyped(shear.Middle));

        public double Gap => bulk.Gap + shear.Gap;

        public IEnumerable<BinGroup> Halves() => Bins
            .GroupBy(bin => bulk.Gap > shear.Gap ? bin.BulkSum > bulk.Middle * bin.Voxels : bin.ShearSum > shear.Middle * bin.Voxels)
            .Select(half => new BinGroup([.. half]));

        // The float nearest to 36.6 becomes 36.6 again.
        private static double AsTyped(double gpa) => double.Parse(((float)gpa).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>One modulus of a group: the geometric mean of its Voigt and Reuss means, and the sum of its voxels' relative errors.</summary>
    private readonly record struct Spread(double Middle, double Gap)
    {
        public static Spread Of(Bin[] bins, Func<Bin, double> modulus)
        {
            double voxels = bins.Sum(bin => bin.Voxels);
            double voigt = bins.Sum(bin => bin.Voxels * modulus(bin)) / voxels, reuss = voxels / bins.Sum(bin => bin.Voxels / modulus(bin));
            return voigt > (1 + 1e-9) * reuss ? new(Math.Sqrt(voigt * reuss), voxels * (Math.Sqrt(voigt / reuss) - 1)) : new(voigt, 0);
        }
    }
}
