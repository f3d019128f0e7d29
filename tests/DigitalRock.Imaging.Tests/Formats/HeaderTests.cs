using static DigitalRock.Imaging.Tests.Formats.Scans;

namespace DigitalRock.Imaging.Tests.Formats;

/// <summary>Text headers as people and old programs write them.</summary>
public sealed class HeaderTests : IDisposable
{
    private const string Nrrd = "NRRD0004\ntype: short\ndimension: 3\nsizes: 2 1 2\n";
    private const string Meta = "NDims = 3\nDimSize = 2 1 2\nElementType = MET_SHORT\n";
    private const string Amira =
        "define Lattice 2 1 2\nParameters {\n TIFF {\n ImageDescription \"BoundingBox 0 9 0 9 0 9\"\n }\n" +
        " Units {\n Coordinates \"nm\"\n }\n BoundingBox 0 500 0 0 100 600,\n}\n";

    private static readonly byte[] Little = Bytes<short>(1, -2, 300, 4), Big = [0, 1, 255, 254, 1, 44, 0, 4];

    private readonly Scratch scratch = new();

    public static Dictionary<string, object[]> Files { get; } = new()
    {
        ["text.nrrd"] = [Nrrd + "encoding: ascii\n\n1 -2\n300 4"],
        ["windows.nrrd"] = [(Nrrd + "# size: 9\nnote:=a: b\nendian: big\nencoding: raw\n\n").Replace("\n", "\r\n"), Big],
        ["tail.nrrd"] = [Nrrd + "encoding: raw\nbyteskip: -1\n\njunk", Little],
        ["skip.nrrd"] = [Nrrd + "encoding: gz\nbyte skip: 2\n\n", Gzipped([9, 9, .. Little])],
        ["channel.nrrd"] = ["NRRD0004\ntype: short\ndimension: 4\nsizes: 1 2 1 2\nencoding: raw\n\n", Little],
        ["list.nhdr"] = [Nrrd + "encoding: raw\ndata file: LIST\ns07.raw\ns08.raw\n"],
        ["pattern.nhdr"] = [Nrrd + "encoding: raw\ndata file: s%02d.raw 7 8 1\n"],
        ["notepad.mhd"] = [("\uFEFF" +
            Meta + "HeaderSize = 3\nElementByteOrderMSB = True\nElementDataFile = C:\\scans\\my rock.raw").Replace("\n", "\r\n")],
        ["list.mhd"] = [Meta + "ElementDataFile = LIST 2D\ns07.raw\ns08.raw\n"],
        ["from.mhd"] = [Meta + "ElementDataFile = s%02d.raw 7\n"],
        ["gzipped.mhd"] = [Meta + "ElementDataFile = later.raw\n"],
        ["both.mha"] = [Meta + "BinaryDataByteOrderMSB = False\nElementByteOrderMSB = True\nElementDataFile = LOCAL\n", Little],
        ["packed.mha"] = [Meta + "CompressedData = True\nElementDataFile = LOCAL\n", Zlib(Little)],
        ["text.am"] = ["# Avizo 3D ASCII 2.0\n" + Amira + "Lattice { short Data } @1\n\n@1\n1\n-2\n300\n4\n"],
        ["big.am"] = ["# AmiraMesh BINARY 2.1\n" + Amira + "Lattice { short Data } = @1\n@1\n", Big, "\n"],
        ["runs.am"] = ["# AmiraMesh BINARY-LITTLE-ENDIAN 2.1\n" +
            Amira + "Lattice { short Data } @1(HxByteRLE,10)\n@1\n", new byte[] { 0x87 }, Little[..7], new byte[] { 1, 0 }],
        ["noted.vtk"] = ["# vtk DataFile Version 5.1\n\nBINARY\nDATASET STRUCTURED_POINTS\nFIELD FieldData 1\nnote 1 1 string\n",
            new byte[] { 0xC3 }, "dry\nDIMENSIONS 2 1 2\nPOINT_DATA 4\nSCALARS grey short\nLOOKUP_TABLE default\n", Big],
        ["cells.vtk"] =
            ["# vtk DataFile Version 2.0\n\nBINARY\nDATASET STRUCTURED_POINTS\nDIMENSIONS 3 2 3\nCELL_DATA 4\nSCALARS grey short 1\n",
                Big],
    };

