using System.IO.Compression;
using static DigitalRock.Imaging.Tests.Formats.Scans;

namespace DigitalRock.Imaging.Tests.Formats;

/// <summary>The stores that zarr-python wrote in make-stores.py.</summary>
public sealed class ZarrTests : IDisposable
{
    private static readonly GridSize Size = new(20, 18, 6);
    private static readonly string Stores = Path.Combine(Needs.Repository, "tests", "DigitalRock.Imaging.Tests", "Formats", "stores.zip");

    private readonly Scratch scratch = new();

    public ZarrTests() => ZipFile.ExtractToDirectory(Stores, scratch.Folder);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_codec_and_layout_gives_the_voxels_from_a_folder_or_a_zip()
    {
        string[] names = [.. Directory.GetDirectories(scratch.Folder, "?-*").Select(Path.GetFileName)];
        Assert.Equal(15, names.Length);
        Assert.All(names, name =>
        {
            var (volume, _, warnings) = Load(scratch[name]);
            Assert.Equal((Size, ""), (volume.Size, warnings));
            Assert.Equal(Expected(volume.Type.Bytes() == 1 ? 1 : 257), Values(volume));
            Assert.Equal(volume.Bytes(new Box(9, 19, 3, 17, 1, 5)),
                Load(Stores, new ScanOptions { Dataset = name, Crop = "9:19,3:17,1:5" }).Volume.Bytes());
        });
    }

    [Theory, InlineData("holed-2"), InlineData("holed-3")]
    public void Chunks_that_were_left_out_hold_the_fill_value(string name)
    {
        var (volume, _, warnings) = Load(scratch[name]);
        Assert.Equal(Greys.Voxels(Size).Zip(Expected(1), (at, value) => at is ( < 16, < 16, < 4) or ( < 8, _, >= 4) ? 77 : value), Values(volume));
        Assert.Contains("1 of the array's files are absent", warnings);
    }

    [Theory, InlineData("ome-2"), InlineData("ome-2/0"), InlineData("ome-3"), InlineData("ome-3/0"), InlineData("named")]
    public void The_finest_level_is_read_with_its_voxel_size(string name)
    {
        var volume = Load(scratch[name]).Volume;
        Assert.Equal(new VoxelSize(2, 3, 4), volume.VoxelSize);
        Assert.Equal(Expected(257), Values(volume));
    }

    [Fact]
    public void A_coarser_level_can_be_named()
    {
        var volume = Load(scratch.Zipped("ome-3"), new ScanOptions { Dataset = "ome-3/1" }).Volume;
        Assert.Equal((new GridSize(10, 9, 3), new VoxelSize(4, 6, 8)), (volume.Size, volume.VoxelSize));
    }

    [Theory, InlineData("channels", "several values"), InlineData("delta", "codec 'delta'"), InlineData("blosclz", "BloscLZ")]
    public void What_is_not_read_is_named(string name, string reason) => Assert.Contains(reason, Refusal(scratch[name]));

    [Theory]
    [InlineData("\"/\"", "\".\"", "no place for the file 0/0/0"), InlineData("20", "16", "no place for the file 0/0/1")]
    [InlineData("u1", "u2", "does not unpack to its size")]
    public void Metadata_that_its_files_contradict_is_refused(string right, string wrong, string reason)
    {
        scratch.Write("2-plain/.zarray", File.ReadAllText(scratch["2-plain/.zarray"]).Replace(right, wrong));
        Assert.Contains(reason, Refusal(scratch["2-plain"]));
    }

    [Fact]
    public void The_hash_follows_every_chunk()
    {
        string Hash()
        {
            using var scan = Scan.Open(scratch["2-plain"]);
            return scan.Hash(Work.Default);
        }
        string before = Hash();
        File.Copy(scratch["2-plain/0/0/0"], scratch["2-plain/1/1/1"], overwrite: true);
        Assert.NotEqual(before, Hash());
    }

    [Theory]
    [InlineData("2-blosc", "0.0.0"), InlineData("2-blosc-bits", "0.0.0"), InlineData("2-lz4", "0.0.0"), InlineData("2-zlib-fortran", ".zarray")]
    [InlineData("3-sharded", "c/0/0/0"), InlineData("3-sharded", "zarr.json"), InlineData("3-transposed", "zarr.json")]
    [InlineData("ome-3", "zarr.json")]
    public void Damage_gives_a_clear_error(string store, string file) => DamageTests.Survives(scratch[$"{store}/{file}"], within: scratch[store]);

    [Fact]
    public void A_virtual_dataset_of_HDF5_2_finds_its_sources() =>
        Assert.Equal(Expected(257), Values(Load(scratch["virtual.h5"], new ScanOptions { Dataset = "scan" }).Volume));

    private static IEnumerable<double> Expected(double scale) =>
        Greys.Voxels(Size).Select(at => scale * (((at.X / 3) + (7 * (at.Y / 2)) + (31 * at.Z)) % 120));

    private static double[] Values(Volume volume) => StoredType.Of(volume.Type).Numbers(volume.Bytes());
}
