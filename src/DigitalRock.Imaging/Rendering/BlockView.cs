using System.Numerics;

namespace DigitalRock.Imaging;

/// <summary>A block of voxels in parallel projection, from above its corner at the greatest x, y and z. Lengths are in voxels.</summary>
internal sealed class BlockView
{
    public BlockView(GridSize size)
    {
        Extent = new(size.X, size.Y, size.Z);
        Frame = new(Vector3.Dot(Extent, Vector3.Abs(Right)), Vector3.Dot(Extent, Vector3.Abs(Up)));
    }

    /// <summary>Towards the viewer.</summary>
    public static Vector3 Eye { get; } = Vector3.Normalize(new(1, 0.72f, 0.62f));

    public static Vector3 Right { get; } = Vector3.Normalize(Vector3.Cross(Vector3.UnitZ, Eye));

    public static Vector3 Up { get; } = Vector3.Cross(Eye, Right);

    public Vector3 Extent { get; }

    /// <summary>The width and height that its outline takes.</summary>
    public Vector2 Frame { get; }

    /// <summary>Where a point appears, from the frame's top left.</summary>
    public Vector2 Project(Vector3 point) =>
        (Frame / 2) + new Vector2(Vector3.Dot(point - (Extent / 2), Right), -Vector3.Dot(point - (Extent / 2), Up));

    /// <summary>A point that appears there.</summary>
    public Vector3 Behind(Vector2 place) => (Extent / 2) + ((place.X - (Frame.X / 2)) * Right) - ((place.Y - (Frame.Y / 2)) * Up);
}
