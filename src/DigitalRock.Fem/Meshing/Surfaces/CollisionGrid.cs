using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DigitalRock.Imaging;

namespace DigitalRock.Fem;

/// <summary>Tells whether new triangles would cross a surface within a box, which no mesher of tetrahedra accepts.</summary>
/// <param name="surface">The surface, which does not cross itself.</param>
/// <param name="placeOf">Room for a number for each triangle. Grids may share it, where they do not change the same triangles.</param>
internal sealed class CollisionGrid(EditableSurface surface, int[] placeOf)
{
    // The least cosine at which a triangle is taken to face a direction.
    private const float Facing = 0.05f;

    private readonly Vector3[] vertices = surface.Vertices;
    private readonly Triangle[] triangles = surface.Triangles;
    private readonly Vector4[] normals = surface.Normals;

    // The members in each cell. One that has moved on costs only a look at its bounds.
    private (int[] Members, int Count)[] cells = [];
    private Member[] members = [];
    private int[] found = [];
    private Vector128<float> origin, cellsPerVoxel;
    private Vector128<int> lastCell;
    private int search;

    /// <summary>Starts again with the triangles that reach into a box.</summary>
    [MethodImpl(Hot.Loop)]
    public void Fill(ReadOnlySpan<int> reaching, Vector3 low, Vector3 high, float cellSize)
    {
        (origin, cellsPerVoxel) = (low.AsVector128(), Vector128.Create(1 / cellSize));
        lastCell = Vector128.ConvertToInt32((high - low).AsVector128() * cellsPerVoxel);
        int count = (lastCell[0] + 1) * (lastCell[1] + 1) * (lastCell[2] + 1);
        if (cells.Length < count)
            cells = [.. cells, .. Enumerable.Repeat<(int[], int)>(([], 0), count - cells.Length)];
        if (members.Length <= reaching.Length)
            (members, found) = (new Member[(2 * reaching.Length) + 1], new int[(2 * reaching.Length) + 1]);
        foreach (ref var cell in cells.AsSpan(0, count))
            cell.Count = 0;
        search = 0;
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
    /// Whether the fresh triangles cross each other, or any but those that they replace, within whose rim they lie. They all start at one
    /// vertex, and every new edge is the first of one of them.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public bool Collides(ReadOnlySpan<Triangle> fresh, ReadOnlySpan<int> replaced)
    {
        var near = Near(fresh, replaced);
        if (AllFaceOneWay(fresh, replaced, near))
            return false;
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

    // Along a line, a closed surface faces it and faces away by turns. So if all of it within a box faces one way, a line that way meets it
    // once at most: it is a height field. Fresh triangles that face the same way, within the same rim, leave it one. That is the usual case.
    [MethodImpl(Hot.Loop)]
    private bool AllFaceOneWay(ReadOnlySpan<Triangle> fresh, ReadOnlySpan<int> replaced, ReadOnlySpan<int> near)
    {
        var sum = Vector4.Zero;
        foreach (int triangle in replaced)
            sum += normals[triangle];
        var way = Vector3.Normalize(sum.AsVector3());
        bool all = true;
        foreach (int triangle in replaced)
            all &= Faces(normals[triangle], way);
        foreach (int triangle in near)
            all &= Faces(normals[triangle], way);
        foreach (var triangle in fresh)
            all &= triangle.Normal(vertices) is var normal && Vector3.Dot(normal, way) > Facing * normal.Length();
        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Faces(in Vector4 normal, Vector3 way) => ((normal.X * way.X) + (normal.Y * way.Y) + (normal.Z * way.Z)) * normal.W > Facing;

    // The other triangles that may reach into the box around the fresh and the replaced ones.
    [MethodImpl(Hot.Loop)]
    private ReadOnlySpan<int> Near(ReadOnlySpan<Triangle> fresh, ReadOnlySpan<int> replaced)
    {
        var (members, found, search, count) = (this.members, this.found, ++this.search, 0);
        // The fresh ones have no other vertex but the one that they start at.
        Vector128<float> low = vertices[fresh[0].A].AsVector128(), high = low;
        foreach (int triangle in replaced)
        {
            ref var member = ref members[placeOf[triangle]];
            (low, high, member.LastSeen) = (Vector128.MinNative(low, member.Low), Vector128.MaxNative(high, member.High), search);
        }

        Vector128<int> first = Cell(low), last = Cell(high);
        for (int z = first[2]; z <= last[2]; z++)
            for (int y = first[1]; y <= last[1]; y++)
                foreach (var (inCell, length) in cells.AsSpan(Row(y, z) + first[0], last[0] - first[0] + 1))
                    foreach (int place in inCell.AsSpan(0, length))
                    {
                        // Without branches, since no processor could foresee them.
                        ref var member = ref members[place];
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
                foreach (ref var cell in cells.AsSpan(Row(y, z) + first[0], last[0] - first[0] + 1))
                {
                    if (cell.Count == cell.Members.Length)
                        Array.Resize(ref cell.Members, (2 * cell.Count) + 28);
                    cell.Members[cell.Count++] = member;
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
