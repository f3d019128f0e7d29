using DigitalRock.Imaging;
using DigitalRock.Physics;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Benchmarks;

/// <summary>The errors of what the law replaces, on the rocks that judge it: a threshold, and labels with and without extrapolation.</summary>
internal static class LabelErrors
{
    public static void Print(KnownRock[] rocks)
    {
        var (work, plain) = (Work.Default, new HomogenizeOptions { Boundary = BoundaryCondition.Mixed });
        foreach (int bin in (int[])[2, 4])
        {
            var runs = rocks.SelectMany(rock =>
            {
                var materials = new LabelMaterials(Material.Parse(rock.Minerals[0]));
                var greys = new Scanner(bin).Scan(rock.Labels, seed: bin, work).Filter();
                var clean = new Scanner(bin, Noise: 0).Scan(rock.Labels, seed: 0, work).Filter(new() { Kind = FilterKind.None });
                var labels = clean.Segment(ThresholdRule.ForPorosity(rock.Porosity)).Labels.AsVolume().Filter().Segment();
                var extrapolated = Homogenize.Run(labels, materials, plain with { Subvoxel = true });
                (string Way, Homogenized Found)[] ways =
                [
                    ("greys by Otsu's threshold", Homogenize.Run(greys.Segment(ThresholdRule.ByOtsu()), materials, plain)),
                    ("labels at the true porosity", Homogenize.Run(labels, materials, plain)),
                    ("those with --subvoxel", extrapolated),
                ];
                return ways.Select(each => (each.Way, each.Found, rock.Truth));
            });
            foreach (var way in runs.GroupBy(run => run.Way))
            {
                double[] errors =
                    [.. way.Select(run => 100 * Modulus.Both.Max(m => Math.Abs((m.Of(run.Found.StiffnessGpa.Voigt) / m.Of(run.Truth)) - 1)))];
                int held = way.Count(
                    run => run.Found.ResolutionRange is var (bulk, shear) && Holds(bulk, run.Truth.BulkGpa) && Holds(shear, run.Truth.ShearGpa));
                Console.WriteLine(
                    $"{bin}x {way.Key,-29} {errors.Length,3} scans | {errors.Median(),4:0.0} / {errors.Max(),4:0.0}, {held,3} in range");
            }
        }
    }

    private static bool Holds(Interval range, double truth) => truth >= range.Low && truth <= range.High;
}
