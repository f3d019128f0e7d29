using System.Diagnostics;
using DigitalRock.Fem;
using DigitalRock.Imaging;
using DigitalRock.Workflows;

namespace DigitalRock.Benchmarks;

/// <summary>Finding the contacts of a scan, beside the solve of the same scan with welded grains, which is the quicker one.</summary>
internal static class ContactCost
{
    public static void Run(string scan)
    {
        var (work, device) = (Work.Default, new CpuDevice());
        var mesh = ScanToModel.Segmented(new(new Job { Volume = scan }), "Solving", size => device.BytesNeeded(size), work).Model.Mesh;

        // All that is allocated bounds the peak from above.
        long allocated = GC.GetTotalAllocatedBytes(precise: true);
        var clock = Stopwatch.StartNew();
        var contacts = new ContactMesh(mesh, work);
        double finding = clock.Elapsed.TotalSeconds, bytes = GC.GetTotalAllocatedBytes(precise: true) - allocated;
        MemoryLimit.Reclaim(mesh.Size);

        var welded = new Trial(mesh) { Options = new SolverOptions(), Threads = work.Threads };
        double solving = welded.Solve().Seconds, solverBytes = device.BytesNeeded(mesh.Size);

        Console.WriteLine($"{mesh.Size} voxels, {contacts.GrainCount} grains, {work.Threads} threads");
        Console.WriteLine($"contacts  {finding,6:0.00} s  {bytes / mesh.Size.Count,5:0.0} bytes a voxel");
        Console.WriteLine($"solve     {solving,6:0.00} s  {solverBytes / mesh.Size.Count,5:0.0} bytes a voxel");
        Console.WriteLine($"ratio     {finding / solving,6:0.00}    {bytes / solverBytes,5:0.00}");
    }
}
