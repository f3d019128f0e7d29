using DigitalRock.Fem.Tests;
using DigitalRock.Imaging;
using DigitalRock.Physics;
using MathNet.Numerics.LinearAlgebra;

namespace DigitalRock.Tests;

public sealed class PoroelasticTests : IDisposable
{
    private const string Fluid = "K=2.25,G=0,rho=1";
    private const double FluidGpa = 2.25;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // A grain that touches nothing feels only the fluid's pressure, so the two are one fluid with their Reuss mean.
    [Theory]
    [InlineData("K=147,G=132", 147, 0)]
    [InlineData("K=4,G=2", 4, 0)]
    [InlineData("4/2=0.8,pore=0.2", 4, 0.2)]
    public void A_floating_fill_is_part_of_the_fluid(string fill, double fillGpa, double microporosity)
    {
        static int Label(int x, int y, int z) =>
            Math.Max(Math.Abs(x - 6), Math.Max(Math.Abs(y - 6), Math.Abs(z - 5))) switch { < 3 => 2, 3 => 0, _ => 1 };
        string folder = scratch["run"];
        string volume = scratch.Raw(GridSize.Cube(12), Label);
        var rock = Upscale.Run(new Job { Volume = volume, Phase = ["1:quartz", $"2:{fill}"], Fluid = Fluid, Out = folder });

        double cavity = 343.0 / 1728, solid = (1 - microporosity) * 125 / 1728;
        double suspension = cavity / ((solid / fillGpa) + ((cavity - solid) / FluidGpa));
        double exact = Gassmann.SaturatedBulkModulus(rock.BulkModulusGpa, 37, suspension, cavity);
        Assert.Equal(exact, rock.Saturated.BulkModulusGpa, 1e-3 * exact);
        Assert.Equal(37, rock.Poroelastic.UnjacketedBulkModulusGpa.Value, 0.05);
        Assert.Equal(7, rock.Iterations.Count);
        var model = CliRun.Result("model", "brown-korringa", "fluid_gpa=2.25", "--result", folder);
        Assert.Equal(exact, model.GetProperty("saturated_gpa").GetDouble(), 1e-3 * exact);
        string plug = scratch.Write("lab.csv", "pressure_mpa,state,vp_km_s,vs_km_s,density_g_cm3\n40,saturated,4.5,2.8,2.4\n");
        var compared = Upscale.Run(rock.Job with { Lab = plug, Out = null }).Lab.Fits.Single().Comparison;
        Assert.Equal(exact, compared.Digital.BulkModulusGpa.Value, 1e-3 * exact);
    }

    [Fact]
    public void A_second_mineral_in_the_frame_gives_what_an_assembled_undrained_solve_does()
    {
        const int side = 6;
        var random = new Random(1);
        var labels = LabelVolume.From(GridSize.Cube(side), (_, _, _) => random.Next(8) switch { < 2 => 0, < 5 => 1, _ => 2 });
        string volume = scratch.Raw(labels.Size, (x, y, z) => labels[x, y, z]);
        var rock = Upscale.Run(new Job { Volume = volume, Phase = ["1:37/44", "2:12/6"], Fluid = Fluid, Bc = BoundaryCondition.Fixed, Tol = 1e-5 });

        // The fluid adds K_f (ΔV)²/V to twice the energy, with ΔV the change in the volume of all pores together.
        const int nodes = side + 1, count = 3 * nodes * nodes * nodes;
        var (matrix, pores) = (CreateMatrix.Dense<double>(count, count), CreateVector.Dense<double>(count));
        double[][,] elements = [new double[24, 24], GaussElement.Matrix(new(37, 44)), GaussElement.Matrix(new(12, 6))];
        double[,] centre = GaussElement.StrainMatrix([0.5, 0.5, 0.5]);
        for (int voxel = 0; voxel < side * side * side; voxel++)
        {
            var (x, y, z) = (voxel % side, voxel / side % side, voxel / side / side);
            int Unknown(int i) => (3 * (x + (i / 3 & 1) + (nodes * (y + (i / 6 & 1) + (nodes * (z + (i / 12))))))) + (i % 3);
            for (int i = 0; i < 24 * 24; i++)
                matrix[Unknown(i / 24), Unknown(i % 24)] += elements[labels[x, y, z]][i / 24, i % 24];
            for (int i = 0; i < 24 && labels[x, y, z] == 0; i++)
                pores[Unknown(i)] += centre[0, i] + centre[1, i] + centre[2, i];
        }
        matrix += pores.OuterProduct(pores) * (FluidGpa / labels.Counts()[0]);
        static int At(int unknown, int axis) => unknown / 3 / (int)Math.Pow(nodes, axis) % nodes;
        int[] free = [.. Enumerable.Range(0, count).Where(i => Enumerable.Range(0, 3).All(axis => At(i, axis) is > 0 and < side))];
        var uniform = CreateMatrix.Dense(count, 6, (i, load) =>
            Enumerable.Range(0, 3).Sum(axis => At(i, axis) * (axis == i % 3 ? (load == axis ? 1.0 : 0) : load == 6 - axis - (i % 3) ? 0.5 : 0)));
        var forces = matrix * uniform;
        var loads = CreateMatrix.Dense(free.Length, 6, (i, load) => forces[free[i], load]);
        var inner = CreateMatrix.Dense(free.Length, free.Length, (i, j) => matrix[free[i], free[j]] + (i == j ? 1e-9 : 0));
        var exact = ((uniform.Transpose() * forces) - (loads.Transpose() * inner.Cholesky().Solve(loads))) / labels.Size.Count;

        Assert.All(Enumerable.Range(0, 36), i => Assert.Equal(exact[i / 6, i % 6], rock.Saturated.StiffnessGpa[i / 6, i % 6], 1e-4 * exact[0, 0]));
    }

