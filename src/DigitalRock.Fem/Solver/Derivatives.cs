using DigitalRock.Physics;

namespace DigitalRock.Fem;

/// <summary>
/// How the rock's K and G change with the moduli of each label. A load case's energy is least at its solution, so the displacement's own
/// change adds nothing: the derivative by a label's K or G is that label's strain energy for each unit of it, and takes no further solve.
/// Its error is that of the field, about the root of the tolerance.
/// </summary>
internal sealed class Derivatives
{
    private readonly List<(Moduli Weight, LabelEnergy[] Energies)> cases = [];
    private readonly VoxelMesh mesh;

    public Derivatives(VoxelMesh mesh) => this.mesh = mesh;

    /// <summary>Takes in the energies of one of <see cref="Homogenizer.Strains"/>.</summary>
    public void Add(IReadOnlyList<double> strain, LabelEnergy[] energies) => cases.Add((Voigt.ModuliPerEnergy(strain), energies));

    /// <summary>The change of the rock's K and G, to first order, if each label's moduli change so. Dry pores have no strain, and add nothing.</summary>
    public Moduli Change(Func<int, Moduli> ofLabel)
    {
        var changes = Enumerable.Range(0, mesh.Materials.Count).Where(label => mesh.Material(label) != default).ToDictionary(label => label, ofLabel);
        double Of(LabelEnergy[] energies) =>
            changes.Sum(change => (energies[change.Key].PerBulk * change.Value.BulkGpa) + (energies[change.Key].PerShear * change.Value.ShearGpa));
        double Mean(Func<Moduli, double> weight) => cases.Sum(each => weight(each.Weight) * Of(each.Energies)) / mesh.Size.Count;
        return new(Mean(weight => weight.BulkGpa), Mean(weight => weight.ShearGpa));
    }

    /// <summary>The same, as a share of K and of G. For a change that is a label's own moduli, this is its share of the load.</summary>
    public Moduli RelativeChange(Func<int, Moduli> ofLabel)
    {
        var (change, whole) = (Change(ofLabel), Change(mesh.Material));
        return new(whole.BulkGpa > 0 ? change.BulkGpa / whole.BulkGpa : 0, whole.ShearGpa > 0 ? change.ShearGpa / whole.ShearGpa : 0);
    }
}

/// <summary>Twice the strain energy of a label's voxels is its K times the first of these, and its G times the second.</summary>
/// <param name="PerBulk">The sum of (tr ε)² over them.</param>
/// <param name="PerShear">That of 2 e:e, where e is the deviatoric strain.</param>
internal readonly record struct LabelEnergy(double PerBulk, double PerShear)
{
    /// <summary>How many labels there are.</summary>
    public const int Labels = byte.MaxValue + 1;
}