    public static TheoryData<string> Names => [.. Files.Keys];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Names))]
    public void Every_spelling_gives_the_same_voxels(string name)
    {
        scratch.Put("s07.raw", Little[..4]);
        scratch.Put("s08.raw", Little[4..]);
        scratch.Put("my rock.raw", "abc", Big);
        scratch.Put("later.raw.gz", Gzipped(Little));
        var (volume, _, warnings) = Load(scratch.Put(name, Files[name]));
        Assert.Equal((new GridSize(2, 1, 2), SampleType.I16, ""), (volume.Size, volume.Type, warnings));
        Assert.Equal(Little, volume.Bytes());
    }

    [Fact]
    public void An_Amira_file_has_a_unit_and_may_have_several_fields()
    {
        string path = scratch.Put("two.am", "# AmiraMesh BINARY 2.1\n" +
            Amira + "Lattice { byte Labels } @1\nLattice { short Data } @2\n@1\n\n@2\n\n@2\n", Big);
        Assert.Contains("Labels, Data. Choose one with --dataset", Refusal(path));
        var volume = Load(path, new ScanOptions { Dataset = "Data" }).Volume;
        Assert.Equal(Little, volume.Bytes());
        Assert.Equal(VoxelSize.Cube(0.5), volume.VoxelSize);
    }

    [Theory]
    [InlineData("0.005345 0.005345 0.005345", "millimetres")]
    [InlineData("5.345e-6 5.345e-6 5.345e-6", "metres")]
    [InlineData("5,345 5,345 5,345", "micrometres")]
    public void A_spacing_without_a_unit_gets_the_plausible_one_and_says_so(string spacing, string unit)
    {
        var (volume, notes, _) =
            Load(scratch.Put("rock.mha", $"{Meta}ElementSpacing = {spacing}\nElementDataFile = LOCAL\n", Little));
        Assert.Equal(VoxelSize.Cube(5.345), volume.VoxelSize);
        Assert.Contains($"taken for {unit}", notes);
    }

    [Fact]
    public void Data_longer_than_its_header_says_is_refused() =>
        Assert.Contains("8 bytes more than 2x1x2 i16",
            Refusal(scratch.Put("rock.mha", Meta + "ElementDataFile = LOCAL\n", Little, Little)));

    [Theory]
    [InlineData("a.nrrd", Nrrd + "encoding: bzip2\n\nBZh", "encoding 'bzip2'")]
    [InlineData("a.nrrd", Nrrd + "encoding: ascii\n\n1 2 3 70000", "value 70000")]
    [InlineData("a.nrrd", Nrrd + "encoding: ascii\nspace directions: (1,0,0) (1,1,0) (0,0,1)\n\n1 2 3 4", "right angles")]
    [InlineData("a.nrrd", Nrrd + "encoding: ascii\nkinds: 2-vector domain domain\n\n1 2 3 4", "several values")]
    [InlineData("a.mhd", Meta + "ElementDataFile = gone.raw", "'gone.raw', which is missing")]
    [InlineData("a.mha", Meta + "ElementNumberOfChannels = 3\nElementDataFile = LOCAL\n", "several values")]
    [InlineData("a.vtk", "# vtk DataFile Version 2.0\nx\nASCII\nDATASET POLYDATA\n", "not an image")]
    [InlineData("a.tif", "<html>404 Not Found</html>.", "does not start as a .tif file does")]
    [InlineData("a.nc", "CDF\u0001....", "is truncated")]
    [InlineData("a.txm", "\u00D0\u00CF", "Export it as a stack of TIFF slices")]
    [InlineData("a.nc.bz2", "BZh", "Unpack it first")]
    [InlineData("notes.txt", "This is the scan of a rock.\n", "is text, but neither")]
    public void What_is_not_read_is_refused_by_name(string name, string text, string reason) =>
        Assert.Contains(reason, Refusal(scratch.Put(name, text)));
}
