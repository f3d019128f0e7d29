namespace DigitalRock.Models;

/// <summary>Every model that <c>digitalrock model</c> runs. To add one, declare it in its subject's file.</summary>
internal static class ModelCatalog
{
    public static (string Title, Model[] Models)[] Subjects { get; } =
    [
        ("Moduli and mixtures", MixtureModels.All),
        ("Sands, and trends from scans", [.. SandModels.All, TrendModel.Of(trend: null)]),
        ("Saturating a frame", SubstitutionModels.All),
        ("Mixing and exchanging fluids", SaturationModels.All),
        ("Solid pore fill", SolidFillModels.All),
        ("Fluids", FluidModels.All),
        ("Effective porosity and pore size", PoreModels.All),
        ("Clay in sandstone", ClayModels.All),
        ("Shales under stress", StressedShaleModels.All),
        ("Shales from logs", LoggedShaleModels.All),
        ("Carbonates and kerogen", CarbonateModels.All),
    ];

    public static IEnumerable<Model> All => Subjects.SelectMany(subject => subject.Models);

    public static Model Named(string name) =>
        All.FirstOrDefault(model => model.Name.Equals(name.Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"There is no model '{name}'.{Spelling.Hint(name, All.Select(model => model.Name))} See digitalrock model list.");
}
