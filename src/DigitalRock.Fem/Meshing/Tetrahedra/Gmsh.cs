using System.Numerics;

namespace DigitalRock.Fem;

/// <summary>
/// Gmsh reads each shell as a surface, and a script that names the outer shell and the cavities of each volume.
/// </summary>
internal sealed class Gmsh : TetMesher
{
    public override string Name => "gmsh";

    protected override string[] WriteInput(string folder, TriangleMesh surface)
    {
        var shells = surface.Shells().Select((mesh, i) => (Mesh: mesh, Tag: i + 1, Volume: mesh.Volume())).ToArray();
        File.WriteAllLines(Path.Combine(folder, "surface.msh"),
        [
            "$MeshFormat", "2.2 0 8", "$EndMeshFormat",
            "$Nodes", $"{surface.Vertices.Length}",
            .. surface.Vertices.Select((vertex, i) => $"{i + 1} {Text(vertex)}"),
            "$EndNodes",
            "$Elements", $"{surface.Triangles.Length}",
            .. shells.SelectMany(shell => shell.Mesh.Triangles, (shell, t) => $"2 2 0 {shell.Tag} {t.A + 1} {t.B + 1} {t.C + 1}")
                .Select((triangle, i) => $"{i + 1} {triangle}"),
            "$EndElements",
        ]);

        // A cavity is in the largest body unless a smaller one wraps it.
        var bodies = shells.Where(shell => shell.Volume > 0).OrderBy(shell => shell.Volume).ToArray();
        var cavities = shells.Where(shell => shell.Volume < 0).ToLookup(
            cavity => bodies[..^1].FirstOrDefault(
                body => body.Mesh.Encloses(surface.Vertices[cavity.Mesh.Triangles[0].A]), bodies[^1]).Tag,
            cavity => cavity.Tag);
        File.WriteAllLines(Path.Combine(folder, "rock.geo"),
        [
            "Merge \"surface.msh\";",
            .. shells.Select(shell => $"Surface Loop({shell.Tag}) = {{{shell.Tag}}};"),
            .. bodies.Select(body => $"Volume({body.Tag}) = {{{string.Join(", ", cavities[body.Tag].Prepend(body.Tag))}}};"),
            "Physical Volume(1) = Volume{:};",
        ]);
        return ["rock.geo", "-3", "-format", "msh22", "-v", "1", "-o", "rock.msh"];
    }

    protected override (Vector3[] Nodes, int[] Corners) ReadOutput(string folder)
    {
        IEnumerable<string> Rows(string section) =>
            File.ReadLines(Path.Combine(folder, "rock.msh")).SkipWhile(line => line != section).Skip(2)
                .TakeWhile(line => !line.StartsWith('$'));
        return Parse(Rows("$Nodes"), Rows("$Elements"));
    }
}
