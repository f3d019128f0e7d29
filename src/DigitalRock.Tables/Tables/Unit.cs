using System.Globalization;
using System.Text.RegularExpressions;

namespace DigitalRock.Tables;

/// <summary>What a unit measures. Moduli are pressures, slownesses are velocities, and strains are ratios.</summary>
internal enum Dimension
{
    Pressure, Velocity, Density, Ratio, Length, Time, Temperature, Permeability, Viscosity, Frequency, Angle, Compliance, Tension,
    SpecificSurface, GasOilRatio, OilGravity, GasGravity,
}

/// <summary>A unit of measure, known by any of its usual spellings.</summary>
/// <param name="Symbol">How we write it.</param>
/// <param name="Dimension">What it measures.</param>
/// <param name="Si">One of it in its dimension's base unit; for a slowness, the velocity at a slowness of one.</param>
/// <param name="IsSlowness">Whether it measures the reciprocal of a velocity.</param>
/// <param name="Zero">What it reads where the base unit reads zero.</param>
internal sealed partial record Unit(string Symbol, Dimension Dimension, double Si, bool IsSlowness = false, double Zero = 0)
{
    private const double Foot = 0.3048, Inch = 0.0254, Pound = 0.45359237, Gallon = 231 * Inch * Inch * Inch;
    private const double Psi = 6894.757293168361;

