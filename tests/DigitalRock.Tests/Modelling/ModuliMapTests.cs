using DigitalRock.Imaging;

namespace DigitalRock.Tests;

public sealed class ModuliMapTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_few_pairs_of_moduli_give_the_digits_of_the_same_rock_as_labels()
    {
        var size = new GridSize(14, 12, 10);
        var grains = Synthetic.Grains(size, 0.2, 7, 1);
        int Label(int x, int y, int z) => grains[x, y, z] == 0 ? 0 : x < 5 ? 1 : 2;
        string Map(string name, params double[] gpa) => Write(name, Voxels(size, (x, y, z) => gpa[Label(x, y, z)]));
        var labelled = Upscale.Run(new() { Volume = scratch.Raw(size, Label), Phase = ["1:K=21.3,G=7.1", "2:K=36.6,G=45"], Fluid = "brine" });

        var mapped = Upscale.Run(new() { Volume = Map("k", 0, 21.3, 36.6), ShearMap = Map("g", 0, 7.1, 45), Fluid = "brine", Out = scratch["out"] });

        Assert.Equal(labelled.StiffnessGpa.ToRows(), mapped.StiffnessGpa.ToRows());
        Assert.Equal((labelled.Porosity, labelled.Saturated.VpKmS), (mapped.Porosity, mapped.Saturated.VpKmS));
        Assert.Equal(mapped.BulkModulusGpa, Upscale.Run(Job.Load(scratch["out/result.json"])).BulkModulusGpa);
    }

    // Backus (1962). The moduli of the layers range over three decades, each on its own.
    [Theory]
    [InlineData(255, BoundaryCondition.Mixed)]
    [InlineData(900, BoundaryCondition.Mixed)]
    [InlineData(900, BoundaryCondition.Periodic)]
    public void Layers_of_any_moduli_are_within_the_estimated_error_of_theory(int count, BoundaryCondition boundary)
    {
        var random = new Random(count);
        double Any() => Math.Pow(10, (3 * random.NextDouble()) - 1);
        (double K, double G)[] layers = [.. Enumerable.Range(0, count).Select(_ => (Any(), Any()))];
        var size = new GridSize(count, 2, 2);

        var rock = VoxelModel.FromModuli(Voxels(size, (x, _, _) => layers[x].K), Voxels(size, (x, _, _) => layers[x].G), densityGCm3: 2.2)
            .Solve(boundary, tolerance: count <= 255 ? 1e-5 : 1e-3);

        double across = 1 / layers.Average(layer => 1 / (layer.K + (4 * layer.G / 3))), along = layers.Average(layer => layer.G);
        double sliding = 1 / layers.Average(layer => 1 / layer.G), largest = rock.StiffnessGpa[1, 1];
        Assert.Equal([across, along, sliding], [rock.StiffnessGpa[0, 0], rock.StiffnessGpa[3, 3], rock.StiffnessGpa[5, 5]],
            (expected, actual) => Math.Abs(actual - expected) <= rock.EstimatedError * largest && Math.Abs((actual / expected) - 1) < 0.01);
        Assert.InRange(rock.EstimatedError, 0, count <= 255 ? 1e-5 : 0.01);
        Assert.Equal(count > 255, rock.Warnings.Any(warning => warning.Contains("groups")));
        Assert.Equal(2.2, rock.DensityGCm3, 1e-6);
    }

    [Fact]
    public void A_voxel_counts_with_its_own_moduli_as_much_as_it_is_loaded()
    {
        // Columns along z, of which every other is cut. All that is solid falls into one group, but only the stiffer columns carry a load.
        var size = new GridSize(8, 4, 80);
        double Bulk(int x, int y, int z) =>
            x % 2 == 1 || y % 2 == 1 || (x % 4 == 2 && z == 20) ? 0 : x % 4 == 0 ? 32.2 : 32 + (1e-4 * (z + (40 * y) + (40 * x)));
        var bulk = Voxels(size, Bulk);

        var rock = VoxelModel.FromModuli(bulk, bulk).Solve(BoundaryCondition.Periodic, tolerance: 1e-6);

        // With K = G, Young's modulus is 9K/4, and the whole columns fill an eighth.
        Assert.Equal(2, rock.Model.Phases.Count);
        Assert.Equal(1, rock.StiffnessGpa[2, 2] / (9 * 32.2 / 4 / 8), 5e-5);
    }

    [Fact]
    public void A_load_on_moduli_that_no_group_holds_is_refused()
    {
        var size = GridSize.Cube(8);
        var moduli = Voxels(size, (x, y, z) => x + y + z == 0 ? 900 : 1e-4 + (1e-6 * (x + (8 * y) + (64 * z))));

        Assert.Contains("range too widely", Assert.Throws<InputException>(() => VoxelModel.FromModuli(moduli, moduli).Solve()).Message);
    }

    [Theory]
    [InlineData(-1, 3, "", "x = 1, y = 0, z = 2 has K = -1")]
    [InlineData(20, double.NaN, "", "finite")]
    [InlineData(37e9, 44e9, "", "divide Pa by 1e9")]
    [InlineData(0, 3, "", "positive K")]
    [InlineData(20, 3, "--bulk-density 2200", "g/cm³")]
    [InlineData(20, 3, "--threshold 5", "Leave out --threshold")]
    [InlineData(20, 3, "--solid calcite", "Leave out --solid")]
    [InlineData(20, 3, "--contacts 0.2", "Leave out --contacts")]
    [InlineData(20, 3, "--uncertainty", "Leave out --uncertainty")]
    public void Moduli_of_no_material_and_options_for_scans_are_refused(double bulk, double shear, string flags, string message)
    {
        string Map(string name, double odd) => Write(name, Voxels(GridSize.Cube(3), (x, y, z) => (x, y, z) == (1, 0, 2) ? odd : 10));

        Assert.Contains(message,
            CliRun.Refusal(["upscale", Map("k", bulk), "--shear-map", Map("g", shear), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]));
    }

    [Fact]
    public void Maps_on_other_grids_are_refused_even_under_a_crop_that_fits_both()
    {
        string bulk = Write("k", Voxels(GridSize.Cube(3), (_, _, _) => 9)), shear = Write("g", Voxels(GridSize.Cube(4), (_, _, _) => 9));

        Assert.Contains("same grid", CliRun.Refusal("upscale", bulk, "--shear-map", shear, "--crop", ":2,:2,:2"));
    }

    private static Volume Voxels(GridSize size, Func<int, int, int, double> at) =>
        Volume.From<double>([.. Enumerable.Range(0, (int)size.Count).Select(i => at(i % size.X, i / size.X % size.Y, i / size.PlaneCount))], size);

    private string Write(string name, Volume volume)
    {
        VolumeWriter.Write(scratch[name + ".npy"], volume);
        return scratch[name + ".npy"];
    }
}
