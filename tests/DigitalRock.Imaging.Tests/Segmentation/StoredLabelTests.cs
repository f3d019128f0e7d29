using CsCheck;

namespace DigitalRock.Imaging.Tests;

public sealed class StoredLabelTests
{
    // Close together beside one that is far away, and closer than floats can tell.
    private static readonly double[] Values = [-70000, 0, 1, 2, 100000, 16777216, 16777217, int.MaxValue - 1, int.MaxValue];

    [Theory, InlineData("i32"), InlineData("f64")]
    public void Distinct_values_never_merge(string type) => Gen.Select(Gen.Shuffle(Values, 2, Values.Length), Gen.Int).Always(each =>
    {
        var (random, stored) = (new Random(each.Item2), StoredType.Parse(type));
        double[] voxels = [.. Enumerable.Range(0, 60).Select(_ => each.Item1[random.Next(each.Item1.Length)] / (type == "f64" ? 10 : 1))];
        var volume = new Volume(new GridSize(10, 6, 1), stored.Type);
        voxels.SelectMany(stored.Spell).ToArray().CopyTo(volume.Planes[0], 0);

        double[] values = StoredLabels.Values(Histogram.Of(Slab.Whole(volume), Work.Default));
        Assert.Equal(voxels.Distinct().Order(), values);
        Assert.Equal(voxels.Select(value => values.All(StoredLabels.Fits) ? (int)value : Array.IndexOf(values, value)),
            StoredLabels.Read(Slab.Whole(volume), values, Work.Default).Planes[0].Select(label => (int)label));
    }, count: 30);
}
