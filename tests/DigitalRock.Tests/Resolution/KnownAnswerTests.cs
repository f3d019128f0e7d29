using System.Numerics;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;
using DigitalRock.Resolution;

namespace DigitalRock.Tests;

/// <summary>A small version of the benchmark: a fine labelled volume is the rock, and it is scanned two and four times coarser.</summary>
public sealed class KnownAnswerTests : IDisposable
{
    private static readonly Moduli Quartz = new(37, 44);

    // Its grains span as many voxels as those of the public scan of Berea.
    private static readonly LabelVolume Pack = Synthetic.Grains(GridSize.Cube(64), porosity: 0.2, grainDiameter: 40, seed: 5);
    private static readonly Lazy<Moduli> PackTruth = new(() => Truth(Pack));

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(2, 0.03)]
    [InlineData(4, 0.07)]
    public void The_default_gives_the_moduli_of_the_rock_that_a_threshold_misses(int bin, double limit)
    {
        var job = Scanned(Pack, bin) with { TotalPorosity = bin > 2 ? 0.2 : null };

        var result = Upscale.Run(job);

        AssertWithin(limit, PackTruth.Value, result.StiffnessGpa);
        Assert.Equal(0.2, result.Porosity, 0.01);
        Assert.InRange(PackTruth.Value.BulkGpa, result.ResolutionRange.BulkModulusGpa.Low, result.ResolutionRange.BulkModulusGpa.High);
        Assert.True(Upscale.Run(job with { Threshold = "porosity=0.2" }).ShearModulusGpa > (1 + limit) * PackTruth.Value.ShearGpa);
    }

    [Fact]
    public void The_necks_of_a_loose_pack_are_not_taken_for_struts()
    {
        var rock = Synthetic.Grains(GridSize.Cube(96), porosity: 0.28, grainDiameter: 48, seed: 3);

        AssertWithin(0.07, Truth(rock), Upscale.Run(Scanned(rock, 4) with { TotalPorosity = 0.28 }).StiffnessGpa);
    }

    [Fact]
    public void Small_round_pores_are_not_filled_in_and_have_a_resolution_term_as_labels()
    {
        var random = new Random(1);
        Vector3[] centres = [.. from i in Enumerable.Range(0, 216) select (10 * new Vector3(i % 6, i / 6 % 6, i / 36)) + new Vector3(
            4 + (2 * random.NextSingle()), 4 + (2 * random.NextSingle()), 4 + (2 * random.NextSingle()))];
        var rock = LabelVolume.From(GridSize.Cube(60), (x, y, z) =>
            Vector3.Distance(new(x, y, z), centres[(x / 10) + (6 * (y / 10)) + (36 * (z / 10))]) < 3.3 ? 0 : 1);
        var (job, truth) = (Scanned(rock, 2), Truth(rock));

        var greys = Upscale.Run(job with { TotalPorosity = 0.15 });
        var labels = Upscale.Run(Labelled(job with { Threshold = "porosity=0.15" }) with { Subvoxel = true, Uncertainty = true, Tol = 3e-3 });

        AssertWithin(0.08, truth, greys.StiffnessGpa);
        Assert.Contains("--total-porosity", CliRun.Refusal("upscale", job.Volume));
        var shear = labels.Uncertainty.Terms.Single(each => each.Source == "resolution").ShearChangeGpa.Value;
        Assert.InRange(truth.ShearGpa - labels.ShearModulusGpa, shear.Low, shear.High);
    }

    [Fact]
    public void Extrapolation_takes_most_of_the_bias_off_labels()
    {
        var job = Labelled(Scanned(Pack, 2) with { Threshold = "porosity=0.2" });

        var result = Upscale.Run(job with { Subvoxel = true });

        var (truth, corrected, plain) = (PackTruth.Value, result.StiffnessGpa.Voigt, result.Segmented.StiffnessGpa.Voigt);
        Assert.All(Modulus.Both, m => Assert.Equal(m.Of(truth), m.Of(corrected), (m.Of(plain) - m.Of(truth)) / 2));
        Assert.Equal(result.Segmented.Porosity, result.Porosity);
    }

    [Theory]
    [InlineData(0.25, 0.05)]
    [InlineData(0.4, 0.15)] // So many pores of one voxel each come out too soft, as the manual says.
    public void Microporous_patches_count_with_their_pores(double microporosity, double limit)
    {
        var random = new Random(1);
        var rock = LabelVolume.From(Pack.Size, (x, y, z) =>
            ((x / 22) + (y / 22) + (z / 22)) % 3 == 0 && random.NextDouble() < microporosity ? 0 : Pack[x, y, z]);

        var result = Upscale.Run(Scanned(rock, 2));

        AssertWithin(limit, Truth(rock), result.StiffnessGpa);
        Assert.Equal((double)rock.Counts()[0] / rock.Size.Count, result.Porosity, 0.01);
    }

    [Theory]
    [InlineData(0.05, 0.02)]
    [InlineData(0.25, 0.1)]
    public void Pores_that_the_scan_does_not_show_soften_the_grains_as_random_ones_do(double porosity, double limit)
    {
        var noise = Synthetic.Scan(LabelVolume.From(GridSize.Cube(40), (_, _, _) => 1), blur: 0, noise: 0.3, seed: 1);
        var grain = noise.Filter(new() { Kind = FilterKind.Gaussian, Strength = 1.2, Plug = PlugHandling.Keep })
            .Segment(ThresholdRule.ForPorosity(porosity)).Labels;

        AssertWithin(limit, Truth(grain), Stiffness.Isotropic(Micropores.InGrains(Quartz, porosity, default)));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void The_resolution_term_alone_reaches_the_rock(bool labelled, bool subvoxel)
    {
        var job = Scanned(Pack, 2) with { Threshold = "porosity=0.2" };
        if (labelled)
            job = Labelled(job);

        var result = Upscale.Run(job with { Subvoxel = subvoxel, Uncertainty = true, Tol = 3e-3 });

        var term = result.Uncertainty.Terms.Single(each => each.Source == "resolution");
        var (bulk, shear) = (term.BulkChangeGpa.Value, term.ShearChangeGpa.Value);
        Assert.InRange(PackTruth.Value.BulkGpa - result.BulkModulusGpa, bulk.Low, bulk.High);
        Assert.InRange(PackTruth.Value.ShearGpa - result.ShearModulusGpa, shear.Low, shear.High);
        Assert.InRange((bulk.High - bulk.Low) / result.BulkModulusGpa, 0, 0.3);
    }

    [Fact]
    public void The_real_Bentheimer_greys_give_the_same_moduli_at_three_resolutions()
    {
        var job = new Job { Volume = Needs.Data("volumes/bentheimer_grey_200.tif"), Crop = "0:128,0:128,0:128", Tol = 3e-3 };

        var finest = Upscale.Run(job).StiffnessGpa.Voigt;

        AssertWithin(0.05, finest, Upscale.Run(job with { Bin = 2 }).StiffnessGpa);
        AssertWithin(0.05, finest, Upscale.Run(job with { Bin = 4 }).StiffnessGpa);
    }

    private static void AssertWithin(double limit, Moduli truth, Stiffness found) =>
        Assert.All(Modulus.Both, modulus => Assert.Equal(1, modulus.Of(found.Voigt) / modulus.Of(truth), limit));

    // Halving the elements removes half of their error.
    private static Moduli Truth(LabelVolume rock)
    {
        static Moduli Solve(LabelVolume labels) => Homogenizer
            .Solve(new VoxelMesh(labels, [default, Quartz]), new SolverOptions { Tolerance = 3e-3 }, new CpuDevice(), Work.Default).Stiffness.Voigt;
        var (plain, cut) = (Solve(rock), Solve(LabelVolume.From(GridSize.Cube(2 * rock.Size.X), (x, y, z) => rock[x / 2, y / 2, z / 2])));
        return new Moduli((2 * cut.BulkGpa) - plain.BulkGpa, (2 * cut.ShearGpa) - plain.ShearGpa);
    }

    private Job Scanned(LabelVolume rock, int bin)
    {
        VolumeWriter.Write(scratch["scan.nrrd"], new Scanner(bin).Scan(rock, seed: 1, Work.Default));
        return new Job { Volume = scratch["scan.nrrd"] };
    }

    private Job Labelled(Job scan)
    {
        CliRun.Result("segment", scan.Volume, "--threshold", scan.Threshold, "--out", scratch["labels.nrrd"], "--no-preview");
        return new Job { Volume = scratch["labels.nrrd"] };
    }
}
