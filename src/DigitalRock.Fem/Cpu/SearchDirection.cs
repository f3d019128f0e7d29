using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace DigitalRock.Fem;

/// <summary>
/// The fields of conjugate gradients, on the finest level. The advance r −= αq rides on the next descent, and u += αp on the next update
/// of p. Rows of r that a second tile reads cannot change under it, so those few are advanced beforehand.
/// </summary>
internal sealed unsafe class SearchDirection<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    private readonly CpuLevel<TLanes, TStored> level;
    private readonly RowField<FullWidth<TLanes>>? p;
    private readonly bool[] sharedRows, sharedPlanes;

    public SearchDirection(CpuLevel<TLanes, TStored> level, Tiling tiling, bool keepDisplacement)
    {
        this.level = level;
        Q = level.NewField(level.RowLength);
        if (keepDisplacement)
            (p, Displacement) = (level.NewField<FullWidth<TLanes>>(level.RowLength), level.NewField<FullWidth<TLanes>>(level.RowLength));

        GridAxis y = level.Grid.Y;
        (sharedRows, sharedPlanes) = (new bool[y.Nodes], new bool[level.Grid.Z.Nodes]);
        foreach (Tile tile in tiling.Tiles)
        {
            IndexRange read = y.Restricted(tile.Rows).Widened(1);
            for (int row = read.First; row < read.End; row++)
                sharedRows[y.Wrap(row)] |= !tile.Rows.Contains(row);
            for (int z = tile.Planes.First; z < tile.Planes.End; z++)
                sharedPlanes[z] = !tile.Planes.Widened(-level.Halo).Contains(z);
        }
    }

    public RowField<TStored> Q { get; }

    /// <summary>u. Like p it is never in half width, where its rounding would be as large as the strains that it must give.</summary>
    public RowField<FullWidth<TLanes>>? Displacement { get; }

    /// <summary>The α of an advance that the residual has yet to see, or 0.</summary>
    public double PendingStep { get; set; }

    /// <summary>The same for the displacement.</summary>
    public double DisplacementStep { get; set; }

    /// <summary>Whether the load case has yet to have a direction. Until then p and u count as zero, whatever they hold.</summary>
    public bool IsFirst { get; set; }

    /// <summary>Advances the tile's shared rows of r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceShared(Tile tile)
    {
        for (int z = tile.Planes.First; z < tile.Planes.End; z++)
            for (int y = tile.Rows.First; y < tile.Rows.End; y++)
                Advance(y, z, shared: true);
    }

    /// <summary>Gives a row of r the pending advance, if it is of the kind asked for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(int y, int z, bool shared)
    {
        if (PendingStep != 0 && shared == (sharedRows[y] || sharedPlanes[z]))
            Rows<TLanes, TStored>.Advance(level.Load[y, z], -PendingStep, Q[y, z], level.Dither[y, z], level.RowLength);
    }

    public void AdvanceDisplacement(Tile tile)
    {
        for (int z = tile.Planes.First; z < tile.Planes.End; z++)
            for (int y = tile.Rows.First; y < tile.Rows.End; y++)
                Rows<TLanes, FullWidth<TLanes>>.Advance(Displacement![y, z], DisplacementStep, p![y, z], level.Dither[y, z], level.RowLength);
    }

    /// <summary>Updates one row of the search direction, given z and Kz there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void UpdateDirection(int y, int z, TLanes* step, TLanes* force, double beta, TLanes* sums)
    {
        TStored* row = Q[y, z];
        TLanes* dither = level.Dither[y, z];
        Rows<TLanes, TStored>.UpdateDirection(
            row, force, beta, beta == 0 ? level.StoredZeros : row, step, level.Load[y, z], dither, level.RowLength, sums);
        if (p is not null)
            Follow((TLanes*)Displacement![y, z], (TLanes*)p[y, z], step, beta);
    }

    /// <summary>u += αp with the step that is pending, and then p = z + βp. It fetches the next rows as it goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Follow(TLanes* u, TLanes* direction, TLanes* step, double beta)
    {
        TLanes alphas = TLanes.Of(DisplacementStep), betas = TLanes.Of(beta);
        TLanes* oldU = IsFirst ? level.Zeros : u, oldDirection = IsFirst ? level.Zeros : direction;
        for (nint i = 0, length = level.RowLength; i < length; i++)
        {
            if (Sse.IsSupported)
            {
                Sse.Prefetch1(u + length + i);
                Sse.Prefetch1(direction + length + i);
            }
            TLanes old = oldDirection[i];
            u[i] = TLanes.Fma(alphas, old, oldU[i]);
            direction[i] = TLanes.Fma(betas, old, step[i]);
        }
    }
}
