using System.Text.RegularExpressions;
using DigitalRock.Materials;
using DigitalRock.Physics;
using DigitalRock.Tables;
using MathNet.Numerics.Statistics;
using static DigitalRock.Lab.SaturationWords;

namespace DigitalRock.Lab;

/// <summary>
/// Where a table is silent, its rock is taken as dry, without pore pressure, of quartz, and as one sample. Each check here refuses the table
/// if something in it that was not used could say otherwise, by its unit, its values or its words. What says so plainly has been used already.
/// </summary>
internal static class Assumptions
{
    /// <summary>Checks the state that rows without one of their own are given.</summary>
    public static void CheckState(Subtable table)
    {
        var stated = table.Unused.Select(statement => (statement, Says: statement.Saturation)).ToArray();
        // A rock that was dried may have been filled since.
        bool isSettled = table.IsSaturated is true || stated.Any(
            each => each is { Says: StatedSaturation.Dry, statement.Applies: true } && !Dried.IsMatch(each.statement.Words));
        string? doubt = stated.FirstOrDefault(each => each.Says == StatedSaturation.Qualified
                || each.Says.IsSaturated() == !(table.IsSaturated ?? false) || (each.Says == StatedSaturation.Hinted && !isSettled)).statement?.Place
            ?? (!isSettled && table.Has(Role.Density.Saturated) && !table.Has(Role.Density) ? $"'{table.Header(Role.Density.Saturated)}'" : null);
        if (doubt is not null)
            throw Refusal(table, doubt, "leaves in doubt whether the rock was dry", "Give --lab-state dry or --lab-state saturated.");
    }

    /// <summary>Checks that nothing could be a pore pressure under these pressures, in MPa.</summary>
    public static void CheckNoPorePressure(Subtable table, double[] pressures)
    {
        double highest = pressures.Where(double.IsFinite).DefaultIfEmpty().Max();
        bool MayBe(Statement statement)
        {
            bool isNamed = PoreWords.IsMatch(statement.Words) || statement.Source?.Heading.Role == Role.PorePressure;
            if (statement.Source is not { } source)
            {
                return isNamed && !NoPressure.IsMatch(statement.Words)
                    && !table.Unused.Any(other => other.Place == statement.Place && other.Source is not null && PoreWords.IsMatch(other.Words));
            }
            double[] values = statement.Values(Quantity.Pressure);
            if (!values.Any(value => value > Subtable.AtmosphereMpa))
                return false;
            if (source.Column.UnitText is null)
            {
                return isNamed || PoreSymbol.IsMatch(statement.Words)
                    || (!source.IsConstant && PressureWord.IsMatch(statement.Words) && !OtherStress.IsMatch(statement.Words));
            }
            // A pore pressure stays below the pressure around the sample.
            bool isBelow = source.IsConstant ? values[0] < highest
                : 2 * table.Rows.Zip(pressures).Count(row => values[row.First] > 0.98 * row.Second) < pressures.Length;
            return isNamed || (isBelow && (statement.Words.Contains("pore", StringComparison.OrdinalIgnoreCase)
                || !OtherStress.IsMatch(statement.Words)));
        }

        if (table.Unused.FirstOrDefault(MayBe) is { } doubt)
        {
            throw Refusal(table, doubt.Place, "may give a pore pressure", doubt.Number is { } number
                ? $"If it does, give --column pore_pressure={number}; if it is the effective pressure, --column effective_pressure={number}; "
                    + "and if neither, --column pore_pressure=none."
                : "If it does, give --lab-pore-pressure MPA; if nothing is to be taken off, --column pore_pressure=none.");
        }
    }

    /// <summary>Checks that nothing could give the density, or a mineral other than quartz unless the user has named it.</summary>
    public static void CheckNoDensity(Subtable table, bool isMineralNamed)
    {
        bool MayBe(Statement statement)
        {
            if (statement.Source is not { } source)
                return false;
            double[] values = statement.Values(Quantity.Density);
            if (Mass.IsMatch(statement.Words))
                return source.Column.Filled.Any(cell => cell.Trim('0', '.') != "");
            double size = values.Where(double.IsFinite).Median() is var median && median > 100 ? median / 1000 : median;
            bool isNamed = source.Column.UnitText is not null || (size < 3.5 && DensityWords.IsMatch(statement.Place));
            bool isAssumed = Math.Abs(size - Minerals.Quartz.DensityGCm3) < 0.006 && !isMineralNamed;
            // Without a unit or a name, only a column that keeps the size of a density is suspect.
            return size > SourceColumn.DensestFluidGCm3 && !isAssumed && (isNamed
                || (!source.IsConstant && median is > 1.6 and < 3.1 && !double.IsInteger(median) && values.Distinct().Count() <= values.Length / 3
                    && !Size.IsMatch(statement.Words)));
        }

        if (table.Unused.FirstOrDefault(MayBe) is { } doubt)
        {
            throw Refusal(table, doubt.Place, "may give the density", (doubt.Number is { } number && !Mass.IsMatch(doubt.Words)
                ? $"If it is the sample's, give --column density={number}; if the grains', --column grain_density={number}. "
                : "Give the sample's as --lab-density G_CM3. ") + "To work it out from the porosity and --solid, give --column density=none.");
        }
        if (!isMineralNamed && table.Unused.FirstOrDefault(statement => NotQuartz.IsMatch(statement.Words)) is { } rock)
            throw Refusal(table, rock.Place, "says that the grains may not be quartz, and no density is given",
                "Give --lab-density G_CM3, or --solid.");
    }

