using System.Numerics;
using DigitalRock.Imaging;

namespace DigitalRock.Benchmarks;

/// <summary>Seeded pore spaces of the kinds that rocks have. Pore is label 0 and solid 1.</summary>
internal sealed class RockShapes(int side, Random random, Work work)
{
    private readonly GridSize size = GridSize.Cube(side);

    public double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

    /// <summary>A random cube of a segmented scan, as it is.</summary>
    public LabelVolume CropOf(LabelVolume scan, int edge)
    {
        var (x, y, z) = (random.Next(scan.Size.X - edge + 1), random.Next(scan.Size.Y - edge + 1), random.Next(scan.Size.Z - edge + 1));
        return scan.Crop(Box.Whole(GridSize.Cube(edge)).Moved(x, y, z));
    }

    /// <summary>A cube of a scan with its grains enlarged or shrunk, and cemented or dissolved to this share of its porosity.</summary>
    public LabelVolume Rescaled(LabelVolume scan, double zoom, double porosityShare)
    {
        var crop = CropOf(scan, (int)Math.Ceiling(side / zoom));
        var zoomed = LabelVolume.From(size, (x, y, z) => crop[(int)(x / zoom), (int)(y / zoom), (int)(z / zoom)]);
        return Darkest(Blurred(zoomed, Math.Max(0.7 * zoom, 0.7)), Math.Max(porosityShare * zoomed.Counts()[0] / size.Count, 0.005));
    }

    public LabelVolume Pack(double porosity, double grain) => Synthetic.Grains(size, porosity, grain, random.Next(), work);

    /// <summary>Smoothed noise, cut where it leaves this share as label 0.</summary>
    public LabelVolume Blobs(double sigma, double share)
    {
        var white = new LabelVolume(size);
        foreach (byte[] plane in white.Planes)
            random.NextBytes(plane);
        return Darkest(Blurred(white, sigma), share);
    }

    /// <summary>Spheres of assorted sizes that overlap by at most a share of the smaller radius: voids as label 0, or grains as 1.</summary>
    public LabelVolume Spheres(double radius, double spread, double share, double overlap, byte label)
    {
        var rock = LabelVolume.From(size, (_, _, _) => 1 - label);
        List<(Vector3 Centre, float Radius)> placed = [];
        for (long tries = 0, filled = 0; tries < 40_000 && filled < share * size.Count; tries++)
        {
            var (centre, r) = (Point(), (float)(radius * Math.Pow(spread, Between(-1, 1))));
            if (placed.Exists(other => Vector3.Distance(centre, other.Centre) < r + other.Radius - (overlap * Math.Min(r, other.Radius))))
                continue;
            placed.Add((centre, r));
            IEnumerable<int> Span(float middle) => Enumerable.Range(0, side).Where(at => Math.Abs(at - middle) <= r);
            foreach (var (x, y, z) in from z in Span(centre.Z) from y in Span(centre.Y) from x in Span(centre.X) select (x, y, z))
            {
                if (rock[x, y, z] != label && Vector3.Distance(centre, new(x, y, z)) <= r)
                    (rock[x, y, z], filled) = (label, filled + 1);
            }
        }
        return rock;
    }

    /// <summary>The rock cut into crystals, with this share of the faces between them open.</summary>
    public LabelVolume WithCrystalGaps(LabelVolume rock, double crystal, double width, double share)
    {
        Vector3[] seeds = [.. Enumerable.Range(0, (int)Math.Pow(side / crystal, 3) + 2).Select(_ => Point())];
        var open = Blobs(crystal / 5, share);
        return LabelVolume.From(size, (x, y, z) =>
        {
            if (rock[x, y, z] == 0 || open[x, y, z] != 0)
                return rock[x, y, z];
            var (at, near, next) = (new Vector3(x, y, z), (Square: float.MaxValue, At: Vector3.Zero), (Square: float.MaxValue, At: Vector3.Zero));
            foreach (var seed in seeds)
            {
                if (Vector3.DistanceSquared(at, seed) is var square && square < next.Square)
                    (near, next) = square < near.Square ? ((square, seed), near) : (near, (square, seed));
            }
            return next.Square - near.Square < width * Vector3.Distance(near.At, next.At) ? 0 : rock[x, y, z];
        });
    }

    /// <summary>The rock with this share of the contacts between its grains open by one voxel.</summary>
    public LabelVolume WithOpenContacts(LabelVolume rock, double share)
    {
        var (grains, open) = (Watershed.Split(rock, LabelSet.NonZero, work), Blobs(Between(1.5, 5), share));
        bool Meets(int x, int y, int z) =>
            Array.Exists(grains.Grid.Neighbours, next => grains.Numbers[grains.Grid.Index(x, y, z) + next.Offset] > grains[x, y, z]);
        return LabelVolume.From(size, (x, y, z) => rock[x, y, z] != 0 && open[x, y, z] == 0 && Meets(x, y, z) ? 0 : rock[x, y, z]);
    }

    /// <summary>The rock with a wavy fracture through it, of which this share is open.</summary>
    public LabelVolume WithFracture(LabelVolume rock, double width, double share)
    {
        var (open, across, height, length) = (Blobs(6, share), random.Next(3), Between(0, 6), Between(5, 20));
        var (tilt, middle) = (Between(-0.4, 0.4), Between(0.3, 0.7) * side);
        bool Inside(int u, int v, int w) =>
            Math.Abs(w - middle - (tilt * (u - (side / 2))) - (height * Math.Sin(u / length) * Math.Cos((v / length) + middle))) < width / 2;
        return LabelVolume.From(size, (x, y, z) =>
            open[x, y, z] == 0 && (across == 0 ? Inside(y, z, x) : across == 1 ? Inside(z, x, y) : Inside(x, y, z)) ? 0 : rock[x, y, z]);
    }

    /// <summary>The rock with a share of its volume in patches that have lost some of their solid to fine pores.</summary>
    public LabelVolume WithMicropores(LabelVolume rock, double share, double loss, double poreSigma)
    {
        var (patches, pores) = (Blobs(Between(4, 9), share), Blobs(poreSigma, loss));
        return LabelVolume.From(size, (x, y, z) => patches[x, y, z] + pores[x, y, z] == 0 ? 0 : rock[x, y, z]);
    }

    /// <summary>The rock with a share of its solid as label 2.</summary>
    public LabelVolume WithSecondMineral(LabelVolume rock, double share)
    {
        var patches = Blobs(Between(5, 9), share);
        return LabelVolume.From(size, (x, y, z) => rock[x, y, z] * (2 - patches[x, y, z]));
    }

    private Vector3 Point() => side * new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle());

    private Slab Blurred(LabelVolume labels, double sigma) => Slab.Whole(new GaussianFilter(sigma).Apply(Slab.Of(labels), 0, work));

    private LabelVolume Darkest(Slab field, double share) => Thresholds.Apply(field, [Thresholds.Matching(Histogram.Of(field, work), share)], work);
}
