using System.Numerics;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>
/// The smoothed surface of the solid, by marching cubes, closed with flat caps on the faces of the volume. The labels alone
/// decide which cubes it crosses; smoothing only slides each vertex along its line from a solid to a pore voxel. So no thin wall
/// or throat is lost, and the surface does not cross itself.
/// </summary>
internal sealed class GrainSurface
{
    // How near a vertex may come to the centre of a voxel.
    private const float Margin = 0.1f;

    // A Gaussian of one voxel's width, in binomial form.
    private static readonly float[] Kernel = [1 / 16f, 4 / 16f, 6 / 16f, 4 / 16f, 1 / 16f];

    private readonly LabelVolume labels;
    private readonly LabelSet solid;
    private readonly Dictionary<(Sample, Sample), int> vertexOn = [];
    private readonly List<(Vector3 From, Vector3 Along, float Share)> slides = [];
    private readonly List<(int Hub, int[] Rim)> hubs = [];
    private readonly List<Triangle> triangles = [];

    private GrainSurface(LabelVolume labels, LabelSet solid) => (this.labels, this.solid) = (labels, solid);

    private GridSize Size => labels.Size;

    public static TriangleMesh Of(LabelVolume labels, LabelSet solid, Work work)
    {
        var surface = new GrainSurface(labels, solid);
        for (int z = -2; z <= labels.Size.Z; z++)
        {
            work.Report("surface", (z + 2.0) / (labels.Size.Z + 2));
            for (int y = -2; y <= labels.Size.Y; y++)
                surface.MarchRow(y, z);
        }
        return surface.Enclosing(solid.CountIn(labels));
    }

    private void MarchRow(int y, int z)
    {
        for (int x = -2, corners = 0; x <= Size.X; x++)
        {
            var origin = new Sample(x, y, z);
            corners = (corners >> 1) & 0b01010101;
            for (int corner = 1; corner < 8; corner += 2)
                corners |= origin.Corner(corner) is var at && IsInside(at) && IsSolid(at.X, at.Y, at.Z) ? 1 << corner : 0;
            foreach (var loop in CubeCases.Loops[corners])
                AddPolygon(origin, loop);
        }
    }

    private void AddPolygon(Sample origin, (int Solid, int Pore)[] loop)
    {
        int[] rim = [.. loop.Select(edge => VertexBetween(origin.Corner(edge.Solid), origin.Corner(edge.Pore))).Distinct()];
        if (rim.Length <= 4)
        {
            for (int i = 2; i < rim.Length; i++)
                triangles.Add(new Triangle(rim[0], rim[i - 1], rim[i]));
            return;
        }

        // A diagonal of a longer loop could lie in a face of the cube, where the next cube may draw it too.
        hubs.Add((slides.Count, rim));
        for (int i = 0; i < rim.Length; i++)
            triangles.Add(new Triangle(slides.Count, rim[i], rim[(i + 1) % rim.Length]));
        slides.Add(default);
    }

    // Towards the outside, the vertex is the sample itself, which lies in a face of the volume.
    private int VertexBetween(Sample grain, Sample pore)
    {
        pore = IsInside(pore) ? pore : grain;
        if (vertexOn.TryAdd((grain, pore), slides.Count))
        {
            // Where the blurred solid falls through one half. In a thin feature it hardly falls, hence the least slope.
            float high = Blurred(grain), low = Blurred(pore);
            float share = Math.Clamp(0.5f + ((high + low - 1) / (2 * Math.Max(high - low, 0.2f))), 0, 1);
            slides.Add((Position(grain), Position(pore) - Position(grain), share));
        }
        return vertexOn[(grain, pore)];
    }

    // Blurring wears down what is convex. One common shift of all vertices restores the volume; it is found by halving.
    private TriangleMesh Enclosing(long volume)
    {
        var mesh = new TriangleMesh(new Vector3[slides.Count], [.. triangles]);
        for (float shift = 0, step = 0.5f; step > 1e-3f; step /= 2)
        {
            for (int i = 0; i < slides.Count; i++)
                mesh.Vertices[i] = slides[i].From + (slides[i].Along * Math.Clamp(slides[i].Share + shift, Margin, 1 - Margin));
            foreach (var (hub, rim) in hubs)
                mesh.Vertices[hub] = rim.Aggregate(Vector3.Zero, (sum, vertex) => sum + mesh.Vertices[vertex]) / rim.Length;
            shift += step * Math.Sign(volume - mesh.Volume());
        }
        return mesh;
    }

    private float Blurred(Sample at)
    {
        var (x, y, z) = (Math.Clamp(at.X, 0, Size.X - 1), Math.Clamp(at.Y, 0, Size.Y - 1), Math.Clamp(at.Z, 0, Size.Z - 1));
        float sum = 0;
        for (int k = 0; k < 5; k++)
            for (int j = 0; j < 5; j++)
            {
                var row = labels.Row(Math.Clamp(y + j - 2, 0, Size.Y - 1), Math.Clamp(z + k - 2, 0, Size.Z - 1));
                for (int i = 0; i < 5; i++)
                    sum += solid.Contains(row[Math.Clamp(x + i - 2, 0, row.Length - 1)]) ? Kernel[i] * Kernel[j] * Kernel[k] : 0;
            }
        return sum;
    }

    private bool IsSolid(int x, int y, int z) =>
        solid.Contains(labels[Math.Clamp(x, 0, Size.X - 1), Math.Clamp(y, 0, Size.Y - 1), Math.Clamp(z, 0, Size.Z - 1)]);

    private bool IsInside(Sample at) =>
        at.X >= -1 && at.Y >= -1 && at.Z >= -1 && at.X <= Size.X && at.Y <= Size.Y && at.Z <= Size.Z;

    private Vector3 Position(Sample at) =>
        Vector3.Clamp(new Vector3(at.X + 0.5f, at.Y + 0.5f, at.Z + 0.5f), Vector3.Zero, new Vector3(Size.X, Size.Y, Size.Z));

    // The centre of a voxel. At −1 and at the size, it is a copy of the outermost voxel, lying in the face itself.
    private readonly record struct Sample(int X, int Y, int Z)
    {
        public Sample Corner(int corner) => new(X + (corner & 1), Y + ((corner >> 1) & 1), Z + (corner >> 2));
    }
}
