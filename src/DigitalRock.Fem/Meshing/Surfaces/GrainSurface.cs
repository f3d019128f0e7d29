using System.Numerics;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>
/// The smoothed surface of the solid, by marching cubes, closed with flat caps on the faces of the volume. The labels alone
/// decide which cubes it crosses; smoothing only slides each vertex along its line from a solid to a pore voxel. So no thin wall
/// or throat is lost, and the surface does not cross itself.
/// </summary>
internal static class GrainSurface
{
    // The slabs are the same for any number of threads, and so is the surface.
    private const int LayersInASlab = 8;

    public static TriangleMesh Of(LabelVolume labels, LabelSet solid, Work work)
    {
        int end = labels.Size.Z + 1, done = 0;
        var slabs = new SurfaceSlab[(end + 1 + LayersInASlab) / LayersInASlab];
        work.For(slabs.Length, slab =>
        {
            int first = (slab * LayersInASlab) - 2;
            slabs[slab] = new(labels, solid, first, Math.Min(first + LayersInASlab, end));
            work.Report("surface", (double)Interlocked.Increment(ref done) / slabs.Length);
        });
        return Joined(slabs, Enclosing(slabs, solid.CountIn(labels), work), work);
    }

    // Blurring wears down what is convex. One common shift of all vertices restores the volume; it is found by halving.
    private static TriangleMesh[] Enclosing(SurfaceSlab[] slabs, long volume, Work work)
    {
        var (parts, volumes) = (new TriangleMesh[slabs.Length], new double[slabs.Length]);
        for (float shift = 0, step = 0.5f; step > 1e-3f; step /= 2)
        {
            work.For(slabs.Length, slab => volumes[slab] = (parts[slab] = slabs[slab].Shifted(shift)).Volume());
            shift += step * Math.Sign(volume - volumes.Sum());
        }
        return parts;
    }

    // A vertex on a seam keeps the number that the lower slab gave it.
    private static TriangleMesh Joined(SurfaceSlab[] slabs, TriangleMesh[] parts, Work work)
    {
        int[][] numbers = [.. parts.Select(part => new int[part.Vertices.Length])];
        int count = 0;
        for (int slab = 0; slab < slabs.Length; slab++)
        {
            Array.Fill(numbers[slab], -1);
            foreach (var (name, vertex) in slabs[slab].Seams)
                if (slab > 0 && slabs[slab - 1].Seams.TryGetValue(name, out int below))
                    numbers[slab][vertex] = numbers[slab - 1][below];
            foreach (ref int number in numbers[slab].AsSpan())
                number = number < 0 ? count++ : number;
        }

        var mesh = new TriangleMesh(new Vector3[count], new Triangle[parts.Sum(part => part.Triangles.Length)]);
        work.For(slabs.Length, slab =>
        {
            var (number, next) = (numbers[slab], parts.Take(slab).Sum(part => part.Triangles.Length));
            for (int vertex = 0; vertex < number.Length; vertex++)
                mesh.Vertices[number[vertex]] = parts[slab].Vertices[vertex];
            foreach (var (a, b, c) in parts[slab].Triangles)
                mesh.Triangles[next++] = new(number[a], number[b], number[c]);
        });
        return mesh;
    }
}
