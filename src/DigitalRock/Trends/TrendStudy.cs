using DigitalRock.Charts;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Physics;
using DigitalRock.Reports;
using DigitalRock.Studies;
using DigitalRock.Sweeps;
using DigitalRock.Tables;
using DigitalRock.Workflows;

namespace DigitalRock.Trends;

/// <summary>Solves several scans and their parts as one sweep, and fits K and G against porosity.</summary>
/// <param name="scans">The options of each scan. The first also gives the folder, and the fluid of the template.</param>
/// <param name="side">The edge of each part in voxels; null for eight parts.</param>
internal sealed class TrendStudy(IReadOnlyList<Settings> scans, int? side)
{
    public const JobGroup Keys = Study.Keys | JobGroup.Lab;

    // Scans whose solids differ by more are not one kind of rock, and one curve that misses by more does not describe them.
    private const double SameMineral = 0.05, PoorMisfit = 0.1;

    // The page stays small enough to mail.
    private const int MostPictured = 4;

    public PendingResult<TrendResult> Run(Work work) => PendingResult.Of(
        scans[0].Out, Outputs.Study, scans[0], _ => Compute(work), Write, [.. scans.SelectMany(scan => scan.Inputs)]);

    private TrendResult Compute(Work work)
    {
        // Refuse what cannot work, before anyone has waited.
        Job[] jobs = [.. scans.Select(scan => JobKey.WithFullPaths(Study.Heeded(scan.Job, Keys)))];
        if (scans.Any(scan => scan.Materials.NamesFluid))
            throw new InputException("A trend is of the dry rock, but a phase is a fluid. Make it pore, and give the fluid to `model trend`.");
        var lab = new TrendLab(jobs);

        PlannedScan[] plans = [.. scans.Select(scan => Plan(scan, work))];
        if (plans.All(plan => plan.Failure is not null))
            throw plans[0].Failure!;
        var planned = plans.SelectMany(plan => plan.Runs).ToArray();
        var outcomes = SweepRunner.Run([.. planned.Select(run => run.Job)], scans[0].Out, work);

        // A scan that is named twice counts once.
        var solved = planned.Zip(outcomes, (run, outcome) => (Part: Part(outcome, run.Weight), outcome.Result))
            .DistinctBy(run => run.Part.Folder).ToArray();
        var good = solved.Where(run => run.Part.Error is null).Select(run => (Point: run.Part.Point!.Value, Result: run.Result!)).ToArray();
        string? obstacle = TrendFit.Obstacle([.. good.Select(run => run.Point)]);
        var (trend, samples) = obstacle is null ? lab.AddTo(Fit(good)) : (null, []);

        SolvedPart[] unread = [.. from plan in plans where plan.Failure is not null select Unread(plan.Path, plan.Failure!)];
        string summary = trend is null ? $"There is no trend: {obstacle}. Add scans of other porosities, or cut smaller parts with --side."
            : Summary(trend, [.. solved.Select(run => run.Part).Where(part => part.Error is null)]);
        return new TrendResult
        {
            Summary = summary,
            Trend = trend,
            Runs = [.. solved.Select(run => run.Part), .. unread],
            Lab = samples,
            Warnings =
            [
                .. unread.Select(scan => $"{UpscaleReport.NameOf(scan.Scan)} is left out: {scan.Error}"),
                .. trend is null ? [summary] : AboutFit(trend, [.. good.Where(run => run.Point.Weight == 1).Select(run => run.Result)]),
                .. plans.SelectMany(plan => plan.Idle).Distinct(),
                .. plans.SelectMany(plan => plan.Warnings.Select(warning => $"{UpscaleReport.NameOf(plan.Path)}: {warning}")).Distinct(),
                .. Study.Warnings(outcomes, [.. plans.SelectMany(plan => plan.Warnings)]),
                .. lab.Warnings,
            ],
            Notes = [.. good.SelectMany(run => run.Result.Notes).Union(lab.Notes)],
            Job = jobs[0],
            CutAways = [.. from plan in plans where plan.CutAway is not null select plan.CutAway! with { Title = UpscaleReport.NameOf(plan.Path) }],
            Jobs = [.. jobs.Select(job => job with { Out = null })],
        };
    }

    private PlannedScan Plan(Settings scan, Work work)
    {
        var job = JobKey.WithFullPaths(Study.Heeded(scan.Job, Study.Keys)) with { Fluid = null, Out = null, Threads = null };
        string path = job.Volume ?? throw new InputException("A job names no scan. Add one, as in volume = \"scan.tif\".");
        try
        {
            var baseline = Baseline.Of(job, withPicture: scans[0].Out is not null && scans.Take(MostPictured).Contains(scan), work);
            Box[] boxes = [.. SubvolumeStudy.PartsOf(baseline.Region, side).Prepend(baseline.Region).Distinct()];
            return new(path, [.. boxes.Select(box => (baseline.Job with { Crop = box.ToString() }, (double)box.Size.Count / boxes[0].Size.Count))],
                baseline.Warnings, [.. scan.IdleWarnings(baseline.Summary)])
            { CutAway = baseline.CutAway };
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return new(path, [], [], [], failure);
        }
    }

