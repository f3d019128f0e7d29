using System.Numerics;
using CsCheck;

namespace DigitalRock.Imaging.Tests;

public class GreyReadingTests
{
    private const int Pore = Scanner.PoreGrey, Contrast = Scanner.Contrast;

    private static readonly LabelVolume Rock = Synthetic.Grains(GridSize.Cube(96), porosity: 0.22, grainDiameter: 48, seed: 1);
    private static readonly Volume Clean = new Scanner(2).Scan(Rock, seed: 2, Work.Default);

    public static TheoryData<string> Artefacts => [.. Spoilers.Keys];

    private static Dictionary<string, (string Word, Func<float, int, int, int, double> Spoil)> Spoilers => new()
    {
        ["cupping"] = ("shading", (grey, x, y, _) => grey * (0.93 + (0.1 * (Math.Pow(x - 20, 2) + Math.Pow(y - 27, 2)) / 1000))),
        ["a ramp"] = ("shading", (grey, _, _, z) => grey + (50 * z)),
        ["a wave along z"] = ("drift", (grey, _, _, z) => grey + (500 * Math.Sin(z / 2.5))),
        ["a wave that splits the solid"] = ("drift", (grey, _, _, z) => grey + (1500 * Math.Sin((z - 24) / 7.0))),
        ["rings"] = ("rings", (grey, x, y, _) => grey + (900 * Math.Sin(1.3 * Vector2.Distance(new(x, y), new(19.3f, 30.6f))))),
        ["rings about an axis outside"] = ("rings", (grey, x, y, _) => grey + (900 * Math.Sin(1.1 * Vector2.Distance(new(x, y), new(-12, 14))))),
        ["a dark slice"] = ("2 changes of scale", (grey, _, _, z) => z == 17 ? 0.7 * grey : grey),
        ["a block with an offset"] = ("2 changes of scale", (grey, _, _, z) => z is >= 10 and < 22 ? grey + 4000 : grey),
        ["a gain for each slice"] = ("changes of scale", (grey, _, _, z) => (grey * (1 + (0.3 * Math.Sin(z * z)))) + (3000 * Math.Cos(7 * z))),
    };

    [Theory]
    [InlineData(0.6, 0, 0)]
    [InlineData(0.3, 0.05, 0)]
    [InlineData(1, 0.05, 0)]
    [InlineData(0.6, 0.15, 0)]
    [InlineData(0.6, 0.05, 1)]
    public void The_flat_voxels_give_the_pure_greys_the_noise_the_blur_and_the_porosity(double blur, double noise, double fringe)
    {
        var scan = Read(new Scanner(2, blur, noise) { Fringe = fringe }.Scan(Rock, seed: 2, Work.Default));

        var phases = scan.Reading.Phases;
        Assert.Empty(scan.Reading.Artefacts);
        Assert.Equal(2, phases.All.Count);
        Assert.Equal(Pore, phases.All[0].Grey, 0.045 * Contrast);
        Assert.Equal(Pore + Contrast, phases.All[1].Grey, 0.012 * Contrast);
        Assert.Equal(noise, phases.Noise / Contrast, 0.003 + (0.06 * noise));
        Assert.Equal(fringe > 0 ? 0 : blur, phases.Blur, 0.25);
        Assert.Equal(0.78, Shares(scan).Solids.Single(), 0.01);
    }

