namespace DigitalRock.Physics;

/// <summary>
/// Fluid substitution at low frequency (Gassmann 1951). It holds for an isotropic frame of one mineral whose connected pores
/// share one pressure, with 0 ≤ K_dry ≤ K_mineral. The fluid leaves the shear modulus as it is.
/// </summary>
public static class Gassmann
{
    /// <summary>The bulk modulus of the saturated rock. As porosity vanishes it tends to the mineral's.</summary>
    public static double SaturatedBulkModulus(double dryGpa, double mineralGpa, double fluidGpa, double porosity) =>
        BrownKorringa.SaturatedBulkModulus(dryGpa, mineralGpa, mineralGpa, fluidGpa, porosity);

    /// <summary>
    /// The bulk modulus of the frame: the inverse of <see cref="SaturatedBulkModulus"/>. It is NaN where no frame gives
    /// <paramref name="saturatedGpa"/>: below the Reuss average of mineral and fluid, or above the mineral.
    /// </summary>
    public static double DryBulkModulus(double saturatedGpa, double mineralGpa, double fluidGpa, double porosity)
    {
        if (saturatedGpa == mineralGpa)
            return mineralGpa;
        double frame = Ratio(saturatedGpa, mineralGpa) - (fluidGpa == 0 ? 0 : Ratio(fluidGpa, mineralGpa) / porosity);
        return saturatedGpa < mineralGpa && frame > -1e-12 ? mineralGpa * Math.Max(frame, 0) / (1 + frame) : double.NaN;
    }

    /// <summary>The bulk modulus of a saturated rock after its fluid is replaced by another.</summary>
    public static double SubstitutedBulkModulus(
        double saturatedGpa, double mineralGpa, double fluidGpa, double newFluidGpa, double porosity) =>
        SaturatedBulkModulus(DryBulkModulus(saturatedGpa, mineralGpa, fluidGpa, porosity), mineralGpa, newFluidGpa, porosity);

    /// <summary>
    /// The modulus of whatever fills the pores, from the rock's moduli with and without it. It serves for shear too (see
    /// <see cref="SolidFill"/>). It is negative if the fill softened the rock, and NaN unless the mineral is stiffer than the
    /// rock.
    /// </summary>
    public static double PoreFillModulus(double dryGpa, double saturatedGpa, double mineralGpa, double porosity)
    {
        double fill = porosity * (Ratio(saturatedGpa, mineralGpa) - Ratio(dryGpa, mineralGpa));
        return Math.Max(dryGpa, saturatedGpa) < mineralGpa && porosity > 0 && fill > -1
            ? mineralGpa * fill / (1 + fill)
            : double.NaN;
    }

    /// <summary>The derivatives of <see cref="SaturatedBulkModulus"/> with respect to each of its arguments.</summary>
    public static (double ToDry, double ToMineral, double ToFluid, double ToPorosityGpa) Sensitivities(
        double dryGpa, double mineralGpa, double fluidGpa, double porosity)
    {
        // All four follow from the pore pressure that a unit of compression raises: Biot's coefficient times his modulus.
        double biot = 1 - (dryGpa / mineralGpa);
        double pressure = biot * BrownKorringa.BiotModulus(biot, mineralGpa, mineralGpa, fluidGpa, porosity);
        double toDry = Math.Pow(1 - (pressure / mineralGpa), 2), squared = pressure * pressure;
        double toMineral =
            ((pressure * dryGpa * (2 - (pressure / mineralGpa))) + (squared * (biot - porosity))) / (mineralGpa * mineralGpa);
        return (toDry, toMineral, squared * porosity / (fluidGpa * fluidGpa), squared * ((1 / mineralGpa) - (1 / fluidGpa)));
    }

    /// <summary>The moduli and the density of a frame with a fluid in its pores. The default fluid leaves it dry.</summary>
    internal static (Moduli Moduli, double DensityGCm3) SaturatedRock(
        Moduli dry, double mineralGpa, double mineralGCm3, double porosity, PoreFluid fluid) => (
        fluid.BulkGpa > 0 ? dry with { BulkGpa = SaturatedBulkModulus(dry.BulkGpa, mineralGpa, fluid.BulkGpa, porosity) } : dry,
        double.Lerp(mineralGCm3, fluid.DensityGCm3, porosity));

    // K/(K₀ − K). In these terms Gassmann's equation is a sum: saturated = dry + fluid/φ.
    private static double Ratio(double modulusGpa, double mineralGpa) => modulusGpa / (mineralGpa - modulusGpa);
}

/// <summary>What Gassmann's equation needs to know of a frame.</summary>
/// <param name="DryGpa">Its dry bulk modulus.</param>
/// <param name="MineralGpa">The bulk modulus of its mineral.</param>
/// <param name="Porosity">Its own porosity.</param>
public readonly record struct PorousFrame(double DryGpa, double MineralGpa, double Porosity)
{
    internal double SaturatedGpa(double fluidGpa) => Gassmann.SaturatedBulkModulus(DryGpa, MineralGpa, fluidGpa, Porosity);
}

/// <summary>
/// Pores filled with something that resists shear: clay, kerogen or heavy oil (Ciz and Shapiro 2007). Gassmann's equation then
/// serves for both moduli. It takes the stress in the fill to be uniform, so it is a lower estimate.
/// </summary>
public static class SolidFill
{
    /// <summary>The moduli of the filled rock.</summary>
    public static Moduli RockModuli(Moduli dry, Moduli mineral, Moduli fill, double porosity) => new(
        Gassmann.SaturatedBulkModulus(dry.BulkGpa, mineral.BulkGpa, fill.BulkGpa, porosity),
        Gassmann.SaturatedBulkModulus(dry.ShearGpa, mineral.ShearGpa, fill.ShearGpa, porosity));

    /// <summary>
    /// The shear modulus of a viscous fill as a standard linear solid, at one frequency (Sørensen's thesis, equation 5.12).
    /// </summary>
    public static double ViscousShearModulus(
        double relaxedGpa, double unrelaxedGpa, double viscosityCp, double criticalViscosityCp) =>
        unrelaxedGpa + ((relaxedGpa - unrelaxedGpa) / (1 + Math.Pow(viscosityCp / criticalViscosityCp, 2)));
}
