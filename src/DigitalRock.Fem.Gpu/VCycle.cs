namespace DigitalRock.Fem.Gpu;

/// <summary>
/// <see cref="IBackend.Descend"/> and <see cref="IBackend.Ascend"/> as lists of passes. Passes write the correction and
/// the spare in turn, in such a phase that an ascent starts where the descent left x, and ends in the correction.
/// </summary>
internal sealed class VCycle(GpuLayout layout)
{
    /// <summary>
    /// The partial sums of r·z: those of the finest level's descent, then those of level 1's ascent.
    /// All coarse passes write to the same place, and that is the last of them.
    /// </summary>
    public int SquareSums => Groups(0) + (layout.FirstSmall > 1 ? Groups(1) : 1);

    /// <summary>Room for the partial sums of any pass, and of the search direction.</summary>
    public int MostSums => (ConjugateGradientKernels.SumCount * Groups(0)) + Enumerable.Range(1, layout.Levels.Length - 1).Max(Groups);

    public int Groups(int depth) => layout.Marching(layout.Levels[depth]).GridDim.Size;

    public IEnumerable<CyclePass> Descent(int depth)
    {
        int steps = Multigrid.Weights(depth).Count;
        for (int step = 1; step <= steps; step++)
        {
            PassKind kind = When(step == 1, PassKind.FromZero) | When(step == steps, PassKind.Residual) | When(step % 2 == 0, PassKind.ToSpare);
            yield return CyclePass(depth, kind, step % steps);
        }
        if (HasCoarser(depth))
            yield return CyclePass(depth, PassKind.Restrict | When(steps % 2 == 0, PassKind.ToSpare), 0);
    }

    public IEnumerable<CyclePass> Ascent(int depth)
    {
        int steps = Multigrid.Weights(depth).Count;
        for (int step = 0; step < steps; step++)
        {
            PassKind kind = When(steps == 1, PassKind.FromZero) | When(step == 0 && HasCoarser(depth), PassKind.Interpolate);
            yield return CyclePass(depth, kind | When((steps - step) % 2 == 0, PassKind.ToSpare), step);
        }
    }

    /// <summary>Down through the small levels, and up again.</summary>
    public CyclePass[] SmallLevels()
    {
        int[] depths = [.. Enumerable.Range(0, layout.Levels.Length).Skip(layout.FirstSmall)];
        return [.. depths.SelectMany(Descent), .. depths.Reverse().SelectMany(Ascent)];
    }

    private static PassKind When(bool condition, PassKind kind) => condition ? kind : PassKind.None;

    private bool HasCoarser(int depth) => depth + 1 < layout.Levels.Length;

    private CyclePass CyclePass(int depth, PassKind kind, int step) => new()
    {
        Level = layout.Levels[depth],
        Coarse = layout.Levels.ElementAtOrDefault(depth + 1),
        Kind = kind,
        FirstWeight = (float)Multigrid.Weights(depth)[0],
        Weight = (float)Multigrid.Weights(depth)[step],
        FirstSum = depth == 0 ? 0 : Groups(0),
    };
}
