using DigitalRock.Anisotropy;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Tests;

public sealed class AnisotropyTests : IDisposable
{
    private static readonly TransverseStiffness Shale = new(39, 25.4, 6.5, 10, 14.7);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0, 0)]
    [InlineData(37, 200)]
    [InlineData(90, 25)]
    public void A_turned_shale_gives_back_its_axis_its_parameters_and_its_velocities(double tiltDeg, double azimuthDeg)
    {
        var found = AnisotropyResult.Of(Turned(Shale, Axis(tiltDeg, azimuthDeg)), 2.2);

        Assert.InRange(Angle(found, Axis(tiltDeg, azimuthDeg)), 0, 0.05);
        Assert.Equal([Shale.Epsilon, Shale.Delta, Shale.Gamma, 0],
            [found.Thomsen.Epsilon.Value, found.Thomsen.Delta.Value, found.Thomsen.Gamma.Value, found.Misfit],
            (a, b) => Math.Abs(a - b) < 2e-4);
        var waves = Enumerable.Range(0, 901).Select(tenths => WaveVelocities.Phase(Shale, 2.2, tenths / 10.0)).ToArray();
        Assert.Equal(waves.Min(wave => wave.VpKmS), found.VpMinKmS, 1e-4);
        Assert.Equal(waves.Max(wave => wave.VpKmS), found.VpMaxKmS, 1e-4);
        Assert.Equal(waves.Max(wave => 2 * Math.Abs(wave.VshKmS - wave.VsvKmS) / (wave.VshKmS + wave.VsvKmS)), found.SplittingMax, 1e-4);
    }

    [Theory]
    [InlineData(0, 0, BoundaryCondition.Mixed)]
    [InlineData(8, 0, BoundaryCondition.Periodic)]
    [InlineData(60, 40, BoundaryCondition.Periodic)]
    public void Tilted_layers_have_their_axis_and_about_the_epsilon_of_Backus(double tiltDeg, double azimuthDeg, BoundaryCondition chosen)
    {
        var rock = Upscale.Run(Layers(tiltDeg, azimuthDeg));

        // Backus: C33 is the harmonic mean of M, and C11 = <M − λ²/M> + <λ/M>² C33.
        Moduli[] layers = [new(37, 44), new(12, 6)];
        double c33 = 1 / layers.Average(layer => 1 / layer.PWaveGpa);
        double c11 = layers.Average(layer => layer.PWaveGpa - (layer.LameGpa * layer.LameGpa / layer.PWaveGpa))
            + (Math.Pow(layers.Average(layer => layer.LameGpa / layer.PWaveGpa), 2) * c33);
        Assert.Equal(chosen, rock.Job.Bc);
        Assert.InRange(Angle(rock.Anisotropy, Axis(tiltDeg, azimuthDeg)), 0, 4);
        Assert.InRange(rock.Anisotropy.Thomsen.Epsilon.Value / ((c11 - c33) / (2 * c33)), 0.8, 1.2);
    }

    [Fact]
    public void The_report_and_the_models_tell_of_the_tilted_rock_and_mixed_boundaries_draw_a_warning()
    {
        string folder = scratch["run"];
        var rock = Upscale.Run(Layers(30, 0) with { Out = folder });

        Assert.Contains("use the tensor rather than K and G", File.ReadAllText(Path.Combine(folder, "report.html")));
        double[] plotted = [.. File.ReadLines(Path.Combine(folder, "plots", "stereonet-vp.csv")).Skip(1)
            .Select(line => double.Parse(line.Split(',')[2], null))];
        Assert.Equal(rock.Anisotropy.VpMaxKmS, plotted.Max(), 0.01);
        Assert.Equal(rock.Anisotropy.Thomsen.Delta.Value, CliRun.Result("model", "thomsen", "--result", folder).GetProperty("delta").GetDouble(),
            1e-6);
        var across = CliRun.Result("model", "velocities-by-angle", "angle_deg=90", "--result", folder);
        Assert.Equal(rock.Anisotropy.VpMaxKmS, across.GetProperty("vp_km_s").GetDouble(), 0.15);

        var mirrored = Upscale.Run(Layers(30, 0) with { Bc = BoundaryCondition.Mixed });
        Assert.Equal(0, mirrored.StiffnessGpa[0, 4]);
        Assert.Contains(mirrored.Warnings, warning => warning.Contains("tilted", StringComparison.Ordinal));
    }

    [Fact]
    public void Layers_of_named_minerals_that_cut_off_the_corners_are_no_plug()
    {
        string volume = scratch.Raw(GridSize.Cube(96), (x, _, z) => (x + z + 1) / Math.Sqrt(2) % 12 < 6 ? 2 : 1);
        Assert.Equal([96, 96, 96], Upscale.Run(new Job { Volume = volume, Phase = ["1:quartz", "2:12/6"], Tol = 0.5 }).Size);
    }

    [Fact]
    public void A_few_grains_have_no_tilt_though_chance_skews_them()
    {
        var fabrics = Enumerable.Range(1, 12)
            .Select(seed => Fabric.Of(new(Synthetic.Grains(GridSize.Cube(20), 0.2, 12, seed), [default, new(37, 44)]))).ToArray();
        Assert.Contains(fabrics, fabric => fabric.Skew > 0.04);
        Assert.DoesNotContain(fabrics, fabric => fabric.IsTilted);
    }

    [Fact]
    public void Nor_have_small_crops_of_a_real_sandstone()
    {
        var rock = ScanStages.Read(Needs.Data("volumes/bentheimer_fine_240x240x240.raw.gz")).ToModel().Mesh;
        var fabrics = Enumerable.Range(0, 27).Select(i => new Box(0, 80, 0, 80, 0, 80).Moved(80 * (i % 3), 80 * (i / 3 % 3), 80 * (i / 9)))
            .Select(box => Fabric.Of(rock with { Labels = rock.Labels.Crop(box) })).ToArray();
        Assert.Contains(fabrics, fabric => fabric.Skew > 0.1);
        Assert.DoesNotContain(fabrics, fabric => fabric.IsTilted);
    }

    [Fact]
    public void Ranks_find_the_same_fabric()
    {
        var job = Layers(30, 20) with { Device = "cpu", Crop = "0:16,0:16,:" };
        var single = Upscale.Run(job);
        var shared = ThreadRanks.Run(3, ranks =>
            Upscale.Compute(new(job with { Mpi = true }), new Work { Ranks = ranks, Threads = 1 }).Result.Fabric);
        Assert.Equal([single.Fabric, single.Fabric, single.Fabric], shared);
    }

    private Job Layers(double tiltDeg, double azimuthDeg)
    {
        var n = Axis(tiltDeg, azimuthDeg);
        string volume = scratch.Raw(GridSize.Cube(48), (x, y, z) => ((n.X * x) + (n.Y * y) + (n.Z * z) + 100.5) % 8 < 4 ? 1 : 2);
        return new Job { Volume = volume, Phase = ["1:37/44/2.65", "2:12/6/2.6"] };
    }

    private static Direction Axis(double tiltDeg, double azimuthDeg) =>
        Direction.Of(double.CosPi(tiltDeg / 180), double.DegreesToRadians(azimuthDeg));

    private static double Angle(AnisotropyResult found, Direction axis) =>
        double.RadiansToDegrees(Math.Acos(Math.Min(1, Math.Abs(found.SymmetryAxis.Select((part, i) => part * axis[i]).Sum()))));

    // Spencer's form of a transversely isotropic tensor about any axis.
    private static Stiffness Turned(TransverseStiffness level, Direction n)
    {
        var (c11, c33, c13, c44, c66) = level;
        (int, int)[] pairs = [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)];
        double lame = c11 - (2 * c66);
        static int D(int a, int b) => a == b ? 1 : 0;
        return new((row, column) =>
        {
            var ((i, j), (k, l)) = (pairs[row], pairs[column]);
            return (lame * D(i, j) * D(k, l)) + (c66 * ((D(i, k) * D(j, l)) + (D(i, l) * D(j, k))))
                + ((c13 - lame) * ((D(i, j) * n[k] * n[l]) + (D(k, l) * n[i] * n[j])))
                + ((c44 - c66) * ((D(i, k) * n[j] * n[l]) + (D(i, l) * n[j] * n[k]) + (D(j, k) * n[i] * n[l]) + (D(j, l) * n[i] * n[k])))
                + ((c11 + c33 - (2 * c13) - (4 * c44)) * n[i] * n[j] * n[k] * n[l]);
        });
    }
}
