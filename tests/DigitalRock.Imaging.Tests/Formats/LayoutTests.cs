using System.Globalization;
using static DigitalRock.Imaging.Tests.Formats.Scans;

namespace DigitalRock.Imaging.Tests.Formats;

/// <summary>Scans whose layout lies in their content, in a scanner's header, or across several files.</summary>
public sealed class LayoutTests : IDisposable
{
    private static readonly GridSize Size = new(48, 40, 12);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("i64", 1, false), InlineData("i64", 1, true), InlineData("i64", 200, false), InlineData("i32", 1, false)]
    [InlineData("f64", 1, false), InlineData("f64", 255, true), InlineData("f64", 0.37, false)]
    [InlineData("f32", 1, false), InlineData("f32", 0.004, false)]
    public void Wide_voxels_are_known_by_their_content(string type, double factor, bool bigEndian)
    {
        foreach (var (size, isGiven) in new[] { (GridSize.Cube(10), false), (GridSize.Cube(24), false), (Size, true) })
        {
            double[] values = [.. Rock(size, isGrey: factor is not (1 or 255)).Bytes().Select(value => value * factor)];
            byte[] integers = Bytes([.. values.Select(value => (int)value)]), floats = Bytes([.. values.Select(value => (float)value)]);
            byte[] stored =
                type switch { "i64" => Bytes([.. values.Select(value => (long)value)]), "f64" => Bytes(values), "i32" => integers, _ => floats };
            byte[] expected = type[0] == 'i' ? integers : [.. stored];
            StoredType.Swap(stored, bigEndian ? 8 : 1);
            var (volume, notes, warnings) = Load(scratch.Put("rock.raw", stored), new ScanOptions { Size = isGiven ? size : null });
            Assert.Equal(expected, volume.Bytes());
            Assert.Contains($"{size} {type}", notes);
            Assert.Empty(warnings);
        }
    }

    [Theory, InlineData(1), InlineData(64), InlineData(192), InlineData(255)]
    public void Bytes_are_not_taken_for_wide_voxels(byte solid)
    {
        var cube = GridSize.Cube(32);
        foreach (var labels in Enumerable.Range(0, 3).Select(axis => Synthetic.Laminate(cube, axis, 1, 2))
            .Append(Synthetic.Grains(cube, 0.25, 12, 1)))
            Assert.Equal(cube, Load(scratch.Put("rock.raw",
                labels.Planes.SelectMany(plane => plane).Select(label => (byte)(label % 2 * solid)).ToArray())).Volume.Size);
    }

    [Theory]
    [InlineData("a.txt", "", " ", "\n", "", "0")]
    [InlineData("a.csv", "\uFEFF", ",", "\r\n", "", "0")]
    [InlineData("a.csv", "", ";", "\n", "", "0\\,\\0")]
    [InlineData("a.dat", "Berea, 5 um\n1\nphase\n", "\n", "\n", "", "0")]
    [InlineData("a.raw", "", "\t", "\n", "", "0")]
    [InlineData("a.txt", "# saved by NumPy\n", " ", "\n", "", "0.000000000000000000e+00")]
    [InlineData("a.txt", "", "", "\n", "", "0")]
    [InlineData("a.json", "[", ", ", "],\n[", "", "0")]
    [InlineData("a.txt", "", " ", "\n", "\n", "0")]
    [InlineData("a.txt", "", " ", "\n", "# slice\n", "0")]
    [InlineData("a.dat", "48 40 12\n", " ", " ", " ", "0")]
    [InlineData("a_48x40x12.txt", "", "\n", "\n", "\n", "0")]
    public void Numbers_in_text_are_read_with_any_separator(string name, string start, string between, string rowEnd, string sliceEnd, string format)
    {
        var rock = Rock(sliceEnd == "" ? GridSize.Cube(24) : Size, isGrey: false);
        string text = start + string.Concat(rock.Planes.Select(plane => string.Concat(plane.Chunk(rock.Size.X).Select(row =>
            string.Join(between, row.Select(value => value.ToString(format, CultureInfo.InvariantCulture))) + rowEnd)) + sliceEnd));
        var volume = Load(scratch.Put(name, text)).Volume;
        Assert.Equal((rock.Size, SampleType.U8), (volume.Size, volume.Type));
        Assert.Equal(rock.Bytes(), volume.Bytes());
    }

    [Fact]
    public void Text_that_is_no_cube_needs_its_size_and_gets_a_type_that_holds_it()
    {
        string path = scratch.Put("a.txt", "-1 2 3\n4 5 6\n7 8 9\n10 11 300\n");
        Assert.Contains("12 numbers, which are no cube of voxels. Give --size XxYxZ. It has 4 rows of 3", Refusal(path));
        Assert.Equal(Bytes<short>(-1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 300),
            Load(path, new ScanOptions { Size = new GridSize(3, 2, 2) }).Volume.Bytes());
        Assert.Equal(Bytes(0.5f, 1, 2, 3, 4, 5, 6, 7), Load(scratch.Put("b.txt", "0,5\t1\n2\t3\n4\t5\n6\t7\n")).Volume.Bytes());
        Assert.Contains("try --size 64x64x8", Refusal(scratch.Put("c.txt", string.Join('\n', Rock(new GridSize(64, 64, 8), isGrey: false).Bytes()))));
    }

    [Theory, InlineData("u8", false), InlineData("u8", true), InlineData("u16", false), InlineData("u16", true), InlineData("f32", true)]
    public void Raw_slices_show_their_own_size(string type, bool isGrey)
    {
        foreach (var size in new[] { Size, new GridSize(64, 64, 5), new GridSize(37, 90, 4) })
        {
            var rock = Scanned(size, type, isGrey ? 0.1 : 0);
            for (int z = 0; z < size.Z; z++)
                scratch.Put($"{size.X}/s{z}.raw", rock.Planes[z]);
            var volume = Load(scratch[$"{size.X}"]).Volume;
            Assert.Equal((size, rock.Type), (volume.Size, volume.Type));
            Assert.Equal(rock.Bytes(), volume.Bytes());
            Assert.Equal(size, Load(scratch[$"{size.X}"], new ScanOptions { Size = size with { Z = 1 } }).Volume.Size);
        }
    }

    [Fact]
    public void Raw_files_that_show_no_slices_are_joined_only_when_told()
    {
        Volume[] cubes = [.. Enumerable.Range(0, 3).Select(seed => Rock(GridSize.Cube(36), isGrey: true, seed))];
        for (int i = 0; i < cubes.Length; i++)
            scratch.Put($"scan/rock{i}.raw", cubes[i].Bytes());
        Assert.Contains("if each is a scan, choose one with --dataset", Refusal(scratch["scan"]));
        Assert.Equal(cubes.SelectMany(cube => cube.Bytes()),
            Load(scratch["scan"], new ScanOptions { Size = new GridSize(36, 36, 108) }).Volume.Bytes());
        scratch.Put("scan/rock1.raw", cubes[1].Bytes()[1..]);
        Assert.Contains("rock1.raw holds 46,655 bytes", Refusal(scratch["scan"]));
    }

    [Fact]
    public void Text_slices_are_stacked()
    {
        var rock = Rock(Size, isGrey: true);
        for (int z = 0; z < Size.Z; z++)
            scratch.Put($"scan/s{z}.txt", string.Join('\n', rock.Planes[z].Chunk(Size.X).Select(row => string.Join('\t', row))));
        Assert.Equal(rock.Bytes(), Load(scratch["scan"]).Volume.Bytes());
    }

    [Theory, InlineData(".tif", 6), InlineData(".tif", 5), InlineData(".tif", 2), InlineData(".npy", 1), InlineData(".nrrd", 4)]
    public void Parts_are_joined_only_if_each_goes_on_from_the_one_before(string ending, int depth)
    {
        foreach (int seed in Enumerable.Range(0, 6))
        {
            void Save(string folder, Func<int, int> seedOf)
            {
                for (int z = 0; z < Size.Z; z += depth)
                {
                    var (rock, part) =
                        (Rock(Size, seed % 2 == 0, seedOf(z)), new Volume(Size with { Z = Math.Min(depth, Size.Z - z) }, SampleType.U8));
                    for (int i = 0; i < part.Size.Z; i++)
                        rock.Planes[z + i].CopyTo(part.Planes[i], 0);
                    scratch.Save($"{folder}/part{z / depth}{ending}", part);
                }
            }
            Save("one", _ => seed);
            Assert.Equal(Rock(Size, seed % 2 == 0, seed).Bytes(), Load(scratch["one"]).Volume.Bytes());
            if (depth == 1)
                continue;
            Save("several", z => seed + z);
            Assert.Contains("several volumes", Refusal(scratch["several"]));
            Assert.Contains("does not seem to go on", Load(scratch["several"], new ScanOptions { Dataset = "part*" }).Warnings);
        }
    }

    [Theory]
    [InlineData("core.vgi",
        "{volume1}\r\n[representation]\r\nsize = 48 40 12\r\nmirror = 0 0 0\r\n[file1]\r\nSkipHeader = 0\r\nFileFormat = raw\r\n" +
        "Size = 48 40 12\r\nName = D:\\scans\\core.vol\r\nDatatype = float\r\nBitsPerElement = 32\r\n{volumeprimitive12}\r\n[geometry]\r\n" +
        "resolution = 0.0045 0.0045 0.0045\r\nunit = mm\r\n[volume]\r\nvolume = volume1\r\n", "f32")]
    [InlineData("core.vgi", "{volume1}\n[representation]\nsize = 48 40 12\ndatatype = unsigned integer\nbitsperelement = 16\n[file1]\n" +
        "Name = old name.vol\n{volumeprimitive1}\n[geometry]\nresolution = 4,5 4,5 4,5\nunit = µm\n", "u16")]
    [InlineData("core.pcr", "[ImageData]\r\nROI_SizeX=100\r\n[VolumeData]\r\nVolume_SizeX=48\r\nVolume_SizeY=40\r\nVolume_SizeZ=12\r\n" +
        "VoxelSizeRec=0.00450000\r\nFormat=5\r\nVOL_File=S:\\CT\\core.vol\r\n", "u16")]
    [InlineData("core.pcr", "[VolumeData]\nVolume_SizeX=48\nVolume_SizeY=40\nVolume_SizeZ=12\nVoxelSizeRec=0.0045\nFormat=3\n", "u8")]
    public void A_vol_is_read_by_its_header_whichever_is_named(string name, string header, string type)
    {
        var rock = Scanned(Size, type, noise: 0.05);
        foreach (string path in
            new[] { scratch.Put($"scan/{name}", header), scratch.Put("scan/core.vol", rock.Bytes()), scratch["scan"], scratch.Zipped("scan") })
        {
            var (volume, _, warnings) = Load(path);
            Assert.Equal((Size, rock.Type, VoxelSize.Cube(4.5), ""), (volume.Size, volume.Type, volume.VoxelSize, warnings));
            Assert.Equal(rock.Bytes(), volume.Bytes());
        }
        DamageTests.Survives(scratch[$"scan/{name}"], mayBeCutShort: true);
    }

    [Fact]
    public void A_header_in_Latin_1_gives_its_unit_but_not_the_name_of_a_file()
    {
        string Header(string data) => scratch.Put("rock.nhdr", System.Text.Encoding.Latin1.GetBytes(
            $"NRRD0004\ntype: uchar\nsizes: 1 1 1\nencoding: raw\nspacings: .05 .05 .05\nunits: \"µm\"\ndata file: {data}\n"));
        scratch.Put("rock.raw", "x");
        Assert.Equal(VoxelSize.Cube(0.05), Load(Header("rock.raw")).Volume.VoxelSize);
        Assert.Contains("Save the header as UTF-8", Refusal(Header("März.raw")));
    }

    [Theory, InlineData("rock.tif"), InlineData("rock.npy"), InlineData("rock.tif.gz")]
    public void A_header_may_name_a_file_of_another_format(string name)
    {
        var rock = Rock(Size, isGrey: true);
        byte[] file = File.ReadAllBytes(scratch.Save(name.Replace(".gz", ""), rock));
        scratch.Put(name, name.EndsWith(".gz", StringComparison.Ordinal) ? Gzipped(file) : file);
        string Header(string sides) => scratch.Put("a.mhd", $"DimSize = {sides}\nElementType = MET_UCHAR\nElementDataFile = {name}\n");
        Assert.Equal(rock.Bytes(), Load(Header("48 40 12")).Volume.Bytes());
        Assert.Contains("the header that names it says 40x40x12", Refusal(Header("40 40 12")));
    }

    [Fact]
    public void SkyScan_s_log_picks_the_reconstruction_and_gives_its_voxels()
    {
        var rock = Rock(Size, isGrey: true);
        for (int z = 0; z < Size.Z; z++)
        {
            scratch.Put($"scan/core_rec{2 * z:0000}.png", PngWriter.Grey(Size.X, Size.Y, rock.Planes[z]));
            scratch.Save($"scan/core{z:0000}.tif", Noise(Uneven with { Z = 1 }, SampleType.U16));
        }
        const string acquisition = "[System]\r\nCamera Pixel Size (um)=9.0\r\n[Acquisition]\r\nImage Pixel Size (um)=    2.25\r\n";
        scratch.Put("scan/core.log", acquisition);
        scratch.Put("scan/core_rec.log", acquisition, "[Reconstruction]\r\nSection to Section Step=2\r\nPixel Size (um)=4.50000\r\n");
        var (volume, _, warnings) = Load(scratch["scan"]);
        Assert.Equal((new VoxelSize(4.5, 4.5, 9), ""), (volume.VoxelSize, warnings));
        Assert.Equal(rock.Bytes(), volume.Bytes());
    }

    [Fact]
    public void Damaged_text_gives_a_clear_error() => DamageTests.Survives(
        scratch.Put("rock_7x5x3.txt",
            string.Join('\n', Noise(Uneven, SampleType.U8).Bytes().Chunk(7).Select(row => string.Join(' ', row)))), mayBeCutShort: true);

    private static Volume Scanned(GridSize size, string type, double noise)
    {
        var rock = Synthetic.Scan(Synthetic.Grains(size, 0.25, 12, 1), noise > 0 ? 0.8 : 0, noise, seed: 1,
            type == "u8" ? SampleType.U8 : SampleType.U16);
        var floats = new Volume(size, SampleType.F32);
        for (int z = 0; z < size.Z && type == "f32"; z++)
            Array.ConvertAll(rock.Plane<ushort>(z).ToArray(), grey => grey / 70_000f).CopyTo(floats.Plane<float>(z));
        return type == "f32" ? floats : rock;
    }

    private static Volume Rock(GridSize size, bool isGrey, int seed = 1)
    {
        var rock = Synthetic.Scan(Synthetic.Grains(size, 0.25, Math.Min(12, size.X / 2), seed), isGrey ? 0.8 : 0, isGrey ? 0.05 : 0, seed);
        foreach (byte[] plane in isGrey ? [] : rock.Planes)
            Array.ConvertAll(plane, grey => (byte)(grey == Synthetic.PoreGrey ? 0 : 1)).CopyTo(plane, 0);
        return rock;
    }
}
