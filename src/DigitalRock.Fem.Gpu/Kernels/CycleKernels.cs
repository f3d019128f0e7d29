using ILGPU;

namespace DigitalRock.Fem.Gpu;

/// <summary>The kernels of the multigrid cycle.</summary>
internal static class CycleKernels
{
    public static void Smooth(Fields fields, CyclePass pass, Held held, VectorField source, VectorField target) =>
        March(fields, pass, held, source, target, SharedTile.Allocate());

    public static void Restrict(Fields fields, CyclePass pass, VectorField residual) => GpuTransfer.Restrict(fields, pass, residual);

    /// <summary>Runs a list of passes over levels that fit in one group, where a barrier does what a new launch would.</summary>
    public static void SmallLevels(Fields fields, ArrayView<CyclePass> passes, Held held)
    {
        var tile = SharedTile.Allocate();
        for (int i = 0; i < passes.IntLength; i++)
        {
            CyclePass pass = passes[i];
            if (pass.Is(PassKind.Restrict))
                GpuTransfer.Restrict(fields, pass, pass.Target(fields));
            else
                March(fields, pass, held, pass.Source(fields), pass.Target(fields), tile);
            Group.Barrier();
        }
    }

    /// <summary>Writes x + ω D⁻¹(b − Kx) and sums its product with b; or writes b − Kx and sums x·(2b − Kx).</summary>
    private static void March(Fields fields, CyclePass pass, Held held, VectorField source, VectorField target, SharedTile tile)
    {
        GpuLevel level = pass.Level;
        var column = new NodeColumn(level);
        var cells = new CellColumn(fields, level, column.X, column.Y);
        Components heldThroughout = held.InColumn(level, column.X, column.Y);
        int plane = level.Z.Wrap(column.First - 1);
        GpuTransfer transfer = pass.Is(PassKind.Interpolate) ? GpuTransfer.Start(fields, pass, column, plane) : default;
        MarchingStencil stencil = default;
        Node below = default, next = Node.Read(fields, pass, source, column.At(plane));
        long cell = Fields.Pore;
        float sum = 0;
        for (int z = column.First - 1; z <= column.End; z++)
        {
            Node node = next;
            node.Held = heldThroughout | held.InPlane(level, plane);
            if (pass.Is(PassKind.FromZero))
                node.Value = node.Step(pass.FirstWeight, node.Load);
            if (pass.Is(PassKind.Interpolate))
                node.Value += transfer.Interpolate(fields, pass, plane);

            // The next plane is on its way while this one waits at the stencil's barriers.
            Lame material = fields.Materials[cell];
            cell = cells.PlaceOf(fields, plane);
            plane = z < column.End ? level.Z.Next(plane) : plane;
            next = Node.Read(fields, pass, source, column.At(plane));

            Vec residual = below.Load - stencil.Push(tile, node.Value, material);
            if (column.Owns(z - 1))
            {
                Vec x = below.Value + below.Step(pass.Weight, residual);
                target.Write(column.At(z - 1), pass.Is(PassKind.Residual) ? residual : x);
                sum = pass.Is(PassKind.Residual) ? Vec.Dot(below.Value, below.Load + residual, sum) : Vec.Dot(x, below.Load, sum);
            }
            below = node;
        }
        tile.Sum(sum, fields.PartialSums, pass.FirstSum);
    }

    /// <summary>What a thread keeps of a node until the next plane completes its force.</summary>
    private struct Node
    {
        public Components Held;
        public float Scale;
        public Vec Load, Value;

        public static Node Read(Fields fields, CyclePass pass, VectorField source, long at) =>
            new() { Scale = fields.Scale[at], Load = fields.Load.Read(at), Value = pass.Is(PassKind.FromZero) ? default : source.Read(at) };

        public readonly Vec Step(float weight, Vec residual) => (weight * Scale * residual).Without(Held);
    }
}
