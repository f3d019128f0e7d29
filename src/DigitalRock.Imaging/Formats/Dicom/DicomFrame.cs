using System.Numerics;
using System.Runtime.InteropServices;

namespace DigitalRock.Imaging;

/// <summary>One slice of a DICOM file, with its place. Lengths are in millimetres.</summary>
internal sealed class DicomFrame
{
    private DicomFrame(Source source, string name, DicomTags tags, StoredVolume pixels, bool isPlaced)
    {
        (Source, Name, Pixels) = (source, name, pixels);
        Series = tags.Text(DicomTag.Series);
        Number = tags.Decimals(DicomTag.InstanceNumber).FirstOrDefault();
        Scale = new GreyScale(tags.Decimals(DicomTag.RescaleSlope).FirstOrDefault(1), tags.Decimals(DicomTag.RescaleIntercept).FirstOrDefault());
        // The spacing between rows comes first, and that is y.
        PixelSize = tags.Decimals(DicomTag.PixelSpacing) is [var y, var x] ? [x, y] : [];
        StatedStep = tags.Decimals(DicomTag.SpacingBetweenSlices).Concat(tags.Decimals(DicomTag.SliceThickness)).FirstOrDefault(double.IsNormal);
        double[] d = tags.Decimals(DicomTag.Orientation) is { Length: 6 } stated ? stated : [1, 0, 0, 0, 1, 0];
        Axes = [d[..3], d[3..], [(d[1] * d[5]) - (d[2] * d[4]), (d[2] * d[3]) - (d[0] * d[5]), (d[0] * d[4]) - (d[1] * d[3])]];
        Position = isPlaced && tags.Decimals(DicomTag.Position) is { Length: 3 } position ? position : [double.NaN];
    }

    public Source Source { get; }

    public string Name { get; }

    public StoredVolume Pixels { get; }

    public string Series { get; }

    /// <summary>The number of its file in the series.</summary>
    public double Number { get; }

    public GreyScale Scale { get; }

    public double[] PixelSize { get; }

    public double StatedStep { get; }

    /// <summary>The directions of its rows, of its columns, and of its normal.</summary>
    public double[][] Axes { get; }

    public double[] Position { get; }

    /// <summary>Its position along its normal; NaN if it states none.</summary>
    public double Height => Orientation.Dot(Position, Axes[2]);

    public static DicomFrame[] Of(Source source, ScanContext context)
    {
        var file = new DicomFile(source);
        var tags = file.Tags;
        int bits = tags.Short(DicomTag.BitsAllocated), used = tags.Short(DicomTag.BitsStored, bits), top = tags.Short(DicomTag.HighBit, used - 1) + 1;
        if (tags.Short(DicomTag.SamplesPerPixel, 1) != 1)
            throw Colours.Refusal();
        char kind = file.IsFloat ? 'f' : tags.Short(DicomTag.PixelRepresentation) == 1 ? 'i' : 'u';
        var stored = (StoredType.Named($"{kind}{bits}") ?? throw StoredType.Unknown($"{bits} bits")) with { BigEndian = tags.BigEndian };
        if (tags.BigEndian && file.IsWords && bits != 16)
            throw new UnreadableException(
                $"keeps {bits}-bit pixels in big-endian words, which programs read in different ways. Export it little-endian.");
        long count = (long)tags.Decimals(DicomTag.Frames).FirstOrDefault(1);
        var size = Limits.Size([tags.Short(DicomTag.Columns), tags.Short(DicomTag.Rows), count], Math.Max(stored.Bytes, stored.Type.Bytes()));
        if (file.PixelBytes - (size.Count * stored.Bytes) is not (0 or 1))
            throw new InvalidDataException($"its {file.PixelBytes.Grouped()} bytes of pixels are not {size} {stored.Name}");
        if (file.Frames.Count > 0 && file.Frames.Count != count)
            throw new InvalidDataException($"it holds {count} frames, but describes {file.Frames.Count}");

        // Each frame is read on its own, which needs cheap seeks.
        source = count > 1 ? source.Unpacked(context) : source;
        bool isPadded = !file.IsFloat && bits <= 32 && used > 0 && used < bits && top >= used && top <= bits;
        return [.. Enumerable.Range(0, size.Z).Select(z =>
        {
            var flat = FlatVoxels.At(source, file.PixelsAt + ((long)z * size.PlaneCount * stored.Bytes), "DICOM", size with { Z = 1 }, stored);
            var pixels = flat with
            {
                Planes = box => flat.Planes(box).Select(plane => isPadded ? KeepStoredBits(plane, stored.Type, bits - top, bits - used) : plane),
                WhiteIsZero = tags.Text(DicomTag.Photometric) == "MONOCHROME1",
            };
            return new DicomFrame(source, count == 1 ? source.FileName : $"frame {z + 1} of {source.FileName}",
                file.Frames.ElementAtOrDefault(z) ?? tags, source.GuardVolume(() => pixels), isPlaced: count == 1 || file.Frames.Count > 0);
        })];
    }

    // Bits beside those stored may hold anything, and the highest stored one is the sign (PS3.5, 8.1.1).
    private static byte[] KeepStoredBits(byte[] plane, SampleType type, int above, int unused) => type switch
    {
        SampleType.U8 => Shift<byte>(plane, above, unused),
        SampleType.I8 => Shift<sbyte>(plane, above, unused),
        SampleType.U16 => Shift<ushort>(plane, above, unused),
        SampleType.I16 => Shift<short>(plane, above, unused),
        SampleType.U32 => Shift<uint>(plane, above, unused),
        _ => Shift<int>(plane, above, unused),
    };

    private static byte[] Shift<T>(byte[] plane, int up, int down) where T : unmanaged, IBinaryInteger<T>
    {
        foreach (ref var values in MemoryMarshal.Cast<byte, Vector<T>>(plane.AsSpan()))
            values = (values << up) >> down;
        foreach (ref var value in MemoryMarshal.Cast<byte, T>(plane.AsSpan(^(plane.Length % Vector<byte>.Count))))
            value = (value << up) >> down;
        return plane;
    }
}
