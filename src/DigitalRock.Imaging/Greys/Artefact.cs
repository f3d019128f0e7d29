using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>Takes an artefact out of a row of greys that begins at x, y and z.</summary>
internal delegate void RowCorrection(Span<float> row, int x, int y, int z);

/// <summary>How far the scanner has moved the greys of the solid and of the pore, at each place.</summary>
/// <param name="Kind">What it is called.</param>
/// <param name="InSolid">The change of the main solid's grey, at x, y and z.</param>
/// <param name="Follows">The part of that by which the pore's changes: all for an offset, and less for a gain.</param>
internal sealed record Artefact(string Kind, Func<int, int, int, float> InSolid, float Follows)
{
    /// <summary>Less than this share of the contrast is left as it is.</summary>
    public const float Negligible = 0.006f;

    /// <summary>A further change of the pore's grey in each slice.</summary>
    public Profile? InPore { get; init; }

    /// <summary>The artefact that has this effect on the solid, with the effect on the pore that the flat pores show.</summary>
    public static Artefact Of(string kind, GreyPhases phases, Func<int, int, int, float> inSolid)
    {
        (double Solid, double Pore)[] pairs = [.. Pores(phases).Select(probe => ((double)inSolid(probe.X, probe.Y, probe.Z), (double)probe.Raw))];
        double mean = pairs.Select(pair => pair.Solid).DefaultIfEmpty().Average();

        // Where the pores tell little, the slope stays near a half.
        double doubt = (40.0 * phases.Noise * phases.Noise) + 1e-30;
        double slope =
            (pairs.Sum(pair => (pair.Solid - mean) * pair.Pore) + (doubt / 2)) / (pairs.Sum(pair => Math.Pow(pair.Solid - mean, 2)) + doubt);
        return new(kind, inSolid, (float)Math.Clamp(slope, 0, 1));
    }

    /// <summary>The voxels that are pore, and flat but for an artefact.</summary>
    public static Probe[] Pores(GreyPhases phases) =>
        Array.FindAll(phases.Survey.Flatter(1.5f), probe => probe.Grey < phases.All[0].Grey + (0.25 * phases.Contrast));

    /// <summary>Each grey keeps its place between the pore's and the solid's.</summary>
    public RowCorrection Removal(GreyPhases phases)
    {
        float pore = (float)phases.All[0].Grey, contrast = phases.Contrast;
        return [MethodImpl(Hot.Loop)] (row, first, y, z) =>
        {
            float ofSlice = InPore?.At(z) ?? 0;
            for (int x = 0; x < row.Length; x++)
            {
                float inSolid = InSolid(first + x, y, z), inPore = (Follows * inSolid) + ofSlice;
                row[x] = contrast == 0 ? row[x] - inSolid
                    : pore + ((row[x] - pore - inPore) / float.MaxNative(1 + ((inSolid - inPore) / contrast), 0.3f));
            }
        };
    }
}
