namespace DigitalRock.Jobs;

/// <summary>The stages that a job's keys steer, in the order of the help. A command takes whole groups as its flags.</summary>
[Flags]
internal enum JobGroup
{
    None = 0,
    Scan = 1 << 0,
    Filter = 1 << 1,
    Segmentation = 1 << 2,
    Materials = 1 << 3,
    Subvoxel = 1 << 4,
    Contacts = 1 << 5,
    Solver = 1 << 6,
    Lab = 1 << 7,
    Device = 1 << 8,
    Threads = 1 << 9,
    Output = 1 << 10,
    Uncertainty = 1 << 11,
    Ranks = 1 << 12,
    Moduli = 1 << 13,

    /// <summary>All that leads from a file to labels.</summary>
    Labels = Scan | Filter | Segmentation | Threads,
    All = ~None,
}

/// <summary>
/// Makes a property of <see cref="Job"/> a flag and a key. Its type is string, bool, int, long, double or an enum, nullable or
/// not, or IReadOnlyList&lt;string&gt; for a flag that may be repeated.
/// </summary>
/// <param name="group">The stage that it steers.</param>
/// <param name="value">What stands for its value in the help; empty for a bool or an enum.</param>
/// <param name="help">One line of help. The default value is added to it.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class JobKeyAttribute(JobGroup group, string value, string help) : Attribute
{
    public JobGroup Group => group;

    public string Value => value;

    public string Help => help;

    /// <summary>A path in a job file is relative to that file.</summary>
    public bool IsPath { get; init; }

    /// <summary>The least value of a number.</summary>
    public double Minimum { get; init; } = double.NegativeInfinity;
}
