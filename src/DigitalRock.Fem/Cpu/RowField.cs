using System.Runtime.CompilerServices;

namespace DigitalRock.Fem;

/// <summary>Padded rows along x, one for each (y, z) of a level. Both indices may run <see cref="Reach"/> past their ends.</summary>
internal sealed unsafe class RowField<T> where T : unmanaged
{
    /// <summary>More than any sweep reads or prefetches beyond its tile.</summary>
    private const int Reach = 16;

    private readonly SlabPlanes slab;
    private readonly long planeLength;
    private readonly T* data;

    // Each plane's address and each row's offset in bytes, with the wrapping done once and for all.
    private readonly long* rows, planes;

    public RowField(Arena arena, GridAxis y, SlabPlanes slab, int rowLength)
    {
        (this.slab, planeLength) = (slab, (long)y.Nodes * rowLength);
        data = arena.Allocate<T>(slab.Count * planeLength);
        long* Table(IndexRange indices, Func<int, long> offset)
        {
            long* table = arena.Allocate<long>(indices.Length) - indices.First;
            for (int i = indices.First; i < indices.End; i++)
                table[i] = offset(i);
            return table;
        }
        rows = Table(new IndexRange(0, y.Nodes).Widened(Reach), row => (long)y.Wrap(row) * rowLength * sizeof(T));
        planes = Table(slab.Own.Widened(Reach), plane => (long)(data + (slab.Index(plane) * planeLength)));
    }

    public T* this[int y, int z]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (T*)(planes[z] + rows[y]);
    }

    /// <inheritdoc cref="SlabPlanes.Exchange"/>
    public void Exchange(int depth) => slab.Exchange(data, planeLength * sizeof(T), depth);
}
