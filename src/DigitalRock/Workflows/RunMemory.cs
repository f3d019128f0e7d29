using DigitalRock.Export;
using DigitalRock.Fem;
using DigitalRock.Hardware;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Resolution;
using DigitalRock.Segmenting;

namespace DigitalRock.Workflows;

/// <summary>The memory that one run takes in this process.</summary>
internal static class RunMemory
{
    /// <summary>The runtime, the code and the report.</summary>
    public const long BaseBytes = 100_000_000;

    /// <summary>
    /// The peak for a crop of this size, above <see cref="BaseBytes"/>. The greys are gone before the solve begins.
    /// </summary>
    public static long Bytes(Settings settings, GridSize crop, SampleType type, IDevice device)
    {
        var mesh = settings.Filter.Binned(crop);
        var precision = settings.Fields is null ? settings.Solver.FirstPrecisionOn(device, mesh) : settings.Solver.PrecisionOn(device);
        long solving = mesh.Count + Devices.HostBytes(settings.Device, device, mesh, precision);
        // A budget keeps the greys of each stage. The plain answer beside the corrected one takes a second set of labels.
        long budget = settings.Budget is not null ? mesh.Count * (Math.Max(type.Bytes(), sizeof(float)) + (3 * sizeof(float)) + 2) : 0;
        solving += settings.Subvoxel.When == Correcting.Always || settings.Budget is not null ? mesh.Count : 0;
        // Moduli that are grouped are kept, to bound the error of that.
        solving += settings.Job.ShearMap is null ? 0 : 2 * type.Bytes() * mesh.Count;
        // Contacts keep a second set of labels through the solve.
        if (!settings.Contacts.IsWelded)
            solving = Math.Max(solving + mesh.Count, Watershed.BytesNeeded(mesh));
        return Math.Max(Segmenter.BytesNeeded(crop, type), solving + budget + FieldStage.BytesNeeded(settings.Fields, mesh.Count));
    }

    /// <summary>Refuses a run that cannot fit, and names a crop that does.</summary>
    public static void Require(Settings settings, Box box, SampleType type)
    {
        var device = Devices.For(settings.Device, settings.Filter.Binned(box.Size));
        Devices.RequireRoom(settings.Device, device, box, settings.Filter.Binned);
        MemoryLimit.Require("Solving", box, size => BaseBytes + Bytes(settings, size, type, device));
    }
}
