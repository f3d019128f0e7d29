using System.Numerics;

namespace DigitalRock.Pictures;

/// <summary>The colours of phases and of values in every picture of a rock. A vector holds red, green and blue, from 0 to 255.</summary>
internal static class Hues
{
    private static readonly (string Name, int Rgb)[] OfPores = [("dark blue", 0x14304d), ("light blue", 0x56b4e9)];

    private static readonly (string Name, int Rgb)[] OfSolids =
    [
        ("beige", 0xe6d8b8), ("orange", 0xd55e00), ("green", 0x009e73),
        ("purple", 0xb5609b), ("gold", 0xe69f00), ("grey", 0x8a94a0),
    ];

    // Ever lighter, so that the order survives in grey.
    private static readonly Vector3[] Steps = [new(20, 15, 70), new(110, 35, 130), new(205, 65, 85), new(248, 150, 40), new(252, 240, 120)];

    /// <summary>That of pores in a slice with the colours of <see cref="Ramp"/>.</summary>
    public static Vector3 Grey { get; } = new(225, 228, 232);

    public static (string Name, int Rgb) Of(PhaseResult phase, IReadOnlyList<PhaseResult> phases)
    {
        bool isPore = phase.ShearModulusGpa == 0;
        var colours = isPore ? OfPores : OfSolids;
        return colours[phases.Count(other => other.Label < phase.Label && (other.ShearModulusGpa == 0) == isPore) % colours.Length];
    }

    /// <summary>The colour of each of the 256 labels.</summary>
    public static Vector3[] Palette(IReadOnlyList<PhaseResult> phases)
    {
        var palette = new Vector3[256];
        foreach (var phase in phases)
        {
            int rgb = Of(phase, phases).Rgb;
            palette[phase.Label] = new(rgb >> 16, (byte)(rgb >> 8), (byte)rgb);
        }
        return palette;
    }

    /// <summary>For a value from 0 to 1.</summary>
    public static Vector3 Ramp(float share)
    {
        float place = share > 0 ? Math.Min(share * (Steps.Length - 1), Steps.Length - 1.001f) : 0;
        return Vector3.Lerp(Steps[(int)place], Steps[(int)place + 1], place - (int)place);
    }
}
