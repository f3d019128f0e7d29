using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Benchmarks;

/// <summary>The rocks that the law for partial volumes is fitted to, and those that judge it.</summary>
/// <param name="data">The folder of the public scans.</param>
/// <param name="cache">Keeps each rock with its truth, which takes a solve of eight times the voxels.</param>
internal sealed class RockLibrary(string data, string cache)
{
    private const int TrainingRocks = 240, Foams = 20, Cavities = 12, TrainingSide = 96, JudgingSide = 144;

    private static readonly Work OneThread = new() { Threads = 1 };

    private static readonly string[] Kinds =
        ["berea", "bentheimer", "pack", "rescaled", "crystals", "voids", "berea", "bentheimer", "ooids", "blobs", "rescaled", "smooth"];

    private static readonly string[][] Minerals = [["quartz"], ["calcite"], ["quartz"], ["dolomite"], ["quartz"], ["calcite"], ["quartz", "calcite"]];

    private readonly Lazy<LabelVolume> berea = Labels(data, "berea.zip"), bentheimer = Labels(data, "bentheimer_labels_512x512x512.raw.gz");

    /// <summary>Seeded rocks and crops of Berea and of Stanford's Bentheimer. One in two has gaps, a fracture or micropores too.</summary>
    public KnownRock[] Training() => All(TrainingRocks + Foams + Cavities, seed =>
    {
        if (seed >= TrainingRocks + Foams)
            return Cavity(new Random(seed), Minerals[seed % 2][0]);
        var (kind, minerals, random) = (seed < TrainingRocks ? Kinds[seed % Kinds.Length] : "foam", Minerals[seed % Minerals.Length], new Random(seed));
        var shapes = new RockShapes(TrainingSide, random, OneThread);
        return KnownRock.Cached(cache, $"{kind}-{seed}", minerals, () =>
        {
            var rock = Shape(kind, shapes, random.Next(2) == 0 ? berea.Value : bentheimer.Value);
            rock = random.Next(kind switch { "foam" => int.MaxValue, "voids" or "crystals" => 24, _ => 12 }) switch
            {
                0 or 1 or 2 => shapes.WithMicropores(rock, shapes.Between(0.1, 0.6), shapes.Between(0.12, 0.45), shapes.Between(0.5, 1.4)),
                3 or 4 => shapes.WithOpenContacts(rock, shapes.Between(0.15, 0.7)),
                5 => shapes.WithFracture(rock, shapes.Between(1, 4), Math.Min(shapes.Between(0.6, 1.3), 0.9999)),
                _ => rock,
            };
            return minerals.Length > 1 ? shapes.WithSecondMineral(rock, shapes.Between(0.15, 0.5)) : rock;
        }, OneThread);
    });

