using System.Numerics;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>A kind of element, with its names in the formats that we write. Both number its nodes in the same order.</summary>
internal sealed record ElementShape(int Nodes, string AbaqusType, byte VtkType)
{
    public static ElementShape Hexahedron { get; } = new(8, "C3D8", 12);

    public static ElementShape Tetrahedron { get; } = new(4, "C3D4", 10);

    public static ElementShape QuadraticTetrahedron { get; } = new(10, "C3D10", 24);
}

/// <summary>A mesh spelt out for other programs.</summary>
/// <param name="Shape">The kind of all its elements.</param>
/// <param name="Nodes">Positions, in voxels from the corner of the volume.</param>
/// <param name="Corners">The nodes of each element in turn, counted from 0.</param>
/// <param name="Labels">The label of each element.</param>
internal sealed record ElementMesh(ElementShape Shape, Vector3[] Nodes, int[] Corners, byte[] Labels)
{
    public Span<int> Element(int index) => Corners.AsSpan(index * Shape.Nodes, Shape.Nodes);

    /// <summary>One hexahedron for each solid voxel.</summary>
    public static ElementMesh OfVoxels(LabelVolume labels, LabelSet solid, Work work)
    {
        var size = labels.Size;
        int count = checked((int)solid.CountIn(labels)), element = 0;
        var nodes = new List<Vector3>();
        int[] corners = new int[checked(8 * count)];
        byte[] phases = new byte[count];
        // The numbers of the nodes below and above a plane of voxels, from 1; 0 where there is none yet.
        int[][,] numbers = [new int[size.Y + 1, size.X + 1], new int[size.Y + 1, size.X + 1]];
        for (int z = 0; z < size.Z; z++)
        {
            work.Report("mesh", (z + 1.0) / size.Z);
            Array.Clear(numbers[(z + 1) % 2]);
            for (int y = 0; y < size.Y; y++)
                for (int x = 0; x < size.X; x++)
                {
                    if (!solid.Contains(labels[x, y, z]))
                        continue;
                    for (int corner = 0; corner < 8; corner++)
                    {
                        // Anticlockwise round the lower face, then round the upper one.
                        var (i, j, k) = (x + (corner % 4 is 1 or 2 ? 1 : 0), y + (corner % 4 / 2), z + (corner / 4));
                        ref int number = ref numbers[k % 2][j, i];
                        if (number == 0)
                        {
                            nodes.Add(new Vector3(i, j, k));
                            number = nodes.Count;
                        }
                        corners[(8 * element) + corner] = number - 1;
                    }
                    phases[element++] = labels[x, y, z];
                }
        }
        return new ElementMesh(ElementShape.Hexahedron, [.. nodes], corners, phases);
    }

    /// <summary>These tetrahedra with a node in the middle of each edge.</summary>
    public ElementMesh Quadratic()
    {
        (int, int)[] edges = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)];
        var middles = new Dictionary<(int, int), int>();
        List<Vector3> nodes = [.. Nodes];
        var corners = new List<int>();
        foreach (int[] element in Corners.Chunk(4))
        {
            corners.AddRange(element);
            foreach (var (from, to) in edges)
            {
                var ends = (Math.Min(element[from], element[to]), Math.Max(element[from], element[to]));
                if (middles.TryAdd(ends, nodes.Count))
                    nodes.Add((Nodes[element[from]] + Nodes[element[to]]) / 2);
                corners.Add(middles[ends]);
            }
        }
        return new ElementMesh(ElementShape.QuadraticTetrahedron, [.. nodes], [.. corners], Labels);
    }
}
