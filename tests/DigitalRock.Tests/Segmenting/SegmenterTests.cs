using System.Globalization;
using CsCheck;
using DigitalRock.Imaging;
using DigitalRock.Segmenting;

namespace DigitalRock.Tests;

public sealed class SegmenterTests
{
    private static readonly LabelVolume Rock = Synthetic.Grains(new GridSize(50, 44, 48), 0.2, 22, seed: 1);

    [Theory]
    [InlineData(FilterKind.Diffusion)]
    [InlineData(FilterKind.Eps)]
    [InlineData(FilterKind.Nlm)]
    [InlineData(FilterKind.Median)]
    [InlineData(FilterKind.Gaussian)]
    public void Each_filter_at_its_own_strength_mends_most_of_what_noise_does(FilterKind filter)
    {
        var scan = Synthetic.Scan(Rock, 0.6, 0.35, seed: 2);
        double Wrong(FilterKind kind) => 1 - Agreement(Rock, Run(new Job { Filter = kind, Threshold = "otsu" }, scan).Labels);
        Assert.InRange(Wrong(filter), 0, Wrong(FilterKind.None) / 3);
    }

    [Fact]
    public void Noise_that_neighbours_share_gets_more_smoothing_than_its_size_alone_asks_for()
    {
        var random = new Random(1);
        var noise = new GaussianFilter(0.8)
            .Apply(Slab.Whole(Floats(Rock.Size, (_, _, _) => random.NextGaussian())), 0, Work.Default);
        var scan = Floats(Rock.Size, (x, y, z) => Rock[x, y, z] + (1.4 * noise.Plane<float>(z)[(y * Rock.Size.X) + x]));

        // The autocorrelation of blurred white noise is exp(−lag² / 4σ²).
        var measured = NoiseLevel.Of(Slab.Whole(scan), GreyRange.Of(Slab.Whole(scan), Work.Default), Work.Default);
        Assert.Equal(Math.Sqrt((1 - Math.Exp(-4 / 2.56)) / (1 - Math.Exp(-1 / 2.56))), measured.Coarseness, 0.1);
        Assert.Equal(0.2, Porosity(Run(new Job { Threshold = "otsu" }, scan).Labels), 0.015);
    }

    [Fact]
    public void A_gaussian_that_removes_as_much_noise_closes_throats_that_the_default_keeps()
    {
        // Two chambers, joined through a wall by sixteen throats of 1 × 6 voxels.
        var rock = LabelVolume.From(new GridSize(40, 40, 32), (x, y, z) =>
            z is < 6 or >= 26 || (x % 10 == 4 && y % 10 < 6) ? 0 : 1);
        var scan = Synthetic.Scan(rock, 0.5, 0.2, seed: 1);

        (int Open, double Noise) Through(Job job)
        {
            var segmented = scan.Filter(job.ToFilterOptions()).Segment(ThresholdRule.ByOtsu());
            var (filtered, labels) = (segmented.Scan, segmented.Labels);
            int open = Enumerable.Range(0, 16).Count(n => Enumerable.Range(6, 20).All(z =>
                Enumerable.Range(n / 4 * 10, 6).Any(y => labels[(n % 4 * 10) + 4, y, z] == 0)));
            var wall = Enumerable.Range(10, 12)
                .SelectMany(z => filtered.Slab.Volume.Plane<float>(z).ToArray().Where((_, i) => i % 10 == 9));
            return (open, Math.Sqrt(wall.Average(grey => Math.Pow(grey - Synthetic.SolidGrey, 2))));
        }
        var (kept, blurred) = (Through(new Job()), Through(new Job { Filter = FilterKind.Gaussian, FilterStrength = 0.7 }));
        Assert.Equal(1, kept.Noise / blurred.Noise, 0.1);
        Assert.Equal(16, kept.Open);
        Assert.InRange(blurred.Open, 0, 4);
    }

    [Fact]
    public void The_defaults_recover_Bentheimer_from_under_heavy_noise()
    {
        using var file = Scan.Open(Needs.Data("volumes/bentheimer_grey_200.tif"));
        var clean = file.Read(Box.Whole(GridSize.Cube(128)), Work.Default);
        int Grey(int x, int y, int z) => clean.Plane<ushort>(z)[(y * 128) + x];
        var authors = LabelVolume.From(clean.Size, (x, y, z) => Grey(x, y, z) <= 10_000 ? 0 : 1);
        var random = new Random(1);

        var labels = Run(new Job(), Floats(clean.Size, (x, y, z) => Grey(x, y, z) + (1000 * random.NextGaussian()))).Labels;
        Assert.InRange(Agreement(authors, labels), 0.988, 1);
        Assert.Equal(Porosity(authors), Porosity(labels), 0.005);
    }

