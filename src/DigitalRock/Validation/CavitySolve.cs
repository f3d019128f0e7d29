using DigitalRock.Physics;

namespace DigitalRock.Validation;

/// <summary>The main paper's dry sphere in a cube, on one mesh and in one host.</summary>
/// <param name="PoissonRatio">That of the host.</param>
/// <param name="Side">The voxels along the cube's edge.</param>
/// <param name="Porosity">That of the voxels.</param>
/// <param name="BulkModulusGpa">The solver's K; NaN if it did not converge.</param>
internal sealed record CavitySolve(double PoissonRatio, int Side, double Porosity, double BulkModulusGpa)
{
    public const double HostBulkGpa = 35, RadiusOverSide = 1.0 / 8;
    public const double SpherePorosity = 4 * Math.PI / 3 * RadiusOverSide * RadiusOverSide * RadiusOverSide;

    public double RadiusVoxels => RadiusOverSide * Side;

    /// <summary>Relative to the sphere's.</summary>
    public double PorosityError => (Porosity / SpherePorosity) - 1;

    /// <summary>Relative to theory for the sphere.</summary>
    public double BulkError => (BulkModulusGpa / TheoryGpa(PoissonRatio, SpherePorosity)) - 1;

    /// <summary>The upper Hashin–Shtrikman bound. It is exact for a hollow sphere, and allows for the neighbouring cavities.</summary>
    public static double TheoryGpa(double poissonRatio, double porosity) =>
        Bounds.HashinShtrikmanUpper(new(porosity, default), new(1 - porosity, Moduli.FromPoissonRatio(HostBulkGpa, poissonRatio))).BulkGpa;
}
