using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>The greys between which a voxel's share of solid runs from 0 to 1.</summary>
/// <param name="Pores">That of each kind of pore; nearly always one.</param>
/// <param name="Minerals">That of each solid, rising.</param>
/// <param name="Main">Which solid a voxel is measured against where none is flat nearby.</param>
internal sealed record GreyEnds(float[] Pores, float[] Minerals, int Main)
{
    public float Contrast => Minerals[Main] - Pores[0];
}

/// <summary>
/// A scan read as one mineral and some pore in every voxel. A voxel is measured against the flat solid nearest to it, so an edge between
/// pore and quartz is never taken for clay.
/// </summary>
/// <param name="Shares">Each voxel's share of solid. Noise and fringes take it beyond 0 and 1, and cancel in any sum.</param>
/// <param name="Hosts">Each voxel's mineral, from 0.</param>
/// <param name="Solids">For each mineral, the share of the scan that it fills.</param>
/// <param name="Hosted">For each mineral, the share of the scan whose voxels have it as their host.</param>
internal sealed record SolidShares(Slab Shares, LabelVolume Hosts, double[] Solids, double[] Hosted)
{
    // Flat voxels lie three or more from any edge, and speak for all within this radius.
    private const int Radius = 5, Halo = Survey.BlurRadius + 1 + Radius;
    private const float Sigma = 2, Faint = 1e-4f;

    // How far noise and fringes may take a share.
    private const float Least = -1.5f, Most = 2.5f;

    // Sums are whole numbers, so that they do not depend on how the scan is cut.
    private const float Unit = 1 << 16;

    public static SolidShares Of(LevelledScan scan, GreyEnds ends, Work work)
    {
        var shares = new Volume(scan.Greys.Size, SampleType.F32) { VoxelSize = scan.Greys.Volume.VoxelSize };
        var (hosts, solids, hosted) = HostsOf(scan, ends, work, shares);
        return new(scan.Greys.HeldBy(shares), hosts, solids, hosted);
    }

    /// <summary>All but the shares of single voxels, which go to <paramref name="shares"/> if there is room for them.</summary>
    public static (LabelVolume Hosts, double[] Solids, double[] Hosted) HostsOf(LevelledScan scan, GreyEnds ends, Work work, Volume? shares = null)
    {
        var (greys, minerals, hosts) = (scan.Greys, ends.Minerals.Length, scan.Greys.NewLabels());
        long[] sums = new long[2 * minerals];
        greys.Stream(Halo, Radius, ends.Pores[0], work, raw =>
        {
            var reader = new Reader(raw.Keep(Radius + 1), scan.Reading.Phases, ends);
            float[] unkept = new float[shares is null ? greys.Size.PlaneCount : 0];
            return (z, inStream) =>
            {
                long[] own = reader.Read(inStream, shares is null ? unkept : shares.Plane<float>(z), hosts.Plane(z));
                for (int i = 0; i < own.Length; i++)
                    Interlocked.Add(ref sums[i], own[i]);
            };
        });
        greys.Ranks?.Sum(sums);
        double voxels = sums[minerals..].Sum();
        return (hosts, [.. sums[..minerals].Select(sum => sum / voxels / Unit)], [.. sums[minerals..].Select(sum => sum / voxels)]);
    }

    private sealed class Reader
    {
        private readonly PlaneStream raw, blurred;
        private readonly GreyEnds ends;
        private readonly NearbyPhases? solids, pores;
        private readonly float overshoot, dense;

        public Reader(PlaneStream raw, GreyPhases phases, GreyEnds ends)
        {
            (this.raw, this.ends, blurred, dense) = (raw, ends, Survey.Blurred(raw).Keep(Radius), phases.DenseFrom);
            overshoot = phases.Overshoot;

            // Small grains are not quite flat anywhere, yet far flatter than the edges that pass through their grey.
            float flat = Math.Max(phases.Survey.FlatSpread, Math.Min(2.5f * phases.Survey.FlatSpread, 0.2f * phases.Steepest));
            if (ends.Minerals.Where((grey, i) => grey < dense || i == ends.Main).ToArray() is [_, _, ..] minerals)
                solids = new(blurred, minerals, ends.Minerals[ends.Main], flat, 4 * phases.Scatter);
            if (ends.Pores.Length > 1)
                pores = new(blurred, ends.Pores, ends.Pores[^1], flat, 4 * phases.Scatter);
        }

