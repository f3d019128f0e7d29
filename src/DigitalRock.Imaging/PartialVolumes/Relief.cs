using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>
/// What the shape of the greys around a voxel says of how its solid lies. Half a voxel of solid carries much on a wall or in a sheet,
/// less in a rod or as a porous medium, little in the neck between two grains, and nothing across a slit.
/// </summary>
internal static class Relief
{
    // The weights are fitted to rocks of known moduli, by the test that docs/validation.md describes.
    private const float Wall = 2.75f, Slit = 5.1f, Ridge = 5.8f, Rounded = 2.6f;

    /// <summary>The length of the gradient, by central differences. <paramref name="planes"/> lie around the voxel's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Gradient(float[][] planes, int at, int stride)
    {
        float[] here = planes[SmoothedGreys.Reach];
        float x = here[at + 1] - here[at - 1], y = here[at + stride] - here[at - stride];
        float z = planes[SmoothedGreys.Reach + 1][at] - planes[SmoothedGreys.Reach - 1][at];
        return MathF.Sqrt((x * x) + (y * y) + (z * z)) / 2;
    }

    /// <summary>
    /// How much more solid a porous medium needs to carry what this voxel does, and how far the greys are from flat. Both are in greys.
    /// </summary>
    /// <param name="solid">The voxel's own share.</param>
    /// <param name="planes">The smoothed planes around it.</param>
    /// <param name="at">Its place in them.</param>
    /// <param name="stride">The step from row to row.</param>
    [MethodImpl(Hot.Loop)]
    public static (float Gain, float Height) Of(float solid, float[][] planes, int at, int stride)
    {
        // A slit is a valley that curves across itself and not along; a tube or a round pore curves more ways. The weight solid² keeps
        // the foot of a wall, which curves upwards too, from passing for a valley.
        var (most, middle, least) = Curvatures(planes, at, stride);
        float slope = Gradient(planes, at, stride), inSolid = (Wall * slope) - (Slit * Positive(most - Positive(middle)));

        // A ridge is thin solid that the blur has spread. One that dips along itself is a neck, and one that curves two ways is a rod.
        float thin = (Ridge * Positive(-least - Positive(most))) - (Rounded * Positive(-middle));
        return ((solid * solid * inSolid) + thin, MathF.Sqrt((slope * slope) + (most * most) + (middle * middle) + (least * least)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Positive(float value) => float.MaxNative(value, 0);

    // The eigenvalues of the Hessian H are m + 2r·cos(θ + 2πk/3), where m is its mean diagonal, r² = |H − m|²/6 and
    // cos 3θ = det(H − m)/(2r³) (Smith 1961).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (float Most, float Middle, float Least) Curvatures(float[][] planes, int at, int stride)
    {
        float[] below = planes[SmoothedGreys.Reach - 1], here = planes[SmoothedGreys.Reach], above = planes[SmoothedGreys.Reach + 1];
        float twice = 2 * here[at];
        float xx = here[at + 1] + here[at - 1] - twice, yy = here[at + stride] + here[at - stride] - twice, zz = above[at] + below[at] - twice;
        float xy = (here[at + stride + 1] + here[at - stride - 1] - here[at + stride - 1] - here[at - stride + 1]) / 4;
        float xz = (above[at + 1] + below[at - 1] - above[at - 1] - below[at + 1]) / 4;
        float yz = (above[at + stride] + below[at - stride] - above[at - stride] - below[at + stride]) / 4;

        float mean = (xx + yy + zz) / 3;
        (xx, yy, zz) = (xx - mean, yy - mean, zz - mean);
        float radius = MathF.Sqrt(((xx * xx) + (yy * yy) + (zz * zz) + (2 * ((xy * xy) + (xz * xz) + (yz * yz)))) / 6) + 1e-9f;
        float determinant = (xx * yy * zz) + (2 * xy * xz * yz) - (xx * yz * yz) - (yy * xz * xz) - (zz * xy * xy);
        var (sin, cos) = MathF.SinCos(MathF.Acos(float.ClampNative(determinant / (2 * radius * radius * radius), -1, 1)) / 3);
        float along = radius * cos, across = radius * sin * MathF.Sqrt(3);
        return (mean + (2 * along), mean - along + across, mean - along - across);
    }
}
