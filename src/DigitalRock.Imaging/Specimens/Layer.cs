namespace DigitalRock.Imaging;

/// <summary>One even material around a convex body: a mask, air, a tube or an end cap.</summary>
internal sealed class Layer
{
    // A sawn face has the body just under it, and a vug at a corner of the scan does not.
    private const double LeastFilled = 0.4;

    // Pores at the scan's edges also leave room outside the hull. A true surface is this many times as large as a pore's section.
    // Less will do once the scan is known to have surroundings, if the surface is a good part of the boundary.
    private const double LeastPatches = 25, LeastPatchesWithin = 10;

    // A body with less of the region than this may be a nodule in the rock.
    private const double SmallBody = 0.15;

    private readonly CellGrid grid;
    private readonly bool[] region, hull, inner, outer;
    private readonly bool isFirst;

    // Within the hull: the body's share, and the mean chord of the rest, which looks like the layer.
    private readonly double share, chord;

    private Makeup makeup;

    private Layer(CellGrid grid, bool[] region, Outline outline)
    {
        (this.grid, this.region, Outline, hull, isFirst) = (grid, region, outline, outline.Hull.Fill(grid.Size), !region.Contains(false));
        (inner, outer) = (Region.Both(region, hull), Region.Without(region, hull));
        bool[] likeLayer = Region.Without(inner, outline.Body);
        (share, chord) = (1 - (Region.Count(likeLayer) / Region.Count(inner)), Math.Max(grid.MeanChord(likeLayer), 2));
    }

    /// <summary>Where it ends.</summary>
    public Outline Outline { get; }

    /// <summary>Its <see cref="Roughness"/>, which is the scan's noise; 0 if it is a mask, or too thin to tell.</summary>
    public double Noise { get; private set; }

    /// <summary>Whether it is several materials, all faint beside the body.</summary>
    public bool IsMixed => makeup == Makeup.FaintMaterials;

    /// <summary>Its median grey.</summary>
    public float Grey => grid.Sample(outer).Order().ToArray() is { Length: > 0 } greys ? greys[greys.Length / 2] : float.NaN;

    /// <summary>The outermost layer of a region, or null if rock reaches its boundary all round.</summary>
    public static Layer? Around(CellGrid grid, bool[] region, Work work)
    {
        float[] thresholds = Thresholds(grid.Sample(region), work);
        bool[] LargestPart(bool[] body) => grid.Union(grid.Components(body).OrderByDescending(cells => cells.Count).Take(1));

        // Crumbs, or slivers that an earlier layer left, may hold a hull open. The body's largest part is without them.
        return Best(Outlines(thresholds, body => body)) ?? (region.Contains(false)
            ? Best(Outlines([.. thresholds.Take(3)], LargestPart).Where(outline => outline.Filled > 0.6 && outline.Area > Section(region)))
            : null);

        IEnumerable<Outline> Outlines(float[] tried, Func<bool[], bool[]> choose)
        {
            var outlines = new Outline?[2 * tried.Length];
            work.For(outlines.Length, i => outlines[i] = Outline.Of(grid, region, choose(grid.Side(region, tried[i / 2], i % 2 == 0)), i % 2 == 0));
            return outlines.OfType<Outline>();
        }

        // The strongest edge first, and a clean one before a ragged one, which would leave remnants.
        // Several materials come off at once only if no single one does, since beside a steel cap the rock looks like one of them.
        Layer? Best(IEnumerable<Outline> outlines)
        {
            Layer? mixed = null;
            foreach (var layer in outlines.Where(MayBeSurface).OrderByDescending(outline => outline.Area * outline.Step * Math.Pow(outline.Filled, 4))
                .Select(outline => new Layer(grid, region, outline)).Where(layer => layer.HasSurface()))
            {
                layer.makeup = layer.Judge();
                if (layer.makeup == Makeup.OneMaterial)
                    return layer;
                mixed ??= layer.IsMixed ? layer : null;
            }
            return mixed;
        }
    }

    /// <summary>Whether this layer alone shows that the rock does not fill the scan. Bare rock has parts that only look like layers.</summary>
    /// <param name="before">The layers outside it.</param>
    public bool ProvesSurroundings(IEnumerable<Layer> before)
    {
        var (filled, isEnclosed) = (Outline.Filled, Outline.IsEnclosed);

        // Uneven lighting has no edge, and the rest of a slope is no steeper than the part that came off it.
        if (Outline.IsGradual || before.Any(layer => layer.Outline.IsGradual && 2 * layer.Outline.Step > Outline.Step))
            return false;

        // A darker slice of rock is not even, and ends again.
        if (!Outline.IsEvenOutside || (!isEnclosed && (Outline.Ramp < 0.7 || (!isFirst && filled < 0.95))))
            return false;

        // One large pore among grains does not fill its hull, as rock does beside something denser.
        if (!Outline.BodyIsBright && share > 0.5 && !(filled > 0.9 && (isEnclosed || 2 * Region.Count(inner) > Region.Count(region))))
            return false;

        // A pore in a corner is small and round, where a sawn face is as full as the body under it.
        return isEnclosed || Outline.Area > 0.75 * Section(region) || (isFirst && filled > Math.Max(0.85 * share, 0.5));
    }

