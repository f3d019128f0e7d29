using DigitalRock.Charts;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Pictures;

namespace DigitalRock.Export;

/// <summary>The fields to write: under which strain, into which folder, and how large their file may be.</summary>
internal sealed record FieldOptions(FieldStrain Strain, string? Folder, ExportLimit Limit)
{
    /// <summary>Whether a report will show them.</summary>
    public bool WithPictures { get; init; }
}

/// <summary>One more solve, for <c>--fields</c>.</summary>
internal static class FieldStage
{
    private const string FileName = "fields.vti";

    /// <summary>Beside what the solver keeps: three floats in a copy of the displacement, and three in a sum of parts.</summary>
    public static long BytesNeeded(FieldOptions? fields, long voxels) => fields is null ? 0 : (fields.Strain.Load is null ? 24 : 12) * voxels;

    public static void Check(FieldOptions? fields, long voxels)
    {
        if (fields is null)
            return;
        if (fields.Folder is null)
            throw new InputException($"--fields needs a folder for {FileName}. Add --out DIR.");
        fields.Limit.Require($"The fields of {Show.Count(voxels)} voxels", FieldWriter.BytesPerVoxel * voxels);
    }

    public static FieldsResult Write(FieldOptions fields, VoxelMesh mesh, LabelSet frame, SolverOptions options, IDevice device, Work work)
    {
        var (strain, load) = fields.Strain;
        var nodes = fields.Strain.Parts(options.Boundary)
            .Select(part => Homogenizer.Displace(mesh, part, options, device, work)).Aggregate((sum, part) => sum.Plus(part));
        var field = new VoxelField(mesh, nodes, strain);
        FieldWriter.Write(Path.Combine(fields.Folder!, FileName), field, work);
        return new FieldsResult
        {
            File = FileName,
            Load = load,
            MeanStrain = strain,
            MeanStressMpa = [.. nodes.MeanStressGpa.Select(gpa => 1000 * gpa)],
            Converged = nodes.Converged,
            Pictures = fields.WithPictures ? (EnergyPicture(field, frame, work), FieldSlice.Of(field, strain)) : null,
        };
    }

    // Energy gathers at contacts, and spans decades.
    private static Drawing EnergyPicture(VoxelField field, LabelSet frame, Work work) => RockPicture.Of(
        field.Mesh.Labels, frame, (x, y, z) => (MathF.Log10(field.EnergyConcentration(x, y, z)) + 1) / 2, "Where the rock stores its energy",
        "The strain energy under the load of the fields.", new("Energy density over its mean", "0.1", "0.3", "1", "3", "10"), work);
}
