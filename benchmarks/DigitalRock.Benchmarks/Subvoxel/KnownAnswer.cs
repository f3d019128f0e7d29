using System.Globalization;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Physics;

namespace DigitalRock.Benchmarks;

/// <summary>
/// Takes a fine labelled volume for the rock, scans it two and four times coarser, and gives the errors of what is made of those scans.
/// </summary>
internal static class KnownAnswer
{
    private const double Noise = 0.05, Tolerance = 3e-3;

    /// <param name="folder">Keeps the scans, and each truth, which takes a solve of eight times the voxels.</param>
    /// <param name="rocks">Each as SCAN@CROP@MINERAL, with pore 0; a further @LOSS@SIGMA gives it microporous patches.</param>
    /// <param name="withBudgets">Whether to see if the resolution term, and the whole range, hold the truth.</param>
    /// <returns>Whether every answer from greys is within 5% at twice and 10% at four times coarser, and its porosity within 0.01.</returns>
    public static bool Holds(string folder, IEnumerable<string> rocks, bool withBudgets)
    {
        Directory.CreateDirectory(folder);
        Console.WriteLine("Errors of K / G in percent. The labels are thresholded at the true porosity, which only the coarser greys are given.");
        bool holds = true;
        foreach (string[] rock in rocks.Select(text => text.Split('@')))
        {
            var labels = Trial.Of(rock[0], Box.Parse(rock[1], GridSize.Cube(int.MaxValue))).Mesh.Labels;
            if (rock is [_, _, _, var loss, var sigma])
                labels = WithPatches(labels, double.Parse(loss, CultureInfo.InvariantCulture), double.Parse(sigma, CultureInfo.InvariantCulture));
            string name = string.Join('@', [Path.GetFileName(rock[0]), .. rock[1..]]);
            var truth = Truth(labels, Material.Parse(rock[2]).Moduli, Path.Combine(folder, $"{name.Replace(':', '-')}.txt"));
            double porosity = (double)labels.Counts()[0] / labels.Size.Count;
            Console.WriteLine($"{name}: K {truth.BulkGpa:0.00}, G {truth.ShearGpa:0.00} GPa, porosity {porosity:0.0000}");

            string path = Path.Combine(folder, "scan.nrrd");
            var job = new Job { Volume = path, Solid = rock[2], Tol = Tolerance, Uncertainty = withBudgets, MineralError = 0 };
            foreach (var (bin, limit) in new[] { (2, 0.05), (4, 0.1) })
            {
                VolumeWriter.Write(path, SimulatedScan.Of(labels, bin, Noise, seed: 1, Work.Default));
                var greys = Upscale.Run(job with { Subvoxel = true, TotalPorosity = bin > 2 ? porosity : null });
                var plain = withBudgets ? Upscale.Run(job) : null;

                var slab = Slab.Whole(SimulatedScan.Of(labels, bin, noise: 0, seed: 1, Work.Default));
                var thresholded = Thresholds.Apply(slab, [Thresholds.Matching(Histogram.Of(slab, Work.Default), porosity)], Work.Default);
                VolumeWriter.Write(path, thresholded);
                var extrapolated = Upscale.Run(job with { Subvoxel = true });

                Console.WriteLine($"  {bin} times coarser: default {Errors(greys.Segmented!.StiffnessGpa, truth)}{Budget(plain, truth)}"
                    + $"  greys {Errors(greys.StiffnessGpa, truth)}{Budget(greys, truth)} porosity {greys.Porosity - porosity,7:0.0000}"
                    + $"  labels {Errors(extrapolated.Segmented!.StiffnessGpa, truth)}"
                    + $"  extrapolated {Errors(extrapolated.StiffnessGpa, truth)}{Budget(extrapolated, truth)}"
                    + $"  wall area {Coarsening.WallArea(thresholded, LabelSet.NonZero, Work.Default):0.000}");
                holds &= Modulus.Both.All(m => Math.Abs(Error(m, greys.StiffnessGpa, truth)) <= limit) && Math.Abs(greys.Porosity - porosity) <= 0.01;
            }
        }
        return holds;
    }

    private static double Error(Modulus modulus, Stiffness found, Moduli truth) => (modulus.Of(found.Voigt) / modulus.Of(truth)) - 1;

    private static string Errors(Stiffness found, Moduli truth) =>
        string.Join(" /", Modulus.Both.Select(modulus => $"{100 * Error(modulus, found, truth),6:0.0}"));

    private static string Budget(UpscaleResult? result, Moduli truth)
    {
        if (result?.Uncertainty is not { } budget)
            return "";
        var (term, (bulk, shear)) = (budget.Terms.Single(each => each.Source == "resolution"), result.StiffnessGpa.Voigt);
        static bool In(Interval? range, double value) => range?.Low <= value && value <= range?.High;
        bool inTerm = In(term.BulkChangeGpa, truth.BulkGpa - bulk) && In(term.ShearChangeGpa, truth.ShearGpa - shear);
        bool inRange = In(budget.BulkModulusGpa, truth.BulkGpa) && In(budget.ShearModulusGpa, truth.ShearGpa);
        return $" (term {100 * term.BulkChangeGpa?.Low / bulk:0} to {100 * term.BulkChangeGpa?.High / bulk:0} {(inTerm ? "holds" : "MISSES")},"
            + $" range {(inRange ? "holds" : "MISSES")})";
    }

    // Halving the elements removes half of their error.
    private static Moduli Truth(LabelVolume labels, Moduli mineral, string cache)
    {
        if (!File.Exists(cache))
        {
            var options = new SolverOptions { Tolerance = Tolerance };
            Moduli Solve(LabelVolume voxels) =>
                Homogenizer.Solve(new VoxelMesh(voxels, [default, mineral]), options, new CpuDevice(), Work.Default).Stiffness.Voigt;
            var doubled = new GridSize(2 * labels.Size.X, 2 * labels.Size.Y, 2 * labels.Size.Z);
            var (plain, cut) = (Solve(labels), Solve(LabelVolume.From(doubled, (x, y, z) => labels[x / 2, y / 2, z / 2])));
            File.WriteAllLines(cache, Modulus.Both.Select(modulus => $"{(2 * modulus.Of(cut)) - modulus.Of(plain)}"));
        }
        double[] moduli = [.. File.ReadLines(cache).Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
        return new Moduli(moduli[0], moduli[1]);
    }

    // A third of the volume, in patches some 25 voxels wide, loses a share of its solid to pores that are smoothed noise.
    private static LabelVolume WithPatches(LabelVolume labels, double loss, double poreSigma)
    {
        LabelVolume Blobs(double sigma, double share, int seed)
        {
            var (white, random) = (new Volume(labels.Size, SampleType.U8), new Random(seed));
            foreach (byte[] plane in white.Planes)
                random.NextBytes(plane);
            var smooth = Slab.Whole(new GaussianFilter(sigma).Apply(Slab.Whole(white), 0, Work.Default));
            return Thresholds.Apply(smooth, [Thresholds.Matching(Histogram.Of(smooth, Work.Default), share)], Work.Default);
        }
        var (patches, pores) = (Blobs(sigma: 7, share: 1 / 3.0, seed: 1), Blobs(poreSigma, loss, seed: 2));
        return LabelVolume.From(labels.Size, (x, y, z) => labels[x, y, z] & (patches[x, y, z] | pores[x, y, z]));
    }
}
