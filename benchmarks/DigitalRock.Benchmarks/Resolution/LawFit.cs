using System.Diagnostics;
using System.Numerics;
using DigitalRock.Imaging;
using DigitalRock.Resolution;
using MathNet.Numerics.Statistics;

namespace DigitalRock.Benchmarks;

/// <summary>
/// Fits the <see cref="BearingLaw"/> to whole rocks, by an extended Kalman filter: each load case of each simulated scan is one measurement
/// of the weights. The result does not depend on the number of threads.
/// </summary>
internal static class LawFit
{
    public const int UsualScans = 22_000;

    private const int Batch = 8, ScansBetweenReports = 1000;

    // How uncertain the weights are at first, and how much of that comes back at each step, so that the early steps are forgotten.
    private const float FirstVariance = 0.01f, Forgetting = 2e-6f;

    // The stated range holds this share of the scans that it is fitted on.
    private const double Held = 0.91;

    public static BearingLaw Run(KnownRock[] rocks, int scans, string path)
    {
        var (weights, clock, errors) = (FirstWeights(), Stopwatch.StartNew(), new List<double>());
        float[][] covariance = [.. weights.Select((_, i) => weights.Select((_, j) => i == j ? FirstVariance : 0).ToArray())];
        for (int done = 0; done < scans; done += Batch)
        {
            var (law, batch) = (new BearingLaw([.. weights], []), new (LawGradient[] Cases, double Doubt)[Batch]);
            Work.Default.For(Batch, i => batch[i] = Measure(law, rocks, done + i));
            double early = 1 + (30 * Math.Exp(-done / 200.0)), left = 1 - ((double)done / scans);
            foreach (var (gradient, doubt) in batch.SelectMany(scan => scan.Cases.Select(gradient => (gradient, scan.Doubt))))
            {
                // The weights have moved since this batch was solved.
                double error = gradient.Error + Dot(gradient.Slopes, weights) - Dot(gradient.Slopes, law.Weights);
                Update(weights, covariance, gradient.Slopes, error, early * doubt * doubt, (float)(Forgetting * Math.Pow(left, 3)));
                errors.Add(Math.Abs(gradient.Error));
            }
            if ((done + Batch) % ScansBetweenReports == 0)
            {
                Console.WriteLine($"{done + Batch} scans, {clock.Elapsed.TotalSeconds:0} s: "
                    + $"error {errors.Median():P2}, nine in ten under {errors.Quantile(0.9):P1}");
                errors.Clear();
            }
        }
        var fitted = new BearingLaw([.. weights.Select(weight => (float)Math.Round(weight, 5))], []);
        fitted = fitted with { Error = FitError(fitted, rocks, scans / 16) };
        File.WriteAllText(path, $"{{\n  \"error\": [{Numbers(fitted.Error)}],\n  \"weights\": [\n    "
            + string.Join(",\n    ", fitted.Weights.Select(weight => (double)weight).Chunk(12).Select(Numbers)) + "\n  ]\n}\n");
        using var written = File.OpenRead(path);
        return BearingLaw.Read(written);

        static string Numbers(IEnumerable<double> values) => string.Join(", ", values.Select(value => $"{value:0.#####}"));
    }

    // One path through the layers passes the voxel's own share of solid, and the rest begin small.
    private static float[] FirstWeights()
    {
        var random = new Random(0);
        return
        [
            .. from layer in Network.Layers.Zip(Network.Layers[1..])
               from unit in Enumerable.Range(0, layer.Second)
               from input in Enumerable.Range(-1, layer.First + 1)
               select (unit, input) == (0, 0) ? 1.6f : (float)(random.NextGaussian() * (unit == 0 ? 0.05 : 0.8) / Math.Sqrt(layer.First)),
        ];
    }

