using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>The kernels of the multigrid cycle.</summary>
internal static class CycleKernels
{
    public static void Smooth(Fields fields, CyclePass pass, Held held) => March(fields, pass, held, SharedTile.Allocate());

    public static void Restrict(Fields fields, CyclePass pass) => GpuTransfer.Restrict(fields, pass);

    /// <summary>Runs a list of passes over levels that fit in one group, where a barrier does what a new launch would.</summary>
    public static void SmallLevels(Fields fields, ArrayView<CyclePass> passes, Held held)
    {
        var tile = SharedTile.Allocate();
        for (int i = 0; i < passes.IntLength; i++)
        {
            CyclePass pass = passes[i];
            if (pass.Is(PassKind.Restrict))
                GpuTransfer.Restrict(fields, pass);
            else
                March(fields, pass, held, tile);
            Group.Barrier();
        }
    }

    /// <summary>Writes x + ω D⁻¹(b − Kx) and sums its product with b; or writes b − Kx and sums x·(2b − Kx).</summary>
    private static void March(Fields fields, CyclePass pass, Held held, SharedTile tile)
    {
        GpuLevel level = pass.Level;
        VectorField source = pass.Is(PassKind.ToSpare) ? fields.Correction : fields.Spare;
        VectorField target = pass.Is(PassKind.ToSpare) ? fields.Spare : fields.Correction;
        var column = new NodeColumn(level);
        GpuTransfer transfer = pass.Is(PassKind.Interpolate) ? GpuTransfer.Start(fields, pass, column) : default;
        MarchingStencil stencil = default;
        Node below = default;
        float sum = 0;
        for (int z = column.First - 1; z <= column.End; z++)
        {
            Node node = default;
            node.Z = level.Z.Wrap(z);
            long at = level.At(column.X, column.Y, node.Z);
            node.Held = held.At(level, column.X, column.Y, node.Z);
            node.Scale = fields.Scale[at];
            node.Load = fields.Load.Read(at);
            node.Value = pass.Is(PassKind.FromZero) ? node.Step(pass.FirstWeight, node.Load) : source.Read(at);
            if (pass.Is(PassKind.Interpolate))
                node.Value += transfer.Interpolate(fields, pass, node.Z);

            Vec residual = below.Load - stencil.Push(tile, node.Value, fields.Cell(level, column.X, column.Y, below.Z));
            if (column.Owns(z - 1))
            {
                Vec x = below.Value + below.Step(pass.Weight, residual);
                target.Write(level.At(column.X, column.Y, below.Z), pass.Is(PassKind.Residual) ? residual : x);
                sum += pass.Is(PassKind.Residual) ? Vec.Dot(below.Value, below.Load + residual) : Vec.Dot(x, below.Load);
            }
            below = node;
        }
        tile.Sum(sum, fields.PartialSums, pass.FirstSum);
    }

    /// <summary>What a thread keeps of a node until the next plane completes its force.</summary>
    private struct Node
    {
        public int Z;
        public Components Held;
        public float Scale;
        public Vec Load, Value;

        public readonly Vec Step(float weight, Vec residual) => (weight * Scale * residual).Without(Held);
    }
}
