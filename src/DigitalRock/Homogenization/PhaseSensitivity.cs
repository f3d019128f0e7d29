using DigitalRock.Fem;
using DigitalRock.Physics;

namespace DigitalRock;

/// <summary>
/// How much one material of the rock matters to its K and G. Partial voxels and grain contacts count with the material that they are made of.
/// </summary>
/// <param name="Labels">The phases that have its moduli.</param>
/// <param name="Material">Its name.</param>
/// <param name="Fraction">Its share of the volume.</param>
/// <param name="Bulk">What it does to the rock's K.</param>
/// <param name="Shear">What it does to the rock's G.</param>
public sealed record PhaseSensitivity(IReadOnlyList<int> Labels, string Material, double Fraction, ModulusSensitivity Bulk, ModulusSensitivity Shear)
{
    // The step over which the moduli of a label are differenced by those of its mineral, as a share of them.
    private const double Step = 1e-5;

    /// <summary>One for each material but dry pore.</summary>
    internal static PhaseSensitivity[] Of(VoxelModel model, Derivatives derivatives, Moduli rock) =>
    [
        .. from phase in model.Phases
           where phase.Moduli != default && phase.Fraction > 0
           group phase by phase.Moduli into same
           let byBulk = Slope(model.Mesh, derivatives, same.Key, new(1, 0))
           let byShear = Slope(model.Mesh, derivatives, same.Key, new(0, 1))
           select new PhaseSensitivity([.. same.Select(phase => phase.Label)], same.First().Material, same.Sum(phase => phase.Fraction),
               ModulusSensitivity.Of(rock.BulkGpa, same.Key, byBulk.BulkGpa, byShear.BulkGpa),
               ModulusSensitivity.Of(rock.ShearGpa, same.Key, byBulk.ShearGpa, byShear.ShearGpa)),
    ];

    // The relative change of the rock for each GPa that a material gains.
    private static Moduli Slope(VoxelMesh mesh, Derivatives derivatives, Moduli material, Moduli direction)
    {
        double step = Step * material.PWaveGpa;
        Moduli Changed(Moduli each) => each == material ? each.Plus(step, direction) : each;
        return default(Moduli).Plus(1 / step, derivatives.RelativeChange(label => mesh.Material(label, Changed).Plus(-1, mesh.Material(label))));
    }
}

/// <summary>How one modulus of the rock, K or G, depends on one material.</summary>
/// <param name="LoadShare">
/// The share of the strain energy that the material holds. The modulus rises by so many percent if both of the material's rise by one.
/// </param>
/// <param name="ByBulk">The derivative by the material's K.</param>
/// <param name="ByShear">That by its G.</param>
public sealed record ModulusSensitivity(double LoadShare, double ByBulk, double ByShear)
{
    internal static ModulusSensitivity Of(double rockGpa, Moduli material, double relativeByBulk, double relativeByShear) =>
        new((relativeByBulk * material.BulkGpa) + (relativeByShear * material.ShearGpa), rockGpa * relativeByBulk, rockGpa * relativeByShear);
}
