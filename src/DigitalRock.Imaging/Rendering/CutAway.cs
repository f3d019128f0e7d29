using System.Numerics;
using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>
/// A shaded picture of a block of rock, with the octant nearest to the viewer cut away. Each pixel is one ray. It ends on the cut face unless
/// that is pore, and then on the wall behind, so the cost goes with the pixels and not with the voxels.
/// </summary>
/// <param name="labels">The voxels.</param>
/// <param name="solidityOf">For a label, from 0 for pore to 1. The walls lie where it passes a half, between the voxels' centres.</param>
/// <param name="colourAt">Red, green and blue of a solid voxel, from 0 to 255.</param>
/// <param name="pores">The colour of their walls in full light, and that of their depths.</param>
internal sealed class CutAway(
    LabelVolume labels, Func<int, double> solidityOf, Func<int, int, int, Vector3> colourAt, (Vector3 Wall, Vector3 Deep) pores)
{
    // Pixels along the picture's longer side: a few for each voxel, within these limits.
    private const int FewestPixels = 420, MostPixels = 1000, PixelsPerVoxel = 3;

    // Steps along a ray, in voxels. A pore fades into the dark over a share of the block, and nothing is seen beyond a few times that.
    private const float Step = 0.8f, FadeShare = 0.07f, LeastFade = 7, Reach = 3;

    // The eye misses steps of this size, and the file is far smaller for them.
    private const float Shades = 3;

    private static readonly Vector3 Light = Vector3.Normalize(new(0.35f, 0.6f, 1)), FaceLight = new(0.8f, 0.91f, 1);

    private readonly BlockView view = new(labels.Size);
    private readonly float[] solidity = [.. Enumerable.Range(0, 256).Select(label => (float)solidityOf(label))];
    private readonly byte[][] planes = [.. labels.Planes];
    private readonly int width = labels.Size.X;
    private readonly Vector3 last = new(labels.Size.X - 1, labels.Size.Y - 1, labels.Size.Z - 1);
    private readonly float fade = Math.Max(LeastFade, FadeShare * MathF.Cbrt(labels.Size.Count));

    /// <summary>The colour of all solid, if it has just one, which saves looking it up.</summary>
    public Vector3? Plain { get; init; }

    /// <summary>The picture as a PNG, which fills the frame of the block's <see cref="BlockView"/>.</summary>
    public byte[] Png(Work work)
    {
        float longer = Math.Max(view.Frame.X, view.Frame.Y), scale = Math.Clamp(PixelsPerVoxel * longer, FewestPixels, MostPixels) / longer;
        int columns = (int)MathF.Ceiling(scale * view.Frame.X), rows = (int)MathF.Ceiling(scale * view.Frame.Y);
        byte[] pixels = new byte[3 * columns * rows];
        work.For(rows, row => Draw(pixels.AsSpan(3 * columns * row, 3 * columns), row, view.Frame / new Vector2(columns, rows)));
        return PngWriter.Rgb(columns, rows, pixels, isQuick: true);
    }

    [MethodImpl(Hot.Loop)]
    private void Draw(Span<byte> pixels, int row, Vector2 pixel)
    {
        Vector3 eye = BlockView.Eye, extent = view.Extent, half = extent / 2;
        for (int column = 0; column < pixels.Length / 3; column++)
        {
            // How far towards the viewer the ray crosses the block's front faces, those of the cut, and its back faces.
            var through = view.Behind(new Vector2(column + 0.5f, row + 0.5f) * pixel);
            Vector3 front = (extent - through) / eye, cut = (half - through) / eye, back = -through / eye;
            bool isCut = Most(cut) < Least(front);
            float enters = isCut ? Most(cut) : Least(front), thickness = enters - Most(back);
            var colour = new Vector3(255);
            if (thickness > 0)
            {
                var (point, faces) = (through + (enters * eye), isCut ? cut : front);
                float light = faces.X == enters ? FaceLight.X : faces.Y == enters ? FaceLight.Y : FaceLight.Z;
                if (isCut)
                    light *= 1 - (0.22f * Shelter((point - half) / half));
                colour = Seen(point, eye, thickness, light, pixel.X);
            }
            colour = Shades * Vector3.Round(colour / Shades);
            (pixels[3 * column], pixels[(3 * column) + 1], pixels[(3 * column) + 2]) = ((byte)colour.X, (byte)colour.Y, (byte)colour.Z);
        }
    }

    // The faces of the cut are darker towards the edges where they meet.
    private static float Shelter(Vector3 share)
    {
        float far = Most(share), near = Vector3.Sum(share) - far;
        return (0.6f * (1 - near) * (1 - near) * (1 - near) * (1 - near)) + (0.4f * (1 - far));
    }

    // A pixel on the rim of a pore is part face and part wall.
    [MethodImpl(Hot.Loop)]
    private Vector3 Seen(Vector3 point, Vector3 eye, float thickness, float light, float pixel)
    {
        float solid = Solidity(point), covered = Math.Clamp(0.5f + ((solid - 0.5f) / Math.Min(pixel, 1)), 0, 1);
        var face = covered > 0 ? light * (Plain ?? Colour(point)) : default;
        return covered == 1 ? face : Vector3.Lerp(Wall(point, eye, Math.Min(solid, 0.49f), thickness), face, covered);
    }

    [MethodImpl(Hot.Loop)]
    private Vector3 Wall(Vector3 start, Vector3 eye, float before, float thickness)
    {
        for (float depth = Step; depth < Math.Min(thickness, Reach * fade); depth += Step)
        {
            float solid = Solidity(start - (depth * eye));
            if (solid >= 0.5f)
            {
                depth -= Step * (solid - 0.5f) / (solid - before);
                var point = start - (depth * eye);
                float Slope(Vector3 along) => Solidity(point - (1.3f * along)) - Solidity(point + (1.3f * along));
                var normal = Vector3.Normalize(new Vector3(Slope(Vector3.UnitX), Slope(Vector3.UnitY), Slope(Vector3.UnitZ)) + (0.05f * eye));
                float lit = 0.62f + (0.38f * Vector3.Dot(normal, Light));
                return Vector3.Lerp(pores.Deep, pores.Wall, lit * lit * MathF.Exp(-depth / fade));
            }
            before = solid;
        }
        return pores.Deep;
    }

    [MethodImpl(Hot.Loop)]
    private float Solidity(Vector3 point)
    {
        var (low, high, share) = Cell(point);
        int x0 = (int)low.X, x1 = (int)high.X, near = (int)low.Y * width, far = (int)high.Y * width;
        byte[] below = planes[(int)low.Z], above = planes[(int)high.Z];
        Vector4 left = new(solidity[below[near + x0]], solidity[below[far + x0]], solidity[above[near + x0]], solidity[above[far + x0]]);
        Vector4 right = new(solidity[below[near + x1]], solidity[below[far + x1]], solidity[above[near + x1]], solidity[above[far + x1]]);
        var edges = Vector4.Lerp(left, right, share.X);
        return float.Lerp(float.Lerp(edges.X, edges.Y, share.Y), float.Lerp(edges.Z, edges.W, share.Y), share.Z);
    }

    // The mean over the solid voxels around a point.
    [MethodImpl(Hot.Loop)]
    private Vector3 Colour(Vector3 point)
    {
        var (low, high, share) = Cell(point);
        var sum = Vector4.Zero;
        for (int corner = 0; corner < 8; corner++)
        {
            var side = new Vector3(corner & 1, (corner >> 1) & 1, corner >> 2);
            Vector3 at = Vector3.Lerp(low, high, side), weights = Vector3.Lerp(Vector3.One - share, share, side);
            float weight = weights.X * weights.Y * weights.Z * solidity[planes[(int)at.Z][((int)at.Y * width) + (int)at.X]];
            if (weight > 1e-3f)
                sum += weight * new Vector4(colourAt((int)at.X, (int)at.Y, (int)at.Z), 1);
        }
        return sum.W > 0 ? sum.AsVector3() / sum.W : pores.Wall;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector3 Low, Vector3 High, Vector3 Share) Cell(Vector3 point)
    {
        Vector3 at = Vector3.ClampNative(point - new Vector3(0.5f), Vector3.Zero, last), low = Vector3.Truncate(at);
        return (low, Vector3.MinNative(low + Vector3.One, last), at - low);
    }

    private static float Least(Vector3 of) => float.MinNative(of.X, float.MinNative(of.Y, of.Z));

    private static float Most(Vector3 of) => float.MaxNative(of.X, float.MaxNative(of.Y, of.Z));
}
