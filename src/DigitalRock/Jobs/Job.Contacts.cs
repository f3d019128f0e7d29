using DigitalRock.Contacts;
using DigitalRock.Jobs;

namespace DigitalRock;

public sealed partial record Job
{
    /// <summary>
    /// The share of the grain's moduli that voxels on grain contacts get, such as <c>0.2</c>; or <c>fit</c>, to take it from the
    /// dry Vp in <see cref="Lab"/>; or <c>fit-both</c>, for a normal and a shear stiffness from Vp and Vs. Grains are welded if null.
    /// </summary>
    [JobKey(JobGroup.Contacts, "RATIO|fit|fit-both",
        "Give voxels on grain contacts this share of the grain's moduli; fit takes it from the dry Vp in --lab, "
        + "and fit-both takes a normal and a shear stiffness from Vp and Vs")]
    public string? Contacts { get; init; }

    /// <summary>The <c>contacts.json</c> of an earlier fit, whose contacts this scan gets.</summary>
    [JobKey(JobGroup.Contacts, "FILE", "Apply the contacts.json that an earlier --contacts fit or fit-both saved", IsPath = true)]
    public string? ContactsFrom { get; init; }

    /// <summary>
    /// The effective pressure in MPa for the moduli with calibrated contacts; the highest of the calibration if null.
    /// </summary>
    [JobKey(JobGroup.Contacts, "MPA",
        "The pressure for the moduli with calibrated contacts; the highest of the calibration if absent", Minimum = 0)]
    public double? AtPressure { get; init; }

    /// <summary>The principal effective stresses along x, y and z in MPa, as in <c>10,10,30</c>, in place of <see cref="AtPressure"/>.</summary>
    [JobKey(JobGroup.Contacts, "XX,YY,ZZ",
        "Principal stresses in MPa, compression positive: each calibrated contact gets the stiffness of the normal stress across it")]
    public string? Stress { get; init; }

    internal ContactOptions ToContactOptions() => ContactOptions.Parse(Contacts) with
    {
        From = ContactsFrom,
        AtPressureMpa = AtPressure,
        StressMpa = Stress is null ? null : ContactOptions.ParseStress(Stress),
    };
}