    private static (KnownScan? Scan, Scanner Scanner, Random Random) Draw(KnownRock[] rocks, int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        bool OneIn(double times) => random.NextDouble() * times < 1;
        int bin = OneIn(3) ? 2 : OneIn(2.6) ? 3 : 4;
        var scanner = new Scanner(
            bin, bin == 2 && OneIn(6) ? Between(1.1, 1.7) : Between(0.25, 1.1), OneIn(25) ? 0 : OneIn(8) ? Between(0.14, 0.3) : Between(0.01, 0.14))
        {
            MineralStep = Between(0.25, 0.7),
            Speckle = OneIn(2.5) ? 0 : Between(0.4, 1),
            Fringe = !OneIn(2.7) ? 0 : bin == 2 && OneIn(3) ? Between(1, 3.5) : Between(0.1, 1.2),
            FringeWidth = bin == 2 ? Between(1, 2.4) : Between(1, 1.6),
        };
        return (KnownScan.Of(rocks[random.Next(rocks.Length)], scanner, seed, phases => OneIn(phases.PoreSlope > 0 ? 2 : 10)), scanner, random);
    }

    // The dilatation and one shear, and how far off even the best law would be.
    private static (LawGradient[] Cases, double Doubt) Measure(BearingLaw law, KnownRock[] rocks, int seed)
    {
        if (Draw(rocks, seed) is not ({ } scan, var scanner, var random))
            return ([], 0);
        double coarseness = scanner.Bin * Math.Max(scanner.Blur, 0.55) * (1 + (4 * scanner.Noise)) * (1 + (5 * scan.Shares.PoreDoubt));
        // A rock that is far softer than its porosity explains owes that to cracks, many of which no scan shows.
        double cracked = Math.Max(scan.Softness / (5 * scan.Rock.Porosity), 1);
        double scale = scan.Rock.Name == "cavity" ? scan.Softness : (0.15 + Math.Min(scan.Softness, 0.8)) * cracked;
        return (LawGradient.Of(law, scan, [0, random.Next(1, 6)]), 0.012 * coarseness * scale);
    }

    private static void Update(float[] weights, float[][] covariance, float[] slopes, double error, double variance, float forgetting)
    {
        float[] gain = Array.ConvertAll(covariance, row => Dot(row, slopes));
        double spread = Math.Sqrt(Math.Max(Dot(gain, slopes), 0) + variance);
        gain = Array.ConvertAll(gain, each => (float)(each / spread));

        // A wild error is that of a scan which no law could read.
        AddTo(weights, (float)-Math.Clamp(error / spread, -2, 2), gain);
        for (int i = 0; i < gain.Length; i++)
        {
            AddTo(covariance[i], -gain[i], gain);
            covariance[i][i] += forgetting;
        }
    }

    // Quantile regression, by descent on fresh scans of the same rocks.
    private static double[] FitError(BearingLaw law, KnownRock[] rocks, int scans)
    {
        var found = new (double[] Terms, double LogError)?[scans];
        Work.Default.For(scans, i =>
        {
            if (Draw(rocks, 1_000_000 + i).Scan is not { Rock.Truth.ShearGpa: > 1 } scan)
                return;
            var model = scan.Shares.ToModel(law, KnownScan.OneThread);
            var error = new LikelyError([], scan.Shares, model.Composition.Mineral);
            var moduli = KnownScan.Solve(model);
            found[i] = (error.Terms(moduli), Math.Log(Math.Abs(scan.Error(moduli))));
        });
        var cases = found.OfType<(double[] Terms, double LogError)>().ToArray();
        double[] weights = new double[cases[0].Terms.Length];
        for (int step = 0; step < 10_000; step++)
        {
            double[] pulls =
                Array.ConvertAll(cases, each => each.LogError > each.Terms.Zip(weights, (term, weight) => term * weight).Sum() ? Held : Held - 1);
            for (int k = 0; k < weights.Length; k++)
                weights[k] += 0.5 * cases.Select((each, i) => pulls[i] * each.Terms[k]).Average();
        }
        return weights;
    }

    private static float Dot(float[] one, float[] other)
    {
        var (sum, whole) = (Vector<float>.Zero, one.Length - (one.Length % Vector<float>.Count));
        for (int i = 0; i < whole; i += Vector<float>.Count)
            sum += one.At(i) * other.At(i);
        float total = Vector.Sum(sum);
        for (int i = whole; i < one.Length; i++)
            total += one[i] * other[i];
        return total;
    }

    private static void AddTo(float[] target, float factor, float[] other)
    {
        int whole = target.Length - (target.Length % Vector<float>.Count);
        for (int i = 0; i < whole; i += Vector<float>.Count)
            (target.At(i) + (factor * other.At(i))).CopyTo(target, i);
        for (int i = whole; i < target.Length; i++)
            target[i] += factor * other[i];
    }
}
