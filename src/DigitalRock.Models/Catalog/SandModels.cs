using DigitalRock.Physics;
using static DigitalRock.Models.CommonKeys;

namespace DigitalRock.Models;

/// <summary>Packs of spheres, and the sands that come of filling or cementing them.</summary>
internal static class SandModels
{
    private const string Peer = "as given in the package rockphypy";
    private const string SandSource = $"The Rock Physics Handbook, section 5.5, {Peer}";

    private static readonly Parameter
        Coordination = Plain("coordination", "Mean number of contacts of a grain", 1, 30, 9),
        Pressure = new("pressure_mpa", Measure.Pressure, "Effective pressure"),
        Friction = new("friction", Measure.Fraction, "Share of the contacts that do not slip", 1),
        Critical = new Parameter("critical_porosity", Measure.Fraction, "Porosity of the bare pack", TrendShape.PackPorosity).Within(0.01, 0.99),
        Cement = Solid("cement_gpa", "Bulk modulus of the cement"),
        CementShear = Solid("cement_shear_gpa", "Shear modulus of the cement"),
        Scheme = Plain("scheme", "1 if all the cement lies at the contacts, 2 if it coats the grains", 1, 2, 2);

    private static readonly Fault LooserThanPack = Above(Porosity, Critical);

    public static Model[] All { get; } =
    [
        new RowModel("hertz-mindlin", "Dry moduli of a pack of spheres under pressure")
        {
            Source = $"Hertz and Mindlin, with the slip of Bachrach and Avseth 2008, {Peer}",
            Validity = "The spheres are alike and packed at random, and the stress is hydrostatic. Real sands are often softer in shear.",
            Example = "bulk_gpa=37 shear_gpa=44 porosity=0.36 coordination=9 pressure_mpa=20",
            Inputs = [GrainBulk, GrainShear, Porosity, Coordination, Pressure, Friction],
            Outputs = [Bulk, Shear],
            Bounds = [Voigt(Bulk.Name, GrainBulk), Voigt(Shear.Name, GrainShear)],
            Evaluate = row => Both(GranularMedium.HertzMindlin(Pack(row, Porosity), row[Pressure], row[Friction])),
        },
        Sand("soft-sand", "Dry moduli of uncemented sand: the lower bound between a Hertz–Mindlin pack and its mineral",
            "Porosity falls as smaller grains fill the pores of the pack, away from its contacts.", GranularMedium.SoftSand),
        Sand("stiff-sand", "Dry moduli of consolidated sand: the upper bound between a Hertz–Mindlin pack and its mineral",
            "Porosity falls as mineral that bears load fills the pores of the pack.", GranularMedium.StiffSand),
        new RowModel("contact-cement", "Dry moduli of a pack of spheres that cement binds")
        {
            Source = $"Dvorkin and Nur 1996, {Peer}",
            Validity = "The cement is all the porosity that the pack has lost, and is no more than about 0.1 of the rock. Pressure has no effect.",
            Example = "porosity=0.34 mineral=quartz cement=quartz",
            Inputs = [Porosity, GrainBulk, GrainShear, Cement, CementShear, Critical, Coordination, Scheme],
            Faults = [LooserThanPack, new("scheme is neither 1 nor 2", row => !double.IsInteger(row[Scheme]))],
            Outputs = [Bulk, Shear],
            Bounds = [CementedVoigt(Bulk, GrainBulk, Cement), CementedVoigt(Shear, GrainShear, CementShear)],
            Evaluate = row =>
                Both(GranularMedium.ContactCement(Pack(row, Critical), row[Porosity], row.ModuliOf(Cement, CementShear), row[Scheme] == 1)),
        },
    ];

    private static RowModel Sand(string name, string summary, string validity, Func<SpherePack, double, double, double, Moduli> model) =>
        new(name, summary)
        {
            Source = SandSource,
            Validity = validity,
            Example = "porosity=0.25 mineral=quartz pressure_mpa=20",
            Inputs = [Porosity, GrainBulk, GrainShear, Pressure, Critical, Coordination, Friction],
            Faults = [LooserThanPack],
            Outputs = [Bulk, Shear],
            Bounds = [Voigt(Bulk.Name, GrainBulk), Voigt(Shear.Name, GrainShear)],
            Evaluate = row => Both(model(Pack(row, Critical), Math.Min(row[Porosity], row[Critical]), row[Pressure], row[Friction])),
        };

    private static SpherePack Pack(Row row, Parameter porosity) => new(row.ModuliOf(GrainBulk, GrainShear), row[porosity], row[Coordination]);

    private static Bound CementedVoigt(Output output, Parameter grains, Parameter cement) =>
        new(output.Name, "the Voigt bound of the grains and the cement", IsUpper: true,
            row => ((1 - row[Critical]) * row[grains]) + (Math.Max(row[Critical] - row[Porosity], 0.001) * row[cement]));
}
