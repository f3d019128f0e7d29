using static DigitalRock.Imaging.Tests.Formats.Scans;

namespace DigitalRock.Imaging.Tests.Formats;

/// <summary>The shared scans that are easy to misread. Most hold the rock of the reference labels.</summary>
public sealed class FaultyScanTests
{
    [Theory]
    [InlineData("01_tomo_unsigned.nc", 4), InlineData("01_tomo_classic.nc", 4), InlineData("01_tomo_blocks_nc", 4)]
    [InlineData("11_points_to_tiff.mhd", 5), InlineData("14_matlab_v7.mat", 0), InlineData("15_core.vgi", 4), InlineData("15_core.vol", 4)]
    [InlineData("16_labels.nii.gz", 4), InlineData("17_tiff_parts", 0), InlineData("17_raw_slices", 0), InlineData("17_jpeg_Rec", 0)]
    [InlineData("18_skyscan_Rec", 4.5)]
    public void Each_holds_the_reference_rock(string name, double voxelUm)
    {
        var (labels, volume) = (Load(Shared("00_reference_labels.tif")).Volume, Load(Shared(name)).Volume);
        Assert.Equal((labels.Size, voxelUm == 0 ? null : VoxelSize.Cube(voxelUm)), (volume.Size, volume.VoxelSize));

        // Greys are blurred, so some voxels at the walls of the pores fall on the other side.
        double[] values = Values(volume);
        double[] means = [.. values.Zip(labels.Bytes()).GroupBy(voxel => voxel.Second).OrderBy(phase => phase.Key)
            .Select(phase => phase.Average(voxel => voxel.First))];
        Assert.InRange(values.Zip(labels.Bytes()).Average(voxel => voxel.First > means.Average() == (voxel.Second == 1) ? 1 : 0), 0.95, 1);
    }

    [Theory, InlineData("12_int64_cube.raw"), InlineData("13_text_rows.txt")]
    public void Wide_and_written_out_labels_make_their_cube(string name)
    {
        var volume = Load(Shared(name)).Volume;
        Assert.Equal(GridSize.Cube(24), volume.Size);
        Assert.Equal(0.2, 1 - Values(volume).Average(), 0.0005);
    }

    [Theory, InlineData("19_room_to_grow.h5"), InlineData("19_unlimited_axis.h5"), InlineData("19_virtual/master.h5"), InlineData("19_user_block.h5")]
    public void HDF5_is_read_as_h5py_reads_it(string name)
    {
        string sums = Needs.Python("h5py", "with h5py.File(sys.argv[1]) as file: print(*next(iter(file.values()))[...].sum((0, 2)))", Shared(name));
        var volume = Load(Shared(name)).Volume;
        Assert.Equal(sums.Trim(), string.Join(' ', Values(volume).Chunk(volume.Size.X).Index()
            .AggregateBy(row => row.Index % volume.Size.Y, 0.0, (sum, row) => sum + row.Item.Sum()).Select(row => row.Value)));
    }

    [Fact]
    public void DICOM_frames_lie_at_their_positions()
    {
        var (spaced, shuffled) = (Load(Shared("21_frame_spacing.dcm")).Volume, Load(Shared("21_frame_order.dcm")).Volume);
        Assert.Equal(new VoxelSize(10, 10, 20), spaced.VoxelSize);
        Assert.Equal(spaced.Bytes(), shuffled.Bytes());
    }

    [Fact]
    public void What_is_in_doubt_is_said()
    {
        Assert.Contains("only a part of a scan: slices 8 to 15 of its 32", Load(Shared("01_tomo_blocks_nc/block00000001.nc")).Warnings);
        Assert.Contains("one colour picture", Load(Shared("20_rgb_slice.npy")).Warnings);
        Assert.Matches(@"tagged to show 0 as \w+, unlike the others: s\d\d.tif", Refusal(Shared("07_mixed_photometric")));
    }

    [Theory]
    [InlineData("uneven.nc", "uneven steps along 'z'"), InlineData("sform_aniso.nii", "5 x 5 x 10 µm in its sform")]
    [InlineData("sky_short", "holds 5 slices, but r__rec.log counts 8")]
    public void A_header_that_contradicts_itself_or_its_folder_is_refused_with_a_way_out(string name, string reason)
    {
        Assert.Contains(reason, Refusal(File(name)));
        var settled = name == "sky_short" ? new ScanOptions { Dataset = "r__rec*.tif" } : new ScanOptions { VoxelSizeUm = 6.12669 };
        Assert.Equal(VoxelSize.Cube(6.12669), Load(File(name), settled).Volume.VoxelSize);
    }

    [Fact]
    public void Bytes_with_a_valid_range_of_0_to_255_are_unsigned() =>
        Assert.Equal([103, 60, 32, 65, 135, 181], Values(Load(File("byte_valid_range.nc")).Volume)[..6]);

    [Fact]
    public void A_virtual_dataset_of_HDF5_2_holds_the_voxels_of_its_source() =>
        Assert.Equal(Load(File("h_paged.h5")).Volume.Bytes(), Load(File("h_vds.h5")).Volume.Bytes());

    [Fact]
    public void Two_colours_are_two_labels()
    {
        var (volume, notes, _) = Load(File("colour_labels.tif"));
        Assert.Contains("#0000ff is 29, #ff0000 is 76", notes);
        Assert.Equal(Values(Load(File("scan.zarr")).Volume).Select(label => label == 0 ? 29.0 : 76), Values(volume));
        Assert.Equal(5407, volume.Bytes().Count(label => label == 29));
    }

    [Fact]
    public void VTK_s_metadata_is_passed_over() =>
        Assert.Equal(Load(Shared("21_frame_spacing.dcm")).Volume.Bytes(), Load(Shared("22_metadata.vtk")).Volume.Bytes());

    private static string Shared(string name) => Needs.Data($"faults/scans/{name}");

    private static string File(string name) => Needs.Data($"faults/files/{name}");

    private static double[] Values(Volume volume) => StoredType.Of(volume.Type).Numbers(volume.Bytes());
}
