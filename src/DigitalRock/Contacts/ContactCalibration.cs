using DigitalRock.Fem;
using DigitalRock.Modelling;
using DigitalRock.Physics;

namespace DigitalRock.Contacts;

/// <summary>Shapiro's law for contacts: their softness is s(P) = stiff + soft·exp(−P/P_c).</summary>
internal sealed record ClosureLaw(double StiffSoftness, double SoftSoftness, double ClosingPressureMpa)
{
    public double At(double pressureMpa) => StiffSoftness + (SoftSoftness * Math.Exp(-pressureMpa / ClosingPressureMpa));

    /// <summary>
    /// The law by least squares; null if the points are too few, or do not bend as it does. The rock's compliance goes about as
    /// <paramref name="frame"/> + s, so residuals are taken relative to that sum, which weighs them as errors of velocity.
    /// </summary>
    public static ClosureLaw? Fit(IReadOnlyList<CalibrationPoint> points, double frame)
    {
        if (points.DistinctBy(point => point.PressureMpa).Count() < 4 || points.DistinctBy(point => point.Softness).Count() < 3)
            return null;
        double[] pressures = [.. points.Select(point => point.PressureMpa)];
        var fit = new DecayFit(pressures, [[.. points.Select(point => frame + point.Softness)]], terms: 1);
        double stiff = fit.Curves[0].Constant - frame;
        // No contact is stiffer than a weld.
        if (stiff < 0 && !fit.IsAtLimit)
            (fit, stiff) = (new DecayFit(pressures, [[.. points.Select(point => point.Softness)]], terms: 0, relative: false), 0);
        return fit is { IsAtLimit: false, Curves: [{ Amplitude: > 0 } decay] }
            ? new ClosureLaw(stiff, decay.Amplitude, decay.Length)
            : null;
    }
}

/// <summary>The softness that meets the lab at one pressure. It has another in shear if Vs was fitted too.</summary>
internal sealed record CalibrationPoint(double PressureMpa, double Softness, double? ShearSoftness = null)
{
    internal Softness Both => Contacts.Softness.Of(Softness, ShearSoftness);
}

/// <summary>What a fit found, in a form that another scan can use: <c>contacts.json</c>.</summary>
internal sealed record ContactCalibration
{
    public const string FileName = "contacts.json";

    public int FormatVersion { get; init; } = StoredFile.FormatVersion;

    public required string Sample { get; init; }

    /// <summary>With <see cref="GrainPWaveGpa"/>, it turns a softness into a compliance for each unit of area.</summary>
    public required double? VoxelSizeUm { get; init; }

    public required double GrainPWaveGpa { get; init; }

    /// <summary>The same for the points' softness in shear; null if they have none of their own.</summary>
    public double? GrainShearGpa { get; init; }

    /// <summary>Null with two stiffnesses, or where the table could not determine it; the points then stand alone.</summary>
    public required ClosureLaw? Law { get; init; }

    /// <summary>By rising pressure.</summary>
    public required IReadOnlyList<CalibrationPoint> Points { get; init; }

    /// <summary>How the rock that it was fitted on was corrected for resolution; null if that was its labels as they are.</summary>
    public SubvoxelMethod? Correction { get; init; }

    internal (double Lowest, double Highest) Pressures => (Points[0].PressureMpa, Points[^1].PressureMpa);

    internal bool HasTwoStiffnesses => GrainShearGpa is not null;

    internal Moduli Grain => new(GrainPWaveGpa - (4 * GrainShearGpa.GetValueOrDefault() / 3), GrainShearGpa.GetValueOrDefault());

    public static ContactCalibration Load(string path)
    {
        const string what = "a calibration of contacts";
        path = Directory.Exists(path) ? Path.Combine(path, FileName) : path;
        var saved = StoredFile.Read<ContactCalibration>(path, what);
        return saved is { GrainPWaveGpa: > 0, VoxelSizeUm: null or > 0, Points.Count: > 0 }
            && saved.Law is null or { StiffSoftness: >= 0, SoftSoftness: >= 0, ClosingPressureMpa: > 0 }
            && saved is { GrainShearGpa: null } or { GrainShearGpa: > 0, Law: null }
            && saved.Points.All(point => point is { PressureMpa: >= 0, Softness: >= 0 }
                && (saved.HasTwoStiffnesses ? point.ShearSoftness >= 0 : point.ShearSoftness is null))
            && saved.Points.Zip(saved.Points.Skip(1)).All(pair => pair.First.PressureMpa < pair.Second.PressureMpa)
            ? saved with { Correction = saved.Correction ?? CorrectionBeside(path, saved) }
            : throw new InputException($"{path} is not {what}: a value is missing or negative, or its pressures do not rise. "
                + "Make it again with --contacts fit.");
    }

