namespace DigitalRock.Imaging;

/// <summary>ITK's MetaImage: .mha with its voxels inside, and .mhd with them beside it.</summary>
internal static class MetaImageFormat
{
    private const string Name = "MetaImage", LastKey = "ElementDataFile";

    public static TypeNames Types { get; } = new(
        "u1 MET_UCHAR", "i1 MET_CHAR", "u2 MET_USHORT", "i2 MET_SHORT", "u4 MET_UINT,MET_ULONG", "i4 MET_INT,MET_LONG",
        "u8 MET_ULONG_LONG", "i8 MET_LONG_LONG", "f4 MET_FLOAT", "f8 MET_DOUBLE");

    public static StoredVolume Open(Source source, ScanContext context)
    {
        using var reader = new HeaderReader(source);
        var fields = new HeaderFields();
        foreach (string line in reader.Lines())
        {
            if (LastKey.Equals(fields.Add(line, '='), StringComparison.OrdinalIgnoreCase))
                break;
        }

        bool Flag(string key) => fields[key] is ['T' or 't' or '1', ..];
        bool bigEndian = Flag(fields["BinaryDataByteOrderMSB"] is null ? "ElementByteOrderMSB" : "BinaryDataByteOrderMSB");
        var stored = Types.Parse(fields.Required("ElementType"), bigEndian);
        var size = Limits.Size(fields.Sides("DimSize", "NDims"), stored.Bytes);
        if (fields.Number("ElementNumberOfChannels") > 1)
            throw Limits.SeveralValues();
        long skip = HeaderFields.Offset(fields["HeaderSize"] ?? "0");
        string? file = fields.Required(LastKey).Equals("LOCAL", StringComparison.OrdinalIgnoreCase) ? null : fields[LastKey];

        // As in ITK, the data file may have been gzipped after the header was written.
        if (file is not null && source.Sibling(file) is null && source.Sibling(file + ".gz") is not null)
            file += ".gz";

        var volume = DataFiles.Open(source, reader, file, size, context, (data, offset, part) =>
        {
            // Unlike NRRD's skip, this one counts from the start of the file.
            offset = Math.Max(offset, skip);
            bool isGzip = data.Extension == ".gz" && file is not null
                && FileKinds.Of(Path.GetExtension(data.PlainName)) is FileKind.Raw or FileKind.Other;
            return isGzip || Flag("CompressedData") ? FlatVoxels.Encoded(data, offset, isGzip ? Codec.Gzip : Codec.Zlib, Name, part, stored)
                : fields["BinaryData"] is not null && !Flag("BinaryData") ? TextNumbers.At(data, offset, Name, part, stored.Type)
                : DataFiles.Plain(data, offset, Math.Min(skip, 0), Name, part, stored, context);
        });
        new ImageSmoothness(volume).Check(context, "check BinaryDataByteOrderMSB in its header",
            _ => "check ElementType in its header", _ => "check DimSize in its header");
        if (fields.Reals(fields["TransformMatrix"] is null ? "Orientation" : "TransformMatrix") is { Length: 9 } matrix)
            Orientation.Check([.. matrix.Chunk(3)], context);
        double[] edges = fields.Reals(fields["ElementSpacing"] is null ? "ElementSize" : "ElementSpacing");
        return volume with { VoxelSize = Spacing.ToVoxelSize(edges, [fields["DistanceUnits"]], context) ?? volume.VoxelSize };
    }
}
