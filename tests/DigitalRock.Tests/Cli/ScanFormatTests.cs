namespace DigitalRock.Tests;

/// <summary>One rock, as the scanners and programs of the field save it, gives one answer.</summary>
public sealed class ScanFormatTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_format_gives_the_moduli_of_the_reference_labels()
    {
        var reference = Upscale("00_reference_labels.tif");
        Assert.All(
            [
                "01_tomo_unsigned.nc", "01_tomo_classic.nc", "01_tomo_blocks_nc", "11_points_to_tiff.mhd", "14_matlab_v7.mat", "15_core.vgi",
                "16_labels.nii.gz", "17_tiff_parts", "17_raw_slices", "17_jpeg_Rec", "18_skyscan_Rec",
            ],
            name =>
            {
                var (porosity, bulkGpa) = Upscale(name);
                Assert.Equal(reference.Porosity, porosity, 0.002);
                Assert.Equal(reference.BulkGpa, bulkGpa, 0.01 * reference.BulkGpa);
            });
    }

    private (double Porosity, double BulkGpa) Upscale(string name)
    {
        var result = CliRun.Result("upscale", Needs.Data($"faults/scans/{name}"), "--solid", "quartz", "--threshold", "otsu", "--out", scratch[name]);
        return (result.GetProperty("porosity").GetDouble(), result.GetProperty("bulk_modulus_gpa").GetDouble());
    }
}
