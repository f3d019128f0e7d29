using DigitalRock.Export;
using DigitalRock.Imaging;
using DigitalRock.Jobs;

namespace DigitalRock.Workflows;

/// <summary>The work of <c>mesh</c>: what was written, and what was assumed.</summary>
internal sealed record MeshRun(MeshResult Result, IReadOnlyList<string> Notes)
{
    public static MeshRun Of(Settings settings, string path, MeshExport export, Work work)
    {
        double? ratio = export.IsSurface ? null : settings.Contacts.GivenRatio;
        if (ratio is not null && !export.IsVoxels)
            throw new InputException("Contacts are one voxel thick, which only hexahedra can show. Use --elements hex, or drop --contacts.");
        using var output = OutputFolder.ForFile("mesh", path, settings.Inputs, settings.Job.Overwrite);

        var (rock, summary, notes) =
            ScanToModel.Segmented(settings, "Meshing", size => ratio is null ? 2 * size.Count : Watershed.BytesNeeded(size), work);
        var result = export.Write(
            output.StagedAs(path), settings.ExportLimit, (ratio is null ? rock : rock.WithContacts(ratio.Value, work)).Mesh, work);
        output.Commit();
        var idle = settings.IdleWarnings(summary, export.IsSurface ? ["fluid", "solid", "contacts"] : ["fluid"]);
        string[] fluid = rock.Composition.HasFluid ? ["Voxels of fluid are left out of the mesh, as pores are."] : [];
        return new(result with { Warnings = [.. idle, .. rock.Warnings, .. result.Warnings, .. fluid] },
            [.. notes, .. export.IsSurface ? [] : rock.Composition.Notes()]);
    }
}
