using System.Text.Json.Nodes;
using DigitalRock.Imaging;

namespace DigitalRock.Tests;

/// <summary>What the tests of ranks share.</summary>
internal static class Ranked
{
    /// <summary>A noisy greyscale rock, deeper than a slab with its halo, whose planes divide by neither two nor three.</summary>
    public static string Greys(Scratch scratch)
    {
        var scan = Synthetic.Scan(Synthetic.Grains(new GridSize(18, 15, 55), 0.25, 12, seed: 3), blur: 0.6, noise: 0.08, seed: 4);
        return scratch.Raw(scan.Size, (x, y, z) => scan.Plane<byte>(z)[(y * scan.Size.X) + x], "greys");
    }

    /// <summary>The solver sums in another order, so its numbers may differ by rounding. All else is the same.</summary>
    public static void AssertAgree(UpscaleResult single, UpscaleResult shared, int ranks)
    {
        Assert.Equal(ranks, shared.Ranks);
        Assert.All(single.Iterations.Zip(shared.Iterations), pair => Assert.InRange(pair.First - pair.Second, -1, 1));
        var (one, many) = (single.StiffnessGpa, shared.StiffnessGpa);
        for (int entry = 0; entry < 36; entry++)
            Assert.Equal(one[entry / 6, entry % 6], many[entry / 6, entry % 6], 1e-5 * one[0, 0]);

        JsonNode expected = JsonNode.Parse(single.ToJson()), actual = JsonNode.Parse(shared.ToJson());
        foreach (string key in "size porosity phases segmentation connectivity converged warnings notes input_sha256".Split(' '))
            Assert.Equal(expected[key].ToJsonString(), actual[key].ToJsonString());
    }
}
