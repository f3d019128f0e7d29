using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>
/// A group's shared memory: some sheets, each with a place for every thread and for the row after the last. Rows and sheets have a
/// fixed length, so a thread reaches any neighbour on any sheet at a constant distance from its own place.
/// </summary>
internal readonly struct SharedTile(ArrayView<float> values)
{
    private const int Sheets = 12, SheetLength = (Threads.Side * (Threads.Side + 1)) + 1;

    private readonly ArrayView<float> values = values, own = values.SubView(Place(0, Group.IdxX, Group.IdxY));

    public static SharedTile Allocate() => new(SharedMemory.Allocate<float>(Sheets * SheetLength));

    /// <summary>Reads three sheets at the thread that is (dx, dy) from this one.</summary>
    public Vec Read(int sheet, int dx, int dy) => Read(own, Place(sheet, dx, dy));

    /// <summary>Reads the first three sheets at the thread (x, y) of the group.</summary>
    public Vec ReadAt(int x, int y) => Read(values, Place(0, x, y));

    public void Write(int sheet, int dx, int dy, Vec value)
    {
        own[Place(sheet, dx, dy)] = value.X;
        own[Place(sheet + 1, dx, dy)] = value.Y;
        own[Place(sheet + 2, dx, dy)] = value.Z;
    }

    /// <summary>
    /// Adds up each of the first sheets over the group, by columns and then along the row, so always in the same order.
    /// Sum k goes to <c>sums[first + k·groups + group]</c>.
    /// </summary>
    public void Sum(int sheets, ArrayView<float> sums, int first)
    {
        Group.Barrier();
        for (int sheet = Group.IdxY; sheet < sheets; sheet += Group.DimY)
            values[Place(sheet, Group.IdxX, 0)] = Add(Place(sheet, Group.IdxX, 0), Threads.Side);
        Group.Barrier();
        if (Threads.InGroup < sheets)
            sums[first + (Threads.InGroup * Threads.GroupCount) + Threads.GroupIndex] = Add(Place(Threads.InGroup, 0, 0), 1);
    }

    /// <summary>Adds up one value from each thread.</summary>
    public void Sum(float value, ArrayView<float> sums, int first)
    {
        own[0] = value;
        Sum(1, sums, first);
    }

    private static int Place(int sheet, int x, int y) => (sheet * SheetLength) + (y * Threads.Side) + x;

    private static Vec Read(ArrayView<float> view, int at) => new(view[at], view[at + SheetLength], view[at + (2 * SheetLength)]);

    private float Add(int first, int step)
    {
        float sum = 0;
        for (int i = 0; i < Group.DimX; i++)
            sum += values[first + (i * step)];
        return sum;
    }
}
