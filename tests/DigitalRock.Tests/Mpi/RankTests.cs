using System.Text.Json;
using CsCheck;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Workflows;

namespace DigitalRock.Tests;

/// <summary>The pipeline on ranks that are threads, which needs no MPI.</summary>
public sealed class RankTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Connectivity_is_the_same_however_a_volume_is_cut() =>
        Gen.Select(Gen.Int[1, 7], Gen.Int[4, 11], Gen.Int[1, 4], Gen.Double[0.1, 0.9], Gen.Bool, Gen.Int).Always(each =>
        {
            var (side, depth, count, share, periodic, seed) = each;
            var random = new Random(seed);
            var labels = LabelVolume.From(new GridSize(side, 5, depth), (_, _, _) => random.NextDouble() < share ? 1 : 0);
            string Measure(Box box, IRanks ranks) => JsonSerializer.Serialize(
                Connectivity.Of(labels.Crop(box), LabelSet.NonZero, new Work { Ranks = ranks }, periodic));

            var whole = Box.Whole(labels.Size);
            string[] found = ThreadRanks.Run(count, ranks =>
                Measure(whole with { Z0 = depth * ranks.Rank / count, Z1 = depth * (ranks.Rank + 1) / count }, ranks));
            Assert.Equal(Enumerable.Repeat(Measure(whole, null), count), found);
        });

    [Fact]
    public void Ranks_find_the_shares_of_the_load_that_one_process_does()
    {
        var job = new Job { Volume = scratch.Pack(), Phase = ["0:clay"], Sensitivity = true, Device = "cpu" };
        double share = Upscale.Run(job).Sensitivity[0].Shear.LoadShare;
        Assert.InRange(share, 0.01, 0.2);
        Assert.All(Share(job, 3), run => Assert.Equal(share, run.Result.Sensitivity[0].Shear.LoadShare, 1e-6));
    }

    [Theory]
    [InlineData(BoundaryCondition.Mixed, 1, null)]
    [InlineData(BoundaryCondition.Periodic, 1, "auto")]
    [InlineData(BoundaryCondition.Fixed, 2, "otsu")]
    public void One_two_and_three_ranks_give_the_result_and_the_pictures_of_one_process(BoundaryCondition boundary, int bin, string? threshold)
    {
        var job = new Job { Volume = Ranked.Greys(scratch), Crop = "1:,:,2:", Bc = boundary, Bin = bin, Threshold = threshold, Device = "cpu" };
        job = job with { TotalPorosity = 0.2 };
        var single = Upscale.Compute(new(job), Work.Default);
        for (int count = 1; count <= 3; count++)
        {
            foreach (var run in Share(job, count))
            {
                Ranked.AssertAgree(single.Result, run.Result, count);
                Assert.Equal(Pictures(single), Pictures(run));
                Assert.Equal($"{single.Views.CutAway.Svg}", $"{run.Views.CutAway.Svg}");
            }
        }
    }

    [Fact]
    public void A_gap_and_a_label_in_one_slab_alone_are_known_to_all()
    {
        var job = new Job { Volume = scratch.Raw(new GridSize(6, 5, 13), (x, _, z) => z == 11 ? 0 : z == 0 && x < 3 ? 2 : 1) };
        foreach (var run in Share(job with { Phase = ["2:calcite"] }, 3))
        {
            Assert.Equal([30 / 390.0, 345 / 390.0, 15 / 390.0], run.Result.Phases.Select(phase => phase.Fraction));
            Assert.Equal(0, run.Result.StiffnessGpa[2, 2]);
            Assert.Contains(run.Result.Warnings, text => text.Contains("No solid path crosses the volume along z"));
        }
    }

    [Fact]
    public void A_plug_that_lies_across_the_slabs_is_cut_to_its_box()
    {
        var rock = Synthetic.Grains(new GridSize(20, 64, 62), 0.2, 8, seed: 4);
        string plug = scratch.Raw(rock.Size, (x, y, z) => double.Hypot(y - 32, z - 31) < 28 ? rock[x, y, z] : 0);
        var run = Share(new Job { Volume = plug, Tol = 0.1 }, 2)[0];
        Assert.Equal(Upscale.Run(new Job { Volume = plug, Tol = 0.1 }).Size, run.Result.Size);
        Assert.InRange(double.Hypot(run.Result.Size[1], run.Result.Size[2]) / 2, 22, 28);
    }

    [Theory, InlineData(2, 1), InlineData(3, 2)]
    public void Ranks_share_the_box_of_a_plug_whose_ends_lie_in_air(int count, int bin)
    {
        var rock = Synthetic.Grains(new GridSize(48, 44, 60), 0.2, 10, seed: 4);
        var plug = LabelVolume.From(rock.Size, (x, y, z) => double.Hypot(x - 25, y - 21) < 19 && z is > 24 and < 55 ? rock[x, y, z] : 0);
        VolumeWriter.Write(scratch["plug.tif"], Synthetic.Scan(plug, 0.6, 0.15, seed: 1));
        var job = new Job { Volume = scratch["plug.tif"], Crop = "1:,:,3:", Bin = bin, TotalPorosity = 0.2, Device = "cpu" };
        var single = Upscale.Compute(new(job), Work.Default);
        Assert.InRange(Box.Parse(single.Result.Segmentation.PlugCrop, rock.Size).Z0, 25, 28);
        foreach (var run in Share(job, count))
        {
            Ranked.AssertAgree(single.Result, run.Result, count);
            Assert.Equal(Pictures(single), Pictures(run));
        }
    }

    [Fact]
    public void More_ranks_than_pairs_of_planes_are_refused()
    {
        var job = new Job { Volume = scratch.Pack(), Crop = ":,:,0:7" };
        Assert.Equal(3, Share(job, 3).Length);
        Assert.Contains("Start at most 3", Assert.Throws<InputException>(() => Share(job, 4)).Message);
    }

    [Fact]
    public void Ranks_on_one_node_share_its_memory()
    {
        // The file is sparse. Its solve needs twice the memory, so one slab of eight would fit.
        int depth = (int)(2.0 * MemoryLimit.Bytes / new CpuDevice().BytesNeeded(GridSize.Cube(1000), Precision.Bfloat16) * 1000);
        string path = scratch[$"large_1000x1000x{depth}.raw"];
        using (var file = File.Create(path))
            file.SetLength(1_000_000L * depth);
        var refusal = Assert.Throws<InputException>(() => Share(new Job { Volume = path }, 8));
        Assert.Contains("8 of 8 ranks on one node", refusal.Message);
    }

    [Theory]
    [InlineData("--contacts", "0.2")]
    [InlineData("--contacts-from", "contacts.json")]
    [InlineData("--device", "cuda")]
    [InlineData("--fields", "true")]
    [InlineData("--uncertainty", "true")]
    public void What_needs_one_process_is_refused_before_the_scan_is_opened(string flag, string value) =>
        Assert.Matches($"{flag} .*in one process only", CliRun.Refusal("upscale", "absent.tif", "--mpi", flag, value));

    [Fact]
    public void A_sweep_is_refused() => Assert.Contains("list of runs", CliRun.Refusal(
        "sweep", scratch.Write("job.toml", $"volume = '{scratch.Pack()}'\nmpi = true\n[sweep]\nbin = [1, 2]"), "--dry-run"));

    [Fact]
    public void Without_a_launcher_the_process_runs_alone_and_says_so()
    {
        var result = CliRun.Result("upscale", scratch.Pack(), "--mpi");
        Assert.Equal(1, result.GetProperty("ranks").GetInt32());
        Assert.Contains("no launcher", result.WarningsText());
    }

    private static UpscaleRun[] Share(Job job, int count) =>
        ThreadRanks.Run(count, ranks => Upscale.Compute(new(job with { Mpi = true }), new Work { Ranks = ranks, Threads = 1 }));

    private static IEnumerable<byte[]> Pictures(UpscaleRun run) =>
        new[] { run.Views.Labels, run.Views.Scan, run.Views.Filtered, run.Views.Bearing }.OfType<Preview>()
            .SelectMany(view => new[] { view.Xy, view.Xz, view.Yz })
            .SelectMany(slice => slice.Planes);
}
