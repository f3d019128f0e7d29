namespace DigitalRock.Imaging;

/// <summary>HDF5, and the formats built on it: netCDF-4 and MATLAB 7.3. A dataset's last axis is x.</summary>
internal static class Hdf5Format
{
    private const int MostObjects = 10_000;

    public static StoredVolume Open(Source source, ScanContext context)
    {
        var root = new Hdf5File(source, context).Root;
        var (path, header) = Choose(root, context);
        long[] sides = [.. header.Space.Dims.Reverse()];
        var number = Hdf5Type.Parse(header.Required(Hdf5Message.Datatype)).Number!.Value;
        var size = Limits.Size(sides, Math.Max(number.Bytes, number.Type.Bytes()));
        var dataset = new Hdf5Dataset(header, context);
        if (!dataset.Storage.IsComplete)
            context.Warn($"Parts of {Wording.Printable(path)} were never written, and hold its fill value. The file may be unfinished.");

        // Which of the dataset's axes are x, y and z.
        int[] order = Limits.WithoutSpareAxes([.. Enumerable.Range(0, sides.Length).Reverse()], sides);
        var scales = Hdf5Attributes.Scales(header);
        var variable = new Variable(path[(path.LastIndexOf('/') + 1)..], dataset.Stored, Hdf5Attributes.Of(header), Hdf5Attributes.Of(root))
        {
            Axes = [.. order.Select(axis => AxisOf(scales.ElementAtOrDefault(axis), context))],
        };
        string format = variable.Globals.Text("_NCProperties") is null ? "HDF5" : "netCDF-4";
        return variable.Open(stored => new StoredVolume(format, size, stored.Type, box => dataset.Planes(stored, order, box)), context);
    }

    private static (string Path, Hdf5Object Header) Choose(Hdf5Object root, ScanContext context)
    {
        List<(string Path, Hdf5Object Header)> images = [];
        List<string> missing = [];
        int visited = 0;
        Walk([root], "");
        if (images.Count == 0 && missing is [var file, ..])
            throw DataFiles.Missing(file);
        if (missing.Count > 0 && context.Dataset is null)
            context.Warn($"The file links to {Wording.List([.. missing.Distinct()])}, which is missing. If the scan is there, put it beside it.");
        // Links give one dataset several names.
        return context.Choose(context.Options.Dataset is null ? [.. images.DistinctBy(image => image.Header)] : images,
            image => image.Path, image => image.Header.Space.Dims);

        void Walk(Hdf5Object[] groups, string path)
        {
            foreach (var link in groups[^1].Members.SelectMany(links => links))
            {
                if (groups.Length > Limits.Nesting || ++visited > MostObjects)
                    throw new UnreadableException($"passes the limits of {MostObjects} objects and {Limits.Nesting} levels of groups. " +
                        "Save the volume alone.");
                var member = link.Target(groups[^1]);
                if (member is null && link.OtherFile is { } other)
                    missing.Add(other);
                if (member is null || groups.Contains(member))
                    continue;
                if (member.Find(Hdf5Message.Layout) is null)
                    Walk([.. groups, member], $"{path}/{link.Name}");
                else if (member.Space.Dims is [_, _, _, ..] or [> 1, > 1] && Hdf5Type.Parse(member.Required(Hdf5Message.Datatype)).Number is not null)
                    images.Add(($"{path}/{link.Name}", member));
            }
        }
    }

    private static CoordinateAxis AxisOf(Hdf5Object? scale, ScanContext context)
    {
        if (scale is null)
            return new CoordinateAxis("");
        var attributes = Hdf5Attributes.Of(scale);
        string name = attributes.Text("NAME") ?? "";
        // netCDF gives a dimension without coordinates an empty dataset, and says so in its name.
        if (name.StartsWith("This is a netCDF", StringComparison.Ordinal))
            return new CoordinateAxis(scale.File.Root.Members.FirstOrDefault(links => links.First().Address == scale.Address)?.Key ?? "");
        if (scale.Space.Dims is not [> 1 and <= Limits.Side] || !Hdf5Type.Parse(scale.Required(Hdf5Message.Datatype)).IsUsual)
            return new CoordinateAxis(name);
        var coordinates = new Hdf5Dataset(scale, context);
        byte[] bytes = new byte[coordinates.Dims[0] * coordinates.Stored.Bytes];
        coordinates.Read(Hyperslab.Whole(coordinates.Dims), bytes);
        return CoordinateAxis.Of(name, coordinates.Stored, bytes, attributes);
    }
}
