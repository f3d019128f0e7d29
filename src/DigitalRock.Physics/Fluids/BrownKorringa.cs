namespace DigitalRock.Physics;

/// <summary>
/// Low-frequency fluid substitution beyond Gassmann's isotropic frame of one mineral (Brown and Korringa 1975).
/// </summary>
public static class BrownKorringa
{
    /// <summary>
    /// The saturated bulk modulus of a frame of several minerals: K_dry + α²/(α/K_s − φ/K_φ + φ/K_f), with α = 1 − K_dry/K_s.
    /// </summary>
    /// <param name="dryGpa">Bulk modulus of the frame.</param>
    /// <param name="mineralGpa">K_s, the modulus of the whole volume when pore and confining pressure rise together.</param>
    /// <param name="poreGpa">K_φ, the modulus of the pore volume under the same load. With one mineral it equals K_s.</param>
    /// <param name="fluidGpa">Bulk modulus of the fluid.</param>
    /// <param name="porosity">Connected porosity.</param>
    public static double SaturatedBulkModulus(double dryGpa, double mineralGpa, double poreGpa, double fluidGpa, double porosity)
    {
        double biot = 1 - (dryGpa / mineralGpa);
        return biot == 0 || fluidGpa == 0
            ? dryGpa
            : dryGpa + (biot * biot * BiotModulus(biot, mineralGpa, poreGpa, fluidGpa, porosity));
    }

    /// <summary>
    /// The saturated stiffness of a frame of any symmetry, made of one isotropic mineral: C + M·ααᵀ, with α = δ − C:δ/(3K₀).
    /// For an isotropic frame this is Gassmann's equation.
    /// </summary>
    public static Stiffness SaturatedStiffness(Stiffness dry, double mineralGpa, double fluidGpa, double porosity) =>
        PoroelasticFrame.OfOneMineral(dry, mineralGpa, porosity).Saturated(fluidGpa);

    /// <summary>The rise in pore pressure for each unit of fluid forced into a rock that is held at its volume.</summary>
    internal static double BiotModulus(double biot, double mineralGpa, double poreGpa, double fluidGpa, double porosity) =>
        1 / ((biot / mineralGpa) + (porosity * ((1 / fluidGpa) - (1 / poreGpa))));
}
