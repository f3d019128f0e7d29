using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>
/// Trilinear interpolation from a coarse level to the finer one, along z, x and y, and its transpose, a fine row at a time.
/// Along x whole vectors do it, if each fine lane lies over a coarse one. A sparse matrix adds what they miss: the nodes under a last
/// coarse cell of odd width, or else all of them. The scratch holds two fine rows, for the coarse rows around y, and a coarse row.
/// </summary>
internal sealed unsafe class Transfer<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly CpuLevel<TLanes, TStored> fine, coarse;
    private readonly CoarseWeight[][] linksY, linksZ;
    private readonly Term[] toFine, toCoarse;
    private readonly int halo;
    private readonly bool aligned;

    public Transfer(CpuLevel<TLanes, TStored> fine, CpuLevel<TLanes, TStored> coarse)
    {
        (this.fine, this.coarse, halo, aligned) = (fine, coarse, fine.Halo, fine.Layout.Segment == 2 * coarse.Layout.Segment);
        CoarseWeight[][] AllLinks(GridAxis axis) => [.. Enumerable.Range(-halo, axis.Nodes + (2 * halo)).Select(node => Links(axis, node))];
        (linksY, linksZ) = (AllLinks(fine.Grid.Y), AllLinks(fine.Grid.Z));
        toFine = [.. Enumerable.Range(0, fine.Grid.X.Cells + 1).SelectMany(Missed)];
        toCoarse = Array.ConvertAll(toFine, term => new Term(term.Source, term.Target, term.Weight));
    }

    /// <summary>
    /// Writes the coarse correction as it is on the fine row (y, z), plus weight·scale·addend, but for the copies of
    /// <see cref="GhostNodes{TLanes}"/>. Rows must come in order, from <paramref name="firstRow"/>.
    /// </summary>
    [MethodImpl(Hot)]
    public void Interpolate(TLanes* target, int y, int z, int firstRow, double weight, TStored* scale, TStored* addend, TLanes* scratch)
    {
        nint length = fine.RowLength;
        CoarseWeight[] rows = linksY[y + halo];
        foreach (CoarseWeight row in rows)
        {
            if (row.IsFirst || y == firstRow)
                Widen(scratch + ((row.CoarseNode & 1) * length), row.CoarseNode, z, scratch + (2 * length));
        }

        TLanes* lower = scratch + ((rows[0].CoarseNode & 1) * length), upper = scratch + ((rows[^1].CoarseNode & 1) * length);
        TLanes share = TLanes.Of(rows[^1].Weight), weights = TLanes.Of(weight);
        for (TLanes* end = target + length; target < end; target += 3, lower += 3, upper += 3, scale++, addend += 3)
        {
            TLanes factor = weights * TStored.Load(scale);
            target[0] = TLanes.Fma(factor, TStored.Load(addend), Blend(lower[0], upper[0], share));
            target[1] = TLanes.Fma(factor, TStored.Load(addend + 1), Blend(lower[1], upper[1], share));
            target[2] = TLanes.Fma(factor, TStored.Load(addend + 2), Blend(lower[2], upper[2], share));
        }
    }

    /// <summary>The coarse correction that <see cref="Interpolate"/> will soon read for the first time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TStored* CorrectionAfter(int y, int z) => coarse.Correction![linksY[y + halo][^1].CoarseNode + 1, linksZ[z + halo][^1].CoarseNode];

    /// <summary>
    /// Adds the residual of the fine row (y, z), its load less this force, to those coarse loads that lie in <paramref name="rows"/>
    /// and <paramref name="planes"/>. Rows must come in order.
    /// </summary>
    [MethodImpl(Hot)]
    public void Restrict(TLanes* force, int y, int z, IndexRange rows, IndexRange planes, TLanes* scratch)
    {
        nint length = fine.RowLength;
        foreach (CoarseWeight row in linksY[y + halo])
        {
            if (!rows.Contains(row.CoarseNode))
                continue;
            TLanes* sum = scratch + ((row.CoarseNode & 1) * length);
            Rows<TLanes, TStored>.AddResidual(sum, row.IsFirst ? fine.Zeros : sum, row.Weight, fine.Load[y, z], force, length);
            if (row.IsLast)
                Narrow(sum, row.CoarseNode, z, planes, scratch + (2 * length));
        }
    }

    /// <summary>Interpolates one coarse row to the fine plane z, and then to the fine nodes along x.</summary>
    [MethodImpl(Hot)]
    private void Widen(TLanes* target, int coarseRow, int z, TLanes* row)
    {
        CoarseWeight[] planes = linksZ[z + halo];
        TStored* below = coarse.Correction![coarseRow, planes[0].CoarseNode], above = coarse.Correction[coarseRow, planes[^1].CoarseNode];
        TLanes share = TLanes.Of(planes[^1].Weight), half = TLanes.Of(0.5);
        TLanes* end = row + coarse.RowLength;
        for (TLanes* node = row; node < end; node += 3, below += 3, above += 3)
        {
            node[0] = Blend(TStored.Load(below), TStored.Load(above), share);
            node[1] = Blend(TStored.Load(below + 1), TStored.Load(above + 1), share);
            node[2] = Blend(TStored.Load(below + 2), TStored.Load(above + 2), share);
        }

        if (!aligned)
            new Span<TLanes>(target, fine.RowLength).Clear();
        for (int component = 0; aligned && component < 3; component++)
        {
            TLanes* written = target + component;
            TLanes before = *written = row[component];
            for (TLanes* node = row + component + 3; node < end; node += 3, written += 6)
            {
                written[3] = half * TLanes.Add(before, node);
                written[6] = before = *node;
            }
        }
        if (toFine.Length > 0)
            Scalars<TLanes>.AddProduct(target, toFine, row, components: 3);
    }

    /// <summary>The transpose of <see cref="Widen"/>, for the coarse planes that are wanted.</summary>
    [MethodImpl(Hot)]
    private void Narrow(TLanes* source, int coarseRow, int z, IndexRange planes, TLanes* row)
    {
        TLanes half = TLanes.Of(0.5);
        TLanes* last = row + coarse.RowLength - 3;
        if (!aligned)
            new Span<TLanes>(row, coarse.RowLength).Clear();
        for (int component = 0; aligned && component < 3; component++)
        {
            TLanes* read = source + component, node = row + component;
            TLanes before = default;
            for (; node < last; node += 3, read += 6)
            {
                *node = TLanes.Fma(half, TLanes.Add(before, read + 3), *read);
                before = read[3];
            }
            *node = TLanes.Fma(half, before, *read);
        }
        if (toCoarse.Length > 0)
            Scalars<TLanes>.AddProduct(row, toCoarse, source, components: 3);
        coarse.GhostNodes.Fold(row);

        foreach (CoarseWeight plane in linksZ[z + halo])
        {
            if (!planes.Contains(plane.CoarseNode))
                continue;
            TStored* load = coarse.Load[coarseRow, plane.CoarseNode], soFar = plane.IsFirst ? coarse.StoredZeros : load;
            Rows<TLanes, TStored>.Combine(load, 1, soFar, plane.Weight, row, coarse.Dither[coarseRow, plane.CoarseNode], coarse.RowLength);
        }
    }

    /// <summary>What a fine node along x takes from the coarse ones, less what whole vectors give it.</summary>
    private IEnumerable<Term> Missed(int node)
    {
        var (parent, share) = fine.Grid.X.Parent(node);
        var (vector, lane) = fine.Layout.Node(node);
        if (aligned && parent + share == node / 2.0)
            return [];
        Term From((int, int) place, double weight) => new(fine.Layout.Index((vector, lane), 3), coarse.Layout.Index(place, 3), weight);
        Term[] wanted = [From(coarse.Layout.Node(parent), 1 - share), From(coarse.Layout.Node(parent + 1), share)];
        Term[] given = aligned ? [From((vector / 2, lane), -0.5), From(((vector + 1) / 2, lane), -0.5)] : [];
        return given.Concat(wanted).Where(term => term.Weight != 0);
    }

    private static CoarseWeight[] Links(GridAxis axis, int node)
    {
        var (parent, share) = axis.Parent(node);
        CoarseWeight To(int coarseNode, double weight) =>
            new(coarseNode, weight, IsFirst: node == axis.NodeUnder(coarseNode - 1) + 1, IsLast: node == axis.NodeUnder(coarseNode + 1) - 1);
        return share == 0 ? [To(parent, 1)] : [To(parent, 1 - share), To(parent + 1, share)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Blend(TLanes from, TLanes to, TLanes share) => TLanes.Fma(share, to - from, from);

    /// <summary>A fine node's tie to a coarse one, and whether it is the first or the last node that has one.</summary>
    private readonly record struct CoarseWeight(int CoarseNode, double Weight, bool IsFirst, bool IsLast);
}
