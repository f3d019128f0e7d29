using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>Tells whether new triangles would cross a surface within a box, which no mesher of tetrahedra accepts.</summary>
/// <param name="vertices">Those of the surface.</param>
/// <param name="triangles">The same.</param>
/// <param name="placeOf">Room for a number for each triangle. Grids may share it, where they do not change the same triangles.</param>
internal sealed class CollisionGrid(Vector3[] vertices, Triangle[] triangles, int[] placeOf)
{
    // A linked list of members for each cell. An entry that has gone stale costs only a look at the member's bounds.
    private (int Member, int Next)[] entries = new (int, int)[64];
    private Member[] members = [];
    private int[] heads = [], found = [];
    private Vector128<float> origin, cellsPerVoxel;
    private Vector128<int> lastCell;
    private int entryCount, search;

    /// <summary>Starts again with the triangles that reach into a box.</summary>
    [MethodImpl(Hot.Loop)]
    public void Fill(ReadOnlySpan<int> reaching, Vector3 low, Vector3 high, float cellSize)
    {
        (origin, cellsPerVoxel) = (low.AsVector128(), Vector128.Create(1 / cellSize));
        lastCell = Vector128.ConvertToInt32((high - low).AsVector128() * cellsPerVoxel);
        int cells = (lastCell[0] + 1) * (lastCell[1] + 1) * (lastCell[2] + 1);
        heads = heads.Length < cells ? new int[2 * cells] : heads;
        if (members.Length <= reaching.Length)
            (members, found) = (new Member[(2 * reaching.Length) + 1], new int[(2 * reaching.Length) + 1]);
        Array.Clear(heads, 0, cells);
        (entryCount, search) = (1, 0);
        for (int member = 0; member < reaching.Length; member++)
        {
            placeOf[reaching[member]] = member;
            members[member] = new() { Triangle = reaching[member] };
            Enter(member, Vector128.Create(int.MaxValue), default);
        }
    }

    /// <summary>Takes note of where a triangle now lies.</summary>
    [MethodImpl(Hot.Loop)]
    public void Move(int triangle)
    {
        int member = placeOf[triangle];
        Enter(member, Cell(members[member].Low), Cell(members[member].High));
    }

    public void Remove(int triangle) => members[placeOf[triangle]].LastSeen = int.MaxValue;

    /// <summary>
    /// Whether the fresh triangles cross each other, or any but those that they replace. They all start at one vertex, and every new edge
    /// is the first of one of them.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public bool Collides(ReadOnlySpan<Triangle> fresh, ReadOnlySpan<int> replaced)
    {
        var near = Near(fresh, replaced);
        for (int first = 0; first < fresh.Length; first += Vector<float>.Count)
        {
            var fan = new Fan(fresh[first..], vertices);
            foreach (var own in fresh)
                if (fan.IsPiercedBy(own.B, own.C))
                    return true;
            // An edge that comes near has both its triangles here, or else one and a fresh one. So it is tested in one direction only.
            foreach (int other in near)
            {
                var t = triangles[other];
                t = t.From(Math.Min(t.A, Math.Min(t.B, t.C)));
                if (fan.Pierces(t) || fan.IsPiercedBy(t.A, t.B) || (t.B < t.C && fan.IsPiercedBy(t.B, t.C)))
                    return true;
            }
        }
        return false;
    }

    // The triangles whose bounds overlap those of the fresh ones.
    [MethodImpl(Hot.Loop)]
    private ReadOnlySpan<int> Near(ReadOnlySpan<Triangle> fresh, ReadOnlySpan<int> replaced)
    {
        var (members, entries, found, search, count) = (this.members, this.entries, this.found, ++this.search, 0);
        foreach (int triangle in replaced)
            members[placeOf[triangle]].LastSeen = search;
        var (low, high) = Bounds(fresh[0]);
        foreach (var triangle in fresh[1..])
        {
            var (least, most) = Bounds(triangle);
            (low, high) = (Vector128.MinNative(low, least), Vector128.MaxNative(high, most));
        }

        Vector128<int> first = Cell(low), last = Cell(high);
        for (int z = first[2]; z <= last[2]; z++)
            for (int y = first[1]; y <= last[1]; y++)
                foreach (int head in heads.AsSpan(Row(y, z) + first[0], last[0] - first[0] + 1))
                    for (int entry = head; entry != 0; entry = entries[entry].Next)
                    {
                        // Without branches, since no processor could foresee them.
                        ref var member = ref members[entries[entry].Member];
                        var apart = Vector128.GreaterThan(member.Low, high) | Vector128.GreaterThan(low, member.High);
                        int unseen = (member.LastSeen - search) >> 31;
                        found[count] = member.Triangle;
                        count += Unsafe.BitCast<bool, byte>(apart.ExtractMostSignificantBits() == 0) & unseen;
                        member.LastSeen += (search - member.LastSeen) & unseen;
                    }
        return found.AsSpan(0, count);
    }

    // Into the cells that it reaches, unless they all lie among those that hold it already.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(int member, Vector128<int> firstHeld, Vector128<int> lastHeld)
    {
        var (low, high) = Bounds(triangles[members[member].Triangle]);
        (members[member].Low, members[member].High) = (low, high);
        Vector128<int> first = Cell(low), last = Cell(high);
        if (Vector128.GreaterThanOrEqualAll(first, firstHeld) && Vector128.LessThanOrEqualAll(last, lastHeld))
            return;
        for (int z = first[2]; z <= last[2]; z++)
            for (int y = first[1]; y <= last[1]; y++)
                foreach (ref int head in heads.AsSpan(Row(y, z) + first[0], last[0] - first[0] + 1))
                {
                    if (entryCount == entries.Length)
                        Array.Resize(ref entries, 2 * entryCount);
                    (entries[entryCount], head) = ((member, head), entryCount++);
                }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector128<float> Low, Vector128<float> High) Bounds(Triangle t)
    {
        Vector128<float> a = vertices[t.A].AsVector128(), b = vertices[t.B].AsVector128(), c = vertices[t.C].AsVector128();
        return (Vector128.MinNative(a, Vector128.MinNative(b, c)), Vector128.MaxNative(a, Vector128.MaxNative(b, c)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<int> Cell(Vector128<float> point) =>
        Vector128.Min(Vector128.Max(Vector128.ConvertToInt32Native((point - origin) * cellsPerVoxel), Vector128<int>.Zero), lastCell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Row(int y, int z) => ((z * (lastCell[1] + 1)) + y) * (lastCell[0] + 1);

    private struct Member
    {
        public Vector128<float> Low, High;
        public int Triangle, LastSeen;
    }
}