    [Fact]
    public void Four_classes_are_numbered_from_dark_to_bright()
    {
        var layers = LabelVolume.From(new GridSize(40, 20, 20), (x, _, _) => x switch { < 8 => 1, < 30 => 2, < 36 => 0, _ => 3 });
        var scan = Synthetic.Scan(layers, 0, 0.06, seed: 1);
        Assert.All(["otsu", "valley"], rule =>
            Assert.InRange(Agreement(layers, Run(new Job { Classes = 4, Threshold = rule }, scan).Labels), 0.998, 1));
    }

    [Fact]
    public void A_few_percent_of_any_bright_phase_leave_the_porosity_as_it_is_and_are_named() =>
        Gen.Select(Gen.Double[0.01, 0.08], Gen.Double[2.5, 40], Gen.Double[0.02, 0.3], Gen.Bool).Always(each =>
        {
            var (share, bright, noise, valley) = each;
            var random = new Random(1);
            bool IsBright(int x, int y, int z) => Rock[x, y, z] == 1 && ((x / 5 * 37) + (y / 5 * 11) + (z / 5 * 59)) % 101 < 126 * share;
            var result = Run(new Job { Threshold = valley ? "valley" : "otsu" },
                Floats(Rock.Size, (x, y, z) => IsBright(x, y, z) ? bright : Rock[x, y, z] + (noise * random.NextGaussian())));

            Assert.Equal(0.2, Porosity(result.Labels), 0.01);
            double truth = LabelVolume.From(Rock.Size, (x, y, z) => IsBright(x, y, z) ? 1 : 0).Counts()[1] * 100.0 / Rock.Size.Count;
            string warning = Assert.Single(result.Warnings, text => text.Contains("bright phase"));
            Assert.Equal(truth, double.Parse(warning.Split('%')[0], CultureInfo.InvariantCulture), 0.1 * truth);
        }, count: 16);

    [Fact]
    public void The_walls_of_a_foam_are_no_bright_phase()
    {
        var foam = LabelVolume.From(Rock.Size, (x, y, z) => 1 - Rock[x, y, z]);
        Assert.All([0, 0.03, 0.2], noise =>
            Assert.Equal(0.8, Porosity(Run(new Job { Plug = PlugHandling.Keep }, Synthetic.Scan(foam, 0.6, noise, seed: 1)).Labels), 0.015));
    }

    [Fact]
    public void A_second_dark_phase_is_remarked_but_the_greys_of_edges_are_not()
    {
        var random = new Random(1);
        var filled = Floats(Rock.Size, (x, y, z) => (Rock[x, y, z] == 1 ? 1 : x < 25 ? 0.25 : 0) + (0.02 * random.NextGaussian()));
        Assert.Contains("--classes 3", Assert.Single(Run(new Job { Threshold = "otsu" }, filled).Warnings));
        Assert.Equal(2, Run(new Job(), filled).Summary.Thresholds.Count);
        Assert.Empty(Run(new Job { Classes = 3 }, filled).Warnings);
        Assert.All(from blur in new[] { 0.4, 0.7, 1 } from noise in new[] { 0, 0.01, 0.1 } select Synthetic.Scan(Rock, blur, noise, seed: 1),
            scan => Assert.Equal((0, 1), (Run(new Job { Threshold = "otsu" }, scan).Warnings.Count, Run(new Job(), scan).Summary.Thresholds.Count)));
    }

