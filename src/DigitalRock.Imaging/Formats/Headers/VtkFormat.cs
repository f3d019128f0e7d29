namespace DigitalRock.Imaging;

/// <summary>
/// The structured points of VTK's legacy format (.vtk), with values at the points or in the cells between them.
/// </summary>
internal static class VtkFormat
{
    private const string Name = "VTK";

    private static readonly TypeNames Types = new(
        "u1 unsigned_char", "i1 char,signed_char", "u2 unsigned_short", "i2 short", "u4 unsigned_int", "i4 int,vtkIdType",
        "u8 unsigned_long,vtktypeuint64", "i8 long,vtktypeint64", "f4 float", "f8 double");

    private sealed record VtkAttribute(string Name, StoredType Stored, long Offset, bool IsInCells, bool IsColour);

    public static StoredVolume Open(Source source, ScanContext context)
    {
        using var reader = new HeaderReader(source);
        // The version and a title come first.
        _ = (reader.ReadLine(), reader.ReadLine());
        bool isText = "ASCII".Equals(reader.ReadLine(), StringComparison.OrdinalIgnoreCase);
        var fields = new HeaderFields();
        var attributes = Attributes(reader, isText, fields);
        var chosen = attributes[context.Choose([.. attributes.Select(attribute => attribute.Name)])];
        var size = Limits.Size(Voxels(fields.Integers("DIMENSIONS"), chosen.IsInCells), chosen.Stored.Bytes);

        // As text, bytes that VTK takes for colours are written as fractions of 255.
        var volume = isText
            ? TextNumbers.At(source, chosen.Offset, Name, size, chosen.Stored.Type, chosen.IsColour ? byte.MaxValue : null)
            : FlatVoxels.At(source, chosen.Offset, Name, size, chosen.Stored);
        double[] edges = fields.Reals(fields["SPACING"] is null ? "ASPECT_RATIO" : "SPACING");
        return volume with { VoxelSize = Spacing.ToVoxelSize(edges, [], context) };
    }

    /// <summary>The voxels along each axis of a grid of points. A flat grid still has one layer of cells.</summary>
    public static long[] Voxels(long[] points, bool isInCells) =>
        [.. points.Select(count => isInCells && count > 1 ? count - 1 : count)];

    // Those with one value for each voxel. The other lines of the header go into the fields.
    private static List<VtkAttribute> Attributes(HeaderReader reader, bool isText, HeaderFields fields)
    {
        List<VtkAttribute> attributes = [];
        long voxels = 0, fieldArrays = 0;
        bool isInCells = false;
        while (reader.ReadLine() is { } line)
        {
            if (line is not ([>= 'A', ..] or [.., >= 'A']))
                continue;
            string[] words = HeaderFields.Words(line);
            switch (words[0].ToUpperInvariant(), words[1..])
            {
                case ("DATASET", [var kind]) when !kind.Equals("STRUCTURED_POINTS", StringComparison.OrdinalIgnoreCase):
                    throw new UnreadableException($"holds {Wording.Quote(kind)}, not an image. " +
                        "Save it as structured points or as .vti.");
                case ("DIMENSIONS" or "SPACING" or "ASPECT_RATIO", _):
                    fields.Add(string.Join(' ', words), ' ');
                    break;
                case ("POINT_DATA" or "CELL_DATA", [var count]):
                    (voxels, isInCells) = (HeaderFields.Offset(count), words[0][0] is 'C' or 'c');
                    break;
                case ("SCALARS", [var name, var type, .. var components]):
                    SkipLookupTable(reader);
                    Take(name, type, components is [var stated] ? stated : "1", voxels);
                    break;
                case ("COLOR_SCALARS", [var name, var components]):
                    Take(name, "unsigned_char", components, voxels, isColour: true);
                    break;
                case ("VECTORS" or "NORMALS" or "TENSORS", [var name, var type]):
                    Take(name, type, words[0][0] is 'T' or 't' ? "9" : "3", voxels);
                    break;
                case ("FIELD", [_, var count]):
                    fieldArrays = HeaderFields.Integer(count);
                    break;
                // An array's METADATA, which follows its values, has lines of four words too.
                case (not "NAME", [var components, var tuples, [>= 'A', ..] type])
                    when fieldArrays > 0 && (components + tuples).All(char.IsAsciiDigit):
                    fieldArrays--;
                    if (type != "string")
                        Take(words[0], type, components, HeaderFields.Offset(tuples));
                    break;
            }
        }
        return attributes;

        void Take(string name, string type, string components, long tuples, bool isColour = false)
        {
            var stored = Types.Parse(type, bigEndian: true);
            long width = HeaderFields.Integer(components);
            if (width == 1 && tuples == voxels)
                attributes.Add(new VtkAttribute(Uri.UnescapeDataString(name), stored, reader.Position, isInCells, isColour));
            reader.Position = checked(reader.Position + (isText ? 0 : Math.Max(0, tuples * width * stored.Bytes)));
        }
    }

    private static void SkipLookupTable(HeaderReader reader)
    {
        long start = reader.Position;
        if (reader.ReadLine()?.StartsWith("LOOKUP_TABLE", StringComparison.OrdinalIgnoreCase) != true)
            reader.Position = start;
    }
}
