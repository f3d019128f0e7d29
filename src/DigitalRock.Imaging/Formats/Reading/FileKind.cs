namespace DigitalRock.Imaging;

/// <summary>What a file in a folder or a zip is likely to hold. A possible volume is of a format that serves for much else.</summary>
internal enum FileKind { Other, Picture, Jpeg, Dicom, Raw, Text, Volume, Possible }

internal static class FileKinds
{
    /// <summary>What an extension alone tells. DICOM and text are known by their content.</summary>
    public static FileKind Of(string extension) => extension.ToLowerInvariant() switch
    {
        ".tif" or ".tiff" or ".png" or ".bmp" => FileKind.Picture,
        ".jpg" or ".jpeg" => FileKind.Jpeg,
        ".mha" or ".mhd" or ".nrrd" or ".nhdr" or ".npy" or ".npz" or ".h5" or ".hdf5" or ".nc" or ".am" or ".vtk" or ".vti" or ".btf" =>
            FileKind.Volume,
        ".nii" or ".mat" or ".hdf" or ".nxs" => FileKind.Possible,
        ".raw" or ".vol" or ".bin" or ".img" or ".zraw" => FileKind.Raw,
        _ => FileKind.Other,
    };

    public static bool IsRaw(string extension) => Of(extension) == FileKind.Raw;
}

/// <summary>The formats that are known but not read, and the way to convert each.</summary>
internal static class Unsupported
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