    /// <summary>Checks that the rows of a branch do not fall on two curves.</summary>
    public static void CheckOneSample(Branch branch, string path)
    {
        const int fewestOnCurve = 4;
        static double Stiffness(Reading row) => row.HasVelocity ? row.VpKmS * row.VpKmS : row.GivenModuli.PWaveGpa;
        Reading[] rows = [.. branch.Readings.Where(row => row.PressureMpa >= 0 && Stiffness(row) is > 0 and < 1e6).OrderBy(row => row.PressureMpa)];
        // No scatter of repeated readings is 3% of a velocity at most pressures.
        double[] spreads = [.. rows.GroupBy(row => row.PressureMpa).Where(same => same.Count() > 1)
            .Select(same => same.Max(Stiffness) / same.Min(Stiffness))];
        if ((spreads.Length > 2 && spreads.Median() > 1.06) || AreTwoCurves())
        {
            throw new InputException($"{path}: the rows of {branch.First.Sample} fall on more than one curve. Name the column that tells them apart, "
                + "as --column sample=HEADING, state=HEADING or branch=HEADING; to fit them as one, give --column sample=none.");
        }

        // The rows above one curve and those below it each lie on a curve of their own, far more closely than scatter would.
        bool AreTwoCurves()
        {
            static DecayFit Fit(IEnumerable<Reading> some) =>
                new([.. some.Select(row => row.PressureMpa)], [[.. some.Select(row => 1 / Stiffness(row))]], terms: 1);
            static bool Spans(IEnumerable<Reading> some) => some.DistinctBy(row => row.PressureMpa).Count() >= fewestOnCurve;
            if (rows.Length is <= 2 * fewestOnCurve or > Branches.MostSteps || !Spans(rows))
                return false;
            var whole = Fit(rows);
            if (whole.SumOfSquares / rows.Length < 0.005 * 0.005)
                return false;
            var curve = whole.Curves[0];
            bool IsAbove(Reading row) => 1 / Stiffness(row) < curve.At(row.PressureMpa);
            var sides = rows.ToLookup(IsAbove);
            return rows.Zip(rows.Skip(1)).Count(pair => IsAbove(pair.First) != IsAbove(pair.Second)) > fewestOnCurve && sides.Count(Spans) == 2
                && sides.Select(Fit).Sum(fit => fit.SumOfSquares) / (rows.Length - 6) < whole.SumOfSquares / whole.SpareValues / 25;
        }
    }

    private static InputException Refusal(Subtable table, string place, string doubt, string advice) =>
        new($"{table.Table.Path}: {Remarks.Printable(place)} {doubt}.\n{advice}");

    private static Regex Dried => field ??= Pattern("dried");

    private static Regex PoreWords => field ??= Pattern(
        @"(pore|back|fluid|water|brine|gas|stream)[\W_]*(\w+ )?press|porendruck|interstiti|\bp_?(p|pore)\b");

    private static Regex NoPressure => field ??= Pattern(@"\b(no|none|without|zero|nil|ambient|atmospher\w+|vented|drained|n/a)\b|: ?-$");

    private static Regex PressureWord => field ??= Pattern(@"press|druck|\b([km]?pa|psi|bar)");

    private static Regex PoreSymbol => field ??= Pattern(@"^(p_?[a-gi-qs-z\d]|u_?[wb\d]?|pore)$");

    private static Regex OtherStress => field ??= Pattern(
        @"axial|deviator|strength|\bucs\b|modul|young|error|uncertain|accura|precision|±|step|increment|\brate|seating|coupling|capillary|closing"
        + @"|permeab|porosity|overburden|^\W*(initial|confining)(?!.* - )"
        + @"|\bsd\b|\bstd|^\W*((confining|effective) )?(pressures?|stress)\W*(range|from|between|\d)|\b(from|between) .*\d");

    private static Regex DensityWords => field ??= Pattern(@"dens|den\b|dichte|rho|ρ|γ|gravity|\bs\.?g\b|\b[dgw]?[bg]d\b");

    private static Regex Mass => field ??= Pattern(@"(?<!\p{L})(mass|masse|weight|gewicht)(?!\p{L})(?!.*%)|\((g|kg)\)");

    private static Regex Size => field ??= Pattern(@"length|diam|radius|ratio|vp|vs|time|freq|factor|perm|clay|gain");

    private static Regex NotQuartz => field ??= Pattern(
        @"dolo(mit|stone)|limestone|carbonate|calcite|chalk|marble|anhydrite|halite|gypsum|basalt|gabbro|peridotite|serpentin|\bcoal\b");
}
