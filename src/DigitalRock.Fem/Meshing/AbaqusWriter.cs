using System.Globalization;
using static System.FormattableString;

namespace DigitalRock.Fem;

/// <summary>
/// Writes a mesh as input for Abaqus or CalculiX: a material for each label, a set of nodes for each face, and a step of
/// uniaxial strain along z between sliding faces, which is our own load case for C33.
/// </summary>
internal static class AbaqusWriter
{
    private const double Strain = 1e-3;

    public static void Write(string path, ElementMesh mesh, VoxelMesh rock, Work work) => AtomicFile.Write(path, stream =>
    {
        var (size, unit) = (rock.Size, ExportUnit.Of(rock.Labels));
        using var file = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        file.WriteLine(Invariant($"""
            *HEADING
            DigitalRock mesh of {size} voxels
            ** Lengths are in {unit.Name} and moduli in GPa.
            ** C33 in GPa is the total force along z on ZMAX, divided by {Strain * size.X * size.Y * unit.PerVoxel * unit.PerVoxel:G10}
            *NODE, NSET=NALL
            """));
        for (int node = 0; node < mesh.Nodes.Length; node++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            var (at, scale) = (mesh.Nodes[node], unit.PerVoxel);
            file.WriteLine(string.Create(
                CultureInfo.InvariantCulture, $"{node + 1}, {at.X * scale:G9}, {at.Y * scale:G9}, {at.Z * scale:G9}"));
        }
        foreach (byte label in mesh.Labels.Distinct().Order())
            WritePhase(file, mesh, label, rock.Material(label), work);

        var supports = new List<string>();
        for (int axis = 0; axis < 3; axis++)
            foreach (int position in (int[])[0, size[axis]])
            {
                string name = "XYZ"[axis] + (position == 0 ? "MIN" : "MAX");
                int[] nodes = [.. Enumerable.Range(1, mesh.Nodes.Length).Where(node => mesh.Nodes[node - 1][axis] == position)];
                if (nodes.Length == 0)
                    continue;
                file.WriteLine($"*NSET, NSET={name}");
                foreach (int[] line in nodes.Chunk(10))
                    file.WriteLine(string.Join(", ", line));
                supports.Add(
                    Invariant($"{name}, {axis + 1}, {axis + 1}, {(axis == 2 ? Strain * position * unit.PerVoxel : 0):G9}"));
            }
        file.WriteLine($"""
            *STEP
            *STATIC
            *BOUNDARY
            {string.Join('\n', supports)}
            *NODE PRINT, NSET=ZMAX, TOTALS=YES
            RF
            *NODE FILE
            U
            *EL FILE
            S
            *END STEP
            """);
    });

    private static void WritePhase(StreamWriter file, ElementMesh mesh, byte label, Physics.Moduli moduli, Work work)
    {
        file.WriteLine($"*ELEMENT, TYPE={mesh.Shape.AbaqusType}, ELSET=LABEL{label}");
        Span<char> line = stackalloc char[160];
        for (int element = 0; element < mesh.Labels.Length; element++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (mesh.Labels[element] != label)
                continue;
            line.TryWrite($"{element + 1}", out int length);
            foreach (int node in mesh.Element(element))
                length += line[length..].TryWrite($", {node + 1}", out int more) ? more : 0;
            file.WriteLine(line[..length]);
        }
        file.WriteLine(Invariant($"""
            *MATERIAL, NAME=LABEL{label}
            *ELASTIC
            {moduli.YoungGpa:G10}, {moduli.PoissonRatio:G10}
            *SOLID SECTION, ELSET=LABEL{label}, MATERIAL=LABEL{label}
            """));
    }
}
