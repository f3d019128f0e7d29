using System.Security.Cryptography;

namespace DigitalRock.Imaging;

/// <summary>
/// A scan on disk, in any format. Opening it reads the header alone; any part of it can then be read without the rest.
/// </summary>
internal sealed class Scan : IDisposable
{
    private readonly ScanContext context;
    private readonly StoredVolume stored;

    private Scan(string path, ScanContext context, StoredVolume stored)
    {
        (Path, this.context, this.stored) = (path, context, stored);
        Crop = context.Options.Crop is { } crop ? Box.Parse(crop, Size) : Box.Whole(Size);
    }

    public string Path { get; }

    public string Format => stored.Format;

    /// <summary>The size of the whole scan, whatever the crop.</summary>
    public GridSize Size => stored.Size;

    /// <summary>The part that the user asked for, or all of it.</summary>
    public Box Crop { get; }

    public SampleType Type => stored.Type;

    public VoxelSize? VoxelSize => stored.VoxelSize;

    /// <summary>What was assumed or skipped.</summary>
    public IReadOnlyList<string> Notes => context.Notes;

    /// <summary>Signs that the scan is misread. Reading may add to them.</summary>
    public IReadOnlyList<string> Warnings => context.Warnings;

    /// <summary>Every file on disk that the scan comes from.</summary>
    public IReadOnlyList<string> Files => context.Files;

    public static Scan Open(string path, ScanOptions? options = null, Work? work = null)
    {
        var context = new ScanContext(options ??= new ScanOptions(), work ?? Work.Default, FormatDetection.OpenIfKnown);
        try
        {
            var stored = FormatDetection.Open(path, context);
            RefuseContradictions(path, stored, context);
            if (stored.Part is var (first, total) && stored.Size.Z < total)
            {
                context.Warn($"{path} is only a part of a scan: slices {first} to {first + stored.Size.Z - 1} of its {total}. " +
                    "For the whole scan, name the folder with all its blocks in it.");
            }
            stored = stored with { VoxelSize = Spacing.Override(stored.VoxelSize, context) };
            return new Scan(path, context, options.Resample ? Resampling.ToCubes(stored, context) : stored);
        }
        catch
        {
            context.Dispose();
            throw;
        }
    }

    /// <summary>For work that measures the rock, and takes every voxel for a cube.</summary>
    public void RequireSolvable()
    {
        if (context.Misreading is { } sign)
            throw new InputException($"{Path} is probably misread. {sign}\nIf it is right as it is, convert it to TIFF and use that.");
        if (VoxelSize is { IsCubic: false } voxel)
        {
            throw new InputException($"The voxels of {Path} measure {voxel}, and this needs cubes. " +
                "Add --resample to resample it to cubes, or give the true --voxel-size if the file is wrong.");
        }
    }

    /// <summary>Reads the crop.</summary>
    public Volume Read(Work work) => Read(Crop, work);

    /// <summary>Reads a box, counted in the whole scan. Nothing outside it is held.</summary>
    public Volume Read(Box box, Work work)
    {
        MemoryLimit.Require("Loading", box, size => size.Count * Type.Bytes());
        var volume = new Volume(box.Size, Type) { VoxelSize = VoxelSize };
        int done = 0;
        (stored.IsSequential ? work with { Threads = 1 } : work).ForSlabs(box.Size.Z, (z, end) =>
        {
            foreach (byte[] plane in stored.Planes(box with { Z0 = box.Z0 + z, Z1 = box.Z0 + end }))
            {
                plane.CopyTo(volume.Plane<byte>(z++));
                work.Report("load", (double)Interlocked.Increment(ref done) / box.Size.Z);
            }
        });
        return volume;
    }

    /// <summary>The planes of a box one at a time, for work in bounded memory. The next plane may reuse the array.</summary>
    public IEnumerable<byte[]> Planes(Box box, Work work)
    {
        int done = 0;
        foreach (byte[] plane in stored.Planes(box))
        {
            yield return plane;
            work.Report("load", (double)++done / box.Size.Z);
        }
    }

    /// <summary>A digest that changes whenever the input does. See <see cref="ScanHash"/>.</summary>
    public string Hash(Work work) => ScanHash.Of(this, work with { Progress = null });

    public void Dispose() => context.Dispose();

    private static void RefuseContradictions(string path, StoredVolume stored, ScanContext context)
    {
        var options = context.Options;
        bool isRaw = stored.Format.StartsWith(RawFormat.Name, StringComparison.Ordinal);
        if (!isRaw && ((options.Size ?? stored.Size) != stored.Size || (options.Type ?? stored.Type) != stored.Type))
        {
            throw new InputException($"{path} is {stored.Format}, and says that it is {stored.Size} {stored.Type.Name()}. " +
                "Leave out --size and --dtype, which are for raw files; --crop takes a part of it.");
        }
        if (context.Dataset is { } dataset)
            throw new InputException($"{path} holds one volume, and nothing named '{dataset}'. Leave out --dataset.");
        if (options.BigEndian is not null && !isRaw)
            context.Warn($"--endian is for raw files, and was not used: {stored.Format} states its own byte order.");
    }
}

/// <summary>
/// Identifies the input of a result. For one file it is what <c>sha256sum</c> prints; for several, the digest of their digests
/// in order. A small crop of a huge scan is identified by its own voxels, since reading all the rest would dwarf the solve.
/// </summary>
internal static class ScanHash
{
    private const long HugeBytes = 1L << 30;

    public static string Of(Scan scan, Work work)
    {
        Source[] files = [.. scan.Files.Select(file => Source.OfFile(file, work.Cancellation))];
        long fileBytes = files.Sum(file => file.Length);
        if (fileBytes > HugeBytes && 2 * scan.Crop.Size.Count < scan.Size.Count)
            return "voxels-sha256:" +
                Convert.ToHexStringLower(Digest(scan.Planes(scan.Crop, work).Select(plane => (ReadOnlyMemory<byte>)plane)));

        byte[][] digests = new byte[files.Length][];
        work.For(files.Length, i => digests[i] = files[i].Guard(() => Digest(files[i].Chunks(0, Codec.None))));
        return "sha256:" +
            Convert.ToHexStringLower(digests is [var only] ? only : SHA256.HashData([.. digests.SelectMany(digest => digest)]));
    }

    private static byte[] Digest(IEnumerable<ReadOnlyMemory<byte>> chunks)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var chunk in chunks)
            hash.AppendData(chunk.Span);
        return hash.GetHashAndReset();
    }
}
