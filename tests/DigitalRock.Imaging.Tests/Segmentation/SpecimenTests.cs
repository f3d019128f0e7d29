using CsCheck;

namespace DigitalRock.Imaging.Tests;

public sealed class SpecimenTests
{
    private static readonly LabelVolume Slices = Synthetic.Grains(new GridSize(150, 140, 12), 0.22, 12, seed: 3);
    private static readonly LabelVolume Block = Synthetic.Grains(new GridSize(50, 46, 42), 0.2, 12, seed: 2);

    [Theory]
    [InlineData("air", 60)]
    [InlineData("air", 40)]
    [InlineData("air", 82)]
    [InlineData("mask", 66)]
    [InlineData("bright mask", 66)]
    [InlineData("NaN", 66)]
    [InlineData("air in a mask", 50)]
    [InlineData("air in a far darker mask", 50)]
    [InlineData("sleeve", 48)]
    [InlineData("sleeve as dense as the grains", 48)]
    [InlineData("crumbs", 48)]
    [InlineData("tilt", 60)]
    public void The_box_holds_only_rock_and_nearly_all_that_a_square_can(string around, double radius)
    {
        var random = new Random(1);
        double Beyond(double x, double y, int z) => double.Hypot(x - 77 - (around == "tilt" ? (z - 6) / 3.0 : 0), y - 69) - radius;
        var scan = Greys.From(Slices.Size, (x, y, z) => (15 * random.NextGaussian(), Beyond(x + 0.5, y + 0.5, z), around) switch
        {
            (var noise, < 0, _) => noise + 80 + (90 * Slices[x, y, z]),
            (_, _, "mask") or (_, > 17, "air in a mask") => 0,
            (_, > 17, "air in a far darker mask") => -2000,
            (_, _, "bright mask") => 255,
            (_, _, "NaN") => double.NaN,
            (var noise, < 12, "sleeve") => noise + 105,
            (var noise, < 12, "sleeve as dense as the grains") => noise + 170,
            (var noise, _, "crumbs") when x % 60 is > 10 and < 15 && y % 110 is > 10 and < 15 => noise + 170,
            (var noise, _, _) => noise + 75,
        });

        var box = Find(scan).Box;
        Assert.All(from x in new[] { box.X0, box.X1 } from y in new[] { box.Y0, box.Y1 } from z in new[] { 0, 11 } select Beyond(x, y, z),
            beyond => Assert.InRange(beyond, -0.2 * radius, 0.5));
    }

    [Theory, InlineData(0), InlineData(1), InlineData(2)]
    public void A_single_slice_of_air_on_any_face_is_left_out(int axis)
    {
        var rock = LabelVolume.From(Block.Size, (x, y, z) => (axis == 0 ? x : axis == 1 ? y : z) == 0 ? 0 : Block[x, y, z]);
        var box = Find(Synthetic.Scan(rock, 0.4, 0.1, seed: 1)).Box;
        Assert.InRange(box.Along(axis).From, 1, 4);
        Assert.InRange(box.Size.Count, 0.6 * Block.Size.Count, Block.Size.Count);
    }

