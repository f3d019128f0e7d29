using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>Takes an artefact out of a row of greys that begins at x, y and z.</summary>
internal delegate void RowCorrection(Span<float> row, int x, int y, int z);

/// <summary>Fills a row that begins at x, y and z with the change of the main solid's grey.</summary>
internal delegate void RowChanges(Span<float> changes, int x, int y, int z);

/// <summary>How far the scanner has moved the greys of the solid and of the pore, at each place.</summary>
/// <param name="Kind">What it is called.</param>
/// <param name="Changes">Those of the solid.</param>
/// <param name="Follows">The part of those by which the pore's grey changes: all for an offset, and less for a gain.</param>
internal sealed record Artefact(string Kind, RowChanges Changes, float Follows)
{
    /// <summary>Less than this share of the contrast is left as it is.</summary>
    public const float Negligible = 0.006f;

    /// <summary>A further change of the pore's grey in each slice.</summary>
    public Profile? InPore { get; init; }

    /// <summary>The artefact that has this effect on the solid, with the effect on the pore that the flat pores show.</summary>
    public static Artefact Of(string kind, GreyPhases phases, RowChanges changes)
    {
        var artefact = new Artefact(kind, changes, 0);
        (double Solid, double Pore)[] pairs = [.. Pores(phases).Select(probe => ((double)artefact.InSolid(probe), (double)probe.Raw))];
        double mean = pairs.Select(pair => pair.Solid).DefaultIfEmpty().Average();

        // Where the pores tell little, the slope stays near a half.
        double doubt = (40.0 * phases.Noise * phases.Noise) + 1e-30;
        double slope =
            (pairs.Sum(pair => (pair.Solid - mean) * pair.Pore) + (doubt / 2)) / (pairs.Sum(pair => Math.Pow(pair.Solid - mean, 2)) + doubt);
        return artefact with { Follows = (float)Math.Clamp(slope, 0, 1) };
    }

    /// <summary>The voxels that are pore, and flat but for an artefact.</summary>
    public static Probe[] Pores(GreyPhases phases) =>
        Array.FindAll(phases.Survey.NearlyFlat, probe => probe.Grey < phases.All[0].Grey + (0.25 * phases.Contrast));

    /// <summary>The change of the main solid's grey at a probe.</summary>
    public float InSolid(Probe probe)
    {
        float change = 0;
        Changes(new(ref change), probe.X, probe.Y, probe.Z);
        return change;
    }

    /// <summary>Each grey keeps its place between the pore's and the solid's.</summary>
    public RowCorrection Removal(GreyPhases phases)
    {
        const int piece = 256;
        Vector<float> pore = new((float)phases.All[0].Grey), contrast = new(phases.Contrast);
        return [MethodImpl(Hot.Loop)] (row, first, y, z) =>
        {
            // In pieces that whole vectors fill.
            Span<float> greys = stackalloc float[piece], changes = stackalloc float[piece];
            var ofSlice = new Vector<float>(InPore?.At(z) ?? 0);
            for (int start = 0; start < row.Length; start += piece)
            {
                var part = row[start..Math.Min(start + piece, row.Length)];
                part.CopyTo(greys);
                Changes(changes[..part.Length], first + start, y, z);
                for (int x = 0; x < part.Length; x += Vector<float>.Count)
                {
                    Vector<float> grey = new(greys[x..]), inSolid = new(changes[x..]), inPore = (Follows * inSolid) + ofSlice;
                    var gain = Vector.MaxNative(Vector<float>.One + ((inSolid - inPore) / contrast), new(0.3f));
                    (contrast[0] == 0 ? grey - inSolid : pore + ((grey - pore - inPore) / gain)).CopyTo(greys[x..]);
                }
                greys[..part.Length].CopyTo(part);
            }
        };
    }
}
