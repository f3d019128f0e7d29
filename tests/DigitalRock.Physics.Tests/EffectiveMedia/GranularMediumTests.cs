using CsCheck;
using static DigitalRock.Physics.Tests.Seeded;

namespace DigitalRock.Physics.Tests;

public class GranularMediumTests
{
    private static readonly Moduli Quartz = new(37, 44), Calcite = new(76.8, 32);

    private static readonly Gen<(SpherePack Pack, double Pressure)> Packs = Gen.Select(
        Mineral, Between(0.3, 0.45), Between(4, 12), Between(1, 60),
            (mineral, porosity, n, pressure) => (new SpherePack(mineral, porosity, n), pressure));

    [Fact]
    public void Packs_and_sands_give_what_rockphypy_gives()
    {
        Near(new(2.035741139, 2.983025709), GranularMedium.HertzMindlin(new(Quartz, 0.36, 9), 20), 1e-8);
        Near(new(1.776441053, 1.455136932), GranularMedium.HertzMindlin(new(Calcite, 0.4, 6), 35, friction: 0.3), 1e-8);
        Near(new(4.686438234, 5.522009680), GranularMedium.SoftSand(new(Quartz, 0.4, 9), 0.25, 20), 1e-8);
        Near(new(10.357795608, 7.295006599), GranularMedium.SoftSand(new(Calcite, 0.36, 6), 0.1, 35, friction: 0.3), 1e-8);
        Near(new(11.604663290, 12.515949037), GranularMedium.StiffSand(new(Quartz, 0.4, 9), 0.25, 20), 1e-8);
        Near(new(38.735995083, 19.469177674), GranularMedium.StiffSand(new(Calcite, 0.36, 6), 0.1, 35, friction: 0.3), 1e-8);
    }

    [Fact]
    public void Cemented_packs_give_what_rockphypy_gives()
    {
        Near(new(6.538526878, 8.980016717), GranularMedium.ContactCement(new(Quartz, 0.4, 9), 0.34, Quartz), 1e-8);
        Near(new(10.729095331, 13.889247305), GranularMedium.ContactCement(new(Quartz, 0.36, 7), 0.3, Calcite, atContacts: true), 1e-8);
        Near(new(4.604589722, 6.046611795), GranularMedium.ContactCement(new(Quartz, 0.36, 7), 0.3, new(21, 7)), 1e-8);
    }

    // Unit spheres that each give way by δ press with F = (4/3)·E*·√(1/2)·(2δ)^1.5, and the pack's pressure is n(1 − φ)F/4π.
    [Fact]
    public void The_bulk_modulus_is_the_slope_of_Hertzs_law_of_force() => Packs.Always(each =>
    {
        var (pack, strain) = (each.Pack, 1e-4 * each.Pressure);
        double plane = pack.Mineral.YoungGpa / (2 * (1 - Math.Pow(pack.Mineral.PoissonRatio, 2)));
        double Pressure(double delta) =>
            pack.Coordination * (1 - pack.Porosity) * (4 * plane * Math.Sqrt(0.5) * Math.Pow(2 * delta, 1.5) / 3) / (4 * Math.PI);

        double slope = (Pressure(1.0001 * strain) - Pressure(0.9999 * strain)) / (3 * 0.0002 * strain);

        Assert.Equal(slope, GranularMedium.HertzMindlin(pack, 1000 * Pressure(strain)).BulkGpa, 1e-6);
    });

    [Fact]
    public void The_sands_run_from_the_mineral_to_the_pack_and_the_soft_one_lies_below() => Packs.Always(each =>
    {
        var (pack, pressure) = each;
        foreach (var (porosity, end) in new[] { (0, pack.Mineral), (pack.Porosity, GranularMedium.HertzMindlin(pack, pressure)) })
        {
            Near(end, GranularMedium.SoftSand(pack, porosity, pressure), 1e-9);
            Near(end, GranularMedium.StiffSand(pack, porosity, pressure), 1e-9);
        }
        Ascending(GranularMedium.SoftSand(pack, 0.2, pressure), GranularMedium.StiffSand(pack, 0.2, pressure),
            Bounds.Voigt(new Constituent(0.8, pack.Mineral)));
    });
}
