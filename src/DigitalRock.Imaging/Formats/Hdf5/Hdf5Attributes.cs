using static DigitalRock.Imaging.Hdf5Cursor;

namespace DigitalRock.Imaging;

/// <summary>The attributes of an HDF5 object (IV.A.2.m).</summary>
internal static class Hdf5Attributes
{
    private sealed record Hdf5Attribute(string Name, Hdf5Type Type, long Count, Hdf5Cursor Values);

    /// <summary>Those that are numbers or one text.</summary>
    public static Attributes Of(Hdf5Object owner)
    {
        var attributes = new Attributes();
        foreach (var (name, type, count, values) in All(owner))
        {
            if (type is { Number: { } number, IsUsual: true })
                attributes.Add(name, number, values.Bytes(count * type.Bytes).Span);
            else if (count == 1 && type.Class == Hdf5Type.Text)
                attributes.Add(name, () => values.Rest().Text(type.Bytes));
            else if (count == 1 && type.Class == Hdf5Type.Sequence)
                attributes.Add(name, () => Sequence(values.Rest()) is { } text ? text.Text(text.Left) : "");
        }
        return attributes;
    }

    /// <summary>For each axis of a dataset, the dataset that names it and may hold its coordinates; none if it has no such list.</summary>
    public static Hdf5Object?[] Scales(Hdf5Object dataset) =>
        All(dataset).FirstOrDefault(attribute => attribute.Name == "DIMENSION_LIST") is (_, { Class: Hdf5Type.Sequence }, var count, var values)
            ? [.. Enumerable.Range(0, (int)count).Select(_ => Sequence(values) is { } scales ? dataset.File.Object(scales.Address()) : null)]
            : [];

    private static IEnumerable<Hdf5Attribute> All(Hdf5Object owner)
    {
        const int idBytes = 8;
        var dense = owner.Find(Hdf5Message.AttributeInfo) is { } info
            ? Hdf5Heaps.Fractal(info.Skip(2 * (info.Skip(1).Number(1) & 1)), record => record.Take(idBytes))
            : [];
        foreach (var message in owner.All(Hdf5Message.Attribute).Concat(dense))
        {
            var (version, shared) = (message.Number(1), message.Number(1));
            long[] lengths = Many(3, () => message.Number(2));
            message.Skip(version == 3 ? 1 : 0);
            Hdf5Cursor[] parts = [.. lengths.Select(length => message.Take(version == 1 ? (length + 7) & ~7 : length))];
            if (version > 1 && shared != 0)
                continue;
            var type = Hdf5Type.Parse(parts[1]);
            double count = Hdf5Object.SpaceOf(parts[2]).Dims.Aggregate(1.0, (product, side) => product * side);
            // An empty attribute has no dimensions, as a scalar has, but no value either.
            if (count * Math.Max(1, type.Bytes) <= message.Left)
                yield return new Hdf5Attribute(parts[0].Text(), type, (long)count, message);
        }
    }

    // A value of variable length is its count, and its place in a global heap.
    private static Hdf5Cursor? Sequence(Hdf5Cursor values)
    {
        var value = values.Take(8 + values.File.AddressBytes);
        return value.Number(4) == 0 ? null : Hdf5Heaps.Global(value);
    }
}
