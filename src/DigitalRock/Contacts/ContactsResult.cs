using System.Text.Json.Serialization;
using DigitalRock.Contacts;
using DigitalRock.Fem;
using DigitalRock.Physics;

namespace DigitalRock;

/// <summary>The grain contacts of a run. With a calibration, what was fitted stands apart from what was predicted.</summary>
public sealed record ContactsResult
{
    /// <summary>The share of the grain's moduli that contact voxels have in the result's stiffness.</summary>
    public required double Ratio { get; init; }

    /// <summary>With two stiffnesses, their share of the grain's G; <see cref="Ratio"/> is then that of its K + 4G/3.</summary>
    public double? ShearRatio { get; init; }

    /// <summary>The effective pressure at which they have it; null without a calibration.</summary>
    public double? PressureMpa { get; init; }

    /// <summary>
    /// The principal stresses along x, y and z, if they were given. Each contact then has a stiffness of its own, and the single values
    /// here are those at their mean, <see cref="PressureMpa"/>.
    /// </summary>
    public IReadOnlyList<double>? StressMpa { get; init; }

    /// <summary>How many grains the watershed found.</summary>
    public required int Grains { get; init; }

    /// <summary>The share of all voxels that are contacts.</summary>
    public required double VoxelFraction { get; init; }

    /// <summary>
    /// The stress across a contact over the closing that it causes; null if it is welded or the voxel size unknown.
    /// </summary>
    public double? NormalStiffnessGpaPerUm { get; init; }

    /// <summary>The same along a contact.</summary>
    public double? ShearStiffnessGpaPerUm { get; init; }

    /// <summary>The shear stiffness over the normal one.</summary>
    public double? ShearToNormal { get; init; }

    /// <summary>The rock without contacts; null without a calibration, which is the only use of that solve.</summary>
    public Stiffness? WeldedStiffnessGpa { get; init; }

    /// <summary>For this scan's voxels and grains.</summary>
    [JsonInclude]
    internal ContactCalibration? Calibration { get; init; }

    /// <summary>The velocities that the calibration was fitted to in this run; none if it was a saved one.</summary>
    public IReadOnlyList<FittedPoint> Fitted { get; init; } = [];

    /// <summary>The moduli and velocities at each pressure that were not fitted.</summary>
    public IReadOnlyList<PredictedPoint> Predicted { get; init; } = [];

    [JsonInclude]
    internal IReadOnlyList<ContactSolve> Solves { get; init; } = [];

    internal IReadOnlyList<string> Warnings { get; init; } = [];

    internal IReadOnlyList<double>? UnequalStressMpa => StressMpa?.Min() < StressMpa?.Max() ? StressMpa : null;

    /// <summary>Another model of the same rock, with contacts of the same ratio, or under the same stress.</summary>
    internal VoxelModel PutInto(VoxelModel welded, Work work) => UnequalStressMpa is { } stress
        ? welded with { Mesh = Calibration!.Under(stress, new ContactMesh(welded.Mesh, work, oriented: true)) }
        : welded.WithContacts(Ratio, ShearRatio, work);

    /// <summary>Saves the calibration, if it was fitted in this run.</summary>
    internal void Save(string folder)
    {
        if (Fitted.Count > 0)
            Json.Write(Path.Combine(folder, ContactCalibration.FileName), Calibration!);
    }
}

/// <summary>From a model of welded grains to one with contacts.</summary>
public static class GrainContacts
{
    /// <summary>The same rock, in which the voxels where grains meet have this share of their grain's moduli, from 0.001 to 1.</summary>
    public static VoxelModel WithContacts(this VoxelModel welded, double ratio, Work? work = null)
    {
        using var culture = new InvariantCulture();
        if (welded.Ungrouped is not null)
            throw new InputException("Contacts need labels of their own, and these moduli leave none. Soften the contacts' voxels in the maps.");
        return welded.WithContacts(ContactOptions.Parse($"{ratio}").Ratio!.Value, null, work ?? Work.Default);
    }

    internal static VoxelModel WithContacts(this VoxelModel welded, double ratio, double? shearRatio, Work work) =>
        welded with { Mesh = new ContactMesh(welded.Mesh, work).Softened(ratio, shearRatio) };
}
