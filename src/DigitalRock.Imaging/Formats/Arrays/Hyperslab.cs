namespace DigitalRock.Imaging;

/// <summary>A block of an array of any rank, slowest axis first. In memory its elements follow each other in that order.</summary>
internal sealed record Hyperslab(long[] Start, long[] Count)
{
    public long Elements => Count.Aggregate(1L, (product, side) => checked(product * side));

    public static Hyperslab Whole(long[] dims) => new(new long[dims.Length], dims);

    /// <summary>What lies in both blocks, or null.</summary>
    public Hyperslab? Overlap(Hyperslab other)
    {
        long[] start = new long[Start.Length], count = new long[Start.Length];
        for (int axis = 0; axis < start.Length; axis++)
        {
            start[axis] = Math.Max(Start[axis], other.Start[axis]);
            count[axis] = Math.Min(Start[axis] + Count[axis], other.Start[axis] + other.Count[axis]) - start[axis];
            if (count[axis] <= 0)
                return null;
        }
        return new Hyperslab(start, count);
    }

    /// <summary>The longest runs of elements that lie in both blocks, with the place of each in this block and in the other.</summary>
    public IEnumerable<(long From, long To, long Length)> Runs(Hyperslab other)
    {
        if (Overlap(other) is not { } both)
            yield break;
        int outer = Count.Length - 1;
        long length = both.Count[outer];
        for (; outer > 0 && both.Count[outer] == Count[outer] && both.Count[outer] == other.Count[outer]; outer--)
            length *= both.Count[outer - 1];
        long[] at = [.. both.Start];
        do
            yield return (IndexOf(at), other.IndexOf(at), length);
        while (both.Advance(at, outer));
    }

    /// <summary>Copies what this block and another have in common, from this one's bytes to the other's.</summary>
    public void CopyTo(ReadOnlySpan<byte> bytes, Hyperslab other, Span<byte> into, int width)
    {
        foreach (var (from, to, length) in Runs(other))
            bytes.Slice((int)from * width, (int)length * width).CopyTo(into[((int)to * width)..]);
    }

    /// <summary>Every position in the block, in order. The array is reused.</summary>
    public IEnumerable<long[]> Positions()
    {
        long[] at = [.. Start];
        do
            yield return at;
        while (Advance(at, at.Length));
    }

    /// <summary>The chunks of a shape that the block touches: the place of each in their grid, in an array that is reused, and its block.</summary>
    public IEnumerable<(long[] Place, Hyperslab Block)> Chunks(long[] shape)
    {
        long[] first = [.. Start.Zip(shape, (start, side) => start / side)];
        long[] count = [.. first.Select((start, axis) => ((Start[axis] + Count[axis] - 1) / shape[axis]) + 1 - start)];
        return new Hyperslab(first, count).Positions().Select(place =>
            (place, new Hyperslab([.. place.Zip(shape, (number, side) => number * side)], shape)));
    }

    /// <summary>How many of the block's elements come before a position.</summary>
    public long IndexOf(long[] position)
    {
        long index = 0;
        for (int axis = 0; axis < position.Length; axis++)
            index = (index * Count[axis]) + position[axis] - Start[axis];
        return index;
    }

    // Steps to the next position along the first so many axes, as an odometer does.
    private bool Advance(long[] at, int axes)
    {
        for (int axis = axes - 1; axis >= 0; at[axis] = Start[axis], axis--)
        {
            if (++at[axis] < Start[axis] + Count[axis])
                return true;
        }
        return false;
    }
}
