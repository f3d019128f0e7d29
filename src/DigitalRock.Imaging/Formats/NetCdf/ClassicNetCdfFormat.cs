using System.Text;

namespace DigitalRock.Imaging;

/// <summary>
/// netCDF before version 4: classic, with 64-bit offsets, and CDF-5 (Unidata, "File Format Specifications"). A variable's last dimension is x.
/// </summary>
internal sealed class ClassicNetCdfFormat
{
    private const string Name = "netCDF";
    private const int Text = 2, MostDimensions = 1024;

    // The numbers of each type, from NC_BYTE to NC_UINT64.
    private static readonly string[] Types = ["", "i1", "u1", "i2", "i4", "f4", "f8", "u1", "u2", "u4", "i8", "u8"];

    private readonly Source source;
    private readonly Stream stream;
    private readonly int countBytes, offsetBytes;

    private ClassicNetCdfFormat(Source source, Stream stream)
    {
        (this.source, this.stream) = (source, stream);
        int version = stream.ReadByte();
        (countBytes, offsetBytes) = (version == 5 ? 8 : 4, version == 1 ? 4 : 8);
    }

    private sealed record NetCdfDimension(string Name, long Length, bool IsRecord);

    private sealed record Array(string Name, NetCdfDimension[] Dimensions, Attributes Attributes, StoredType Stored, long Offset)
    {
        public bool IsRecord => Dimensions is [{ IsRecord: true }, ..];

        /// <summary>The bytes of one record, or of all of a variable that has none.</summary>
        public long Bytes => Dimensions.Skip(IsRecord ? 1 : 0).Aggregate((long)Stored.Bytes, (bytes, axis) => checked(bytes * axis.Length));
    }

    public static bool Starts(ReadOnlySpan<byte> head) => head is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..];

    public static StoredVolume Open(Source source, ScanContext context)
    {
        using var stream = source.OpenAt(3);
        return new ClassicNetCdfFormat(source, stream).Read(context);
    }

    private StoredVolume Read(ScanContext context)
    {
        long records = Count();
        var dimensions = List(() => (Name: Word(), Length: Count()) is var (name, length) && length == 0
            ? new NetCdfDimension(name, records, true)
            : new NetCdfDimension(name, length, false));
        var globals = ReadAttributes();
        var arrays = List(() => ReadArray(dimensions));

        // Each record holds a slab of every record variable, padded to four bytes unless there is only one.
        var inRecords = arrays.FindAll(array => array.IsRecord);
        long recordBytes = inRecords is [var only] ? only.Bytes : inRecords.Sum(array => checked(array.Bytes + 3) & ~3);
        var chosen = context.Choose(arrays.FindAll(array => array.Dimensions.Length >= (array.IsRecord ? 3 : 2)),
            array => array.Name, array => [.. array.Dimensions.Select(axis => axis.Length)]);
        long[] sides = [.. chosen.Dimensions.Select(axis => axis.Length).Reverse()];
        var size = Limits.Size(sides, Math.Max(chosen.Stored.Bytes, chosen.Stored.Type.Bytes()));
        var variable = new Variable(chosen.Name, chosen.Stored, chosen.Attributes, globals)
        {
            Axes = [.. Limits.WithoutSpareAxes([.. chosen.Dimensions.Reverse()], sides)
                .Select(axis => AxisOf(axis, arrays.Find(array => array.Name == axis.Name && array.Dimensions.SequenceEqual([axis])), recordBytes))],
        };
        long? stride = chosen.IsRecord && records > 1 ? recordBytes : null;
        return variable.Open(stored => FlatVoxels.At(source, chosen.Offset, Name, size, stored, stride), context);
    }

    private CoordinateAxis AxisOf(NetCdfDimension axis, Array? coordinates, long recordBytes)
    {
        if (coordinates is null)
            return new CoordinateAxis(axis.Name);
        int width = coordinates.Stored.Bytes;
        byte[] bytes = new byte[axis.Length * width];
        for (int i = 0; i < axis.Length; i++)
        {
            long at = checked(coordinates.Offset + (i * (axis.IsRecord ? recordBytes : width)));
            stream.Position = at < source.Length ? at : throw new EndOfStreamException();
            stream.ReadExactly(bytes, i * width, width);
        }
        return CoordinateAxis.Of(axis.Name, coordinates.Stored, bytes, coordinates.Attributes);
    }

    private Array ReadArray(List<NetCdfDimension> dimensions)
    {
        var (name, rank) = (Word(), Count());
        NetCdfDimension Next() => Count() is var id && id < dimensions.Count && rank <= MostDimensions
            ? dimensions[(int)id]
            : throw new InvalidDataException($"{Wording.Quote(name)} has a dimension that the file does not declare");
        NetCdfDimension[] axes = [.. Enumerable.Range(0, (int)Math.Min(rank, MostDimensions)).Select(_ => Next())];
        var (attributes, stored) = (ReadAttributes(), TypeOf(Number(4)));
        // The stated size is wrong above 4 GB, and follows from the dimensions.
        stream.Position += countBytes;
        return new Array(name, axes, attributes, stored, Number(offsetBytes));
    }

    private Attributes ReadAttributes()
    {
        var attributes = new Attributes();
        foreach (var (name, type, values) in List(() => (Word(), Number(4)) is var (name, type) ? (name, type, Padded(TypeOf(type).Bytes)) : default))
        {
            if (type == Text)
                attributes.Add(name, () => Encoding.UTF8.GetString(values).TrimEnd('\0'));
            else
                attributes.Add(name, TypeOf(type), values);
        }
        return attributes;
    }

    // A tag that says what the items are, then their count.
    private List<T> List<T>(Func<T> item)
    {
        List<T> items = [];
        stream.Position += 4;
        for (long count = Count(); count > 0; count--)
            items.Add(item());
        return items;
    }

    private string Word() => Encoding.UTF8.GetString(Padded(1));

    private byte[] Padded(int width)
    {
        long length = Count() * width;
        if (stream.Position + length > Math.Min(source.Length, Limits.HeaderBytes))
            throw source.Length < Limits.HeaderBytes ? new EndOfStreamException() : new InvalidDataException("its header does not end within 16 MiB");
        byte[] bytes = new byte[length];
        stream.ReadExactly(bytes);
        stream.Position += -length & 3;
        return bytes;
    }

    private static StoredType TypeOf(long code) => code < Types.Length && Types[code] is [var kind, var digit]
        ? new StoredType(kind, digit - '0', BigEndian: true)
        : throw new InvalidDataException($"its header has a type numbered {code}");

    private long Count() => Number(countBytes);

    private long Number(int width) => Integers.Read(stream, width, bigEndian: true) is var number and >= 0 and < 1L << 56
        ? number
        : throw new OverflowException();
}
