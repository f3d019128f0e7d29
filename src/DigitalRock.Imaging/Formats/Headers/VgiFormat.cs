namespace DigitalRock.Imaging;

/// <summary>The .vgi header of Volume Graphics, which Nikon's and Phoenix's scanners write beside a .vol.</summary>
internal static class VgiFormat
{
    private const string Name = "VGI";

    public static StoredVolume Open(Source source, ScanContext context)
    {
        var header = new IniFile(source);
        var (files, whole) = (header.Sections("file"), header.Sections("representation").FirstOrDefault());
        if (header.Sections("representation").Length > 1)
            throw new UnreadableException("describes several volumes. Name the .vol of one, with --size and --dtype.");
        if (files.Length == 0)
            throw new InvalidDataException("it has no section [file1]");

        Source[] data = [.. files.Select(file => DataFiles.Named(source, file["Name"], ".vol", isOnly: files.Length == 1, context))];
        StoredVolume[] parts = [.. files.Zip(data, (file, voxels) => Part(voxels, key => file[key] ?? whole?[key], context))];
        var volume = parts is [var only] ? only : SliceStack.Join(data, parts);
        new ImageSmoothness(volume).Check(context, "name the .vol, with --size and --endian",
            _ => "check Datatype in its header", _ => "check Size in its header");
        var geometry = header.Sections("geometry").FirstOrDefault(section => section["resolution"] is not null);
        return volume with { VoxelSize = Spacing.ToVoxelSize(geometry?.Reals("resolution") ?? [], [geometry?["unit"]], context) };
    }

    private static StoredVolume Part(Source data, Func<string, string?> field, ScanContext context)
    {
        string Required(string key) => field(key) ?? throw new InvalidDataException($"its header has no {key}");
        string kind = Required("Datatype").ToLowerInvariant();
        long bits = HeaderFields.Integer(Required("BitsPerElement")), skip = HeaderFields.Offset(field("SkipHeader") ?? "0");
        char letter = kind switch { "unsigned integer" => 'u', "signed integer" or "integer" => 'i', "float" => 'f', _ => '?' };
        var stored = StoredType.Named($"{letter}{bits}") ?? throw StoredType.Unknown($"{kind} of {bits} bits");
        stored = stored with { BigEndian = (field("Endian") ?? field("ByteOrder"))?.StartsWith("big", StringComparison.OrdinalIgnoreCase) == true };
        var size = Limits.Size([.. HeaderFields.Words(Required("Size")).Select(HeaderFields.Integer)], Math.Max(stored.Bytes, stored.Type.Bytes()));
        return data.GuardVolume(() => DataFiles.Plain(data, 0, skip, Name, size, stored, context));
    }
}
