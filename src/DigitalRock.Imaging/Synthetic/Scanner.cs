namespace DigitalRock.Imaging;

/// <summary>A simulated scanner. Its scans are of rocks whose moduli are known, since each rock is a finer labelled volume.</summary>
/// <param name="Bin">How many of the rock's voxels lie along one of the scan's.</param>
/// <param name="Blur">The standard deviation of the blur, in the scan's voxels.</param>
/// <param name="Noise">That of the noise, as a share of the contrast between pore and label 1.</param>
internal sealed record Scanner(int Bin, double Blur = 0.6, double Noise = 0.05)
{
    /// <summary>The 16-bit grey of label 0, and how much brighter label 1 is.</summary>
    public const int PoreGrey = 20_000, Contrast = 10_000;

    /// <summary>How much brighter each further label is than the last, as a share of that contrast.</summary>
    public double MineralStep { get; init; } = 1;

    /// <summary>The width over which the noise of neighbours is alike, as reconstruction makes it; 0 for white noise.</summary>
    public double Speckle { get; init; }

    /// <summary>Phase contrast: how many times its difference from a blur of <see cref="FringeWidth"/> is added to the image.</summary>
    public double Fringe { get; init; }

    public double FringeWidth { get; init; } = 1.3;

    public Volume Scan(LabelVolume rock, int seed, Work work)
    {
        work = work with { Progress = null };
        Slab Blurred(Slab slab, double sigma) => sigma > 0 ? Slab.Whole(new GaussianFilter(sigma).Apply(slab, 0, work)) : slab;
        var sharp = Slab.Of(rock).Changed(work, (row, _, _) =>
        {
            foreach (ref float label in row)
                label = label > 1 ? 1 + ((label - 1) * (float)MineralStep) : label;
        });
        var image = Blurred(sharp, Blur * Bin).Bin(Bin, labels: false, work);
        var (wider, random) = (Blurred(image, Fringe > 0 ? FringeWidth : 0), new Random(seed));
        var speckle = Blurred(image.Changed(work with { Threads = 1 }, (row, _, _) =>
        {
            foreach (ref float deviate in row)
                deviate = (float)random.NextGaussian();
        }), Speckle).Volume;
        double variance = Enumerable.Range(0, image.Size.Z).Average(z => speckle.Plane<float>(z).ToArray().Average(deviate => deviate * deviate));

        var scan = new Volume(image.Size, SampleType.U16);
        work.For(scan.Size.Z, z =>
        {
            Span<float> shares = image.Volume.Plane<float>(z), around = wider.Volume.Plane<float>(z), deviates = speckle.Plane<float>(z);
            var greys = scan.Plane<ushort>(z);
            for (int i = 0; i < greys.Length; i++)
            {
                double seen = shares[i] + (Fringe * (shares[i] - around[i])) + (Noise * deviates[i] / Math.Sqrt(variance));
                greys[i] = ushort.CreateSaturating(Math.Round(PoreGrey + (Contrast * seen)));
            }
        });
        return scan;
    }
}