    /// <summary>What a fit without a law starts from, so that it can refuse a pressure before it has begun.</summary>
    public static ContactCalibration Welded(IEnumerable<double> pressuresMpa) => new()
    {
        Sample = "",
        VoxelSizeUm = null,
        GrainPWaveGpa = 1,
        Law = null,
        Points = [.. pressuresMpa.Distinct().Order().Select(pressure => new CalibrationPoint(pressure, 0))],
    };

    /// <summary>Contacts make up what a model lacks of the lab's softness, and a corrected model lacks less.</summary>
    public void RequireSameKind(SubvoxelMethod? correction, string path)
    {
        static string Kind(SubvoxelMethod? method) =>
            method is null ? "labels as they are" : method == SubvoxelMethod.Extrapolation ? "extrapolated labels" : "corrected greys";
        if (correction != Correction)
        {
            throw new InputException(
                $"The contacts in {path} were fitted on {Kind(Correction)}, and this run solves {Kind(correction)}. " + Correction switch
                {
                    null => "Leave out --subvoxel",
                    SubvoxelMethod.Extrapolation => "Give labels and --subvoxel",
                    _ => "Give the greyscale scan without --threshold, --filter or --no-subvoxel",
                } + ", or fit them again on this kind of rock.");
        }
    }

    /// <summary>
    /// Some contact faces each principal stress. A law is not trusted beyond its points here, since it is steepest where a stress is least.
    /// </summary>
    public void RequireCovers(IReadOnlyList<double> stressMpa)
    {
        foreach (double stress in stressMpa.Where(stress => !Covers(stress)))
        {
            throw new InputException($"The contacts are calibrated at {DescribePressures()}, "
                + $"so their stiffness under {Show.Short(stress)} MPa is not known. "
                + "Keep each part of --stress within that, or calibrate on a table that reaches further.");
        }
    }

    /// <summary>Each contact as stiff as under a pressure that equals the normal stress across it.</summary>
    public VoxelMesh Under(IReadOnlyList<double> stressMpa, ContactMesh contacts) =>
        contacts.Stressed(stressMpa, normal => (SoftnessAt(normal).NormalRatio, SoftnessAt(normal).ShearRatio));

    public bool Covers(double pressureMpa) => pressureMpa >= Pressures.Lowest && pressureMpa <= Pressures.Highest;

    public Softness SoftnessAt(double pressureMpa)
    {
        if (Law is not null)
            return Softness.Of(Law.At(pressureMpa));
        if (!Covers(pressureMpa))
        {
            throw new InputException(
                $"The contacts have no law of closure, so they are known only at {DescribePressures()}, not at "
                + $"{Show.Short(pressureMpa)} MPa. Choose --at-pressure there, or let --contacts fit find a law from four pressures or more.");
        }
        var (low, high) =
            (Points.Last(point => point.PressureMpa <= pressureMpa), Points.First(point => point.PressureMpa >= pressureMpa));
        double share = low == high ? 0 : (pressureMpa - low.PressureMpa) / (high.PressureMpa - low.PressureMpa);
        return Softness.Of(double.Lerp(low.Both.Normal, high.Both.Normal, share), double.Lerp(low.Both.Shear, high.Both.Shear, share));
    }

    public string DescribePressures() =>
        (Points.Count > 1 ? $"{Show.Number(Pressures.Lowest)} to " : "") + $"{Show.Number(Pressures.Highest)} MPa";

    /// <summary>
    /// The same compliance for each unit of area, in other voxels and grains. Where a size is unknown, they are taken as equal.
    /// </summary>
    public ContactCalibration For(double? voxelSizeUm, Moduli grain)
    {
        double voxels = (VoxelSizeUm / voxelSizeUm) ?? 1, scale = voxels * grain.PWaveGpa / GrainPWaveGpa;
        double? shearScale = voxels * grain.ShearGpa / GrainShearGpa;
        return this with
        {
            VoxelSizeUm = voxelSizeUm,
            GrainPWaveGpa = grain.PWaveGpa,
            GrainShearGpa = HasTwoStiffnesses ? grain.ShearGpa : null,
            Law = Law is null
                ? null
                : Law with { StiffSoftness = scale * Law.StiffSoftness, SoftSoftness = scale * Law.SoftSoftness },
            Points = [.. Points.Select(point => point with { Softness = scale * point.Softness, ShearSoftness = shearScale * point.ShearSoftness })],
        };
    }

    // Version 1.1.0 stored the correction only in the result of the run that made the fit.
    private static SubvoxelMethod? CorrectionBeside(string path, ContactCalibration saved)
    {
        string result = Path.Combine(Path.GetDirectoryName(path) ?? "", "result.json");
        return File.Exists(result) && StoredFile.Read<FittedRun>(result, "a result") is { Contacts.Calibration: { } own } run
            && own.Points.SequenceEqual(saved.Points)
            ? run.Subvoxel?.Method
            : null;
    }

    private sealed record FittedRun(Correction? Subvoxel = null, FittedContacts? Contacts = null);

    private sealed record FittedContacts(ContactCalibration? Calibration = null);
}
