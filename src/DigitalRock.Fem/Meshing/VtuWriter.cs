namespace DigitalRock.Fem;

/// <summary>Writes a mesh as a VTK unstructured grid, with the label and the moduli of each element.</summary>
internal static class VtuWriter
{
    public static void Write(string path, ElementMesh mesh, VoxelMesh rock)
    {
        var unit = ExportUnit.Of(rock.Labels);
        int count = mesh.Labels.Length;
        VtkArray PerElement<T>(string section, string name, string type, Func<int, T> value) where T : unmanaged =>
            new(section, name, type, 1, count, stream => stream.WriteValues<T>([.. Enumerable.Range(0, count).Select(value)]));

        VtkXml.Write(
            path,
            "UnstructuredGrid",
            "",
            $"NumberOfPoints=\"{mesh.Nodes.Length}\" NumberOfCells=\"{count}\"",
            new("Points", "points", "Float32", 3, mesh.Nodes.Length,
                stream => stream.WriteValues(Array.ConvertAll(mesh.Nodes, unit.Scale))),
            new("Cells", "connectivity", "Int32", 1, mesh.Corners.Length, stream => stream.WriteValues(mesh.Corners)),
            PerElement("Cells", "offsets", "Int32", i => (i + 1) * mesh.Shape.Nodes),
            PerElement("Cells", "types", "UInt8", _ => mesh.Shape.VtkType),
            PerElement("CellData", "label", "UInt8", i => mesh.Labels[i]),
            PerElement("CellData", "bulk_modulus_gpa", "Float32", i => (float)rock.Material(mesh.Labels[i]).BulkGpa),
            PerElement("CellData", "shear_modulus_gpa", "Float32", i => (float)rock.Material(mesh.Labels[i]).ShearGpa));
    }
}