    /// <summary>The cells that are left without this layer, and those of them that show no trace of its blurred edge.</summary>
    public (bool[] Left, bool[] Clear) Remove()
    {
        // Hollows count among the pores at first, so the pores are measured again without them.
        bool[] kept = WithoutHollows(chord);
        if (grid.MeanChord(Region.Without(Region.Both(kept, inner), Outline.Body)) is var pores && pores < 0.9 * chord)
            kept = WithoutHollows(pores);
        bool[] Inset(int margin) => Region.Both(region, grid.Erode(kept, margin + 0.25f));
        return (Inset(Outline.NarrowMargin), Inset(Outline.Margin));
    }

    // A chip has hollows, which its hull spans. They belong to the layer as far as a ball much wider than the pores can roll in.
    private bool[] WithoutHollows(double poreChord)
    {
        float ball = (float)Math.Max(2.5 * poreChord, 6);
        bool[] room = grid.Erode(Region.Not(Region.Both(hull, Outline.Body)), ball);
        bool[] centres = grid.Union(grid.Components(room).Where(cells => cells.Exists(cell => !hull[cell])));
        return Region.Without(grid.Erode(Region.Not(centres), ball), outer);
    }

    private static bool MayBeSurface(Outline outline) =>
        outline.Step > 0 && outline.Area > LeastPatches && outline.Filled >= (outline.IsEnclosed ? 0.03 : LeastFilled);

    // The area of one face of a cube as large as the region.
    private static double Section(bool[] region) => Math.Pow(Region.Count(region), 2.0 / 3);

    // Between every two materials, whichever are there; those that part the fewest classes first.
    private static float[] Thresholds(float[] greys, Work work)
    {
        if (greys.Length == 0)
            return [];
        var row = new Volume(new GridSize(greys.Length, 1, 1), SampleType.F32);
        greys.CopyTo(row.Plane<float>(0));
        var histogram = Histogram.Of(Slab.Whole(row), work);
        int[] classes = [2, 3, 6];
        return [.. classes.Where(count => count <= histogram.Occupied.Length).SelectMany(count => Otsu.Thresholds(histogram, count))
            .Select(grey => (float)grey).Distinct()];
    }

    // Whether the outline is more than a chance of where the pores lie.
    private bool HasSurface()
    {
        var (area, filled) = (Outline.Area, Outline.Filled);

        // Sawn: nearly full, it need only outspan the finer of the two phases within.
        double patch = Math.Max(filled > 0.75 ? share * chord : chord, 2);
        if (filled >= LeastFilled && area * filled > patch * patch * (!isFirst && 2 * area > Section(region) ? LeastPatchesWithin : LeastPatches))
            return true;

        // Broken: bright, with something darker on all sides.
        if (!Outline.IsEnclosed || Outline.BodyIsBright)
            return Outline.IsEnclosed && Math.Max(share, filled) > LeastFilled;

        // In a sleeve as dense as the grains: the pores keep further from the boundary than from each other. A few pores do so by
        // chance, so the body must be many grains wide.
        double spacing = Math.Max(chord * share / (1 - share), 2) / Math.Cbrt(share);
        double width = Math.Min(4 * Region.Count(inner) / area, 1.1 * Math.Cbrt(Region.Count(inner)));
        return width > 3 * chord && filled > 0.5 * share && area > 2 * LeastPatches * spacing * spacing && Region.Count(outer) > 0.8 * spacing * area;
    }

    // Rock around a nodule is no layer, nor is the dim rim of an unevenly lit one. Both sides are judged clear of the blurred edge.
    private Makeup Judge()
    {
        if (Roughness.Of(grid, grid.Erode(inner, Outline.Margin + 2)) is not { } body || Outline.Step < 0.6 * body.Noise)
            return Makeup.Rock;
        var layer = Roughness.Of(grid, grid.Erode(outer, Outline.Margin + 2));
        Noise = layer?.Mean ?? 0;
        bool isLarge = Region.Count(inner) > SmallBody * Region.Count(region), isInside = !isFirst && Outline.BodyIsBright;
        if (layer is null || Noise <= (2 * Math.Min(layer.Noise, body.Noise)) + (0.005 * Outline.Step))
            return isLarge || body.Mean > 1.5 * Noise ? Makeup.OneMaterial : Makeup.Rock;

        // Several faint materials may come off at once, as air and a plastic tube do.
        return (isLarge && Outline.IsEnclosed && (isInside || Noise < 0.7 * body.Mean)) || (isInside && Noise < 0.4 * body.Mean)
            ? Makeup.FaintMaterials
            : Makeup.Rock;
    }

    private enum Makeup
    {
        OneMaterial,
        FaintMaterials,
        Rock,
    }
}