    // A spelling after the bar is also a word or a symbol of something else, and is a unit only where its dimension is expected.
    private static readonly (Unit Unit, string Spellings)[] Known =
    [
        (new("MPa", Dimension.Pressure, 1e6), "n/mm2 mn/m2 megapascal megapascals"),
        (new("GPa", Dimension.Pressure, 1e9), "kn/mm2 gn/m2"),
        (new("kPa", Dimension.Pressure, 1e3), "kn/m2"),
        (new("hPa", Dimension.Pressure, 100), "mbar"),
        (new("Pa", Dimension.Pressure, 1), "n/m2 pascal pascals"),
        (new("psi", Dimension.Pressure, Psi), "psia psig lb/in2 lbf/in2"),
        (new("kpsi", Dimension.Pressure, 1e3 * Psi), "ksi"),
        (new("Mpsi", Dimension.Pressure, 1e6 * Psi), "mmpsi millionpsi"),
        (new("psf", Dimension.Pressure, Psi / 144), "lb/ft2"),
        (new("bar", Dimension.Pressure, 1e5), "bars bara barg"),
        (new("kbar", Dimension.Pressure, 1e8), "kbars kb kilobar kilobars"),
        (new("Mbar", Dimension.Pressure, 1e11), "|mb"),
        (new("atm", Dimension.Pressure, 101325), ""),
        (new("kg/cm2", Dimension.Pressure, 98066.5), "kgf/cm2 kp/cm2 kgcm-2 kgcm2 ksc"),
        (new("dyn/cm2", Dimension.Pressure, 0.1), "dyne/cm2 dynes/cm2"),
        (new("Torr", Dimension.Pressure, 101325.0 / 760), "mmhg"),
        (new("km/s", Dimension.Velocity, 1e3), "kms km/sec kms-1 mm/us mm/usec m/ms kmps"),
        (new("m/s", Dimension.Velocity, 1), "m/sec ms-1 mps|ms"),
        (new("cm/s", Dimension.Velocity, 0.01), "cm/sec"),
        (new("ft/s", Dimension.Velocity, Foot), "ft/sec f/s fts-1 fps fts feet/s feet/sec"),
        (new("kft/s", Dimension.Velocity, 1e3 * Foot), "kf/s kft/sec kf/sec kfps ft/ms"),
        (new("in/us", Dimension.Velocity, 1e6 * Inch), ""),
        (new("us/ft", Dimension.Velocity, 1e6 * Foot, IsSlowness: true), "us/f usec/ft usec/f uspf usft"),
        (new("us/m", Dimension.Velocity, 1e6, IsSlowness: true), "usec/m ms/km"),
        (new("s/km", Dimension.Velocity, 1e3, IsSlowness: true), "ms/m us/mm"),
        (new("g/cm3", Dimension.Density, 1e3), "g/cc gcc g/c3 gm/cc gr/cc gm/cm3 gr/cm3 gcm3 gcm-3 g/ml kg/l kg/dm3 t/m3 Mg/m3|sg"),
        (new("kg/m3", Dimension.Density, 1), "k/m3 kgm3 kgm-3 g/l|k/m kg/m"),
        (new("lb/ft3", Dimension.Density, Pound / (Foot * Foot * Foot)), "pcf"),
        (new("lb/gal", Dimension.Density, Pound / Gallon), "ppg"),
        (new("fraction", Dimension.Ratio, 1), "frac v/v v/v/decimal cfcf dec decp decimal m3/m3 cm3/cm3 ft3/ft3 mm/mm m/m in/in|ratio strain"),
        (new("%", Dimension.Ratio, 1e-2), "percent pct pu vol% %vol wt% %wt|lpu spu dpu perc"),
        (new("millistrain", Dimension.Ratio, 1e-3), "mstrain mm/m mε ‰|ppt"),
        (new("microstrain", Dimension.Ratio, 1e-6), "ustrain um/m uε ue ppm mg/kg"),
        (new("m", Dimension.Length, 1), "metres meters"),
        (new("ft", Dimension.Length, Foot), "feet f"),
        (new("km", Dimension.Length, 1e3), ""),
        (new("cm", Dimension.Length, 1e-2), ""),
        (new("mm", Dimension.Length, 1e-3), ""),
        (new("um", Dimension.Length, 1e-6), "micron microns"),
        (new("nm", Dimension.Length, 1e-9), ""),
        (new("in", Dimension.Length, Inch), "inch"),
        (new("s", Dimension.Time, 1), "sec"),
        (new("ms", Dimension.Time, 1e-3), "msec"),
        (new("us", Dimension.Time, 1e-6), "usec"),
        (new("ns", Dimension.Time, 1e-9), "nsec"),
        (new("degC", Dimension.Temperature, 1), "deg/c celsius|c"),
        (new("degF", Dimension.Temperature, 1 / 1.8, Zero: 32), "deg/f fahrenheit|f"),
        (new("kelvin", Dimension.Temperature, 1, Zero: 273.15), "degk|k"),
        (new("millidarcy", Dimension.Permeability, 1), "mdarcy|md"),
        (new("darcy", Dimension.Permeability, 1e3), "|d"),
        (new("microdarcy", Dimension.Permeability, 1e-3), "|ud"),
        (new("nanodarcy", Dimension.Permeability, 1e-6), "|nd"),
        (new("m²", Dimension.Permeability, 1 / 9.869233e-16), "|m2"),
        (new("centipoise", Dimension.Viscosity, 1), "mpas mpa/s|cp"),
        (new("Pa.s", Dimension.Viscosity, 1e3), "pas pa/s"),
        (new("poise", Dimension.Viscosity, 100), "|p"),
        (new("Hz", Dimension.Frequency, 1), ""),
        (new("kHz", Dimension.Frequency, 1e3), ""),
        (new("MHz", Dimension.Frequency, 1e6), ""),
        (new("deg", Dimension.Angle, 1), "degree degrees"),
        (new("radians", Dimension.Angle, 180 / Math.PI), "radian|rad"),
        (new("1/GPa", Dimension.Compliance, 1), "per/gpa gpa-1"),
        (new("1/TPa", Dimension.Compliance, 1e-3), "per/tpa tpa-1"),
        (new("1/MPa", Dimension.Compliance, 1e3), "per/mpa mpa-1"),
        (new("1/Pa", Dimension.Compliance, 1e9), "per/pa pa-1"),
        (new("N/m", Dimension.Tension, 1), ""),
        (new("mN/m", Dimension.Tension, 1e-3), "dyn/cm dyne/cm dynes/cm"),
        (new("1/um", Dimension.SpecificSurface, 1), "per/um um-1"),
        (new("L/L", Dimension.GasOilRatio, 1), "sm3/sm3 sm3/m3|m3/m3 v/v"),
        (new("scf/bbl", Dimension.GasOilRatio, Foot * Foot * Foot / (42 * Gallon)), "scf/stb ft3/bbl cf/bbl cf/b"),
        (new("Mscf/bbl", Dimension.GasOilRatio, 1e3 * Foot * Foot * Foot / (42 * Gallon)), "mscf/stb mcf/bbl"),
        (new("degAPI", Dimension.OilGravity, 1), "|api deg degrees"),
        (new("air=1", Dimension.GasGravity, 1), "|sg air fraction ratio"),
    ];

    private static readonly ILookup<string, UnitSpelling> BySpelling = (
        from known in Known
        let parts = $"{known.Unit.Symbol} {known.Spellings}".Split('|')
        from part in parts
        from spelling in part.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        select new UnitSpelling(known.Unit, spelling, part == parts[0])).ToLookup(entry => entry.Spelling, StringComparer.OrdinalIgnoreCase);

    /// <summary>The unit spelt so, in any letter case (<c>g/cm³</c>, <c>G/C3</c>, <c>g_cm3</c>), or null.</summary>
    /// <param name="spelling">The text.</param>
    /// <param name="expected">What it should measure, which settles such spellings as F and K. A unit of something else is still found.</param>
    public static Unit? Find(string spelling, Dimension? expected = null)
    {
        if (spelling.Length > 24)
            return null;
        spelling = Numeral.Plain(spelling);
        if (spelling.Contains("10", StringComparison.Ordinal) || spelling.Contains("1e", StringComparison.OrdinalIgnoreCase))
        {
            if (Multiple(spelling, expected) is { } multiple)
                return multiple;
        }
        string plain = string.Concat(spelling.Replace("°", "deg").Replace("º", "deg").Replace('_', '/')
            .Replace("/per/", "/", StringComparison.OrdinalIgnoreCase).Replace(" per ", "/").Where(letter => !" ^.·*()[]".Contains(letter)));
        // Letter case tells only a millibar from a megabar.
        return BySpelling[plain].Where(entry => entry.IsPlain || entry.Unit.Dimension == expected)
            .OrderBy(entry => entry.Unit.Dimension != expected).ThenBy(entry => entry.Spelling != plain).FirstOrDefault()?.Unit;
    }

