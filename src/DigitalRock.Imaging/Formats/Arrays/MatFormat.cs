namespace DigitalRock.Imaging;

/// <summary>MATLAB's files before version 7.3. An array's first index runs fastest and is x, as it is in those of 7.3, which are HDF5.</summary>
internal static class MatFormat
{
    private const string Name = "MATLAB";

    public static StoredVolume Open(Source source, ScanContext context)
    {
        using var stream = source.Open();
        (string Path, MatArray Array)[] all = [.. MatFile.List(stream).SelectMany(variable => Members(variable.Name, variable))];
        var images = Array.FindAll(all, member => member.Array.Class == MatClass.Numbers && member.Array.Dims.Count(side => side > 1) >= 2);
        if (images.Length == 0)
        {
            string others = Wording.List([.. all.Select(member => $"{member.Path} ({string.Join('x', member.Array.Dims)})")]);
            throw new UnreadableException($"holds no array of real numbers with two or three dimensions{(others == "" ? "" : ", only ")}{others}" +
                ". Save the scan as one full 3D array, as in A = reshape(full(A), nx, ny, nz); save scan.mat A.");
        }
        var (path, array) = context.Choose(images, image => image.Path, image => image.Array.Dims);
        var stored = new StoredType(array.Kind, array.Width, array.BigEndian);
        var size = Limits.Size(array.Dims, stored.Bytes);
        Pixels.WarnIfColourPicture(size, context);
        string flat = $"{path} is a matrix of {size.X}x{size.Y}, and was read as one slice. " +
            "If it is a volume laid flat, reshape it and save it with -v7.";
        // No slice of a rock is so much longer than it is wide.
        if (size.Z == 1 && Math.Max(size.X, size.Y) >= 16 * Math.Min(size.X, size.Y))
            context.WarnOfMisreading(flat);
        else if (size.Z == 1)
            context.Warn(flat);
        return FlatVoxels.At(array.Packed is var (at, length) ? source.Decode(at, length, Codec.Zlib) : source, array.Offset, Name, size, stored);
    }

    // Each under the name that MATLAB would take for it.
    private static IEnumerable<(string, MatArray)> Members(string path, MatArray array)
    {
        int fields = array.Children.DistinctBy(child => child.Name).Count();
        string PathOf(MatArray child, int i) => array.Class == MatClass.Cell ? $"{path}{{{i + 1}}}"
            : array.Children.Count > fields ? $"{path}({(i / fields) + 1}).{child.Name}"
            : $"{path}.{child.Name}";
        return fields == 0 ? [(path, array)] : array.Children.SelectMany((child, i) => Members(PathOf(child, i), child));
    }
}
