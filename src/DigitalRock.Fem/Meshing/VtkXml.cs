using System.Text;

namespace DigitalRock.Fem;

/// <summary>
/// One array of a VTK file. <paramref name="Write"/> streams its values, so that it need never be in memory whole.
/// </summary>
/// <param name="Section">The element that holds it, such as <c>CellData</c>.</param>
/// <param name="Name">Its name.</param>
/// <param name="Type">VTK's name for its type, which ends in the number of bits.</param>
/// <param name="Components">The values in each tuple.</param>
/// <param name="Tuples">How many tuples it has.</param>
/// <param name="Write">Writes all values.</param>
internal sealed record VtkArray(string Section, string Name, string Type, int Components, long Tuples, Action<Stream> Write)
{
    public long Bytes => Tuples * Components * Type switch { "UInt8" => 1, "Int64" => 8, _ => 4 };
}

/// <summary>VTK's XML formats, with the arrays appended as raw bytes.</summary>
internal static class VtkXml
{
    public static void Write(string path, string type, string attributes, string pieceAttributes, params VtkArray[] arrays) =>
        AtomicFile.Write(path, stream =>
        {
            List<string> lines =
            [
                """<?xml version="1.0"?>""",
                $"""<VTKFile type="{type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">""",
                $"<{type} {attributes}>",
                $"<Piece {pieceAttributes}>",
            ];
            var sections = arrays.ToLookup(array => array.Section);
            long offset = 0;
            foreach (var section in sections)
            {
                lines.Add($"<{section.Key}>");
                foreach (var array in section)
                {
                    string components = array.Components > 1 ? $" NumberOfComponents=\"{array.Components}\"" : "";
                    lines.Add($"""<DataArray type="{array.Type}" Name="{array.Name}"{components} format="appended" offset="{offset}"/>""");
                    offset += sizeof(long) + array.Bytes;
                }
                lines.Add($"</{section.Key}>");
            }
            lines.AddRange("</Piece>", $"</{type}>", """<AppendedData encoding="raw">""", "_");
            stream.Write(Encoding.ASCII.GetBytes(string.Join('\n', lines)));
            foreach (var array in sections.SelectMany(section => section))
            {
                stream.WriteValues(array.Bytes);
                array.Write(stream);
            }
            stream.Write("\n</AppendedData>\n</VTKFile>\n"u8);
        });
}
