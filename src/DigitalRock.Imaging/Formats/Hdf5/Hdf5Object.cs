using static DigitalRock.Imaging.Hdf5Cursor;

namespace DigitalRock.Imaging;

internal enum Hdf5Message
{
    Dataspace = 1, LinkInfo = 2, Datatype = 3, OldFillValue = 4, FillValue = 5, Link = 6, ExternalFiles = 7, Layout = 8,
    Filters = 11, Attribute = 12, Continuation = 16, SymbolTable = 17, AttributeInfo = 21,
}

/// <summary>A group or a dataset, as the messages of its object header (IV.A).</summary>
internal sealed class Hdf5Object
{
    private const int Shared = 2, MostBlocks = 100_000;

    private readonly List<(Hdf5Message Type, long Flags, Hdf5Cursor Body)> messages = [];

    public Hdf5Object(Hdf5File file, long address)
    {
        (File, Address) = (file, address);
        var start = file.At(address, 40);
        bool isOld = start.Rest().Number(1) == 1;
        long flags = isOld ? 0 : start.Expect("OHDR").Skip(1).Number(1);
        // Times, and the limits of compact attributes, may come before the size.
        long size = isOld ? start.Skip(8).Number(4) : start.Skip(((flags & 0x20) / 2) + ((flags & 0x10) / 4)).Number(1 << (int)(flags & 3));
        int prefix = isOld ? 16 : start.Position;
        Add(file.At(address, prefix + size + 4).Skip(prefix), size);
        for (int i = 0, blocks = 0; i < messages.Count; i++)
        {
            if (messages[i] is not (Hdf5Message.Continuation, _, var body))
                continue;
            var block = ++blocks < MostBlocks ? file.At(body.Address(), body.Length()) : throw Hdf5File.Damage("object header");
            Add(isOld ? block : block.Expect("OCHK"), block.Left - (isOld ? 0 : 4));
        }

        void Add(Hdf5Cursor block, long length)
        {
            var run = block.Take(length);
            if (!isOld)
                block.Verify();
            // An old message pads its header; a new one may end it with the order of its creation.
            int typeBytes = isOld ? 2 : 1, spare = isOld ? 3 : (int)(flags & 4) / 2;
            while (run.Left >= typeBytes + 3 + spare)
            {
                var (type, bytes, marks) = ((Hdf5Message)run.Number(typeBytes), run.Number(2), run.Number(1));
                messages.Add((type, marks, run.Skip(spare).Take(bytes)));
            }
        }
    }

    public Hdf5File File { get; }

    public long Address { get; }

    /// <summary>The members of a group, by name; none for a dataset.</summary>
    public ILookup<string, Hdf5Link> Members => field ??= Hdf5Link.Of(this).ToLookup(link => link.Name);

    /// <summary>The size of a dataset, slowest axis first, and the size to which it may grow.</summary>
    public (long[] Dims, long[] MaxDims) Space => SpaceOf(Required(Hdf5Message.Dataspace));

    public static (long[] Dims, long[] MaxDims) SpaceOf(Hdf5Cursor message)
    {
        var (version, rank, flags) = (message.Number(1), message.Number(1), message.Number(1));
        message.Skip(version == 1 ? 5 : 1);
        long[] dims = Many(rank, message.Length);
        long[] most = (flags & 1) == 0 ? dims : Many(rank, () => message.Number(message.File.LengthBytes));
        return dims.Zip(most).Any(axis => axis.First < 0 || (ulong)axis.First > (ulong)axis.Second)
            ? throw Hdf5File.Damage("dataspace")
            : (dims, most);
    }

    /// <summary>The messages of a type that lie in the header itself.</summary>
    public IEnumerable<Hdf5Cursor> All(Hdf5Message type) =>
        messages.Where(message => message.Type == type && (message.Flags & Shared) == 0).Select(message => message.Body.Rest());

    /// <summary>A message that occurs once. A named datatype is shared with the object that holds it.</summary>
    public Hdf5Cursor? Find(Hdf5Message type)
    {
        if (messages.Find(message => message.Type == type && (message.Flags & Shared) != 0).Body?.Rest() is not { } pointer)
            return All(type).FirstOrDefault();
        return (pointer.Number(1), pointer.Number(1)) switch
        {
            (1, _) => File.Object(pointer.Skip(6 + File.LengthBytes).Address()).All(type).FirstOrDefault(),
            (3, 1) => throw Hdf5File.Unread("a table of shared messages"),
            _ => File.Object(pointer.Address()).All(type).FirstOrDefault(),
        };
    }

    public Hdf5Cursor Required(Hdf5Message type) => Find(type) ?? throw new InvalidDataException($"an HDF5 dataset lacks its {type}");
}

/// <summary>A datatype (IV.A.2.d).</summary>
/// <param name="Class">Its class.</param>
/// <param name="Bytes">The size of one element.</param>
/// <param name="Number">How it spells a number, or null if it is none.</param>
/// <param name="IsUsual">Whether a number fills its bytes as integers and IEEE floats do.</param>
internal sealed record Hdf5Type(long Class, long Bytes, StoredType? Number, bool IsUsual)
{
    public const int Text = 3, Sequence = 9;

    private const int Integer = 0, Float = 1, Bits = 4, Enumeration = 8;

    public static Hdf5Type Parse(Hdf5Cursor message)
    {
        var (kind, flags, bytes) = (message.Number(1) & 0xF, message.Number(3), message.Number(4));
        // h5py's booleans are an enumeration of one byte, and PyTables's a bit field.
        if (kind == Enumeration && (message.Rest().Number(1) & 0xF) == Integer && Parse(message) is { Number: { } whole } parent)
            return bytes == 1 ? parent with { Number = whole with { Kind = 'u' } } : parent;
        if (kind is not (Integer or Float or Bits) || bytes is not (1 or 2 or 4 or 8))
            return new Hdf5Type(kind, bytes, null, false);

        const int signed = 8, vaxOrder = 0x40;
        bool isUsual = (message.Number(2), message.Number(2)) == (0, 8 * bytes);
        if (kind == Float)
            isUsual &= (flags & vaxOrder) == 0 && (bytes, message.Skip(3).Number(1)) is (2, 10) or (4, 23) or (8, 52);
        char letter = kind == Float ? 'f' : kind == Integer && (flags & signed) != 0 ? 'i' : 'u';
        return new Hdf5Type(kind, bytes, new StoredType(letter, (int)bytes, BigEndian: bytes > 1 && (flags & 1) != 0), isUsual);
    }
}
