using System.Collections.Concurrent;

namespace DigitalRock.Imaging;

/// <summary>
/// The planes of a scan that one process answers for: <paramref name="First"/> to <paramref name="End"/> − 1 of
/// <paramref name="Volume"/>. The others are its halo, which filters read and statistics leave out. Statistics are integer
/// counts or extremes, so they merge exactly however the scan is cut.
/// </summary>
internal sealed record Slab(Volume Volume, int First, int End, IRanks? Ranks = null)
{
    public GridSize Size => Volume.Size with { Z = End - First };

    public static Slab Whole(Volume volume) => new(volume, 0, volume.Size.Z);

    /// <summary>The same share of the scan, now held without a halo by <paramref name="planes"/>.</summary>
    public Slab HeldBy(Volume planes) => new(planes, 0, planes.Size.Z, Ranks);

    public static Slab Of(LabelVolume labels) => new(labels.AsVolume(), 0, labels.Size.Z, labels.Ranks);

    /// <summary>Room for a label for each of its voxels.</summary>
    public LabelVolume NewLabels() => new(Size) { VoxelSize = Volume.VoxelSize, Ranks = Ranks };

    /// <summary>Where its planes begin in the whole scan, and how many that has. Every rank must ask.</summary>
    public (int First, int Depth) Place() => Ranks.Place(Size.Z);

    /// <summary>What all slabs have found, in order of z.</summary>
    public T[] Gather<T>(T[] own) where T : unmanaged => Ranks?.Gather<T>(own) ?? own;

    /// <summary>The same planes, with as many of their neighbours on either side as the scan has, up to <paramref name="halo"/>.</summary>
    public Slab WithHalo(int halo)
    {
        if (Ranks is null)
            return this;
        var (start, depth) = Place();
        int first = Math.Max(start - halo, 0), end = Math.Min(start + Size.Z + halo, depth);
        byte[][] planes = Ranks.Fetch([.. Volume.Planes.Take(First..End)], first, end);
        var held = new Volume(Size with { Z = end - first }, Volume.Type, planes) { VoxelSize = Volume.VoxelSize };
        return new Slab(held, start - first, start - first + Size.Z, Ranks);
    }

    /// <summary>Pulls the planes through a chain of streams on each thread.</summary>
    /// <param name="halo">How far away a voxel can still affect a visit.</param>
    /// <param name="margin">The widest reach of a single stream.</param>
    /// <param name="standIn">What a NaN is read as.</param>
    /// <param name="work">Threads and cancellation.</param>
    /// <param name="chain">
    /// Builds a thread's streams on the greys, and returns its visit, which gets a plane's z in the slab and in the streams.
    /// </param>
    public void Stream(int halo, int margin, float standIn, Work work, Func<PlaneStream, Action<int, int>> chain)
    {
        var held = WithHalo(halo);
        var layout = new PlaneLayout(held.Volume.Size, margin);

        // A chain keeps up to five planes for each of its halo. Together the chains stay within the size of a result, on any machine.
        (work with { Threads = Math.Clamp(Size.Z / ((5 * halo) + 1), 1, work.Threads) }).ForSlabs(Size.Z, (first, end) =>
        {
            var visit = chain(new PlaneStream(layout, (z, plane) =>
            {
                for (int y = 0; y < layout.Size.Y; y++)
                    GreyRows.Read(held.Volume, y, z, layout.Row(plane, y), standIn);
            }));
            for (int z = first; z < end; z++)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                visit(z, held.First + z);
            }
        });
    }

    /// <summary>A copy in floats, of which <paramref name="change"/> may alter each row, given its y and its z in the whole scan.</summary>
    /// <remarks>A slab that is such a copy already may be changed <paramref name="inPlace"/>.</remarks>
    public Slab Changed(Work work, Action<Span<float>, int, int> change, bool inPlace = false)
    {
        var (copy, start) = (inPlace ? Volume : new Volume(Size, SampleType.F32) { VoxelSize = Volume.VoxelSize }, Place().First);
        work.For(Size.Z, z =>
        {
            for (int y = 0; y < Size.Y; y++)
            {
                var row = copy.Plane<float>(z).Slice(y * Size.X, Size.X);
                if (!inPlace)
                    Read(y, z, row);
                change(row, y, start + z);
            }
        });
        return HeldBy(copy);
    }

    /// <summary>Reads a row as floats. z counts from the slab's first plane.</summary>
    public void Read(int y, int z, Span<float> row) => GreyRows.Read(Volume, y, First + z, row);

    /// <summary>Lets <paramref name="count"/> add each row, given its y, to an array of counts for the whole scan.</summary>
    public long[] Count(int length, Work work, Action<float[], int, long[]> count)
    {
        var parts = Fold(work, () => new long[length], count);
        long[] total = new long[length];
        foreach (long[] part in parts)
        {
            for (int i = 0; i < length; i++)
                total[i] += part[i];
        }
        Ranks?.Sum(total);
        return total;
    }

    /// <summary>Visits each row with its y and the state of its thread, and returns those states.</summary>
    public IReadOnlyList<T> Fold<T>(Work work, Func<T> start, Action<float[], int, T> visit)
    {
        var states = new ConcurrentQueue<T>();
        work.ForSlabs(Size.Z, (first, end) =>
        {
            var state = start();
            float[] row = new float[Size.X];
            for (int z = first; z < end; z++)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                for (int y = 0; y < Size.Y; y++)
                {
                    Read(y, z, row);
                    visit(row, y, state);
                }
            }
            states.Enqueue(state);
        });
        return [.. states];
    }
}
