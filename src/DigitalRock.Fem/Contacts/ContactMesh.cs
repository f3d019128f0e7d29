using System.Numerics;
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

    // From the least principal stress to the greatest.
    private const int StressSteps = 64;

    private readonly VoxelMesh welded;
    private readonly LabelVolume labels;
    private readonly Dictionary<int, int> grainLabels;
    private readonly int[] spare;
    private readonly List<ContactVoxel>[]? voxels;

    /// <param name="welded">The rock without contacts.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <param name="oriented">Whether to find which way each contact faces, as <see cref="Stressed"/> needs.</param>
    public ContactMesh(VoxelMesh welded, Work work, bool oriented = false)
    {
        this.welded = welded;
        long[] counts = welded.Labels.Counts();
        var solid = welded.Solid();
        int[] used = [.. Enumerable.Range(0, 256).Where(label => counts[label] > 0 && solid.Contains((byte)label))];
        spare = [.. Enumerable.Range(1, 255).Where(label => counts[label] == 0)];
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
        voxels = oriented ? [.. marked.Select(_ => new List<ContactVoxel>())] : null;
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

    /// <summary>Whether a label of <see cref="Softened"/> is that of contacts.</summary>
    public bool IsContact(int label) => grainLabels.ContainsKey(label);

    /// <summary>The mesh whose contacts have this share of their grains' P-wave modulus, and the same or another share of their G.</summary>
    public VoxelMesh Softened(double ratio, double? shearRatio = null) => MeshOf(
        labels,
        label => grainLabels.GetValueOrDefault(label, label),
        (label, change) => grainLabels.TryGetValue(label, out int grain)
            ? Layer(welded.Material(grain, change), ratio, shearRatio ?? ratio)
            : welded.Material(label, change));

    /// <summary>The mesh in which each contact has the shares that go with the normal stress n·σ·n across it.</summary>
    /// <param name="stress">The principal stresses, along x, y and z.</param>
    /// <param name="sharesAt">Those of the P-wave modulus and of G, under a normal stress.</param>
    public VoxelMesh Stressed(IReadOnlyList<double> stress, Func<double, (double Ratio, double ShearRatio)> sharesAt)
    {
        var (least, range) = (stress.Min(), stress.Max() - stress.Min());
        int Step(Vector3 normal)
        {
            var weights = normal == default ? Vector3.One : normal * normal;
            double above = Enumerable.Range(0, 3).Sum(axis => weights[axis] * (stress[axis] - least)) / Vector3.Sum(weights);
            return range > 0 ? (int)Math.Round(StressSteps * above / range) : 0;
        }
        var steps = voxels!.SelectMany(plane => plane).AggregateBy(voxel => voxel.Grains, Vector3.Zero, (sum, voxel) => sum + voxel.Across)
            .ToDictionary(contact => contact.Key, contact => Step(contact.Value));
        ContactKind[] kinds =
        [
            .. from kind in voxels!.SelectMany(plane => plane).CountBy(voxel => (voxel.Label, Step: steps[voxel.Grains]))
               let shares = sharesAt(Math.Min(least + (range * kind.Key.Step / StressSteps), stress.Max()))
               select new ContactKind(kind.Key.Label, kind.Key.Step, kind.Value, shares.Ratio, shares.ShearRatio),
        ];

        var groups = spare.Zip(Alike(kinds)).ToDictionary();
        var labelOf = (from each in groups from kind in each.Value select ((kind.Label, kind.Step), (byte)each.Key)).ToDictionary();
        var stressed = labels.Crop(Box.Whole(labels.Size));
        foreach (var (z, plane) in voxels!.Index())
            plane.ForEach(voxel => stressed.Planes[z][voxel.At] = labelOf[(voxel.Label, steps[voxel.Grains])]);

        Moduli Mean(ContactKind[] alike, Func<Moduli, Moduli> change)
        {
            double count = alike.Sum(kind => (double)kind.Count);
            return alike.Aggregate(default(Moduli), (mean, kind) => mean.Plus(kind.Count / count, ModuliOf(kind, change)));
        }
        return MeshOf(
            stressed,
            label => groups.TryGetValue(label, out var alike) ? alike[0].Label : label,
            (label, change) => groups.TryGetValue(label, out var alike) ? Mean(alike, change) : welded.Material(label, change));
    }

    // Partial voxels and steps of stress make more kinds than there are labels. Those of one mineral with the nearest moduli then share one.
    private IEnumerable<ContactKind[]> Alike(ContactKind[] kinds)
    {
        var moduli = kinds.ToDictionary(kind => kind, kind => ModuliOf(kind, same => same));
        for (double width = 1e-4; ; width *= 1.2)
        {
            double Bin(double modulus) => Math.Round(Math.Log(modulus) / width);
            var bins = kinds.ToLookup(kind => (welded.MineralCompliance(kind.Label), Bin(moduli[kind].PWaveGpa), Bin(moduli[kind].ShearGpa)));
            if (bins.Count <= spare.Length)
                return bins.Select(bin => bin.ToArray());
        }
    }

    private Moduli ModuliOf(ContactKind kind, Func<Moduli, Moduli> change) => Layer(welded.Material(kind.Label, change), kind.Ratio, kind.ShearRatio);

    // A contact swells as its grain does.
    private VoxelMesh MeshOf(LabelVolume marked, Func<int, int> grainOf, Func<int, Func<Moduli, Moduli>, Moduli> recipe) =>
        new(marked, [.. Enumerable.Range(0, 256).Select(label => recipe(label, same => same))])
        {
            Recipe = recipe,
            MineralsGpa = welded.MineralsGpa is { } minerals
                ? [.. Enumerable.Range(0, 256).Select(label => minerals.ElementAtOrDefault(grainOf(label)))]
                : null,
        };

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
                    voxels?[z].Add(new((y * labels.Size.X) + x, labels[x, y, z], (other, numbers[at]), Across(grains, at, other)));
                    labels[x, y, z] = contactLabels[labels[x, y, z]];
                    marked++;
                    break;
                }
        return marked;
    }

    // The steps from a voxel to its neighbours in another grain. Summed over a contact, they lie along its normal.
    private static Vector3 Across(Bodies grains, int at, int other)
    {
        var sum = Vector3.Zero;
        int centre = grains.Grid.Index(0, 0, 0);
        for (int i = 0; i < 27; i++)
        {
            var (x, y, z) = ((i % 3) - 1, (i / 3 % 3) - 1, (i / 9) - 1);
            sum += grains.Numbers[at + grains.Grid.Index(x, y, z) - centre] == other ? new Vector3(x, y, z) : default;
        }
        return sum;
    }

    private readonly record struct ContactVoxel(int At, byte Label, (int, int) Grains, Vector3 Across);

    private readonly record struct ContactKind(byte Label, int Step, int Count, double Ratio, double ShearRatio);
}
