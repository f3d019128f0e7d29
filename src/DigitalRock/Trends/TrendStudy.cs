using DigitalRock.Charts;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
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

    // The page stays small enough to mail.
    private const int MostPictured = 4;

    // The share of the memory that may hold the scans' models for their runs. It comes out of what a sweep leaves free.
    private const double KeptShare = 0.05;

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
        var solved = planned.Zip(outcomes, (run, outcome) => (Part: Part(outcome, run.Share), outcome.Result))
            .DistinctBy(run => run.Part.Folder).ToArray();
        var findings = new TrendFindings(solved);
        var (trend, samples) = findings.Trend is null ? (null, []) : lab.AddTo(findings.Trend);

        SolvedPart[] unread = [.. from plan in plans where plan.Failure is not null select Unread(plan.Path, plan.Failure!)];
        string NameOf(string scan) => TrendReport.NameOf(scan, jobs);
        return new TrendResult
        {
            Summary = findings.Summary,
            Trend = trend,
            Runs = [.. solved.Select(run => run.Part), .. unread],
            Lab = samples,
            Warnings =
            [
                .. unread.Select(scan => $"{NameOf(scan.Scan)} is left out: {scan.Error}"),
                .. findings.Warnings(),
                .. plans.SelectMany(plan => plan.Idle).Distinct(),
                .. plans.SelectMany(plan => plan.Warnings.Select(warning => $"{NameOf(plan.Path)}: {warning}")).Distinct(),
                .. Study.Warnings(outcomes, [.. plans.SelectMany(plan => plan.Warnings)]),
                .. lab.Warnings,
            ],
            Notes = [.. findings.Notes.Union(lab.Notes)],
            Job = jobs[0],
            CutAways = [.. from plan in plans where plan.CutAway is not null select plan.CutAway! with { Title = NameOf(plan.Path) }],
            Jobs = [.. jobs.Select(job => job with { Out = null })],
        };
    }

    private PlannedScan Plan(Settings scan, Work work)
    {
        var job = JobKey.WithFullPaths(Study.Heeded(scan.Job, Study.Keys)) with { Fluid = null, Out = null, Threads = null };
        string path = job.Volume ?? throw new InputException("A job names no scan. Add one, as in volume = \"scan.tif\".");
        try
        {
            bool withPicture = scans[0].Out is not null && scans.Take(MostPictured).Contains(scan);
            var baseline = Baseline.Of(job, withPicture, work, bytesToKeep: (long)(KeptShare * MemoryLimit.Bytes / scans.Count));
            var parts = from box in SubvolumeStudy.PartsOf(baseline.Region, side)
                        where box != baseline.Region
                        select (baseline.Job with { Crop = box.ToString() }, (double)box.Size.Count / baseline.Region.Size.Count);
            return new(path)
            {
                Runs = [(baseline.JobOfWhole, 1), .. parts],
                Warnings = baseline.Warnings,
                Idle = [.. scan.IdleWarnings(baseline.Summary)],
                CutAway = baseline.CutAway,
            };
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return new(path) { Failure = failure };
        }
    }

    private static SolvedPart Part(RunOutcome outcome, double share)
    {
        var run = StudyRun.Of(outcome);
        return new(outcome.Job.Volume!, run.Crop, share)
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

    private sealed record PlannedScan(string Path)
    {
        /// <summary>The whole and its parts, each with its share of the voxels; none after a <see cref="Failure"/>.</summary>
        public (Job Job, double Share)[] Runs { get; init; } = [];

        public IReadOnlyList<string> Warnings { get; init; } = [];

        /// <summary>The warnings of options that went unused.</summary>
        public string[] Idle { get; init; } = [];

        public Drawing? CutAway { get; init; }

        public Exception? Failure { get; init; }
    }
}
