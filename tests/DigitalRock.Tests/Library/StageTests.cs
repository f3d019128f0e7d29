using System.Globalization;

namespace DigitalRock.Tests;

public sealed class StageTests : IDisposable
{
    private static readonly GridSize Size = new(6, 8, 10);

    private static readonly string Sample = Path.Combine(Needs.Repository, "volumes", "synthetic-sandstone.tif");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Layers_in_memory_give_backus_average_across_the_axis_that_runs_fastest()
    {
        int[] voxels = [.. Enumerable.Range(0, (int)Size.Count).Select(i => i % Size.X < 2 ? 3 : 7)];
        var labels = Volume.From<int>(voxels, Size).Filter(new() { Content = VoxelContent.Labels }).Segment();
        var materials = new LabelMaterials(Material.From(37, 44, 2.65)) { [3] = Material.From(21, 7, 2.35) };

        var rock = Homogenize.Run(labels, materials, new() { Tolerance = 1e-5 });

        Assert.Equal(voxels[..(Size.X * Size.Y)], labels.Slice(9).ToArray().Select(label => (int)label));
        Assert.Equal(3 / ((1 / (21 + (28 / 3.0))) + (2 / (37 + (176 / 3.0)))), rock.StiffnessGpa[0, 0], tolerance: 2e-3);
        Assert.Equal((7 + (2 * 44)) / 3.0, rock.StiffnessGpa[3, 3], tolerance: 2e-3);
        Assert.Equal(2.55, rock.DensityGCm3, tolerance: 1e-9);
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, null)]
    [InlineData(false, 0.2)]
    public void The_stages_give_what_the_job_gives(bool subvoxel, double? contacts)
    {
        const string crop = "0:40,0:36,0:32";
        var job = new Job { Volume = Sample, Crop = crop, Solid = "calcite", Subvoxel = subvoxel, Fields = true, Out = scratch["job"] };
        var whole = Upscale.Run(job with { Contacts = contacts?.ToString(CultureInfo.InvariantCulture) }, cancellation: Stop);

        var labels = ScanStages.Read(Sample, new() { Crop = crop }).Filter().Segment();
        var rock = Homogenize.Run(labels, new(Material.Parse("calcite")), new() { Subvoxel = subvoxel, ContactRatio = contacts });
        var fields = rock.WriteFields(scratch["stages"]);

        Assert.Equal((whole.Porosity, whole.BulkModulusGpa, whole.ShearModulusGpa), (rock.Porosity, rock.BulkModulusGpa, rock.ShearModulusGpa));
        Assert.Equal((subvoxel, contacts), (rock.Segmented is not null, rock.Contacts?.Ratio));
        Assert.Equal(whole.Warnings, rock.Warnings);
        Assert.Equal(whole.Connectivity!.ConnectedPorosity, rock.Connectivity.ConnectedPorosity);
        Assert.Equal(File.ReadAllBytes(Path.Combine(job.Out, fields.File)), File.ReadAllBytes(Path.Combine(scratch["stages"], fields.File)));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.2)]
    public void A_model_of_greys_solved_once_gives_what_the_job_gives(double? contacts)
    {
        const string crop = "0:40,0:36,0:32";
        var whole = Upscale.Run(new Job { Volume = Sample, Crop = crop, Solid = "calcite", Contacts = contacts?.ToString(CultureInfo.InvariantCulture) });

        var model = ScanStages.Read(Sample, new() { Crop = crop }).ToModel(new(Material.Parse("calcite")));
        var rock = (contacts is { } ratio ? model.WithContacts(ratio) : model).Solve();

        Assert.Equal((whole.Porosity, whole.BulkModulusGpa, whole.ResolutionRange), (model.Porosity, rock.BulkModulusGpa, rock.ResolutionRange));
        Assert.Equal(Material.Parse("calcite").Moduli, model.Materials[model.Slice(3).ToArray().Max()]);
    }

    [Fact]
    public void One_filtered_scan_takes_several_thresholds_in_any_culture()
    {
        float[] ramp = [.. Enumerable.Range(0, (int)Size.Count).Select(i => i / 480f)];
        var scan = Volume.From<float>(ramp, Size).Filter(new() { Kind = FilterKind.None, Plug = PlugHandling.Keep });
        static int Pores(Segmentation labels) => Enumerable.Range(0, Size.Z).Sum(z => labels.Slice(z).Count((byte)0));
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };

        Assert.Equal(121, Pores(scan.Segment(ThresholdRule.AtGreys(0.2501))));
        Assert.InRange(Pores(scan.Segment(ThresholdRule.ForPorosity(0.1))), 47, 49);
        Assert.Equal(2, scan.Segment(ThresholdRule.ByOtsu(3)).Summary.Thresholds.Count);
        Assert.Equal(2.5, Material.From(2.5, 0, 1.1).Moduli.BulkGpa);
    }

    [Fact]
    public void A_scan_with_an_artefact_is_filtered_once()
    {
        var scan = Imaging.Synthetic.Scan(Imaging.Synthetic.Grains(GridSize.Cube(40), 0.2, 14, 1), blur: 0.7, noise: 0.05, seed: 2);
        float[] row = new float[40];
        List<float> drifting = [];
        for (int i = 0; i < 40 * 40; i++)
        {
            Imaging.GreyRows.Read(scan, i % 40, i / 40, row);
            drifting.AddRange(row.Select(grey => grey * (1 + (0.005f * (i / 40)))));
        }
        var passes = new Finished("filter");
        var work = new Work { Progress = passes };

        var labels = Volume.From<float>([.. drifting], scan.Size).Filter(work: work).Segment(work: work);

        Assert.NotEmpty(labels.Summary.Greys.Corrected);
        Assert.Equal(1, passes.Times);
    }

    [Fact]
    public void A_doubt_about_the_file_reaches_the_moduli()
    {
        string path = scratch["rock.raw"];
        File.WriteAllBytes(path, [.. Enumerable.Range(0, (int)Size.Count).Select(i => (byte)(i % 5 == 0 ? 0 : 1))]);
        var scan = ScanStages.Read(path, new() { Size = Size, DataType = "u8" });

        var rock = Homogenize.Run(ScanStages.Read(Sample, new() { BigEndian = true, Crop = "0:24,0:24,0:24" }).Filter().Segment());

        Assert.Equal(Size, scan.Size);
        Assert.Contains(rock.Warnings, warning => warning.Contains("states its own byte order", StringComparison.Ordinal));
    }

    [Fact]
    public void What_cannot_be_used_is_named()
    {
        var labels = Volume.From<bool>([.. Enumerable.Repeat(true, 8)], new(2, 2, 2)).Filter().Segment();
        (string Cause, Action Call)[] cases =
        [
            ("7 voxels do not fill a size of 2x2x2", () => Volume.From<byte>(new byte[7], new(2, 2, 2))),
            ("do not fill", () => Volume.From<byte>(new byte[4], new(-2, -2, 1))),
            ("not Int64", () => Volume.From<long>(new long[8], new(2, 2, 2))),
            ("voxel size", () => Volume.From<byte>(new byte[8], new(2, 2, 2), double.NaN)),
            ("are positive", () => ScanStages.Read(Sample, new() { VoxelSizeUm = -1 })),
            ("are positive", () => ScanStages.Read(Sample, new() { Size = new(0, 1, 1) })),
            ("not to 256", () => _ = new LabelMaterials { [256] = Material.Parse("pore") }),
            ("if these are Pa", () => Material.From(37e9, 44e9, 2.65)),
            ("rising", () => ThresholdRule.AtGreys(140, 90)),
            ("one thread", () => _ = new Work { Threads = 0 }),
            ("Tolerance", () => Homogenize.Run(labels, options: new() { Tolerance = 0 })),
            ("Set Subvoxel", () => Homogenize.Run(labels, options: new() { TotalPorosity = 0.2 })),
            ("a ratio from", () => Homogenize.Run(labels, options: new() { ContactRatio = 2 })),
        ];
        Assert.All(cases, each => Assert.Contains(each.Cause, Assert.Throws<InputException>(each.Call).Message, StringComparison.Ordinal));
    }

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    private sealed class Finished(string stage) : IProgress<ProgressReport>
    {
        public int Times { get; private set; }

        public void Report(ProgressReport value)
        {
            if (value == new ProgressReport(stage, 1))
                Times++;
        }
    }
}
