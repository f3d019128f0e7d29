using System.Text.RegularExpressions;

namespace DigitalRock.Imaging;

/// <summary>The uniform lattices of Amira and Avizo (.am).</summary>
internal static partial class AmiraFormat
{
    private const string Name = "AmiraMesh";

    private static readonly TypeNames Types =
        new("u1 byte,ubyte", "i1 sbyte", "u2 ushort", "i2 short", "u4 uint", "i4 int", "f4 float", "f8 double");

    public static StoredVolume Open(Source source, ScanContext context)
    {
        using var reader = new HeaderReader(source);
        List<string> lines = [.. reader.Lines().TakeWhile(line => !SectionMark().IsMatch(line))];
        string header = string.Join('\n', lines.Where(line => !line.StartsWith('#')));
        bool isText = lines[0].Contains("ASCII"), bigEndian = !lines[0].Contains("LITTLE-ENDIAN");
        if (Lattice().Match(header) is not { Success: true } lattice || OtherCoordinates().IsMatch(header))
            throw new UnreadableException("holds no uniform lattice. Export the image or the labels, not a surface or a mesh.");
        long[] sides = [.. HeaderFields.Words(lattice.Groups[1].Value).Select(HeaderFields.Integer)];

        // The sections follow each other in the order of their numbers, and the reader stands at the first.
        Match[] sections =
            [.. Section().Matches(header).OrderBy(section => HeaderFields.Integer(section.Groups["number"].Value))];
        int chosen = context.Choose([.. sections.Select(section => section.Groups["name"].Value)]);
        foreach (var earlier in sections[..chosen])
        {
            reader.Position += isText ? 0 : earlier.Groups["bytes"].Success ? HeaderFields.Offset(earlier.Groups["bytes"].Value)
                : Limits.Size(sides, 1).Count * Components(earlier) * Types.Parse(earlier.Groups["type"].Value, bigEndian).Bytes;
            while (!SectionMark().IsMatch(reader.ReadLine() ?? throw new EndOfStreamException()))
                continue;
        }

        var stored = Types.Parse(sections[chosen].Groups["type"].Value, bigEndian);
        var size = Components(sections[chosen]) == 1 ? Limits.Size(sides, stored.Bytes) : throw Limits.SeveralValues();
        var runLengths = new Codec("run-length", GreatestRatio: 64, runs => Expand(runs, size.Count * stored.Bytes));
        var volume = sections[chosen].Groups["codec"].Value switch
        {
            _ when isText => TextNumbers.At(source, reader.Position, Name, size, stored.Type),
            "" => FlatVoxels.At(source, reader.Position, Name, size, stored),
            "HxZip" => FlatVoxels.Encoded(source, reader.Position, Codec.Zlib, Name, size, stored),
            "HxByteRLE" => FlatVoxels.Encoded(source, reader.Position, runLengths, Name, size, stored),
            var other =>
                throw new UnreadableException($"is compressed with {other}, which is not read. Save it as binary, RLE or ZIP."),
        };
        return volume with { VoxelSize = VoxelSize(header, size, context) };
    }

    private static long Components(Match section) =>
        section.Groups["components"] is { Success: true } count ? HeaderFields.Integer(count.Value) : 1;

    /// <summary>The bounding box runs from the centre of the first voxel to the centre of the last.</summary>
    public static VoxelSize? VoxelSize(string header, GridSize size, ScanContext context)
    {
        double[] box = [.. HeaderFields.Words(BoundingBox().Match(header).Groups[1].Value).Select(HeaderFields.Real)];
        double[] edges = box.Length != 6
            ? []
            : [.. Enumerable.Range(0, 3).Select(axis => (box[(2 * axis) + 1] - box[2 * axis]) / (size[axis] - 1))];
        return Spacing.ToVoxelSize(edges, [Unit().Match(header).Groups[1].Value], context);
    }

    // The low seven bits of a byte count what follows: that many plain bytes if its top bit is set, else repeats of one.
    private static IEnumerable<ReadOnlyMemory<byte>> Expand(Stream runs, long length)
    {
        byte[] chunk = new byte[Codec.ChunkBytes];
        while (length > 0)
        {
            int filled = 0;
            while (filled < Math.Min(length, chunk.Length - sbyte.MaxValue))
            {
                int control = Next(), count = control & sbyte.MaxValue;
                if (count == 0)
                    throw new InvalidDataException("its run-length data holds an empty run");
                if (control > sbyte.MaxValue)
                    runs.ReadExactly(chunk, filled, count);
                else
                    chunk.AsSpan(filled, count).Fill(Next());
                filled += count;
            }
            length -= filled;
            yield return chunk.AsMemory(0, filled);
        }

        byte Next() => runs.ReadByte() is var value and >= 0 ? (byte)value : throw new EndOfStreamException();
    }

    [GeneratedRegex("^@[0-9]+$")]
    private static partial Regex SectionMark();

    [GeneratedRegex(@"define\s+Lattice((?:[ \t]+[-0-9]+){2,3})")]
    private static partial Regex Lattice();

    [GeneratedRegex(@"CoordType\s+""(?!uniform)")]
    private static partial Regex OtherCoordinates();

    [GeneratedRegex(@"Lattice\s*\{\s*(?<type>\w+)(\[(?<components>[0-9]{1,2})\])?\s+(?<name>[\w-]+)\s*\}" +
        @"[\s=]*@(?<number>[0-9]+)(\((?<codec>\w+),\s*(?<bytes>[0-9]+)\))?")]
    private static partial Regex Section();

    // One in quotes is the description of a TIFF that the data once came from.
    [GeneratedRegex(@"(?<![\w""])BoundingBox((?:[ \t]+[-+.0-9eE]+){6})")]
    private static partial Regex BoundingBox();

    [GeneratedRegex(@"Units\s*\{\s*Coordinates\s+""([^""]{0,32})""")]
    private static partial Regex Unit();
}