    /// <summary>Larger rocks that set nothing: crops of other scans, and packs, carbonates and voids from other seeds.</summary>
    /// <param name="others">Further segmented scans, with pore 0.</param>
    public KnownRock[] Judging(IEnumerable<string> others)
    {
        var (fine, cement) = (Labels(data, "bentheimer_fine_240x240x240.raw.gz"), Path.Combine(data, "cement_128x128x128.tif"));
        (string Kind, string Mineral, Func<RockShapes, LabelVolume> Make)[] recipes =
        [
            ("sandstone-finer-bentheimer", "quartz", shapes => shapes.CropOf(fine.Value, JudgingSide)),
            ("sandstone-tight-pack", "quartz", shapes => shapes.Pack(shapes.Between(0.07, 0.14), shapes.Between(28, 44))),
            ("sandstone-pack", "quartz", shapes => shapes.Pack(shapes.Between(0.17, 0.27), shapes.Between(28, 44))),
            ("carbonate-microporous", "calcite", shapes => shapes.WithMicropores(shapes.CropOf(fine.Value, JudgingSide), 1 / 3.0, 0.3, 0.8)),
            ("carbonate-ooids", "calcite", shapes => shapes.Spheres(18, 1.3, shapes.Between(0.78, 0.88), 0.9, label: 1)),
            ("carbonate-vuggy", "dolomite", shapes => shapes.Blobs(shapes.Between(3, 5), shapes.Between(0.1, 0.25))),
            ("voids-spheres", "calcite", shapes => shapes.Spheres(shapes.Between(5, 9), 1.6, 0.15, 0.1, label: 0)),
            .. from path in others
               let scan = Labels("", path)
               select ($"scanned-{Path.GetFileNameWithoutExtension(path)}", "calcite",
                   (Func<RockShapes, LabelVolume>)(shapes => shapes.CropOf(scan.Value, JudgingSide))),
        ];
        return
        [
            .. All(2 * recipes.Length, i => KnownRock.Cached(cache, $"{recipes[i / 2].Kind}-{(i % 2) + 1}", [recipes[i / 2].Mineral],
                () => recipes[i / 2].Make(new RockShapes(JudgingSide, new Random(10_000 + i), OneThread)), OneThread)),
            KnownRock.Cached(cache, "voids-cement", ["calcite"],
                () => ScanStages.Read(cement, new() { Crop = "0:120,0:120,0:120" }).Filter().Segment(ThresholdRule.ByOtsu()).Labels, Work.Default),
        ];
    }

    // A wide, smooth pore, whose truth is theory's: the others all have the staircase of their voxels.
    private static KnownRock Cavity(Random random, string mineral)
    {
        var labels = Synthetic.Cavity(GridSize.Cube(TrainingSide), 11 + (9 * random.NextDouble()));
        double porosity = (double)labels.Counts()[0] / labels.Size.Count;
        var exact = Bounds.HashinShtrikmanUpper(new(porosity, default), new(1 - porosity, Material.Parse(mineral).Moduli));
        return new("cavity", labels, [mineral], [.. Homogenizer.Strains.Select(strain => KnownRock.Energy(Stiffness.Isotropic(exact), strain))]);
    }

    private static Lazy<LabelVolume> Labels(string folder, string name) => new(() => Trial.Of(Path.Combine(folder, name)).Mesh.Labels);

    private static KnownRock[] All(int count, Func<int, KnownRock> make)
    {
        var rocks = new KnownRock[count];
        Work.Default.For(count, i => rocks[i] = make(i));
        return rocks;
    }

    private LabelVolume Shape(string kind, RockShapes shapes, LabelVolume either) => kind switch
    {
        "berea" => shapes.CropOf(berea.Value, TrainingSide),
        "bentheimer" => shapes.CropOf(bentheimer.Value, TrainingSide),
        "rescaled" => shapes.Rescaled(either, shapes.Between(0.6, 1.6), shapes.Between(0.3, 1.35)),
        "smooth" => shapes.Rescaled(either, shapes.Between(1.8, 4), shapes.Between(0.7, 1.1)),
        "pack" => shapes.Pack(shapes.Between(0.04, 0.36), shapes.Between(18, 50)),
        "crystals" => shapes.WithCrystalGaps(
            shapes.Blobs(shapes.Between(3, 6), shapes.Between(0.02, 0.14)), shapes.Between(20, 45), shapes.Between(1.2, 2.5),
            shapes.Between(0.15, 0.55)),
        "voids" => shapes.Spheres(
            Math.Exp(shapes.Between(0.6, 2.7)), shapes.Between(1.1, 2.2), shapes.Between(0.03, 0.28), shapes.Between(0, 0.5), label: 0),
        "foam" => shapes.Spheres(shapes.Between(2, 4.5), shapes.Between(1, 2.2), shapes.Between(0.08, 0.24), shapes.Between(-0.8, 0.2), label: 0),
        "ooids" => shapes.Spheres(shapes.Between(11, 30), shapes.Between(1.1, 1.5), shapes.Between(0.7, 0.92), shapes.Between(0.6, 1), label: 1),
        _ => shapes.Blobs(shapes.Between(2, 6), shapes.Between(0.05, 0.35)),
    };
}
