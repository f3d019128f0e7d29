using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>
/// How a row along x lies in vectors. It is cut into one segment for each lane, so that a node's neighbour is in the same lane of the
/// next vector, and no kernel has to move lanes. With four lanes, a row of 11 cells has these nodes:
/// <code>
/// vector 0:  0 (3) (6) (9)     Those in brackets are copies, which <see cref="GhostNodes{TLanes}"/> looks after.
/// vector 1:  1  4   7  10      Cell vector i lies between node vectors i and i + 1.
/// vector 2:  2  5   8  11      Cells past the last are pore.
/// vector 3:  3  6   9  12
/// </code>
/// A row of several components has them side by side: u, v and w of vector 0, then those of vector 1.
/// </summary>
/// <param name="Lanes">The numbers in a vector.</param>
/// <param name="Segment">The cells in each lane.</param>
internal readonly record struct RowLayout(int Lanes, int Segment)
{
    public int NodeVectors => Segment + 1;

    /// <summary>The finest level's segments are even, so that each lane lies over the same lane of the next level.</summary>
    public static RowLayout Finest(GridAxis x, int lanes) => new(lanes, 2 * Parts(x.Cells, 2 * lanes));

    public RowLayout Coarser(GridAxis coarseX) => this with { Segment = Segment % 2 == 0 ? Segment / 2 : Parts(coarseX.Cells, Lanes) };

    public (int Vector, int Lane) Cell(int x) => (x % Segment, x / Segment);

    /// <summary>Where a node is at home, as against its copy.</summary>
    public (int Vector, int Lane) Node(int x) => x == 0 ? default : (((x - 1) % Segment) + 1, (x - 1) / Segment);

    /// <summary>Which number of its row a place's first component is.</summary>
    public int Index((int Vector, int Lane) place, int components) => (place.Vector * components * Lanes) + place.Lane;

    private static int Parts(int whole, int part) => (whole + part - 1) / part;
}

/// <summary>
/// The nodes that a row holds twice: each lane starts with a copy of the node that ends the lane before, and in a periodic row node 0
/// is a copy of the last. A displacement repeats its value on a copy. A force is all kept at home, so that sums count a node once.
/// </summary>
internal readonly unsafe struct GhostNodes<TLanes> where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly LaneShift homeward, toCopies, toLastNode, fromLastNode;
    private readonly TLanes firstNode, allButLastNode;
    private readonly nint last, lastNode;

    /// <summary>Whether node 0 is a copy of a node that is not in the last vector, and so takes a move of its own.</summary>
    private readonly bool wrapsApart;

    public GhostNodes(RowLayout layout, GridAxis x)
    {
        var (vector, lastLane) = layout.Node(x.Cells);
        (last, lastNode, wrapsApart) = (3 * layout.Segment, 3 * vector, x.Periodic && vector != layout.Segment);
        bool wrapsAlong = x.Periodic && !wrapsApart;
        homeward = new(lane => wrapsAlong && lane == lastLane ? 0 : lane + 1);
        toCopies = new(lane => wrapsAlong && lane == 0 ? lastLane : lane - 1);
        toLastNode = new(lane => lane == lastLane ? 0 : -1);
        fromLastNode = new(lane => lane == 0 ? lastLane : -1);
        firstNode = Mask(lane => !x.Periodic && lane == 0);
        allButLastNode = Mask(lane => lane != lastLane);
    }

    /// <summary>Moves the forces on the copies home.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fold(TLanes* force)
    {
        for (int component = 0; wrapsApart && component < 3; component++)
            force[lastNode + component] = toLastNode.Add(force[component], force[lastNode + component]);
        TLanes* end = force + last;
        (end[0], end[1], end[2]) = (homeward.Add(force[0], end[0]), homeward.Add(force[1], end[1]), homeward.Add(force[2], end[2]));
        (force[0], force[1], force[2]) = (force[0] * firstNode, force[1] * firstNode, force[2] * firstNode);
    }

    /// <summary>Zeroes the held components of a displacement on the two faces, and refreshes the copies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(TLanes* x, Components held)
    {
        for (int component = 0; held != 0 && component < 3; component++)
        {
            if (((int)held >> component & 1) != 0)
                (x[component], x[lastNode + component]) = (default, x[lastNode + component] * allButLastNode);
        }
        TLanes* end = x + last;
        (x[0], x[1], x[2]) = (toCopies.Add(end[0], x[0] * firstNode), toCopies.Add(end[1], x[1] * firstNode), toCopies.Add(end[2], x[2] * firstNode));
        for (int component = 0; wrapsApart && component < 3; component++)
            x[component] = fromLastNode.Add(x[lastNode + component], x[component]);
    }

    private static TLanes Mask(Func<int, bool> keeps)
    {
        TLanes mask = default;
        for (int lane = 0; lane < TLanes.Count; lane++)
            Scalars<TLanes>.Write(&mask, lane, keeps(lane) ? 1 : 0);
        return mask;
    }

    /// <summary>Fills each lane from another, or with zero where there is no such lane.</summary>
    private readonly struct LaneShift
    {
        private readonly TLanes words, mask;

        public LaneShift(Func<int, int> source)
        {
            TLanes indices = default;
            int wordsInLane = sizeof(TLanes) / TLanes.Count / sizeof(int);
            for (int word = 0; word < wordsInLane * TLanes.Count; word++)
                ((int*)&indices)[word] = (Math.Clamp(source(word / wordsInLane), 0, TLanes.Count - 1) * wordsInLane) + (word % wordsInLane);
            (words, mask) = (indices, Mask(lane => (uint)source(lane) < TLanes.Count));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TLanes Add(TLanes moved, TLanes to) => TLanes.Fma(TLanes.Shuffle(moved, words), mask, to);
    }
}
