namespace DigitalRock.Fem;

/// <summary>The planes of one level that this process holds: its own and, among several ranks, copies of those next to them.</summary>
internal sealed unsafe class SlabPlanes
{
    private readonly GridAxis axis;
    private readonly IRanks? ranks;
    private readonly IndexRange[] shares;
    private readonly int halo;

    public SlabPlanes(GridAxis axis, IRanks? ranks, int halo)
        : this(axis, ranks, halo, [.. Enumerable.Range(0, ranks?.Count ?? 1).Select(rank => Share(axis, rank, ranks?.Count ?? 1))])
    {
    }

    private SlabPlanes(GridAxis axis, IRanks? ranks, int halo, IndexRange[] shares) =>
        (this.axis, this.ranks, this.halo, this.shares) = (axis, ranks, halo, shares);

    public IndexRange Own => shares[ranks?.Rank ?? 0];

    public int Count => ranks is null ? Own.Length : Own.Length + (2 * halo);

    /// <summary>The planes of nodes that a rank owns on the finest level. It owns the cells above them too.</summary>
    public static IndexRange Share(GridAxis axis, int rank, int ranks) =>
        new IndexRange(0, axis.Cells).Part(rank, ranks) is var cells && rank == ranks - 1 ? cells with { End = axis.Nodes } : cells;

    /// <summary>The next level's slab: each rank owns the coarse planes that stand on its own. A deep level leaves some with none.</summary>
    public SlabPlanes Coarser(int coarseHalo) => new(axis.Coarser, ranks, coarseHalo, [.. shares.Select(axis.CoarseNodesOn)]);

    /// <summary>Where plane z is among the held ones.</summary>
    public int Index(int z) => ranks is null ? axis.Wrap(z) : z - Own.First + halo;

    /// <summary>Refreshes the copies in a field, to a given depth, from their owners. Every rank must call it.</summary>
    public void Exchange(void* field, long planeBytes, int depth)
    {
        if (ranks is null)
            return;
        List<(int, nint)> sends = [], receives = [];
        for (int rank = 0; rank < shares.Length; rank++)
        {
            IndexRange reach = shares[rank].Widened(depth);
            foreach (int z in Enumerable.Range(reach.First, depth).Concat(Enumerable.Range(shares[rank].End, depth)))
            {
                int plane = axis.Wrap(z);
                if (Own.Contains(plane))
                    sends.Add((rank, (nint)((nint)field + (Index(plane) * planeBytes))));
                if (rank == ranks.Rank)
                    receives.Add((Array.FindIndex(shares, share => share.Contains(plane)), (nint)((nint)field + (Index(z) * planeBytes))));
            }
        }
        ranks.Exchange(sends, receives, planeBytes);
    }
}
