using DigitalRock.Resolution;

namespace DigitalRock.Jobs;

/// <summary>The keys that a command reads.</summary>
internal sealed record Usage(string Command, IReadOnlyCollection<JobKey> Keys)
{
    public static Usage OfUpscale { get; } = new("upscale", JobKey.All);
}

/// <summary>Names the options that were given and change nothing. They are warned of and not refused, so that old scripts still run.</summary>
internal static class IdleOptions
{
    private static readonly Rule[] Rules =
    [
        new([.. JobKey.All.Where(key => key.About.Group == JobGroup.Lab).Select(key => key.Name)], "without --lab", job => job.Lab is null),
        new(["bulk_density"], "without --shear-map", job => job.ShearMap is null),
        new(["threshold_error", "mineral_error"], "without --uncertainty", job => !job.Uncertainty),
        new(["total_porosity", "pure_greys"], "on a scan that is solved as segmented", job =>
            job is { Corrects: Correcting.Never, Uncertainty: false }),
        new(["field_load", "field_strain", "max_export_gb"], "without --fields", job => !job.Fields) { Needs = "fields" },
        new(["field_load"], "once --field-strain is given", job => job.FieldStrain is not null),
        new(["filter_strength", "noise"], "with --filter none", job => job is { Filter: FilterKind.None, Whole: null }),
        new(["noise"], "on this filter once --filter-strength is given",
            job => job is { Filter: FilterKind.Gaussian or FilterKind.Median or FilterKind.Eps, FilterStrength: not null, Whole: null }),
    ];

    private static readonly Rule[] OnLabels =
    [
        new(["filter_strength", "noise", "threshold_error"], "on a volume that is already labelled", _ => true),
        new(["total_porosity", "pure_greys"], "on labels without --subvoxel or --uncertainty", job => job is { Subvoxel: null, Uncertainty: false }),
    ];

    private static readonly Rule[] OnUnsegmentedGreys = [new(["filter_strength", "noise"], "without --filter or --threshold", _ => true)];

    /// <param name="job">The options.</param>
    /// <param name="usage">The command that they were given to.</param>
    /// <param name="segmentation">How its scan became labels, once that is known.</param>
    /// <param name="unused">The keys that the command takes, and has no use for in this run.</param>
    public static IEnumerable<string> In(Job job, Usage usage, SegmentationSummary? segmentation, IEnumerable<string> unused)
    {
        var given = JobKey.All.Where(key => key.About.Group != JobGroup.None && key.IsSet(job)).ToList();
        Rule[] rules =
        [
            new([.. JobKey.All.Except(usage.Keys).Select(key => key.Name), .. unused], $"in this run of {usage.Command}", _ => true),
            .. Rules.Where(rule => rule.Needs is null || usage.Keys.Contains(JobKey.Named(rule.Needs))),
            .. segmentation switch { { Content: VoxelContent.Labels } => OnLabels, { Noise: null } => OnUnsegmentedGreys, _ => [] },
        ];
        foreach (var rule in rules.Where(rule => rule.Holds(job)))
        {
            var idle = given.FindAll(key => rule.Keys.Contains(key.Name));
            given.RemoveAll(idle.Contains);
            if (idle.Count > 0)
                yield return $"{string.Join(", ", idle.Select(key => key.Flag))} {(idle.Count == 1 ? "has" : "have")} no effect {rule.When}.";
        }
    }

    private sealed record Rule(string[] Keys, string When, Func<Job, bool> Holds)
    {
        /// <summary>A key without which a command has other uses for these.</summary>
        public string? Needs { get; init; }
    }
}
