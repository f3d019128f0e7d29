using System.Security.Cryptography;
using static DigitalRock.Imaging.Tests.Formats.Scans;

namespace DigitalRock.Imaging.Tests.Formats;

public sealed class ScanTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("0:8,0:5,0:3", "outside the 7x5x3 volume along x")]
    [InlineData(":,3:3,:", "is empty along y")]
    [InlineData("0:2,0:2", "not three ranges")]
    [InlineData("-1:2,:,:", "not three ranges")]
    public void A_bad_crop_is_refused(string crop, string reason) =>
        Assert.Contains(reason, Refusal(scratch.Save("rock.tif", Noise(Uneven, SampleType.U8)), new ScanOptions { Crop = crop }));

    [Fact]
    public void Options_that_a_header_contradicts_are_not_ignored()
    {
        string path = scratch.Save("rock.tif", Noise(Uneven, SampleType.U8));
        Assert.Contains("says that it is 7x5x3 u8", Refusal(path, new ScanOptions { Size = new GridSize(3, 5, 7) }));
        Assert.Contains("Leave out --dataset", Refusal(path, new ScanOptions { Dataset = "grey" }));
        Assert.Contains("--endian", Load(path, new ScanOptions { BigEndian = true }).Warnings);
    }

    [Fact]
    public void Voxels_that_are_not_cubes_are_refused_or_resampled()
    {
        var volume = Noise(Uneven, SampleType.U16, voxel: new VoxelSize(2, 2, 6));
        string path = scratch.Save("rock.nrrd", volume);
        using (var scan = Scan.Open(path))
            Assert.Contains("2 x 2 x 6 µm", Assert.Throws<InputException>(scan.RequireSolvable).Message);
        Assert.Contains("makes them cubes", Load(path, new ScanOptions { VoxelSizeUm = 2 }).Warnings);

        var cubes = Load(path, new ScanOptions { Resample = true, Crop = ":,:,2:" }).Volume;
        Assert.Equal(VoxelSize.Cube(2), cubes.VoxelSize);
        Assert.Equal(new[] { 0, 1, 1, 1, 2, 2, 2 }.Select(z => volume.Planes[z]), cubes.Planes);
    }

    [Fact]
    public void Resampling_stretches_x_and_y_too()
    {
        string path =
            scratch.Put("rock.mha", "DimSize = 2 2 1\nElementSpacing = 4 3 2\nElementType = MET_UCHAR\nElementDataFile = LOCAL\n",
                Bytes<byte>(1, 2, 3, 4));
        Assert.Equal([1, 1, 2, 2, 3, 3, 4, 4, 3, 3, 4, 4], Load(path, new ScanOptions { Resample = true }).Volume.Bytes());
    }

    [Fact]
    public void The_hash_is_that_of_the_file_and_covers_detached_voxels()
    {
        string single = scratch.Save("rock.tif", Noise(Uneven, SampleType.U8));
        Assert.Equal("sha256:" + Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(single))), Hash(single));
        Assert.NotEqual(Hash(scratch.Save("rock.mhd", Noise(Uneven, SampleType.U8, 1))),
            Hash(scratch.Save("rock.mhd", Noise(Uneven, SampleType.U8, 2))));

        foreach (int z in new[] { 0, 1, 2 })
            scratch.Save($"slices/s{z}.tif", Noise(Uneven with { Z = 1 }, SampleType.U8, z));
        string before = Hash(scratch["slices"]);
        scratch.Save("slices/s2.tif", Noise(Uneven with { Z = 1 }, SampleType.U8, 9));
        Assert.NotEqual(before, Hash(scratch["slices"]));

        static string Hash(string path)
        {
            using var scan = Scan.Open(path);
            return scan.Hash(Work.Default);
        }
    }

    [Fact]
    public void Work_that_does_not_fit_is_refused_with_the_need_the_limit_and_a_crop()
    {
        // Four fifths of 10 GB hold 200³ voxels of 1000 bytes.
        string message = Assert.Throws<InputException>(() =>
            MemoryLimit.Require("Solving", new Box(100, 500, 0, 400, 0, 300), size => 1000 * size.Count, limit: 10_000_000_000))
                .Message;
        Assert.Contains("needs 48.0 GB of memory, but the limit here is 10.0 GB", message);
        Assert.Contains("--crop 200:400,100:300,50:250", message);
    }
}