        [MethodImpl(Hot.Loop)]
        public long[] Read(int z, Span<float> shares, Span<byte> hosts)
        {
            solids?.MoveTo(z);
            pores?.MoveTo(z);
            var (layout, minerals) = (raw.Layout, ends.Minerals);
            float[] greys = raw[z], smooth = minerals.Length > 1 ? blurred[z] : [];
            long[] sums = new long[2 * minerals.Length];
            float perWall = 1 / (0.15f * Math.Abs(ends.Contrast));
            for (int y = 0, voxel = 0; y < layout.Size.Y; y++)
            {
                for (int at = layout.First + (y * layout.Stride), end = at + layout.Size.X; at < end; at++, voxel++)
                {
                    if (solids is null && pores is null
                        && ReadPlain(greys, smooth, at, end - at, shares[voxel..], hosts[voxel..], sums) is var read and > 0)
                    {
                        (at, voxel) = (at + read - 1, voxel + read - 1);
                        continue;
                    }
                    float pore = pores?.At(at).Grey ?? ends.Pores[0], solid = minerals[ends.Main], most = Most;
                    int host = ends.Main;
                    if (solids?.At(at) is var (mean, reach))
                    {
                        // Between two minerals a voxel is a mixture of them, and no pore. Well below both, it lies on a pore's wall.
                        float change = smooth[at] - mean;
                        solid = mean + (float.ClampNative(change, -reach, reach) * float.ClampNative(1 + ((change + reach) * perWall), 0, 1));
                        host = GreyPhases.Nearest(minerals, solid);
                    }

                    // A brighter grain that is too small to be flat is no more than whole, and nor is its halo.
                    if (smooth.Length > 0 && smooth[at] > solid + overshoot)
                        (most, host) = (1, GreyPhases.Nearest(minerals, greys[at] > dense ? greys[at] : float.MinNative(smooth[at], dense)));
                    shares[voxel] = float.ClampNative((greys[at] - pore) / (solid - pore), Least, most);
                    hosts[voxel] = (byte)host;
                    sums[host] += (int)MathF.Round(shares[voxel] * Unit);
                    sums[minerals.Length + host]++;
                }
            }
            return sums;
        }

        // Most scans have one pore and one solid nearly everywhere. This reads whole vectors of such voxels, and returns how many voxels.
        [MethodImpl(Hot.Loop)]
        private int ReadPlain(float[] greys, float[] smooth, int at, int most, Span<float> shares, Span<byte> hosts, long[] sums)
        {
            Vector<float> pore = new(ends.Pores[0]), solid = new(ends.Minerals[ends.Main]), brighter = solid + new Vector<float>(overshoot);
            var (count, sum) = (0, 0L);
            for (; count + Vector<float>.Count <= most; count += Vector<float>.Count)
            {
                if (smooth.Length > 0 && Vector.GreaterThanAny(smooth.At(at + count), brighter))
                    break;
                var share = Vector.ClampNative((greys.At(at + count) - pore) / (solid - pore), new(Least), new(Most));
                share.CopyTo(shares[count..]);
                sum += Vector.Sum(Vector.ConvertToInt32Native(Vector.Round(share * Unit)));
            }
            hosts[..count].Fill((byte)ends.Main);
            (sums[ends.Main], sums[ends.Minerals.Length + ends.Main]) = (sums[ends.Main] + sum, sums[ends.Minerals.Length + ends.Main] + count);
            return count;
        }
    }

    /// <summary>The greys of the flat voxels around each place, weighed by their nearness.</summary>
    private sealed class NearbyPhases
    {
        private readonly PlaneStream[] moments;
        private readonly float usual;
        private float[] weights = [], firsts = [], seconds = [];

        public NearbyPhases(PlaneStream blurred, float[] greys, float usual, float flatSpread, float tolerance)
        {
            (var layout, this.usual) = (blurred.Layout, usual);

            // How far the phase of each flat voxel lies from the usual one; NaN for the other voxels.
            var flat = new PlaneStream(layout, [MethodImpl(Hot.Loop)] (z, plane) =>
            {
                float[] above = blurred[z + 1], here = blurred[z], below = blurred[z - 1];
                for (int at = layout.First, end = layout.End, stride = layout.Stride; at < end; at++)
                {
                    float phase = greys[GreyPhases.Nearest(greys, here[at])];
                    plane[at] = Math.Abs(here[at] - phase) <= tolerance && Survey.SpreadAt(below, here, above, at, stride) <= flatSpread
                        ? phase - usual
                        : float.NaN;
                }
            }).Keep(Radius);
            moments = [.. Enumerable.Range(0, 3).Select(power => new PlaneStream(layout, [MethodImpl(Hot.Loop)] (z, plane) =>
            {
                float[] offsets = flat[z];
                for (int at = layout.First, end = layout.End; at < end; at += PlaneLayout.Lanes)
                {
                    var offset = offsets.At(at);
                    var term = power == 0 ? Vector<float>.One : power == 1 ? offset : offset * offset;
                    Vector.AndNot(term, Vector.IsNaN(offset)).CopyTo(plane, at);
                }
            }).Blurred(Sigma, Radius))];
        }

        public void MoveTo(int z) => (weights, firsts, seconds) = (moments[0][z], moments[1][z], moments[2][z]);

        /// <summary>Their mean, and how far from it they reach: twice their standard deviation.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (float Grey, float Reach) At(int at)
        {
            float share = 1 / (weights[at] + Faint), mean = firsts[at] * share;
            return (usual + mean, 2 * MathF.Sqrt(float.MaxNative((seconds[at] * share) - (mean * mean), 0)));
        }
    }
}
