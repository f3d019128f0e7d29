using DigitalRock.Charts;
using DigitalRock.Physics;
using DigitalRock.Uncertainty;

namespace DigitalRock.Studies;

/// <summary>Solves the scan at ever larger voxels, plain and corrected, to show how much its resolution matters.</summary>
/// <param name="bins">How many voxels are merged along each axis; none for the job's own number times 1, 2, 3 and 4.</param>
internal sealed class ResolutionStudy(IReadOnlyList<int> bins) : Study
{
    private const int Smallest = 8, Usual = 4;

    public override string Name => "resolution";

    public override string Title => "Moduli against resolution";

    public override IEnumerable<string> Flags => bins.Count == 0 ? [] : [$"--bins {string.Join(',', bins)}"];

    protected override Job Adapted(Job job) => job with { Subvoxel = true };

    // Binning lowers the noise, so each run finds its own. It hides pure pore from greys and takes porosity from labels, so that is given.
    protected override IReadOnlyList<Job> Plan(Baseline baseline)
    {
        int largest = baseline.Region.Size.ShortestSide() / Smallest, own = baseline.Job.Bin;
        int[] sides = [.. (bins.Count > 0 ? bins : Enumerable.Range(1, Usual).Select(n => n * own).Where(bin => bin <= largest)).Distinct().Order()];
        if (sides.Length < 2 || sides[^1] > largest)
        {
            throw new InputException(largest < 2 * own
                ? $"The volume is {baseline.Region.Size}, too small to compare resolutions. It must be {2 * own * Smallest} voxels thick or more."
                : $"--bins needs two sizes or more, none above {largest}, which leaves {Smallest} voxels across {baseline.Region.Size}.");
        }
        var job = baseline.Job with { Whole = baseline.Job.Whole! with { Porosity = null } };
        double? porosity = job.TotalPorosity ?? (baseline.Porosity is > 0 and < 1 ? baseline.Porosity : null);
        var coarser = job with { Noise = null, FilterStrength = null, TotalPorosity = porosity, Whole = new(baseline.Region, null) };
        return [.. sides.Select(bin => bin == own ? job : coarser with { Bin = bin })];
    }

    protected override Conclusion Conclude(Baseline baseline, IReadOnlyList<UpscaleResult> runs)
    {
        Level[] levels = [.. runs.Select(Level.Of)];
        var (finest, coarsest) = (levels[0], levels[^1]);
        double Drift(Func<Level, Moduli> of) => (from level in levels
                                                 from modulus in Modulus.Both
                                                 select Math.Abs((modulus.Of(of(level)) / modulus.Of(of(finest))) - 1)).Max();
        var (plain, corrected) = (Drift(level => level.Plain), Drift(level => level.Corrected));
        string summary = $"From --bin {finest.Bin} to {coarsest.Bin}, the moduli of the segmented scan move by up to {Show.Percent(plain, 2)}, "
            + $"and those of --subvoxel by up to {Show.Percent(corrected, 2)}. At --bin {finest.Bin}, it takes K from "
            + $"{Show.Number(finest.SegmentedBulkModulusGpa)} to {Show.Number(finest.BulkModulusGpa)} GPa and G from "
            + $"{Show.Number(finest.SegmentedShearModulusGpa)} to {Show.Number(finest.ShearModulusGpa)} GPa.";
        return new Conclusion(summary,
            new { Drift = corrected, SegmentedDrift = plain, Resolutions = levels },
            [
                new("Bulk modulus K", Show.Number(finest.BulkModulusGpa), "GPa", $"segmented {Show.Number(finest.SegmentedBulkModulusGpa)}"),
                new("Shear modulus G", Show.Number(finest.ShearModulusGpa), "GPa", $"segmented {Show.Number(finest.SegmentedShearModulusGpa)}"),
                new("Drift, segmented", Show.Number(100 * plain, 2), "%", $"up to --bin {coarsest.Bin}"),
                new("Drift, corrected", Show.Number(100 * corrected, 2), "%", $"up to --bin {coarsest.Bin}"),
            ],
            [.. Charts(levels)]);
    }

    private static IEnumerable<Chart> Charts(Level[] levels)
    {
        double[] edges = [.. levels.Select(level => level.VoxelSizeUm ?? level.Bin)];
        var edge = new Axis(levels[0].VoxelSizeUm is null ? "Voxel size (voxels of the scan)" : "Voxel size (µm)") { Min = 0 };
        Chart Plot(string title, string label, Func<Level, double> plain, Func<Level, double> corrected) =>
            new($"{title} against resolution", title, edge, label,
            [
                Series.Line("Segmented", edges, levels.Select(plain)) with { Dotted = true, Ink = Ink.Grey },
                Series.Line("With --subvoxel", edges, levels.Select(corrected)) with { Dotted = true, Ink = Ink.Orange },
            ]);

        foreach (var modulus in Modulus.Both)
        {
            yield return Plot(modulus.Name, modulus.Label, level => modulus.Of(level.Plain), level => modulus.Of(level.Corrected)) with
            {
                Caption = "The rock's own modulus lies where both curves would meet, at a voxel size of zero.",
            };
        }
        yield return Plot("Porosity", "Porosity", level => level.SegmentedPorosity, level => level.Porosity);
    }

    private sealed record Level(
        int Bin, double? VoxelSizeUm, double Porosity, double BulkModulusGpa, double ShearModulusGpa,
        double SegmentedPorosity, double SegmentedBulkModulusGpa, double SegmentedShearModulusGpa)
    {
        internal Moduli Corrected => new(BulkModulusGpa, ShearModulusGpa);

        internal Moduli Plain => new(SegmentedBulkModulusGpa, SegmentedShearModulusGpa);

        public static Level Of(UpscaleResult run) => new(run.Job.Bin, run.VoxelSizeUm, run.Porosity, run.BulkModulusGpa, run.ShearModulusGpa,
            run.Segmented!.Porosity, run.Segmented.BulkModulusGpa, run.Segmented.ShearModulusGpa);
    }
}
