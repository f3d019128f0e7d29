using ILGPU;
using Groups = ILGPU.Grid;

namespace DigitalRock.Fem.Gpu;

/// <summary>Trilinear interpolation of the coarse correction along one column, and its transpose.</summary>
internal struct GpuTransfer
{
    // The four coarse nodes about the column, as places in a plane.
    private int near, acrossX, acrossY, far;
    private float shareX, shareY;
    private int plane;
    private Vec lower, upper;

    /// <summary>Readies the interpolation for the column's first plane.</summary>
    public static GpuTransfer Start(Fields fields, CyclePass pass, NodeColumn column, int z)
    {
        TransferEntry x = fields.Link(pass.Level.X, column.X), y = fields.Link(pass.Level.Y, column.Y);
        int nextX = pass.Coarse.X.Next(x.Parent), row = y.Parent * pass.Coarse.X.Nodes, nextRow = pass.Coarse.Y.Next(y.Parent) * pass.Coarse.X.Nodes;
        var transfer = new GpuTransfer
        {
            near = row + x.Parent,
            acrossX = row + nextX,
            acrossY = nextRow + x.Parent,
            far = nextRow + nextX,
            shareX = x.Share,
            shareY = y.Share,
            plane = -1,
        };
        transfer.upper = transfer.InPlane(fields, pass.Coarse, fields.Link(pass.Level.Z, z).Parent);
        return transfer;
    }

    /// <summary>The coarse correction at the column's next plane. Each coarse plane is read once.</summary>
    public Vec Interpolate(Fields fields, CyclePass pass, int z)
    {
        TransferEntry link = fields.Link(pass.Level.Z, z);
        if (link.Parent != plane)
        {
            plane = link.Parent;
            lower = upper;
            upper = InPlane(fields, pass.Coarse, pass.Coarse.Z.Next(plane));
        }
        return Vec.Blend(lower, upper, link.Share);
    }

    /// <summary>Each coarse node gathers the residuals between its neighbours, so no two threads add to one place.</summary>
    public static void Restrict(Fields fields, CyclePass pass, VectorField residual)
    {
        GpuLevel fine = pass.Level, coarse = pass.Coarse;
        int i = (Groups.IdxX * Group.DimX) + Group.IdxX, j = (Groups.IdxY * Group.DimY) + Group.IdxY;
        for (int k = Groups.IdxZ; k < coarse.Z.Nodes & i < coarse.X.Nodes & j < coarse.Y.Nodes; k += Groups.DimZ)
        {
            TransferEntry x = fields.Link(coarse.X, i), y = fields.Link(coarse.Y, j), z = fields.Link(coarse.Z, k);
            fields.Load.Write(coarse.At(i, j, k), (x.IsRegular & y.IsRegular & z.IsRegular) != 0
                ? GatherRegular(residual, fine, fine.At(x.Under, y.Under, z.Under))
                : Gather(fields, residual, fine, x, y, z));
        }
    }

    private static Vec GatherRegular(VectorField residual, GpuLevel fine, long under) =>
        Tent(residual, fine, under) + (0.5f * (Tent(residual, fine, under - fine.Plane) + Tent(residual, fine, under + fine.Plane)));

    private static Vec Tent(VectorField residual, GpuLevel fine, long node) =>
        Tent(residual.From(node - 1)) + (0.5f * (Tent(residual.From(node - 1 - fine.X.Nodes)) + Tent(residual.From(node - 1 + fine.X.Nodes))));

    private static Vec Tent(VectorRun row) => row.Read(1) + (0.5f * (row.Read(0) + row.Read(2)));

    private static Vec Gather(Fields fields, VectorField residual, GpuLevel fine, TransferEntry alongX, TransferEntry alongY, TransferEntry alongZ)
    {
        Vec sum = default;
        for (int z = alongZ.Before + 1; z < alongZ.After; z++)
        {
            for (int y = alongY.Before + 1; y < alongY.After; y++)
            {
                long row = fine.At(0, fine.Y.Wrap(y), fine.Z.Wrap(z));
                float share = Share(fields, fine.Y, alongY, y) * Share(fields, fine.Z, alongZ, z);
                for (int x = alongX.Before + 1; x < alongX.After; x++)
                    sum += share * Share(fields, fine.X, alongX, x) * residual.Read(row + fine.X.Wrap(x));
            }
        }
        return sum;
    }

    private static float Share(Fields fields, GpuAxis fine, TransferEntry coarse, int node)
    {
        float share = fields.Link(fine, fine.Wrap(node)).Share;
        return node < coarse.Under ? share : 1 - share;
    }

    private readonly Vec InPlane(Fields fields, GpuLevel coarse, int z)
    {
        VectorRun x = fields.Correction.From(coarse.At(0, 0, z));
        return Vec.Blend(Vec.Blend(x.Read(near), x.Read(acrossX), shareX), Vec.Blend(x.Read(acrossY), x.Read(far), shareX), shareY);
    }
}
