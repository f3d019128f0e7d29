using System.Text;
using CsCheck;
using static DigitalRock.Imaging.Tests.Formats.Scans;

namespace DigitalRock.Imaging.Tests.Formats;

/// <summary>A file that is cut short, damaged or lying gives a clear error: no crash, no hang and no huge allocation.</summary>
public sealed class DamageTests : IDisposable
{
    private const int Rounds = 60, HeaderBytes = 600;
    private const long MostAllocated = 64 << 20;

    private static readonly Work OneThread = new() { Threads = 1 };

    // Digits and signs change a text header's claims, and the extremes a binary one's.
    private static readonly Gen<byte[]> Scribble = Gen.OneOf(
        Gen.Byte.Array[1, 4],
        Gen.OneOf(new[] { "9", "99999", "0", "-1", " ", "\n", "\0\0\0\0", "ÿÿÿÿ",
            "\u007fÿÿ\u007f" }.Select(text => Gen.Const(text)).ToArray())
            .Select(Encoding.Latin1.GetBytes));

    private readonly Scratch scratch = new();

    public static TheoryData<string> OurOwn =>
        [".tif", ".raw.gz", ".mha", ".nrrd", ".npy", ".vti", ".zip", ".png", ".dcm", .. HeaderTests.Files.Keys.Where(name =>
            !name.EndsWith("hd", StringComparison.Ordinal) && !name.EndsWith("hdr", StringComparison.Ordinal))];

