using DigitalRock.Physics;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>Pores that hold something that resists shear.</summary>
internal static class SolidFillModels
{
    private static readonly Parameter
        Fill = new("fill_gpa", Measure.Modulus, "Bulk modulus of the fill"),
        FillShear = new("fill_shear_gpa", Measure.Modulus, "Shear modulus of the fill"),
        Relaxed = new("relaxed_shear_gpa", Measure.Modulus, "Shear modulus of the fill at low viscosity", 0),
        Unrelaxed = new("unrelaxed_shear_gpa", Measure.Modulus, "Shear modulus of the fill at high viscosity"),
        CriticalViscosity =
            new("critical_viscosity_cp", Measure.Viscosity, "Viscosity half-way between the two, at the frequency of interest");

    public static Model[] All { get; } =
    [
        new RowModel("solid-fill", "Moduli of a frame whose pores hold a solid")
        {
            Source = $"Ciz and Shapiro 2007, as given in {Sorensen}, equation 5.11",
            Validity = "The stress in the fill is taken to be uniform, so this is a lower estimate.",
            Example = "dry_gpa=17 dry_shear_gpa=14 mineral_gpa=37 mineral_shear_gpa=44 porosity=0.18 fill_gpa=4.3 "
                + "fill_shear_gpa=2.8",
            Inputs = [Dry, DryShear, Mineral, MineralShear, Porosity, Fill, FillShear],
            Faults = [DryAboveMineral, Above(DryShear, MineralShear), Above(Fill, Mineral), Above(FillShear, MineralShear)],
            Outputs = [Bulk, Shear],
            Bounds = [Voigt(Bulk, Fill), Voigt(Shear.Name, MineralShear, row => row[FillShear])],
            Evaluate = row =>
                Both(SolidFill.RockModuli(row.ModuliOf(Dry, DryShear), row.ModuliOf(Mineral, MineralShear),
                    row.ModuliOf(Fill, FillShear), row[Porosity])),
        },
        new RowModel("solid-fill-inverse", "The apparent moduli of the pore fill, from dry and saturated velocities")
        {
            Source = $"{Sorensen}, equation 5.11",
            Validity = "A negative modulus means that the fluid softened the frame.",
            Example = "dry_vp_km_s=4 dry_vs_km_s=2.5 dry_density_g_cm3=2.2 saturated_vp_km_s=4.15 saturated_vs_km_s=2.45 "
                + "saturated_density_g_cm3=2.38 "
                + "porosity=0.18 mineral_gpa=37 mineral_shear_gpa=44",
            Inputs = [.. DryPlug.Inputs, .. WetPlug.Inputs, Porosity, Mineral, MineralShear],
            Faults = [DryPlug.ShearTooFast, WetPlug.ShearTooFast],
            Outputs = [.. new[] { Fill, FillShear }.Select(apparent => AsOutput(apparent) with { Measure = Measure.SignedModulus })],
            Evaluate = row =>
            [
                Gassmann.PoreFillModulus(DryPlug.Moduli(row).BulkGpa, WetPlug.Moduli(row).BulkGpa, row[Mineral], row[Porosity]),
                Gassmann.PoreFillModulus(
                    DryPlug.Moduli(row).ShearGpa, WetPlug.Moduli(row).ShearGpa, row[MineralShear], row[Porosity]),
            ],
            Unsolved = "the rock has no pores, or is stiffer than its mineral",
        },
        new RowModel("viscous-fill", "Shear modulus of a viscous pore fill, for solid-fill")
        {
            Source = $"{Sorensen}, equation 5.12",
            Validity = "The fill is a standard linear solid, and the frequency is fixed.",
            Example = "viscosity_cp=70 critical_viscosity_cp=20 unrelaxed_shear_gpa=0.8",
            Inputs = [Viscosity, CriticalViscosity, Unrelaxed, Relaxed],
            Faults = [Above(Relaxed, Unrelaxed)],
            Outputs = [AsOutput(FillShear)],
            Evaluate = row =>
                [SolidFill.ViscousShearModulus(row[Relaxed], row[Unrelaxed], row[Viscosity], row[CriticalViscosity])],
        },
    ];
}
