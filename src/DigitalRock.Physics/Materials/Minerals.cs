using DigitalRock.Physics;

namespace DigitalRock.Materials;

/// <summary>The materials that have names. docs/materials.md gives the source of each row.</summary>
internal static class Minerals
{
    public static Material Pore { get; } = new("pore", default, 0);

    public static Material Quartz { get; } = Row("quartz", 37, 44, 2.65);

    public static IReadOnlyList<Material> All { get; } =
    [
        Pore,
        Quartz,
        Row("feldspar", 37.5, 15, 2.62),
        Row("plagioclase", 75.6, 25.6, 2.63),
        Row("albite", 58.6, 35.6, 2.62),
        Row("anorthite", 86.4, 39.1, 2.76),
        Row("orthoclase", 59.5, 30.3, 2.56),
        Row("k-feldspar", 59.5, 30.3, 2.56),
        Row("olivine", 129.4, 78, 3.355),
        Row("calcite", 76.8, 32, 2.71),
        Row("aragonite", 68.9, 35.8, 2.93),
        Row("dolomite", 94.9, 45, 2.87),
        Row("magnesite", 114, 68, 3.01),
        Row("siderite", 123.7, 51, 3.96),
        Row("anhydrite", 56.1, 29.1, 2.98),
        Row("gypsum", 42.7, 15.2, 2.32),
        Row("barite", 55, 22.8, 4.47),
        Row("halite", 24.8, 14.9, 2.16),
        Row("apatite", 92.8, 47.9, 3.18),
        Row("pyrite", 147.4, 132.5, 4.93),
        Row("hematite", 204, 91, 5.27),
        Row("magnetite", 185.7, 60.3, 5.2),
        Row("muscovite", 58.2, 35.3, 2.84),
        Row("biotite", 50.4, 27.4, 3.05),
        Row("chlorite", 70.2, 32, 2.69),
        Row("clay", 21, 7, 2.58),
        Row("kaolinite", 12, 6, 2.6),
        Row("illite", 39.4, 11.7, 2.75),
        Row("smectite", 5.75, 4.02, 2.29),
        Row("kerogen", 2.9, 2.7, 1.3),
        Row("ice", 8.9, 3.46, 0.919),
        Row("water", 2.2, 0, 1),
        Row("brine", 2.36, 0, 1.03),
        Row("oil", 1.6, 0, 0.85),
        Row("decane", 1.148, 0, 0.73),
        Row("co2", 0.17, 0, 0.746),
        Row("gas", 0.0666, 0, 0.167),
        Row("air", 0.000142, 0, 0.001205),
    ];

    /// <summary>The material of that name, in any letter case.</summary>
    public static Material Named(string name) =>
        All.FirstOrDefault(material => material.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no material '{name}'.{Spelling.Hint(name, Names)}\n"
            + $"The names are {string.Join(", ", Names)}. For any other, give moduli in GPa: K=37,G=44,rho=2.65.");

    private static IEnumerable<string> Names => All.Select(material => material.Name);

    private static Material Row(string name, double bulkGpa, double shearGpa, double densityGCm3) =>
        new(name, new Moduli(bulkGpa, shearGpa), densityGCm3);
}
