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
        Trial[] trials = [.. from bin in (int[])[2, 4] from scanner in Scanners from rock in rocks select new Trial(bin, scanner.Name, rock)];
        Work.Default.For(trials.Length, i => trials[i] = trials[i].Run(law, seed: i));

        Console.WriteLine("The larger of the errors of K and G in percent, as median / worst. The porosity is given first wherever no pore is\n"
            + "flat, then only where the scan is refused without it. A width is the median one of the stated range.");
        Func<Trial, string>[] groupings =
        [
            trial => trial.Rock.Name, trial => trial.IsVoids ? "round voids" : trial.Scanner, trial => trial.IsVoids ? "" : "all but voids",
        ];
        foreach (var group in groupings.SelectMany(name => trials.Where(trial => name(trial) != "").GroupBy(trial => $"{trial.Bin}x {name(trial)}")))
            Print(group.Key, [.. group]);
        Print("all", trials);
        return trials.All(trial => trial.IsWithin(trial.Helped));
    }

    private static void Print(string name, Trial[] trials)
    {
        Console.WriteLine($"{name,-32} {trials.Length,3} scans | {Figures(trial => trial.Helped)} | {Figures(trial => trial.Alone)}");

        string Figures(Func<Trial, Outcome?> pick)
        {
            Outcome[] found = [.. trials.Select(pick).OfType<Outcome>()];
            double[] sizes = [.. found.Select(each => 100 * Math.Abs(each.Error))];
            return $"{sizes.Median(),4:0.0} / {sizes.Maximum(),4:0.0}, {trials.Count(trial => trial.IsWithin(pick(trial))),3} in limit, "
                + $"{found.Count(each => each.WasGivenPorosity),2} given, {trials.Length - found.Length} refused, "
                + $"{found.Count(each => each.IsHeld),3} in range, width {100 * found.Select(each => each.Width).Median(),4:0.0}, "
                + $"porosity {found.Select(each => Math.Abs(each.PorosityError)).Maximum():0.000}";
        }
    }

    private sealed record Trial(int Bin, string Scanner, KnownRock Rock, Outcome? Alone = null, Outcome? Helped = null)
    {
        public bool IsVoids => Rock.Name.StartsWith("voids", StringComparison.Ordinal);

        public Trial Run(BearingLaw law, int seed)
        {
            var scanner = Scanners.Single(each => each.Name == Scanner).Scanner with { Bin = Bin };
            var scan = KnownScan.Of(Rock, scanner, seed, _ => false);
            var alone = Outcome.Of(law, scan);
            bool lacksFlatPores = scan is { WasGivenPorosity: false, Shares.PoreDoubt: > 0 };
            return this with { Alone = alone, Helped = lacksFlatPores ? Outcome.Of(law, KnownScan.Of(Rock, scanner, seed, _ => true)) : alone };
        }

        public bool IsWithin(Outcome? outcome) => Math.Abs(outcome?.Error ?? 1) <= (Bin == 2 ? IsVoids ? 0.05 : 0.03 : IsVoids ? 0.12 : 0.07);
    }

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
            return new(Math.Exp(scan.Error(found)) - 1, model.Porosity - scan.Rock.Porosity, isHeld,
                (ends[1].BulkGpa - ends[0].BulkGpa) / found.BulkGpa, scan.WasGivenPorosity);
        }
    }
}
