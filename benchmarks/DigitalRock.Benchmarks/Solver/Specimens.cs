using System.Numerics;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Benchmarks;

/// <summary>Seeded volumes of every kind that the solver meets: crops of two segmented scans, and generated ones.</summary>
internal sealed class Specimens(LabelVolume berea, LabelVolume bentheimer)
{
    public static readonly Moduli Quartz = new(37, 44), Calcite = new(76.8, 32), Clay = new(12, 6), Water = new(2.25, 0);
    private static readonly Moduli SoftClay = new(1.5, 1.4), Pyrite = new(147.4, 132.5);

    public static IReadOnlyList<string> Kinds { get; } =
    [
        "Sandstone", "Calcite", "Clay-filled", "Grain pack", "Foam", "Cracks", "Contacts", "Clay and pyrite", "Grey voxels", "Fluid-filled",
        "Fractured sandstone", "Unit cell", "Loose grains",
    ];

    /// <summary>A volume of one of the <see cref="Kinds"/>, whose sides are from the smallest to a third more.</summary>
    public VoxelMesh Draw(string kind, int smallest, int seed)
    {
        var random = new Random(seed);
        int Side() => random.Next(smallest, (4 * smallest / 3) + 1);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        var size = new GridSize(Side(), Side(), Side());
        LabelVolume scan = random.Next(2) == 0 ? berea : bentheimer;
        var (x, y, z) = (random.Next(scan.Size.X - size.X), random.Next(scan.Size.Y - size.Y), random.Next(scan.Size.Z - size.Z));
        LabelVolume crop = scan.Crop(new Box(x, x + size.X, y, y + size.Y, z, z + size.Z));
        LabelVolume Pack(double porosity) => Synthetic.Grains(size, porosity, Between(10, 26), seed);
        return kind switch
        {
            "Sandstone" => new(crop, [default, Quartz]),
            "Calcite" => new(crop, [default, Calcite]),
            "Clay-filled" => new(crop, [Clay, Quartz]),
            "Fluid-filled" => new(crop, [new Moduli(Between(0.1, 2.8), 0), Quartz]),
            "Fractured sandstone" => new(Cracked(crop, random.Next(1, 3), random), [default, Quartz]),
            "Loose grains" => new(Loosened(crop, random.Next(1, 6), random), [default, Quartz]),
            "Grain pack" => new(Pack(Between(0.05, 0.38)), [default, Quartz]),
            "Foam" => new(Foam(size, Between(0.4, 0.72), Between(1.5, 3), seed), [default, Quartz]),
            "Cracks" => new(Cracked(Pack(Between(0.01, 0.1)), random.Next(1, 40), random), [default, Calcite]),
            "Contacts" => new ContactMesh(new(crop, [default, Quartz]), Work.Default).Softened(Math.Pow(10, Between(-2.5, -0.7))),
            "Clay and pyrite" => new(Pack(Between(0.2, 0.8)), [SoftClay, Pyrite]),
            "Unit cell" => new(Inclusion(size.X, Between(0.15, 0.49), 1 << random.Next(4)), [Scaled(Math.Pow(10, Between(-3, 1))), Quartz]),
            _ => Graded(crop, Between(0.7, 2), Between(0, 0.05), seed),
        };
    }

    /// <summary>Noise, smoothed over σ voxels and cut at a porosity.</summary>
    public static LabelVolume Foam(GridSize size, double porosity, double sigma, int seed)
    {
        var random = new Random(seed);
        var smooth = Slab.Whole(Synthetic.Scan(LabelVolume.From(size, (_, _, _) => random.Next(2)), sigma, noise: 0, seed, SampleType.U16));
        return Thresholds.Apply(smooth, [Thresholds.Matching(Histogram.Of(smooth, Work.Default), porosity)], Work.Default);
    }

    /// <summary>One body in the middle of a cube: an octahedron for a norm of 1, a sphere for 2, and nearly a cube for more.</summary>
    private static LabelVolume Inclusion(int side, double radius, int norm)
    {
        double Term(int i) => Math.Pow(Math.Abs(((i + 0.5) / side) - 0.5) / radius, norm);
        return LabelVolume.From(GridSize.Cube(side), (x, y, z) => Term(x) + Term(y) + Term(z) < 1 ? 1 : 0);
    }

    private static Moduli Scaled(double share) => new(share * Quartz.BulkGpa, share * Quartz.ShearGpa);

    /// <summary>Opens discs of pore, a voxel and a half thick, at random places and angles.</summary>
    private static LabelVolume Cracked(LabelVolume labels, int cracks, Random random)
    {
        GridSize size = labels.Size;
        for (int crack = 0; crack < cracks; crack++)
        {
            var centre = new Vector3(random.Next(size.X), random.Next(size.Y), random.Next(size.Z));
            var normal = Direction(random);
            double radius = size.X * (0.1 + (0.2 * random.NextDouble()));
            for (int z = 0; z < size.Z; z++)
                for (int y = 0; y < size.Y; y++)
                    for (int x = 0; x < size.X; x++)
                        if (new Vector3(x, y, z) - centre is var d && Math.Abs(Vector3.Dot(d, normal)) < 0.75 && d.Length() < radius)
                            labels[x, y, z] = 0;
        }
        return labels;
    }

    /// <summary>Cuts balls free of the rock by a shell of pore, but for one to three bridges about two voxels thick.</summary>
    private static LabelVolume Loosened(LabelVolume labels, int balls, Random random)
    {
        GridSize size = labels.Size;
        for (int ball = 0; ball < balls; ball++)
        {
            var centre = new Vector3(random.Next(size.X), random.Next(size.Y), random.Next(size.Z));
            float radius = size.X * (0.08f + (0.17f * random.NextSingle()));
            Vector3[] bridges = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => radius * Direction(random))];
            for (int z = 0; z < size.Z; z++)
                for (int y = 0; y < size.Y; y++)
                    for (int x = 0; x < size.X; x++)
                        if (new Vector3(x, y, z) - centre is var d && Math.Abs(d.Length() - radius) < 1)
                            labels[x, y, z] = bridges.Any(bridge => (d - bridge).Length() < 1.4) ? (byte)1 : (byte)0;
        }
        return labels;
    }

    private static Vector3 Direction(Random random) =>
        Vector3.Normalize(new((float)random.NextGaussian(), (float)random.NextGaussian(), (float)random.NextGaussian()));

    /// <summary>A blurred and noisy scan whose 256 levels of solid fraction f have quartz's moduli times f³.</summary>
    public static VoxelMesh Graded(LabelVolume labels, double blur, double noise, int seed)
    {
        Volume greys = Synthetic.Scan(labels, blur, noise, seed, SampleType.U16);
        double Fraction(int x, int y, int z) =>
            ((greys.Plane<ushort>(z)[(y * labels.Size.X) + x] / 256.0) - Synthetic.PoreGrey) / (Synthetic.SolidGrey - Synthetic.PoreGrey);
        return new VoxelMesh(
            LabelVolume.From(labels.Size, (x, y, z) => byte.CreateSaturating(Math.Round(255 * Fraction(x, y, z)))),
            [.. Enumerable.Range(0, 256).Select(level => Scaled(Math.Pow(level / 255.0, 3)))]);
    }
}
