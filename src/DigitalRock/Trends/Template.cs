using DigitalRock.Charts;
using DigitalRock.Materials;
using DigitalRock.Physics;

namespace DigitalRock.Trends;

/// <summary>The rock-physics template of a trend: acoustic impedance against Vp/Vs, by porosity and by fluid.</summary>
internal static class Template
{
    private const int MostPorosities = 4;

    private static readonly Ink[] FluidInks = [Ink.Blue, Ink.Green, Ink.Orange, Ink.Black], PorosityInks = [Ink.Sky, Ink.Purple, Ink.Gold, Ink.Grey];

    /// <summary>The template for brine, oil and gas, and for a fluid of the user's.</summary>
    public static Chart Of(PorosityTrend trend, Material? own)
    {
        Material[] fluids = [.. ((string[])["brine", "oil", "gas"]).Select(Minerals.Named).Append(own).OfType<Material>().Distinct()];
        Series Through(string name, IEnumerable<(double Porosity, Material Fluid)> rocks)
        {
            var points = (
                from rock in rocks
                let wet = Gassmann.SaturatedRock(trend.DryModuli(rock.Porosity), trend.Mineral.BulkGpa, trend.MineralDensityGCm3, rock.Porosity,
                    new(rock.Fluid.Moduli.BulkGpa, rock.Fluid.DensityGCm3))
                let vp = wet.Moduli.VpKmS(wet.DensityGCm3)
                select (Impedance: vp * wet.DensityGCm3, Ratio: vp / wet.Moduli.VsKmS(wet.DensityGCm3))).ToArray();
            return Series.Line(name, points.Select(point => point.Impedance), points.Select(point => point.Ratio));
        }
        var byFluid = fluids.Zip(FluidInks, (fluid, ink) =>
            Through(fluid.Name, Series.Steps(trend.MinPorosity, trend.MaxPorosity).Select(porosity => (porosity, fluid))) with { Ink = ink });
        var byPorosity = RoundPorosities(trend).Zip(PorosityInks, (porosity, ink) =>
            Through($"φ = {Show.Short(porosity)}", fluids.Select(fluid => (porosity, fluid)).OrderBy(rock => rock.fluid.Moduli.BulkGpa)) with
            {
                Ink = ink,
                Dashed = true,
                Dotted = true,
            });
        return new("template", "Impedance against Vp/Vs", "Acoustic impedance (km/s × g/cm³)", "Vp/Vs", [.. byFluid, .. byPorosity])
        {
            Caption = "The best curve over the scanned porosities, saturated by Gassmann's equation. Its soft pores are closed, "
                + "so a log usually lies to the left of it and above.",
        };
    }

    private static double[] RoundPorosities(PorosityTrend trend) => ((int[])[1, 2, 5, 10, 20, 25])
        .Select(step => Enumerable.Range(0, 100 / step).Select(i => i * step / 100.0).Where(trend.Covers).ToArray())
        .First(porosities => porosities.Length <= MostPorosities);
}
