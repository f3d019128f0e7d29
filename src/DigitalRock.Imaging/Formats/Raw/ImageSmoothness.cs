using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace DigitalRock.Imaging;

/// <summary>
/// Catches a wrong byte order, sign or order of sizes, where a person typed them. Neighbouring voxels of a rock are
/// alike, and a misreading makes neighbours of voxels that are not: the right reading is far smoother.
/// </summary>
internal sealed class ImageSmoothness(StoredVolume volume)
{
    private const int SampleBytes = 2 << 20, LargestSampleBytes = 128 << 20, Pairs = 20_000, FewestPairs = 500;

    // A volume of a grain or two can be smooth by chance.
    private const int FewestVoxels = 10_000;
    private const double FarSmoother = 0.6;

    /// <summary>A few slices from the middle, read once; none if they would be too large to hold.</summary>
    public byte[] Sample => field ??= ReadSample();

    /// <param name="context">Takes the warnings.</param>
    /// <param name="swapBytes">How the user would get the other byte order.</param>
    /// <param name="retype">How the user would get another type.</param>
    /// <param name="resize">How the user would get another size.</param>
    public void Check(ScanContext context, string swapBytes, Func<SampleType, string> retype, Func<GridSize, string> resize)
    {
        var (size, type) = (volume.Size, volume.Type);
        if ((type.Bytes() == 1 && size == GridSize.Cube(size.X)) || size.Count < FewestVoxels || Sample is not { Length: > 0 } sample)
            return;

        if (type.Bytes() > 1)
        {
            byte[] swapped = [.. sample];
            StoredType.Swap(swapped, type.Bytes());
            if (Roughness(swapped, type, 1) < FarSmoother * Roughness(sample, type, 1))
            {
                context.WarnOfMisreading($"The byte order looks wrong: the image is far smoother with the other one; {swapBytes}.");
                sample = swapped;
            }
        }
        if (OtherSign(sample, type) is { } other)
        {
            context.WarnOfMisreading($"The values wrap around as {type.Name()}, so that the darkest and the brightest are mixed up. " +
                $"The image is far smoother as {other.Name()}; {retype(other)}.");
        }
        if (SmootherSize(size, stride => Roughness(sample, type, stride)) is { } better)
            context.WarnOfMisreading(
                $"The order of the sizes looks wrong: the image is far smoother as {better} than as {size}; {resize(better)}.");
    }

    /// <summary>The smoothest of other layouts for the same bytes, if it is far smoother than the volume's.</summary>
    public RawLayout? Rival(IEnumerable<RawLayout> layouts)
    {
        if (volume.Size.Count < FewestVoxels || Sample is not { Length: > 0 } sample)
            return null;
        double Of(SampleType type, int row) => Math.Max(Roughness(sample, type, 1), Roughness(sample, type, row));
        double limit = FarSmoother * Of(volume.Type, volume.Size.X);
        return layouts.Where(layout => Of(layout.Stored.Type, layout.Size.X) < limit
                && IsDip(stride => Roughness(sample, layout.Stored.Type, stride), layout.Size.X))
            .MinBy(layout => Of(layout.Stored.Type, layout.Size.X));
    }

    /// <summary>The type and the length of row with which some slices are smoothest, if that length stands out.</summary>
    public static (SampleType Type, int Row)? Rows(byte[] sample, IEnumerable<(SampleType Type, int Row)> readings)
    {
        // Less is asked here than of a rival, since there is no other reading to go by, and noise lifts every roughness.
        const double smoother = 0.85;
        var along = Enum.GetValues<SampleType>().ToDictionary(type => type, type => Roughness(sample, type, 1));
        var (reading, across) = readings.Select(reading => (reading, Across: Roughness(sample, reading.Type, reading.Row)))
            .Where(rated => !double.IsNaN(rated.Across))
            .OrderBy(rated => Math.Max(rated.Across, along[rated.reading.Type])).ThenBy(rated => rated.Across).FirstOrDefault();
        return reading.Row > 0 && across < smoother * Roughness(sample, reading.Type, (reading.Row / 2) + 1) ? reading : null;
    }

