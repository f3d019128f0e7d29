using ILGPU;
using Groups = ILGPU.Grid;

namespace DigitalRock.Fem.Gpu;

/// <summary>The calling thread's place in its launch. Groups are square.</summary>
internal static class Threads
{
    /// <summary>The side of a group on a GPU. 256 threads are as many as every vendor allows.</summary>
    public const int Side = 16;

    public static int InGroup => (Group.IdxY * Group.DimX) + Group.IdxX;

    public static int PerGroup => Group.DimX * Group.DimY;

    public static int GroupIndex => (((Groups.IdxZ * Groups.DimY) + Groups.IdxY) * Groups.DimX) + Groups.IdxX;

    public static int GroupCount => Groups.DimX * Groups.DimY * Groups.DimZ;

    public static long Index => ((long)GroupIndex * PerGroup) + InGroup;

    public static long Count => (long)GroupCount * PerGroup;
}

/// <summary>
/// The nodes along z through which the calling thread marches. A group covers a tile of a level's plane, and a run of planes.
/// Its outermost threads, and a plane at each end, only supply their neighbours: those nodes are other groups' own.
/// </summary>
internal readonly struct NodeColumn
{
    public readonly int X, Y, First, End;
    private readonly int firstOwned;
    private readonly long bottom;
    private readonly uint plane;

    public NodeColumn(GpuLevel level)
    {
        int inner = Group.DimX - 2, planes = (level.Z.Nodes + Groups.DimZ - 1) / Groups.DimZ;
        int x = (Groups.IdxX * inner) + Group.IdxX - 1, y = (Groups.IdxY * inner) + Group.IdxY - 1;
        X = level.X.Wrap(IntrinsicMath.Min(x, level.X.Nodes));
        Y = level.Y.Wrap(IntrinsicMath.Min(y, level.Y.Nodes));
        First = Groups.IdxZ * planes;
        End = IntrinsicMath.Min(First + planes, level.Z.Nodes);
        bool inside = Group.IdxX > 0 & Group.IdxX <= inner & x < level.X.Nodes & Group.IdxY > 0 & Group.IdxY <= inner & y < level.Y.Nodes;
        firstOwned = inside ? First : End;
        bottom = level.At(X, Y, 0);
        plane = level.Plane;
    }

    /// <summary>The place of its node in a plane.</summary>
    public long At(int z) => bottom + GpuLevel.Product(z, plane);

    /// <summary>Whether this thread answers for the node in a plane before <see cref="End"/>, and for the cell after it.</summary>
    public bool Owns(int z) => z >= firstOwned;
}
