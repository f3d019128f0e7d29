using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>
/// What the law is told of a voxel: the shares of solid around it at four blurs, by measures that no rotation changes. A wall has a slope,
/// a slit curves up one way, a tube two and a round pore three, and a neck curves both up and down. Each measure is scaled to about ±1.
/// </summary>
internal static class ShapeMeasures
{
    /// <summary>How many are of the voxel, and how many more of the scan as a whole.</summary>
    public const int OfVoxel = 19, OfScan = 7;

    private const int Fine = 2, Middle = 4, Wide = 5;

    /// <summary>
    /// Those of a scan: its noise, voxel by voxel and blurred; how sharp its edges are; its fringes; and how narrow its pores and grains are.
    /// </summary>
    public static float[] Of(GreyPhases phases, float contrast)
    {
        float per = 1 / Math.Abs(contrast);
        return
        [
            (10 * phases.Noise * per) - 1, (40 * phases.Scatter * per) - 1, Math.Clamp((20 * phases.Steepest * per) - 3.5f, -2, 2),
            Math.Min(8 * phases.Fringe * per, 2), Math.Min(8 * phases.PoreSlope, 2), Math.Min((4 * phases.Unevenness) - 1, 2),
            (5 * phases.Mixing()) - 2.5f,
        ];
    }

    /// <summary>Goes through the planes in blocks of <see cref="Network.Block"/> voxels, some of which lie in the margin.</summary>
    /// <param name="shares">The shares of solid.</param>
    /// <param name="ofScan">The measures of the scan.</param>
    /// <param name="work">Threads and cancellation.</param>
    /// <param name="start">Gives a thread its visit, which gets z, a block's place in the plane, and the network's units with the inputs set.</param>
    public static void Visit(Slab shares, float[] ofScan, Work work, Func<PlaneLayout, Action<int, int, Vector<float>[]>> start) =>
        shares.Stream(Fine + Middle + Wide, Wide, 0, work, raw =>
        {
            // The blurs add up to 0.7, 1.5 and 2.7 voxels. Each stream is read ahead by the next, and so keeps more planes than it needs.
            var fine = raw.Keep(Fine + Middle + 1).Blurred(0.7, Fine).Keep(Middle + 2);
            var middle = fine.Blurred(1.33, Middle);
            var wide = middle.Blurred(2.3, Wide);
            var (layout, units, visit) = (raw.Layout, Network.NewUnits(), start(raw.Layout));
            for (int i = 0; i < 2 * OfScan; i++)
                units[(2 * OfVoxel) + i] = new(ofScan[i / 2]);
            return (z, inStream) =>
            {
                float[] widest = wide[inStream];
                float[][] own = raw.Around(inStream, 1), near = fine.Around(inStream, 1), far = middle.Around(inStream, 1);
                for (int at = layout.First; at < layout.End; at += Network.Block)
                {
                    Measure(own, near, far, widest, at, layout.Stride, units);
                    Measure(own, near, far, widest, at + Vector<float>.Count, layout.Stride, units.AsSpan(1));
                    visit(z, at, units);
                }
            };
        });

    // A unit is two vectors, and this writes one of them.
    [MethodImpl(Hot.Loop)]
    private static void Measure(float[][] own, float[][] near, float[][] far, float[] widest, int at, int stride, Span<Vector<float>> units)
    {
        units[0] = (2 * near[1].At(at)) - Vector<float>.One;
        units[2] = 4 * (own[1].At(at) - near[1].At(at));
        units[4] = 6 * (near[1].At(at) - far[1].At(at));
        units[6] = 6 * (far[1].At(at) - widest.At(at));
        Shape(own, at, stride, 3.5f, 2, units[8..]);
        Shape(near, at, stride, 6, 7, units[18..]);
        Shape(far, at, stride, 9, 22, units[28..]);
    }

    // The slope, the three principal curvatures, and the curvature along the slope.
    [MethodImpl(Hot.Loop)]
    private static void Shape(float[][] planes, int at, int stride, float perSlope, float perCurvature, Span<Vector<float>> units)
    {
        float[] below = planes[0], here = planes[1], above = planes[2];
        Vector<float> twice = 2 * here.At(at), left = here.At(at - 1), right = here.At(at + 1), back = here.At(at - stride),
            front = here.At(at + stride);
        Vector<float> x = (right - left) * 0.5f, y = (front - back) * 0.5f, z = (above.At(at) - below.At(at)) * 0.5f;
        Vector<float> xx = right + left - twice, yy = front + back - twice, zz = above.At(at) + below.At(at) - twice;
        var xy = (here.At(at + stride + 1) + here.At(at - stride - 1) - here.At(at + stride - 1) - here.At(at - stride + 1)) * 0.25f;
        var xz = (above.At(at + 1) + below.At(at - 1) - above.At(at - 1) - below.At(at + 1)) * 0.25f;
        var yz = (above.At(at + stride) + below.At(at - stride) - above.At(at - stride) - below.At(at + stride)) * 0.25f;
        var square = (x * x) + (y * y) + (z * z);
        var along = (xx * x * x) + (yy * y * y) + (zz * z * z) + (2 * ((xy * x * y) + (xz * x * z) + (yz * y * z)));

        // The eigenvalues of the Hessian H are m + 2r·cos(θ + 2πk/3), where m is its mean diagonal, r² = |H − m|²/6 and
        // cos 3θ = det(H − m)/(2r³) (Smith 1961). In u = cos(3θ/2), cos θ is a cubic to within 0.0003.
        var mean = (xx + yy + zz) * (1 / 3f);
        (xx, yy, zz) = (xx - mean, yy - mean, zz - mean);
        var radius = Vector.SquareRoot(((xx * xx) + (yy * yy) + (zz * zz) + (2 * ((xy * xy) + (xz * xz) + (yz * yz)))) * (1 / 6f))
            + new Vector<float>(1e-6f);
        var determinant = (xx * yy * zz) + (2 * xy * xz * yz) - (xx * yz * yz) - (yy * xz * xz) - (zz * xy * xy);
        var u = Vector.SquareRoot(
            Vector.ClampNative(new Vector<float>(0.5f) + (determinant / (4 * radius * radius * radius)), default, Vector<float>.One));
        var cos = new Vector<float>(0.5f) + (u * (new Vector<float>(0.5753f) + (u * (new Vector<float>(-0.0963f) + (0.021f * u)))));
        var across = radius * Vector.SquareRoot(3 * Vector.MaxNative(Vector<float>.One - (cos * cos), default));

        units[0] = perSlope * Vector.SquareRoot(square);
        units[2] = perCurvature * (mean + (2 * radius * cos));
        units[4] = perCurvature * (mean - (radius * cos) + across);
        units[6] = perCurvature * (mean - (radius * cos) - across);
        units[8] = perCurvature * along / (square + new Vector<float>(1e-4f));
    }
}
