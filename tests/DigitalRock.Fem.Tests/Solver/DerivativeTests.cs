using DigitalRock.Imaging;
using DigitalRock.Physics;
using static DigitalRock.BoundaryCondition;

namespace DigitalRock.Fem.Tests;

public class DerivativeTests
{
    [Theory]
    [InlineData(Mixed)]
    [InlineData(Periodic)]
    [InlineData(Fixed)]
    public void Derivatives_by_each_modulus_equal_finite_differences(BoundaryCondition boundary)
    {
        var mesh = Rocks.Speckled(new GridSize(11, 9, 7), seed: 5, solids: 3);
        var derivatives = Solve(mesh, new() { Boundary = boundary, Tolerance = 1e-8 }, new CpuDevice());
        foreach (var (label, step) in from label in Enumerable.Range(1, 3) from step in new Moduli[] { new(0.1, 0), new(0, 0.1) } select (label, step))
        {
            Moduli Moved(int sign)
            {
                Moduli[] materials = [.. mesh.Materials];
                materials[label] = new(materials[label].BulkGpa + (sign * step.BulkGpa), materials[label].ShearGpa + (sign * step.ShearGpa));
                return (mesh with { Materials = materials }).Solve(boundary, 1e-8).Stiffness.Voigt;
            }
            var (found, above, below) = (derivatives.Change(each => each == label ? step : default), Moved(1), Moved(-1));
            Assert.Equal(1, found.BulkGpa / ((above.BulkGpa - below.BulkGpa) / 2), 1e-3);
            Assert.Equal(1, found.ShearGpa / ((above.ShearGpa - below.ShearGpa) / 2), 1e-3);
        }
    }

    [Fact]
    public void Labels_of_one_material_in_a_uniform_solid_bear_their_share_of_the_volume()
    {
        var labels = LabelVolume.From(new GridSize(20, 3, 4), (x, _, _) => x < 5 ? 0 : 1);
        var derivatives = Solve(new VoxelMesh(labels, [Rocks.Quartz, Rocks.Quartz]), new(), new CpuDevice());
        var share = derivatives.RelativeChange(label => label == 0 ? Rocks.Quartz : default);
        Assert.Equal(0.25, share.BulkGpa, 1e-6);
        Assert.Equal(0.25, share.ShearGpa, 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void At_the_default_tolerance_a_soft_phase_has_its_share_of_the_load_to_a_hundredth(bool halfWidth)
    {
        var mesh = Rocks.Sandstone(GridSize.Cube(48), pore: Rocks.Clay);
        Moduli Share(double tolerance, CpuDevice device) =>
            Solve(mesh, new() { Tolerance = tolerance }, device).RelativeChange(label => label == 0 ? Rocks.Clay : default);
        var (found, exact) = (Share(1e-3, halfWidth ? new CpuDevice { HalfWidthAbove = 0 } : new CpuDevice()), Share(2e-5, new CpuDevice()));
        Assert.Equal(1, found.BulkGpa / exact.BulkGpa, 0.01);
        Assert.Equal(1, found.ShearGpa / exact.ShearGpa, 0.01);
    }

    /// <summary>Stiff layers move far against soft ones. A displacement kept in half width would round by more than they strain.</summary>
    [Fact]
    public void The_energies_of_a_solve_in_half_width_add_up_to_its_moduli()
    {
        var mesh = new VoxelMesh(LabelVolume.From(new GridSize(40, 40, 96), (_, _, z) => z < 4 ? 0 : 1), [new Moduli(1, 1), Rocks.Quartz]);
        var solution = Homogenizer.Solve(mesh, new() { WithDerivatives = true }, new CpuDevice { HalfWidthAbove = 0 }, Rocks.OneThread);
        var (total, rock) = (solution.Derivatives.Change(mesh.Material), solution.Stiffness.Voigt);
        Assert.Equal(1, total.BulkGpa / rock.BulkGpa, 0.002);
        Assert.Equal(1, total.ShearGpa / rock.ShearGpa, 0.002);
    }

    private static Derivatives Solve(VoxelMesh mesh, SolverOptions options, CpuDevice device) =>
        Homogenizer.Solve(mesh, options with { WithDerivatives = true }, device, Rocks.OneThread).Derivatives;
}
