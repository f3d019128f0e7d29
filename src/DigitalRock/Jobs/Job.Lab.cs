using DigitalRock.Jobs;
using DigitalRock.Lab;

namespace DigitalRock;

public sealed partial record Job
{
    /// <summary>A table of velocities, moduli or strains against pressure: CSV, TSV, column text, Excel or MATLAB.</summary>
    [JobKey(JobGroup.Lab, "TABLE", "Velocities, moduli or strains against pressure, to compare with", IsPath = true)]
    public string? Lab { get; init; }

    /// <summary>The sheet of a workbook, or the variable of a MAT-file; the first with measurements under pressure if null.</summary>
    [JobKey(JobGroup.Lab, "NAME", "The sheet of a workbook, or the variable of a MAT-file; the first with measurements if absent")]
    public string? Sheet { get; init; }

    /// <summary>The samples of the table to use; all if empty.</summary>
    [JobKey(JobGroup.Lab, "NAME", "A sample of the table to use; repeatable, and all if absent")]
    public IReadOnlyList<string> Sample { get; init; } = [];

    /// <summary>Columns whose headings do not say what they hold, each as <c>ROLE=HEADING</c>.</summary>
    [JobKey(JobGroup.Lab, "ROLE=HEADING", "What a column holds, as in vp=V1 or confining_pressure=Pc; repeatable")]
    public IReadOnlyList<string> Column { get; init; } = [];

    /// <summary>Units that the table does not give, or gives wrongly, each as <c>ROLE=UNIT</c>.</summary>
    [JobKey(JobGroup.Lab, "ROLE=UNIT", "The unit of a column, as in pressure=psi or vp=m/s; repeatable")]
    public IReadOnlyList<string> Unit { get; init; } = [];

    /// <summary>The bulk density of the lab sample in g/cm³, in place of the table's.</summary>
    [JobKey(JobGroup.Lab, "G_CM3", "The bulk density of the lab sample, in place of the table's", Minimum = 0)]
    public double? LabDensity { get; init; }

    /// <summary>The porosity of the lab sample at zero pressure, as a fraction, in place of the table's.</summary>
    [JobKey(JobGroup.Lab, "FRACTION", "The porosity of the lab sample, in place of the table's", Minimum = 0)]
    public double? LabPorosity { get; init; }

    /// <summary>Whether the lab sample was dry or saturated, in place of what the table's notes and its column of states say.</summary>
    [JobKey(JobGroup.Lab, "", "The state of the lab sample, where the table leaves it in doubt")]
    public LabState? LabState { get; init; }

    /// <summary>The pore pressure in MPa throughout the lab's test, in place of the table's.</summary>
    [JobKey(JobGroup.Lab, "MPA", "The pore pressure of the lab's test, in place of the table's", Minimum = 0)]
    public double? LabPorePressure { get; init; }

    /// <summary>The coefficient n in: effective pressure = confining pressure − n × pore pressure.</summary>
    [JobKey(JobGroup.Lab, "N", "Effective pressure is confining pressure less N times pore pressure", Minimum = 0)]
    public double PorePressureCoefficient { get; init; } = 1;

    /// <summary>Whether Shapiro's model gets a term that is linear in pressure, for the shrinking of the stiff pores.</summary>
    [JobKey(JobGroup.Lab, "", "Add the linear stiff-porosity term to Shapiro's model")]
    public bool LinearTerm { get; init; }

    /// <summary>Whether outliers stay in the fits. They are flagged either way.</summary>
    [JobKey(JobGroup.Lab, "", "Fit the outliers too; they are flagged either way")]
    public bool KeepOutliers { get; init; }

    /// <summary>The pressure in MPa above which strain gives the stiff porosity's line; the top quarter of the range if null.</summary>
    [JobKey(JobGroup.Lab, "MPA", "Strain above this pressure gives the stiff porosity; the top quarter of the range if absent", Minimum = 0)]
    public double? StiffAbove { get; init; }

    internal LabOptions? ToLabOptions() => Lab is null ? null : new(Lab)
    {
        Sheet = Sheet,
        Sample = Sample,
        Column = Column,
        Unit = Unit,
        DensityGCm3 = LabDensity,
        Porosity = LabPorosity,
        State = LabState,
        PorePressureMpa = LabPorePressure,
        PorePressureCoefficient = PorePressureCoefficient,
        LinearTerm = LinearTerm,
        KeepOutliers = KeepOutliers,
        StiffAboveMpa = StiffAbove,
        Solid = Solid is null ? null : Material.Parse(Solid),
        Fluid = Fluid is null ? null : Material.Parse(Fluid),
        VelocitiesSuffice = Contacts is not null || ContactsFrom is not null,
    };
}
