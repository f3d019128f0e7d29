using DigitalRock.Fem;
using DigitalRock.Physics;

namespace DigitalRock.Contacts;

/// <summary>
/// A contact voxel with the share r of a grain's modulus yields as much as 1/r voxels of grain. Its softness s = 1/r − 1 is the
/// excess, so that a contact has the compliance s·h/M for each unit of area, with h the edge of a voxel.
/// </summary>
/// <param name="Normal">That of the P-wave modulus M, which resists closing.</param>
/// <param name="Shear">That of the shear modulus, which resists slip.</param>
internal readonly record struct Softness(double Normal, double Shear)
{
    /// <summary>Softer contacts than this leave loose sand, which the solver's tolerance no longer resolves.</summary>
    public const double LeastRatio = 1e-3;

    private const double Greatest = (1 / LeastRatio) - 1;

    /// <summary>The same softness across a contact and along it, unless <paramref name="shear"/> is given.</summary>
    public static Softness Of(double normal, double? shear = null) =>
        new(Math.Clamp(normal, 0, Greatest), Math.Clamp(shear ?? normal, 0, Greatest));

    public static Softness FromRatio(double normal, double? shear = null) => Of((1 / normal) - 1, (1 / shear) - 1);

    public double NormalRatio => 1 / (1 + Normal);

    public double ShearRatio => 1 / (1 + Shear);

    /// <summary>ln(1 + s) of each, in which the rock's moduli are smooth.</summary>
    public (double Normal, double Shear) Logarithms => (Math.Log(1 + Normal), Math.Log(1 + Shear));

    public VoxelMesh PutInto(ContactMesh contacts) => contacts.Softened(NormalRatio, ShearRatio);

    /// <summary>The stress across a contact over the closing that it causes; null if it is welded or the voxel size unknown.</summary>
    public double? NormalStiffnessGpaPerUm(Moduli grain, double? voxelUm) => Normal > 0 ? grain.PWaveGpa / (Normal * voxelUm) : null;

    public double? ShearStiffnessGpaPerUm(Moduli grain, double? voxelUm) => Shear > 0 ? grain.ShearGpa / (Shear * voxelUm) : null;

    /// <summary>The shear stiffness over the normal one, which is also the compliance ratio Z_N/Z_T; null if there is no slip.</summary>
    public double? ShearToNormal(Moduli grain) => Shear > 0 ? grain.ShearGpa * Normal / (grain.PWaveGpa * Shear) : null;
}