    // Two minerals that hardly differ take the seventh load case, and must give what one does without it.
    [Theory]
    [InlineData("0.1", null)]
    [InlineData(null, true)]
    public void Contacts_and_extrapolated_labels_swell_as_their_minerals(string? contacts, bool? subvoxel)
    {
        var grains = Synthetic.Grains(GridSize.Cube(24), 0.25, 12, 5);
        string volume = scratch.Raw(grains.Size, (x, y, z) => grains[x, y, z] * (1 + (x / 4 % 2)));
        AssertClosedForm(Upscale.Run(new Job { Volume = volume, Phase = ["1:37/44", "2:37.001/20"], Contacts = contacts, Subvoxel = subvoxel }), 7);
    }

    [Fact]
    public void Partial_voxels_swell_as_their_minerals()
    {
        var grains = Synthetic.Grains(GridSize.Cube(32), 0.25, 16, 5);
        var scan = Synthetic.Scan(grains, blur: 0.7, noise: 0.02, seed: 1);
        string volume = scratch.Raw(scan.Size, (x, y, z) =>
            (int)(scan.Plane<byte>(z)[(32 * y) + x] * (x < 16 ? 0.6 : 0.6 + (0.4 * grains[x, y, z]))));
        var rock = Upscale.Run(new Job { Volume = volume, Phase = ["1:37/44", "2:37.001/20"] });
        Assert.NotNull(rock.Subvoxel);
        AssertClosedForm(rock, 7);
    }

    [Fact]
    public void One_mineral_needs_no_further_solve_and_gives_the_textbook_constants()
    {
        var rock = Upscale.Run(new Job { Volume = scratch.Pack(), Fluid = Fluid });
        AssertClosedForm(rock, 6);

        // Under hydrostatic stress a rock of any symmetry has its Reuss modulus.
        double drained = (1 / rock.Reuss.BulkGpa) - (1.0 / 37);
        Assert.Equal(drained / rock.Porosity, rock.Poroelastic.PoreCompressibilityPerGpa.Value, 1e-9);
        Assert.Equal(drained / (drained + (rock.Porosity * ((1 / FluidGpa) - (1.0 / 37)))), rock.Poroelastic.SkemptonB.Value, 1e-9);
    }

    [Fact]
    public void Ranks_share_the_seventh_load_case()
    {
        var grains = Synthetic.Grains(new GridSize(12, 11, 30), 0.25, 8, 3);
        string volume = scratch.Raw(grains.Size, (x, y, z) => grains[x, y, z] * (z < 8 ? 2 : 1));
        var job = new Job { Volume = volume, Phase = ["1:quartz", "2:clay"], Fluid = Fluid, Device = "cpu" };
        double single = Upscale.Run(job).Saturated.BulkModulusGpa;
        double[] shared = ThreadRanks.Run(3, ranks =>
            Upscale.Compute(new(job with { Mpi = true }), new Work { Ranks = ranks, Threads = 1 }).Result.Saturated.BulkModulusGpa);
        Assert.All(shared, each => Assert.Equal(single, each, 1e-5 * single));
    }

    [Fact]
    public void A_sweep_over_fluids_shows_the_saturated_rock()
    {
        string job = scratch.Write("job.toml", $"volume = '{Path.GetFileName(scratch.Pack())}'\n[sweep]\nfluid = ['gas', 'brine']");
        string text = CliRun.Of("sweep", job, "--out", scratch["sweep"]).Output, page = File.ReadAllText(scratch["sweep/report.html"]);

        var brine = Upscale.Run(new Job { Volume = scratch.Pack(), Fluid = "brine" }).Saturated;
        Assert.Contains(Show.Fixed(brine.BulkModulusGpa, 3), text);
        Assert.Contains(Show.Fixed(brine.VpKmS, 3), page);
        Assert.Contains("Saturated bulk modulus against fluid", page);
    }

    private static void AssertClosedForm(UpscaleResult rock, int loadCases)
    {
        Assert.Equal(loadCases, rock.Iterations.Count);
        Assert.Equal(1 - (rock.BulkModulusGpa / 37), rock.Poroelastic.BiotCoefficient, 1e-3);
        Assert.Equal(37, rock.Poroelastic.UnjacketedPoreModulusGpa.Value, 0.2);
    }
}
