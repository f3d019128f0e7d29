using System.IO.Compression;

namespace DigitalRock.Imaging;

/// <summary>What a writer must know before the first plane.</summary>
internal sealed record VolumeHeader(GridSize Size, SampleType Type, VoxelSize? VoxelSize)
{
    public long PlaneBytes => (long)Size.PlaneCount * Type.Bytes();

    public long Bytes => PlaneBytes * Size.Z;
}

/// <summary>Writes a volume in the format of its file's extension, little-endian with x fastest, one plane at a time.</summary>
internal static class VolumeWriter
{
    private delegate void Writer(string path, string dataName, VolumeHeader header, IEnumerable<byte[]> planes);

    private static readonly (string Extension, Writer Write)[] Writers =
    [
        (".tif", Framed(TiffWriter.Frame)),
        (".tiff", Framed(TiffWriter.Frame)),
        (".raw", WriteRaw),
        (".raw.gz", WriteGzipped),
        (".mha", Framed(header => (TextHeaders.MetaImage(header, "LOCAL"), []))),
        (".mhd", Detached(TextHeaders.MetaImage)),
        (".nrrd", Framed(header => (TextHeaders.Nrrd(header, dataFile: null), []))),
        (".nhdr", Detached(TextHeaders.Nrrd)),
        (".npy", Framed(TextHeaders.Npy)),
        (".vti", Framed(TextHeaders.Vti)),
    ];

    public static IEnumerable<string> Extensions => Writers.Select(writer => writer.Extension);

    /// <summary>
    /// The file of voxels that goes beside a detached header. It refuses a name that cannot be written, so call it before long work.
    /// </summary>
    public static string[] Companions(string path)
    {
        WriterFor(path);
        return Path.GetExtension(path).ToLowerInvariant() is ".mhd" or ".nhdr" ? [DataFileOf(path)] : [];
    }

    /// <summary>A warning if the file could be misread for want of what its format cannot keep.</summary>
    public static IEnumerable<string> Losses(string path, VoxelSize? voxelSize)
    {
        string[] unscaled = [".raw", ".raw.gz", ".npy"];
        if (voxelSize is { IsCubic: false } voxel
            && unscaled.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))
            yield return $"{path} cannot say that its voxels measure {voxel}, so they will pass for cubes. " +
                "Write .tif or .nrrd, or add --resample.";
    }

    public static void Write(string path, Volume volume, OutputFolder? output = null) =>
        Write(path, new VolumeHeader(volume.Size, volume.Type, volume.VoxelSize), volume.Planes, output);

    public static void Write(string path, LabelVolume labels, OutputFolder? output = null) =>
        Write(path, new VolumeHeader(labels.Size, SampleType.U8, labels.VoxelSize), labels.Planes, output);

    /// <summary>Writes the file at once, or for <paramref name="output"/> to put in place.</summary>
    public static void Write(string path, VolumeHeader header, IEnumerable<byte[]> planes, OutputFolder? output = null) =>
        WriterFor(path)(output?.StagedAs(path) ?? path, Path.GetFileName(Companions(path).FirstOrDefault("")), header, planes);

    private static Writer WriterFor(string path) => Directory.Exists(path)
        ? throw new InputException($"{path} is a folder. Name the file to write, such as rock.tif.")
        : Writers.FirstOrDefault(writer => path.EndsWith(writer.Extension, StringComparison.OrdinalIgnoreCase)).Write
            ?? throw new InputException($"The name {path} does not tell which format to write. " +
                $"End it in one of {string.Join(", ", Extensions)}.");

    // A format that is the plain voxels, with some bytes before them and some after.
    private static Writer Framed(Func<VolumeHeader, (byte[] Before, byte[] After)> frame) => (path, _, header, planes) =>
        AtomicFile.Write(path, file =>
        {
            var (before, after) = frame(header);
            file.Write(before);
            Copy(planes, file);
            file.Write(after);
        });

    // The header comes last, so that a new one never stands without its voxels.
    private static Writer Detached(Func<VolumeHeader, string, byte[]> describe) => (path, dataName, header, planes) =>
    {
        WriteRaw(Path.Combine(Path.GetDirectoryName(path) ?? "", dataName), dataName, header, planes);
        AtomicFile.Write(path, file => file.Write(describe(header, dataName)));
    };

    // rock.raw for rock.mhd, unless a file of that name belongs to something else.
    private static string DataFileOf(string header)
    {
        string usual = Path.ChangeExtension(header, ".raw");
        return !File.Exists(usual) || (File.Exists(header) && DataFiles.Names(Source.OfFile(header), usual))
            ? usual
            : header + ".raw";
    }

    private static void WriteRaw(string path, string dataName, VolumeHeader header, IEnumerable<byte[]> planes) =>
        AtomicFile.Write(path, file => Copy(planes, file));

    private static void WriteGzipped(string path, string dataName, VolumeHeader header, IEnumerable<byte[]> planes) => AtomicFile.Write(path, file =>
    {
        using var packed = new GZipStream(file, CompressionLevel.Optimal);
        Copy(planes, packed);
    });

    private static void Copy(IEnumerable<byte[]> planes, Stream stream)
    {
        foreach (byte[] plane in planes)
            stream.Write(plane);
    }
}
