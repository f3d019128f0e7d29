using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>
/// A small neural network, run on a block of voxels at once. It uses only exactly rounded operations, so its digits do not depend on the
/// width of the vectors.
/// </summary>
internal static class Network
{
    /// <summary>The units of each layer, from the inputs on. Those of the middle layers come in fours.</summary>
    public static readonly int[] Layers = [ShapeMeasures.OfVoxel + ShapeMeasures.OfScan, 32, 20, 1];

    /// <summary>The voxels in a block. Each unit holds two vectors.</summary>
    public static int Block => 2 * Vector<float>.Count;

    public static Vector<float>[] NewUnits() => new Vector<float>[2 * Layers.Sum()];

    /// <summary>Fills the later layers from the first. The last unit, from −1 to 1, is the answer.</summary>
    /// <remarks>The weights are, for each unit of each later layer, its bias and then its weight for each unit of the layer before.</remarks>
    [MethodImpl(Hot.Loop)]
    public static void Run(ReadOnlySpan<float> weights, Span<Vector<float>> units)
    {
        for (int layer = 0; layer + 1 < Layers.Length; layer++)
        {
            int inputs = Layers[layer], outputs = Layers[layer + 1], row = inputs + 1;
            for (int unit = 0; unit < outputs; unit += 4)
                Four(weights[(unit * row)..], outputs > 1 ? row : 0, units[..(2 * inputs)], units[(2 * (inputs + unit))..]);
            weights = weights[(outputs * row)..];
            units = units[(2 * inputs)..];
        }
    }

    /// <summary>Like tanh, but it reaches ±1, at ±2. So a grain is whole and a pore empty, whatever their noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Saturate(Vector<float> sum)
    {
        sum = Vector.ClampNative(sum, new(-2), new(2));
        return sum - (0.25f * sum * Vector.Abs(sum));
    }

    // Eight sums at once keep the processor's multipliers busy.
    [MethodImpl(Hot.Loop)]
    private static unsafe void Four(ReadOnlySpan<float> weights, int row, ReadOnlySpan<Vector<float>> inputs, Span<Vector<float>> outputs)
    {
        fixed (float* first = weights)
        {
            float* w = first;
            Vector<float> a0 = new(w[0]), a1 = a0, b0 = new(w[row]), b1 = b0, c0 = new(w[2 * row]), c1 = c0, d0 = new(w[3 * row]), d1 = d0;
            nint step = row;
            for (int i = 0; i + 1 < inputs.Length; i += 2)
            {
                w++;
                Vector<float> x0 = inputs[i], x1 = inputs[i + 1], a = new(w[0]), b = new(w[step]), c = new(w[2 * step]), d = new(w[3 * step]);
                a0 = Vector.FusedMultiplyAdd(a, x0, a0);
                a1 = Vector.FusedMultiplyAdd(a, x1, a1);
                b0 = Vector.FusedMultiplyAdd(b, x0, b0);
                b1 = Vector.FusedMultiplyAdd(b, x1, b1);
                c0 = Vector.FusedMultiplyAdd(c, x0, c0);
                c1 = Vector.FusedMultiplyAdd(c, x1, c1);
                d0 = Vector.FusedMultiplyAdd(d, x0, d0);
                d1 = Vector.FusedMultiplyAdd(d, x1, d1);
            }
            (outputs[0], outputs[1]) = (Saturate(a0), Saturate(a1));
            if (row == 0)
                return;
            (outputs[2], outputs[3], outputs[4]) = (Saturate(b0), Saturate(b1), Saturate(c0));
            (outputs[5], outputs[6], outputs[7]) = (Saturate(c1), Saturate(d0), Saturate(d1));
        }
    }
}
