using DigitalRock.Hardware;
using DigitalRock.Jobs;
using DigitalRock.Materials;
using DigitalRock.Resolution;

namespace DigitalRock.Sweeps;

/// <summary>
/// Finds a run's result by what it holds, where the name of its folder cannot be worked out: another version made it, or an input is gone.
/// An input is known by its digest where there are two to compare, and otherwise by the end of its path.
/// </summary>
internal sealed class EarlierRuns(string folder, IReadOnlyList<RunPlan> plans)
{
    private readonly Dictionary<(string Key, string Planned, string Stored), bool> namesakes = [];

    // The newest first.
    private ILookup<string, (string Name, UpscaleResult Result)> Runs => field ??= (
        from run in Directory.Exists(folder) ? Directory.GetDirectories(folder, "run-*") : []
        let result = TryLoad(run)
        where result is not null
        orderby Version.TryParse(result.Version, out var version) ? version : null descending,
            File.GetLastWriteTimeUtc(UpscaleResult.PathIn(run)) descending
        select (Path.GetFileName(run), result)).ToLookup(run => Options(run.result.Job));

    public RunOutcome? Find(RunPlan plan) => Runs[Options(plan.Job)]
        .Where(run => (plan.Absent.Count > 0 || run.Result.Version != Product.Version) && Matches(plan, run.Result))
        .Select(run => RunOutcome.Of(plan, run.Result) with { Name = run.Name, Reused = true, Absent = plan.Absent })
        .FirstOrDefault();

    private static UpscaleResult? TryLoad(string run)
    {
        try
        {
            return UpscaleResult.Load(run);
        }
        catch (InputException)
        {
            return null;
        }
    }

    // A result writes out the defaults that applied, and the device that was chosen for it.
    private static string Options(Job job) => RunPlan.Describe(
        job with { Solid = job.Solid ?? Minerals.Quartz.Name, Threshold = job.Threshold is "otsu" or "auto" ? null : job.Threshold },
        key => !key.About.IsPath && key.Name is not ("filter" or "device" or "bc") && (key.Name != "subvoxel" || job.Subvoxel == true));

    private bool Matches(RunPlan plan, UpscaleResult stored)
    {
        var (asked, ran, labelled) = (plan.Job, stored.Job, stored.Segmentation.Content == VoxelContent.Labels);
        var filter = asked.Filter ?? (labelled || stored.Segmentation.Noise == 0 ? FilterKind.None : FilterKind.Diffusion);
        bool sameFilter = (ran.Filter ?? filter) == filter;

        // Before version 2, a job that named no threshold got Otsu's, and no correction.
        bool isOld = stored.Version.StartsWith("1.", StringComparison.Ordinal);
        string? usual = isOld || asked.Classes is not null ? "otsu" : asked.Corrects == Correcting.Greys ? null : "auto";
        bool sameThreshold = labelled ? asked.Threshold == ran.Threshold || asked.Classes is not null
            : (asked.Threshold ?? usual) == (ran.Threshold ?? (ran.Classes is null ? null : "otsu")) && (isOld || asked.Corrects == ran.Corrects);
        bool sameDevice = asked.Device == Devices.Auto || ran.Device.StartsWith(asked.Device, StringComparison.OrdinalIgnoreCase);
        bool sameBoundary = (asked.Bc ?? stored.Fabric?.Boundary ?? BoundaryCondition.Mixed) == stored.Solver.Boundary;
        return sameFilter && sameThreshold && sameDevice && sameBoundary
            && JobKey.All.Where(key => key.About.IsPath && key.Name != "out").All(key => SameInput(key, plan, stored));
    }

    private bool SameInput(JobKey key, RunPlan plan, UpscaleResult stored)
    {
        if ((key.Value(plan.Job), key.Value(stored.Job)) is not (string planned, string used))
            return key.Value(plan.Job) is null && key.Value(stored.Job) is null;
        string? digest = key.Name == "volume" ? stored.InputSha256 : stored.OtherInputsSha256?.GetValueOrDefault(key.Name);
        if (digest is not null && plan.Inputs.TryGetValue(key.Name, out var input))
            return digest == input.Sha256;
        if (!namesakes.TryGetValue((key.Name, planned, used), out bool same))
        {
            // Of a/scan.tif and b/scan.tif, a stored run belongs to the one that its own path ends more like.
            int shared = SharedEnd(planned, used);
            var rivals = plans.Select(other => key.Value(other.Job)).OfType<string>().Where(path => path != planned);
            var others = Runs.SelectMany(runs => runs).Select(run => key.Value(run.Result.Job)).OfType<string>();
            namesakes[(key.Name, planned, used)] = same = shared > 0
                && rivals.All(path => SharedEnd(path, used) < shared) && others.All(path => SharedEnd(planned, path) <= shared);
        }
        return same;
    }

    private static int SharedEnd(string one, string other)
    {
        static IEnumerable<string> Parts(string path) => path.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Reverse();
        return Parts(one).Zip(Parts(other)).TakeWhile(parts => parts.First == parts.Second).Count();
    }
}
