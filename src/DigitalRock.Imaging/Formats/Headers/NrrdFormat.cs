namespace DigitalRock.Imaging;

/// <summary>Teem's "nearly raw raster data": .nrrd with its voxels inside, and .nhdr with them beside it.</summary>
internal static class NrrdFormat
{
    private const string Name = "NRRD";

    public static TypeNames Types { get; } = new(
        "u1 uint8,uchar,unsigned char,uint8_t",
        "i1 int8,signed char,int8_t",
        "u2 uint16,ushort,unsigned short,unsigned short int,uint16_t",
        "i2 int16,short,short int,signed short,signed short int,int16_t",
        "u4 uint32,uint,unsigned int,uint32_t",
        "i4 int32,int,signed int,int32_t",
        "u8 uint64,ulonglong,unsigned long long,unsigned long long int,uint64_t",
        "i8 int64,longlong,long long,long long int,signed long long,signed long long int,int64_t",
        "f4 float",
        "f8 double");

    public static StoredVolume Open(Source source, ScanContext context)
    {
        using var reader = new HeaderReader(source);
        var fields = new HeaderFields();
        foreach (string line in reader.Lines().TakeWhile(line => line.Length > 0)
            .Where(line => line[0] != '#' && !line.Contains(":=")))
        {
            if (fields.Add(line, ':') is { } key && fields[key]!.StartsWith("LIST", StringComparison.Ordinal))
                break;
        }

        // Names of two words may also be written as one.
        string? Field(string key) => fields[key] ?? fields[key.Replace(" ", "")];
        var stored = Types.Parse(fields.Required("type"), "big".Equals(fields["endian"], StringComparison.OrdinalIgnoreCase));
        long[] sizes = fields.Sides("sizes", "dimension");
        var size = Limits.Size(sizes, stored.Bytes);
        var kinds = HeaderFields.Words(fields["kinds"]).Where((_, axis) => sizes.ElementAtOrDefault(axis) > 1);
        if (kinds.Any(kind => kind.Contains("color") || kind.Contains("vector")))
            throw Limits.SeveralValues();
        long lines = HeaderFields.Integer(Field("line skip") ?? "0"), skip = HeaderFields.Offset(Field("byte skip") ?? "0");
        string encoding = fields.Required("encoding");

        var volume = DataFiles.Open(source, reader, Field("data file"), size, context, (data, offset, part) =>
        {
            offset = SkipLines(data, offset, lines);
            return encoding.ToLowerInvariant() switch
            {
                "raw" => DataFiles.Plain(data, offset, skip, Name, part, stored, context),
                "gzip" or "gz" when skip >= 0 =>
                    FlatVoxels.At(
                        data.Decode(offset, skip + (part.Count * stored.Bytes), Codec.Gzip), skip, Name, part, stored),
                "gzip" or "gz" => FlatVoxels.Encoded(data, offset, Codec.Gzip, Name, part, stored),
                "ascii" or "text" or "txt" => TextNumbers.At(data, offset + Math.Max(skip, 0), Name, part, stored.Type),
                _ => throw new UnreadableException($"has the encoding {Wording.Quote(encoding)}, which is not read. " +
                    "Save it as raw or gzip."),
            };
        });
        new ImageSmoothness(volume).Check(
            context, "check endian in its header", _ => "check type in its header", _ => "check sizes in its header");
        return volume with { VoxelSize = VoxelSize(fields, sizes, context) };
    }

    private static long SkipLines(Source data, long offset, long lines)
    {
        using var reader = new HeaderReader(data, offset);
        for (; lines > 0; lines--)
            _ = reader.ReadLine() ?? throw new EndOfStreamException();
        return reader.Position;
    }

    private static VoxelSize? VoxelSize(HeaderFields fields, long[] sizes, ScanContext context)
    {
        double[][] directions = [.. (fields["space directions"] ?? "").Split('(').Skip(1)
            .Select(vector => vector.Split(')')[0].Split(',').Select(HeaderFields.Real).ToArray()).Take(3)];
        Orientation.Check(directions, context);
        double[] edges = [.. directions.Select(Orientation.Length)];
        string[] units =
            [.. (fields["space units"] ?? fields["units"] ?? "").Split('"').Where((word, i) => i % 2 == 1 && word.Length > 0)];
        return Spacing.Agreed(("space directions", Spacing.ToVoxelSize(edges, units, context)),
            ("spacings", Spacing.ToVoxelSize(Limits.WithoutSpareAxes(fields.Reals("spacings"), sizes), units, context)), context);
    }
}
