using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>Writes the fields as a VTK image, a plane at a time.</summary>
internal static class FieldWriter
{
    /// <summary>Three floats for a node; a label, two tensors and two floats for a voxel.</summary>
    public const int BytesPerVoxel = 69;

    public static void Write(string path, VoxelField field, Work work)
    {
        var (size, labels) = (field.Mesh.Size, field.Mesh.Labels);
        var unit = ExportUnit.Of(labels);
        double written = 0;
        VtkArray Array<T>(string name, int components, Func<int, int, int, T> value, bool onNodes = false) where T : unmanaged
        {
            var grid = onNodes ? new GridSize(size.X + 1, size.Y + 1, size.Z + 1) : size;
            string type = typeof(T) == typeof(byte) ? "UInt8" : "Float32";
            return new(onNodes ? "PointData" : "CellData", name, type, components, grid.Count, stream =>
            {
                var plane = new T[grid.PlaneCount];
                for (int z = 0; z < grid.Z; z++)
                {
                    work.For(grid.Y, y =>
                    {
                        for (int x = 0; x < grid.X; x++)
                            plane[(y * grid.X) + x] = value(x, y, z);
                    });
                    stream.WriteValues(plane);
                    work.Report("fields", (written += (double)Unsafe.SizeOf<T>() / grid.Z) / BytesPerVoxel);
                }
            });
        }

        string extent = $"0 {size.X} 0 {size.Y} 0 {size.Z}";
        VtkXml.Write(
            path,
            "ImageData",
            FormattableString.Invariant(
                $"WholeExtent=\"{extent}\" Origin=\"0 0 0\" Spacing=\"{unit.PerVoxel} {unit.PerVoxel} {unit.PerVoxel}\""),
            $"Extent=\"{extent}\"",
            Array("displacement", 3, (x, y, z) => unit.Scale(field.Displacement(x, y, z)), onNodes: true),
            Array("label", 1, (x, y, z) => labels[x, y, z]),
            Array("strain", 6, field.Strain),
            Array("stress_mpa", 6, (x, y, z) => field.StressGpa(x, y, z) * 1e3f),
            Array("energy_density_j_m3", 1, (x, y, z) => field.EnergyGpa(x, y, z) * 1e9f),
            Array("stress_concentration", 1, field.Concentration));
    }
}
