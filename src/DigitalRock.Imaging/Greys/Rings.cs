using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>Ring artefacts: a profile of greys about the axis of rotation, which runs along z but need not lie in the scan.</summary>
internal static class Rings
{
    private const int BinsInVoxel = 2, Cells = 12, MostVoxels = 12_000;

    // The score of an axis is in standard deviations of what chance gives.
    private const double LeastScore = 6;

    /// <summary>Null if there are none.</summary>
    public static Artefact? Find(GreyPhases phases)
    {
        var survey = phases.Survey;
        // Rings may have split the main phase into several, so its voxels are taken widely.
        float main = (float)phases.All[phases.Main].Grey, reach = phases.Contrast > 0 ? 0.25f * phases.Contrast : float.PositiveInfinity;
        var solid = Array.FindAll(survey.NearlyFlat, probe => Math.Abs(probe.Grey - main) < reach);
        if (RoughAxis(solid, survey.Size) is not { } axis)
            return null;

        Probe[] some = [.. solid.Where((_, i) => i % ((solid.Length / MostVoxels) + 1) == 0)];
        int bins = 4 * BinsInVoxel * (survey.Size.X + survey.Size.Y + 16);
        for (float step = Math.Max(survey.Size.X / 100f, 1); step > 0.1f; step /= 3)
            axis = Grid(axis, step, 4).MaxBy(centre => Explained(some, centre, main, bins));

        // A strong ring is not flat across itself, so the profile takes the solid that is flat along the rings.
        float Along(Probe probe) => Vector2.Cross(new(probe.Slope.X, probe.Slope.Y), Vector2.Normalize(new Vector2(probe.X, probe.Y) - axis));
        solid = Array.FindAll(
            survey.Probes, probe => Math.Abs(probe.Grey - main) < 2 * reach && float.Hypot(Along(probe), probe.Slope.Z) < 1.5f * survey.FlatSpread);

        // The two halves are the sides of a line from the axis through the middle of the scan.
        var way = (new Vector2(survey.Size.X, survey.Size.Y) / 2) + new Vector2(0.01f, 0) - axis;
        bool Half(Probe probe) => Vector2.Cross(way, new Vector2(probe.X, probe.Y) - axis) > 0;
        return Profile.Fit(
            solid.Select(probe => (Bin(probe.X, probe.Y, axis), Half(probe), probe.Raw - main)), bins, phases, Profile.BeyondChance) is { } profile
            ? Artefact.Of("rings", phases, [MethodImpl(Hot.Loop)] (row, first, y, _) =>
            {
                for (int x = 0; x < row.Length; x++)
                    row[x] = profile.At(Bin(first + x, y, axis));
            })
            : null;
    }

    // Across rings the greys change, and along them they do not. So the slopes in flat voxels point at the axis, while those of noise
    // point anywhere. Doubling each angle makes the two senses of a direction one.
    private static Vector2? RoughAxis(Probe[] solid, GridSize size)
    {
        static Vector2 Doubled(Vector2 way) => new Vector2((way.X * way.X) - (way.Y * way.Y), 2 * way.X * way.Y) / (way.LengthSquared() + 1e-30f);
        var (extent, directions) = (new Vector2(size.X, size.Y), new Vector2[Cells * Cells]);
        foreach (var probe in solid)
            directions[(Cells * probe.Y / size.Y * Cells) + (Cells * probe.X / size.X)] += Doubled(new(probe.Slope.X, probe.Slope.Y));
        double Score(Vector2 axis) => Enumerable.Range(0, directions.Length).Sum(cell =>
            Vector2.Dot(directions[cell], Doubled((new Vector2((cell % Cells) + 0.5f, (cell / Cells) + 0.5f) * extent / Cells) - axis)));

        float step = Math.Max(size.X, size.Y) / 8f;
        var best = Grid(extent / 2, step, 10).MaxBy(Score);
        best = Grid(Grid(best, step / 4, 4).MaxBy(Score), step / 16, 4).MaxBy(Score);
        return Score(best) > LeastScore * Math.Sqrt(directions.Sum(direction => direction.LengthSquared()) / 2) ? best : null;
    }

    // The sum of squares that a profile about this axis takes out of the greys.
    [MethodImpl(Hot.Loop)]
    private static double Explained(Probe[] voxels, Vector2 axis, float grey, int bins)
    {
        var (sums, counts) = (new double[bins], new int[bins]);
        foreach (var probe in voxels)
        {
            int bin = Bin(probe.X, probe.Y, axis);
            (sums[bin], counts[bin]) = (sums[bin] + probe.Raw - grey, counts[bin] + 1);
        }
        return sums.Select((sum, bin) => sum * sum / (counts[bin] + 5)).Sum();
    }

    private static int Bin(int x, int y, Vector2 axis) => (int)(BinsInVoxel * Vector2.Distance(new(x, y), axis));

    private static IEnumerable<Vector2> Grid(Vector2 centre, float step, int reach) =>
        from y in Enumerable.Range(-reach, (2 * reach) + 1)
        from x in Enumerable.Range(-reach, (2 * reach) + 1)
        select centre + (step * new Vector2(x, y));
}
