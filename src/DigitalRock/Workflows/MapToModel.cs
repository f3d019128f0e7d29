using System.Diagnostics;
using DigitalRock.Charts;
using DigitalRock.Export;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Modelling;
using DigitalRock.Pictures;
using DigitalRock.Reports;

namespace DigitalRock.Workflows;

/// <summary>The path to a model for a job whose volume holds K, and whose <see cref="Job.ShearMap"/> holds G.</summary>
internal static class MapToModel
{
    public static (ModelledScan Scan, ScanFacts Facts) Of(Settings settings, string shearPath, bool withViews, Work work)
    {
        var clock = Stopwatch.StartNew();
        using Scan bulk = settings.OpenScan(work), shear = Scan.Open(shearPath, settings.Scan, work);

        // A run is known by the digest of that one file.
        if (shear.Files.Count > 1 || !File.Exists(shearPath))
            throw new InputException($"--shear-map takes a single file, and {shearPath} is several. Join them: digitalrock convert IN shear.npy");
        if (shear.Size != bulk.Size)
            throw ModuliMap.OnOtherGrids(bulk.Size, shear.Size);
        bulk.RequireSolvable();
        shear.RequireSolvable();
        RunMemory.Require(settings, bulk.Crop, bulk.Type);
        FieldStage.Check(settings.Fields, bulk.Crop.Size.Count);

        var map = new ModuliMap(bulk.Read(work), shear.Read(work));
        var facts = ScanFacts.Of(bulk, work) with { Notes = [.. bulk.Notes.Union(shear.Notes)] };
        double load = clock.Elapsed.TotalSeconds;
        var model = map.ToModel(settings.Job.BulkDensity, work) with { Warnings = [.. bulk.Warnings.Union(shear.Warnings)] };
        var views = !withViews ? null : new ScanViews(Preview.Of(model.Mesh.Labels))
        {
            Moduli = (Preview.Of(Slab.Whole(map.Bulk)), Preview.Of(Slab.Whole(map.Shear))),
            CutAway = settings.Fields is null ? CutAway(model, work) : null,
        };
        return (new(new(model, null), new() { Content = VoxelContent.Labels }, views),
            facts with { Seconds = new() { Load = load, Segment = clock.Elapsed.TotalSeconds - load } });
    }

    private static Drawing CutAway(VoxelModel model, Work work)
    {
        var (mesh, largest) = (model.Mesh, model.Materials.Max(moduli => moduli.BulkGpa));
        return RockPicture.Of(mesh.Labels, new(label => mesh.Material(label) != default),
            (x, y, z) => (float)(mesh.Material(mesh.Labels[x, y, z]).BulkGpa / largest), "The rock", "The bulk modulus of its voxels.",
            new("K (GPa)", "0", Show.Number(largest / 2), Show.Number(largest)), work);
    }
}
