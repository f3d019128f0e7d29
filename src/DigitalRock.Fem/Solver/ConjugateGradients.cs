using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>
/// Preconditioned conjugate gradients for one load case. The energy and the mean stress follow from sums alone,
/// so neither the displacement nor the search direction has to be stored.
/// </summary>
internal sealed class ConjugateGradients
{
    private readonly IBackend backend;
    private readonly Problem problem;
    private readonly double[] directionStress = new double[6];
    private readonly List<Iterate> iterates = [];
    private double square, lastSquare, curvature;

    public ConjugateGradients(IBackend backend, Problem problem, LoadCase load)
    {
        (this.backend, this.problem) = (backend, problem);
        double[] stress = [.. Stiffness.Isotropic(backend.Mean).ToRows().Select(row => Voigt.Dot(row, load.Strain))];
        iterates.Add(load.Swelling?.Start ?? new Iterate(Voigt.Dot(stress, load.Strain), stress));
        backend.Begin(load);
    }

    /// <summary>The uniform strain, then the state after each iteration.</summary>
    public IReadOnlyList<Iterate> Iterates => iterates;

    public void Step()
    {
        Precondition();
        Advance();
    }

    /// <summary>The first half of an iteration. Returns r·z for each voxel: the energy will fall by that times the step length.</summary>
    public double Precondition() => (square = Multigrid.Precondition(backend, problem.Levels.Count)) / problem.Mesh.Size.Count;

    /// <summary>The second half: a new direction, and the step along it.</summary>
    public void Advance()
    {
        double beta = lastSquare > 0 ? square / lastSquare : 0;
        DirectionSums sums = backend.UpdateDirection(beta);

        // p·Kp for p = z + βp. The last step left r orthogonal to the old p, so r·p = r·z.
        curvature = sums.ZKZ + (2 * beta * sums.ZQ) + (beta * beta * curvature);
        double alpha = curvature > 0 ? sums.ZR / curvature : 0;
        backend.Advance(alpha);
        lastSquare = square;

        double voxels = problem.Mesh.Size.Count;
        for (int i = 0; i < 6; i++)
            directionStress[i] = sums.Stress[i] + (beta * directionStress[i]);
        Iterate last = iterates[^1];
        iterates.Add(new Iterate(
            last.Energy - (alpha * sums.ZR / voxels),
            [.. last.Stress.Zip(directionStress, (stress, change) => stress + (alpha * change / voxels))],
            alpha));
    }
}

/// <summary>What is known of a load case after some iterations.</summary>
/// <param name="Energy">ε·C·ε, twice the strain energy density. It only falls, and its error is the square of the field's.</param>
/// <param name="Stress">The mean stress, whose error is of first order.</param>
/// <param name="StepLength">The α that led here; null at the start, and where the iteration was left half done.</param>
internal sealed record Iterate(double Energy, double[] Stress, double? StepLength = null);
