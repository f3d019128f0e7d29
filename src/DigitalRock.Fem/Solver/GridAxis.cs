namespace DigitalRock.Fem;

/// <summary>
/// One axis of one multigrid level. Every axis is a ring of <see cref="Nodes"/> nodes, in which cell i joins nodes i and i + 1:
/// an axis with two faces is closed by one more cell, of pore. Indices may run past either end, and wrap.
/// </summary>
/// <param name="Cells">The number of true cells.</param>
/// <param name="Periodic">Whether the two faces share their nodes.</param>
/// <param name="LastWidth">The width of the last cell over that of the others, which odd sizes make differ from 1.</param>
internal readonly record struct GridAxis(int Cells, bool Periodic, double LastWidth = 1)
{
    public int Nodes => Periodic ? Cells : Cells + 1;

    /// <summary>
    /// The next level's axis. Cells merge in pairs; of an odd count the last coarse cell takes one,
    /// or three where one would be a sliver.
    /// </summary>
    public GridAxis Coarser =>
        Cells % 2 == 0 ? new(Cells / 2, Periodic, (1 + LastWidth) / 2)
        : Cells == 1 || LastWidth > 0.75 ? new((Cells + 1) / 2, Periodic, LastWidth / 2)
        : new(Cells / 2, Periodic, (2 + LastWidth) / 2);

    public int Wrap(int index) => (uint)index < (uint)Nodes ? index : index - (Turns(index, Nodes) * Nodes);

    public bool IsFace(int node) => !Periodic && (node <= 0 || node >= Cells) && (Wrap(node) == 0 || Wrap(node) == Cells);

    /// <summary>The node of this axis on which a node of <see cref="Coarser"/> stands.</summary>
    public int NodeUnder(int coarseNode)
    {
        GridAxis coarse = Coarser;
        int wrapped = coarse.Wrap(coarseNode);
        return (Turns(coarseNode, coarse.Nodes) * Nodes) + (wrapped == coarse.Cells ? Cells : 2 * wrapped);
    }

    /// <summary>Linear interpolation: a node takes 1 − share of the coarse node at or below it, and share of the next.</summary>
    public (int CoarseNode, double Share) Parent(int node)
    {
        GridAxis coarse = Coarser;
        int wrapped = Wrap(node), offset = Turns(node, Nodes) * coarse.Nodes;
        if (wrapped == Cells)
            return (offset + coarse.Cells, 0);
        int parent = Math.Min(wrapped / 2, coarse.Cells - 1);
        return (offset + parent, (wrapped - (2 * parent)) / (2 * coarse.Width(parent)));
    }

    /// <summary>The nodes of <see cref="Coarser"/> that stand on a run of this axis's.</summary>
    public IndexRange CoarseNodesOn(IndexRange nodes) => new(Parent(nodes.First - 1).CoarseNode + 1, Parent(nodes.End - 1).CoarseNode + 1);

    /// <summary>The nodes whose residual reaches the coarse nodes that stand on a run of this axis's.</summary>
    public IndexRange Restricted(IndexRange nodes) => new(NodeUnder(CoarseNodesOn(nodes).First - 1) + 1, NodeUnder(CoarseNodesOn(nodes).End));

    /// <summary>The factor with which a cell counts towards its coarse cell. It is 1 except under the last.</summary>
    public double Weight(int cell) => cell < Cells - 3 ? 1 : Coarser.Stiffening(Parent(cell).CoarseNode) / Stiffening(cell);

    // A cell of width w is treated as a cube, but is truly 1/w as stiff along the axis and w as stiff across it. The sum of its
    // children gives w. Erring on the soft side makes the cycle overshoot, and 1/√w was measured to converge as even sizes do.
    // A lone cell has little or no strain along the axis, and keeps w.
    private double Stiffening(int cell) => Cells > 1 && cell == Cells - 1 ? Math.Pow(LastWidth, -1.5) : 1;

    private double Width(int cell) => cell == Cells - 1 ? LastWidth : 1;

    private static int Turns(int index, int period) => index >= 0 ? index / period : ((index + 1) / period) - 1;
}

/// <summary>A half-open range of node indices.</summary>
internal readonly record struct IndexRange(int First, int End)
{
    public int Length => End - First;

    public bool Contains(int index) => index >= First && index < End;

    public IndexRange Widened(int by) => new(First - by, End + by);

    /// <summary>One of several near-equal parts. They start on multiples of a power of two: even indices are where coarse nodes stand.</summary>
    public IndexRange Part(int part, int parts, int multiple = 2) => new(Cut(part, parts, multiple), Cut(part + 1, parts, multiple));

    private int Cut(int part, int parts, int multiple) =>
        part == 0 ? First : part == parts ? End : Math.Max(First, (First + (int)((long)Length * part / parts)) & -multiple);
}
