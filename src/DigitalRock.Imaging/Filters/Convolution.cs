using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>A symmetric kernel applied along z, y and x in turn.</summary>
internal static class Convolution
{
    /// <summary>The stream under a Gaussian that is cut off beyond <paramref name="radius"/>.</summary>
    public static PlaneStream Blurred(this PlaneStream source, double sigma, int radius)
    {
        double[] bell = [1, .. Enumerable.Range(1, radius).Select(k => Math.Exp(-0.5 * k * k / (sigma * sigma)))];
        double total = (2 * bell.Sum()) - 1;
        return Of(source, [.. bell.Select(weight => (float)(weight / total))]);
    }

    /// <summary>The stream of <paramref name="source"/> convolved with weights that run from the centre outwards.</summary>
    public static PlaneStream Of(PlaneStream source, float[] weights)
    {
        var layout = source.Layout;
        int radius = weights.Length - 1;
        source.Keep(radius);
        float[] alongY = layout.NewPlane();
        return new PlaneStream(layout, (z, output) =>
        {
            Across(source.Around(z, radius), weights, output, layout.PaddedEnd);
            Along(output, layout.Stride, weights, alongY, layout.First - radius, layout.End + radius);
            Along(alongY, 1, weights, output, layout.First, layout.End);
        });
    }

    [MethodImpl(Hot.Loop)]
    private static void Across(float[][] planes, float[] weights, float[] output, int end)
    {
        int centre = weights.Length - 1;
        for (int i = 0; i < end; i += PlaneLayout.Lanes)
        {
            var sum = weights[0] * planes[centre].At(i);
            for (int k = 1; k < weights.Length; k++)
                sum += weights[k] * (planes[centre - k].At(i) + planes[centre + k].At(i));
            sum.CopyTo(output, i);
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void Along(float[] input, int step, float[] weights, float[] output, int first, int end)
    {
        for (int i = first; i < end; i += PlaneLayout.Lanes)
        {
            var sum = weights[0] * input.At(i);
            for (int k = 1; k < weights.Length; k++)
                sum += weights[k] * (input.At(i - (k * step)) + input.At(i + (k * step)));
            sum.CopyTo(output, i);
        }
    }
}
