using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>
/// One thread's fused sweeps over the tiles of one level. Each row passes through all the steps of a sweep while it is in cache,
/// so that a sweep reads and writes main memory once. A tile recomputes what it needs of the rows around it.
/// </summary>
internal sealed unsafe class Sweeper<TLanes, TStored>(Arena arena, CpuLevel<TLanes, TStored> level, Tiling tiling)
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly Stencil<TLanes, TStored>[] stencils = [.. Enumerable.Range(0, Tiling.LongestChain(level.Depth))
        .Select(_ => new Stencil<TLanes, TStored>(arena, level, tiling.MostRows + (2 * level.Halo)))];

    private readonly TLanes* sums = arena.Allocate<TLanes>(Tiling.Sums), scratch = arena.Allocate<TLanes>(4 * level.RowLength);
    private (Components X, Components Y, Components Z) held;

    /// <summary>Takes up a load case's boundary condition.</summary>
    public void Hold(LoadCase load) => held = (load.Held(0), load.Held(1), load.Held(2));

    /// <summary>b = −K(ε·x).</summary>
    public void Begin(Tile tile, UniformStrain<TLanes, TStored> strain) => strain.WriteResidual(tile, scratch);

    /// <summary><see cref="IBackend.Descend"/>. On the finest level it first finishes the pending advance, and sums x·(2b − Kx).</summary>
    [MethodImpl(Hot)]
    public void Descend(Tile tile, SearchDirection<TLanes, TStored>? search)
    {
        LevelGrid grid = level.Grid;
        int steps = level.Weights.Length;
        var (rows, planes) = Start(grid.Y.Restricted(tile.Rows), grid.Z.Restricted(tile.Planes), steps);
        IndexRange coarseRows = grid.Y.CoarseNodesOn(tile.Rows), coarsePlanes = grid.Z.CoarseNodesOn(tile.Planes);
        Stencil<TLanes, TStored> last = stencils[steps - 1];
        for (int z = planes.First; z < planes.End; z++)
        {
            for (int y = rows.First; y < rows.End; y++)
            {
                if (search is not null && tile.Contains(y, z))
                    search.Advance(y, z, shared: false);
                RelaxFromZero(stencils[0].Displacement, y, z);
                PrefetchAfter(y, z, rows, search is null ? level.Smoothed : search.PendingStep != 0 ? search.Q : null);
                if (!Smooth(steps - 1, firstWeight: 1) || !last.Push())
                    continue;

                level.Transfer?.Restrict(last.Force, last.Y, last.Z, coarseRows, coarsePlanes, scratch);
                if (!tile.Contains(last.Y, last.Z))
                    continue;
                if (level.Smoothed is { } smoothed)
                    Keep(last, smoothed);
                else
                    Sum(tile, last, 2, last.Force);
            }
        }
    }

    /// <summary><see cref="IBackend.Ascend"/>. On level 1 it sums b·x.</summary>
    [MethodImpl(Hot)]
    public void Ascend(Tile tile)
    {
        int steps = level.Weights.Length;
        var (rows, planes) = Start(tile.Rows, tile.Planes, steps);
        Stencil<TLanes, TStored> last = stencils[steps - 1];
        for (int z = planes.First; z < planes.End; z++)
        {
            for (int y = rows.First; y < rows.End; y++)
            {
                TLanes* x = stencils[0].Displacement;
                if (level.Transfer is { } transfer)
                    transfer.Interpolate(x, y, z, rows.First, 1, level.Ones, level.Smoothed![y, z], scratch);
                else
                    Rows<TLanes, TStored>.Load(x, level.Smoothed![y, z], level.RowLength);
                level.Constrain(x, y, z, held);
                PrefetchAfter(y, z, rows, level.Smoothed);
                if (!Smooth(steps - 1, firstWeight: 0, written: level.Correction) || !last.Push())
                    continue;

                Relax(last.Displacement, last, level.Weights[^1]);
                Keep(last, level.Correction!);
                if (level.Depth == 1)
                    Sum(tile, last, 1, level.Zeros);
            }
        }
    }

    /// <summary><see cref="IBackend.UpdateDirection"/>. Sums z·r, z·Kz, z·q and the six linear mode forces of z.</summary>
    [MethodImpl(Hot)]
    public void UpdateDirection(Tile tile, SearchDirection<TLanes, TStored> search, double beta)
    {
        var (rows, planes) = Start(tile.Rows, tile.Planes, 2);
        Stencil<TLanes, TStored> last = stencils[1];
        for (int z = planes.First; z < planes.End; z++)
        {
            for (int y = rows.First; y < rows.End; y++)
            {
                TLanes* x = stencils[0].Displacement;
                level.Transfer!.Interpolate(x, y, z, rows.First, level.Weights[0], level.Scale[y, z], level.Load[y, z], scratch);
                level.Constrain(x, y, z, held);
                PrefetchAfter(y, z, rows, null);

                // The chain of two stencils lags by two rows and two planes.
                last.Prefetch(search.Q[y - 1, z - 2], level.Transfer.CorrectionAfter(y, z), level.StoredZeros);
                if (!Smooth(1, firstWeight: 0) || !last.Push(stress: sums + 3))
                    continue;
                search.UpdateDirection(last.Y, last.Z, last.Displacement, last.Force, beta, sums);
                Collect(tile, last, Tiling.Sums);
            }
        }
    }

    /// <summary>Readies a chain of stencils whose last completes the given block. Returns the wider block that the first must be fed.</summary>
    private (IndexRange Rows, IndexRange Planes) Start(IndexRange rows, IndexRange planes, int chain)
    {
        for (int i = 0; i < chain; i++)
            stencils[i].Start(rows.Widened(chain - i), planes.First - (chain - i));
        return (rows.Widened(chain), planes.Widened(chain));
    }

    /// <summary>Passes the first stencil's new row down the chain, one smoothing step each. Tells whether a row came out of the last.</summary>
    /// <param name="steps">How many steps.</param>
    /// <param name="firstWeight">Which of the level's weights the first takes.</param>
    /// <param name="written">A field that the sweep writes at the end of the chain, to be fetched too.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Smooth(int steps, int firstWeight, RowField<TStored>? written = null)
    {
        for (int i = 0; i < steps; i++)
        {
            Stencil<TLanes, TStored> stencil = stencils[i];
            if (!stencil.Push())
                return false;
            Relax(stencils[i + 1].Displacement, stencil, level.Weights[firstWeight + i]);

            // On a coarse level the next stencil fetches what the step after it will read and write.
            if (level.Depth > 0)
            {
                var (y, z) = (stencil.Y - 1, stencil.Z - 1);
                TStored* target = written is not null && i == steps - 1 ? written[y, z] : level.StoredZeros;
                stencils[i + 1].Prefetch(level.Load[y, z], target, level.Scale[y, z]);
            }
        }
        return true;
    }

    /// <summary>target = x + ω D⁻¹(b − Kx) on a stencil's completed row, within the boundary condition.</summary>
    [MethodImpl(Hot)]
    private void Relax(TLanes* target, Stencil<TLanes, TStored> completed, double weight)
    {
        var (y, z) = (completed.Y, completed.Z);
        Rows<TLanes, TStored>.Relax(target, completed.Displacement, weight, level.Scale[y, z], level.Load[y, z], completed.Force, level.RowLength);
        level.Constrain(target, y, z, held);
    }

    /// <summary>The first smoothing step.</summary>
    [MethodImpl(Hot)]
    private void RelaxFromZero(TLanes* target, int y, int z)
    {
        Rows<TLanes, TStored>.RelaxFromZero(target, level.Weights[0], level.Scale[y, z], level.Load[y, z], level.RowLength);
        level.Constrain(target, y, z, held);
    }

    /// <summary>Stores a stencil's completed row of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(Stencil<TLanes, TStored> completed, RowField<TStored> field) =>
        Rows<TLanes, TStored>.Store(field[completed.Y, completed.Z], completed.Displacement, level.Dither[completed.Y, completed.Z], level.RowLength);

    /// <summary>Sums x·(factor·b − force) on a stencil's completed row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sum(Tile tile, Stencil<TLanes, TStored> completed, double factor, TLanes* force)
    {
        Rows<TLanes, TStored>.Dot(completed.Displacement, factor, level.Load[completed.Y, completed.Z], force, level.RowLength, sums);
        Collect(tile, completed, 1);
    }

    /// <summary>Fetches the row after (y, z): its load, its scale, and another field that the sweep streams.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchAfter(int y, int z, IndexRange rows, RowField<TStored>? other)
    {
        (y, z) = y + 1 < rows.End ? (y + 1, z) : (rows.First, z + 1);
        stencils[0].Prefetch(level.Load[y, z], other is null ? level.StoredZeros : other[y, z], level.Scale[y, z]);
    }

    /// <summary>Moves the lanes' sums into float64 at the end of each band of rows, before rounding can build up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Collect(Tile tile, Stencil<TLanes, TStored> completed, int count)
    {
        if ((completed.Y + 1) % Tiling.Band == 0 || completed.Y == tile.Rows.End - 1)
            Flush(tiling.SumsOf(completed.Y, completed.Z, count));
    }

    [MethodImpl(Hot)]
    private void Flush(Span<double> totals)
    {
        for (int i = 0; i < totals.Length; i++)
            (totals[i], sums[i]) = (TLanes.Sum(sums[i]), default);
    }
}
