namespace DigitalRock.Fem.Gpu;

/// <summary>The kernels that build the levels from the labels, once for a mesh.</summary>
internal static class SetupKernels
{
    /// <summary>The materials of the coarse cells, as <see cref="LevelGrid"/> defines them.</summary>
    public static void Merge(Fields fields, GpuLevel fine, GpuLevel coarse)
    {
        for (long n = Threads.Index; n < coarse.Nodes; n += Threads.Count)
        {
            coarse.Locate(n, out int i, out int j, out int k);
            TransferEntry alongX = fields.Link(coarse.X, i), alongY = fields.Link(coarse.Y, j), alongZ = fields.Link(coarse.Z, k);
            float l = 0, m = 0;
            for (int z = alongZ.Under; z < alongZ.After; z++)
            {
                for (int y = alongY.Under; y < alongY.After; y++)
                {
                    for (int x = alongX.Under; x < alongX.After; x++)
                    {
                        float weight = fields.Link(fine.X, x).Weight * fields.Link(fine.Y, y).Weight * fields.Link(fine.Z, z).Weight;
                        Lame child = fields.Cell(fine, x, y, z);
                        l += weight * child.L;
                        m += weight * child.M;
                    }
                }
            }
            fields.Materials[coarse.Offset + n + fields.MaterialShift] = new Lame(LevelGrid.ChildShare * l, LevelGrid.ChildShare * m);
        }
    }

    /// <summary>D⁻¹, as <see cref="IBackend"/> defines it.</summary>
    public static void Scale(Fields fields, GpuLevel level)
    {
        for (long n = Threads.Index; n < level.Nodes; n += Threads.Count)
        {
            level.Locate(n, out int x, out int y, out int z);
            float diagonal = 0, slack = float.MaxValue;
            for (int corner = 0; corner < 8; corner++)
            {
                Lame cell = fields.Cell(
                    level, level.X.Wrap(x - (corner & 1)), level.Y.Wrap(y - ((corner >> 1) & 1)), level.Z.Wrap(z - (corner >> 2)));
                diagonal += Element.LargestEigenvalue(new Real(cell.L), new Real(cell.M)).Value;
                slack = Real.Min(new Real(slack), Element.Slack(new Real(cell.L), new Real(cell.M))).Value;
            }
            diagonal -= 8 * slack;
            fields.Scale[level.Offset + n] = diagonal > 0 ? 1 / diagonal : 0;
        }
    }
}
