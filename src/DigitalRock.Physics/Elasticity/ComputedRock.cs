namespace DigitalRock.Physics;

/// <summary>What the lab comparison and the models take from a solved scan.</summary>
/// <param name="StiffnessGpa">The whole tensor.</param>
/// <param name="Porosity">The share of pore space.</param>
/// <param name="DensityGCm3">The bulk density.</param>
/// <param name="Mineral">The moduli of the solid without its pores.</param>
internal sealed record ComputedRock(Stiffness StiffnessGpa, double Porosity, double DensityGCm3, Moduli Mineral)
{
    public bool Converged { get; init; } = true;

    /// <summary>Whether the solve had soft grain contacts.</summary>
    public bool HasContacts { get; init; }

    /// <summary>The name of a fluid that some voxels hold; null for a dry frame.</summary>
    public string? Fluid { get; init; }

    /// <summary>The unjacketed moduli of the rock and of its pores; the mineral's K where the result has none.</summary>
    public (double BulkGpa, double PoreGpa) Unjacketed { get; init; } = (Mineral.BulkGpa, Mineral.BulkGpa);

    /// <summary>The nearest transversely isotropic stiffness, about its own axis.</summary>
    public TransverseStiffness Transverse => TransverseFit.Of(StiffnessGpa).Stiffness;

    public double BulkModulusGpa => StiffnessGpa.Voigt.BulkGpa;

    public double ShearModulusGpa => StiffnessGpa.Voigt.ShearGpa;
}
