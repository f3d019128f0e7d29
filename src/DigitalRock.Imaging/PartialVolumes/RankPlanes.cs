using System.Buffers;

namespace DigitalRock.Imaging;

/// <summary>Hands planes from the ranks that own them to those that want them.</summary>
internal static class RankPlanes
{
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
