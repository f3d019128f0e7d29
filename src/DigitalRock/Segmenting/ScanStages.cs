using DigitalRock.Imaging;
using DigitalRock.Segmenting;

namespace DigitalRock;

/// <summary>The stages from a file to labels. Each throws an <see cref="InputException"/> for what it cannot use.</summary>
public static class ScanStages
{
    /// <summary>Reads a scan in any format, or its crop. Its voxels must be cubes, or be resampled to cubes.</summary>
    public static Volume Read(string path, ScanOptions? options = null, Work? work = null)
    {
        using var culture = new InvariantCulture();
        if (options is { Size: { } and not ( > 0, > 0, > 0) } or { HeaderBytes: < 0 } or { VoxelSizeUm: <= 0 } or { SliceSpacingUm: <= 0 })
            throw new InputException("A scan's size and its voxel size are positive, and a header is 0 bytes or more. Check the ScanOptions.");
        using var scan = Scan.Open(path, options, work);
        scan.RequireSolvable();
        var volume = scan.Read(work ?? Work.Default);
        (volume.Warnings, volume.Notes) = (scan.Warnings, scan.Notes);
        return volume;
    }

    /// <summary>Finds the specimen, bins, and chooses the filter's strength. Labels are left as they are.</summary>
    public static FilteredScan Filter(this Volume volume, FilterOptions? options = null, Work? work = null)
    {
        using var culture = new InvariantCulture();
        FilterChoice.Check(options ??= new());
        return new(RockScan.Of(volume, options, work ??= Work.Default), work);
    }

    /// <summary>Without a rule, greys lose their artefacts and get a label for each phase that they show. Labels stay as they are.</summary>
    public static Segmentation Segment(this FilteredScan scan, ThresholdRule? rule = null, Work? work = null)
    {
        using var culture = new InvariantCulture();
        return Segmenter.Segment(scan.Rock, rule, work ?? Work.Default);
    }
}
