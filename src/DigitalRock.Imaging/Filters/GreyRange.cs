using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>The least and greatest values of a scan, NaN aside, and whether all are whole numbers.</summary>
internal readonly record struct GreyRange(float Min, float Max, bool Whole)
{
    /// <summary>True when the scan holds nothing but NaN.</summary>
    public bool IsEmpty => Min > Max;

    public bool IsConstant => Min == Max;

    public static GreyRange Of(Slab slab, Work work)
    {
        // Three maxima, so that one call merges them: of −value, of value, and of 1 for a fraction.
        static float[] Start() => [float.NegativeInfinity, float.NegativeInfinity, 0];
        var parts = slab.Fold(work, Start, [MethodImpl(Hot.Loop)] (row, _, most) =>
        {
            Vector<float> min = new(-most[0]), max = new(most[1]);
            var fractions = Vector<int>.Zero;
            for (int x = 0; x < row.Length; x += x + Vector<float>.Count <= row.Length ? Vector<float>.Count : 1)
            {
                var greys = x + Vector<float>.Count <= row.Length ? row.At(x) : new(row[x]);
                min = Vector.ConditionalSelect(Vector.LessThan(greys, min), greys, min);
                max = Vector.ConditionalSelect(Vector.GreaterThan(greys, max), greys, max);
                fractions |= Vector.GreaterThan(greys, Vector.Floor(greys));
            }
            for (int lane = 0; lane < Vector<float>.Count; lane++)
                (most[0], most[1]) = (float.MaxNative(most[0], -min[lane]), float.MaxNative(most[1], max[lane]));
            most[2] = fractions == Vector<int>.Zero ? most[2] : 1;
        });
        double[] most = [.. Start().Select((start, i) => parts.Select(part => part[i]).Append(start).Max())];
        slab.Ranks?.Max(most);
        return new GreyRange((float)-most[0], (float)most[1], most[2] <= 0);
    }
}
