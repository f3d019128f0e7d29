using DigitalRock.Jobs;
using DigitalRock.Materials;
using DigitalRock.Resolution;

namespace DigitalRock.Workflows;

/// <summary>Gathers what the stages found into a result.</summary>
internal static class ResultBuilder
{
    public static UpscaleResult Of(Settings settings, ScanFacts facts, SegmentationSummary summary, Homogenized rock, FieldsResult? fields, Work work)
    {
        var (size, phases, solution, stiffness) = (rock.Model.Size, rock.Model.Composition, rock.Solution, rock.StiffnessGpa);
        var files = InputFiles.Of(settings.Job);
        var digests = files.Count == 0 ? null : files.ToDictionary(file => file.Key, file => InputFiles.Sha256(file.Value));
        return new UpscaleResult
        {
            Size = [size.X, size.Y, size.Z],
            VoxelSizeUm = rock.Model.Mesh.Labels.VoxelSize?.XUm,
            Porosity = phases.Porosity,
            DensityGCm3 = phases.DensityGCm3,
            StiffnessGpa = stiffness,
            Bounds = BoundsResult.Of(phases.Constituents),
            Mineral = phases.Mineral,
            Saturated = settings.Fluid is { } fluid ? rock.Saturated(fluid) : null,
            Poroelastic = rock.Poroelastic(settings.Fluid),
            Phases = phases.Phases,
            Sensitivity = settings.Job.Sensitivity ? rock.Sensitivity : null,
            Segmentation = summary,
            Fabric = rock.Solver.Fabric,
            Connectivity = rock.Connectivity,
            Converged = solution.Converged,
            EstimatedError = solution.EstimatedError,
            Iterations = solution.Iterations,
            ErrorHistories = solution.ErrorHistories,
            Seconds = facts.Seconds,
            Device = rock.Solver.Device.Name,
            Ranks = work.Ranks?.Count ?? 1,
            Segmented = rock.Segmented,
            Subvoxel = rock.Model.Correction,
            ResolutionRange = rock.ResolutionRange,
            Contacts = rock.Contacts,
            Fields = fields,
            Warnings =
            [
                .. rock.Warnings, .. fields?.Warnings ?? [], .. settings.Job.Repeats?.Changes(settings.Job, facts.Sha256, digests) ?? [],
                .. settings.IdleWarnings(summary, HasUnnamedSolid(settings, phases) ? [] : ["solid"]), .. Cluster.Warnings(settings, work),
            ],
            Notes = [.. facts.Notes, .. rock.Notes],
            Job = JobKey.WithFullPaths(Resolved(settings.Job, summary)) with { Bc = rock.Boundary, Repeats = null, Overwrite = false },
            InputSha256 = facts.Sha256,
            OtherInputsSha256 = digests,
        };
    }

    // A later version may have other defaults, so those that shaped the answer are written out.
    private static Job Resolved(Job job, SegmentationSummary summary) => job.ShearMap is not null ? job : job with
    {
        Solid = job.Solid ?? Minerals.Quartz.Name,
        Filter = job.Filter ?? (IsCorrectedByDefault(job, summary) ? null : summary.Filter),
        Threshold = job.Threshold
            ?? (IsCorrectedByDefault(job, summary) ? null : job.Classes is not null ? "otsu" : summary.Greys is not null ? "auto" : null),
    };

    // Naming a filter or a threshold would ask for another rock.
    private static bool IsCorrectedByDefault(Job job, SegmentationSummary summary) =>
        job.Corrects == Correcting.Greys && summary.Content == VoxelContent.Grey;

    // A stored job names quartz whether or not any label needs it, and a lab table has its own use for the solid.
    private static bool HasUnnamedSolid(Settings settings, PhaseTable phases) =>
        settings.Job.Solid == Minerals.Quartz.Name || settings.Lab is not null
        || phases.Phases.Any(phase => phase.ShearModulusGpa > 0 && !settings.Materials.NamedLabels.Contains(phase.Label));
}
