using DigitalRock.Imaging;
using ILGPU;
using ILGPU.Runtime;

namespace DigitalRock.Fem.Gpu;

/// <summary>The solver's field work as kernel launches on one stream. The labels go up once; an iteration brings ten floats back.</summary>
internal sealed class GpuBackend : IBackend
{
    private const int FineMaterials = Fields.Pore + 1;

    private readonly List<MemoryBuffer> buffers = [];
    private readonly KernelSet kernels;
    private readonly VoxelMesh mesh;
    private readonly AcceleratorStream stream;
    private readonly GpuLayout layout;
    private readonly VCycle cycle;
    private readonly Fields fields;
    private readonly VectorField q;
    private readonly (VectorField Direction, VectorField Displacement, ArrayView<float> Energies)? kept;
    private readonly ArrayView<CyclePass> smallLevels;
    private readonly ArrayView<float> totals;
    private (int Component, long First, float[] Values) fetched = (0, -1, []);
    private Held held;

    public GpuBackend(KernelSet kernels, Problem problem, Work work)
    {
        (this.kernels, mesh, stream) = (kernels, problem.Mesh, kernels.Accelerator.CreateStream());
        layout = new GpuLayout(problem.Levels, kernels.GroupSide);
        cycle = new VCycle(layout);
        try
        {
            fields = new Fields
            {
                Load = NewField(0, layout.Nodes),
                Correction = NewField(0, layout.Nodes),
                Spare = NewField(layout.FirstSpare, layout.Nodes),
                Scale = Allocate<float>(layout.Nodes),
                Labels = Upload(problem.Mesh.Labels, work),
                Materials = Allocate<Lame>(FineMaterials + layout.Nodes - Finest.Nodes),
                MaterialShift = FineMaterials - Finest.Nodes,
                Links = Upload(layout.Links()),
                PartialSums = Allocate<float>(cycle.MostSums),
            };
            q = NewField(0, Finest.Nodes);
            kept = problem.KeepDisplacement
                ? (NewField(0, Finest.Nodes), NewField(0, Finest.Nodes), Allocate<float>(2 * LabelEnergy.Labels * layout.EnergyGroups))
                : null;
            smallLevels = Upload(cycle.SmallLevels());
            totals = Allocate<float>(ConjugateGradientKernels.SumCount);
            MeanLame = BuildLevels();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public (double Lambda, double Mu) MeanLame { get; }

    private GpuLevel Finest => layout.Levels[0];

    public void Begin(LoadCase load)
    {
        held = new Held(load.Held(0), load.Held(1), load.Held(2));
        if (load.Swelling is not null)
            UploadMaterials(load.Swelling);
        kernels.Launch(stream, layout.Marching(Finest), ConjugateGradientKernels.Begin, fields, Finest, new MeanStrain(load));
        if (load.Swelling is not null)
            UploadMaterials(null);
        foreach (var values in (kept is var (direction, displacement, _) ? new[] { q, direction, displacement } : [q]).SelectMany(ComponentsOf))
            values.MemSetToZero(stream);
    }

    public void Descend(int level)
    {
        if (level < layout.FirstSmall)
            Run(cycle.Descent(level));
        else if (level == layout.FirstSmall)
            kernels.Launch(stream, layout.Groups(1), CycleKernels.SmallLevels, fields, smallLevels, held);
    }

    public void Ascend(int level)
    {
        if (level < layout.FirstSmall)
            Run(cycle.Ascent(level));
    }

    public double PreconditionedSquare() => Total(1, cycle.SquareSums)[0];

    public DirectionSums UpdateDirection(double beta)
    {
        Run(cycle.Ascent(0));
        kernels.Launch(stream, layout.Marching(Finest), ConjugateGradientKernels.UpdateDirection, fields, Finest, q, (float)beta);
        if (kept is var (direction, _, _))
            Combine(direction, beta, fields.Correction, 1);
        float[] sums = Total(ConjugateGradientKernels.SumCount, cycle.Groups(0));
        return new DirectionSums(sums[0], sums[1], sums[2], [.. sums[3..].Select(sum => sum * Element.StressScale)]);
    }

    public void Advance(double alpha)
    {
        Combine(fields.Load, 1, q, -alpha);
        if (kept is var (direction, displacement, _))
            Combine(displacement, 1, direction, alpha);
        fetched.First = -1;
    }

    // A launch adds so few terms to each of its sums that float32 holds them to a few parts in a million. The rest is added here.
    public LabelEnergy[] Energies(LoadCase load)
    {
        const long voxelsInALaunch = 1 << 26;
        double[] sums = new double[2 * LabelEnergy.Labels];
        for (long first = 0; first < mesh.Size.Count; first += voxelsInALaunch)
        {
            ArrayView<float> parts = kept!.Value.Energies;
            parts.MemSetToZero(stream);
            kernels.Launch(stream, layout.Groups(layout.EnergyGroups), EnergyKernels.SumByLabel,
                fields, Finest, kept.Value.Displacement, new MeanStrain(load), first, Math.Min(first + voxelsInALaunch, mesh.Size.Count), parts);
            foreach (var (i, part) in Download(parts).Index())
                sums[i % sums.Length] += part;
        }
        return [.. sums.Chunk(2).Select(pair => new LabelEnergy(pair[0], pair[1]))];
    }

    // Rows are asked for in order, and a transfer for each would cost more than the solve: so a whole plane is fetched.
    public void ReadDisplacement(int component, int y, int z, Span<float> row)
    {
        GpuLevel level = Finest;
        long first = level.At(0, 0, level.Z.Wrap(z));
        if (first != fetched.First || component != fetched.Component)
            fetched = (component, first, Download(ComponentsOf(kept!.Value.Displacement)[component].SubView(first, level.Plane)));
        for (int x = 0; x < row.Length; x++)
            row[x] = fetched.Values[level.At(level.X.Wrap(x), level.Y.Wrap(y), 0)];
    }

    public void Dispose()
    {
        stream.Dispose();
        buffers.ForEach(buffer => buffer.Dispose());
    }

    /// <summary>Returns the mean Lamé constants, rounded as the kernels see them so that they are those of the very same problem.</summary>
    private (double Lambda, double Mu) BuildLevels()
    {
        Lame[] materials = UploadMaterials(null);
        foreach (var (fine, coarse) in layout.Levels.Zip(layout.Levels.Skip(1)))
            kernels.Launch(stream, layout.ForNodes(coarse), SetupKernels.Merge, fields, fine, coarse);
        foreach (GpuLevel level in layout.Levels)
            kernels.Launch(stream, layout.ForNodes(level), SetupKernels.Scale, fields, level);

        long[] counts = mesh.Labels.Counts();
        double Mean(Func<Lame, double> part) =>
            counts.Zip(materials, (count, material) => count * part(material)).Sum() / Element.LameScale / mesh.Size.Count;
        return (Mean(material => material.L), Mean(material => material.M));
    }

    /// <summary>l and m of each label, times its strain under any swelling.</summary>
    private Lame[] UploadMaterials(Swelling? swelling)
    {
        Lame[] materials =
        [
            .. from label in Enumerable.Range(0, FineMaterials)
               let scale = Element.LameScale * (swelling?.StrainOf(mesh.MineralCompliance(label)) ?? 1)
               select new Lame((float)(mesh.Material(label).LameGpa * scale), (float)(mesh.Material(label).ShearGpa * scale)),
        ];
        fields.Materials.SubView(0, FineMaterials).CopyFromCPU(stream, materials);
        return materials;
    }

    private void Run(IEnumerable<CyclePass> passes)
    {
        foreach (CyclePass pass in passes)
        {
            if (pass.Is(PassKind.Restrict))
                kernels.Launch(stream, layout.Tiles(pass.Coarse), CycleKernels.Restrict, fields, pass, pass.Target(fields));
            else
                kernels.Launch(stream, layout.Marching(pass.Level), CycleKernels.Smooth,
                    fields, pass, held, pass.Source(fields), pass.Target(fields));
        }
    }

    private void Combine(VectorField target, double keep, VectorField source, double factor) =>
        kernels.Launch(stream, layout.ForNodes(Finest), ConjugateGradientKernels.Combine, target, (float)keep, source, (float)factor, Finest.Nodes);

    private float[] Total(int sums, int partsOfEach)
    {
        kernels.Launch(stream, layout.Groups(sums), ConjugateGradientKernels.Total, fields.PartialSums, partsOfEach, totals);
        return Download(totals.SubView(0, sums));
    }

    private static ArrayView<float>[] ComponentsOf(VectorField field) => [field.X, field.Y, field.Z];

    private VectorField NewField(long first, long end) =>
        new(Allocate<float>(end - first), Allocate<float>(end - first), Allocate<float>(end - first), first);

    private ArrayView<T> Allocate<T>(long length) where T : unmanaged
    {
        var buffer = kernels.Accelerator.Allocate1D<T>(length);
        buffers.Add(buffer);
        return buffer.View.BaseView;
    }

    private ArrayView<T> Upload<T>(T[] values) where T : unmanaged
    {
        ArrayView<T> view = Allocate<T>(values.Length);
        view.CopyFromCPU(stream, values);
        return view;
    }

    private ArrayView<byte> Upload(LabelVolume labels, Work work)
    {
        ArrayView<byte> view = Allocate<byte>(labels.Size.Count);
        for (long z = 0, plane = labels.Size.PlaneCount; z < labels.Size.Z; z++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            view.SubView(z * plane, plane).CopyFromCPU(stream, labels.Planes[(int)z]);
        }
        return view;
    }

    private float[] Download(ArrayView<float> view)
    {
        float[] values = new float[view.Length];
        view.CopyToCPU(stream, values);
        return values;
    }
}
