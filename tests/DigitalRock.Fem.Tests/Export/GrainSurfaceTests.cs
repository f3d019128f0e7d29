using System.Numerics;
using CsCheck;
using DigitalRock.Imaging;

namespace DigitalRock.Fem.Tests;

public class GrainSurfaceTests
{
    [Fact]
    public void The_surface_of_any_volume_is_closed_and_keeps_its_topology_when_simplified() =>
        Gen.Select(Gen.Int[1, 7], Gen.Int[1, 6], Gen.Int[1, 5], Gen.Double[0, 1], Gen.Int).Sample((nx, ny, nz, share, seed) =>
        {
            var random = new Random(seed);
            var labels = LabelVolume.From(new GridSize(nx, ny, nz), (_, _, _) => random.NextDouble() < share ? 1 : 0);

            var fine = GrainSurface.Of(labels, LabelSet.NonZero, Work.Default);
            var coarse = SurfaceSimplifier.Simplify(fine, labels.Size, 5, Work.Default);

            foreach (var surface in new[] { fine, coarse })
            {
                (int From, int To)[] edges = [.. surface.Triangles.SelectMany(t => new[] { (t.A, t.B), (t.B, t.C), (t.C, t.A) })];
                Assert.Distinct(edges);
                Assert.True(edges.ToHashSet().SetEquals(edges.Select(edge => (edge.To, edge.From))));
                Assert.All(surface.Triangles, t => Assert.True(t.Normal(surface.Vertices).Length() > 1e-4));
            }
            Assert.Equal(
                (2 * fine.Vertices.Length) - fine.Triangles.Length, (2 * coarse.Vertices.Length) - coarse.Triangles.Length);
        }, seed: "0N0XIzNsQ0O2", iter: 60, threads: 1);

    [Fact]
    public void A_block_with_a_spherical_cavity_keeps_its_flat_faces_and_gets_a_round_wall()
    {
        Vector3 centre = new(14.2f, 12.6f, 11.9f), extent = new(30, 26, 24);
        var labels = LabelVolume.From(
            new GridSize(30, 26, 24), (x, y, z) => Vector3.Distance(new(x + 0.5f, y + 0.5f, z + 0.5f), centre) < 9 ? 0 : 1);
        var fine = GrainSurface.Of(labels, LabelSet.NonZero, Work.Default);

        var surface = SurfaceSimplifier.Simplify(fine, labels.Size, 5, Work.Default);

        Assert.InRange(surface.Triangles.Length, (fine.Triangles.Length / 5) - 2, fine.Triangles.Length / 5);
        var shells = surface.Shells().OrderBy(shell => shell.Volume()).ToArray();
        Assert.Equal(2, shells.Length);
        Assert.Equal(extent.X * extent.Y * extent.Z, shells[1].Volume(), 0.01);
        Assert.Equal(1, -shells[0].Volume() / (4 * Math.PI * 9 * 9 * 9 / 3), 0.01);
        // The faces of its voxels have 1.5 times the sphere's area.
        Assert.Equal(1, shells[0].Triangles.Sum(t => t.Normal(surface.Vertices).Length() / 2) / (4 * Math.PI * 81), 0.02);
        Assert.True(shells[1].Encloses(centre));
        Assert.False(shells[1].Encloses(-centre));
    }

    // Thin walls and slits, over several slabs and columns. The oracle tries every edge on every triangle near it, by signed volumes in float64.
    [Fact]
    public void A_crumpled_surface_never_crosses_itself_and_is_the_same_on_any_number_of_threads()
    {
        var random = new Random(1);
        var labels = LabelVolume.From(new GridSize(4, 45, 41), (_, _, _) => random.NextDouble() < 0.6 ? 1 : 0);
        TriangleMesh On(Work work) => SurfaceSimplifier.Simplify(GrainSurface.Of(labels, LabelSet.NonZero, work), labels.Size, 10, work);

        var (one, many) = (On(new Work { Threads = 1 }), On(new Work { Threads = 5 }));

        Assert.Equal(one.Vertices, many.Vertices);
        Assert.Equal(one.Triangles, many.Triangles);
        Assert.InRange(one.Triangles.Length, 1, GrainSurface.Of(labels, LabelSet.NonZero, Work.Default).Triangles.Length / 3);
        double Volume(int a, int b, int c, int d)
        {
            double Side(int to, int axis) => (double)one.Vertices[to][axis % 3] - one.Vertices[a][axis % 3];
            return Enumerable.Range(0, 3).Sum(i => Side(b, i) * ((Side(c, i + 1) * Side(d, i + 2)) - (Side(c, i + 2) * Side(d, i + 1))));
        }
        bool Pierces(int p, int q, Triangle t) => !t.Has(p) && !t.Has(q) && Volume(t.A, t.B, t.C, p) * Volume(t.A, t.B, t.C, q) < 0
            && Math.Abs(Math.Sign(Volume(p, q, t.A, t.B)) + Math.Sign(Volume(p, q, t.B, t.C)) + Math.Sign(Volume(p, q, t.C, t.A))) == 3;
        var boxes = one.Triangles.Select(t => (Triangle: t, Corners: new[] { t.A, t.B, t.C }.Select(vertex => one.Vertices[vertex])))
            .Select(each => (each.Triangle, Low: each.Corners.Aggregate(Vector3.Min), High: each.Corners.Aggregate(Vector3.Max))).ToArray();
        foreach (var ((a, b, c), low, high) in boxes)
            foreach (var other in boxes)
                if (Vector3.LessThanOrEqualAll(low, other.High) && Vector3.LessThanOrEqualAll(other.Low, high))
                    Assert.False(Pierces(a, b, other.Triangle) || Pierces(b, c, other.Triangle) || Pierces(c, a, other.Triangle));
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void Even_noise_keeps_its_porosity(double share)
    {
        var random = new Random(1);
        var labels = LabelVolume.From(new GridSize(11, 9, 8), (_, _, _) => random.NextDouble() < share ? 1 : 0);

        var surface = GrainSurface.Of(labels, LabelSet.NonZero, Work.Default);

        Assert.Equal(0, (surface.Volume() - LabelSet.NonZero.CountIn(labels)) / labels.Size.Count, 0.005);
    }

    [Theory]
    [InlineData(1, 1, true)]
    [InlineData(3, 3, false)]
    public void A_triangle_through_another_is_a_collision(float x, float y, bool collides)
    {
        Vector3[] vertices = [new(0, 0, 2), new(4, 0, 2), new(0, 4, 2), new(x, y, 1), new(x + 0.5f, y, 3), new(x, y + 0.5f, 3)];

        Assert.Equal(collides, new Fan([new Triangle(3, 4, 5)], vertices).Pierces(new Triangle(0, 1, 2)));
        Assert.Equal(collides, new Fan([new Triangle(0, 1, 2)], vertices).IsPiercedBy(3, 4));
    }
}