    private byte[] ReadSample()
    {
        GridSize size = volume.Size;
        long planeBytes = (long)size.PlaneCount * volume.Type.Bytes();
        int depth = (int)Math.Min(size.Z, Math.Max(3, SampleBytes / planeBytes));
        if (depth * planeBytes > LargestSampleBytes)
            return [];

        // It starts at a multiple of eight bytes, so that it can also be read as wider numbers.
        int first = volume.IsSequential ? 0 : (size.Z - depth) / 2 / 8 * 8, filled = 0;
        byte[] sample = new byte[depth * planeBytes];
        foreach (byte[] plane in volume.Planes(Box.Whole(size) with { Z0 = first, Z1 = first + depth }).Take(depth))
            plane.CopyTo(sample, planeBytes * filled++);
        return sample;
    }

    // A true row or plane length is a dip: smoother than half of it. Layers are smooth at any short stride, and show no dip.
    private static bool IsDip(Func<long, double> roughness, long stride) =>
        stride > 3 && roughness(stride) < FarSmoother * roughness((stride / 2) + 1);

    // Read with the wrong sign, 16-bit greys leap across the whole range wherever they pass 0, or 32768.
    private static SampleType? OtherSign(byte[] sample, SampleType type)
    {
        if (type.Bytes() != 2)
            return null;
        var values = MemoryMarshal.Cast<byte, short>(sample.AsSpan());
        long signed = 0, unsigned = 0;
        for (int i = 1; i < values.Length; i++)
        {
            // Labels, masks and clipped greys sit at the top of a range, and leap for good reason.
            var (a, b) = (values[i - 1], values[i]);
            if (a is not (-1 or short.MaxValue) && b is not (-1 or short.MaxValue))
                (signed, unsigned) = (signed + Math.Abs(a - b), unsigned + Math.Abs((ushort)a - (ushort)b));
        }
        return type == SampleType.U16
            ? signed < FarSmoother * unsigned ? SampleType.I16 : null
            : unsigned < FarSmoother * signed ? SampleType.U16 : null;
    }

    private static GridSize? SmootherSize(GridSize size, Func<long, double> roughness)
    {
        bool Beats(long stride, long stated) => roughness(stride) < FarSmoother * roughness(stated) && IsDip(roughness, stride);

        var (x, y, z) = size;
        GridSize[] orders = [new(z, y, x), new(z, x, y), new(y, x, z), new(y, z, x), new(x, z, y)];
        return orders
            .Where(other => other.X != size.X
                ? Beats(other.X, size.X)
                : other.Y != size.Y && Beats((long)other.X * other.Y, size.PlaneCount))
            .OrderBy(other => roughness(other.X))
            .ThenBy(other => roughness((long)other.X * other.Y) is var across && double.IsNaN(across) ? FarSmoother : across)
            .Select(other => (GridSize?)other).FirstOrDefault();
    }

    // The mean difference between voxels a stride apart, over that between unrelated ones: near 1 for noise, NaN if unknown.
    private static double Roughness(byte[] sample, SampleType type, long stride)
    {
        const long nearStep = 1_000_003, farStep = 15_485_863;
        long count = sample.Length / type.Bytes(), starts = count - stride;
        if (starts < FewestPairs)
            return double.NaN;
        double near = 0, far = 0;
        for (long pair = 0; pair < Math.Min(Pairs, starts); pair++)
        {
            long at = pair * nearStep % starts;
            double value = Value(sample, type, at);
            near += Math.Abs(value - Value(sample, type, at + stride));
            far += Math.Abs(value - Value(sample, type, pair * pair * farStep % count));
        }
        return near / far;
    }

    // Floats count as their bit patterns, which keep their order and are never NaN however they are scrambled.
    private static double Value(byte[] sample, SampleType type, long index)
    {
        var bytes = sample.AsSpan((int)index * type.Bytes());
        return type switch
        {
            SampleType.U8 => bytes[0],
            SampleType.I8 => (sbyte)bytes[0],
            SampleType.U16 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            SampleType.I16 => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            SampleType.F64 => BinaryPrimitives.ReadInt64LittleEndian(bytes),
            _ => BinaryPrimitives.ReadInt32LittleEndian(bytes),
        };
    }
}
