using DigitalRock.Fem;
using DigitalRock.Jobs;
using DigitalRock.Materials;
using DigitalRock.Physics;

namespace DigitalRock.Workflows;

/// <summary>Gathers what the stages found into a result.</summary>
internal static class ResultBuilder
{
    public static UpscaleResult Of(Settings settings, SegmentedScan scan, Homogenized rock, FieldsResult? fields)
    {
        var (mesh, phases, solution, _, device, subvoxel) = rock.Solved;
        var (size, stiffness, summary, facts) = (mesh.Size, rock.StiffnessGpa, scan.Labels.Summary, scan.Facts);
        var ranks = (device as CpuDevice)?.Ranks;
        var files = InputFiles.Of(settings.Job);
        var digests = files.Count == 0 ? null : files.ToDictionary(file => file.Key, file => InputFiles.Sha256(file.Value));
        return new UpscaleResult
        {
            Size = [size.X, size.Y, size.Z],
            VoxelSizeUm = mesh.Labels.VoxelSize?.XUm,
            Porosity = phases.Porosity,
            DensityGCm3 = phases.DensityGCm3,
            StiffnessGpa = stiffness,
            Bounds = BoundsResult.Of(phases.Constituents),
            Mineral = phases.Mineral,
            Saturated = settings.Fluid is { } fluid ? Saturate(stiffness, phases, fluid) : null,
            Phases = phases.Phases,
            Segmentation = summary,
            Connectivity = rock.Connectivity,
            Converged = solution.Converged,
            EstimatedError = solution.EstimatedError,
            Iterations = solution.Iterations,
            ErrorHistories = solution.ErrorHistories,
            Seconds = facts.Seconds with { Solve = rock.Seconds },
            Device = device.Name,
            Ranks = ranks?.Count ?? 1,
            Segmented = rock.Segmented,
            Subvoxel = subvoxel.Rock.Summary,
            Contacts = rock.Contacts,
            Fields = fields,
            Warnings =
            [
                .. rock.Warnings, .. fields?.Warnings ?? [], .. settings.Job.Repeats?.Changes(settings.Job, facts.Sha256, digests) ?? [],
                .. settings.IdleWarnings(summary, HasUnnamedSolid(settings, phases) ? [] : ["solid"]), .. Cluster.Warnings(settings, ranks),
            ],
            Notes = [.. facts.Notes, .. rock.Notes],
            Job = Resolved(settings.Job, summary),
            InputSha256 = facts.Sha256,
            OtherInputsSha256 = digests,
        };
    }

    // A later version may have other defaults, so those that shaped the answer are written out.
    private static Job Resolved(Job job, SegmentationSummary summary) => JobKey.WithFullPaths(job) with
    {
        Repeats = null,
        Overwrite = false,
        Solid = job.Solid ?? Minerals.Quartz.Name,
        Filter = job.Filter ?? summary.Filter,
        Threshold = job.Threshold ?? (summary.Thresholds.Count > 0 ? "otsu" : null),
    };

    private static SaturatedResult? Saturate(Stiffness dry, PhaseTable phases, Material fluid)
    {
        if (phases.Mineral == default)
            return null;
        var stiffness = BrownKorringa.SaturatedStiffness(dry, phases.Mineral.BulkGpa, fluid.Moduli.BulkGpa, phases.Porosity);
        return new SaturatedResult(fluid.Name, stiffness, phases.DensityGCm3 + (phases.Porosity * fluid.DensityGCm3));
    }

    // A stored job names quartz whether or not any label needs it, and a lab table has its own use for the solid.
    private static bool HasUnnamedSolid(Settings settings, PhaseTable phases) =>
        settings.Job.Solid == Minerals.Quartz.Name || settings.Lab is not null
        || phases.Phases.Any(phase => phase.ShearModulusGpa > 0 && !settings.Materials.NamedLabels.Contains(phase.Label));
}
