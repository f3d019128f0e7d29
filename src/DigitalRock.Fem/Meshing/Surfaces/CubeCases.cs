namespace DigitalRock.Fem;

/// <summary>How a surface passes through a cube. Bit x + 2y + 4z of a case is set if that corner is solid.</summary>
internal static class CubeCases
{
    // Anticlockwise as seen from outside the cube.
    private static readonly int[][] Faces = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

    /// <summary>For each of the 256 cases, the closed loops of edges that the surface crosses.</summary>
    public static (int Solid, int Pore)[][][] Loops { get; } = [.. Enumerable.Range(0, 256).Select(Trace)];

    // On each face, a segment cuts off every unbroken row of solid corners. That depends on the face alone, so two cubes agree
    // on it and the surface closes; and solids that meet only along an edge stay apart.
    private static (int, int)[][] Trace(int solidCorners)
    {
        bool IsSolid(int corner) => ((solidCorners >> corner) & 1) == 1;
        var next = new SortedDictionary<(int, int), (int, int)>();
        foreach (int[] face in Faces)
            for (int first = 0; first < 4; first++)
            {
                int before = face[(first + 3) % 4], last = first;
                if (IsSolid(before) || !IsSolid(face[first]))
                    continue;
                while (IsSolid(face[(last + 1) % 4]))
                    last++;
                next[(face[first], before)] = (face[last % 4], face[(last + 1) % 4]);
            }

        var loops = new List<(int, int)[]>();
        while (next.Count > 0)
        {
            var loop = new List<(int, int)>();
            for (var edge = next.Keys.First(); next.Remove(edge, out var after); edge = after)
                loop.Add(edge);
            loops.Add([.. loop]);
        }
        return [.. loops];
    }
}
