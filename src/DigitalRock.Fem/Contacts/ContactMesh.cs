using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>
/// A mesh in which grains meet across a layer of contact voxels. Each solid label has a spare label for its contacts.
/// The layer is sealed: no two voxels of different grains share even a corner, unless one of them is a contact.
/// </summary>
internal sealed class ContactMesh
{
    /// <summary>A voxel needs a positive K, and so a G under three quarters of its K + 4G/3.</summary>
    public const double MostShearOverPWave = 0.72;

    private readonly VoxelMesh welded;
    private readonly LabelVolume labels;
    private readonly Dictionary<int, int> grainLabels;

    public ContactMesh(VoxelMesh welded, Work work)
    {
        this.welded = welded;
        long[] counts = welded.Labels.Counts();
        var solid = welded.Solid();
        int[] used = [.. Enumerable.Range(0, 256).Where(label => counts[label] > 0 && solid.Contains((byte)label))];
        int[] spare = [.. Enumerable.Range(1, 255).Where(label => counts[label] == 0)];
        if (spare.Length < used.Length)
            throw new InputException(
                $"Contacts need a spare label for each of the {used.Length} solid phases, and {spare.Length} are left. "
                    + "Segment into fewer phases.");
        grainLabels = spare.Zip(used).ToDictionary();

        work.Report("contacts", 0);
        var grains = Watershed.Split(welded.Labels, solid, work);
        labels = welded.Labels.Crop(Box.Whole(welded.Size));
        byte[] contactLabels = new byte[256];
        foreach (var (contact, grain) in grainLabels)
            contactLabels[grain] = (byte)contact;
        long[] marked = new long[welded.Size.Z];
        work.For(marked.Length, z => marked[z] = Mark(grains, z, contactLabels));
        work.Report("contacts", 1);

        GrainCount = grains.Count;
        ContactFraction = (double)marked.Sum() / welded.Size.Count;
        double Mean(Func<Moduli, double> modulus) =>
            used.Sum(label => counts[label] * modulus(welded.Material(label))) / Math.Max(used.Sum(label => counts[label]), 1);
        Grain = new Moduli(Mean(m => m.BulkGpa), Mean(m => m.ShearGpa));
    }

    public int GrainCount { get; }

    /// <summary>The share of all voxels that are contacts.</summary>
    public double ContactFraction { get; }

    /// <summary>The mean moduli of the solid, by volume.</summary>
    public Moduli Grain { get; }

    /// <summary>The mesh whose contacts have this share of their grains' P-wave modulus, and the same or another share of their G.</summary>
    public VoxelMesh Softened(double ratio, double? shearRatio = null) => new(labels,
    [
        .. Enumerable.Range(0, 256).Select(label =>
            grainLabels.TryGetValue(label, out int grain) ? Layer(welded.Material(grain), ratio, shearRatio ?? ratio) : welded.Material(label)),
    ])
    { MineralsGpa = Minerals(label => grainLabels.GetValueOrDefault(label, label)) };

    // A contact swells as its grain does.
    private double[]? Minerals(Func<int, int> grainOf) =>
        welded.MineralsGpa is { } minerals ? [.. Enumerable.Range(0, 256).Select(label => minerals.ElementAtOrDefault(grainOf(label)))] : null;

    private static Moduli Layer(Moduli grain, double ratio, double shearRatio)
    {
        double shear = Math.Min(shearRatio * grain.ShearGpa, ratio * Math.Max(MostShearOverPWave * grain.PWaveGpa, grain.ShearGpa));
        return new Moduli((ratio * grain.BulkGpa) + (4 * ((ratio * grain.ShearGpa) - shear) / 3), shear);
    }

    // Of two grains that meet, the one with the higher number gives up its outermost voxels.
    private long Mark(Bodies grains, int z, byte[] contactLabels)
    {
        long marked = 0;
        var (grid, numbers) = (grains.Grid, grains.Numbers);
        foreach (int at in grains.Border(z))
            foreach (var (offset, _) in grid.Neighbours)
                if (numbers[at + offset] is var other and not 0 && other < numbers[at])
                {
                    var (y, x) = Math.DivRem(at - grid.Index(0, 0, z), grid.RowStride);
                    labels[x, y, z] = contactLabels[labels[x, y, z]];
                    marked++;
                    break;
                }
        return marked;
    }
}
