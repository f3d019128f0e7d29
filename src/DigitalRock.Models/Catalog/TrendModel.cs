using DigitalRock.Materials;
using DigitalRock.Physics;
using static DigitalRock.Models.CommonKeys;
using static System.FormattableString;

namespace DigitalRock.Models;

/// <summary>The model that a <c>study trend</c> has fitted.</summary>
internal static class TrendModel
{
    public const string Name = "trend";

    public static readonly Parameter
        Pores = Porosity with { FromResult = null },
        Pressure = new("pressure_mpa", Measure.Pressure,
            "Effective pressure, for a trend with --lab; if left out, the soft pores are closed", double.NaN)
        { NeedsEveryRow = true },
        Softness = new Parameter("softness_per_gpa", Measure.Compliance,
            "Compliance added to the dry 1/K and 1/G; --calibrate finds it", 0).Within(0, 10),
        PoreFluid = Fluid with { Default = 0 },
        Critical = new Parameter("critical_porosity", Measure.Fraction, "In place of --result: where a modified upper bound ends").Within(0.01, 1),
        LoggedVp = Sonic(Logged.Vp, "DT", "DTC", "DTCO", "DTP", "AC", "VP"),
        LoggedVs = Sonic(Logged.Vs, "DTS", "DTSM", "DTSH", "ACS", "VS");

    private static readonly Parameter MineralDensity =
        new Parameter("mineral_density_g_cm3", Measure.Density, "Density of the mineral").Within(0.1, 25);

    /// <summary>The model of a trend; without one, as the catalogue lists it.</summary>
    public static RowModel Of(PorosityTrend? trend) => new(Name, "Velocities, density and moduli at a porosity, from the scans of a study trend")
    {
        Source = "The best curve of `study trend`, with Shapiro's soft pores and Gassmann's equation",
        Validity = "The rock is of the kind that was scanned, and --result names the study's folder. Porosities outside the scanned ones "
            + "are extrapolated and flagged. A sonic in the table is compared with the prediction.",
        Example = $"porosity=0.2 {(trend is null ? "critical_porosity=0.5" : "--result DIR")} fluid=brine",
        Inputs =
        [
            Pores, .. trend is { MinPressureMpa: null } ? [] : (Parameter[])[Pressure], Softness, PoreFluid, FluidDensity with { Default = 0 },
            OfScans(Mineral, trend?.Mineral.BulkGpa ?? Minerals.Quartz.Moduli.BulkGpa),
            OfScans(MineralShear, trend?.Mineral.ShearGpa ?? Minerals.Quartz.Moduli.ShearGpa),
            OfScans(MineralDensity, trend?.MineralDensityGCm3 ?? Minerals.Quartz.DensityGCm3),
            .. trend is null ? [Critical] : (Parameter[])[], LoggedVp, LoggedVs,
        ],
        Faults =
        [
            FluidAboveMineral,
            new("a fluid needs both fluid_gpa and fluid_density_g_cm3, or a name, as in fluid=brine",
                row => row[PoreFluid] > 0 != row[FluidDensity] > 0),
        ],
        Cautions = trend is null ? [] :
        [
            new(Invariant($"porosity is outside the scanned {trend.MinPorosity:0.000} to {trend.MaxPorosity:0.000}"),
                row => !trend.Covers(row[Pores])),
            new(Invariant($"pressure_mpa is below {trend.MinPressureMpa:G3}, too far below the lab's"),
                row => trend.MinPressureMpa is { } least && row[Pressure] < least),
        ],
        Outputs =
        [
            Vp, Vs, Density, Bulk with { Help = "Bulk modulus K of the dry rock" }, Shear,
            Saturated with { Help = "Bulk modulus with the fluid; null without one", MayBeNull = true },
        ],
        Plotted = [[Vp.Name, Vs.Name], [Bulk.Name, Shear.Name, Saturated.Name], [Density.Name]],
        Unsolved = "the curve has fallen to nothing at this porosity",
        Evaluate = row =>
        {
            var own = (trend ?? UpperBound(row[Critical])) with { Mineral = row.ModuliOf(Mineral, MineralShear) };
            double? pressure = own.MinPressureMpa is null || double.IsNaN(row[Pressure]) ? null : row[Pressure];
            return Outputs(row, own.DryModuli(row[Pores], pressure), row[Softness]);
        },
    };

    /// <summary>The outputs for a row whose dry frame is known, with a softness.</summary>
    public static double[] Outputs(Row row, Moduli frame, double softness)
    {
        var dry = frame.Softened(softness, softness);
        var (wet, density) = Gassmann.SaturatedRock(dry, row[Mineral], row[MineralDensity], row[Pores], new(row[PoreFluid], row[FluidDensity]));
        return dry.ShearGpa == 0 ? [double.NaN]
            : [wet.VpKmS(density), wet.VsKmS(density), density, .. Both(dry), row[PoreFluid] > 0 ? wet.BulkGpa : double.NaN];
    }

    private static PorosityTrend UpperBound(double criticalPorosity)
    {
        var fit = new ModulusFit(new Dictionary<string, double> { [Critical.Name] = criticalPorosity }, 0);
        return new([new(TrendShape.ModifiedUpperBound.Name, fit, fit)], default, 0, 0, criticalPorosity);
    }

    private static Parameter OfScans(Parameter solid, double value) =>
        solid with { Help = $"{solid.Help}; with --result, that of the scans", Default = value, FromResult = null };

    // A spike in a sonic must not cost its depth the prediction, so it has no range.
    private static Parameter Sonic(Parameter wave, params string[] headings) => new($"logged_{wave.Name}",
        wave.Measure with { Min = double.NegativeInfinity, Max = double.PositiveInfinity },
        $"Measured {wave.Help.Split(" of ")[0]}, to compare with; if left out, a column {string.Join(", ", headings)}", double.NaN)
    { Headings = headings };
}
