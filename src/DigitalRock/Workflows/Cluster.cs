using DigitalRock.Fem;
using DigitalRock.Fem.Mpi;
using DigitalRock.Imaging;
using DigitalRock.Jobs;
using DigitalRock.Segmenting;

namespace DigitalRock.Workflows;

/// <summary>How the ranks of <c>--mpi</c> share a run. Without ranks, each step is that of a lone process.</summary>
internal static class Cluster
{
    // The halos of all multigrid levels together take the memory of about this many planes of the mesh.
    private const int SolverHalo = 10;

    // Slabs begin on even planes.
    private const int FewestPlanes = 2;

    /// <summary>Refuses what needs the whole volume in one process.</summary>
    public static void Check(Settings settings)
    {
        string? option = settings switch
        {
            { Mpi: false } => null,
            { Contacts.From: not null } => "--contacts-from",
            { Contacts.IsWelded: false } => "--contacts",
            { Fields: not null } => "--fields",
            { Budget: not null } => "--uncertainty",
            _ => settings.Device.NamesGpu ? $"--device {settings.Device}" : null,
        };
        if (option is not null)
            throw new InputException($"{option} works in one process only. Leave it out, or take a --crop without --mpi.");
    }

    /// <summary>This process's part in the job: its ranks, its share of the threads, and progress if it is the first.</summary>
    public static Work Join(Settings settings, Work work) => !settings.Mpi || MpiRanks.Join() is not { } ranks ? work : work with
    {
        Ranks = ranks,
        Threads = settings.Threads ?? ranks.Processors,
        Progress = ranks.Rank == 0 ? work.Progress : null,
    };

    /// <summary>Refuses a path that leads the ranks to different scans.</summary>
    public static void RequireOneScan(Scan scan, Work work)
    {
        if (Distinct([$"{scan.Crop.Size} {scan.Type.Name()}"], work) is [var one, var other, ..])
            throw new InputException($"{scan.Path} is {one} to one rank and {other} to another. Give all nodes the same file.");
    }

    /// <summary>Refuses a box that the ranks cannot share, or whose slabs overfill this node.</summary>
    public static void RequireRoom(Settings settings, Box box, SampleType type, Work work)
    {
        if (work.Ranks is not { } ranks)
        {
            RunMemory.Require(settings, box, type);
            return;
        }
        int depth = settings.Filter.Binned(box.Size).Z, most = Math.Max(depth / FewestPlanes, 1);
        if (ranks.Count > most)
        {
            throw new InputException($"{ranks.Count} ranks cannot share {depth} planes along z, since each needs {FewestPlanes}. "
                + $"Start at most {most}, and give each more --threads.");
        }

        int extra = settings.Filter.Bin * (FewestPlanes + Math.Max(2 * FilterChoice.Halo(settings.Filter), SolverHalo));
        long BytesOfRank(GridSize size) => RunMemory.BaseBytes
            + RunMemory.Bytes(settings, size with { Z = (size.Z / ranks.Count) + extra }, type, new CpuDevice());
        MemoryLimit.Require(
            $"With {ranks.OnNode} of {ranks.Count} ranks on one node, solving", box, size => ranks.OnNode * BytesOfRank(size));
    }

    /// <summary>Reads the planes that become this rank's share of the mesh.</summary>
    public static Slab ReadSlab(Settings settings, Scan scan, RockRegion region, Work work)
    {
        if (work.Ranks is not { } ranks)
            return Slab.Whole(region.Read(scan, work));
        var crop = region.Box;
        var share = SlabPlanes.Share(new GridAxis(settings.Filter.Binned(crop.Size).Z, Periodic: true), ranks.Rank, ranks.Count);

        // Planes that binning drops still count in the first histogram, so the last rank reads them.
        int first = crop.Z0 + (share.First * settings.Filter.Bin);
        int end = ranks.Rank == ranks.Count - 1 ? crop.Z1 : crop.Z0 + (share.End * settings.Filter.Bin);
        return Slab.Whole(scan.Read(crop with { Z0 = first, Z1 = end }, work)) with { Ranks = ranks };
    }

    /// <summary>The texts of all ranks, each once.</summary>
    public static IReadOnlyList<string> Distinct(IReadOnlyList<string> texts, Work work) => work.Ranks is not { } ranks ? texts
        : [.. new string(ranks.Gather<char>(string.Join('\0', texts) + '\0'))
            .Split('\0', StringSplitOptions.RemoveEmptyEntries).Distinct()];

    public static IEnumerable<string> Warnings(Settings settings, Work work) => settings.Mpi && work.Ranks is null
        ? ["--mpi found no launcher, so this process ran alone. Start it as in: mpirun -n 4 digitalrock upscale scan.tif --mpi"]
        : [];
}
