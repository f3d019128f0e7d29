using System.Numerics;

namespace DigitalRock.Imaging.Tests;

/// <summary>Rows are read in whole vectors and a remainder, so each length up to several vectors is tried.</summary>
public class GreyRowTests
{
    [Fact]
    public void A_row_of_any_type_and_length_is_read_as_its_numbers_with_their_range()
    {
        Check<byte>([0, 255, 128, 7]);
        Check<ushort>([0, 65535, 32768, 300]);
        Check<short>([-32768, 32767, -1, 300]);
        Check<int>([-70000, 70000, 3]);
        Check<float>([-2, 3, 4, 5, 0.5f, float.NaN, float.NegativeInfinity, float.MaxValue]);
    }

    private static void Check<T>(T[] values) where T : unmanaged, INumber<T>
    {
        var random = new Random(1);
        for (int length = 1; length < 70; length++)
        {
            T[] samples = [.. random.GetItems(values, (2 * length) - 1), T.One];
            float[] expected = [.. samples.Select(float.CreateTruncating).Select(grey => Math.Abs(grey) < 1e9 ? grey : float.NaN)];
            var slab = Slab.Whole(Volume.From<T>(samples, new GridSize(length, 2, 1)));

            float[] read = new float[2 * length];
            slab.Read(0, 0, read.AsSpan(0, length));
            slab.Read(1, 0, read.AsSpan(length));

            Assert.Equal(expected, read);
            float[] known = [.. expected.Where(float.IsFinite)];
            Assert.Equal(new GreyRange(known.Min(), known.Max(), known.All(float.IsInteger)), GreyRange.Of(slab, Work.Default));
        }
    }
}
