using DigitalRock.Fem;
using DigitalRock.Physics;

namespace DigitalRock.Uncertainty;

/// <summary>What a small change in the stiffness of many voxels does to a solved rock, without another solve.</summary>
/// <param name="rock">Solved with derivatives, and perhaps with contacts.</param>
/// <param name="before">Its voxels without contacts.</param>
/// <param name="work">Threads and cancellation.</param>
internal sealed class FirstOrder(Homogenized rock, VoxelMesh before, Work work)
{
    private readonly double[] was = SumOverLabels(rock.Model.Mesh, before, work);

    /// <summary>K and G with other voxels. Each label of the rock takes the mean relative change of its own, weighted by its strain energy.</summary>
    public Moduli With(VoxelMesh after)
    {
        VoxelMesh solved = rock.Model.Mesh;
        double[] now = SumOverLabels(solved, after, work);
        Moduli Change(int label) =>
            was[label] > 0 ? default(Moduli).Plus((now[label] / was[label]) - 1, solved.Material(label)) : default;
        var (answer, change) = (rock.StiffnessGpa.Voigt, rock.Solution.Derivatives!.RelativeChange(Change));
        return new(answer.BulkGpa * (1 + change.BulkGpa), answer.ShearGpa * (1 + change.ShearGpa));
    }

    // The P-wave modulus in one mesh, summed over the voxels of each label of another.
    private static double[] SumOverLabels(VoxelMesh labelled, VoxelMesh mesh, Work work)
    {
        double[] moduli = [.. Enumerable.Range(0, LabelEnergy.Labels).Select(label => mesh.Material(label).PWaveGpa)];
        double[][] planes = new double[mesh.Size.Z][];
        work.For(planes.Length, z =>
        {
            double[] sums = planes[z] = new double[LabelEnergy.Labels];
            ReadOnlySpan<byte> labels = labelled.Labels.Plane(z), materials = mesh.Labels.Plane(z);
            for (int i = 0; i < labels.Length; i++)
                sums[labels[i]] += moduli[materials[i]];
        });
        return [.. Enumerable.Range(0, LabelEnergy.Labels).Select(label => planes.Sum(sums => sums[label]))];
    }
}
