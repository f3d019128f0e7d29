using System.Globalization;
using System.Numerics;
using System.Text.Json;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Fem.Tests;

/// <summary>Crops of Berea sandstone, solved by FANS, NIST's elas3d and an assembled matrix.</summary>
public class ReferenceTests
{
    [Theory]
    [InlineData("berea32_periodic")]
    [InlineData("berea32_mixed")]
    [InlineData("berea32_fixed")]
    [InlineData("berea32_clay_periodic")]
    [InlineData("berea32_soft_periodic")]
    [InlineData("berea64_periodic")]
    [InlineData("berea64_mixed")]
    [InlineData("berea128_periodic", 3e-4)]
    public void The_stiffness_matches_other_solvers_at_the_default_and_at_a_tight_tolerance(string name, double tight = 2e-5)
    {
        var reference = JsonDocument.Parse(File.ReadAllText(Needs.Data($"reference/{name}.json"))).RootElement;
        var expected = new Stiffness((i, j) => reference.GetProperty("stiffness_gpa")[i][j].GetDouble());
        var boundary = Enum.Parse<BoundaryCondition>(reference.GetProperty("bc").GetString(), ignoreCase: true);
        Moduli Phase(string label) => reference.GetProperty("phases").GetProperty(label).GetString().Split('=', ',') is [_, var k, _, var g]
            ? new Moduli(double.Parse(k, CultureInfo.InvariantCulture), double.Parse(g, CultureInfo.InvariantCulture))
            : default;
        var mesh = new VoxelMesh(Berea().Crop(Box.Parse(reference.GetProperty("crop").GetString(), GridSize.Cube(128))), [Phase("0"), Phase("1")]);

        foreach (double tolerance in new[] { 1e-3, tight })
        {
            Solution solution = mesh.Solve(boundary, tolerance, Work.Default);
            Assert.True(solution.Converged);
            Assert.InRange(solution.ErrorAgainst(expected), 0, tolerance);
        }
    }

    [Theory]
    [InlineData(128, BoundaryCondition.Periodic)]
    [InlineData(127, BoundaryCondition.Periodic)]
    [InlineData(128, BoundaryCondition.Mixed)]
    [InlineData(113, BoundaryCondition.Fixed)]
    public void Berea_takes_five_iterations_at_most(int side, BoundaryCondition boundary)
    {
        var mesh = new VoxelMesh(Berea().Crop(Box.Whole(GridSize.Cube(side))), [default, Rocks.Quartz]);
        Assert.InRange(mesh.Solve(boundary, work: Work.Default).Iterations.Max(), 1, 5);
    }

    [Theory]
    [InlineData(1e-4, 70)]
    [InlineData(2e-5, 165)]
    public void A_tight_tolerance_is_not_solved_far_past(double tolerance, int mostIterations) => Assert.InRange(
        new VoxelMesh(Berea(), [default, Rocks.Quartz]).Solve(BoundaryCondition.Periodic, tolerance, Work.Default).Iterations.Sum(), 40, mostIterations);

    // The crack cuts a grain almost loose at a face. Two of the shears show nothing of it in their first three iterations.
    [Fact]
    public void A_slow_mode_that_one_load_case_met_is_looked_for_in_the_others()
    {
        using var scan = Scan.Open(Needs.Data("volumes/berea.zip"));
        Volume crop = scan.Read(new Box(29, 158, 61, 181, 253, 376), Work.Default);
        var (centre, normal) = (new Vector3(101, 8, 23), Vector3.Normalize(new(-0.130045f, 0.834764f, 0.565072f)));
        bool IsCrack(Vector3 offset) => Math.Abs(Vector3.Dot(offset, normal)) < 0.75 && offset.Length() < 29.702;
        var labels = LabelVolume.From(crop.Size, (x, y, z) =>
            IsCrack(new Vector3(x, y, z) - centre) ? 0 : Math.Sign(crop.Plane<byte>(z)[(y * crop.Size.X) + x]));
        var mesh = new VoxelMesh(labels, [default, Rocks.Quartz]);

        Stiffness exact = mesh.Solve(BoundaryCondition.Mixed, 5e-4, Work.Default).Stiffness;

        Assert.InRange(mesh.Solve(BoundaryCondition.Mixed, 3e-3, Work.Default).ErrorAgainst(exact), 0, 2.5e-3);
    }

    private static LabelVolume Berea()
    {
        byte[] voxels = File.ReadAllBytes(Needs.Data("volumes/berea_128x128x128.raw"));
        return LabelVolume.From(GridSize.Cube(128), (x, y, z) => voxels[(((z * 128) + y) * 128) + x]);
    }
}
