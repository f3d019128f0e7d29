using DigitalRock.Jobs;

namespace DigitalRock;

public sealed partial record Job
{
    /// <summary>A volume of each voxel's G in GPa. With it, <see cref="Volume"/> is no scan, but holds each voxel's K.</summary>
    [JobKey(JobGroup.Moduli, "VOLUME", "Each voxel's G in GPa; the volume then holds each voxel's K, and a pore has K = G = 0", IsPath = true)]
    public string? ShearMap { get; init; }

    /// <summary>With <see cref="ShearMap"/>, the density of the whole in g/cm³; if null, solids have that of quartz.</summary>
    [JobKey(JobGroup.Moduli, "G_CM3", "With --shear-map, the density of the whole; if absent, solids have that of quartz", Minimum = 0)]
    public double? BulkDensity { get; init; }

    /// <summary>The keys that are set, and mean nothing for moduli given voxel by voxel. A lab table has its own use for the solid.</summary>
    internal IEnumerable<JobKey> KeysOfScans => JobKey.All.Where(key => key.IsSet(this) && key switch
    {
        { Name: "solid" } => Lab is null,
        { Name: "fluid" } => false,
        { Name: "subvoxel" } => Subvoxel == true,
        _ => key.About.Group is JobGroup.Filter or JobGroup.Segmentation or JobGroup.Materials or JobGroup.Subvoxel or JobGroup.Contacts
            or JobGroup.Uncertainty or JobGroup.Ranks,
    });
}
