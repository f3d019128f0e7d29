using System.Text.RegularExpressions;
using DigitalRock.Tables;

namespace DigitalRock.Lab;

/// <summary>What a column of a lab table can hold, and the headings by which it is known.</summary>
/// <param name="Name">Its name in <c>--column</c> and <c>--unit</c>.</param>
/// <param name="Quantity">What its numbers are; null for text.</param>
/// <param name="Headings">In lower case and without spaces, the surest first.</param>
internal sealed partial record Role(string Name, Quantity? Quantity, string Headings)
{
    private const string SaturatedPrefix = "saturated_";

    /// <summary>Headings that mean this role only beside a unit of its kind: "Pore (MPa)", "P (km/s)".</summary>
    public string WithUnit { get; init; } = "";

    public static Role Sample { get; } = new("sample", null, Column.SampleHeadings);

    public static Role Branch { get; } = new("branch", null, "branch direction limb loading loadingunloading loadunload");

    public static Role State { get; } = new("state", null,
        "saturationstate state fluid porefluid saturation sw watersaturation condition");

    public static Role EffectivePressure { get; } = new("effective_pressure", Quantity.Pressure,
        "effectivepressure effectivestress effpressure peff pe differentialpressure diffpressure pdiff pd netpressure netstress "
        + "effectiveconfiningpressure netconfiningpressure netconfiningstress pressureeffective effectiveconfiningstress netoverburdenpressure "
        + "netoverburden nob σeff")
    { WithUnit = "effective eff net differential" };

    public static Role ConfiningPressure { get; } = new("confining_pressure", Quantity.Pressure,
        "confiningpressure confiningstress confining confpressure pconf pconfining pc cellpressure "
        + "hydrostaticpressure pressureconfining hydrostaticstress overburdenpressure confinement σc σ3 sigma3")
    { WithUnit = "conf cell hydrostatic overburden" };

    public static Role Pressure { get; } = new("pressure", Quantity.Pressure, "pressure press p stress pressures appliedpressure")
    { WithUnit = "σ sigma" };

    /// <summary>The pressures at which Vs was measured, where they are not those of Vp.</summary>
    public static Role VsPressure { get; } = new("vs_pressure", Quantity.Pressure, "");

    public static Role PorePressure { get; } = new("pore_pressure", Quantity.Pressure,
        "porepressure porefluidpressure ppore pp pu pressurepore fluidpressure backpressure porep ppor "
        + "porewaterpressure upstreampressure downstreampressure")
    { WithUnit = "pore pores porefluid pf back upstream downstream" };

    public static Role Porosity { get; } = new("porosity", Quantity.Porosity,
        "porosity totalporosity initialporosity heliumporosity phi phit poro poros por φ ϕ");

    public static Role Vp { get; } = new("vp", Quantity.Vp,
        "vp pvelocity velocityp pwave compressionalvelocity vpvelocity dtp dtc dtco dt pslowness compressionalslowness longitudinalvelocity")
    { WithUnit = "p compressional longitudinal" };

    public static Role Vs { get; } = new("vs", Quantity.Vs,
        "vs svelocity velocitys swave shearvelocity vsvelocity dts dtsm sslowness shearslowness transversevelocity")
    { WithUnit = "s shear transverse" };

    public static Role Bulk { get; } = new("bulk_modulus", Quantity.Modulus,
        "bulkmodulus dynamicbulkmodulus bulkmodulusk bulk k kdyn");

    public static Role Shear { get; } = new("shear_modulus", Quantity.Modulus,
        "shearmodulus dynamicshearmodulus shearmodulusg shear g gdyn mu u");

    public static Role Young { get; } = new("young_modulus", Quantity.Modulus, "youngsmodulus youngmodulus youngsmoduluse youngs young e edyn");

    public static Role Poisson { get; } = new("poisson_ratio", Quantity.PoissonRatio, "poissonsratio poissonratio poissonsratioν poisson pr ν nu");

    public static Role Density { get; } = new("density", Quantity.Density, "bulkdensity density rhob rho dens ρ ρb dbd");

    public static Role GrainDensity { get; } = new("grain_density", Quantity.Density,
        "graindensity matrixdensity mineraldensity soliddensity particledensity skeletaldensity truedensity heliumdensity hedensity "
        + "densitygrain densitymatrix rhog rhoma rhograin rhomatrix ρg ρma")
    { WithUnit = "grain grains matrix" };

