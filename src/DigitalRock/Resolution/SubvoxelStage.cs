using DigitalRock.Fem;
using DigitalRock.Materials;
using DigitalRock.Physics;

namespace DigitalRock.Resolution;

/// <summary>Puts the corrected rock in the place of the segmented one, if that is asked for. It solves the segmented one only once.</summary>
/// <param name="options">What is asked for, and known.</param>
/// <param name="greys">The scan's partial volumes; null if it has only labels.</param>
/// <param name="mesh">The segmented rock.</param>
/// <param name="phases">Its phases.</param>
/// <param name="solve">Solves any mesh.</param>
/// <param name="work">Threads and ranks.</param>
internal sealed class SubvoxelStage(
    SubvoxelOptions options, PartialVolumes? greys, VoxelMesh mesh, PhaseTable phases, Func<VoxelMesh, Solution> solve, Work work)
{
    private const double NotablyBeyond = 1.002;

    private Solution? segmented;

    public SubvoxelOptions Options => options;

    public Correction Segmented { get; } = new(mesh, phases);

    /// <summary>The best estimate of the rock. An error budget wants it even for a plain run.</summary>
    public Correction Corrected => field ??= greys?.Correct(mesh, phases) ?? Extrapolation.Correct(mesh, phases, options, SolveOnce, work);

    /// <summary>The rock whose moduli are reported.</summary>
    public Correction Rock => options.IsOn ? Corrected : Segmented;

    /// <summary>Solves the mesh of <see cref="Rock"/>, or that mesh with grain contacts, and corrects the solution.</summary>
    public Solution Solve(VoxelMesh each) => Rock.Apply(SolveOnce(each));

    /// <summary>Solves any mesh as it is.</summary>
    public Solution SolveOnce(VoxelMesh each) => each == mesh ? segmented ??= solve(each) : solve(each);

    /// <summary>
    /// A rock with round pores lies near the upper bound of Hashin and Shtrikman, so filling them in takes it beyond. One with aligned
    /// pores may lie beyond by right, and then the segmented rock does too.
    /// </summary>
    public IEnumerable<string> Doubts(Moduli corrected, Moduli plain)
    {
        static double OverBound(Moduli found, PhaseTable rock) => found.ShearGpa / Bounds.HashinShtrikmanUpper(rock.Constituents).ShearGpa;
        if (OverBound(corrected, Rock.Phases) > NotablyBeyond * Math.Max(1, OverBound(plain, phases)))
        {
            yield return "The corrected G is above the Hashin–Shtrikman bound. The correction fills in round pores a few voxels wide. "
                + "If this rock has many, the segmented moduli are nearer the truth.";
        }
    }
}
