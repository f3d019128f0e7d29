using System.Text.Json.Serialization;
using DigitalRock.Fem;
using DigitalRock.Jobs;

namespace DigitalRock;

/// <summary>
/// Everything that one run needs. Each property is a flag (<c>--voxel-size</c>), a key of a job file and a key of the job that a
/// result stores (<c>voxel_size</c>).
/// </summary>
[JsonConverter(typeof(JobConverter))]
public sealed partial record Job
{
    /// <summary>The scan: a file, or a folder of slices.</summary>
    [JobKey(JobGroup.None, "VOLUME", "The scan: a file, or a folder of slices", IsPath = true)]
    public string? Volume { get; init; }

    /// <summary>The material of every label that is not pore and has no <see cref="Phase"/>; quartz if null.</summary>
    [JobKey(JobGroup.Materials, "MATERIAL",
        "The mineral of every label but the pore's: calcite, K=37,G=44,rho=2.65 (GPa, g/cm3) or quartz=0.8,clay=0.2; quartz if absent")]
    public string? Solid { get; init; }

    /// <summary>
    /// Materials of single labels, each as <c>LABEL:MATERIAL</c>. Label 0 is the pore unless another is named so.
    /// </summary>
    [JobKey(JobGroup.Materials, "LABEL:MATERIAL",
        "The material of one label; repeatable. Label 0 is the pore unless another is named, as in 255:pore")]
    public IReadOnlyList<string> Phase { get; init; } = [];

    /// <summary>A fluid to fill the pores with after the dry solve, for <see cref="UpscaleResult.Saturated"/>.</summary>
    [JobKey(JobGroup.Materials, "MATERIAL",
        "Also give the saturated moduli, at low frequency: water, brine, oil, gas, co2 or K=2.2,G=0,rho=1")]
    public string? Fluid { get; init; }

    /// <summary>The boundary condition. If null it is mixed, or periodic where the scan's fabric is tilted.</summary>
    [JobKey(JobGroup.Solver, "",
        "The boundary condition: mixed is PMUBC (sliding faces), and fixed is KUBC, an upper bound; "
        + "if absent mixed, or periodic where the fabric is tilted")]
    public BoundaryCondition? Bc { get; init; }

    /// <summary>The relative error allowed in K, in G, and in each entry of the stiffness against the largest.</summary>
    [JobKey(JobGroup.Solver, "ERROR", "The relative error allowed in K, G and the stiffness")]
    public double Tol { get; init; } = 1e-3;

    /// <summary>The limit of iterations for each load case.</summary>
    [JobKey(JobGroup.Solver, "N", "The limit for each load case", Minimum = 1)]
    public int MaxIterations { get; init; } = 1000;

    /// <summary>The compute device: <c>auto</c>, <c>cpu</c>, <c>cuda[:N]</c> or <c>opencl[:N]</c>.</summary>
    [JobKey(JobGroup.Device, "auto|cpu|cuda[:N]|opencl[:N]", "The compute device; `digitalrock devices` lists them")]
    public string Device { get; init; } = "auto";

    /// <summary>How many threads work; one for each processor if null. The result does not depend on it.</summary>
    [JobKey(JobGroup.Threads, "N", "How many threads work; one for each processor if absent", Minimum = 1)]
    public int? Threads { get; init; }

    /// <summary>
    /// Whether the processes that <c>mpirun</c> or <c>srun</c> started share the scan, in slabs along z. Each must run
    /// the same job and gets the result; rank 0 alone reports progress and fills <see cref="Out"/>.
    /// </summary>
    [JobKey(JobGroup.Ranks, "", "Share one upscale among the processes of mpirun or srun; rank 0 alone prints and writes")]
    public bool Mpi { get; init; }

    /// <summary>The folder that receives <c>result.json</c> and the report; nothing is written if null.</summary>
    [JobKey(JobGroup.Output, "DIR", "The folder for the result and the report", IsPath = true)]
    public string? Out { get; init; }

    /// <summary>Whether a file that the same command did not write may be replaced. An input never is, and a result does not store this.</summary>
    [JobKey(JobGroup.Output, "", "Replace files that this command did not write; never an input")]
    public bool Overwrite { get; init; }

    /// <summary>The stored run that this job repeats, if it was read from a result.</summary>
    internal EarlierRun? Repeats { get; init; }

    /// <summary>Reads a TOML job file, or the job in a <c>result.json</c>.</summary>
    /// <exception cref="InputException">The file is missing or faulty, or describes a sweep.</exception>
    public static Job Load(string path) => JobFile.Read(path) is { Sweep.Count: 0 } file
        ? file.Job
        : throw new InputException(
            $"{path} has a [sweep] table, and so describes many runs. Run them with: digitalrock sweep {path}");

    internal Work ToWork(IProgress<ProgressReport>? progress, CancellationToken cancellation) =>
        new() { Threads = Threads ?? Work.Default.Threads, Progress = progress, Cancellation = cancellation };

    internal SolverOptions ToSolverOptions() => new() { Boundary = Bc ?? BoundaryCondition.Mixed, Tolerance = Tol, MaxIterations = MaxIterations };
}
