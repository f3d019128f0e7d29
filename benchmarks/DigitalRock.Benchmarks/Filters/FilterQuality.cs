using DigitalRock.Imaging;
using static System.FormattableString;

namespace DigitalRock.Benchmarks;

/// <summary>
/// How well each filter, at its own strength and with Otsu's threshold, recovers known labels from a noisy scan.
/// </summary>
internal static class FilterQuality
{
    private static readonly Job[] Jobs =
    [
        .. Enum.GetValues<FilterKind>().Select(kind => new Job { Filter = kind }),
        new() { Filter = FilterKind.Gaussian, FilterStrength = 0.7 },
        new() { Filter = FilterKind.Gaussian, FilterStrength = 1 },
    ];

    /// <param name="bentheimer">The greyscale Bentheimer scan, whose authors call grey up to 10000 pore.</param>
    public static void Run(string bentheimer)
    {
        using var scan = Scan.Open(bentheimer);
        var clean = scan.Read(Box.Whole(GridSize.Cube(128)), Work.Default);
        var authors = Thresholds.Apply(Slab.Whole(clean), [10_000], Work.Default);
        Compare("Bentheimer, white noise of 1000", authors, WithNoise(clean, 1000, blur: 0));
        Compare("Bentheimer, noise of 800 blurred by 0.8 voxels", authors, WithNoise(clean, 800, blur: 0.8));

        var grains = Synthetic.Grains(GridSize.Cube(128), 0.1, 16, seed: 1);
        Compare("Fine grains, porosity 0.1, noise 0.25", grains, Synthetic.Scan(grains, 0.5, 0.25, 1, SampleType.U16));
        Throats(1, 6);
        Throats(2, 2);
    }

    private static void Compare(string title, LabelVolume truth, Volume scan) =>
        Table($"{title}: voxels right, error in porosity", scan, labels =>
    {
        double right = truth.Planes.Zip(labels.Planes, (a, b) => a.Zip(b).Count(pair => pair.First == pair.Second)).Sum();
        double excess = labels.Counts()[0] - truth.Counts()[0];
        return Invariant($"{right / truth.Size.Count,8:0.00%}{excess / truth.Size.Count,10:+0.0000;-0.0000}");
    });

    // A wall between two chambers, with a throat in each square of ten voxels. One is open if every slice has pore in it.
    private static void Throats(int width, int height)
    {
        var rock = LabelVolume.From(new GridSize(80, 80, 32), (x, y, z) =>
            z is < 6 or >= 26 || ((x + 6) % 10 < width && (y + 8) % 10 < height) ? 0 : 1);
        Table($"Throats of {width} x {height} voxels, noise 0.2: open of 64", Synthetic.Scan(rock, 0.5, 0.2, 1), labels =>
        {
            bool HasPore(int x, int y, int z) => labels.Crop(new Box(x, x + width, y, y + height, z, z + 1)).Counts()[0] > 0;
            bool IsOpen(int n) => Enumerable.Range(6, 20).All(z => HasPore((n % 8 * 10) + 4, (n / 8 * 10) + 2, z));
            return $"{Enumerable.Range(0, 64).Count(IsOpen),8}";
        });
    }

    private static void Table(string title, Volume scan, Func<LabelVolume, string> score)
    {
        Console.WriteLine(title);
        foreach (var job in Jobs)
        {
            var result = scan.Filter(job.ToFilterOptions()).Segment(job.ToThresholdRule() ?? ThresholdRule.ByOtsu());
            Console.WriteLine(Invariant($"  {job.Filter,-10}{result.Summary.FilterStrength,5}{score(result.Labels)}"));
        }
    }

    private static Volume WithNoise(Volume clean, double sigma, double blur)
    {
        var random = new Random(1);
        var white = new Volume(clean.Size, SampleType.F32);
        for (int z = 0; z < clean.Size.Z; z++)
        {
            foreach (ref float voxel in white.Plane<float>(z))
                voxel = (float)random.NextGaussian();
        }
        var noisy = new GaussianFilter(blur).Apply(Slab.Whole(white), 0, Work.Default);
        double scale = sigma / Histogram.Of(Slab.Whole(noisy), Work.Default).Spread();
        for (int z = 0; z < clean.Size.Z; z++)
        {
            for (int i = 0; i < clean.Size.PlaneCount; i++)
                noisy.Plane<float>(z)[i] = (float)(clean.Plane<ushort>(z)[i] + (scale * noisy.Plane<float>(z)[i]));
        }
        return noisy;
    }
}
