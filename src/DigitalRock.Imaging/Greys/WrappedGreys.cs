namespace DigitalRock.Imaging;

/// <summary>Air is often near grey 0, so that noise takes half of it below. Cast to an unsigned type, those voxels become the brightest.</summary>
internal static class WrappedGreys
{
    /// <summary>The same bytes as signed greys, if the histogram runs off one end and on at the other, and is empty midway; else null.</summary>
    public static Slab? AsSigned(Slab slab, Histogram histogram)
    {
        if (slab.Volume.Type is not (SampleType.U8 or SampleType.U16))
            return null;
        double end = Math.Pow(256, slab.Volume.Type.Bytes());
        if (histogram.Range.Min > end / 256 || histogram.Range.Max < end * 254 / 256)
            return null;
        double Above(double share) => 1 - histogram.ShareUpTo(share * end);

        // Voxels that were clipped lie on the very last grey, and a bright phase thins out before it.
        double wrapped = Above(0.75), clipped = 1 - histogram.ShareUpTo(end - 2), usual = histogram.Quantile(1 - (wrapped / 2));
        bool isWrapped = wrapped == Above(0.49) && clipped < wrapped / 4 && end - usual < usual - histogram.Quantile(1 - (0.999 * wrapped));
        var type = slab.Volume.Type == SampleType.U8 ? SampleType.I8 : SampleType.I16;
        return isWrapped ? slab with { Volume = new(slab.Volume.Size, type, [.. slab.Volume.Planes]) { VoxelSize = slab.Volume.VoxelSize } } : null;
    }
}