    public static TheoryData<string> Public =>
    [
        "written/u16_deflate_pred2_be.tif", "written/u16_tiled_lzw.tif", "written/lab_1bit_packbits.tif",
            "written/f32_deflate_pred3.tif",
        "written/u16.ome.tif", "written/u16_bigtiff.tif", "written/u16_appended_base64_zlib.vti", "written/u16_inline_base64.vti",
        "written/u16_fortran_be.npy", "written/u16.npz", "written/u8_bmp/slice000.bmp", "written/u16_png/slice000.png",
        "amira/LHMask.Labels.rle.am", "amira/LHMask.zip.am", "dicom/CT5N/2062",
        "written/u16_chunked_gzip_shuffle.h5", "written/u16_contiguous.h5", "written/u16_netcdf4_zlib.nc",
    ];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(OurOwn))]
    public void Small_files_survive(string name)
    {
        var volume = Noise(Uneven, SampleType.U16, voxel: VoxelSize.Cube(2));
        scratch.Save("pack/rock.mhd", volume);
        Survives(name switch
        {
            ".zip" => scratch.Zipped("pack"),
            ".png" => scratch.Put("rock.png", PngWriter.Grey(14, 15, volume.Bytes())),
            ".dcm" => scratch.Put("rock.dcm", DicomTests.Slice()),
            ['.', ..] => scratch.Save("rock_7x5x3_u16" + name, volume),
            _ => scratch.Put(name, HeaderTests.Files[name]),
        });
    }

    [Theory, MemberData(nameof(Public))]
    public void Public_samples_survive(string name) =>
        Survives(scratch.Put(Path.GetFileName(name), File.ReadAllBytes(Needs.Data($"formats/{name}"))));

    [Theory]
    [InlineData("raw", "9000 9000 9000", "is truncated")]
    [InlineData("gzip", "9000 9000 9000", "bytes of compressed data can hold")]
    [InlineData("ascii", "9000 9000 9000", "bytes of text data can hold")]
    [InlineData("raw", "2000000000 2000000000 2000000000", "past the limit")]
    [InlineData("gzip", "10 10 10", "expands beyond the 1,000 bytes")]
    public void A_header_that_lies_is_refused_before_any_allocation(string encoding, string sizes, string reason)
    {
        string path = scratch.Put("lie.nrrd", $"NRRD0004\ntype: uchar\ndimension: 3\nsizes: {sizes}\nencoding: {encoding}\n\n",
            Gzipped(new byte[8 << 20]));
        Assert.Contains(reason, Outcome(path, mostAllocated: 1 << 20).Refusal);
    }

    [Fact]
    public void A_gzip_or_a_PNG_that_does_not_expand_to_its_claim_is_refused()
    {
        Assert.Contains("expands to far more", Refusal(scratch.Put("bomb_8x8x8.raw.gz", Gzipped(new byte[8 << 20]))));
        byte[] small = PngWriter.Grey(2, 2, new byte[4]), large = PngWriter.Grey(1000, 1000, new byte[1_000_000]);
        Assert.Contains("expands beyond", Refusal(scratch.Put("bomb.png", small[..33], large[33..])));
        Assert.Contains("is truncated", Refusal(scratch.Put("short.png", PngWriter.Grey(2, 3, new byte[6])[..33], small[33..])));
    }

    [Fact]
    public void Damage_that_only_the_checksum_shows_is_found_even_outside_the_crop()
    {
        byte[] packed = Gzipped(Noise(GridSize.Cube(50), SampleType.U8).Bytes());
        packed[^100] ^= 1;
        Assert.Contains("is damaged", Refusal(scratch.Put("rock_50x50x50.raw.gz", packed), new ScanOptions { Crop = ":,:,:1" }));
    }

    [Fact]
    public void Zips_in_zips_end_at_the_limit()
    {
        scratch.Save("0/rock.npy", Noise(Uneven, SampleType.U8));
        for (int level = 0; level < 3; level++)
            scratch.Put($"{level + 1}/inner.zip", File.ReadAllBytes(scratch.Zipped($"{level}")));
        Assert.Equal(Uneven, Load(scratch["1.zip"]).Volume.Size);
        Assert.Contains("packed more than 2 times", Refusal(scratch["2.zip"]));
    }

    /// <summary>Text <paramref name="mayBeCutShort"/> within a number, or before keys that it can do without, and still be sound.</summary>
    internal static void Survives(string path, bool mayBeCutShort = false, string within = null)
    {
        string scan = within ?? path;
        byte[] sound = File.ReadAllBytes(path), voxels = Outcome(scan).Voxels;
        Assert.NotNull(voxels);
        var place = Gen.OneOf(Gen.Int[0, Math.Min(HeaderBytes, sound.Length) - 1], Gen.Int[0, sound.Length - 1],
            Gen.Int[Math.Max(0, sound.Length - HeaderBytes), sound.Length - 1]);

        // A cut may take nothing but a trailer, and then the voxels must be the same.
        place.ForEach(Rounds / 3, length =>
        {
            File.WriteAllBytes(path, sound[..length]);
            Assert.True(
                Outcome(scan).Voxels is not { } read || mayBeCutShort || read.SequenceEqual(voxels), $"misread when cut to {length} bytes");
        });
        Gen.Select(place, Scribble).Array[1, 3].ForEach(Rounds, changes =>
        {
            byte[] damaged = [.. sound];
            foreach (var (at, bytes) in changes)
                Array.Copy(bytes, 0, damaged, at, Math.Min(bytes.Length, damaged.Length - at));
            File.WriteAllBytes(path, damaged);
            Outcome(scan);
        });
        File.WriteAllBytes(path, sound);
    }

    private static (byte[] Voxels, string Refusal) Outcome(string path, long mostAllocated = MostAllocated)
    {
        var reading = Task.Run(() =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            (byte[] Voxels, string Refusal) outcome = default;
            try
            {
                using var scan = Scan.Open(path, work: OneThread);
                outcome.Voxels = scan.Read(OneThread).Bytes();
            }
            catch (InputException refusal)
            {
                Assert.Contains(Path.GetFileNameWithoutExtension(path), outcome.Refusal = refusal.Message);
            }
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, mostAllocated);
            return outcome;
        });
        // No measure of speed: it turns a hang into a failure.
        return reading.WaitAsync(TimeSpan.FromMinutes(2)).GetAwaiter().GetResult();
    }
}
