namespace DigitalRock.Fem;

/// <summary>The preconditioner: one symmetric V-cycle.</summary>
internal static class Multigrid
{
    private static readonly double[] Finest = [1.8];
    private static readonly double[] Second = Chebyshev(3);
    private static readonly double[] Coarse = Chebyshev(5);

    /// <summary>The weights of a level's smoothing steps. The spectrum of D⁻¹K lies in [0, 1], so none can diverge.</summary>
    public static IReadOnlyList<double> Weights(int level) => level == 0 ? Finest : level == 1 ? Second : Coarse;

    /// <summary>The cycle up to its last ascent, which <see cref="IBackend.UpdateDirection"/> does. Returns r·z.</summary>
    public static double Precondition(IBackend backend, int levels)
    {
        for (int level = 0; level < levels; level++)
            backend.Descend(level);
        for (int level = levels - 1; level > 0; level--)
            backend.Ascend(level);
        return backend.PreconditionedSquare();
    }

    // The reciprocal roots of the Chebyshev polynomial on [0.3/degree², 1]. Elasticity has soft modes of short wavelength,
    // so the interval reaches far down. Taken root by root, a degree above about 8 would be unstable in float32.
    private static double[] Chebyshev(int degree)
    {
        double lowest = 0.3 / (degree * degree);
        return [.. Enumerable.Range(0, degree).Select(k => 2 / (1 + lowest - ((1 - lowest) * Math.Cos((k + 0.5) * Math.PI / degree))))];
    }
}

/// <summary>
/// The shape of one multigrid level. Coarse cells are elements like the voxels; the coefficients of one
/// are the sum of its children's times <see cref="ChildShare"/> and their <see cref="GridAxis.Weight"/> along each axis.
/// </summary>
internal sealed record LevelGrid(GridAxis X, GridAxis Y, GridAxis Z)
{
    /// <summary>The mean of eight children, times two because an element's stiffness grows with its edge.</summary>
    public const float ChildShare = 0.25f;

    public long Nodes => (long)X.Nodes * Y.Nodes * Z.Nodes;

    /// <summary>The levels from the voxels down to two cells a side at most. There are always two or more.</summary>
    public static IReadOnlyList<LevelGrid> Hierarchy(GridSize size, BoundaryCondition boundary)
    {
        bool periodic = boundary == BoundaryCondition.Periodic;
        List<LevelGrid> levels = [new(new GridAxis(size.X, periodic), new GridAxis(size.Y, periodic), new GridAxis(size.Z, periodic))];
        do
            levels.Add(new LevelGrid(levels[^1].X.Coarser, levels[^1].Y.Coarser, levels[^1].Z.Coarser));
        while (levels[^1] is not { X.Cells: <= 2, Y.Cells: <= 2, Z.Cells: <= 2 });
        return levels;
    }
}
