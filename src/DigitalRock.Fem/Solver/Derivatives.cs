using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>
/// How the rock's K and G change with the moduli of each label. A load case's energy is least at its solution, so the displacement's own
/// change adds nothing: the derivative by a label's K or G is that label's strain energy for each unit of it, and takes no further solve.
/// Its error is that of the field, about the root of the tolerance.
/// </summary>
/// <param name="mesh">What was solved.</param>
/// <param name="cases">The energies under each of <see cref="Homogenizer.Strains"/>.</param>
internal sealed class Derivatives(VoxelMesh mesh, (double[] Strain, LabelEnergy[] Energies)[] cases)
{
    /// <summary>The change of the rock's K and G, to first order, if each label's moduli change so. Dry pores add nothing.</summary>
    public Moduli Change(Func<int, Moduli> ofLabel) =>
        cases.Zip(Energies(ofLabel)).Aggregate(default(Moduli), (sum, each) => sum.Plus(each.Second, Voigt.ModuliPerEnergy(each.First.Strain)));

    /// <summary>The same, as a share of K and of G. For a change that is a label's own moduli, this is its share of the load.</summary>
    public Moduli RelativeChange(Func<int, Moduli> ofLabel)
    {
        var (change, whole) = (Change(ofLabel), Change(mesh.Material));
        return new(Share(change.BulkGpa, whole.BulkGpa), Share(change.ShearGpa, whole.ShearGpa));
    }

    /// <summary>How far the relative change of any one shear is from that of G: what the change does to the anisotropy.</summary>
    public double Unevenness(Func<int, Moduli> ofLabel)
    {
        double mean = RelativeChange(ofLabel).ShearGpa;
        return Energies(ofLabel).Zip(Energies(mesh.Material), Share).Skip(1).Max(change => Math.Abs(change - mean));
    }

    private static double Share(double part, double whole) => whole > 0 ? part / whole : 0;

    // For each load case, twice the energy density that the displacement would have with these moduli.
    private double[] Energies(Func<int, Moduli> ofLabel)
    {
        var moduli = Enumerable.Range(0, mesh.Materials.Count).Where(label => mesh.Material(label) != default).ToDictionary(label => label, ofLabel);
        return [.. cases.Select(each => moduli.Sum(label => each.Energies[label.Key].With(label.Value)) / mesh.Size.Count)];
    }
}

/// <summary>Twice the strain energy of a label's voxels is its K times the first of these, and its G times the second.</summary>
/// <param name="PerBulk">The sum of (tr ε)² over them.</param>
/// <param name="PerShear">That of 2 e:e, where e is the deviatoric strain.</param>
internal readonly record struct LabelEnergy(double PerBulk, double PerShear)
{
    /// <summary>How many labels there are.</summary>
    public const int Labels = byte.MaxValue + 1;

    public double With(Moduli moduli) => (PerBulk * moduli.BulkGpa) + (PerShear * moduli.ShearGpa);
}
