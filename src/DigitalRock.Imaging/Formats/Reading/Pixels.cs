using System.Numerics;

namespace DigitalRock.Imaging;

/// <summary>What the picture formats share: grey that is stored through a palette, in few bits or on a scale.</summary>
internal static class Pixels
{
    /// <summary>An array has no channels of its own, so a colour picture passes for a volume that is three or four voxels thick.</summary>
    public static void WarnIfColourPicture(GridSize size, ScanContext context)
    {
        const int smallestPicture = 16;
        string sign = $"An array of {size} looks like one colour picture, whose channels were taken for layers of voxels. " +
            "If it is one, save the slices in grey, as one 3D array.";
        // Channels come last in most programs, and three or four slices may well be meant.
        if (size is (3 or 4, >= smallestPicture, >= smallestPicture))
            context.WarnOfMisreading(sign);
        else if (size is ( >= smallestPicture, >= smallestPicture, 3 or 4))
            context.Warn(sign);
    }

    /// <summary>Refuses slices of which only some show 0 as white: whether their values or their tags are at odds cannot be told.</summary>
    public static void RequireOnePolarity(IEnumerable<(string Name, bool WhiteIsZero)> slices)
    {
        if (slices.GroupBy(slice => slice.WhiteIsZero, slice => slice.Name).MinBy(group => group.Count()) is { } fewer
            && fewer.Count() < slices.Count())
        {
            throw new UnreadableException($"has slices that are tagged to show 0 as {(fewer.Key ? "white" : "black")}, unlike the others: " +
                $"{Wording.List([.. fewer])}. Open all as one stack in a viewer, check that they match, and save that stack.");
        }
    }

    /// <summary>Viewers show calibrated values, so a threshold that is read off one may not be in ours.</summary>
    public static void NoteScale(double slope, double intercept, ScanContext context)
    {
        if ((slope, intercept) is not (1, 0))
        {
            context.Note(FormattableString.Invariant(
                $"Grey values, and --threshold, are as stored. A viewer shows {slope} times them, plus {intercept}."));
        }
    }

    /// <summary>Samples of any number of bits, highest bit first, from number <paramref name="first"/> on.</summary>
    public static void Unpack<T>(ReadOnlySpan<byte> packed, int bits, int first, Span<T> samples) where T : IBinaryInteger<T>
    {
        for (int i = 0, bit = first * bits; i < samples.Length; i++)
        {
            int value = 0;
            for (int end = bit + bits; bit < end; bit++)
                value = (value << 1) | ((packed[bit >> 3] >> (7 - (bit & 7))) & 1);
            samples[i] = T.CreateTruncating(value);
        }
    }

    /// <summary>Copies the x and y of a box out of a plane, into <paramref name="crop"/> or a new array.</summary>
    public static byte[] Crop(byte[] plane, GridSize size, Box box, SampleType type, byte[]? crop = null)
    {
        crop ??= new byte[box.Size.PlaneCount * type.Bytes()];
        int rowBytes = box.Size.X * type.Bytes();
        for (int y = box.Y0; y < box.Y1; y++)
            Array.Copy(plane, ((y * size.X) + box.X0) * type.Bytes(), crop, (y - box.Y0) * rowBytes, rowBytes);
        return crop;
    }

    /// <summary>Replaces each index by its value, if there are values.</summary>
    public static void Map(Span<byte> indices, byte[]? values)
    {
        for (int i = 0; values is not null && i < indices.Length; i++)
            indices[i] = values[indices[i]];
    }

    /// <summary>
    /// The value that each index of a palette stands for. A grey palette holds the picture's greys, in any order.
    /// A coloured one only dresses labels or greys for display, and there the index is the value.
    /// </summary>
    public static byte[] PaletteValues(IReadOnlyList<(byte Red, byte Green, byte Blue)> palette, ScanContext context)
    {
        byte[] values = [.. Enumerable.Range(0, 256).Select(index => (byte)index)];
        if (palette.Any(colour => colour.Red != colour.Green || colour.Red != colour.Blue))
        {
            context.Note("The colours of the palette were ignored: each voxel's value is its index.");
            return values;
        }
        if (palette is [var first, var second, ..] && first.Red > second.Red)
            context.Note("The palette runs from light to dark. Its greys were used, as a viewer shows them, not the indices.");
        for (int index = 0; index < Math.Min(palette.Count, values.Length); index++)
            values[index] = palette[index].Red;
        return values;
    }
}
