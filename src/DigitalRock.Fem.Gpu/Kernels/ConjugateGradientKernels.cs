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
        var cells = new CellColumn(fields, level, column.X, column.Y);
        MarchingStencil stencil = default;
        Vec inPlane = (-Group.IdxX * strain.AlongX) - (Group.IdxY * strain.AlongY);
        long cell = Fields.Pore;
        for (int z = column.First - 1, plane = level.Z.Wrap(z); z <= column.End; z++, plane = level.Z.Next(plane))
        {
            Lame material = fields.Materials[cell];
            cell = cells.PlaceOf(fields, plane);
            Vec force = stencil.Push(tile, inPlane - ((z - column.First) * strain.AlongZ), material);
            if (column.Owns(z - 1))
                fields.Load.Write(column.At(z - 1), force);
        }
    }

    /// <summary>q = Kz + βq, where z is the finest level's correction. Yields the <see cref="SumCount"/>.</summary>
    public static void UpdateDirection(Fields fields, GpuLevel level, VectorField q, float beta)
    {
        var tile = SharedTile.Allocate();
        var column = new NodeColumn(level);
        var cells = new CellColumn(fields, level, column.X, column.Y);
        MarchingStencil stencil = default;
        int plane = level.Z.Wrap(column.First - 1);
        Vec step = default, next = fields.Correction.Read(column.At(plane)), products = default, normal = default, shear = default;
        long cell = Fields.Pore;
        for (int z = column.First - 1; z <= column.End; z++)
        {
            // All loads come before the stencil's barriers, and are not needed until after them.
            Lame material = fields.Materials[cell];
            cell = cells.PlaceOf(fields, plane);
            plane = level.Z.Next(plane);
            Vec ahead = fields.Correction.Read(column.At(plane)), residual = default, old = default;
            long at = column.At(z - 1);
            if (column.Owns(z - 1))
            {
                residual = fields.Load.Read(at);
                old = q.Read(at);
            }

            Vec force = stencil.Push(tile, next, material);
            if (column.Owns(z - 1))
            {
                q.Write(at, force + (beta * old));
                products = new(Vec.Dot(step, residual, products.X), Vec.Dot(step, force, products.Y), Vec.Dot(step, old, products.Z));
                normal += stencil.Normal;
                shear += stencil.Shear;
            }
            step = next;
            next = ahead;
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