    private static SolvedPart Part(RunOutcome outcome, double weight)
    {
        var run = StudyRun.Of(outcome);
        return new(outcome.Job.Volume!, run.Crop, weight)
        {
            Porosity = run.Porosity,
            BulkModulusGpa = run.BulkModulusGpa,
            ShearModulusGpa = run.ShearModulusGpa,
            Error = run.Error,
            Folder = run.Folder,
            Status = run.Status,
        };
    }

    private static SolvedPart Unread(string path, Exception failure) =>
        new(path, null, 1) { Error = failure.Message, Status = failure is InputException ? RunStatus.BadInput : RunStatus.Failed };

    private static PorosityTrend Fit((TrendPoint Point, UpscaleResult Result)[] runs)
    {
        // The solid is the mean of all that was solved.
        double OfSolid(Func<UpscaleResult, double> timesItsShare) =>
            runs.Sum(run => run.Point.Weight * timesItsShare(run.Result)) / runs.Sum(run => run.Point.Weight * (1 - run.Point.Porosity));
        var mineral = new Moduli(OfSolid(run => (1 - run.Porosity) * run.Mineral.BulkGpa), OfSolid(run => (1 - run.Porosity) * run.Mineral.ShearGpa));
        double[] bearing = [.. runs.Where(run => run.Point.Moduli.ShearGpa > 0).Select(run => run.Point.Porosity)];
        return new(TrendFit.Curves([.. runs.Select(run => run.Point)], mineral), mineral, OfSolid(run => run.DensityGCm3),
            bearing.Min(), bearing.Max());
    }

    private static string Summary(PorosityTrend trend, SolvedPart[] runs)
    {
        var (whole, best) = (runs.Count(run => run.Weight == 1), trend.Curves[0]);
        string Fits(TrendCurve curve) => $"the {curve.Shape.Title.ToLowerInvariant()} curve, to {Show.Percent(curve.Misfit, 2)}";
        return $"Over {whole} {(whole == 1 ? "scan" : "scans")} and {runs.Length - whole} parts the porosity runs from "
            + $"{Show.Number(100 * trend.MinPorosity)} to {Show.Percent(trend.MaxPorosity)}. "
            + $"K and G are fitted best by {Fits(best)}" + (trend.Curves.MinBy(curve => curve.Misfit) == best
                ? $", and next by {Fits(trend.Curves[1])}."
                : ". The power law's second parameter gains too little to be preferred.");
    }

    private static IEnumerable<string> AboutFit(PorosityTrend trend, UpscaleResult[] scans)
    {
        if (trend.Curves[0].Misfit > PoorMisfit)
        {
            yield return $"Even the best curve misses the runs by {Show.Percent(trend.Curves[0].Misfit, 2)}. "
                + "The scans may be of different kinds of rock, or the parts too small: raise --side.";
        }
        if (scans.DistinctBy(scan => scan.Subvoxel is null).Count() > 1)
        {
            yield return "Some scans are corrected for their resolution and the labelled ones are not, which leaves those stiffer. "
                + "--subvoxel puts them on one footing, as does --no-subvoxel.";
        }
        if (scans.Any(scan => Modulus.Both.Any(modulus => Math.Abs((modulus.Of(scan.Mineral) / modulus.Of(trend.Mineral)) - 1) > SameMineral)))
        {
            yield return $"The solids of the scans differ, and the trend takes their mean: K {Show.Number(trend.Mineral.BulkGpa)}, "
                + $"G {Show.Number(trend.Mineral.ShearGpa)} GPa. Make a trend for each kind of rock.";
        }
    }

    private string Write(TrendResult result, string folder)
    {
        Csv.Write(Path.Combine(folder, SweepTable.FileName),
            ["scan", "crop", "weight", "porosity", "bulk_modulus_gpa", "shear_modulus_gpa", "error", "folder"],
            result.Runs.Select(run => new object?[]
            {
                run.Scan, run.Crop, run.Weight, run.Porosity, run.BulkModulusGpa, run.ShearModulusGpa, run.Error, run.Folder,
            }));
        TrendReport.Write(folder, result, scans[0].Fluid, new SubvolumeStudy(side).Flags);
        Json.Write(Path.Combine(folder, Outputs.StudyName), result);
        return Path.Combine(folder, Page.FileName);
    }

    private sealed record PlannedScan(
        string Path, (Job Job, double Weight)[] Runs, IReadOnlyList<string> Warnings, string[] Idle, Exception? Failure = null)
    {
        public Drawing? CutAway { get; init; }
    }
}
