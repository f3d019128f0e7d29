using DigitalRock.Charts;
using DigitalRock.Imaging;
using DigitalRock.Materials;
using DigitalRock.Physics;
using DigitalRock.Uncertainty;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Studies;

/// <summary>
/// Cuts a scan into parts, whose differing porosities trace a trend, and finds the pore shape that explains it.
/// </summary>
/// <param name="side">The edge of each cube in voxels; null for eight parts.</param>
internal sealed class SubvolumeStudy(int? side) : Study
{
    private const int MostCubes = 10_000;
    private const double Flattest = 0.01;

    private static readonly (double AspectRatio, Ink Ink)[] Curves =
        [(1, Ink.Grey), (0.5, Ink.Sky), (0.2, Ink.Green), (0.1, Ink.Purple)];

    public override string Name => "subvolumes";

    public override string Title => "Subvolumes";

    public override IEnumerable<string> Flags => side is null ? [] : [$"--side {side}"];

    /// <summary>
    /// The aspect ratio of oblate pores, among spherical grains, with which the self-consistent model comes nearest to the
    /// K and G of all the rocks; and the root mean square of what it misses by, relative to their mean moduli.
    /// </summary>
    public static (double AspectRatio, double Misfit) FitPores(IReadOnlyList<(Mixture Mixture, Moduli Moduli)> rocks)
    {
        double[] means = [.. Modulus.Both.Select(modulus => rocks.Average(rock => modulus.Of(rock.Moduli)))];
        return Minima.Positive(Flattest, 1, ratio => rocks.SelectMany(rock =>
        {
            var model = SelfConsistent.Mix(rock.Mixture.At(rock.Mixture.Share, ratio));
            return Modulus.Both.Zip(means, (modulus, mean) => (modulus.Of(model) - modulus.Of(rock.Moduli)) / mean);
        }).RootMeanSquare());
    }

    /// <summary>As many cubes of that side as fit, or without one the octants.</summary>
    public static Box[] PartsOf(Box region, int? side)
    {
        Box[] parts = side is { } edge ? [.. Parts.Cubes(region, edge).Take(MostCubes + 1)]
            : region.Size.ShortestSide() >= 2 ? Parts.Octants(region)
            : throw new InputException($"The volume is {region.Size}, too thin to cut into eight. A rock needs a 3D scan.");
        return parts.Length <= MostCubes ? parts
            : throw new InputException($"More than {MostCubes} cubes of {side} voxels fit in {region.Size}. Raise --side, or use --crop.");
    }

    protected override IReadOnlyList<Job> Plan(Baseline baseline) => PartsOf(baseline.Region, side) is { Length: >= 2 } parts
        ? [.. parts.Select(part => baseline.Job with { Crop = part.ToString() })]
        : throw new InputException(
            $"Fewer than two cubes of {side} voxels fit in {baseline.Region.Size}. Lower --side, or leave it out for eight parts.");

    protected override Conclusion Conclude(Baseline baseline, IReadOnlyList<UpscaleResult> runs)
    {
        var rocks = runs.Select(run => (Mixture: new Mixture(run.Phases), Moduli: run.StiffnessGpa.Voigt)).ToArray();
        var porous = rocks.Where((_, i) => runs[i].Porosity is > 0 and < 1).ToArray();
        (double AspectRatio, double Misfit)? fit = porous.Any(rock => rock.Moduli.ShearGpa > 0) ? FitPores(porous) : null;
        var (porosity, bulk, shear) = Scatter.Of(runs);

        string misfit = Show.Percent(fit?.Misfit, 2), ratio = Show.Number(fit?.AspectRatio, 2);
        string shape = fit?.AspectRatio switch
        {
            null => "No pore shape can be fitted: that needs pores in a solid that carries load.",
            > 0.999 => $"They are stiffer than the self-consistent model even with spherical pores; it misses by {misfit}.",
            < 1.001 * Flattest => $"No aspect ratio down to {Show.Short(Flattest)} fits them: the model misses by {misfit}.",
            _ => $"The self-consistent model fits them to {misfit} with oblate pores of aspect ratio {ratio}.",
        };
        string summary = $"Over {runs.Count} subvolumes the porosity runs from {porosity.Range(100)}%, "
            + $"K from {bulk.Range()} GPa and G from {shear.Range()} GPa. {shape}";
        // The curves run through the materials of the part that has the most of them.
        var mixture = new Mixture(runs.MaxBy(run => run.Phases.Count)!.Phases);
        return new Conclusion(summary,
            new { fit?.AspectRatio, fit?.Misfit, porosity, BulkModulusGpa = bulk, ShearModulusGpa = shear },
            [
                new("Mean K", Show.Number(bulk.Mean), "GPa", bulk.Range()),
                new("Mean G", Show.Number(shear.Mean), "GPa", shear.Range()),
                new("Mean porosity", Show.Fixed(100 * porosity.Mean, 1), "%", porosity.Range(100)),
                new("Pore aspect ratio", ratio, "", $"misfit {misfit}"),
            ],
            [.. Modulus.Both.Select(modulus => Trend(modulus, runs, mixture, fit?.AspectRatio))]);
    }

    private static Chart Trend(Modulus modulus, IReadOnlyList<UpscaleResult> runs, Mixture mixture, double? fitted)
    {
        double most = Math.Clamp(1.25 * runs.Max(run => run.Porosity), 0.01, 1);
        Series Model(string name, double ratio) =>
            Series.Curve(name, 0, most, share => modulus.Of(SelfConsistent.Mix(mixture.At(share, ratio))));
        double Upper(double share) => modulus.Of(Bounds.HashinShtrikmanUpper(mixture.At(share)));
        Series[] curves = fitted is not { } best ? [] :
        [
            Series.Curve("Hashin–Shtrikman upper bound", 0, most, Upper) with { Ink = Ink.Black },
            .. Curves.Select(curve =>
                Model($"α = {Show.Short(curve.AspectRatio)}", curve.AspectRatio) with { Ink = curve.Ink, Dashed = true }),
            Model($"α = {Show.Number(best, 2)}, fitted", best) with { Ink = Ink.Orange },
        ];
        var points = Series.Points("Subvolumes", runs.Select(run => run.Porosity),
            runs.Select(run => modulus.Of(run.StiffnessGpa.Voigt)));
        return new Chart($"{modulus.Symbol} against porosity", modulus.Name, new Axis("Porosity") { Min = 0, Max = most },
            new Axis(modulus.Label) { Min = 0 }, [.. curves, points])
        {
            Caption = "Curves of α are the self-consistent model with oblate pores of that aspect ratio. "
                + "It is an equivalent shape, not that of the real pores.",
        };
    }
}