    /// <summary>A unit from a file that is not in UTF-8, with the sign put back that decoding has lost.</summary>
    public static string Restored(string spelling) => !spelling.Contains('\uFFFD') ? spelling
        : "µ³²°".Select(sign => spelling.Replace('\uFFFD', sign)).FirstOrDefault(text => Find(text) is not null, spelling.Replace('\uFFFD', '?'));

    /// <summary>A unit that the program itself names.</summary>
    public static Unit Of(string symbol) => BySpelling[symbol].OrderBy(entry => entry.Unit.Symbol != symbol).First().Unit;

    public static IEnumerable<string> Symbols(Dimension dimension) =>
        Known.Where(known => known.Unit.Dimension == dimension).Select(known => known.Unit.Symbol);

    /// <summary>A value in this unit, expressed in another of the same dimension.</summary>
    public double To(Unit other, double value) => IsSlowness == other.IsSlowness
        ? ((value - Zero) * (IsSlowness ? other.Si / Si : Si / other.Si)) + other.Zero
        : IsSlowness ? Si / other.Si / value : other.Si / Si / value;

    // "10^6 psi", "m/s x 1e3". A plain "1000 psi" may be the pressure of a test, and is a unit only where one is expected.
    private static Unit? Multiple(string spelling, Dimension? expected)
    {
        var groups = PowerOfTen().Match(spelling).Groups;
        bool isThousand = groups["thousand"].Success;
        return groups[0].Success && Find(groups["unit"].Value, expected) is { IsSlowness: false, Zero: 0 } unit
            && (!isThousand || unit.Dimension == expected)
            ? unit with { Si = unit.Si * (isThousand ? 1000 : Math.Pow(10, int.Parse(groups["power"].Value, CultureInfo.InvariantCulture))) }
            : null;
    }

    [GeneratedRegex(@"^[(\[]?(?:[x×*]? ?(?:(?:10(?:\^|\*\*)|1[eE])(?<power>[-+]?[0-9]{1,2})|(?<thousand>1000)) ?(?<unit>[^\d].*?)"
        + @"|(?<unit>\p{L}.*?) ?[x×*] ?(?:10\^|1[eE])(?<power>[0-9]{1,2}))[)\]]?$")]
    private static partial Regex PowerOfTen();

    private sealed record UnitSpelling(Unit Unit, string Spelling, bool IsPlain);
}

/// <summary>What a column holds: the unit we want it in, and what is needed to infer the unit of a column that names none.</summary>
/// <param name="Symbol">The unit of the result.</param>
/// <param name="Low">The least that is physical for a column's median, in that unit.</param>
/// <param name="High">The most.</param>
/// <param name="Usual">The units that people write it in. With none, a column that names no unit is taken to be in ours.</param>
internal sealed record Quantity(string Symbol, double Low, double High, params string[] Usual)
{
    public static Quantity Pressure { get; } = new("MPa", 0.1, 1000, "MPa", "psi", "bar", "kbar", "kPa", "Pa");

    public static Quantity Modulus { get; } = new("GPa", 0.3, 250, "GPa", "MPa", "Pa");

    public static Quantity Vp { get; } = new("km/s", 1.4, 9, "km/s", "m/s", "ft/s", "us/ft", "us/m");

    public static Quantity Vs { get; } = new("km/s", 0.7, 5, "km/s", "m/s", "ft/s", "us/ft", "us/m");

    public static Quantity Density { get; } = new("g/cm3", 0.5, 8, "g/cm3", "kg/m3");

    /// <summary>A bare 0.8 is in doubt: a granite has 0.8%.</summary>
    public static Quantity Porosity { get; } = new("fraction", 0.005, 1, "fraction", "%");

    public static Quantity PoissonRatio { get; } = new("fraction", 0.01, 0.5, "fraction");

    public static Quantity Strain { get; } = new("fraction", 2e-4, 0.05, "fraction", "%", "millistrain", "microstrain");

    /// <summary>A quantity whose size says nothing of its unit.</summary>
    public static Quantity In(string symbol) => new(symbol, 0, double.MaxValue);

    public Unit Unit => Unit.Of(Symbol);

    /// <summary>The usual units in which a value would be physical.</summary>
    public Unit[] Readings(double value) =>
        [.. Usual.Select(Unit.Of).Where(unit => Math.Abs(unit.To(Unit, value)) is var size && size >= Low && size <= High)];
}