    [Theory, InlineData(2, 2, 2, 1), InlineData(2, 2, 1, 63.75), InlineData(2, 2, 2, 0.125), InlineData(3, 3, 3, 9)]
    public void An_averaged_binary_image_is_grey(int across, int down, int deep, double scale)
    {
        var fine = Synthetic.Grains(new GridSize(30 * across, 30 * down, 30 * deep), 0.2, 14 * across, seed: 2);
        int merged = across * down * deep;
        var solid = LabelVolume.From(GridSize.Cube(30), (x, y, z) => Enumerable.Range(0, merged)
            .Sum(n => fine[(across * x) + (n % across), (down * y) + (n / across % down), (deep * z) + (n / across / down)]));
        var result = Run(new Job(), Floats(solid.Size, (x, y, z) => scale * solid[x, y, z]));
        Assert.Equal(VoxelContent.Grey, result.Summary.Content);

        // A threshold gives all voxels that are exactly half solid to one side.
        double ties = merged % 2 == 0 ? (double)solid.Counts()[merged / 2] / solid.Size.Count : 0;
        Assert.Equal(0.2, Porosity(result.Labels), 0.012 + (ties / 2));
    }

    [Fact]
    public void One_peak_draws_a_warning_and_a_constant_image_an_error()
    {
        var random = new Random(1);
        var noise = Floats(Rock.Size, (_, _, _) => random.NextGaussian());
        Assert.Contains("poorly defined", Assert.Single(Run(new Job { Threshold = "otsu" }, noise).Warnings));
        Assert.Contains("one phase", Assert.Single(Run(new Job(), noise).Warnings));
        Assert.Equal(0, Porosity(Run(new Job(), noise).Labels));
        Assert.Contains("constant",
            Assert.Throws<InputException>(() => Run(new Job(), Floats(Rock.Size, (_, _, _) => 128))).Message);
        Assert.Contains("NaN",
            Assert.Throws<InputException>(() => Run(new Job(), Floats(Rock.Size, (_, _, _) => double.NaN))).Message);
    }

    [Fact]
    public void NaN_is_reported_and_counts_as_pore()
    {
        var random = new Random(1);
        var result = Run(new Job(),
            Floats(Rock.Size, (x, y, z) => x == 7 && z == 9 ? double.NaN : Rock[x, y, z] + (0.1 * random.NextGaussian())));
        Assert.Contains("44 voxels are NaN", Assert.Single(result.Warnings));
        Assert.InRange(Agreement(Rock, result.Labels), 0.999, 1);
        Assert.All(Enumerable.Range(0, 44), y => Assert.Equal(0, result.Labels[7, y, 9]));
    }

    [Theory]
    [InlineData(0, 255, 0, 255)]
    [InlineData(2, 1, 2, 1)]
    [InlineData(0, 65535, 0, 1)]
    [InlineData(-1, 0.5, 0, 1)]
    public void Labels_are_left_alone_or_renumbered_with_a_word(double pore, double solid, int poreLabel, int solidLabel)
    {
        var result = Run(new Job(), Floats(Rock.Size, (x, y, z) => Rock[x, y, z] == 0 ? pore : solid));
        Assert.Equal(LabelVolume.From(Rock.Size, (x, y, z) => Rock[x, y, z] == 0 ? poreLabel : solidLabel).Planes,
            result.Labels.Planes);
        Assert.Equal(solid == solidLabel ? 0 : 1, result.Warnings.Count);
    }

    [Fact]
    public void Numbered_grains_are_labels_but_a_blurred_rock_without_noise_is_not()
    {
        var numbered = Floats(Rock.Size, (x, y, z) => Rock[x, y, z] * (1 + (x / 13) + (y / 11 * 4) + (z / 12 * 16)));
        Assert.Equal(VoxelContent.Labels, Run(new Job(), numbered).Summary.Content);
        Assert.Equal(Rock.Planes, Run(new Job { Threshold = "0" }, numbered).Labels.Planes);
        Assert.Equal(VoxelContent.Grey, Run(new Job(), Synthetic.Scan(Rock, 0.4, 0, seed: 1)).Summary.Content);
    }

    [Fact]
    public void Small_greys_inside_a_mask_of_minus_9999_are_not_taken_for_labels()
    {
        var plug = Plug(out var truth);
        var result = Run(new Job(), Floats(plug.Size, (x, y, z) =>
            double.Hypot(x - 36, y - 31) < 29 ? 1e-6 * plug.Plane<ushort>(z)[(y * 70) + x] : -9999));
        Assert.InRange(Agreement(truth.Crop(Box.Parse(result.Summary.PlugCrop, plug.Size)), result.Labels), 0.97, 1);
    }