    [Fact]
    public void A_plug_only_a_few_grains_wide_is_not_cut_down_to_its_pores()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var rock = Synthetic.Grains(new GridSize(50, 50, 44), 0.1 + (seed % 2 * 0.1), 14, seed);
            var plug = LabelVolume.From(rock.Size, (x, y, z) => double.Hypot(x - 25, y - 24) < 19 && z is > 3 and < 40 ? rock[x, y, z] : 0);
            Assert.InRange(Find(Synthetic.Scan(plug, 0.7, 0.1, seed)).Box.Size.Count, 2 * 19 * 19 * 36 / 3, 2 * 19 * 19 * 36);
        }
    }

    [Theory, InlineData(1.5), InlineData(5)]
    public void A_dense_end_cap_in_a_tube_is_neither_taken_for_the_rock_nor_left_in_it(double tube)
    {
        var (random, rock) = (new Random(1), Synthetic.Grains(new GridSize(70, 70, 52), 0.2, 12, seed: 1));
        var box = Find(Greys.From(rock.Size, (x, y, z) => (0.05 * random.NextGaussian()) + double.Hypot(x - 35, y - 35) switch
        {
            < 24 => z < 14 ? 2.5 : rock[x, y, z],
            > 28 and < 33 => tube,
            _ => 0,
        })).Box;
        Assert.InRange(box.Z0, 14, 19);
        Assert.InRange(double.Hypot(box.Size.X, box.Size.Y) / 2, 19, 24.5);
    }

    [Theory, InlineData(0, 1, 42), InlineData(9, 10, 42), InlineData(30, 0, 30)]
    public void The_box_lies_in_the_longest_stretch_beside_a_blank_slice(int blank, int first, int end)
    {
        var scan = Synthetic.Scan(Block, 0.6, 0.1, seed: 1);
        scan.Plane<byte>(blank).Clear();
        var specimen = Find(scan);
        Assert.Equal([blank], specimen.BlankSlices);
        Assert.Equal(Box.Whole(Block.Size) with { Z0 = first, Z1 = end }, specimen.Box);
    }

    [Fact]
    public void Crops_from_inside_a_rock_stay_whole()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var size = new GridSize(24 + seed, 30 + (seed % 7 * 5), 1 + (seed % 5 * 9));
            AssertWhole(Synthetic.Scan(Synthetic.Grains(size, 0.1 + (seed % 4 * 0.1), 10 + seed, seed), 0.7, 0.1, seed));
        }
    }

    [Fact]
    public void So_does_a_rock_with_a_large_vug_on_a_face_an_edge_or_a_corner() =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, 2], Gen.Int[0, 1], Gen.Double[10, 22]).Always(vug =>
        {
            var (i, j, k, radius) = vug;
            AssertWhole(Synthetic.Scan(LabelVolume.From(Block.Size, (x, y, z) =>
                double.Hypot(double.Hypot(x - (25 * i), y - (23 * j)), z - (42 * k)) < radius ? 0 : Block[x, y, z]), 0.6, 0.1, seed: 1));
        }, count: 20);

    [Fact]
    public void So_does_one_with_a_fracture_a_nodule_or_uneven_lighting()
    {
        AssertWhole(Synthetic.Scan(LabelVolume.From(Block.Size, (x, y, z) => Math.Abs(x - 15 - (y / 3)) < 3 ? 0 : Block[x, y, z]), 0.6, 0.1, 1));
        AssertWhole(Synthetic.Scan(LabelVolume.From(Block.Size, (x, y, z) =>
            double.Hypot(double.Hypot(x - 25, y - 23), z - 21) < 13 ? 4 : Block[x, y, z]), 0.6, 0.02, seed: 1));
        AssertWhole(Greys.From(Slices.Size, (x, y, z) => (90 * Slices[x, y, z]) - (Math.Pow(double.Hypot(x - 75, y - 70), 2) / 200)));
    }

    [Fact]
    public void So_does_a_tight_rock_that_is_shaded()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var (random, size) = (new Random(seed), new GridSize(44, 40, 36));
            var rock = Synthetic.Grains(size, 0.01, 8 + seed, seed);
            AssertWhole(Greys.From(size, (x, y, z) => (seed % 3 * 0.04 * random.NextGaussian())
                + ((0.3 + rock[x, y, z]) * (1 + ((seed % 2 == 0 ? 0.3 : -0.3) * Math.Pow(double.Hypot(x - 22, y - 20) / 30, 2))))));
        }
    }

    [Theory]
    [InlineData("volumes/bentheimer_pairs/coarse_1.tif", ":,:,:"), InlineData("volumes/bentheimer_pairs/coarse_2.tif", ":,:,:")]
    [InlineData("volumes/bentheimer_pairs/fine_1.tif", ":45,45:,:45"), InlineData("volumes/bentheimer_pairs/fine_2.tif", "45:,:45,45:")]
    [InlineData("faults/greys/tight.tif", ":,:,:"), InlineData("faults/greys/scaled_by_slice.tif", ":,:,9:54")]
    public void So_do_scans_of_a_few_grains_or_with_a_gain_for_each_slice(string name, string crop) =>
        AssertWhole(Formats.Scans.Load(Needs.Data(name), new ScanOptions { Crop = crop }).Volume);

    [Fact]
    public void A_single_slice_shows_its_plug_within_a_dense_holder_and_a_mask()
    {
        // The plug is about 98 voxels in radius, around (128, 132).
        var box = Find(Formats.Scans.Load(Needs.Data("faults/greys/mask_on_one_slice.tif")).Volume).Box;
        Assert.All(from x in new[] { box.X0, box.X1 } from y in new[] { box.Y0, box.Y1 } select double.Hypot(x - 128, y - 132),
            radius => Assert.InRange(radius, 80, 100));
    }

    [Theory, InlineData(0, 0), InlineData(0.7, 0), InlineData(0.7, 0.1)]
    public void So_do_laminates_and_cavities(double blur, double noise)
    {
        AssertWhole(Synthetic.Scan(Synthetic.Cavity(GridSize.Cube(40), 12), blur, noise, seed: 1));
        foreach (var (axis, dark, bright) in new[] { (0, 4, 6), (1, 1, 7), (2, 13, 9), (2, 20, 20), (0, 8, 30) })
            AssertWhole(Synthetic.Scan(Synthetic.Laminate(new GridSize(38, 32, 40), axis, dark, bright), blur, noise, seed: 1));
    }

    [Fact]
    public void The_largest_box_is_that_of_an_exhaustive_search() => Gen.Select(Gen.Int, Gen.Double[0.5, 1]).Always(each =>
    {
        var (random, size) = (new Random(each.Item1), new GridSize(5, 4, 6));
        bool[] region = [.. Greys.Voxels(size).Select(_ => random.NextDouble() < each.Item2)];
        bool Holds(Box box) => Greys.Voxels(box.Size).All(v => region[((((box.Z0 + v.Z) * size.Y) + box.Y0 + v.Y) * size.X) + box.X0 + v.X]);
        var boxes = from a in Greys.Voxels(size)
                    from b in Greys.Voxels(new GridSize(size.X - a.X, size.Y - a.Y, size.Z - a.Z))
                    select new Box(a.X, a.X + b.X + 1, a.Y, a.Y + b.Y + 1, a.Z, a.Z + b.Z + 1);
        var found = LargestBox.In(region, size);
        Assert.True(Holds(found));
        Assert.Equal(boxes.Where(Holds).Max(box => box.Size.Count), found.Size.Count);
    }, count: 40);

    [Fact]
    public void The_hull_of_a_convex_body_is_that_body() => Gen.Int.Always(seed =>
    {
        var (random, size) = (new Random(seed), new GridSize(14, 12, 13));
        int[][] planes = [.. Enumerable.Range(0, 6).Select(_ => Enumerable.Range(0, 3).Select(_ => random.Next(-4, 5)).ToArray())];
        bool Holds((int X, int Y, int Z) v) => planes.All(n => (n[0] * (v.X - 7)) + (n[1] * (v.Y - 6)) + (n[2] * (v.Z - 6)) < 15);
        Assert.Equal(Greys.Voxels(size).Select(Holds), ConvexHull.Of(Greys.Voxels(size).Where(Holds)).Fill(size));
    }, count: 40);

    private static Specimen Find(Volume scan) => Specimen.In(CoarseScan.Of(scan, Work.Default), Work.Default);

    private static void AssertWhole(Volume scan) => Assert.Equal(Box.Whole(scan.Size), Find(scan).Box);
}
