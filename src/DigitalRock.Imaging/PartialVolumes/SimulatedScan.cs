namespace DigitalRock.Imaging;

/// <summary>A scan of a rock whose moduli are known, since the rock is a finer labelled volume.</summary>
internal static class SimulatedScan
{
    /// <summary>The 16-bit grey of label 0, and how much brighter each further label is.</summary>
    public const int PoreGrey = 10_000, Contrast = 10_000;

    /// <summary>The standard deviation of the scanner's blur, in its own voxels.</summary>
    private const double Blur = 0.6;

    /// <summary>Blurs the labels, takes the mean of each cube of <paramref name="bin"/>³, and adds noise as a share of the contrast.</summary>
    public static Volume Of(LabelVolume rock, int bin, double noise, int seed, Work work)
    {
        var sharp = new Volume(rock.Size, SampleType.U8);
        for (int z = 0; z < rock.Size.Z; z++)
            rock.Plane(z).CopyTo(sharp.Plane<byte>(z));
        var blurred = new GaussianFilter(Blur * bin).Apply(Slab.Whole(sharp), 0, work with { Progress = null });
        var means = Slab.Whole(blurred).Bin(bin, labels: false, work).Volume;

        var (scan, random) = (new Volume(means.Size, SampleType.U16), new Random(seed));
        for (int z = 0; z < scan.Size.Z; z++)
        {
            var shares = means.Plane<float>(z);
            for (int i = 0; i < shares.Length; i++)
                scan.Plane<ushort>(z)[i] = ushort.CreateSaturating(Math.Round(PoreGrey + (Contrast * (shares[i] + (noise * random.NextGaussian())))));
        }
        return scan;
    }
}
