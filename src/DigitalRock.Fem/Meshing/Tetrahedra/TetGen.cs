using System.Numerics;

namespace DigitalRock.Fem;

/// <summary>TetGen reads a list of facets, and one point in each cavity that is to stay empty.</summary>
internal sealed class TetGen : TetMesher
{
    public override string Name => "tetgen";

    protected override string[] WriteInput(string folder, TriangleMesh surface)
    {
        var vertices = surface.Vertices;
        Vector3[] holes =
        [
            .. surface.Shells().Where(shell => shell.Volume() < 0)
                .Select(cavity => cavity.Triangles.MaxBy(t => t.Normal(vertices).Length()))
                .Select(wall => wall.Centre(vertices) + (0.01f * Vector3.Normalize(wall.Normal(vertices)))),
        ];
        File.WriteAllLines(Path.Combine(folder, "rock.smesh"),
        [
            $"{vertices.Length} 3 0 0",
            .. vertices.Select((vertex, i) => $"{i} {Text(vertex)}"),
            $"{surface.Triangles.Length} 0",
            .. surface.Triangles.Select(t => $"3 {t.A} {t.B} {t.C}"),
            $"{holes.Length}",
            .. holes.Select((hole, i) => $"{i} {Text(hole)}"),
            "0",
        ]);
        // Keep the surface as it is (Y), and add nodes within it until the tetrahedra are well shaped (q).
        return ["-pYq1.5/10FQ", "rock.smesh"];
    }

    protected override (Vector3[] Nodes, int[] Corners) ReadOutput(string folder)
    {
        IEnumerable<string> Rows(string name) =>
            File.ReadLines(Path.Combine(folder, name)).Skip(1).Where(line => !line.StartsWith('#'));
        return Parse(Rows("rock.1.node"), Rows("rock.1.ele"));
    }
}
