using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>
/// Slices, or blocks of them, that were saved with a gain and an offset of their own. A fracture or a bed also changes the solid's grey
/// from one slice to the next, but leaves the pores and the noise as they were.
/// </summary>
internal static class SliceScales
{
    // Each slice is looked at in a lattice of at most this many points along x and y.
    private const int Lattice = 48;

    // In a smaller slice the rock itself changes as much from one to the next.
    private const int Smallest = 26;

    /// <summary>What brings the greys to one scale, and how many times that changed; null if it never did.</summary>
    public static (RowCorrection Unify, int Changes)? Find(Slab greys, float darkest, Work work)
    {
        if (greys.Size.X < Smallest || greys.Size.Y < Smallest)
            return null;
        var own = new float[greys.Size.Z][];
        work.For(own.Length, z => own[z] = Look(greys, z, darkest));
        float[][] all = [.. greys.Gather<float>([.. own.SelectMany(values => values)]).Chunk(own[0].Length)];
        var slices = new Slice[all.Length];
        work.For(all.Length, z => slices[z] = new(all[z][0], all[z][1..]));
        bool[] changes = new bool[slices.Length];
        float contrast = slices.Quantile(slice => slice.Middle - slice.Darkest, 0.75);
        work.For(slices.Length - 1, z => changes[z + 1] = Differ(slices[z], slices[z + 1], contrast));
        int count = changes.Count(change => change);
        if (count == 0)
            return null;

        // Where many slices differ, the others only happen to be near their neighbours.
        int[] starts = [.. Enumerable.Range(0, slices.Length).Where(z => z == 0 || changes[z] || 4 * count > slices.Length), slices.Length];
        float usualNoise = slices.Median(slice => slice.Noise);
        var scales = new (float Gain, float Offset)[slices.Length];
        foreach (var (first, end) in starts.Zip(starts[1..]))
        {
            // Noise tells a block's gain, and most points stay in their phase from the slice before, which tells its offset.
            float noise = slices[first..end].Average(slice => slice.Noise), gain = noise * usualNoise > 0 ? usualNoise / noise : 1;
            float offset = first == 0 ? 0 : slices[first - 1].Greys.Zip(slices[first].Greys)
                .Median(pair => (scales[first - 1].Gain * pair.First) + scales[first - 1].Offset - (gain * pair.Second));
            scales.AsSpan(first..end).Fill((gain, offset));
        }
        float usualOffset = scales.Median(scale => scale.Offset);
        void Unify(Span<float> row, int x, int y, int z)
        {
            var (gain, offset) = scales[Math.Clamp(z, 0, scales.Length - 1)];
            foreach (ref float grey in row)
                grey = (gain * grey) + offset - usualOffset;
        }
        return (Unify, count);
    }

    private static bool Differ(Slice one, Slice next, float contrast)
    {
        int points = one.Greys.Length;
        float[] steps = [.. next.Greys.Zip(one.Greys, (after, before) => after - before)];

        // A change of scale moves all points alike, and a layer of small pores moves some far more than others.
        float step = steps.Median(each => each), chance = 1.5f * steps.Scatter(each => each - step);
        if (Math.Abs(step) <= chance + (0.03f * contrast))
            return false;
        if (one.Noise * next.Noise > 0 && Math.Abs(Math.Log(next.Noise / one.Noise)) > 0.05 + (10 / Math.Sqrt(points)))
            return true;
        var pores = Enumerable.Range(0, points).Where(i => one.Greys[i] <= one.Dark && next.Greys[i] <= next.Dark);
        bool HasPores(Slice slice) => slice.Middle - slice.Dark > 0.4f * contrast && slice.Middle - slice.Dark > 2 * slice.Noise;
        return Math.Abs(step) > chance + (0.12f * contrast) && HasPores(one) && HasPores(next) && pores.Median(i => steps[i]) / step > 0.4f;
    }

    // The slice's noise, and then the mean grey of 3 × 3 voxels at each point.
    [MethodImpl(Hot.Loop)]
    private static float[] Look(Slab greys, int z, float darkest)
    {
        var (width, height) = (Math.Min(Lattice, greys.Size.X - 2), Math.Min(Lattice, greys.Size.Y - 2));
        float[] values = new float[1 + (width * height)], twists = new float[width * height];
        float[][] rows = [new float[greys.Size.X], new float[greys.Size.X], new float[greys.Size.X]];
        for (int j = 0, point = 0; j < height; j++)
        {
            for (int k = 0; k < 3; k++)
                GreyRows.Read(greys.Volume, (j * (greys.Size.Y - 2) / height) + k, greys.First + z, rows[k], darkest);
            for (int i = 0; i < width; i++, point++)
            {
                int x = i * (greys.Size.X - 2) / width;
                foreach (float[] row in rows)
                    values[1 + point] += (row[x] + row[x + 1] + row[x + 2]) / 9;

                // A second difference along both axes, which edges hardly show in.
                static float Bend(float[] row, int x) => row[x] - (2 * row[x + 1]) + row[x + 2];
                twists[point] = Math.Abs(Bend(rows[0], x) - (2 * Bend(rows[1], x)) + Bend(rows[2], x)) / 6;
            }
        }
        values[0] = 2 * twists.Sum(twist => twist) / twists.Length;
        return values;
    }

    private sealed record Slice(float Noise, float[] Greys)
    {
        public float Middle { get; } = Greys.Median(grey => grey);

        public float Dark { get; } = Greys.Quantile(grey => grey, 0.06);

        public float Darkest { get; } = Greys.Quantile(grey => grey, 0.005);
    }
}
