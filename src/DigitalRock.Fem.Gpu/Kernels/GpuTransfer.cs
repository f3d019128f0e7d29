namespace DigitalRock.Fem.Gpu;

/// <summary>Trilinear interpolation of the coarse correction along one column, and its transpose.</summary>
internal struct GpuTransfer
{
    private TransferEntry x, y;
    private int plane;
    private Vec lower, upper;

    /// <summary>Readies the interpolation for the column's first plane.</summary>
    public static GpuTransfer Start(Fields fields, CyclePass pass, NodeColumn column)
    {
        var transfer = new GpuTransfer { x = fields.Link(pass.Level.X, column.X), y = fields.Link(pass.Level.Y, column.Y), plane = -1 };
        transfer.upper = transfer.InPlane(fields, pass.Coarse, fields.Link(pass.Level.Z, pass.Level.Z.Wrap(column.First - 1)).Parent);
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
            upper = InPlane(fields, pass.Coarse, pass.Coarse.Z.Wrap(plane + 1));
        }
        return Vec.Blend(lower, upper, link.Share);
    }

    /// <summary>Each coarse node gathers the residuals between its neighbours, so no two threads add to one place.</summary>
    public static void Restrict(Fields fields, CyclePass pass)
    {
        GpuLevel fine = pass.Level, coarse = pass.Coarse;
        VectorField residual = pass.Is(PassKind.ToSpare) ? fields.Spare : fields.Correction;
        for (long n = Threads.Index; n < coarse.Nodes; n += Threads.Count)
        {
            coarse.Locate(n, out int i, out int j, out int k);
            TransferEntry alongX = fields.Link(coarse.X, i), alongY = fields.Link(coarse.Y, j), alongZ = fields.Link(coarse.Z, k);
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
            fields.Load.Write(coarse.Offset + n, sum);
        }
    }

    private static float Share(Fields fields, GpuAxis fine, TransferEntry coarse, int node)
    {
        float share = fields.Link(fine, fine.Wrap(node)).Share;
        return node < coarse.Under ? share : 1 - share;
    }

    private readonly Vec InPlane(Fields fields, GpuLevel coarse, int z) =>
        Vec.Blend(InRow(fields, coarse, y.Parent, z), InRow(fields, coarse, coarse.Y.Wrap(y.Parent + 1), z), y.Share);

    private readonly Vec InRow(Fields fields, GpuLevel coarse, int row, int z) => Vec.Blend(
        fields.Correction.Read(coarse.At(x.Parent, row, z)), fields.Correction.Read(coarse.At(coarse.X.Wrap(x.Parent + 1), row, z)), x.Share);
}
