namespace DigitalRock.Imaging;

/// <summary>The formats that are known but not read, and the way to convert each.</summary>
internal static class Unread
{
    private const string AsTiff = "as a stack of TIFF slices";

    /// <summary>What a file is, by its first bytes or its name, and what to do with it; null if it is none of these.</summary>
    public static string? Format(ReadOnlySpan<byte> head, Source source) => head switch
    {
        _ when head.StartsWith("version https://git-lfs"u8) => "only Git LFS's pointer to the scan. Fetch the scan with git lfs pull.",
        [0x0E, 0x03, 0x13, 0x01, ..] => "HDF4, which is not read. Convert it with h4toh5.",
        _ when source.FileName is ".zarray" or ".zgroup" or "zarr.json" => "a part of a Zarr store. Name its folder.",
        _ => source.Extension switch
        {
            ".txm" => $"a Zeiss .txm, which is not read. Export it {AsTiff} from Zeiss's software, or in Python with dxchange and tifffile.",
            ".txrm" or ".xrm" => $"Zeiss's projections, not a volume. Reconstruct them, and export the result {AsTiff}.",
            ".pca" or ".xtekct" => "the settings of a scan, not a volume. Name the .pcr or the .vgi of its reconstruction.",
            ".vgl" => "a VGStudio project, which is not read. Export its volume as .vgi with .vol, or as TIFF.",
            ".isq" or ".aim" => $"Scanco's own format, which is not read. Export it as DICOM or {AsTiff}.",
            ".nsihdr" or ".nsidat" => $"North Star Imaging's own format, which is not read. Export it {AsTiff}.",
            ".gdt" => "GeoDict's own format, which is not read. Export it as raw data.",
            ".mrc" or ".rek" or ".czi" or ".jp2" or ".gif" or ".webp" =>
                $"{source.Extension[1..].ToUpperInvariant()}, which is not read. Open it in Fiji, and save it as TIFF.",
            ".7z" or ".rar" or ".tar" or ".tgz" or ".bz2" or ".xz" or ".zst" =>
                "an archive other than zip or gzip, which is not read. Unpack it first.",
            _ => null,
        },
    };
}
