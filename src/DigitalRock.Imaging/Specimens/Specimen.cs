namespace DigitalRock.Imaging;

/// <summary>
/// Where the rock is in a scan. All that surrounds a specimen, be it a mask, air, a tube or an end cap, is an even material around a
/// convex body. Such layers are peeled off from the outside in, until rock reaches the boundary all round.
/// </summary>
/// <param name="Box">The largest box that holds only rock. It is empty if the layers leave none.</param>
/// <param name="BlankSlices">The slices that hold no picture. The box lies in the longest stretch between them.</param>
internal sealed record Specimen(Box Box, IReadOnlyList<int> BlankSlices)
{
    private const int MostLayers = 10;

    // In cells. Anything thinner is all blurred edge.
    private const int ThinnestBox = 8;

    /// <summary>Whether any layer lay around the rock.</summary>
    public bool IsSurrounded { get; init; }

    /// <summary>Whether the box's faces hold so much less grain than its middle that some of a holder may be left in it.</summary>
    public bool HasForeignRim { get; init; }

    /// <summary>The median grey of the outermost layer, or else that of the first blank slice.</summary>
    public float OuterGrey { get; init; }

    /// <param name="scan">The scan.</param>
    /// <param name="work">The threads.</param>
    /// <param name="mayBeInverted">Asked, if most of the scan's middle has its lowest value, whether that may be the grains'.</param>
    public static Specimen In(CoarseScan scan, Work work, Func<bool>? mayBeInverted = null)
    {
        int[] blank = scan.BlankSlices(), bounds = [-1, .. blank, scan.Scan.Z];
        var (before, end) = bounds.Zip(bounds.Skip(1)).MaxBy(stretch => stretch.Second - stretch.First);
        var whole = new Specimen(Box.Whole(scan.Scan) with { Z0 = before + 1, Z1 = end }, blank)
        {
            OuterGrey = blank is [var z, ..] ? scan.GreyOf(z) : 0,
        };
        var grid = scan.Cells(before + 1, end);
        float sign = mayBeInverted is not null && IsMostlyDarkest(grid) && mayBeInverted() ? -1 : 1;
        for (int i = 0; sign < 0 && i < grid.Greys.Length; i++)
            grid.Greys[i] = -grid.Greys[i];
        var (core, layers) = Peel(grid, work);
        if (!layers.Where((layer, i) => layer.ProvesSurroundings(layers[..i])).Any() || !IsRock(grid, core, layers, isInverted: sign < 0))
            return whole;

        var (box, surrounded) = (LargestBox.In(core, grid.Size), whole with { IsSurrounded = true, OuterGrey = sign * layers[0].Grey });
        return Enumerable.Range(0, 3).Any(axis => box.Size[axis] < Math.Min(ThinnestBox, grid.Size[axis])) || IsAir(grid, box, layers)
            ? surrounded with { Box = default }
            : surrounded with { Box = grid.Voxels(box), HasForeignRim = RimIsForeign(grid, box) };
    }

    private static bool IsMostlyDarkest(CellGrid grid)
    {
        float[] middle = grid.Size.Count == 0 ? [] : grid.GreysIn(Box.Whole(grid.Size).Middle(0.4));
        Array.Sort(middle);
        return middle is [var least, .., var most] && middle[middle.Length / 10] == least && 2 * middle.Average() < least + most;
    }

    private static (bool[] Core, List<Layer> Layers) Peel(CellGrid grid, Work work)
    {
        List<Layer> layers = [];
        bool[] region = Region.All(grid.Greys.Length), core = region;
        for (int round = 0; round < MostLayers; round++)
        {
            var layer = Layer.Around(grid, region, work);
            if (layer is null or { IsMixed: true } && layers.Count > 0 && WithoutMetal(grid, region) is { } rest)
            {
                region = core = rest;
            }
            else if (layer is not null)
            {
                layers.Add(layer);
                (core, region) = layer.Remove();
            }
            else
            {
                break;
            }
        }
        return (core, layers);
    }

    // The dense parts of a holder need not enclose anything convex. They reach in from outside, and are far larger than a dense grain.
    private static bool[]? WithoutMetal(CellGrid grid, bool[] region)
    {
        if (LargestBox.In(region, grid.Size) is not { Size.Count: > 0 } box)
            return null;
        var (grain, tolerance) = Grain(grid, box, grid.Sample(region));
        bool[] deep = grid.Erode(region, 1);
        double cells = Region.Count(region);
        var parts = grid.Components(grid.Side(region, grain + tolerance, bright: true))
            .FindAll(part => part.Count > Math.Max(0.03 * cells, 1500) && part.Count < 0.4 * cells && part.Exists(i => !deep[i] || grid.IsOnFace(i)));
        return parts.Count == 0 ? null : Region.Both(region, grid.Erode(Region.Not(grid.Union(parts)), 2));
    }

    // The grey of the grains in the middle of a box, and how far another may lie from it: a part of the way to the darkest around.
    private static (float Grey, float Tolerance) Grain(CellGrid grid, Box box, float[] around)
    {
        float[] middle = grid.GreysIn(box.Middle(0.5)), all = [.. around, .. middle];
        Array.Sort(middle);
        Array.Sort(all);
        float grain = middle[middle.Length * 2 / 3];
        return (grain, 0.3f * (grain - all[all.Length / 100]));
    }

    // Nearly all of the inside of an empty tube has the grey of the air outside it.
    private static bool IsAir(CellGrid grid, Box box, List<Layer> layers) => layers.Exists(air => air is { Outline.BodyIsBright: true, Noise: > 0 }
        && air.Grey is var grey && grid.GreysIn(box).Count(cell => Math.Abs(cell - grey) < 2 * air.Noise) > 0.97 * box.Size.Count);

    private static bool RimIsForeign(CellGrid grid, Box box)
    {
        var inner = box.Middle(0.8);
        var (grain, tolerance) = Grain(grid, box, grid.GreysIn(box));
        double Grains(Box part) => grid.GreysIn(part).Count(grey => Math.Abs(grey - grain) <= tolerance);
        return (Grains(box) - Grains(inner)) / (box.Size.Count - inner.Size.Count) < 0.65 * Grains(box.Middle(0.5)) / box.Middle(0.5).Size.Count;
    }

    // What is left of a laminate or of one large pore is even itself, at least along one axis. So is a rock without visible pores, but
    // that is brighter than what lies around it. The blurred edge of a pore is rough, so a dark body is judged well within.
    private static bool IsRock(CellGrid grid, bool[] core, List<Layer> layers, bool isInverted)
    {
        bool isBright = layers[^1].Outline.BodyIsBright && !isInverted;
        if (!isInverted && layers.Any(layer => layer.Outline is { BodyIsBright: true, IsEnclosed: true }))
            return Roughness.Of(grid, grid.Erode(core, 1)) is not { Mean: 0 };
        var roughness = Roughness.Of(grid, grid.Erode(core, isBright ? 1 : 3));
        return roughness is not null && roughness.AlongAxes[0] > 0.4 * roughness.AlongAxes[^1]
            && (roughness.Mean > 1.4 * layers.Max(layer => layer.Noise) || (isBright && 2 * Region.Count(core) > core.Length));
    }
}
