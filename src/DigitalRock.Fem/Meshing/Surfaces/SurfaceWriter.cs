using System.Numerics;
using System.Text;

namespace DigitalRock.Fem;

/// <summary>Writes a surface as binary STL or PLY.</summary>
internal static class SurfaceWriter
{
    public static void WriteStl(string path, TriangleMesh mesh, ExportUnit unit) => AtomicFile.Write(path, stream =>
    {
        stream.Write(Encoding.ASCII.GetBytes($"DigitalRock grain surface, in {unit.Name}".PadRight(80)));
        stream.WriteValues(mesh.Triangles.Length);
        foreach (var t in mesh.Triangles)
        {
            Vector3 a = unit.Scale(mesh.Vertices[t.A]), b = unit.Scale(mesh.Vertices[t.B]), c = unit.Scale(mesh.Vertices[t.C]);
            stream.WriteValues(Vector3.Normalize(t.Normal(mesh.Vertices)), a, b, c);
            stream.WriteValues<ushort>(0);
        }
    });

    public static void WritePly(string path, TriangleMesh mesh, ExportUnit unit) => AtomicFile.Write(path, stream =>
    {
        stream.Write(Encoding.ASCII.GetBytes($"""
            ply
            format binary_little_endian 1.0
            comment DigitalRock grain surface, in {unit.Name}
            element vertex {mesh.Vertices.Length}
            property float x
            property float y
            property float z
            element face {mesh.Triangles.Length}
            property list uchar int vertex_indices
            end_header

            """));
        stream.WriteValues(Array.ConvertAll(mesh.Vertices, unit.Scale));
        foreach (var triangle in mesh.Triangles)
        {
            stream.WriteByte(3);
            stream.WriteValues(triangle);
        }
    });
}