    public static Role AxialStrain { get; } = new("axial_strain", Quantity.Strain, "axialstrain strainaxial epsax εax εa strain");

    public static Role RadialStrain { get; } = new("radial_strain", Quantity.Strain,
        "radialstrain lateralstrain circumferentialstrain strainradial εr");

    public static Role VolumetricStrain { get; } = new("volumetric_strain", Quantity.Strain,
        "volumetricstrain volumestrain volstrain epsvol εv");

    /// <summary>The roles that a table may hold twice, dry and saturated.</summary>
    public static IReadOnlyList<Role> ByState { get; } = [Vp, Vs, Bulk, Shear, Young, Poisson, Density];

    public static IReadOnlyList<Role> All { get; } =
    [
        Sample, Branch, State, Pressure, EffectivePressure, ConfiningPressure, PorePressure, VsPressure, Porosity, GrainDensity,
        .. ByState, .. ByState.Select(role => role.Saturated), AxialStrain, RadialStrain, VolumetricStrain,
    ];

    private static readonly Dictionary<string, Meaning> ByHeading = All.Where(role => role == role.Dry)
        .SelectMany(role => Words(role.Headings).Select((heading, rank) => new Meaning(heading, role, rank)))
        .ToDictionary(meaning => meaning.Letters);

    private static readonly Dictionary<string, Meaning> ByWordWithUnit = All.Where(role => role == role.Dry)
        .SelectMany(role => Words(role.WithUnit).Select(word => new Meaning(word, role, int.MaxValue))).ToDictionary(meaning => meaning.Letters);

    /// <summary>Whether it is a pressure from outside the sample, against which the rest was measured.</summary>
    public bool IsLoad => this == Pressure || this == EffectivePressure || this == ConfiningPressure;

    /// <summary>Whether it is a velocity, a modulus or a strain.</summary>
    public bool IsMeasurement => Quantity == Quantity.Vp || Quantity == Quantity.Vs || IsElasticConstant || Quantity == Quantity.Strain;

    public bool IsElasticConstant => Quantity == Quantity.Modulus || Quantity == Quantity.PoissonRatio;

    public Role Saturated => this with { Name = SaturatedPrefix + Dry.Name };

    /// <summary>The role of the same quantity in the dry rock; itself, if it has no state.</summary>
    public Role Dry => this with { Name = Name.Replace(SaturatedPrefix, "", StringComparison.Ordinal) };

    /// <summary>The role that a user typed after <paramref name="flag"/>.</summary>
    public static Role Named(string typed, string flag)
    {
        string name = typed.Replace('-', '_').Replace("dry_", "", StringComparison.OrdinalIgnoreCase);
        var names = All.Select(role => role.Name);
        return All.FirstOrDefault(role => role.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{flag} knows no role '{typed}'.{Spelling.Hint(name, names)}\n"
                + $"The roles are {string.Join(", ", names)}.");
    }

    /// <summary>The roles that some letters mean beside these units.</summary>
    public static IEnumerable<Meaning> Meanings(string letters, Unit[] units)
    {
        if (ByWordWithUnit.GetValueOrDefault(letters) is { } word && units.Any(unit => unit.Dimension == word.Role.Quantity!.Unit.Dimension))
            yield return word;
        if (ByHeading.TryGetValue(letters, out var meaning))
            yield return meaning;
        else if (ByHeading.TryGetValue(Filler().Replace(SaturatedWord().Replace(letters, ""), ""), out meaning) && ByState.Contains(meaning.Role))
            yield return SaturatedWord().IsMatch(letters) ? meaning with { Role = meaning.Role.Saturated } : meaning;
    }

    /// <summary>Whether a word says that the pores held a liquid; null if it names no state.</summary>
    public static bool? StateOf(string word) =>
        word is "dry" or "dried" or "unsaturated" ? false : word != "" && SaturatedWord().Replace(word, "") == "" ? true : null;

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex($"saturated|sat|wet|{SaturationWords.Liquids}")]
    private static partial Regex SaturatedWord();

    [GeneratedRegex("dry|ultrasonic|measured|wave(?=velocity|slowness)")]
    private static partial Regex Filler();

    /// <summary>The role that some letters mean, and how surely, from 0 for the surest.</summary>
    public sealed record Meaning(string Letters, Role Role, int Rank);
}
