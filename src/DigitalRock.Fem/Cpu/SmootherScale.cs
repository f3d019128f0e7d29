using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>D⁻¹, as <see cref="IBackend"/> defines it.</summary>
internal static unsafe class SmootherScale<TLanes, TStored>
    where TLanes : unmanaged, ILanes<TLanes>
    where TStored : unmanaged, IStored<TStored, TLanes>
{
    public static void Fill(CpuLevel<TLanes, TStored> level, IThreadPool pool)
    {
        pool.ForPlanes(level.Grid, level.Slab.Own, z => Fill(level, z));
        level.Scale.Exchange(level.Halo);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(CpuLevel<TLanes, TStored> level, int z)
    {
        int cells = level.Layout.Segment;
        fixed (TLanes* sides = new TLanes[level.RowLength + (3 * level.CellsLength)])
        {
            // For each cell along x, and its neighbour below in z: the sum of their eigenvalues, and the least of their slacks.
            TLanes* before = sides + level.RowLength, pairs = before + level.CellsLength, scratch = pairs + level.CellsLength;
            for (int y = -1; y < level.Grid.Y.Nodes; y++)
            {
                TLanes* below = level.Coefficients(y, z - 1, pairs), above = level.Coefficients(y, z, scratch);
                sides[0] = sides[1] = sides[(3 * cells) + 2] = default;
                for (int i = 0; i < cells; i++, below += 2, above += 2)
                {
                    TLanes sum = Element.LargestEigenvalue(below[0], below[1]) + Element.LargestEigenvalue(above[0], above[1]);
                    TLanes slack = TLanes.Min(Element.Slack(below[0], below[1]), Element.Slack(above[0], above[1]));

                    // A node's three components stand for its sum, and for the least slack before it and after it along x.
                    sides[3 * i] += sides[(3 * i) + 3] = sum + before[2 * i];
                    sides[(3 * i) + 2] = sides[(3 * i) + 4] = TLanes.Min(slack, before[(2 * i) + 1]);
                    (before[2 * i], before[(2 * i) + 1]) = (sum, slack);
                }
                if (y < 0)
                    continue;

                // Rounded down, if at all, so that the spectrum of D⁻¹K stays under 1.
                level.GhostNodes.Fold(sides);
                TStored* scale = level.Scale[y, z];
                for (TLanes* node = sides; node < before; node += 3, scale++)
                    TStored.Store(scale, TLanes.ReciprocalOrZero(TLanes.Fma(TLanes.Of(-8), TLanes.Min(node[1], node[2]), node[0])), default);
            }
        }
    }
}
