using DigitalRock.Contacts;
using DigitalRock.Jobs;
using DigitalRock.Reports;

namespace DigitalRock.Workflows;

/// <summary>All the long work of a run. What is left is to saturate the rock, to compare it with the lab, and to write.</summary>
/// <param name="Facts">What the result says of its input.</param>
/// <param name="Summary">How the voxels were read.</param>
/// <param name="Views">What the report shows of them; null if there is to be none.</param>
/// <param name="Lab">The velocities that any contacts were calibrated on. A fluid can change them, through a density that the table lacks.</param>
/// <param name="Rock">The solved rock.</param>
/// <param name="Budget">Its errors, if they were asked for.</param>
internal sealed record SolvedScan(
    ScanFacts Facts, SegmentationSummary Summary, ScanViews? Views, DrySample Lab, Homogenized Rock, ErrorBudget? Budget)
{
    /// <summary>Whether it may depend on a key of this job. A key that is not named here is taken to matter.</summary>
    public static bool DependsOn(JobKey key, Job job) => key switch
    {
        { Name: "fluid" } => false,
        { About.Group: JobGroup.Lab } => job.Contacts?.StartsWith("fit", StringComparison.OrdinalIgnoreCase) == true || job.ContactsFrom is not null,
        { Name: "threshold_error" or "mineral_error" } => job.Uncertainty,
        _ => true,
    };
}

/// <summary>What runs take over from each other, where they agree in all that a solve depends on. They come one at a time.</summary>
internal sealed class Sharing
{
    /// <summary>Null unless other solves want the same scan.</summary>
    public ScanSharing? Scan { get; set; }

    /// <summary>That of the run before.</summary>
    public SolvedScan? Solved { get; set; }
}
