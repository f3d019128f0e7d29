using DigitalRock.Contacts;
using DigitalRock.Export;
using DigitalRock.Fem;
using DigitalRock.Hardware;
using DigitalRock.Imaging;
using DigitalRock.Lab;
using DigitalRock.Resolution;
using DigitalRock.Segmenting;
using DigitalRock.Uncertainty;
using static System.FormattableString;

namespace DigitalRock.Jobs;

/// <summary>
/// A job, parsed once into the options of each stage. Making one finds the mistakes that show without any input, so that nobody waits
/// for a scan to hear of them. Each value is judged on its own, so it also serves for a job that holds a single key.
/// </summary>
internal sealed class Settings
{
    public Settings(Job job)
    {
        // A job that was built in code has not been through the keys' own checks.
        foreach (var key in JobKey.All.Where(key => double.IsFinite(key.About.Minimum) && key.Value(job) is not null))
            key.Set(job, key.Texts(job));
        if (job.Tol is not (> 0 and < 1))
            throw new InputException(Invariant($"tol is a relative error between 0 and 1, not {job.Tol}. For 0.1%, write 1e-3."));

        Job = job;
        Scan = job.ToScanOptions();
        Filter = job.ToFilterOptions();
        Threshold = job.ToThresholdRule();
        Materials = new LabelMaterials(job.Solid, job.Phase);
        Fluid = job.Fluid is null ? null : Material.Parse(job.Fluid);
        Subvoxel = job.ToSubvoxelOptions();
        Contacts = job.ToContactOptions();
        Solver = job.ToSolverOptions() with
        {
            WithDerivatives = job.Sensitivity || Contacts.IsCalibrated || (job.Uncertainty && Subvoxel.When != Correcting.Never),
        };
        Device = DeviceRequest.Parse(job.Device).For(Solver, onRanks: job.Mpi, withFields: job.Fields);
        Lab = job.ToLabOptions();
        Budget = job.ToBudgetOptions() is var budget && job.Uncertainty ? budget : null;
        ExportLimit = new ExportLimit(job.MaxExportGb);
        var strain = job.FieldStrain is null ? FieldStrain.Of(job.FieldLoad) : FieldStrain.Parse(job.FieldStrain);
        Fields = job.Fields ? new FieldOptions(strain, job.Out, ExportLimit) : null;

        FilterChoice.Check(Filter);
        if (Fluid is { IsFluid: false })
            throw new InputException($"The fluid '{job.Fluid}' must have a positive K and G=0: brine, oil, gas or K=2.2,G=0,rho=1.");
    }

    /// <summary>What was parsed, for a result to store.</summary>
    public Job Job { get; }

    /// <summary>The command that the job was given to.</summary>
    public Usage Usage { get; init; } = Usage.OfUpscale;

    public string? ScanPath => Job.Volume;

    public ScanOptions Scan { get; }

    public FilterOptions Filter { get; }

    public ThresholdRule? Threshold { get; }

    public LabelMaterials Materials { get; }

    public Material? Fluid { get; }

    public SubvoxelOptions Subvoxel { get; }

    public ContactOptions Contacts { get; }

    public SolverOptions Solver { get; }

    public DeviceRequest Device { get; }

    public LabOptions? Lab { get; }

    /// <summary>Null unless an error budget is asked for.</summary>
    public BudgetOptions? Budget { get; }

    public ExportLimit ExportLimit { get; }

    /// <summary>Null unless fields are asked for.</summary>
    public FieldOptions? Fields { get; }

    public bool Mpi => Job.Mpi;

    public int? Threads => Job.Threads;

    public string? Out => Job.Out;

    /// <summary>The paths that are read, and so must never be written.</summary>
    public IEnumerable<string> Inputs => InputFiles.Of(Job).Values.Append(ScanPath).OfType<string>().Where(Path.Exists);

    /// <summary>A warning for the options that change nothing, with any keys that this run has no use for.</summary>
    public IEnumerable<string> IdleWarnings(SegmentationSummary? segmentation = null, params IEnumerable<string> unused) =>
        IdleOptions.In(Job, Usage, segmentation, unused);

    public Scan OpenScan(Work work) =>
        Imaging.Scan.Open(ScanPath ?? throw new InputException("The job names no scan. Add one, as in volume = \"scan.tif\"."), Scan, work);

    /// <summary>Refuses values that cannot go together in a solve.</summary>
    public void CheckTogether()
    {
        if (Job.ShearMap is not null && Job.KeysOfScans.FirstOrDefault() is { } key)
            throw new InputException($"With --shear-map the voxels' moduli are given, and solved as they are. Leave out {key.Flag}.");
        if (Fluid is not null && Materials.NamesFluid)
            throw new InputException("--fluid fills dry pores, but a phase is already a fluid. Keep one: --fluid gives the rock at low frequency.");
    }
}