    [Theory]
    [MemberData(nameof(Artefacts))]
    public void An_artefact_is_named_and_taken_out(string kind)
    {
        var (word, spoil) = Spoilers[kind];
        var spoiled = Slab.Whole(Clean).Changed(Work.Default, (row, y, z) =>
        {
            for (int x = 0; x < row.Length; x++)
                row[x] = (float)spoil(row[x], x, y, z);
        });

        var scan = Read(spoiled.Volume);

        Assert.Contains(scan.Reading.Artefacts, artefact => artefact.Contains(word, StringComparison.Ordinal));
        Assert.Equal(2, scan.Reading.Phases.All.Count);
        var (found, clean) = (Shares(scan), Shares(Read(Clean)));
        Assert.Equal(clean.Solids[0], found.Solids[0], 0.008);
        Assert.InRange(Math.Sqrt(Values(found.Shares).Zip(Values(clean.Shares), (a, b) => Math.Pow(a - b, 2)).Average()), 0, 0.03);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 2)]
    [InlineData(0, 5)]
    [InlineData(2, 30)]
    public void A_level_fracture_or_bed_is_rock_and_no_artefact(int label, int thickness)
    {
        var rock = LabelVolume.From(Rock.Size, (x, y, z) => z >= 40 && z < 40 + thickness ? label * Rock[x, y, z] : Rock[x, y, z]);

        Assert.Empty(Read(new Scanner(2, 0.3) { MineralStep = 0.5 }.Scan(rock, seed: 1, Work.Default)).Reading.Artefacts);
    }

    [Fact]
    public void A_wall_beside_a_bright_mineral_is_not_the_darker_one_and_a_contact_of_two_minerals_has_no_pore()
    {
        int[] layers = [0, 2, 1, 2, 0, 1];
        var rock = LabelVolume.From(new GridSize(40, 40, 168), (_, _, z) => layers[z / 28]);

        var scan = Read(new Scanner(2, Noise: 0.02).Scan(rock, seed: 1, Work.Default));

        var shares = Shares(scan);
        Assert.Equal([Pore, Pore + Contrast, Pore + (2 * Contrast)], scan.Reading.Phases.All.Select(phase => phase.Grey), (a, b) =>
            Math.Abs(a - b) < 0.01 * Contrast);
        Assert.All(shares.Solids, solid => Assert.Equal(1 / 3.0, solid, 0.008));
        Assert.All(Enumerable.Range(13, 3), z => Assert.Equal(1, shares.Hosts[5, 5, z]));
        Assert.All(Enumerable.Range(20, 30), z => Assert.Equal(1, shares.Shares.Volume.Plane<float>(z).ToArray().Average(), 0.1));
    }

    [Fact]
    public void Any_greys_give_the_same_model_however_the_scan_is_cut() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 30], Gen.Int[4, 40], Gen.Int[2, 4], Gen.Int[0, 2], Gen.Int).Always(each =>
        {
            var (nx, ny, nz, count, kind, seed) = each;
            var random = new Random(seed);
            var scan = Floats(new GridSize(nx, ny, nz), x =>
                random.Next(50) == 0 ? double.NaN : (kind * (x / 9)) + (kind * 0.01 * x) + (0.1 * random.NextDouble()));
            (string Phases, LabelVolume Labels) Model(Slab slab, Work work)
            {
                var read = GreyReading.Of(slab, GreyRange.Of(slab, work).Min, work);
                var shares = SolidShares.Of(read, new([0], [1, 2], 0), work);
                return (string.Join(' ', [.. read.Reading.Phases.All, .. shares.Solids]),
                    BearingLaw.Fitted.Apply(shares, new float[ShapeMeasures.OfScan], [0, 63], 63, work));
            }
            var whole = Model(Slab.Whole(scan), new() { Threads = 3 });

            var parts = ThreadRanks.Run(count, ranks =>
                Model(new Slab(scan, nz * ranks.Rank / count, nz * (ranks.Rank + 1) / count, ranks), new() { Threads = 1 }));

            Assert.Equal(whole.Labels.Planes, parts.SelectMany(part => part.Labels.Planes));
            Assert.All(parts, part => Assert.Equal(whole.Phases, part.Phases));
        }, 40);

    [Fact]
    public void The_law_leaves_grains_whole_and_pores_empty_and_gives_a_wall_more_than_a_slit()
    {
        // Half a voxel of solid at x = 11, on a wall, and at x = 30, across a slit.
        var rock = LabelVolume.From(new GridSize(96, 32, 32), (x, _, _) => x is < 23 or 60 ? 0 : 1);
        var scan = Read(new Scanner(2, Noise: 0.05).Scan(rock, seed: 1, Work.Default));

        var labels = BearingLaw.Fitted.Apply(Shares(scan), ShapeMeasures.Of(scan.Reading.Phases, Contrast), [0], 127, Work.Default);

        double Bearing(int x) =>
            labels.Crop(new Box(x, x + 1, 0, 16, 0, 16)).Planes.SelectMany(plane => plane).Average(label => BearingLaw.Bearing(label, 127));
        Assert.Equal(0, Bearing(4), 0.002);
        Assert.Equal(1, Bearing(42), 0.005);
        Assert.InRange(Bearing(30), 0, Bearing(11) / 2);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(20_000, false)]
    public void Negative_greys_that_were_cast_to_an_unsigned_type_are_read_as_negative(int pore, bool wraps)
    {
        var scan = new Volume(Clean.Size, SampleType.U16);
        for (int z = 0; z < scan.Size.Z; z++)
            Array.ConvertAll(Clean.Plane<ushort>(z).ToArray(), grey => (ushort)(grey - Pore + pore)).CopyTo(scan.Plane<ushort>(z));

        var signed = WrappedGreys.AsSigned(Slab.Whole(scan), Histogram.Of(Slab.Whole(scan), Work.Default));

        Assert.Equal(wraps ? Values(Slab.Whole(Clean)).Select(grey => grey - Pore) : null, signed is null ? null : Values(signed));
    }

    [Fact]
    public void Halving_keeps_the_porosity_and_the_minerals_and_closes_a_slit()
    {
        var rock = LabelVolume.From(Rock.Size, (x, y, z) => z == 41 || Rock[x, y, z] == 0 ? 9 : x < 20 ? 3 : 5);
        var solid = new LabelSet(label => label != 9);

        var half = Coarsening.Halve(rock, solid, 0, 48, Work.Default);

        Assert.Equal(rock.Counts().Select(count => count / 8.0), half.Counts().Select(count => (double)count), (a, b) => Math.Abs(a - b) <= 0.01 * a);
        Assert.InRange(half.Plane(20).Count((byte)9) / 2304.0, 0, 0.5);
    }

    [Fact]
    public void The_wall_area_is_that_of_a_sphere() => Assert.Equal(
        4 * Math.PI * 15 * 15 / (40 * 40 * 39), Coarsening.WallArea(Synthetic.Cavity(GridSize.Cube(40), 15), LabelSet.NonZero, Work.Default), 0.001);

    private static Volume Floats(GridSize size, Func<int, double> greyAt)
    {
        var scan = new Volume(size, SampleType.F32);
        for (int z = 0; z < size.Z; z++)
            for (int i = 0; i < size.PlaneCount; i++)
                scan.Plane<float>(z)[i] = (float)greyAt(i % size.X);
        return scan;
    }

    private static LevelledScan Read(Volume scan) => GreyReading.Of(Slab.Whole(scan), GreyRange.Of(Slab.Whole(scan), Work.Default).Min, Work.Default);

    private static SolidShares Shares(LevelledScan scan) => scan.Reading.Phases.All.Select(phase => (float)phase.Grey).ToArray() is var greys
        ? SolidShares.Of(scan, new([greys[0]], greys[1..], scan.Reading.Phases.Main - 1), Work.Default)
        : null;

    private static IEnumerable<float> Values(Slab slab) =>
        slab.Changed(Work.Default, (_, _, _) => { }).Volume is var floats
            ? Enumerable.Range(0, slab.Size.Z).SelectMany(z => floats.Plane<float>(z).ToArray()) : null;
}
