using DigitalRock.Physics;

namespace DigitalRock.Lab;

/// <summary>One row of a lab table for one state of a sample, in our units. NaN stands for what the row lacks.</summary>
internal sealed record Reading(int Line, string Sample, string? Branch, bool IsSaturated, double PressureMpa, double Porosity)
{
    /// <summary>More than any rock has.</summary>
    public const double FastestKmS = 13, StiffestGpa = 500;

    public double VpKmS { get; init; } = double.NaN;

    public double VsKmS { get; init; } = double.NaN;

    /// <summary>The moduli that the table itself gives, in place of velocities.</summary>
    public Moduli GivenModuli { get; init; } = new(double.NaN, double.NaN);

    /// <summary>The relative errors that the table states: of Vp and Vs, or else of K and G.</summary>
    public (double First, double Second) RelativeErrors { get; init; } = (double.NaN, double.NaN);

    /// <summary>Those errors in K and G. They are taken as independent, and the density as exact.</summary>
    public Moduli ErrorsGpa => (Measured.Moduli, RelativeErrors) switch
    {
        var (moduli, (vp, vs)) when HasVelocity =>
            new(2 * double.Hypot(vp * moduli.PWaveGpa, vs * 4 * moduli.ShearGpa / 3), 2 * vs * moduli.ShearGpa),
        var (moduli, (bulk, shear)) => new(bulk * moduli.BulkGpa, shear * moduli.ShearGpa),
    };

    public double DensityGCm3 { get; init; } = double.NaN;

    public double GrainDensityGCm3 { get; init; } = double.NaN;

    /// <summary>Negative in compression.</summary>
    public double VolumetricStrain { get; init; } = double.NaN;

    /// <summary>The porosity at this pressure, if the table gives one that changes with it.</summary>
    public double MeasuredPorosity { get; init; } = double.NaN;

    /// <summary>Readings of one sample that have their pressures from different columns differ in this.</summary>
    public string Series { get; init; } = "";

    public bool HasVelocity => !double.IsNaN(VpKmS) || !double.IsNaN(VsKmS);

    public bool IsElastic => HasVelocity || !double.IsNaN(GivenModuli.BulkGpa) || !double.IsNaN(GivenModuli.ShearGpa);

    public bool IsMeasured => IsElastic || !double.IsNaN(VolumetricStrain) || !double.IsNaN(MeasuredPorosity);

    public ElasticValues Measured => !HasVelocity ? ElasticValues.Of(GivenModuli, DensityGCm3)
        : ElasticValues.Of(Moduli.FromVelocities(VpKmS, VsKmS, DensityGCm3), DensityGCm3) with
        {
            VpKmS = ElasticValues.Known(VpKmS),
            VsKmS = ElasticValues.Known(VsKmS),
        };
}

/// <summary>The readings of one sample in one state while the pressure moves one way.</summary>
internal sealed record Branch(string Name, Reading[] Readings)
{
    public Reading First => Readings[0];
}
