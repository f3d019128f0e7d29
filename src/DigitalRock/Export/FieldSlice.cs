using DigitalRock.Charts;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Pictures;

namespace DigitalRock.Export;

/// <summary>The report's slice of stress concentration.</summary>
internal static class FieldSlice
{
    // The concentration at the end of the colours.
    private const float Brightest = 4;

    /// <summary>The middle slice that the strain's largest entry lies in, above a bar of its colours.</summary>
    public static Picture Of(VoxelField field, IReadOnlyList<double> strain)
    {
        var size = field.Mesh.Size;
        var largest = (FieldLoad)strain.Index().MaxBy(entry => Math.Abs(entry.Item)).Index;
        var (across, down) = largest switch { FieldLoad.Zz or FieldLoad.Xz => (0, 2), FieldLoad.Yz => (1, 2), _ => (0, 1) };
        int normal = 3 - across - down, width = size[across], height = size[down], bar = Math.Max(2, width / 32);
        int[] at = [size.X / 2, size.Y / 2, size.Z / 2];
        var pixels = new List<byte>();
        float highest = 0;
        for (int row = 0; row < height + (2 * bar); row++)
            for (int column = 0; column < width; column++)
            {
                (at[across], at[down]) = (column, row);
                var colour = row < height + bar ? Hues.Grey : Hues.Ramp((column + 0.5f) / width);
                if (row < height && field.Mesh.Material(field.Mesh.Labels[at[0], at[1], at[2]]) != default)
                {
                    float concentration = field.Concentration(at[0], at[1], at[2]);
                    (colour, highest) = (Hues.Ramp(concentration / Brightest), Math.Max(highest, concentration));
                }
                pixels.AddRange((byte)colour.X, (byte)colour.Y, (byte)colour.Z);
            }
        return new Picture(
            $"Stress concentration at {"xyz"[normal]} = {at[normal]}",
            PngWriter.Rgb(width, height + (2 * bar), [.. pixels]),
            $"The stress along the load over its mean in the volume, with {"xyz"[across]} across and {"xyz"[down]} down. "
            + $"The bar runs from 0 to {Brightest}, and this slice reaches {Show.Number(highest, 2)}. Pores are grey.");
    }
}
