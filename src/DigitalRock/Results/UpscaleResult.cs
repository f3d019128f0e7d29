using System.Text.Json.Serialization;
using DigitalRock.Anisotropy;
using DigitalRock.Fem;
using DigitalRock.Jobs;
using DigitalRock.Modelling;
using DigitalRock.Physics;
using static DigitalRock.ElasticValues;

namespace DigitalRock;

/// <summary>
/// The moduli of a scan, how far they can be trusted, and all that is needed to repeat the run: <c>result.json</c>.
/// </summary>
public sealed record UpscaleResult
{
    internal const string FileName = "result.json";

    /// <summary>The version of this layout.</summary>
    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; init; } = StoredFile.FormatVersion;

    /// <summary>The voxels along x, y and z, after any crop.</summary>
    public required IReadOnlyList<int> Size { get; init; }

    /// <summary>The edge of a voxel, if the scan or the job gives it. The moduli do not depend on it.</summary>
    public double? VoxelSizeUm { get; init; }

    /// <summary>The share of the volume that is dry pore or fluid.</summary>
    public double Porosity { get; init; }

    /// <summary>K, as the Voigt average of the stiffness.</summary>
    public double BulkModulusGpa => StiffnessGpa.Voigt.BulkGpa;

    /// <summary>G, as the Voigt average of the stiffness.</summary>
    public double ShearModulusGpa => StiffnessGpa.Voigt.ShearGpa;

    /// <summary>Where the scan's resolution leaves K and G, if they were corrected for it; else null.</summary>
    public ModuliRange? ResolutionRange { get; init; }

    /// <summary>Young's modulus, from K and G.</summary>
    public double YoungModulusGpa => StiffnessGpa.Voigt.YoungGpa;

    /// <summary>Poisson's ratio, from K and G; null without stiffness.</summary>
    public double? PoissonRatio => Known(StiffnessGpa.Voigt.PoissonRatio);

    /// <summary>The bulk density.</summary>
    public double DensityGCm3 { get; init; }

    /// <summary>The speed of compressional waves, from K and G; null without mass.</summary>
    public double? VpKmS => Known(StiffnessGpa.Voigt.VpKmS(DensityGCm3));

    /// <summary>The speed of shear waves, from G; null without mass.</summary>
    public double? VsKmS => Known(StiffnessGpa.Voigt.VsKmS(DensityGCm3));

    /// <summary>The whole tensor.</summary>
    public required Stiffness StiffnessGpa { get; init; }

    /// <summary>The Reuss average of the stiffness over all orientations.</summary>
    public Moduli Reuss => StiffnessGpa.Reuss;

    /// <summary>The mean of the Voigt and Reuss averages.</summary>
    public Moduli Hill => StiffnessGpa.Hill;

    /// <summary>How the stiffness and the velocities vary with direction; null without stiffness or mass.</summary>
    public AnisotropyResult? Anisotropy => AnisotropyResult.Of(StiffnessGpa, DensityGCm3);

    /// <summary>What any arrangement of the same phases could give.</summary>
    public required BoundsResult Bounds { get; init; }

    /// <summary>The moduli of the solid without its pores.</summary>
    public Moduli Mineral { get; init; }

    /// <summary>The rock with <see cref="Job.Fluid"/> in its pores; null if the job names none.</summary>
    public SaturatedResult? Saturated { get; init; }

    /// <summary>Biot's constants; null unless the rock has a solid and dry pores.</summary>
    public PoroelasticResult? Poroelastic { get; init; }

    /// <summary>The plain answer, where <see cref="Job.Subvoxel"/> has put the corrected one in its place; else null.</summary>
    public SegmentedResult? Segmented { get; init; }

    /// <summary>Each label in the volume.</summary>
    public IReadOnlyList<PhaseResult> Phases { get; init; } = [];

    /// <summary>How much each material matters to K and G; null unless <see cref="Job.Sensitivity"/> asked.</summary>
    public IReadOnlyList<PhaseSensitivity>? Sensitivity { get; init; }

    /// <summary>The grey values that part the labels; none if the scan came labelled.</summary>
    internal IReadOnlyList<double> Thresholds => Segmentation.Thresholds;

    /// <summary>How the scan became labels.</summary>
    public SegmentationSummary Segmentation { get; init; } = new();

    /// <summary>Whether the solver reached the tolerance. If not, the moduli must not be used.</summary>
    public bool Converged { get; init; }

    /// <summary>The solver's relative error that is left. It says nothing of the scan's resolution or segmentation.</summary>
    public double EstimatedError { get; init; }

    /// <summary>The iterations of each load case: six of strain, and with several minerals one of pore pressure.</summary>
    public IReadOnlyList<int> Iterations { get; init; } = [];

    /// <summary>The time that each stage took.</summary>
    public StageSeconds Seconds { get; init; } = new();

    /// <summary>The compute device, as <see cref="Job.Device"/> would name it.</summary>
    public string Device { get; init; } = "cpu";

    /// <summary>How many processes shared the solve.</summary>
    public int Ranks { get; init; } = 1;

    /// <summary>What may make the result wrong.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What was assumed for want of an option.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The error budget; null unless <see cref="Job.Uncertainty"/> asked for one and the solve converged.</summary>
    public ErrorBudget? Uncertainty { get; init; }

    /// <summary>The comparison with <see cref="Job.Lab"/>; null if the job names no table.</summary>
    [JsonPropertyOrder(1)]
    public LabResult? Lab { get; init; }

    /// <summary>The job, with full paths and the defaults that applied.</summary>
    [JsonPropertyOrder(2)]
    public required Job Job { get; init; }

    /// <summary>
    /// The SHA-256 of the scan's file, or of its files' digests in order. For a small crop of a huge scan it is that of the
    /// crop's voxels, marked <c>voxels-sha256:</c>.
    /// </summary>
    [JsonPropertyOrder(2)]
    public string InputSha256 { get; init; } = "";

    /// <summary>The SHA-256 of each other file that was read, by the name of its key; null without any.</summary>
    [JsonInclude]
    [JsonPropertyOrder(2)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IReadOnlyDictionary<string, string>? OtherInputsSha256 { get; init; }

    /// <summary>The version of DigitalRock that ran the job.</summary>
    [JsonPropertyOrder(2)]
    public string Version { get; init; } = Product.Version;

    /// <summary>Which solid carries a load, and which pores are connected.</summary>
    public Connectivity? Connectivity { get; init; }

    /// <summary>Whether the voxels are tilted against the axes; null in a result of version 1.</summary>
    [JsonInclude]
    internal Fabric? Fabric { get; init; }

    /// <summary>For each load case, the estimated error after each iteration.</summary>
    [JsonInclude]
    internal IReadOnlyList<IReadOnlyList<double>> ErrorHistories { get; init; } = [];

    /// <summary>How the moduli were corrected for the scan's resolution; null if they were not.</summary>
    [JsonInclude]
    internal Correction? Subvoxel { get; init; }

    /// <summary>The grain contacts that the moduli include; null for welded grains.</summary>
    public ContactsResult? Contacts { get; init; }

    /// <summary>What was written for <see cref="Job.Fields"/>.</summary>
    public FieldsResult? Fields { get; init; }

    internal string? ScanPath => Job.Volume;

    /// <summary>Whether each voxel's K and G were given, in place of a scan.</summary>
    internal bool IsFromModuli => Job.ShearMap is not null;

    internal SolverOptions Solver => Job.ToSolverOptions();

    /// <summary>The command line that makes this result again.</summary>
    internal string Command => JobCommand.Of("upscale", Job);

    /// <summary>The rock alone, for the lab comparison and the models.</summary>
    internal ComputedRock Rock => new(StiffnessGpa, Porosity, DensityGCm3, Mineral)
    {
        Converged = Converged,
        Unjacketed = (Poroelastic?.UnjacketedBulkModulusGpa ?? Mineral.BulkGpa, Poroelastic?.UnjacketedPoreModulusGpa ?? Mineral.BulkGpa),
        HasContacts = Contacts is not null,
        Fluid = Phases.FirstOrDefault(phase => phase is { HoldsFluid: true, Fraction: > 0 })?.Material,
    };

    /// <summary>Reads a <c>result.json</c>, or the one in a folder.</summary>
    /// <exception cref="InputException">The file is missing, is not a result, or comes from a newer version.</exception>
    public static UpscaleResult Load(string path) => StoredFile.Read<UpscaleResult>(PathIn(path), "a result of upscale");

    /// <summary>The text of <c>result.json</c>.</summary>
    public string ToJson() => Json.Serialize(this);

    internal static string PathIn(string path) => Directory.Exists(path) ? Path.Combine(path, FileName) : path;
}
