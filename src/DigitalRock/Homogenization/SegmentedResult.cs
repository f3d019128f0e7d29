using System.Text.Json.Serialization;
using DigitalRock.Physics;

namespace DigitalRock;

/// <summary>The rock as its labels show it: what a run with <c>--no-subvoxel</c> gives.</summary>
public sealed class SegmentedResult
{
    /// <summary>The share of the volume that is dry pore or fluid.</summary>
    public double Porosity { get; init; }

    /// <summary>K, as the Voigt average of the stiffness.</summary>
    public double BulkModulusGpa => StiffnessGpa.Voigt.BulkGpa;

    /// <summary>G, as the Voigt average of the stiffness.</summary>
    public double ShearModulusGpa => StiffnessGpa.Voigt.ShearGpa;

    /// <summary>The bulk density.</summary>
    public double DensityGCm3 { get; init; }

    /// <summary>The speed of compressional waves; null without mass.</summary>
    public double? VpKmS => DensityGCm3 > 0 ? StiffnessGpa.Voigt.VpKmS(DensityGCm3) : null;

    /// <summary>The speed of shear waves; null without mass.</summary>
    public double? VsKmS => DensityGCm3 > 0 ? StiffnessGpa.Voigt.VsKmS(DensityGCm3) : null;

    /// <summary>The whole tensor.</summary>
    public required Stiffness StiffnessGpa { get; init; }

    [JsonInclude]
    internal IReadOnlyList<PhaseResult> Phases { get; init; } = [];

    internal static SegmentedResult Of(Homogenized plain) =>
        new() { Porosity = plain.Porosity, DensityGCm3 = plain.DensityGCm3, StiffnessGpa = plain.StiffnessGpa, Phases = plain.Model.Phases };
}