    [Fact]
    public void Air_around_a_plug_never_counts_as_pore_unremarked()
    {
        var plug = Plug(out var truth);
        var cut = Run(new Job(), plug);
        Assert.Contains($"--crop {cut.Summary.PlugCrop}", Assert.Single(cut.Warnings));
        Assert.InRange(Agreement(truth.Crop(Box.Parse(cut.Summary.PlugCrop, plug.Size)), cut.Labels), 0.97, 1);
        Assert.Equal(0.2, Porosity(cut.Labels), 0.03);

        Assert.All([plug, Floats(plug.Size, (x, y, z) => truth[x, y, z])], greysOrLabels =>
        {
            Assert.NotNull(Run(new Job(), greysOrLabels).Summary.PlugCrop);
            var kept = Run(new Job { Plug = PlugHandling.Keep }, greysOrLabels);
            Assert.Equal(plug.Size, kept.Labels.Size);
            Assert.Contains("--plug box", Assert.Single(kept.Warnings));
        });
    }

    [Fact]
    public void A_mask_of_any_shape_is_remarked_but_clipped_pores_are_not()
    {
        var scan = Synthetic.Scan(Rock, 0.5, 0.1, seed: 1);
        int Grey(int x, int y, int z) => scan.Plane<byte>(z)[(y * Rock.Size.X) + x];
        Assert.Contains("mask or padding",
            Run(new Job(), Floats(Rock.Size, (x, y, z) => Math.Abs(x - 20) + Math.Abs(z - 20) < 10 ? 0 : Grey(x, y, z))).Warnings[0]);
        Assert.Empty(Run(new Job(), Floats(Rock.Size, (x, y, z) => Math.Max(Grey(x, y, z), 90))).Warnings);
    }

    [Theory]
    [InlineData(FilterKind.Diffusion, 1, "otsu")]
    [InlineData(FilterKind.Nlm, 2, "porosity=0.25")]
    [InlineData(FilterKind.None, 3, "otsu")]
    public void Three_ranks_get_the_labels_of_one_process(FilterKind filter, int bin, string threshold)
    {
        var job = new Job { Filter = filter, Bin = bin, Threshold = threshold };
        var whole = Synthetic.Scan(Synthetic.Grains(new GridSize(41, 38, 59), 0.2, 16, seed: 4), 0.5, 0.2, seed: 5, SampleType.U16);
        int[] cuts = [0, 6, 30, whole.Size.Z];

        var parts = ThreadRanks.Run(3, ranks =>
        {
            var slab = new Slab(whole, cuts[ranks.Rank], cuts[ranks.Rank + 1], ranks);
            var rock = new RockScan(job.ToFilterOptions(), new RockRegion(Box.Whole(whole.Size)), slab, Work.Default);
            return Segmenter.Segment(rock, job.ToThresholdRule(), Work.Default);
        });

        var single = Run(job, whole);
        Assert.Equal(single.Labels.Planes, parts.SelectMany(part => part.Labels.Planes));
        Assert.All(parts, part => Assert.Equal(single.Warnings, part.Warnings));
    }

    private static Segmentation Run(Job job, Volume scan) => scan.Filter(job.ToFilterOptions()).Segment(job.ToThresholdRule());

    private static Volume Plug(out LabelVolume truth)
    {
        var rock = Synthetic.Grains(new GridSize(70, 64, 59), 0.2, 16, seed: 4);
        truth = LabelVolume.From(rock.Size, (x, y, z) => double.Hypot(x - 36, y - 31) < 29 ? rock[x, y, z] : 0);
        return Synthetic.Scan(truth, 0.5, 0.2, seed: 5, SampleType.U16);
    }

    private static Volume Floats(GridSize size, Func<int, int, int, double> greyAt)
    {
        var volume = new Volume(size, SampleType.F32);
        for (int z = 0; z < size.Z; z++)
        {
            for (int i = 0; i < size.PlaneCount; i++)
                volume.Plane<float>(z)[i] = (float)greyAt(i % size.X, i / size.X, z);
        }
        return volume;
    }

    private static double Porosity(LabelVolume labels) => (double)labels.Counts()[0] / labels.Size.Count;

    private static double Agreement(LabelVolume expected, LabelVolume actual) =>
        (double)expected.Planes.Zip(actual.Planes, (a, b) => a.Zip(b).Count(pair => pair.First == pair.Second))
            .Sum() / expected.Size.Count;
}
