using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>A group's shared memory: some sheets, each with a place for every thread and for the row after the last.</summary>
internal readonly struct SharedTile(ArrayView<float> values)
{
    private const int Sheets = 12, SheetLength = (Threads.Side * (Threads.Side + 1)) + 1;

    private readonly ArrayView<float> values = values;

    public static SharedTile Allocate() => new(SharedMemory.Allocate<float>(Sheets * SheetLength));

    /// <summary>Reads three sheets at the thread that is (dx, dy) from this one.</summary>
    public Vec Read(int sheet, int dx, int dy) => ReadAt(Place(sheet, dx, dy));

    /// <summary>Reads three sheets at a place. Those of the first sheet are the numbers of the threads.</summary>
    public Vec ReadAt(int place) => new(values[place], values[place + SheetLength], values[place + (2 * SheetLength)]);

    public void Write(int sheet, int dx, int dy, Vec value)
    {
        int at = Place(sheet, dx, dy);
        values[at] = value.X;
        values[at + SheetLength] = value.Y;
        values[at + (2 * SheetLength)] = value.Z;
    }

    /// <summary>
    /// Adds up each of the first sheets over the group, by columns and then along the row, so always in the same order.
    /// Sum k goes to <c>sums[first + k·groups + group]</c>.
    /// </summary>
    public void Sum(int sheets, ArrayView<float> sums, int first)
    {
        Group.Barrier();
        for (int sheet = Group.IdxY; sheet < sheets; sheet += Group.DimY)
            values[(sheet * SheetLength) + Group.IdxX] = Add((sheet * SheetLength) + Group.IdxX, Group.DimX);
        Group.Barrier();
        if (Threads.InGroup < sheets)
            sums[first + (Threads.InGroup * Threads.GroupCount) + Threads.GroupIndex] = Add(Threads.InGroup * SheetLength, 1);
    }

    /// <summary>Adds up one value from each thread.</summary>
    public void Sum(float value, ArrayView<float> sums, int first)
    {
        values[Threads.InGroup] = value;
        Sum(1, sums, first);
    }

    private static int Place(int sheet, int dx, int dy) => (sheet * SheetLength) + Threads.InGroup + dx + (dy * Group.DimX);

    private float Add(int first, int step)
    {
        float sum = 0;
        for (int i = 0; i < Group.DimX; i++)
            sum += values[first + (i * step)];
        return sum;
    }
}
