using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>
/// The first residual, −K(ε·x). Under a uniform strain each cell pushes each of its corners with a quarter of its stress along each
/// axis, so the residual is the divergence of σ = λ tr ε + 2με, and follows from the gradients of λ and μ at a third of a product's cost.
/// </summary>
internal sealed unsafe class UniformStrain<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    private const double Quarter = 0.25 / Element.LameScale;

    private readonly CpuLevel<TLanes, TStored> level;

    // A quarter of the stress, for each unit of l and of m.
    private readonly TLanes trace, xx, yy, zz, yz, xz, xy;

    // Under a pore pressure, the coefficients times each material's own strain.
    private readonly TLanes* swollen;

    public UniformStrain(Arena arena, CpuLevel<TLanes, TStored> level, LoadCase load)
    {
        swollen = load.Swelling is null ? null : level.Voxels!.Table(arena, load.Swelling);
        TLanes Twice(int i, int j) => TLanes.Of(2 * Quarter * load.Tensor(i, j));
        (this.level, trace) = (level, TLanes.Of(Quarter * load.Strain.Take(3).Sum()));
        (xx, yy, zz, yz, xz, xy) = (Twice(0, 0), Twice(1, 1), Twice(2, 2), Twice(1, 2), Twice(0, 2), Twice(0, 1));
    }

    /// <summary>Writes the residual of a tile. The scratch holds four rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteResidual(Tile tile, TLanes* scratch)
    {
        nint length = level.CellsLength;
        TLanes* residual = scratch + (4 * length);
        for (int z = tile.Planes.First; z < tile.Planes.End; z++)
        {
            TLanes* before = scratch, after = scratch + (2 * length);
            for (int y = tile.Rows.First - 1; y < tile.Rows.End; y++)
            {
                level.Voxels!.Expand(y, z - 1, after, swollen);
                level.Voxels.Expand(y, z, after + length, swollen);
                if (y >= tile.Rows.First)
                {
                    Divergence(residual, before, after, length);
                    level.GhostNodes.Fold(residual);
                    Rows<TLanes, TStored>.Store(level.Load[y, z], residual, level.Dither[y, z], level.RowLength);
                }
                TLanes* spare = before;
                before = after;
                after = spare;
            }
        }
    }

    /// <summary>One row of nodes, from the cells before and after it along y. Each has the row below it along z, then the row above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Divergence(TLanes* residual, TLanes* before, TLanes* after, nint length)
    {
        TLanes carryU = default, carryV = default, carryW = default;
        for (TLanes* end = before + length; before < end; before += 2, after += 2, residual += 3)
        {
            Differences(before, after, length, out TLanes l, out TLanes lY, out TLanes lZ);
            Differences(before + 1, after + 1, length, out TLanes m, out TLanes mY, out TLanes mZ);
            residual[0] = Join(TLanes.Fma(l, trace, m * xx), TLanes.Fma(mY, xy, mZ * xz), ref carryU);
            residual[1] = Join(m * xy, TLanes.Fma(lY, trace, TLanes.Fma(mY, yy, mZ * yz)), ref carryV);
            residual[2] = Join(m * xz, TLanes.Fma(lZ, trace, TLanes.Fma(mY, yz, mZ * zz)), ref carryW);
        }
        (residual[0], residual[1], residual[2]) = (carryU, carryV, carryW);
    }

    /// <summary>A coefficient of four cells: their sum, and their differences along y and along z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Differences(TLanes* before, TLanes* after, nint above, out TLanes sum, out TLanes alongY, out TLanes alongZ)
    {
        TLanes low = TLanes.Add(before[above], before), high = TLanes.Add(after[above], after);
        sum = high + low;
        alongY = high - low;
        alongZ = TLanes.Subtract(before[above], before) + TLanes.Subtract(after[above], after);
    }

    /// <summary>The stress along x pulls a cell's two ends apart, and that along y and z acts on both alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Join(TLanes alongX, TLanes across, ref TLanes carry)
    {
        TLanes lower = across + alongX + carry;
        carry = across - alongX;
        return lower;
    }
}
