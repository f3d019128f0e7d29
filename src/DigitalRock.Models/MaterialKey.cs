namespace DigitalRock.Models;

/// <summary>
/// A key such as <c>fluid</c> or <c>mineral</c>. It takes a material as <c>upscale</c> does, for the inputs that hold its moduli and density.
/// </summary>
/// <param name="Name">The key.</param>
/// <param name="IsFluid">Whether it must be a fluid or must be a solid; null if it may be either.</param>
/// <param name="Bulk">The names that models give to its K.</param>
/// <param name="Shear">To its G.</param>
/// <param name="Density">To its density.</param>
internal sealed record MaterialKey(string Name, bool? IsFluid, string[] Bulk, string[] Shear, string[] Density)
{
    private static readonly MaterialKey[] All =
    [
        new("mineral", false, ["mineral_gpa", "bulk_gpa"], ["mineral_shear_gpa", "shear_gpa"], ["mineral_density_g_cm3", "grain_density_g_cm3"]),
        .. Named(isFluid: false, "clay", "silt", "cement", "kerogen"),
        .. Named(isFluid: true, "fluid", "new_fluid", "water", "hydrocarbon", "filtrate"),
        .. Named(isFluid: null, "fill", "inclusion"),
        .. Enumerable.Range(1, 9).Select(part => new MaterialKey($"part{part}", null, [$"bulk{part}_gpa"], [$"shear{part}_gpa"], [])),
    ];

    public static IEnumerable<MaterialKey> Of(Model model) => All.Where(key => key.Inputs(model).Any());

    public IEnumerable<string> Inputs(Model model) => model.Inputs.Select(input => input.Name).Where(Holds);

    public bool Holds(string input) => Bulk.Contains(input) || Shear.Contains(input) || Density.Contains(input);

    public Material Parse(string text) => Material.Parse(text) is var material && material.IsPoreSpace == (IsFluid ?? material.IsPoreSpace)
        ? material
        : throw new InputException(IsFluid == true
            ? $"{Name}={text} resists shear. Give a fluid: brine, oil, gas or K=2.2,G=0,rho=1."
            : $"{Name}={text} does not resist shear. Give a solid: quartz, calcite or K=37,G=44,rho=2.65.");

    public double Value(string input, Material material) =>
        Bulk.Contains(input) ? material.Moduli.BulkGpa : Shear.Contains(input) ? material.Moduli.ShearGpa : material.DensityGCm3;

    private static IEnumerable<MaterialKey> Named(bool? isFluid, params string[] names) =>
        names.Select(name => new MaterialKey(name, isFluid, [$"{name}_gpa"], [$"{name}_shear_gpa"], [$"{name}_density_g_cm3"]));
}
