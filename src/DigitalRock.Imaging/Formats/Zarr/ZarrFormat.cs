using System.Text.Json;
using System.Text.Json.Nodes;

namespace DigitalRock.Imaging;

/// <summary>A Zarr store of version 2 or 3, with the axes that OME-Zarr or xarray give its arrays. An array's last axis is x.</summary>
internal static class ZarrFormat
{
    public static string[] Markers { get; } = [".zarray", ".zgroup", "zarr.json"];

    /// <summary>An array's place in the multiscale image that it is a level of.</summary>
    private sealed record PyramidLevel(int Index, JsonNode Image);

    public static StoredVolume Open(IReadOnlyList<Entry> entries, ScanContext context)
    {
        var arrays = entries.Where(entry => entry.Source.FileName is ".zarray" or "zarr.json")
            .Select(entry => (Entry: entry, Sides: Described(entry.Source, () => ZarrArray.Numbers(Parse(entry.Source)?["shape"]))))
            .Where(array => array.Sides.Length > 1
                && (context.Dataset is not null
                    || Described(array.Entry.Source, () => LevelOf(array.Entry.Source, context: null)) is not { Index: > 0 }));
        static string Folder(Entry entry) => entry.Path[..(entry.Path.LastIndexOf('/') + 1)];
        var chosen = context.Choose([.. arrays], array => Folder(array.Entry).TrimEnd('/'), array => array.Sides).Entry;
        string folder = Folder(chosen);
        var files = entries.Where(entry => entry.Path.StartsWith(folder, StringComparison.Ordinal)).ToList();
        files.ForEach(file => context.Uses(file.Source));
        return Described(chosen.Source, () => Open(chosen.Source, [.. files.Select(file => file.Path[folder.Length..])], context));
    }

    private static StoredVolume Open(Source header, string[] files, ScanContext context)
    {
        var about = Parse(header)!;
        var array = new ZarrArray(header, about, context.Work);
        long[] sides = [.. array.Dims.Reverse()];
        var size = Limits.Size(sides, Math.Max(array.Stored.Bytes, array.Stored.Type.Bytes()));
        if (array.Absent(files) is var absent and > 0)
        {
            context.Warn($"{absent.Grouped()} of the array's files are absent, so their voxels hold its fill value. " +
                "Zarr leaves out those that hold nothing else; if the scan has no such parts, copy it again.");
        }

        var own = AttributesAt(header, "", context);
        var axes = LevelOf(header, context) is { } level ? OmeAxes(level, array.Dims)
            : (about["dimension_names"] ?? own?["_ARRAY_DIMENSIONS"])?.AsArray().Select(name =>
                NamedAxis(header, (string?)name ?? "", context)).ToArray();
        int[] order = Limits.WithoutSpareAxes([.. Enumerable.Range(0, sides.Length).Reverse()], sides);
        var variable = new Variable("", array.Stored, ToAttributes(own), ToAttributes(AttributesAt(header, "../", context: null)))
        {
            Axes = [.. order.Select(axis => axes?.ElementAtOrDefault(axis) ?? new CoordinateAxis(""))],
        };
        return variable.Open(stored => new StoredVolume("Zarr", size, stored.Type, box => array.Planes(stored, order, box)), context);
    }

    // The image that lists an array is its group, or one above that.
    private static PyramidLevel? LevelOf(Source header, ScanContext? context)
    {
        string[] folders = Path.GetFullPath(header.Name).Split('/', '\\')[..^1];
        var levels = from up in Enumerable.Range(1, Math.Min(2, folders.Length))
                     let parent = AttributesAt(header, string.Concat(Enumerable.Repeat("../", up)), context)
                     from image in (parent?["ome"] ?? parent)?["multiscales"]?.AsArray() ?? []
                     from dataset in image!["datasets"]!.AsArray().Index()
                     where (string?)dataset.Item!["path"] == string.Join('/', folders[^up..])
                     select new PyramidLevel(dataset.Index, image!);
        return levels.FirstOrDefault();
    }

    // OME-NGFF: a level has a scale along each axis, and the image may have another on top. Before version 0.3 all five axes were implied.
    private static CoordinateAxis[] OmeAxes(PyramidLevel level, long[] dims)
    {
        var scales = new[] { level.Image["datasets"]![level.Index]!, level.Image }.SelectMany(owner =>
            owner["coordinateTransformations"]?.AsArray() ?? [])
            .Select(change => change!["scale"]?.AsArray()).OfType<JsonArray>().ToList();
        var axes = level.Image["axes"]?.AsArray() ?? ["t", "c", "z", "y", "x"];
        if (axes.Count != dims.Length || scales.Exists(scale => scale.Count != dims.Length))
            throw new InvalidDataException($"it has {dims.Length} axes, and its OME metadata another number");
        return [.. axes.Select((axis, i) =>
        {
            var about = axis as JsonObject ?? new JsonObject { ["name"] = (string?)axis };
            return dims[i] > 1 && (string?)(about["type"] ?? about["name"]) is "channel" or "time" or "c" or "t"
                ? throw Limits.SeveralValues()
                : new CoordinateAxis((string?)about["name"] ?? "", scales.Aggregate(1.0, (edge, scale) => edge * (double)scale[i]!),
                    (string?)about["unit"]);
        }).Select(axis => scales.Count > 0 ? axis : new CoordinateAxis(axis.Name))];
    }

    // As in netCDF, a dimension's coordinates are the array of its name.
    private static CoordinateAxis NamedAxis(Source header, string name, ScanContext context)
    {
        if (name == "" || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
            || header.Sibling($"../{name}/{header.FileName}") is not { } other
            || Parse(other) is var about && ZarrArray.Numbers(about?["shape"]) is not [> 1 and <= Limits.Side])
            return new CoordinateAxis(name);
        var coordinates = new ZarrArray(other, about!, context.Work);
        byte[] bytes = new byte[coordinates.Dims[0] * coordinates.Stored.Bytes];
        coordinates.Read(Hyperslab.Whole(coordinates.Dims), bytes);
        return CoordinateAxis.Of(name, coordinates.Stored, bytes, ToAttributes(AttributesAt(other, "", context)));
    }

    private static JsonNode? AttributesAt(Source header, string folder, ScanContext? context)
    {
        bool isSecond = header.FileName == ".zarray";
        if (header.Sibling(folder + (isSecond ? ".zattrs" : "zarr.json")) is not { } file)
            return null;
        context?.Uses(file);
        return isSecond ? Parse(file) : Parse(file)?["attributes"];
    }

    private static Attributes ToAttributes(JsonNode? node)
    {
        var attributes = new Attributes();
        foreach (var (name, value) in node?.AsObject() ?? [])
        {
            JsonNode?[] values = value is JsonArray list ? [.. list] : [value];
            if (values.All(item => item?.GetValueKind() == JsonValueKind.Number))
                attributes.Add(name, [.. values.Select(item => (double)item!)]);
            else if (values[0]?.GetValueKind() == JsonValueKind.String)
                attributes.Add(name, () => (string)values[0]!);
        }
        return attributes;
    }

    private static JsonNode? Parse(Source file) => JsonNode.Parse(file.Peek(Limits.HeaderBytes));

    // JSON of another form than the specification's fails wherever it is first looked at.
    private static T Described<T>(Source header, Func<T> read) => header.Guard(() =>
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or FormatException
            or NullReferenceException or ArgumentException)
        {
            throw new InvalidDataException("its metadata is not as Zarr specifies", failure);
        }
    });
}
