namespace DigitalRock.Lab;

/// <summary>A lab table, and what the user says of it where it does not.</summary>
internal sealed record LabOptions(string Table)
{
    public string? Sheet { get; init; }

    /// <summary>The samples to use; all if empty.</summary>
    public IReadOnlyList<string> Sample { get; init; } = [];

    /// <summary>Each as <c>ROLE=HEADING</c>.</summary>
    public IReadOnlyList<string> Column { get; init; } = [];

    /// <summary>Each as <c>ROLE=UNIT</c>.</summary>
    public IReadOnlyList<string> Unit { get; init; } = [];

    public double? DensityGCm3 { get; init; }

    public double? Porosity { get; init; }

    public LabState? State { get; init; }

    public double? PorePressureMpa { get; init; }

    public double PorePressureCoefficient { get; init; } = 1;

    public bool LinearTerm { get; init; }

    public bool KeepOutliers { get; init; }

    public double? StiffAboveMpa { get; init; }

    public Material? Solid { get; init; }

    public Material? Fluid { get; init; }

    /// <summary>Whether velocities serve without a density, as they do for calibrating grain contacts.</summary>
    public bool VelocitiesSuffice { get; init; }
}
