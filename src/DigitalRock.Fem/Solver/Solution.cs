using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>The stiffness of a volume, and how far the solver got.</summary>
/// <param name="Stiffness">The symmetric 6×6 result.</param>
/// <param name="Converged">Whether the estimated error is within the tolerance.</param>
/// <param name="EstimatedError">The relative error that is left, in the sense of <see cref="SolverOptions.Tolerance"/>.</param>
/// <param name="ErrorHistories">For each load case, the estimated error after each of its iterations.</param>
internal sealed record Solution(Stiffness Stiffness, bool Converged, double EstimatedError, IReadOnlyList<IReadOnlyList<double>> ErrorHistories)
{
    /// <summary>The answer to the load case of pore pressure, if there was one.</summary>
    public SwellingResponse? Swelling { get; init; }

    /// <summary>How K and G change with the labels' moduli, if that was asked.</summary>
    public Derivatives? Derivatives { get; init; }

    public int[] Iterations => [.. ErrorHistories.Select(history => history.Count)];

    /// <summary>The true error, in the sense of <see cref="SolverOptions.Tolerance"/>, where the exact stiffness is known.</summary>
    public double ErrorAgainst(Stiffness exact) => Error(Stiffness, exact);

    /// <inheritdoc cref="ErrorAgainst"/>
    public static double Error(Stiffness found, Stiffness exact) => new[]
    {
        (found.Voigt.BulkGpa / exact.Voigt.BulkGpa) - 1,
        (found.Voigt.ShearGpa / exact.Voigt.ShearGpa) - 1,
        Enumerable.Range(0, 36).Max(i => Math.Abs(found[i / 6, i % 6] - exact[i / 6, i % 6])) / exact.ToRows().Max(row => row.Max()),
    }.Max(Math.Abs);
}

/// <summary>The displacement of every node under one mean strain, ε·x + u, in voxels. At nodes that touch no solid it means nothing.</summary>
internal sealed class Displacements
{
    private readonly float[][] planes;
    private readonly LoadCase load;

    public Displacements(IBackend backend, GridSize voxels, LoadCase load)
    {
        (Voxels, this.load) = (voxels, load);
        planes = [.. Enumerable.Range(0, 3 * (voxels.Z + 1)).Select(_ => new float[(voxels.X + 1) * (voxels.Y + 1)])];
        for (int plane = 0; plane < planes.Length; plane++)
            for (int y = 0; y <= voxels.Y; y++)
                backend.ReadDisplacement(plane % 3, y, plane / 3, planes[plane].AsSpan(y * (voxels.X + 1), voxels.X + 1));
    }

    private Displacements(GridSize voxels, LoadCase load, float[][] planes) => (Voxels, this.load, this.planes) = (voxels, load, planes);

    /// <summary>There is one more node than this along each axis.</summary>
    public GridSize Voxels { get; }

    public required IReadOnlyList<double> MeanStressGpa { get; init; }

    public required bool Converged { get; init; }

    public double this[int component, int x, int y, int z] =>
        (load.Tensor(component, 0) * x) + (load.Tensor(component, 1) * y) + (load.Tensor(component, 2) * z) + Fluctuation(component, y, z)[x];

    /// <summary>The sum of two solutions, in the memory of this one.</summary>
    public Displacements Plus(Displacements other)
    {
        foreach (var (plane, added) in planes.Zip(other.planes))
            for (int node = 0; node < plane.Length; node++)
                plane[node] += added[node];
        return new(Voxels, load with { Strain = [.. load.Strain.Zip(other.load.Strain, (a, b) => a + b)] }, planes)
        {
            MeanStressGpa = [.. MeanStressGpa.Zip(other.MeanStressGpa, (a, b) => a + b)],
            Converged = Converged && other.Converged,
        };
    }

    /// <summary>One component of u, without ε·x, on a row of nodes.</summary>
    public ReadOnlySpan<float> Fluctuation(int component, int y, int z) => planes[(3 * z) + component].AsSpan(y * (Voxels.X + 1), Voxels.X + 1);
}
