using DigitalRock.Jobs;

namespace DigitalRock;

public sealed partial record Job
{
    /// <summary>
    /// Whether displacement, strain, stress and energy density are written to <c>fields.vti</c> in <see cref="Out"/>.
    /// </summary>
    [JobKey(JobGroup.Output, "", "Write displacement, strain, stress and energy density to fields.vti, for ParaView")]
    public bool Fields { get; init; }

    /// <summary>The mean strain under which the <see cref="Fields"/> are found.</summary>
    [JobKey(JobGroup.Output, "", "The mean strain for --fields")]
    public FieldLoad FieldLoad { get; init; } = FieldLoad.Zz;

    /// <summary>Any other mean strain, as in <c>0,0,-0.001,0,0.0005,0</c>: xx, yy, zz, yz, xz and xy, with engineering shears.</summary>
    [JobKey(JobGroup.Output, "XX,YY,ZZ,YZ,XZ,XY", "Any other mean strain for --fields, with engineering shears; tension is positive")]
    public string? FieldStrain { get; init; }

    /// <summary>
    /// Fields or a mesh that would be larger than this are refused, with their size, before any work is done on them.
    /// </summary>
    [JobKey(JobGroup.Output, "GB", "The largest file of fields or of a mesh that may be written", Minimum = 0)]
    public double MaxExportGb { get; init; } = 2;
}
