using CsCheck;
using static DigitalRock.Physics.Tests.Seeded;

namespace DigitalRock.Physics.Tests;

public class TrendFitTests
{
    private static readonly Moduli Quartz = new(37, 44);

    [Theory]
    [InlineData("oblate-pores", "aspect_ratio", 0.25)]
    [InlineData("modified-upper-bound", "critical_porosity", 0.52)]
    [InlineData("soft-sand", "coordination", 7)]
    [InlineData("contact-cement", "coordination", 11)]
    [InlineData("power-law", "exponent", 2.6)]
    public void The_curve_that_made_the_rocks_fits_best_and_gives_its_parameter_back(string name, string parameter, double value)
    {
        Moduli Rock(double porosity) => name switch
        {
            "oblate-pores" => SelfConsistent.Mix(new(1 - porosity, Quartz), new(porosity, default, value)),
            "modified-upper-bound" => ClayTrend.CleanSandstone(Quartz, porosity, value),
            "soft-sand" => GranularMedium.SoftSand(new(Quartz, 0.4, value), porosity, 20),
            "contact-cement" => GranularMedium.ContactCement(new(Quartz, 0.4, value), porosity, Quartz),
            _ => new(37 * Math.Pow(1 - (porosity / 0.6), value), 44 * Math.Pow(1 - (porosity / 0.6), value)),
        };

        var best = TrendFit.Curves([.. new[] { 0.08, 0.15, 0.22, 0.3 }.Select(porosity => new TrendPoint(porosity, Rock(porosity)))], Quartz)[0];

        Assert.Equal(name, best.Name);
        Assert.InRange(best.Misfit, 0, 1e-3);
        Assert.All([best.Bulk, best.Shear], fit => Assert.Equal(value, fit.Parameters[parameter], 0.005 * value));
    }

    [Fact]
    public void Parts_that_are_stiffer_than_their_scans_and_scatter_do_not_pull_the_curve_from_them()
    {
        static Moduli Rock(double porosity, double factor = 1) =>
            new(37 * factor * Math.Pow(1 - (porosity / 0.55), 1.4), 44 * factor * Math.Pow(1 - (porosity / 0.55), 1.7));
        double[] scans = [0.1, 0.2, 0.3];
        var parts = from porosity in scans
                    from part in Enumerable.Range(0, 8)
                    let own = porosity + (0.01 * (part - 3.5))
                    select new TrendPoint(own, Rock(own, part % 2 == 0 ? 1.1 : 0.98), Share: 0.125);

        var curves = TrendFit.Curves([.. scans.Select(porosity => new TrendPoint(porosity, Rock(porosity))), .. parts], Quartz);

        Assert.All([0.15, 0.25], porosity => Assert.All(Modulus.Both, modulus =>
            Assert.Equal(1, curves[0].At(modulus, Quartz, porosity) / modulus.Of(Rock(porosity)), 0.005)));
    }

    [Fact]
    public void Where_the_scans_have_one_porosity_their_parts_choose_the_curve()
    {
        // The more porous scan is of a stiffer rock, so the two alone would ask for a flat curve.
        static TrendPoint Rock(double porosity, double critical, double share) =>
            new(porosity, ClayTrend.CleanSandstone(Quartz, porosity, critical), share);
        var parts = Enumerable.Range(0, 16).Select(part => Rock(0.03 + (0.018 * part), part % 2 == 0 ? 0.48 : 0.6, share: 0.125));

        var best = TrendFit.Curves([Rock(0.17, 0.48, share: 1), Rock(0.21, 0.6, share: 1), .. parts], Quartz)[0];

        Assert.Equal(1, best.At(Modulus.Bulk, Quartz, 0.05) / Rock(0.05, 0.54, share: 1).Moduli.BulkGpa, 0.03);
    }

    [Fact]
    public void Whatever_was_fitted_no_curve_leaves_the_bounds() =>
        Gen.Select(Mineral, Gen.Select(Between(0, 0.6), Between(0, 1)).Array[3], Between(0, 1)).Always(each =>
        {
            var (mineral, rocks, porosity) = each;
            TrendPoint[] points = [.. rocks.Select(rock => new TrendPoint(rock.Item1, Bounds.Voigt(new Constituent(rock.Item2, mineral))))];
            Assert.All(TrendFit.Curves(points, mineral), curve => Ascending(default,
                new PorosityTrend([curve], mineral, 2.65, 0, 1).DryModuli(porosity),
                Bounds.HashinShtrikmanUpper(new(1 - porosity, mineral), new(porosity, default))));
        }, count: 30);

    [Theory]
    [InlineData("have 2", 0.1, 0.1001, 0.2, 0.2)]
    [InlineData("must span", 0.19, 0.2, 0.21)]
    [InlineData("", 0.18, 0.2, 0.22)]
    public void Too_few_porosities_or_too_narrow_a_range_are_no_trend(string reason, params double[] porosities)
    {
        string obstacle = TrendFit.Obstacle([new(0.7, default), .. porosities.Select(porosity => new TrendPoint(porosity, new(20, 20)))]);

        Assert.Equal(reason == "", obstacle is null);
        Assert.Contains(reason, obstacle ?? "");
    }
}
