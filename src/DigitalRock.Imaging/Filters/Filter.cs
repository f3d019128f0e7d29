using System.Runtime.CompilerServices;

namespace DigitalRock.Imaging;

/// <summary>
/// A 3D filter. Kernels use only exactly rounded operations, in a fixed order for each voxel, so the digits depend neither
/// on the vector width nor on how the volume is cut into slabs.
/// </summary>
internal abstract record Filter
{
    /// <summary>How far away a voxel can still affect the result. A slab needs this many planes on either side.</summary>
    public abstract int Halo { get; }

    /// <summary>The widest reach of a single stage.</summary>
    protected virtual int Margin => Halo;

    /// <summary>Filters the slab's own planes, into floats.</summary>
    /// <param name="slab">The grey values.</param>
    /// <param name="standIn">What the neighbours of a NaN see in its place. It stays NaN itself.</param>
    /// <param name="work">The threads, progress and cancellation.</param>
    public Volume Apply(Slab slab, float standIn, Work work)
    {
        var result = new Volume(slab.Size, SampleType.F32) { VoxelSize = slab.Volume.VoxelSize };
        int done = 0;
        slab.Stream(Halo, Margin, standIn, work, greys =>
        {
            var filtered = Chain(greys);
            return (z, inStream) =>
            {
                float[] plane = filtered[inStream];
                for (int y = 0; y < slab.Size.Y; y++)
                {
                    var row = result.Plane<float>(z).Slice(y * slab.Size.X, slab.Size.X);
                    slab.Read(y, z, row);
                    CopyExceptOverNaN(greys.Layout.Row(plane, y), row);
                }
                work.Report("filter", (double)Interlocked.Increment(ref done) / slab.Size.Z);
            };
        });
        return result;
    }

    /// <summary>Builds this filter's stages on top of <paramref name="source"/>.</summary>
    protected abstract PlaneStream Chain(PlaneStream source);

    [MethodImpl(Hot.Loop)]
    private static void CopyExceptOverNaN(ReadOnlySpan<float> from, Span<float> to)
    {
        for (int x = 0; x < to.Length; x++)
            to[x] = float.IsNaN(to[x]) ? float.NaN : from[x];
    }
}
