using DigitalRock.Charts;
using DigitalRock.Imaging;

namespace DigitalRock.Benchmarks;

/// <summary>The manual's picture of the law: what one voxel bears as a wall moves through it, a slit closes in it, and a neck grows in it.</summary>
internal static class LawPlot
{
    private const int Bin = 8, Side = 25, Middle = Side / 2;

    // Whether a point is solid, from its place about the voxel's centre and a size from 0 to 1. Lengths are in the scan's voxels.
    private static readonly (string Name, Func<double, double, double, bool> IsSolid)[] Shapes =
    [
        ("On a wall", (along, _, size) => along < 5 * (size - 0.5)),
        ("Across a slit", (along, _, size) => Math.Abs(along) > 2 * size),
        ("In a neck between grains", (along, across, size) => double.Hypot(Math.Abs(along) - 7.6 - (2 * size), across) < 8),
    ];

    public static Chart Of(BearingLaw law)
    {
        // The law is told that these lie in an ordinary scan of a sandstone.
        var work = Work.Default;
        var sandstone = new Scanner(3).Scan(Synthetic.Grains(new(150, 150, 150), 0.2, 36, 1, work), 1, work);
        var reading = GreyReading.Of(Slab.Whole(sandstone), 0, work).Reading;
        var ends = new GreyEnds([Scanner.PoreGrey], [Scanner.PoreGrey + Scanner.Contrast], 0);

        (double Solid, double Bearing) Voxel(Func<double, double, double, bool> isSolid, double size)
        {
            static double Place(int fine) => ((fine + 0.5) / Bin) - Middle - 0.5;
            var rock = LabelVolume.From(new(Bin * Side, Bin * Side, Bin * Side),
                (x, y, z) => isSolid(Place(x), double.Hypot(Place(y), Place(z)), size) ? 1 : 0);
            var shares = SolidShares.Of(new(Slab.Whole(new Scanner(Bin, Noise: 0).Scan(rock, 1, work)), reading), ends, work);
            var steps = law.Apply(shares, ShapeMeasures.Of(reading.Phases, ends.Contrast), [0], 127, work);
            return (shares.Shares.Volume.Plane<float>(Middle)[(Middle * Side) + Middle], BearingLaw.Bearing(steps[Middle, Middle, Middle], 127));
        }

        return new("law", "The law for partial volumes", "Share of solid in the voxel", "Share that bears load",
        [
            .. from shape in Shapes
               let voxels = Enumerable.Range(0, 41).Select(i => Voxel(shape.IsSolid, i / 40.0)).ToArray()
               select Series.Line(shape.Name, voxels.Select(voxel => voxel.Solid), voxels.Select(voxel => voxel.Bearing)),
        ]);
    }
}
