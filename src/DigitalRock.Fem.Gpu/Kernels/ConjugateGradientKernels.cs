using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>The kernels of conjugate gradients, on the finest level.</summary>
internal static class ConjugateGradientKernels
{
    /// <summary>z·r, z·Kz, z·q and the six linear mode forces of z.</summary>
    public const int SumCount = 9;

    /// <summary>r = −K(ε·x). x counts from the group's corner, which K ignores and which keeps ε·x small.</summary>
    public static void Begin(Fields fields, GpuLevel level, MeanStrain strain)
    {
        var tile = SharedTile.Allocate();
        var column = new NodeColumn(level);
        MarchingStencil stencil = default;
        int below = 0;
        for (int z = column.First - 1; z <= column.End; z++)
        {
            Vec opposite = (-Group.IdxX * strain.AlongX) - (Group.IdxY * strain.AlongY) - ((z - column.First) * strain.AlongZ);
            Vec force = stencil.Push(tile, opposite, fields.Cell(level, column.X, column.Y, below));
            if (column.Owns(z - 1))
                fields.Load.Write(level.At(column.X, column.Y, below), force);
            below = level.Z.Wrap(z);
        }
    }

    /// <summary>q = Kz + βq, where z is the finest level's correction. Yields the <see cref="SumCount"/>.</summary>
    public static void UpdateDirection(Fields fields, GpuLevel level, VectorField q, float beta)
    {
        var tile = SharedTile.Allocate();
        var column = new NodeColumn(level);
        MarchingStencil stencil = default;
        Vec step = default, products = default, normal = default, shear = default;
        int below = 0;
        for (int z = column.First - 1; z <= column.End; z++)
        {
            // All loads come before the stencil's barriers, so that they are in flight together.
            int plane = level.Z.Wrap(z);
            long at = level.At(column.X, column.Y, below);
            Vec next = fields.Correction.Read(level.At(column.X, column.Y, plane)), residual = default, old = default;
            if (column.Owns(z - 1))
            {
                residual = fields.Load.Read(at);
                old = q.Read(at);
            }

            Vec force = stencil.Push(tile, next, fields.Cell(level, column.X, column.Y, below));
            if (column.Owns(z - 1))
            {
                q.Write(at, force + (beta * old));
                products += new Vec(Vec.Dot(step, residual), Vec.Dot(step, force), Vec.Dot(step, old));
                normal += stencil.Normal;
                shear += stencil.Shear;
            }
            step = next;
            below = plane;
        }
        tile.Write(0, 0, 0, products);
        tile.Write(3, 0, 0, normal);
        tile.Write(6, 0, 0, shear);
        tile.Sum(SumCount, fields.PartialSums, 0);
    }

    /// <summary>target = keep·target + factor·source, on the first nodes.</summary>
    public static void Combine(VectorField target, float keep, VectorField source, float factor, long nodes)
    {
        for (long n = Threads.Index; n < nodes; n += Threads.Count)
            target.Write(n, (keep * target.Read(n)) + (factor * source.Read(n)));
    }

    /// <summary>Group k adds up the k-th run of partial sums.</summary>
    public static void Total(ArrayView<float> partialSums, int length, ArrayView<float> totals)
    {
        var tile = SharedTile.Allocate();
        float sum = 0;
        for (int i = Threads.InGroup; i < length; i += Threads.PerGroup)
            sum += partialSums[(Threads.GroupIndex * length) + i];
        tile.Sum(sum, totals, 0);
    }
}
