using System.Buffers;

namespace DigitalRock.Imaging;

/// <summary>Puts together what the ranks hold of a scan, and hands planes from those that own them to those that want them.</summary>
internal static class RankPlanes
{
    /// <summary>Where this rank's <paramref name="planes"/> begin along z, and how many planes all ranks have.</summary>
    public static (int First, int Depth) Place(this IRanks? ranks, int planes) =>
        ranks?.Gather(planes) is { } all ? (all[..ranks.Rank].Sum(), all.Sum()) : (0, planes);

    /// <summary>Joins the ranks' slices, whose second axis is z, into slices through the whole scan.</summary>
    public static Volume Stack(this IRanks? ranks, Volume slices)
    {
        if (ranks is null)
            return slices;
        var whole = new Volume(slices.Size with { Y = ranks.Place(slices.Size.Y).Depth }, slices.Type);
        for (int slice = 0; slice < whole.Size.Z; slice++)
            ranks.Gather<byte>(slices.Plane<byte>(slice)).CopyTo(whole.Plane<byte>(slice));
        return whole;
    }

    /// <summary>
    /// Planes <paramref name="first"/> to <paramref name="end"/> − 1 of the whole volume, of which this process has
    /// <paramref name="own"/>. Those are not copied. Every rank must call it.
    /// </summary>
    public static unsafe byte[][] Fetch(this IRanks? ranks, IReadOnlyList<byte[]> own, int first, int end)
    {
        if (ranks is null)
            return [.. own.Take(first..end)];
        int start = ranks.Place(own.Count).First;
        var all = ranks.Gather((Start: start, Stop: start + own.Count, First: first, End: end));
        int Owner(int z) => Array.FindIndex(all, rank => z >= rank.Start && z < rank.Stop);
        byte[][] planes = [.. Enumerable.Range(first, end - first).Select(z => Owner(z) == ranks.Rank ? own[z - start] : new byte[own[0].Length])];

        List<MemoryHandle> pins = [];
        nint Pinned(byte[] plane)
        {
            pins.Add(plane.AsMemory().Pin());
            return (nint)pins[^1].Pointer;
        }
        List<(int, nint)> sends = [], receives = [];
        for (int rank = 0; rank < all.Length; rank++)
        {
            for (int z = all[rank].First; z < all[rank].End; z++)
            {
                if (rank != ranks.Rank && Owner(z) == ranks.Rank)
                    sends.Add((rank, Pinned(own[z - start])));
                if (rank == ranks.Rank && Owner(z) != rank)
                    receives.Add((Owner(z), Pinned(planes[z - first])));
            }
        }
        ranks.Exchange(sends, receives, own[0].Length);
        pins.ForEach(pin => pin.Dispose());
        return planes;
    }
}
