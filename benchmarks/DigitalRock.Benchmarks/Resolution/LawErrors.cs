using DigitalRock.Imaging;
using DigitalRock.Physics;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Benchmarks;

/// <summary>The errors of a law on scans of rocks that it has not seen.</summary>
internal static class LawErrors
{
    private static readonly (string Name, Scanner Scanner)[] Scanners =
    [
        ("blur 0.6, noise 5%", new(0)), ("blur 0.3, noise 3%", new(0, 0.3, 0.03)), ("blur 1.0, noise 5%", new(0, 1)),
        ("blur 0.6, noise 12%", new(0, Noise: 0.12)), ("blur 0.6, noise 5%, fringes", new(0) { Fringe = 0.8, Speckle = 0.5 }),
    ];

    /// <summary>Prints them, and says whether all are within 3% at twice and 7% at four times coarser; round voids within 5% and 12%.</summary>
    public static bool Hold(BearingLaw law, KnownRock[] rocks)
    {
        var runs = (from bin in (int[])[2, 4] from scanner in Scanners from rock in rocks select (Bin: bin, scanner.Name, scanner.Scanner, Rock: rock)).ToArray();
        var outcomes = new (Outcome? Alone, Outcome? Helped)[runs.Length];
        Work.Default.For(runs.Length, i =>
        {
            var (rock, scanner) = (runs[i].Rock, runs[i].Scanner with { Bin = runs[i].Bin });
            var alone = KnownScan.Of(rock, scanner, i, _ => false);
            outcomes[i].Helped = outcomes[i].Alone = Outcome.Of(law, alone);
            if (alone is { WasGivenPorosity: false, Shares.PoreDoubt: > 0 })
                outcomes[i].Helped = Outcome.Of(law, KnownScan.Of(rock, scanner, i, _ => true));
        });
        var all = runs.Zip(outcomes, (run, outcome) => (run.Bin, run.Name, Rock: run.Rock.Name, IsVoids: run.Rock.Name.StartsWith("voids", StringComparison.Ordinal), outcome.Alone, outcome.Helped)).ToArray();

        Console.WriteLine("The larger of the errors of K and G in percent, as median / worst: with the porosity given wherever no pore is flat, and then\n"
            + "only where the scan is refused without it. Also how many scans those are, and how many are refused for another cause.");
        foreach (var group in all.GroupBy(run => $"{run.Bin}x {(run.IsVoids ? "round voids" : run.Name)}").Concat(all.GroupBy(run => $"{run.Bin}x {run.Rock}")))
        {
            Console.WriteLine($"{group.Key,-36} {Sizes(group.Select(run => run.Helped))}  {Sizes(group.Select(run => run.Alone))}"
                + $"  given {group.Count(run => run.Helped?.WasGivenPorosity == true),2}, {group.Count(run => run.Alone?.WasGivenPorosity == true),2}"
                + $"  refused {group.Count(run => run.Alone is null)} of {group.Count()}"
                + $"  mean {100 * group.Average(run => run.Helped?.Error),5:0.0}  porosity within {group.Max(run => Math.Abs(run.Alone?.PorosityError ?? 0)):0.000}");
        }
        foreach (var group in all.GroupBy(run => run.Bin))
        {
            var rocksOnly = group.Where(run => !run.IsVoids).ToArray();
            Console.WriteLine($"{group.Key}x all but voids{"",20} {Sizes(rocksOnly.Select(run => run.Helped))}  {Sizes(rocksOnly.Select(run => run.Alone))}"
                + $"  within the limit: {group.Count(run => IsWithin(run.Helped, run.Bin, run.IsVoids))} and {group.Count(run => IsWithin(run.Alone, run.Bin, run.IsVoids))} of {group.Count()}");
        }
        foreach (var found in new[] { all.Select(run => run.Helped), all.Select(run => run.Alone) }.Select(each => each.OfType<Outcome>().ToArray()))
            Console.WriteLine($"The stated range holds both K and G in {found.Count(each => each.IsHeld)} of {found.Length}; its median width is {found.Select(each => each.Width).Median():P1}.");
        return all.All(run => IsWithin(run.Helped, run.Bin, run.IsVoids));
    }

    private static bool IsWithin(Outcome? outcome, int bin, bool isVoids) =>
        outcome is not null && Math.Abs(outcome.Error) <= (bin, isVoids) switch { (2, false) => 0.03, (2, true) => 0.05, (_, false) => 0.07, _ => 0.12 };

    private static string Sizes(IEnumerable<Outcome?> outcomes) => outcomes.OfType<Outcome>().Select(each => 100 * Math.Abs(each.Error)).ToArray() is var sizes
        ? $"{sizes.Median(),4:0.0} / {sizes.Maximum(),4:0.0}"
        : "";

    private sealed record Outcome(double Error, double PorosityError, bool IsHeld, double Width, bool WasGivenPorosity)
    {
        public static Outcome? Of(BearingLaw law, KnownScan? scan)
        {
            if (scan is null)
                return null;
            var model = scan.Shares.ToModel(law, KnownScan.OneThread);
            var (found, truth) = (KnownScan.Solve(model), scan.Rock.Truth);
            var ends = model.Correction!.Extremes(found);
            bool isHeld = Modulus.Both.All(modulus => modulus.Of(truth) >= modulus.Of(ends[0]) && modulus.Of(truth) <= modulus.Of(ends[1]));
            return new(Math.Exp(scan.Error(found)) - 1, model.Porosity - scan.Rock.Porosity, isHeld, (ends[1].BulkGpa - ends[0].BulkGpa) / found.BulkGpa, scan.WasGivenPorosity);
        }
    }
}
