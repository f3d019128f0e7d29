using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>The part of a <see cref="GrainSurface"/> in some layers of cubes, with its own numbers for the vertices.</summary>
internal sealed class SurfaceSlab
{
    // How near a vertex may come to the centre of a voxel.
    private const float Margin = 0.1f;

    private readonly GridSize size;
    private readonly int first, last;
    private readonly List<(Vector3 From, Vector3 Along, float Share)> slides = [];
    private readonly List<(int Hub, int FirstTriangle, int Count)> hubs = [];
    private readonly List<Triangle> triangles = [];
    private readonly TriangleMesh mesh;

    /// <summary>For the cubes between the planes of samples <paramref name="first"/> and <paramref name="last"/>.</summary>
    public SurfaceSlab(LabelVolume labels, LabelSet solid, int first, int last)
    {
        (size, this.first, this.last) = (labels.Size, first, last);
        var (samples, vertexOn) = (new SolidSlab(labels, solid, first, last), new Dictionary<long, int>());
        for (int z = first; z < last; z++)
            for (int y = -2; y <= size.Y; y++)
                MarchRow(samples, vertexOn, y, z);
        mesh = new(new Vector3[slides.Count], [.. triangles]);
        triangles.Clear();
        triangles.TrimExcess();
    }

    /// <summary>The vertices in its first and last planes, which its neighbours have too, by a name that all slabs agree on.</summary>
    public Dictionary<long, int> Seams { get; } = [];

    /// <summary>Its triangles, with every vertex moved by a share of its line from where the blur puts it. The next call moves them again.</summary>
    [MethodImpl(Hot.Loop)]
    public TriangleMesh Shifted(float shift)
    {
        var vertices = mesh.Vertices;
        for (int i = 0; i < vertices.Length; i++)
            vertices[i] = slides[i].From + (slides[i].Along * float.ClampNative(slides[i].Share + shift, Margin, 1 - Margin));
        foreach (var (hub, firstTriangle, count) in hubs)
        {
            var sum = Vector3.Zero;
            foreach (var triangle in mesh.Triangles.AsSpan(firstTriangle, count))
                sum += vertices[triangle.B];
            vertices[hub] = sum / count;
        }
        return mesh;
    }

    [MethodImpl(Hot.Loop)]
    private void MarchRow(SolidSlab samples, Dictionary<long, int> vertexOn, int y, int z)
    {
        ReadOnlySpan<byte> near = samples.Row(y, z), acrossY = samples.Row(y + 1, z);
        ReadOnlySpan<byte> acrossZ = samples.Row(y, z + 1), far = samples.Row(y + 1, z + 1);
        Span<int> rim = stackalloc int[12];
        for (int i = 1, corners = 0; i < near.Length; i++)
        {
            corners = ((corners >> 1) & 0b01010101) | (near[i] << 1) | (acrossY[i] << 3) | (acrossZ[i] << 5) | (far[i] << 7);
            if (corners is 0 or 255)
                continue;
            var origin = new Sample(i - 3, y, z);
            foreach (var loop in CubeCases.Loops[corners])
            {
                int count = 0;
                foreach (var (grain, pore) in loop)
                    if (VertexBetween(samples, vertexOn, origin.Corner(grain), origin.Corner(pore)) is var vertex && !rim[..count].Contains(vertex))
                        rim[count++] = vertex;
                AddPolygon(rim[..count]);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void AddPolygon(ReadOnlySpan<int> rim)
    {
        if (rim.Length <= 4)
        {
            for (int i = 2; i < rim.Length; i++)
                triangles.Add(new Triangle(rim[0], rim[i - 1], rim[i]));
            return;
        }

        // A diagonal of a longer loop could lie in a face of the cube, where the next cube may draw it too.
        hubs.Add((slides.Count, triangles.Count, rim.Length));
        for (int i = 0; i < rim.Length; i++)
            triangles.Add(new Triangle(slides.Count, rim[i], rim[(i + 1) % rim.Length]));
        slides.Add(default);
    }

    // Towards the outside, the vertex is the sample itself, which lies in a face of the volume.
    [MethodImpl(Hot.Loop)]
    private int VertexBetween(SolidSlab samples, Dictionary<long, int> vertexOn, Sample grain, Sample pore)
    {
        pore = pore.IsInside(size) ? pore : grain;
        // The middle of its line, in half voxels, names it.
        long name = ((((long)(grain.Z + pore.Z) * 2 * (size.Y + 2)) + grain.Y + pore.Y) * 2 * (size.X + 2)) + grain.X + pore.X;
        ref int vertex = ref CollectionsMarshal.GetValueRefOrAddDefault(vertexOn, name, out bool exists);
        if (exists)
            return vertex;

        // Where the blurred solid falls through one half. In a thin feature it hardly falls, hence the least slope.
        float high = samples.Blurred(grain), low = samples.Blurred(pore);
        float share = Math.Clamp(0.5f + ((high + low - 1) / (2 * Math.Max(high - low, 0.2f))), 0, 1);
        if (grain.Z == pore.Z && (grain.Z == first || grain.Z == last))
            Seams[name] = slides.Count;
        slides.Add((grain.Position(size), pore.Position(size) - grain.Position(size), share));
        return vertex = slides.Count - 1;
    }
}
