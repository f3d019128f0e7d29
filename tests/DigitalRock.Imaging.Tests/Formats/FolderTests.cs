using System.IO.Compression;
using static DigitalRock.Imaging.Tests.Formats.Scans;

namespace DigitalRock.Imaging.Tests.Formats;

public sealed class FolderTests : IDisposable
{
    private static readonly GridSize Slice = Uneven with { Z = 1 };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("s{0}.TIF", false)]
    [InlineData("s{0}.tif", true)]
    [InlineData("core2_{0:000}_8bit.tif", false)]
    [InlineData("{0}_at_{0}0ms.tiff", false)]
    public void Slices_are_in_numeric_order_and_strays_are_skipped_with_a_note(string pattern, bool zipped)
    {
        byte[] expected = WriteSlices(pattern, Enumerable.Range(1, 12));
        scratch.Save("scan/preview.tif", Noise(new GridSize(90, 90, 1), SampleType.U8));
        scratch.Put("scan/overview1.png", PngWriter.Rgb(1, 1, [255, 0, 0]));
        foreach (string stray in new[] { "Thumbs.db", "scan.log", "._s1.tif" })
            scratch.Put($"scan/{stray}", "not a slice");

        var (volume, notes, _) = Load(zipped ? scratch.Zipped("scan") : scratch["scan"]);
        Assert.Equal(expected, volume.Bytes());
        Assert.All(["preview.tif", "overview1.png", "Thumbs.db", "scan.log"], stray => Assert.Contains(stray, notes));
    }

    [Fact]
    public void A_slice_that_is_missing_truncated_or_of_another_size_is_named()
    {
        WriteSlices("s{0:000}.tif", [8, 9, 11, 12]);
        Assert.Contains("lacks the slice s010.tif", Refusal(scratch["scan"]));
        string slice = scratch.Save("scan/s010.tif", Noise(Slice with { X = 6 }, SampleType.U8));
        Assert.Contains("s010.tif is 6x5x1 u8, but the other slices are 7x5x1 u8", Refusal(scratch["scan"]));
        File.WriteAllBytes(slice, File.ReadAllBytes(scratch["scan/s009.tif"])[..^2]);
        Assert.Contains("s010.tif is truncated", Refusal(scratch["scan"]));
        File.WriteAllBytes(slice, []);
        Assert.Contains("s010.tif is empty", Refusal(scratch["scan"]));
    }

    [Fact]
    public void Every_other_slice_is_refused_until_their_distance_is_given()
    {
        WriteSlices("s{0}.tif", [2, 4, 6]);
        Assert.Contains("in steps of 2", Refusal(scratch["scan"]));
        Assert.Equal(new VoxelSize(3, 3, 6), Load(scratch["scan"], new ScanOptions { VoxelSizeUm = 3, SliceSpacingUm = 6 }).Volume.VoxelSize);
    }

    [Fact]
    public void Projections_beside_the_slices_are_never_guessed_between()
    {
        WriteSlices("core{0:0000}.tif", Enumerable.Range(0, 9));
        byte[] expected = WriteSlices("core_rec{0:0000}.tif", [20, 21, 22]);
        Assert.Contains("'core*.tif', 'core_rec*.tif'. Choose one with --dataset", Refusal(scratch["scan"]));
        Assert.Equal(expected, Load(scratch["scan"], new ScanOptions { Dataset = "core_rec*.tif" }).Volume.Bytes());
        Assert.Equal(9, Load(scratch["scan"], new ScanOptions { Dataset = "core*.tif" }).Volume.Size.Z);
    }

    [Theory, InlineData(".tif"), InlineData(".mhd"), InlineData(".nhdr"), InlineData(".npy"), InlineData(".vti"),
        InlineData("_7x5x3.raw.gz")]
    public void A_volume_in_a_zip_is_found_and_one_of_two_is_chosen_by_name(string ending)
    {
        var (grey, labels) = (Noise(Uneven, SampleType.U16), Noise(Uneven, SampleType.U8));
        scratch.Save("pack/grey" + ending, grey);
        scratch.Put("pack/README.txt", "A rock.");
        scratch.Put("pack/figure.png", PngWriter.Grey(1, 1, [0]));
        Assert.Equal(grey.Bytes(), Load(scratch.Zipped("pack")).Volume.Bytes());

        File.Delete(scratch["pack.zip"]);
        scratch.Save("pack/labels.nrrd", labels);
        Assert.Contains("Choose one with --dataset", Refusal(scratch.Zipped("pack")));
        Assert.Equal(labels.Bytes(), Load(scratch["pack.zip"], new ScanOptions { Dataset = "labels.nrrd" }).Volume.Bytes());
    }

    [Fact]
    public void A_large_file_that_needs_seeks_is_read_from_inside_a_zip()
    {
        // Past 64 MiB it goes through a temporary file. The zip inside, which is not compressed, stands for any such file.
        var volume = Noise(Uneven, SampleType.U8);
        scratch.Save("inner/rock.npy", volume);
        File.WriteAllBytes(scratch["inner/.padding"], new byte[65 << 20]);
        Directory.CreateDirectory(scratch["outer"]);
        ZipFile.CreateFromDirectory(scratch["inner"], scratch["outer/inner.zip"], CompressionLevel.NoCompression, false);
        Assert.Equal(volume.Bytes(), Load(scratch.Zipped("outer")).Volume.Bytes());
    }

    [Fact]
    public void Numbered_volumes_are_not_stacked_into_one()
    {
        foreach (int number in new[] { 1, 2, 3 })
            scratch.Save($"scan/rock{number}.tif", Noise(Uneven, SampleType.U8));
        Assert.Contains("several volumes", Refusal(scratch["scan"]));
    }

    private byte[] WriteSlices(string pattern, IEnumerable<int> numbers) => [.. numbers.SelectMany(number =>
    {
        var slice = Noise(Slice, SampleType.U8, number);
        scratch.Save("scan/" + string.Format(null, pattern, number), slice);
        return slice.Bytes();
    })];
}
