using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>
/// A scan in which every voxel is one mineral and some pore. Label 0 is all pore. Each mineral then has <see cref="Levels"/> labels,
/// from a little of it up to the whole voxel.
/// </summary>
/// <param name="Labels">The share of each voxel that carries load.</param>
/// <param name="Solids">For each mineral, the share of the scan that it fills.</param>
/// <param name="Hosts">For each mineral, the share of the scan whose voxels were read as that mineral and pore.</param>
internal sealed record SolidShares(LabelVolume Labels, IReadOnlyList<double> Solids, IReadOnlyList<double> Hosts)
{
    // A voxel that differs from its grain by under the first of these multiples of the scatter is that grain, and beyond the second
    // it counts in full. Noise would otherwise soften every grain, since no voxel can be more than whole.
    // The relief is judged likewise, or noise would pass for ridges and stiffen a microporous patch.
    private const float NoiseEnds = 2, SignalBegins = 4, LeastScatter = 0.002f;

    // Less solid than this is the noise in a pore.
    private const float LeastShare = 0.08f;

    // The volumes count noise and fringes beyond the pure greys, which cancel, up to this much. A dense speck counts for no more.
    private const float Overshoot = 0.25f;

    // On a wall between pore and a bright mineral, the grey changes by more than this share of their contrast from voxel to voxel.
    private const float Steep = 0.17f;

    // Sums are whole numbers, so that they do not depend on how the scan is cut.
    private const float Unit = 1 << 16;

    public int Levels => LevelsFor(Solids.Count);

    /// <summary>For each mineral, the share of solid in its grains: 1, unless its pure grey is brighter than the scan shows them.</summary>
    private float[] Plateaus { get; init; } = [];

    /// <summary>The mineral of a label, from 0, and the share of the voxel that it fills.</summary>
    public (int Mineral, double Share) this[int label] => label > 0 && Math.DivRem(label - 1, Levels) is var (mineral, below)
        ? (mineral, Math.Min((below + 1) * Step(Plateaus[mineral], Levels), 1))
        : (0, 0);

    /// <param name="scan">The greys.</param>
    /// <param name="thresholds">They tell the minerals apart. Class 0 is the pore.</param>
    /// <param name="found">The greys of the classes, as the scan shows them.</param>
    /// <param name="pure">The greys of pure pore and of each pure mineral.</param>
    /// <param name="work">Threads and cancellation.</param>
    public static SolidShares Of(SmoothedGreys scan, IReadOnlyList<double> thresholds, PureGreys found, IReadOnlyList<double> pure, Work work)
    {
        var labels = new LabelVolume(scan.Size) { VoxelSize = scan.VoxelSize };
        int minerals = thresholds.Count;
        float[] Scaled(IEnumerable<double> greys) => [.. greys.Select(grey => (float)scan.Scaled(grey))];
        float[] plateaus =
            [.. Enumerable.Range(1, minerals).Select(k => (float)Math.Clamp((found.Greys[k] - pure[0]) / (pure[k] - pure[0]), LeastShare, 1))];
        var reader = new Reader(scan.Layout, Scaled(thresholds), Scaled(pure), plateaus, (float)(scan.Scaled(found.Scatter) - scan.Scaled(0)));
        long[] sums = scan.Count(2 * minerals, withSquares: false, work, (z, planes, _, counts) => reader.Read(planes, labels.Plane(z), counts));
        double voxels = sums[minerals..].Sum();
        return new(labels, [.. sums[..minerals].Select(sum => sum / voxels / Unit)], [.. sums[minerals..].Select(count => count / voxels)])
        {
            Plateaus = plateaus,
        };
    }

    // Half of the labels are left free, for grain contacts.
    private static int LevelsFor(int minerals) => Math.Min(63, 127 / minerals);

    // Most of the solid lies on the plateau, so the levels are spaced to meet it exactly.
    private static double Step(float plateau, int levels) => plateau / Math.Max(Math.Round(plateau * (double)levels), 1);

    private sealed class Reader(PlaneLayout layout, float[] thresholds, float[] pure, float[] plateaus, float scatter)
    {
        [MethodImpl(Hot.Loop)]
        public void Read(float[][] planes, Span<byte> labels, long[] sums)
        {
            float[] here = planes[SmoothedGreys.Reach];
            int stride = layout.Stride, minerals = thresholds.Length, levels = LevelsFor(minerals);
            float[] perShare = Array.ConvertAll(plateaus, plateau => (float)(1 / Step(plateau, levels)));
            for (int y = 0, voxel = 0; y < layout.Size.Y; y++)
            {
                for (int at = layout.First + (y * stride), end = at + layout.Size.X; at < end; at++, voxel++)
                {
                    var (mineral, isMixed, most) = minerals == 1 ? (0, false, 1 + Overshoot) : Host(planes, at);
                    float perGrey = 1 / (pure[mineral + 1] - pure[0]), plateau = plateaus[mineral];
                    float solid = isMixed ? plateau : float.ClampNative((here[at] - pure[0]) * perGrey, -Overshoot, most);
                    float noise = float.MaxNative(scatter * perGrey, LeastScatter), trust = Trust(MathF.Abs(plateau - solid) / noise);
                    float share = solid < LeastShare ? 0 : trust <= 0 ? plateau : float.Lerp(plateau, Bearing(), trust);

                    int level = share < LeastShare ? 0 : Math.Min((int)((share * perShare[mineral]) + 0.5f), levels);
                    labels[voxel] = (byte)(level == 0 ? 0 : (mineral * levels) + level);
                    sums[mineral] += (int)MathF.Round(solid * Unit);
                    sums[minerals + mineral]++;

                    // The wall of a microporous grain is no stiffer than the grain.
                    float Bearing()
                    {
                        if (solid > plateau)
                            return solid;
                        var (gain, height) = Relief.Of(solid / plateau, planes, at, stride);
                        return float.MinNative(solid + (Trust(height * perGrey / noise) * gain * perGrey), plateau);
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static float Trust(float signal) => float.ClampNative((signal - NoiseEnds) / (SignalBegins - NoiseEnds), 0, 1);

        // A voxel's mineral, whether it lies between two, and the most of it that counts. A wall between pore and a bright mineral passes
        // through the greys of the darker ones, and a grey between those of two minerals is no sign of pore.
        [MethodImpl(Hot.Loop)]
        private (int Mineral, bool IsMixed, float Most) Host(float[][] planes, int at)
        {
            float[] here = planes[2];
            float low = here[at], high = low;
            ReadOnlySpan<float> around =
                [here[at - 2], here[at + 2], here[at - (2 * layout.Stride)], here[at + (2 * layout.Stride)], planes[0][at], planes[4][at]];
            foreach (float grey in around)
                (low, high) = (float.MinNative(low, grey), float.MaxNative(high, grey));
            int own = Class(here[at]), darkest = Class(low), brightest = Class(high);
            if (darkest > 0 && darkest < brightest)
                return (own - 1, true, 1);
            bool onWall = own == 0 || Relief.Gradient(planes, at, layout.Stride) > Steep * (pure[brightest] - pure[0]);
            int mineral = onWall ? Math.Max(brightest, 1) : own;
            return (mineral - 1, false, mineral < brightest ? 1 : 1 + Overshoot);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int Class(float grey)
        {
            int exceeded = 0;
            foreach (float threshold in thresholds)
                exceeded += grey > threshold ? 1 : 0;
            return exceeded;
        }
    }
}
